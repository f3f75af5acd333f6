"""Any framing in CalculiX. Its stresses are fitted here from its integration points; only the spans' ends are ours."""

import numpy as np

from radialgate.fem.buckling.refine import divided
from radialgate.fem.decks.calculix import solve_statics
from radialgate.fem.decks.shell import shell_deck
from radialgate.fem.forces import BeamForces
from radialgate.fem.standards.beams import bending_stress
from radialgate.geometry.braces import arm_rings
from radialgate.geometry.gauges import spans_across, spans_upward
from radialgate.geometry.members import Bar

from .calculix_gate import fit, nearest_lines


def differences(analysis, ours, *, halved):
    """Of our arm forces and greatest girder and rib stresses from CalculiX's, as shares of those.

    CalculiX joins plates through rigid knots, so over a support a rib's stress settles only on the `halved` mesh. On
    ours, ribs are compared between their supports.
    """
    solution, structure, mesh = ours.solution, analysis.structure, analysis.shell.mesh
    mesh = divided(mesh, np.full((len(mesh.cells), 2), 2)) if halved else mesh
    watched = [mesh.elements(one) for kind in ("arm", "girder", "rib") for one in structure.of(kind)]
    statics = solve_statics(shell_deck(mesh, solution.thickness, analysis.head, 0.0), np.concatenate(watched))
    found = {}
    for arm, result in zip(structure.bars("arm"), ours.arms[::2], strict=True):
        start, stop = arm_rings(structure.layout, arm.number)[0][:2]
        inside = np.isin(statics.cell, mesh.elements(arm, 0))
        theirs = statics.normal_stress(arm.axis.along)[inside] @ statics.volume[inside] / (stop - start)
        found[f"arm_{arm.number + 1}"] = (
            500 * (result.cuts[0].axial_kN + result.cuts[1].axial_kN) / theirs - 1
        )
    for members in (*structure.sets_of("girder"), *structure.sets_of("rib")):
        mine = bending_stress(
            members.beams[0], solution.thickness, BeamForces(*solution.readings[members.name])
        )[:, 0]
        at, everywhere = solution.places[members.name][:, 1], halved or members.kind == "girder"
        if members.name == "girder":
            mine = mine[(at > structure.layout.girder_angles[0]) & (at < structure.layout.girder_angles[-1])]
        elif not everywhere:
            mine = mine[1::3] if members.bars else mine[4::9]
        theirs = max(_peak(mesh, solution.thickness, statics, beam, everywhere) for beam in members.beams)
        found[members.name] = mine.max() / theirs - 1
    return found


def _peak(mesh, thickness, statics, beam, everywhere):
    """The greatest stress in an outer fibre, from plane sections. A rear flange that bends sideways adds a slope."""
    section, inside = beam.section, np.isin(statics.cell, mesh.elements(beam))
    along, depth, wide, values, volume, spans = (_across if isinstance(beam, Bar) else _upward)(
        mesh.structure, beam, statics.position[inside], statics.stress[inside], statics.volume[inside]
    )
    rear = section.strips[-1]
    twists = bool(section.flanges) and getattr(beam, "z", 1) > 0
    on_rear = (mesh.zone[statics.cell[inside]] == rear.zone) & (depth > section.height / 2)
    half = thickness[rear.zone] / 2 * bool(section.flanges)
    found = []
    for (low, high), targets, degree in spans:
        span = np.flatnonzero((along > low) & (along < high))
        for target in targets if everywhere else targets[[len(targets) // 2]]:
            near = span if degree else span[nearest_lines(along[span], target)]
            powers = np.vander(
                (along[near] - target) / np.ptp(along[near]), (degree or 3) + 1, increasing=True
            ).T
            across = fit(np.vstack([powers * wide[near], powers]), values[near], (volume * on_rear)[near])
            slope = twists * across[: len(powers)]
            plane = values[near] - on_rear[near] * wide[near] * (slope @ powers)
            front, gradient = fit(np.vstack([powers, powers * depth[near]]), plane, volume[near])[
                :: len(powers)
            ]
            found += [
                front + gradient * (section.height + half) + slope[0] * edge for edge in (rear.low, rear.high)
            ]
            found.append(front - gradient * half * (not section.skin))
    return np.abs(found).max()


def _across(structure, beam, position, stress, volume):
    """A girder behind ribs is taken where none bears on it. Without vertical ribs, the fit is a local cubic."""
    (along, depth, wide), layout = beam.axis.local(position), structure.layout
    for z in () if beam.section.skin else layout.rib_z:
        flange = structure.of("rib")[0].section.flanges[-1]
        volume = np.where((along > z - flange.high) & (along < z - flange.low), 1e-9 * volume, volume)
    spans = [
        (span, np.linspace(*span, 3), bool(layout.rib_z) * (1 + (np.ptp(span) > 1.5 * beam.section.height)))
        for span in spans_across(structure, beam)
    ]
    return along, depth, wide, stress[:, 2, 2], volume, spans


def _upward(structure, beam, position, stress, volume):
    """A vertical girder is taken between its arms, where it does not taper."""
    outer, radius = structure.layout.radius, np.linalg.norm(position[:, :2], axis=1)
    up, arcs = np.cross(position / radius[:, None], [0, 0, 1]), outer * structure.grid.angles
    spans = []
    for columns, (low, high) in spans_upward(structure, beam):
        tips = np.array([columns.start == 0, columns.stop == len(arcs) - 1])
        targets = outer * np.linspace(*([low, high] + tips * [0.15, -0.15] * (high - low)), 7)
        degree = 2 + (outer * (high - low) > 3 * beam.section.height)
        if beam.kind == "rib" or not tips.any():
            spans.append(((arcs[columns.start], arcs[columns.stop]), targets, degree))
    along, values = (
        outer * np.arctan2(position[:, 1], -position[:, 0]),
        np.einsum("pi,pij,pj->p", up, stress, up),
    )
    return along, outer - radius, beam.z - position[:, 2], values, volume, spans
