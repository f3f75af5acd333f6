"""Stresses against corrosion depth with their least-squares fits, for one gate or for several values of a key."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...fem.solution import Solution
from ...fem.standards.columns import arm_column
from ...fem.standards.responses import arm_forces
from ...geometry.message import Message, about
from ..errors import InputError
from ..inputs.gates.cautions import cover_plates_left_out, planned_repairs_left_out, study_cautions
from ..inputs.gates.read import GateSource, read_gate
from ..inputs.gates.schema import GateFile
from .analysis import GateAnalysis, Progress, quiet
from .arm_cautions import arm_cautions
from .corrosion import Corroded, corrosion_of
from .fits import Response, fit_notes, fitted_responses
from .published_method import ARM_GROUPS, target_of
from .quantities import WORST_ARM, chosen, kinds_of, sides_of, usual_names, with_members_thinned
from .solve import SolveResult, describe
from .variants import Varied, case_for, solve_variants, varied_gates

MAX_DEPTHS = 101
MAX_DEGREE = 6
# The field of an arm in `solve` whose greatest magnitude each limit state is.
LIMIT_STATES = {
    "arm_strength": "flange_stress_MPa",
    "arm_in_plane": "stability_in_plane_MPa",
    "arm_out_of_plane": "stability_out_of_plane_MPa",
}


@dataclass(frozen=True)
class Variant:
    """The same sweep with another `value` under the key that was varied."""

    value: float
    responses: Mapping[str, Response]
    target_beta: float


@dataclass(frozen=True)
class SweepResult:
    """All but the `variants` is of the gate as it was given."""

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
    case: str = "closed"
    target_beta: float | None = None
    varied: str | None = None  # the key
    variants: tuple[Variant, ...] = ()
    gate: GateFile | None = field(default=None, repr=False, compare=False)


def sweep(
    gate: GateSource,
    *,
    depths_mm: Sequence[float] | None = None,
    degree: int = 2,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    exact: bool = False,
    responses: str | Sequence[str] | None = None,
    vary: Mapping[str, Sequence[float]] | None = None,
    case: str | None = None,
    progress: Progress = quiet,
) -> SweepResult:
    """Stresses at each depth (nine by default) of the groups in `corrosion.thinned`, their fits, and their β.

    Args:
        responses: the names of what to fit, such as "girder_1_bending", or "all". By default, the arms' stresses.
        vary: one key of the gate file with the values to repeat the sweep for, such as {"water.head_m": [5, 6]}.
        case: the load case. By default the gate is closed, unless the key that is varied acts in another case.
    """
    given = read_gate(gate)
    names = [responses] if isinstance(responses, str) else responses
    varied = varied_gates(given, vary) if vary else None
    case = case or (case_for(varied.key) if varied else "closed")
    asked = chosen(GateAnalysis(given, model, mesh_size_mm, case), names or ())
    thinned, notes = with_members_thinned(given, asked.values())
    if varied:
        varied = replace(
            varied, gates=[with_members_thinned(each, asked.values())[0] for each in varied.gates]
        )

    analysis = GateAnalysis(thinned, model, mesh_size_mm, case)
    result = run_sweep(
        analysis,
        corrosion_of(thinned),
        depths_mm,
        degree,
        names=[*asked],
        varied=varied,
        exact=exact,
        progress=progress,
    )
    return replace(result, warnings=(*notes, *planned_repairs_left_out(thinned), *result.warnings))


def run_sweep(
    analysis: GateAnalysis,
    corroded: Corroded,
    depths_mm: Sequence[float] | None = None,
    degree: int = 2,
    *,
    names: Sequence[str] = (),
    varied: Varied | None = None,
    exact: bool = False,
    progress: Progress = quiet,
) -> SweepResult:
    """The sweep of a gate that has been read. Without `names` it fits the usual ones."""
    gate = analysis.gate
    variants = varied.gates if varied else ()
    depths = checked_depths(analysis, corroded, depths_mm, degree, variants)
    quantities = chosen(analysis, names or usual_names(gate))
    typical = {group: corroded.groups[group].representative_mm for group in gate.thinned_groups()}
    by_depth = [analysis.uniform(depth) for depth in depths]

    in_turn = solve_variants(
        analysis,
        [gate, *variants],
        [
            [*by_depth, typical],
            *([dict.fromkeys(each.thinned_groups(), h) for h in depths] for each in variants),
        ],
        kinds_of(quantities.values()) | {"arm"},
        exact=exact,
        progress=progress,
    )
    _, solutions = next(in_turn)
    *solved, representative = (
        describe(analysis, *pair) for pair in zip([*by_depth, typical], solutions, strict=True)
    )
    responses = fitted_responses(analysis, corroded, quantities, depths, solutions[:-1], degree)
    judged = responses if names else {name: responses[name] for name in WORST_ARM}
    result = SweepResult(
        name=gate.name,
        notes=gate.notes,
        model=analysis.model,
        mesh_size_mm=representative.mesh_size_mm,
        thinned=gate.thinned_groups(),
        depths_mm=depths,
        responses=responses,
        representative=representative,
        warnings=(
            *study_cautions(gate, analysis.case),
            *cover_plates_left_out(gate),
            *corroded.warnings,
            *fit_notes(judged, degree),
            *_on_assumed_corrosion(gate, corroded),
            *_arm_cautions(analysis, solutions[:-1]),
        ),
        solutions=tuple(solved),
        case=analysis.case,
        target_beta=target_of(gate),
        gate=gate,
    )
    return _with_variants(result, varied, in_turn, [*judged], degree) if varied else result


def _with_variants(
    result: SweepResult,
    varied: Varied,
    solved: Iterable[tuple[GateAnalysis, list[Solution]]],
    judged: Sequence[str],
    degree: int,
) -> SweepResult:
    """With each variant's fits, and any warning of its own."""
    variants = []
    warnings = [*result.warnings]
    for value, (analysis, solutions) in zip(varied.values, solved, strict=True):
        quantities = chosen(analysis, result.responses)
        responses = fitted_responses(
            analysis, corrosion_of(analysis.gate), quantities, result.depths_mm, solutions, degree
        )
        variants.append(Variant(value, responses, target_of(analysis.gate)))
        of_its_fits = fit_notes({name: responses[name] for name in judged}, degree)
        remarks = (
            *study_cautions(analysis.gate, analysis.case),
            *of_its_fits,
            *_arm_cautions(analysis, solutions),
        )
        warnings += [
            about(f"{varied.key} = {value:g}", text) for text in remarks if text not in result.warnings
        ]

    if len(set(varied.values)) > 1 and all(_are_alike(variants[0], other) for other in variants):
        warnings.append(
            Message(
                "{key} changes none of these quantities in the case {case}. Try another case or other quantities.",
                key=varied.key,
                case=result.case,
            )
        )
    return replace(result, varied=varied.key, variants=tuple(variants), warnings=tuple(warnings))


