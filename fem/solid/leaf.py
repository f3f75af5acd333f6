"""Forces in girders, and their deflections, at the shell's places and with its components (see `probes.beams`)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geometry.gauges import deflection_gauges, spans_across, spans_upward
from ...geometry.groups import PLATES
from ...geometry.layout import Z, angle_of
from ...geometry.members import Bar, Beam, Upright
from ...geometry.solid.prisms import directions
from ..probes.beams import force_count
from .cuts import Reading
from .elasticity import shapes
from .samples import Samples, sample
from .state import SolidState

_WEB = PLATES.index("girder_web")


class _Span(NamedTuple):
    """The samples in one span of a girder, each with its place and its axes there."""

    samples: Samples
    ends: tuple[float, float]  # z, or angles
    at: np.ndarray  # likewise
    depth: np.ndarray  # as a share of the girder's
    wide: np.ndarray
    along: np.ndarray
    outward: np.ndarray
    degree: int  # of the moment's curve
    places: np.ndarray  # at which it is read, from -1 to 1


def leaf_readings(state: SolidState) -> dict[str, Reading]:
    found = {}
    for members in state.mesh.structure.sets_of("girder"):
        (girder,) = members.beams
        found[members.name] = _girder(state, girder)
        found[f"{members.name}_deflection"] = _deflections(state, girder)
    return found


def _girder(state: SolidState, girder: Beam) -> Reading:
    assert isinstance(girder, Bar | Upright)
    spans = [*(_across(state, girder) if isinstance(girder, Bar) else _upward(state, girder))]
    forces = np.hstack([_span_forces(state, girder, span) for span in spans])
    at = [(girder.number, one) for span in spans for one in np.interp(span.places, (-1, 1), span.ends)]
    return forces[: force_count(girder.section)], np.array(at)


def _across(state: SolidState, girder: Bar) -> Iterator[_Span]:
    """Under a uniform load, the moment is a parabola and the shear a straight line."""
    samples, axis = sample(state, state.mesh.elements(girder)), girder.axis
    for start, stop in spans_across(state.mesh.structure, girder):
        own = samples[(samples.position[:, 2] > start) & (samples.position[:, 2] < stop)]
        z, deep, wide = axis.local(own.position)
        along, outward = (np.tile(way, (len(z), 1)) for way in (axis.along, -axis.deep))
        degree, depth = 2 if stop - start > state.mesh.size else 1, deep / girder.section.height
        yield _Span(own, (start, stop), z, depth, wide, along, outward, degree, np.linspace(-1, 1, 3))


def _upward(state: SolidState, girder: Upright) -> Iterator[_Span]:
    """Where it tapers, the forces are those that would cause the same stresses in its full section."""
    mesh, radius = state.mesh, state.mesh.layout.radius
    cells, rear = mesh.elements(girder), mesh.structure.grid.points[-1]
    column = np.array([block.piece for block in mesh.blocks])[mesh.block[cells]]
    for columns, (low, high) in spans_upward(mesh.structure, girder):
        own = sample(state, cells[(column >= columns.start) & (column < columns.stop)])
        angle, distance = angle_of(own.position), np.hypot(*own.position[:, :2].T)
        depth = (radius - distance) / (
            radius - np.interp(angle, angle_of(rear), np.linalg.norm(rear, axis=1))
        )
        outward = own.position * [1, 1, 0] / distance[:, None]
        slope = directions(rear)[np.clip(np.searchsorted(angle_of(rear), angle) - 1, 0, len(rear) - 2)]
        along = np.where((own.plate == _WEB)[:, None], np.cross(outward, Z), slope)
        degree = min(3 if radius * (high - low) > 3 * girder.section.height else 2, 2 * len(columns) - 1)
        # An overhang is not read to its tip, which on the sill is a point support.
        reach = (-0.7 if columns.start == 0 else -1, 0.7 if columns.stop == len(rear) - 1 else 1)
        places = np.linspace(*reach, 7)[[0, 1, 2, 2, 3, 4, 4, 5, 6]]
        yield _Span(
            own, (low, high), angle, depth, girder.z - own.position[:, 2], along, outward, degree, places
        )


def _span_forces(state: SolidState, girder: Beam, span: _Span) -> np.ndarray:
    """(5, places). Each plate's stress is fitted, and summed between mid-surfaces, as the checks assume."""
    section, found = girder.section, np.zeros((5, len(span.places)))
    curve = np.vander(np.interp(span.at, span.ends, (-1, 1)), span.degree + 1)
    targets, lower = np.vander(span.places, span.degree + 1), max(span.degree, 2)
    for strip in section.strips:
        along, across = span.depth * section.height, span.wide
        along, across = (along, across) if strip.is_web else (across, along)
        like = [other.at for other in section.strips if other.is_web == strip.is_web]
        nearest = np.abs(across[:, None] - like).argmin(axis=1) == like.index(strip.at)
        own = nearest & ((span.samples.plate == _WEB) == strip.is_web)
        samples, way, terms = span.samples[own], span.along[own], curve[own]
        width, middle = strip.high - strip.low, (strip.low + strip.high) / 2
        tilted = np.hstack([terms, terms * (along[own, None] - middle) / width])
        area = width * state.mesh.thickness[strip.zone]
        force, rise = area * samples.fit(way, way, tilted).reshape(2, -1) @ targets.T
        if strip.is_web:
            shear = area * targets[:, -lower:] @ samples.fit(way, span.outward[own], terms[:, -lower:])
            found[[0, 1, 2, 4]] += [
                force,
                force * middle + rise * width / 12,
                shear,
                np.sign(strip.at) * shear,
            ]
        else:
            found[[0, 1, 3]] += [force, force * strip.at, bool(strip.at) * rise * width / 12]
    return found


def _deflections(state: SolidState, girder: Beam) -> Reading:
    pairs = deflection_gauges(state.mesh.structure, girder)
    sags = [
        [sum(weight @ displacement_at(state, at) for at, weight in gauge) for gauge in pair] for pair in pairs
    ]
    return np.transpose(sags), np.arange(len(pairs), dtype=float)


def displacement_at(state: SolidState, point: np.ndarray) -> np.ndarray:
    """Of a point in the steel or on its surface."""
    cells = state.mesh.cells
    corners = state.mesh.points[cells[:, :4]]
    local = np.linalg.solve((corners[:, 1:] - corners[:, :1]).mT, (point - corners[:, 0])[..., None])[..., 0]
    cell = np.argmax(np.minimum(local.min(axis=1), 1 - local.sum(axis=1)))
    return shapes(local[cell, :, None])[0] @ state.displacement[cells[cell]]
