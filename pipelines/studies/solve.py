"""One solution of the closed gate, as an engineer reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...fem.solution import Solution
from ...geometry.steel import DENSITY
from ...geometry.structure import MemberSet
from ..inputs.gates.cautions import file_cautions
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


def solve(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    progress: Progress = quiet,
) -> SolveResult:
    """Solve the closed gate. One depth thins the groups in `corrosion.thinned`; a mapping gives each its own."""
    analysis = GateAnalysis(read_gate(gate), model, mesh_size_mm)
    depths = analysis.depths(depth_mm)
    result = describe(analysis, depths, analysis.solve([depths], progress=progress)[0])
    return replace(result, warnings=(*file_cautions(analysis.gate), *result.warnings))


def describe(analysis: GateAnalysis, depths: Depths, solution: Solution) -> SolveResult:
    gate, checked = analysis.gate, analysis.checked(solution.thickness, solution.readings)
    values = {
        members: {key: float(value[0]) for key, value in checked.of(members).items()}
        for members in analysis.structure.sets.values()
        if members.name in solution.readings
    }
    arms = tuple(
        _arm(one, side, own, solution) for one, own in values.items() if one.kind == "arm" for side in SIDES
    )
    compression = [-1e3 * arm.axial_kN for arm in arms[:: len(SIDES)]]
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
        trunnions=tuple(Trunnion(side, *(solution.on_pin / 1e3).tolist()) for side in SIDES),
        leaf={
            f"{one.name}_{key}": own[key] for one, own in values.items() if one.kind != "arm" for key in own
        },
        warnings=tuple(arm_cautions(analysis, solution.thickness, compression)),
        solution=solution,
    )


def _arm(members: MemberSet, side: str, values: Mapping[str, float], solution: Solution) -> ArmResult:
    name, level = members.name, members.bars[0].number + 1
    axial, _, strong, weak = solution.readings[name][..., 0]
    cuts = np.column_stack([solution.places[name] / 1e3, axial / 1e3, strong / 1e6, weak / 1e6])
    return ArmResult(level=level, side=side, cuts=tuple(ArmCut(*row) for row in cuts.tolist()), **values)
