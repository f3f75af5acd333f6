"""Arm stresses against corrosion depth, and their least-squares fits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...fem.standards.columns import arm_column
from ...geometry.message import Message, about
from ...reliability.fit import Fit, fit_polynomial
from ..errors import InputError
from ..inputs.gates.cautions import file_cautions
from ..inputs.gates.read import GateSource, read_gate
from .analysis import GateAnalysis, Progress, quiet
from .arm_cautions import arm_cautions
from .corrosion import Corroded, corrosion_of
from .published_method import ARM_GROUPS
from .solve import SolveResult, describe

MAX_DEPTHS = 101
MAX_DEGREE = 6
LIMIT_STATES = {
    "arm_strength": "flange_stress_MPa",
    "arm_in_plane": "stability_in_plane_MPa",
    "arm_out_of_plane": "stability_out_of_plane_MPa",
}


@dataclass(frozen=True)
class Response:
    """A stress in MPa, as a magnitude, at each depth, and its polynomial with the highest power first."""

    values: tuple[float, ...]
    coefficients: tuple[float, ...]
    residuals: tuple[float, ...]
    rms: float
    leave_one_out: float | None  # None when there are too few points to judge the fit


@dataclass(frozen=True)
class SweepResult:
    name: str
    notes: str | None
    model: str
    mesh_size_mm: float
    thinned: tuple[str, ...]
    depths_mm: tuple[float, ...]
    responses: Mapping[str, Response]
    representative: SolveResult  # each thinned group at its design thickness − mean − one sd
    warnings: tuple[str, ...]
    solutions: tuple[SolveResult, ...] = field(repr=False, compare=False)


def sweep(
    gate: GateSource,
    *,
    depths_mm: Sequence[float] | None = None,
    degree: int = 2,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    exact: bool = False,
    progress: Progress = quiet,
) -> SweepResult:
    """Thin the groups in `corrosion.thinned` by each depth (nine by default), and fit the arms' stresses."""
    analysis = GateAnalysis(read_gate(gate), model, mesh_size_mm)
    return run_sweep(analysis, corrosion_of(analysis.gate), depths_mm, degree, exact=exact, progress=progress)


def run_sweep(
    analysis: GateAnalysis,
    corroded: Corroded,
    depths_mm: Sequence[float] | None = None,
    degree: int = 2,
    *,
    exact: bool = False,
    progress: Progress = quiet,
) -> SweepResult:
    gate = analysis.gate
    depths = checked_depths(analysis, corroded, depths_mm, degree)
    typical = {group: corroded.groups[group].representative_mm for group in gate.thinned_groups()}
    wanted = [*map(analysis.uniform, depths), typical]
    solutions = analysis.solve(wanted, exact=exact, arms_only=True, progress=progress)
    *solved, representative = (describe(analysis, *pair) for pair in zip(wanted, solutions, strict=True))
    fits = {
        name: (values, fit_polynomial(depths, values, degree)) for name, values in _series(solved).items()
    }
    notes = _fit_notes(fits, degree)
    if assumed := [group for group in typical if corroded.groups[group].assumed]:
        notes.append(
            Message(
                "The representative thickness of {groups} rests on assumed corrosion.",
                groups=", ".join(assumed),
            )
        )
    return SweepResult(
        name=gate.name,
        notes=gate.notes,
        model=analysis.model,
        mesh_size_mm=representative.mesh_size_mm,
        thinned=gate.thinned_groups(),
        depths_mm=depths,
        responses={
            name: Response(values, fit.coefficients, fit.residuals, fit.rms, fit.leave_one_out)
            for name, (values, fit) in fits.items()
        },
        representative=representative,
        warnings=(*file_cautions(gate), *corroded.warnings, *notes, *_cautions(analysis, solved)),
        solutions=tuple(solved),
    )


def checked_depths(
    analysis: GateAnalysis, corroded: Corroded, depths_mm: Sequence[float] | None, degree: int
) -> tuple[float, ...]:
    depths = _default_depths(analysis, corroded) if depths_mm is None else tuple(map(float, depths_mm))
    _check_request(depths, degree)
    for depth in depths:
        analysis.gate.thickness(analysis.uniform(depth))
    return depths


