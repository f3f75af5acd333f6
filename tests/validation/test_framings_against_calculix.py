"""Every framing against CalculiX, and against itself on half the mesh size."""

import numpy as np
import pytest

from radialgate.pipelines import solve
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.solve import describe

from ..framings import FRAMINGS, framed
from .calculix_framings import differences

pytestmark = pytest.mark.slow
FITTED = ("flange_stress_MPa", "stability_in_plane_MPa", "stability_out_of_plane_MPa")
# Halving its mesh moves CalculiX's stress in these box girders by 0.8 %.
UNSETTLED_IN_CALCULIX = ("boxes",)


@pytest.fixture(scope="module", params=FRAMINGS)
def solved(request):
    analysis = GateAnalysis(framed(request.param))
    return analysis, describe(analysis, {}, analysis.solve([{}])[0])


def test_halving_the_mesh(solved):
    analysis, coarse = solved
    assert_settled(analysis.gate, coarse)


@pytest.mark.xfail(
    reason="ribs move 8.9 % and an arm 1.3 %; see docs/validation.md", raises=AssertionError, strict=True
)
def test_halving_the_mesh_with_arms_at_the_edge_of_open_girders():
    gate = framed("arms_at_edge", {"girders": {"section": "H"}})
    assert_settled(gate, solve(gate))


def assert_settled(gate, coarse):
    fine = solve(gate, mesh_size_mm=coarse.mesh_size_mm / 2)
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


def test_against_calculix(ccx, solved, request):
    framing = request.node.callspec.params["solved"]
    errors = differences(*solved, halved=framing in UNSETTLED_IN_CALCULIX)
    print({name: f"{error:+.2%}" for name, error in errors.items()})
    misses = {name: error for name, error in errors.items() if abs(error) > (0.01 if "arm" in name else 0.03)}
    if framing == "by_level" and set(misses) == {"girder_1", "girder_2", "girder_3"}:
        pytest.xfail("the girders' flange tips are up to 6.2 % low; see docs/validation.md")
    assert misses == {}
