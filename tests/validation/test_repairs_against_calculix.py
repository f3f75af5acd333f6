"""A plate on one arm, and an added brace, against CalculiX. `pytest -s -m slow` prints the figures."""

from dataclasses import replace

import numpy as np
import pytest

from radialgate.fem.decks.calculix import buckling_factors, solve_statics
from radialgate.pipelines.assessment.code_checks import code_checks

from ..gate_models import model_and_buckling
from .calculix_gate import Theirs, arm_forces, their_deck
from .ours import close

pytestmark = pytest.mark.slow

WIDTH, FLANGE, PLATE = 100, 12, 10
SOUND = {
    "arms": {"flange_width_mm": WIDTH},
    "hoisting": {"check": False},
    "corrosion": {"arm_flange": None, "arm_web": None, "unsurveyed": {"mean_mm": 0.0, "sd_mm": 0.0}},
}
ON_THE_LEFT = {"kind": "cover_plate", "member": "arm_1_left", "thickness_mm": PLATE, "width_mm": WIDTH}
REPAIRS = {
    "plate": [ON_THE_LEFT],
    "braces": [{"kind": "brace", "member": "arm_1"}, {"kind": "brace", "member": "arm_2"}],
}


def with_the_plate(mesh, deck):
    """The left lower arm's flanges as a zone of their own, picked here and not by the code under test."""
    arm = mesh.structure.of("arm", "left")[0]
    plated = np.intersect1d(mesh.mirrored().elements(arm), deck.zones["arm_flange"])
    zones = {**deck.zones, "arm_flange": np.setdiff1d(deck.zones["arm_flange"], plated), "plated": plated}
    return replace(deck, zones=zones, thickness={**deck.thickness, "plated": FLANGE + PLATE})


@pytest.mark.parametrize("repair", REPAIRS)
def test_arm_forces_and_buckling(ccx, gate_like, repair):
    gate = gate_like(
        "coarse", **SOUND, repairs=[{**entry, "done": "2026-01-01"} for entry in REPAIRS[repair]]
    )
    model, buckling = model_and_buckling(gate, None)
    thickness = gate.thickness({})
    mesh, deck = their_deck(gate, thickness)
    deck = with_the_plate(mesh, deck) if repair == "plate" else deck
    theirs = Theirs(mesh, thickness, solve_statics(deck, np.arange(len(deck.cells))), None)

    print(f"\n{repair}")
    rows = {(row.member, row.check): row for row in code_checks(model)}
    for level in (1, 2):
        for side in ("left", "right"):
            steps = rows[f"arm_{level}_{side}", f"arm_{level}_out_of_plane"].steps
            ours = next(step.value for step in steps if step.symbol == "N")
            is_plated = (repair, level, side) == ("plate", 1, "left")
            arm = replace(theirs, thickness={**thickness, "arm_flange": FLANGE + PLATE * is_plated})
            reference = -arm_forces(arm, level - 1, side)[:, 0].min()
            close(f"arm {level} {side}, kN", abs(ours) / 1e3, reference / 1e3, 0.01)
    factor = buckling.mode.factor
    close(f"buckling factor ({buckling.mode.kind})", factor, buckling_factors(deck, 4, near=factor)[0], 0.05)
