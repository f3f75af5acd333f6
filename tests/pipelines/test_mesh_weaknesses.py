"""The mesh's known misses become findings where they touch a governing check."""

from dataclasses import replace

import pytest

from radialgate.pipelines.assessment.beta.gate_beta import analyse
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.findings import Kind
from radialgate.pipelines.assessment.results.members import member_results, system_result
from radialgate.pipelines.assessment.screens.mesh_weaknesses import known_misses, mesh_weaknesses

from ..gate_models import model_of

CLOSED = {"check": False}


def analysed(gate, mesh_size_mm=400):
    model = model_of(gate, mesh_size_mm)
    today = analyse(model)
    return (
        model,
        member_results(model, today, today, code_checks(model)),
        system_result(model, today, today, 3.2),
    )


def kinds(model, members, system, *, margin):
    """With the target this far under the gate's β."""
    findings = mesh_weaknesses(model, members, replace(system, target=system.beta - margin))
    return {(finding.kind, finding.subject) for finding in findings}


def state_of(model, name):
    return next(state for state in model.limit_states if state.name == name)


@pytest.fixture(scope="module")
def worn_skin(gate_like):
    slight = {"mean_mm": 0.3, "sd_mm": 0.1}
    corrosion = dict.fromkeys(("girder_web", "girder_flange", "rib", "diaphragm"), slight)
    corrosion["skin"] = {"mean_mm": 5.0, "sd_mm": 1.2}
    return analysed(gate_like("coarse", hoisting=CLOSED, corrosion=corrosion))


def test_a_scattered_skin_that_governs_blocks_only_near_the_target(worn_skin):
    assert worn_skin[2].governing == "skin_stress"
    assert kinds(*worn_skin, margin=0.2) == {(Kind.MESH_WEAKNESS, "skin_stress")}
    assert kinds(*worn_skin, margin=1.5) == {(Kind.MESH_NOTED, "skin_stress")}


def test_a_gate_that_fails_anyway_keeps_its_advice(worn_skin):
    assert kinds(*worn_skin, margin=-0.1) == {(Kind.MESH_NOTED, "skin_stress")}


@pytest.mark.slow
def test_a_miss_in_the_stress_takes_as_much_as_a_resistance_that_is_lower_by_that_share(gate_like):
    """The skin's panels are tall, so its stress is highest at the diaphragms. Its loss is even."""

    def tall_panelled(bias):
        gate = gate_like(
            "coarse",
            hoisting=CLOSED,
            skin={"thickness_mm": 10},
            ribs={"count": 0},
            diaphragms={"count": 9},
            corrosion={"model": "uniform"},
            resistance={"skin_stress": {"bias": bias, "cov": 0.13}},
        )
        return analysed(gate)

    (finding,) = mesh_weaknesses(*tall_panelled(1.0))
    assert "diaphragm" in finding.text
    assert finding.text.values["lowered"] == pytest.approx(tall_panelled(0.9)[2].beta, abs=0.05)


@pytest.mark.slow
def test_nothing_is_said_where_the_arms_govern(gate_like):
    weak_arms = analysed(gate_like("coarse", hoisting=CLOSED, arms={"flange_mm": 8, "flange_width_mm": 110}))
    assert weak_arms[2].governing.startswith("arm")
    assert kinds(*weak_arms, margin=0.01) == set()


@pytest.mark.slow
def test_the_mesh_that_the_finding_asks_for_settles_it(worn_skin):
    finding = next(mesh_weaknesses(*worn_skin))
    finer = analysed(worn_skin[0].analysis.gate, finding.remedy.values["size"])
    assert kinds(*finer, margin=0.01) == set()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "name", "words"),
    [
        ({"gate": {"trunnion_spacing_m": 3.7}, "arms": {"spacing_m": 3.7}}, "rib_bending", "edges"),
        (
            {"hoisting": {"kind": "cylinders", "central": True}, "diaphragms": {"count": 4}},
            "girder_1_bending",
            "lug",
        ),
    ],
)
def test_each_layout_brings_its_own_miss(gate_like, worn_skin, changes, name, words):
    def is_exposed(model, members, _):
        return any(words in miss.cause for miss in known_misses(model, state_of(model, name), members[name]))

    assert is_exposed(*analysed(gate_like("coarse", **{"hoisting": CLOSED, **changes})))
    assert not is_exposed(*worn_skin)
