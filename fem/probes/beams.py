"""Forces in girders, ribs and horizontal diaphragms, and the girders' deflections.

The forces are those in a beam's own webs and flanges: axial force, moment about its front, and shear. Leaving the skin
out of the cut spares any guess at its effective width. A beam with a rear flange has a fourth: the sideways moment in
that flange's plane, about its middle. A box has a fifth: the difference between its webs' shear forces.
Places come in threes: the ends and the middle of a stretch.
"""

import numpy as np
from scipy import sparse

from ...geometry.gauges import deflection_gauges, spans_across, spans_upward
from ...geometry.grid import flange_z
from ...geometry.layout import angle_of
from ...geometry.members import Upright
from ...geometry.sections import Section
from ...geometry.structure import MemberSet
from ..model import ShellModel
from .gauss_points import GaussPoints, cubic_weights, fit_weights, gauss_points, trend_weights, weight_rows
from .probe import Probe, Samples


def beam_probe(model: ShellModel, members: MemberSet) -> Probe:
    """`at` is the member's number, and z or the angle."""
    elements = [model.mesh.elements(beam) for beam in members.beams]
    samples = gauss_points(model, np.concatenate(elements))
    which = np.repeat(np.arange(len(elements)), [4 * len(own) for own in elements])
    at, forces = (_across if members.bars else _upward)(model, members, samples, which)
    forces = forces[: force_count(members.beams[0].section)]
    weights = sparse.block_diag([weights for weights, _ in forces], format="csr")
    stresses = sparse.vstack([stress for _, stress in forces], format="csr")
    read = Samples.used(weights, stresses, np.tile(samples.element, len(forces)), 1)
    return Probe(len(forces), np.array(at), (read,), model.zones)


def force_count(section: Section) -> int:
    """How many of the five forces a beam of this section has."""
    if section.closed:
        return 5
    return 4 if section.flanges else 3


Places = list[tuple[float, float]]
Forces = list[
    tuple[sparse.csr_array, sparse.csr_array]
]  # weights (places, points) on a stress (points, unknowns)


def _across(
    model: ShellModel, members: MemberSet, samples: GaussPoints, which: np.ndarray
) -> tuple[Places, Forces]:
    """Strains are carried to a place by the cubic through the four nearest lines of Gauss points in its span.

    Vertical ribs leave short spans of unlike elements, and those are fitted as a whole instead.
    """
    mesh, section = model.mesh, members.bars[0].section
    axes = np.array([(bar.axis.origin, bar.axis.along, bar.axis.deep, bar.axis.wide) for bar in members.bars])
    origin, along, deep, wide = axes[which].swapaxes(0, 1)
    z, depth, offset = (np.sum((samples.position - origin) * axis, axis=1) for axis in (along, deep, wide))
    length = np.ptp(mesh.points[mesh.cells[samples.element], 2], axis=1)
    # Where a rib bears on a girder, its flange takes a part of the force that the girder's own plates carry elsewhere.
    clear = np.ones(len(z), dtype=bool)
    for rib in mesh.structure.of("rib") if not section.skin else ():
        assert isinstance(rib, Upright)
        for low, high in (flange_z(mesh.layout, rib, flange) for flange in rib.section.flanges):
            clear &= (z < low) | (z > high)
    cubic, trend, at = [], [], []
    for index, bar in enumerate(members.bars):
        for start, stop in spans_across(mesh.structure, bar):
            inside = np.flatnonzero((which == index) & (z > start) & (z < stop))
            if samples.area[inside] @ clear[inside] > samples.area[inside].sum() / 3:
                inside = inside[clear[inside]]
            width = 2 * samples.area[inside] / length[inside]
            counted = None if mesh.structure.grid.plain else length[inside]
            for target in (start, (start + stop) / 2, stop):
                if mesh.layout.rib_z:
                    degree = 2 if stop - start > 1.5 * section.height else 1
                    cubic.append((inside, width * trend_weights(z[inside], target, degree, counted)))
                else:
                    cubic.append((inside, width * cubic_weights(z[inside], target)))
                # Shear is linear between supports; a cubic would follow the disturbance at the joints.
                trend.append((inside, width * trend_weights(z[inside], target, 1, counted)))
                at.append((float(bar.number), target))
    normal, shear = weight_rows(cubic, len(z)), weight_rows(trend, len(z))
    stress, tau = samples.stress(along, along), samples.stress(along, -deep)
    rear = section.flanges[-1] if section.flanges else section.webs[0]
    lever = (np.abs(depth - section.height) < 0.5) * (offset - (rear.low + rear.high) / 2)
    return at, [
        (normal, stress),
        (normal * depth, stress),
        (shear, tau),
        (normal * lever, stress),
        (shear * np.sign(offset.round()), tau),
    ]


