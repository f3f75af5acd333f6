"""Every framing against CalculiX, and against itself on half the mesh size.

CalculiX's stresses are fitted here from its integration points. Only the spans' ends come from radialgate.
"""

import numpy as np
import pytest

from radialgate.fem.checks.beams import beam_stresses
from radialgate.fem.decks.calculix import solve_statics
from radialgate.fem.decks.shell import shell_deck
from radialgate.geometry.braces import arm_rings
from radialgate.geometry.gauges import spans_across, spans_upward
from radialgate.geometry.members import Bar
from radialgate.pipelines import solve
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.solve import describe

from ..framings import FRAMINGS, framed
from .calculix_gate import fit

pytestmark = pytest.mark.slow
FITTED = ("flange_stress_MPa", "stability_in_plane_MPa", "stability_out_of_plane_MPa")


@pytest.fixture(scope="module", params=FRAMINGS)
def solved(request):
    analysis = GateAnalysis(framed(request.param))
    return analysis, describe(analysis, {}, analysis.solve([{}])[0])


def test_halving_the_mesh(solved):
    analysis, coarse = solved
    fine = solve(analysis.gate, mesh_size_mm=coarse.mesh_size_mm / 2)
    stresses = {key: value for key, value in fine.leaf.items() if key.endswith("_MPa")}
    moved = {key: coarse.leaf[key] / value - 1 for key, value in stresses.items()}
    arms = [
        getattr(a, key) / getattr(b, key) - 1
        for a, b in zip(coarse.arms, fine.arms, strict=True)
        for key in FITTED
    ]
    print(f"halved: arms {np.abs(arms).max():.2%}, others {max(map(abs, moved.values())):.2%}")
    assert {key: value for key, value in moved.items() if abs(value) > 0.03} == {}
    assert np.abs(arms).max() <= 0.01


def their_stresses(mesh, statics, beam):
    """(places, 2): at the web's front and rear edge, at the ends and middle of each span or third of one."""
    structure, height = mesh.structure, beam.section.height
    own = mesh.elements(beam)
    inside = np.isin(statics.cell, own)
    position, volume, stress = statics.position[inside], statics.volume[inside], statics.stress[inside]
    if isinstance(beam, Bar):
        along, depth, _ = beam.axis.local(position)
        values, spans = stress[:, 2, 2], [(span, span) for span in spans_across(structure, beam)]
    else:
        radius = np.linalg.norm(position[:, :2], axis=1)
        along, depth = np.arctan2(position[:, 1], -position[:, 0]), mesh.layout.radius - radius
        up = np.cross(position / radius[:, None], [0, 0, 1])
        values, angles = np.einsum("pi,pij,pj->p", up, stress, up), structure.grid.angles
        spans = [((angles[c.start], angles[c.stop]), ends) for c, ends in spans_upward(structure, beam)]
    found = []
    for (low, high), ends in spans:
        near, middle = (along > low) & (along < high), sum(ends) / 2
        s = (along[near] - middle) / (high - low)
        terms = np.array([depth[near] ** i * s**j for j in range(3) for i in range(2)])
        front, gradient = fit(terms, values[near], volume[near])[:2]
        found.append((middle, front, front + gradient * height))
    return np.array(found)


def test_against_calculix(ccx, solved):
    analysis, ours = solved
    mesh, solution, structure = analysis.shell.mesh, ours.solution, analysis.structure
    deck = shell_deck(mesh, solution.thickness, analysis.head, 0.0)
    statics = solve_statics(deck, np.arange(len(mesh.cells)))
    errors = {}
    for arm, result in zip(structure.bars("arm"), ours.arms[::2], strict=True):
        start, stop = arm_rings(structure.layout, arm.number)[0][:2]
        inside = np.isin(statics.cell, mesh.elements(arm, 0))
        theirs = statics.normal_stress(arm.axis.along)[inside] @ statics.volume[inside] / (stop - start)
        errors[f"arm_{arm.number + 1}"] = (
            500 * (result.cuts[0].axial_kN + result.cuts[1].axial_kN) / theirs - 1
        )
    for members in (*structure.sets_of("girder"), *structure.sets_of("rib")):
        found = beam_stresses(members.beams[0], solution.thickness, solution.readings[members.name])
        number, at = solution.places[members.name].T
        pairs = []
        for beam in members.beams:
            for middle, *edges in their_stresses(mesh, statics, beam):
                # An overhang is not read in its middle.
                for place in np.flatnonzero((number == beam.number) & np.isclose(at, middle)):
                    pairs += zip((found.front[place, 0], found.rear[place, 0]), edges, strict=True)
        mine, theirs = np.transpose(pairs)
        worst = np.abs(theirs).argmax()
        errors[members.name] = mine[worst] / theirs[worst] - 1
    print({name: f"{error:+.2%}" for name, error in errors.items()})
    assert {
        name: error for name, error in errors.items() if abs(error) > (0.01 if "arm" in name else 0.03)
    } == {}
