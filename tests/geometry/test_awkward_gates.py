"""Gates at the edge of what is accepted."""

from radialgate.geometry.mesh import mesh_gate
from radialgate.geometry.structure import structure_of

from ..framings import framed

BRACE = {"depth_mm": 140, "web_mm": 8, "flange_width_mm": 100, "flange_mm": 10}


def test_a_gusseted_brace_shares_no_line_with_its_arm(assert_conforms):
    gate = framed("plain", {"gate": {"trunnion_spacing_m": 4.4}, "arms": {"bays": 2}, "cross_bracing": BRACE})
    assert_conforms(mesh_gate(structure_of(gate), 900))
