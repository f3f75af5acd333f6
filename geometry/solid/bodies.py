"""Half a gate as overlapping bodies, each plate grown by half its thickness on both sides of its mid-surface.

A plate that stands on another reaches to that one's mid-surface, so the bodies overlap at any thickness.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..braces import braces
from ..layout import radial
from ..members import Bar
from ..structure import Structure, Thickness
from .gussets import Plane, backing_plates, butts
from .leaf import leaf_bodies
from .prisms import Prism, slab
from .skin import Skin

HAIR = 0.01  # mm; a smaller step between two plates' faces cannot be meshed


def gate_bodies(structure: Structure, thickness: Thickness, *, faceted: bool) -> list[Prism]:
    """The skin is a true cylinder, or if `faceted` a row of flat strips that fold at every web."""
    thickness = _flush(structure, thickness)
    bodies = [*leaf_bodies(structure, Skin(structure.layout, thickness, faceted))]
    for arm, level in zip(structure.bars("arm"), structure.layout.levels, strict=True):
        hub, girder = arm.axis.point(hub_face(structure)), arm.axis.point(arm.ends[1])
        bodies += _bar(arm, thickness, Plane(hub, arm.axis.along), Plane(girder, radial(level.angle)))
    for brace, (start, stop) in butts(structure).items():
        bodies += _bar(brace, thickness, start, stop)
    bodies += [slab(plate.corners, thickness[plate.zone]) for plate in backing_plates(structure)]
    return [*bodies, *_flush_braces(structure, thickness)]


def hub_face(structure: Structure) -> float:
    """Where the arms start: at the rigid hub, or as much further on as leaves a millimetre between their corners.

    Inclined arms are a little twisted against each other. If they touched, each one's reaction could not be read.
    """
    found, design = [structure.layout.hub_length], structure.layout.gate.design_thickness()
    for pair in pairwise(structure.bars("arm")):
        apart = pair[1].axis.along - pair[0].axis.along
        reach = sum(
            max(abs(apart @ (d * arm.axis.deep + w * arm.axis.wide)) for d in piece.deep for w in piece.wide)
            for arm in pair
            for piece in arm.section.solid(design).pieces[-1:]
        )
        found.append(float((reach + np.linalg.norm(apart)) / (apart @ apart)))
    return max(found)


def _flush(structure: Structure, thickness: Thickness) -> Thickness:
    """Plates can run into each other edge to edge, so those that are all but equally thick are made so."""
    found = dict(thickness)
    names = [name for name, zone in structure.zones.items() if zone.plate != "skin"]
    for name in names:
        found[name] = next(found[other] for other in names if abs(found[other] - found[name]) < HAIR)
    return found


def _bar(bar: Bar, thickness: Thickness, start: Plane, stop: Plane) -> Iterator[Prism]:
    for piece in bar.section.solid(thickness).pieces:
        corners = [(float(piece.deep[d]), float(piece.wide[w])) for d, w in ((0, 0), (1, 0), (1, 1), (0, 1))]
        yield Prism(start.cut(bar, corners), stop.cut(bar, corners))


def _flush_braces(structure: Structure, thickness: Thickness) -> Iterator[Prism]:
    """Each butts on the edges of the arms' flanges, and on a stiffener between them.

    The stiffener thickens from the arm's web until it meets the whole oblique end of the brace's web.
    """
    arms = structure.bars("arm")
    for member, brace in zip(structure.bars("bracing"), braces(structure.layout), strict=False):
        ends, outline, root = [], member.section.solid(thickness).outline(), thickness[member.web.name]
        for arm, (near, far), sign in (
            (arms[brace.level], brace.lower, 1),
            (arms[brace.level + 1], brace.upper, -1),
        ):
            middle, slant = (near + far) / 2, (far - near) / member.section.width
            side, half = sign * arm.section.width / 2, arm.section.height / 2
            ends.append(
                np.array([arm.axis.point(middle + wide * slant, deep, side) for deep, wide in outline])
            )
            wedge = ((-root / 2, 0.0), (root / 2, 0.0), (slant * root / 2, side), (-slant * root / 2, side))
            start, stop = (
                np.array([arm.axis.point(middle + s, d, w) for s, w in wedge]) for d in (-half, half)
            )
            yield Prism(start, stop)
        yield Prism(ends[0], ends[1])
