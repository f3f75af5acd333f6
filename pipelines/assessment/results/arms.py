"""The greatest forces along each level's arms in the closed gate, in the same state as the code checks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....fem.standards.responses import arm_forces
from ..code_checks import CodeCheck, worst_by_check
from ..model.nominal import checked_state, nominal_demands
from ..model.random_gate import RandomGate


@dataclass(frozen=True, kw_only=True)
class ArmForces:
    """Of the worse of the two arms, out of the main frame's plane. Compression is negative."""

    level: int
    axial_kN: float
    moment_in_plane_kNm: float
    moment_out_of_plane_kNm: float
    flange_stress_MPa: float
    web_stress_MPa: float
    stability_in_plane_MPa: float  # these two are the code checks' own
    stability_out_of_plane_MPa: float


def arms_today(model: RandomGate, checks: Sequence[CodeCheck]) -> tuple[ArmForces, ...]:
    worst = worst_by_check(checks, ["closed"])
    results = []
    for arms in model.analysis.structure.sets_of("arm"):
        check = f"{arms.name}_out_of_plane"  # its sites read every cut
        worst_site = nominal_demands(model, check)["closed"].argmax()
        site = model.sites[check][np.array([worst_site])].in_first_case()
        forces, corrosion = checked_state(model, site)
        stressed = site.stressed(forces, corrosion.lost, model.stability, plates_buckle=False)
        greatest = arm_forces(arms.bars[0], stressed.thickness, stressed.forces)
        results.append(
            ArmForces(
                level=arms.bars[0].number + 1,
                **{name: value.item() for name, value in greatest.items()},
                stability_in_plane_MPa=worst[f"{arms.name}_in_plane"].demand,
                stability_out_of_plane_MPa=worst[check].demand,
            )
        )
    return tuple(results)