def _upward(
    model: ShellModel, members: MemberSet, samples: GaussPoints, which: np.ndarray
) -> tuple[Places, Forces]:
    """Each plate's stress is fitted over a span. Where a girder tapers, the forces are those that would cause the same
    stresses in its full section."""
    mesh, section = model.mesh, members.beams[0].section
    grid, height, width = mesh.structure.grid, section.height, section.width
    angle, z = angle_of(samples.position), samples.position[:, 2]
    column = np.array([block.piece for block in mesh.blocks])[mesh.block[samples.element]]
    in_web = np.abs(samples.axes[:, 2, 2]) > 0.9
    rear = grid.points[1 if members.kind == "rib" else -1]
    radius, outer = np.linalg.norm(samples.position[:, :2], axis=1), mesh.layout.radius
    depth = (outer - radius) / (outer - np.interp(angle, angle_of(rear), np.linalg.norm(rear, axis=1))) - 0.5
    rows: list[list[tuple[np.ndarray, np.ndarray]]] = [[] for _ in range(5)]
    at = []
    for index, beam in enumerate(members.beams):
        assert isinstance(beam, Upright)
        for columns, ends in spans_upward(mesh.structure, beam):
            inside = np.flatnonzero((which == index) & (column >= columns.start) & (column < columns.stop))
            # The tip of an overhang carries no moment, and on the sill it is a point support.
            reach = (-0.7 if columns.start == 0 else -1, 0.7 if columns.stop == len(grid.angles) - 1 else 1)
            targets = np.linspace(*reach, 7)[[0, 1, 2, 2, 3, 4, 4, 5, 6]]
            s, area = np.interp(angle[inside], ends, (-1, 1)), samples.area[inside]
            degree = min(3 if outer * (ends[1] - ends[0]) > 3 * height else 2, 2 * len(columns) - 1)
            found = np.zeros((5, len(targets), len(inside)))
            for web in section.webs:
                own = in_web[inside] & (np.abs(beam.z - web.at - z[inside]) < 10)
                mean, rise = fit_weights(s, depth[inside], own * area, degree, targets)
                shear = fit_weights(s, None, own * area, max(degree - 1, 1), targets)[0]
                found[[0, 1, 2, 4]] += height * np.array(
                    [mean, height * (mean / 2 + rise / 12), shear, np.sign(web.at) * shear]
                )
            for flange in section.flanges:
                # In the gate's middle a flange is taken to be symmetric.
                offset = beam.z - z[inside] - (flange.low + flange.high) / 2 if beam.z else None
                mean, rise = fit_weights(s, offset, ~in_web[inside] * area, degree, targets)
                found[[0, 1, 3]] += width * np.array([mean, height * mean, rise * width**2 / 12])
            for own_rows, weights in zip(rows, found, strict=True):
                own_rows += [(inside, one) for one in weights]
            at += [(float(beam.number), one) for one in np.interp(targets, (-1, 1), ends).tolist()]
    outward = samples.position * [1, 1, 0] / radius[:, None]
    up = np.where(in_web[:, None], np.cross(outward, [0.0, 0.0, 1.0]), samples.axes[:, 1])
    stress, tau = samples.stress(up, up), samples.stress(up, outward)
    return at, [
        (weight_rows(own, len(z)), one)
        for own, one in zip(rows, (stress, stress, tau, stress, tau), strict=True)
    ]


def deflection_probe(model: ShellModel, members: MemberSet) -> Probe:
    """A girder's sag at mid-span and at its end, as `deflection_gauges` takes them."""
    pairs = deflection_gauges(model.mesh.structure, members.beams[0])
    matrix = np.zeros((2 * len(pairs), model.dofs))
    for row, gauge in enumerate(gauge for gauges in zip(*pairs, strict=True) for gauge in gauges):
        for point, weight in gauge:
            dof = 6 * int(np.argmin(np.linalg.norm(model.mesh.points - point, axis=1)))
            matrix[row, dof : dof + 3] += weight
    read = Samples(
        sparse.eye_array(len(matrix), format="csr"),
        sparse.csr_array(matrix),
        np.zeros(len(matrix), dtype=int),
        0,
    )
    return Probe(2, np.arange(len(pairs), dtype=float), (read,), model.zones)
