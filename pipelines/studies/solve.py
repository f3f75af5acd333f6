"""One solution of the gate, as an engineer reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...fem.forces import BarForces
from ...fem.load_cases import LoadCase
from ...fem.solution import Solution
from ...geometry.steel import DENSITY
from ...geometry.structure import MemberSet
from ...reliability.message import Message
from ..inputs.gates.cautions import repair_cautions, study_cautions
from ..inputs.gates.read import GateSource, read_gate
from .analysis import Depths, GateAnalysis, Progress, quiet
from .arm_cautions import arm_cautions

SIDES = ("left", "right")


@dataclass(frozen=True)
class WaterLoad:
    horizontal_kN: float
    vertical_kN: float  # upward


@dataclass(frozen=True)
class Trunnion:
    """What the gate puts on one pin."""

    side: str
    downstream_kN: float
    upward_kN: float
    thrust_kN: float  # along the pin, positive away from the gate's middle
    friction_moment_kNm: float = 0.0


@dataclass(frozen=True)
class ArmCut:
    distance_m: float  # from the trunnion
    axial_kN: float
    moment_in_plane_kNm: float
    moment_out_of_plane_kNm: float


@dataclass(frozen=True)
class ArmResult:
    """The worst values along one arm. Compression is negative; moments are magnitudes."""

    level: int
    side: str
    axial_kN: float
    moment_in_plane_kNm: float
    moment_out_of_plane_kNm: float
    flange_stress_MPa: float
    web_stress_MPa: float
    von_mises_MPa: float
    stability_in_plane_MPa: float
    stability_out_of_plane_MPa: float
    cuts: tuple[ArmCut, ...]


@dataclass(frozen=True)
class SolveResult:
    name: str
    notes: str | None
    model: str
    mesh_size_mm: float
    depths_mm: Mapping[str, float]  # by plate group
    dofs: int
    mass_t: float
    max_displacement_mm: float
    water_load: WaterLoad
    equilibrium_error: float
    arms: tuple[ArmResult, ...]
    trunnions: tuple[Trunnion, ...]
    leaf: Mapping[str, float]  # every other member
    warnings: tuple[str, ...]
    solution: Solution = field(repr=False, compare=False)
    case: str = "closed"
    hoist_force_kN: float | None = None  # of the whole hoist
    holding_force_kN: float | None = None  # that a jam takes, or that it takes to keep the gate on its sill


def solve(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    case: str = "closed",
    progress: Progress = quiet,
) -> SolveResult:
    """Solve one load case. One depth thins the groups in `corrosion.thinned`; a mapping gives each its own."""
    analysis = GateAnalysis(read_gate(gate), model, mesh_size_mm, case)
    depths = analysis.depths(depth_mm)
    result = describe(analysis, depths, analysis.solve([depths], progress=progress)[0])
    cautions = (*study_cautions(analysis.gate, analysis.case), *repair_cautions(analysis.gate))
    return replace(result, warnings=(*cautions, *result.warnings))


def describe(analysis: GateAnalysis, depths: Depths, solution: Solution) -> SolveResult:
    gate, sides = analysis.gate, dict(zip(SIDES, (solution.left or solution, solution), strict=True))
    sets = [members for members in analysis.structure.sets.values() if members.name in solution.readings]
    values = {
        (members, side): {
            key: float(value[0])
            for key, value in analysis.checked(own.thickness, own.readings).of(members).items()
        }
        for members in sets
        for side, own in sides.items()
    }
    arms = tuple(
        _arm(one, side, own, sides[side]) for (one, side), own in values.items() if one.kind == "arm"
    )
    compression = np.reshape([-1e3 * arm.axial_kN for arm in arms], (-1, len(SIDES))).max(axis=1).tolist()
    solved = solution.case
    moments = solved.pin_moments[::-1] / 1e6 if solved else np.zeros(2)
    hoist, holding = forces_kN(solved.loading.case, solved.balance) if solved else (None, None)
    return SolveResult(
        name=gate.name,
        notes=gate.notes,
        model=analysis.model,
        mesh_size_mm=solution.mesh_size,
        depths_mm=dict(depths),
        dofs=solution.dofs,
        mass_t=DENSITY * solution.volume,
        max_displacement_mm=solution.max_displacement,
        water_load=WaterLoad(*(solution.water_load / 1e3).tolist()),
        equilibrium_error=solution.imbalance,
        arms=arms,
        trunnions=tuple(
            Trunnion(side, *np.append(own.on_pin / 1e3, moment).tolist())
            for (side, own), moment in zip(sides.items(), moments, strict=True)
        ),
        leaf={
            f"{one.name}_{key}": max(values[one, side][key] for side in SIDES)
            for one in sets
            if one.kind != "arm"
            for key in values[one, "right"]
        },
        warnings=(
            *arm_cautions(analysis, solution.thickness, compression),
            *case_cautions(analysis.case, hoist, holding),
        ),
        solution=solution,
        case=analysis.case,
        hoist_force_kN=hoist,
        holding_force_kN=holding,
    )


def forces_kN(case: LoadCase, balance: float) -> tuple[float | None, float | None]:
    """The hoist's; and that with which a jam, or anything else, holds the gate down."""
    force = balance / 1e3
    if case.stalled:
        return 2 * case.stalled[1] / 1e3, -force
    return (force, None) if case.pin_radius else (None, -force if case.balance else None)


def case_cautions(case: str, hoist: float | None, holding: float | None) -> list[str]:
    if hoist is None and holding is not None:
        said = Message(
            "{case}: the loads lift the gate off its sill. It takes {force:.0f} kN to hold it down, which its "
            "cylinders or else its edges are assumed to give.",
            case=case,
            force=holding,
        )
    elif hoist is not None and holding is not None and holding < 0:
        said = Message(
            "{case}: the hoist's {force:.0f} kN would not lift the gate even if it were free, so the jam takes nothing "
            "and these stresses mean little.",
            case=case,
            force=hoist,
        )
    else:
        return []
    return [said]


def _arm(members: MemberSet, side: str, values: Mapping[str, float], solution: Solution) -> ArmResult:
    name, level = members.name, members.bars[0].number + 1
    forces = BarForces(*solution.readings[name][..., 0])
    cuts = np.column_stack(
        [solution.places[name] / 1e3, forces.axial / 1e3, forces.moment_x / 1e6, forces.moment_y / 1e6]
    )
    return ArmResult(level=level, side=side, cuts=tuple(ArmCut(*row) for row in cuts.tolist()), **values)
