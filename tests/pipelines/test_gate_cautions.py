"""Keys that are accepted, and yet unused or in conflict."""

import pytest

from radialgate.pipelines import new_gate, solve, sweep
from radialgate.pipelines.inputs.gates.cautions import file_cautions

BRACE = {"web_mm": 8, "flange_width_mm": 100, "flange_mm": 8}
LOSS = {"mean_mm": 0.5, "sd_mm": 0.2}
THICK = {"flange_mm": 52, "depth_mm": 240, "flange_width_mm": 200, "hub_length_m": 0.6}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"gate": {"yield_MPa": 345}},
            "[gate] gives a yield stress of 345 MPa, which is used, but Q235 has 235",
        ),
        ({"arms": {"steel": "Q345B", "yield_MPa": 235}}, "[arms] gives a yield stress of 235 MPa"),
        ({"skin": {"steel": "A36", "yield_ksi": 50}}, "A36 has 248 MPa"),
        ({"bracing": BRACE}, "[bracing] is not used"),
        ({"corrosion": {"bracing": LOSS}}, "[corrosion.bracing] is not used"),
        ({"ribs": {"count": 0}, "corrosion": {"rib": LOSS}}, "[corrosion.rib] is not used"),
    ],
)
def test_a_caution(gate_like, changes, words):
    (caution,) = file_cautions(gate_like("coarse", **changes))
    assert words in caution


@pytest.mark.parametrize(
    "changes",
    [
        {"gate": {"yield_MPa": 275}},
        {"gate": {"steel": "S460", "yield_MPa": 460}},
        {"arms": {"yield_MPa": 345}},
        {"arms": {"steel": "16Mn", "yield_MPa": 270, **THICK}},
        {"arms": {"bays": 2}, "bracing": BRACE, "corrosion": {"bracing": LOSS}},
    ],
)
def test_no_caution(gate_like, changes):
    assert file_cautions(gate_like("coarse", **changes)) == []


def test_a_new_gate_without_bays_has_no_caution():
    gate = new_gate(width_m=2.5, height_m=1.2)
    assert (gate.arms.bays, file_cautions(gate)) == (1, [])


@pytest.mark.parametrize("study", [solve, sweep])
def test_studies_pass_the_cautions_on(gate_like, study):
    gate = gate_like("coarse", gate={"yield_MPa": 345}, bracing=BRACE)
    assert list(study(gate, mesh_size_mm=1000).warnings[:2]) == file_cautions(gate)
