"""Forces in the skin, carried to each place by the cubics through the nearest Gauss points inside its panel."""

import math
from itertools import pairwise, product

import numpy as np

from ...geometry.grid import flange_z
from ...geometry.layout import angle_of
from ...geometry.members import Bar, Course, Upright
from ...geometry.structure import MemberSet, Structure
from ..model import ShellModel
from ..shell.element import plane_stress
from .gauss_points import cubic_weights, gauss_points, weight_rows
from .probe import Part, Probe


def skin_probe(model: ShellModel, members: MemberSet) -> Probe:
    """Membrane forces, then moments, per unit width: along z, up the skin, and shear or twist.

    Each panel is read at its centre and at the middle of each edge, and a tall one between vertical ribs at more
    levels, since the pressure changes along it. `at` is the height above the sill and z.
    """
    layout, (course,) = model.mesh.layout, members.members
    assert isinstance(course, Course)
    samples = gauss_points(model, model.mesh.elements(course))
    arc, z = layout.radius * angle_of(samples.position), samples.position[:, 2]
    places, at = [], []
    for (low, high), (start, stop) in product(*map(pairwise, _panel_lines(model.mesh.structure, course))):
        inside = np.flatnonzero((arc > low) & (arc < high) & (z > start) & (z < stop))
        if not inside.size:
            continue
        middle = (start + stop) / 2 if start or 0 in layout.bay_z else 0.0
        count = math.ceil((high - low) / layout.panel_widths.max()) if layout.rib_z else 1
        levels = [low + (high - low) * (n + 0.5) / count for n in range(count)]
        levels += [own for own in layout.radius * np.array(layout.frame_angles) if low + 1 < own < high - 1]
        spots = [
            (low, middle),
            *((level, middle) for level in levels),
            (high, middle),
            *product(levels, (start, stop)),
        ]
        for up, along in dict.fromkeys(spots):
            weights = cubic_weights(arc[inside], up) * cubic_weights(z[inside], along)
            places.append((inside[weights != 0], weights[weights != 0]))
            at.append((layout.radius * np.sin(up / layout.radius) - layout.sill_y, along))
    rows, zone = weight_rows(places, len(z)), course.zones[0].name
    forces, moments = (
        samples.combine(rows, np.kron(np.diag(half), plane_stress())) for half in ((1, 0), (0, 1 / 12))
    )
    return Probe(6, np.array(at), (Part(forces, zone, 1), Part(moments, zone, 3)))


def _panel_lines(structure: Structure, course: Course) -> tuple[list[float], list[float]]:
    """Lengths of arc, and z, at which the skin's moments kink or step: at webs, and at the toes of ribs' feet."""
    layout, grid = structure.layout, structure.grid
    angles, lines = [*layout.bay_angles, *course.angles], [0.0, *layout.bay_z]
    for rib in structure.of("rib"):
        if isinstance(rib, Bar) and (foot := rib.section.foot):
            angles += [
                grid.angles[grid.column(0, rib.axis.point(0.0, 0.0, toe))] for toe in (foot.low, foot.high)
            ]
        elif isinstance(rib, Upright) and (foot := rib.section.foot):
            lines += [grid.stations[grid.station(toe)] for toe in flange_z(layout, rib, foot)]
    low, high = course.angles
    return sorted({layout.radius * angle for angle in angles if low <= angle <= high}), sorted(set(lines))