def _are_alike(first: Variant, second: Variant) -> bool:
    def figures(variant: Variant) -> np.ndarray:
        of_each = ((*response.values, *(response.beta or ())) for response in variant.responses.values())
        return np.array([figure for figures in of_each for figure in figures], dtype=float)

    return np.allclose(figures(first), figures(second), rtol=1e-4, equal_nan=True)


def checked_depths(
    analysis: GateAnalysis,
    corroded: Corroded,
    depths_mm: Sequence[float] | None,
    degree: int,
    variants: Sequence[GateFile] = (),
) -> tuple[float, ...]:
    """The depths to sweep, which must leave some steel in the gate and in each of its variants."""
    gates = [analysis.gate, *variants]
    depths = _default_depths(gates, corroded) if depths_mm is None else tuple(map(float, depths_mm))
    _check_request(depths, degree)
    for gate in gates:
        for depth in depths:
            gate.thickness(dict.fromkeys(gate.thinned_groups(), depth))
    return depths


def _default_depths(gates: Sequence[GateFile], corroded: Corroded) -> tuple[float, ...]:
    """From 0 to 4 mm: less for thin plates, more for arms that have lost more than that already."""
    thinnest = min(gate.thinnest()[group] for gate in gates for group in gate.thinned_groups())
    thinned = gates[0].thinned_groups()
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


def _on_assumed_corrosion(gate: GateFile, corroded: Corroded) -> Iterator[str]:
    if assumed := [group for group in gate.thinned_groups() if corroded.groups[group].assumed]:
        yield Message(
            "The representative thickness of {groups} rests on assumed corrosion.", groups=", ".join(assumed)
        )


def _arm_cautions(analysis: GateAnalysis, solutions: Sequence[Solution]) -> list[str]:
    """Where the arms' formulas are left, or step, within the sweep."""
    right = sides_of(analysis, solutions)[0]
    arms = analysis.structure.bars("arm")
    names = [name for name, members in analysis.structure.sets.items() if members.kind == "arm"]
    forces = [
        arm_forces(arm, right.thickness, right.readings[name]) for arm, name in zip(arms, names, strict=True)
    ]
    compression = np.array([-1e3 * of_arm["axial_kN"] for of_arm in forces])  # (level, depth)
    cautions = arm_cautions(analysis, right.thickness, list(compression))

    level = compression[:, 0].argmax()
    column = arm_column(arms[level], analysis.gate.stability, right.thickness)
    moment = 1e6 * forces[level]["moment_in_plane_kNm"]
    if np.ptp(column.plastic(np.maximum(compression[level], 0.0), moment)) > 0.5:
        cautions.append(
            Message(
                "The arm's flange or web leaves class S3 within the sweep, so γ and the stability stresses step."
            )
        )
    return cautions