def _fit_notes(fits: Mapping[str, tuple[tuple[float, ...], Fit]], degree: int) -> list[str]:
    notes: list[str] = []
    if fits["arm_strength"][1].leave_one_out is None:
        notes.append(
            Message(
                "Too few points to judge the fits: {count} depths fix a polynomial of degree {degree} exactly.",
                count=degree + 1,
                degree=degree,
            )
        )
    for name in LIMIT_STATES:
        values, fit = fits[name]
        if (miss := float(np.abs(fit.residuals).max() / max(values))) > 0.02:
            notes.append(
                Message(
                    "The fit of {name} misses its points by up to {miss:.1%}; try a higher degree or a shorter range.",
                    name=name,
                    miss=miss,
                )
            )
    return notes


def _default_depths(analysis: GateAnalysis, corroded: Corroded) -> tuple[float, ...]:
    """From 0 to 4 mm: less for thin plates, more for arms that have lost more than that already."""
    thinnest = min(analysis.gate.thinnest()[group] for group in analysis.gate.thinned_groups())
    thinned = analysis.gate.thinned_groups()
    judged = [corroded.groups[group] for group in [g for g in ARM_GROUPS if g in thinned] or thinned[:1]]
    lost = math.ceil(max(group.mean_mm + 2 * group.sd_mm for group in judged))
    return tuple(np.linspace(0, max(min(4.0, thinnest / 2), min(lost, 0.8 * thinnest)), 9).round(6).tolist())


def _check_request(depths: Sequence[float], degree: int) -> None:
    if degree not in range(1, MAX_DEGREE + 1):
        raise InputError(
            about(
                f"degree = {degree}",
                Message("must be a whole number from 1 to {most}", most=MAX_DEGREE),
            )
        )
    if len(depths) > MAX_DEPTHS:
        raise InputError(
            Message(
                "depths: {count} given; at most {max_depths} are allowed",
                count=len(depths),
                max_depths=MAX_DEPTHS,
            )
        )
    if len(set(depths)) <= degree:
        raise InputError(
            about(
                f"depths = {list(depths)}",
                Message(
                    "a fit of degree {degree} needs at least {needed} "
                    "different depths; give more, or lower the degree",
                    degree=degree,
                    needed=degree + 1,
                ),
            )
        )


def _series(solved: Sequence[SolveResult]) -> dict[str, tuple[float, ...]]:
    """The three limit states, each in whichever arm is worst, then each arm's flange and web."""
    series = {
        name: tuple(max(abs(getattr(arm, key)) for arm in one.arms) for one in solved)
        for name, key in LIMIT_STATES.items()
    }
    for index, arm in list(enumerate(solved[0].arms))[::2]:
        for part in ("flange", "web"):
            series[f"arm_{arm.level}_{part}"] = tuple(
                abs(getattr(one.arms[index], f"{part}_stress_MPa")) for one in solved
            )
    return series


def _cautions(analysis: GateAnalysis, solved: Sequence[SolveResult]) -> list[str]:
    thickness = {
        zone: np.array([one.solution.thickness[zone] for one in solved]) for zone in analysis.structure.zones
    }
    # (levels, depths); each level's two arms are alike.
    compression, moment = np.array(
        [[(-1e3 * arm.axial_kN, 1e6 * arm.moment_in_plane_kNm) for arm in one.arms[::2]] for one in solved]
    ).T
    found, level = arm_cautions(analysis, thickness, list(compression)), compression[:, 0].argmax()
    column = arm_column(analysis.structure.bars("arm")[level], analysis.gate.stability, thickness)
    if np.ptp(column.plastic(np.maximum(compression[level], 0.0), moment[level])) > 0.5:
        found.append(
            Message(
                "The arm's flange or web leaves class S3 within the sweep, so γ and the stability stresses step."
            )
        )
    return found
