"""A flange's sideways bending is checked, and the shell's own field gives away any stress that is not."""

import numpy as np
import pytest

from radialgate.fem.field import element_stresses
from radialgate.fem.probes import beams
from radialgate.pipelines.assessment.beta.gate_beta import governing, system_beta
from radialgate.pipelines.assessment.findings import Kind
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.assessment.screens.unseen_stress import comparisons, unseen_stresses
from radialgate.pipelines.inputs.gates.read import read_gate

from ..framings import framed
from ..gate_models import model_of, nominal

CENTRAL_CYLINDER = {"kind": "cylinders", "central": True}


@pytest.fixture(scope="module")
def lug_gate(cases):
    """A central cylinder pulls on the lower girder's flange, midway between two diaphragms."""
    return read_gate(cases / "verdicts" / "lug" / "gate.toml")


@pytest.fixture(scope="module")
def lug(lug_gate):
    return model_of(lug_gate)


@pytest.fixture
def without_sideways_bending(monkeypatch):
    forces_across = beams._across

    def blind(*arguments):
        places, forces = forces_across(*arguments)
        weights, stress = forces[3]
        forces[3] = (1e-9 * weights, stress)
        return places, forces

    monkeypatch.setattr(beams, "_across", blind)


def test_a_girder_that_a_lug_bends_sideways_is_checked_for_what_the_shell_shows(lug):
    shell = lug.analysis.shell
    solution = lug.forces.cases["hoisting"].nominal.moved[:, 0]
    membrane = element_stresses(shell, solution, lug.worse_side())[1]
    in_field = membrane[shell.mesh.elements(lug.analysis.structure.of("girder")[0])].max()
    # The outermost Gauss points lie at 79 % of the flange's half-width, and the check is at its tip.
    outermost = (1 + 1 / np.sqrt(3)) / 2
    assert in_field > 150
    assert in_field < nominal(lug, "girder_1_bending")["hoisting"] < in_field / outermost


def test_that_gate_misses_its_target_by_that_girder(lug):
    assert governing(lug).state.name == "girder_1_bending"
    assert system_beta(lug) < 1
    assert [*unseen_stresses(lug)] == []


def test_the_guard_fires_when_sideways_bending_is_left_out(lug_gate, without_sideways_bending):
    model = model_of(lug_gate)
    assert system_beta(model, TODAY) > 3.2
    (finding,) = unseen_stresses(model)
    assert (finding.kind, finding.subject, finding.blocks) == (Kind.UNSEEN_STRESS, "girder_1", True)
    assert finding.text.startswith("hoisting")


@pytest.mark.slow
def test_the_guard_looks_at_rare_cases(gate_like, without_sideways_bending):
    gate = gate_like(
        "coarse",
        diaphragms={"count": 4},
        hoisting={**CENTRAL_CYLINDER, "check": False},
        cases={"jammed": {"force_kN": 250}},
    )
    findings = {finding.subject: finding for finding in unseen_stresses(model_of(gate))}
    assert findings["girder_1"].text.startswith("jammed")


@pytest.mark.slow
@pytest.mark.parametrize("framing", ["plain", "boxes", "vertical"])  # the last two are braced
def test_the_guard_is_silent_on_ordinary_gates(framing):
    """However high their load: no member that carries anything is far over its checked stress."""
    model = model_of(framed(framing), None)
    loaded = [stresses for stresses in comparisons(model) if stresses.field > 20]
    assert len(loaded) > 5
    assert max(stresses.field / stresses.checked for stresses in loaded) < 1.2
    assert [*unseen_stresses(model)] == []
