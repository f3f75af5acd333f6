"""Our stresses, regressions and β beside published ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...geometry.message import about
from ...reliability import Normal, fit_polynomial
from ...reliability.message import Message
from ..errors import InputError
from ..inputs.gates.read import GateSource, read_gate
from ..inputs.gates.schema import GateFile
from .analysis import GateAnalysis, Progress, quiet, share
from .papers.published import ROW_OF, UNITS, Published, read_published
from .published_method import fitted_state, target_of, with_arms_thinned
from .quantities import Quantity, chosen, kinds_of, sides_of, with_members_thinned

RECONSTRUCTION = Path(__file__).parent / "papers" / "reconstruction.toml"
MAX_STUDIES = 8
ASSUMED_RANGE_MM = 4.0  # of a regression whose depths are not given, unless a plate is under twice as thick
_DEPTHS_IN_A_RANGE = 9

# What `sweep` calls each row of Hu Qiang et al. Their limit states are all of the lower arm.
_OUR_NAMES = {
    "upper_arm_flange": "arm_{top}_flange",
    "upper_arm_web": "arm_{top}_web",
    "lower_arm_flange": "arm_1_flange",
    "lower_arm_web": "arm_1_web",
    "lower_arm_moment": "arm_1_moment",
    "in_plane_stability": "arm_1_in_plane",
    "out_of_plane_stability": "arm_1_out_of_plane",
}


@dataclass(frozen=True)
class Row:
    quantity: str
    unit: str
    depth_mm: float
    published: float
    computed: float
    difference: float | None  # of the magnitudes, over the published one
    fitted: bool  # used to choose the gate's dimensions, and so no prediction
    response: str = ""  # the name of the same quantity in `sweep`
    # σ/σ₀: each value over its own at the study's first depth
    published_growth: float | None = None
    computed_growth: float | None = None


@dataclass(frozen=True)
class Growth:
    """The value at the last published depth over that at the first."""

    published: float
    computed: float


@dataclass(frozen=True)
class Regression:
    """Highest power first. Ours is fitted at `depths_mm`, to the published degree.

    Those are the published depths, or, for a regression without its stresses, nine over their range.
    """

    published: tuple[float, ...] | None
    computed: tuple[float, ...]
    published_beta: float | None
    computed_beta: float | None
    response: str = ""  # the name of the same quantity in `sweep`
    member: str = ""
    unit: str = "MPa"
    depths_mm: tuple[float, ...] = ()
    values: tuple[float, ...] = ()  # ours, as magnitudes


@dataclass(frozen=True)
class Comparison:
    """With one study. If several were given, it is with the first, and holds those with the `further` ones."""

    name: str
    notes: str | None
    source: str
    rows: tuple[Row, ...]
    growth: Mapping[str, Growth]
    regressions: Mapping[str, Regression]
    warnings: tuple[str, ...]
    further: tuple["Comparison", ...] = ()
    gate: GateFile | None = field(default=None, repr=False, compare=False)


def compare(
    gate: GateSource | None = None,
    *,
    published: str | Path | Sequence[str | Path] | None = None,
    mesh_size_mm: float | None = None,
    progress: Progress = quiet,
) -> Comparison:
    """A gate beside one `published` study or several. By default, Hu Qiang et al.'s beside its reconstruction."""
    paths = [published] if isinstance(published, str | Path) else [*(published or [])]
    if len(paths) > MAX_STUDIES:
        raise InputError(Message("at most {most} studies can be compared at once", most=MAX_STUDIES))
    studies = [read_published(path) for path in paths] or [read_published()]
    analysis = GateAnalysis(read_gate(RECONSTRUCTION if gate is None else gate), mesh_size_mm=mesh_size_mm)
    for study in studies:
        quantities_in(study, analysis)  # only to refuse a member that the gate lacks before any is solved

    first, *further = (
        run_comparison(analysis, study, share(progress, number / len(studies), (number + 1) / len(studies)))
        for number, study in enumerate(studies)
    )
    of_further = (about(other.source, text) for other in further for text in other.warnings)
    return replace(first, further=tuple(further), warnings=(*first.warnings, *of_further))


def run_comparison(analysis: GateAnalysis, study: Published, progress: Progress = quiet) -> Comparison:
    gate, warnings = with_arms_thinned(analysis.gate) if _is_of_the_arms(study) else (analysis.gate, [])
    gate, of_members = with_members_thinned(gate, quantities_in(study, analysis).values())
    warnings += of_members
    analysis = analysis.of_variant(gate)
    quantities = quantities_in(study, analysis)

    depths_of = {name: _depths_to_fit(gate, study, name) for name in _regression_names(study)}
    depths = sorted({*study.depths_mm, *(depth for wanted in depths_of.values() for depth in wanted)})
    solutions = analysis.solve(
        [analysis.uniform(depth) for depth in depths], kinds=kinds_of(quantities.values()), progress=progress
    )
    sides = sides_of(analysis, solutions)
    ours = {
        name: dict(zip(depths, quantity.over(sides)[0].tolist(), strict=True))
        for name, quantity in quantities.items()
    }

    rows = [row for name in study.stresses for row in _rows(gate, study, name, quantities[name], ours[name])]
    regressions = {
        name: _regression(gate, study, name, quantities[name], {depth: ours[name][depth] for depth in wanted})
        for name, wanted in depths_of.items()
    }
    if any(len(fit.computed) == len(fit.depths_mm) for fit in regressions.values()):
        warnings.append(
            Message("The published depths fix each regression exactly: too few points to judge its error.")
        )
    if len(study.depths_mm) < 2 and regressions:
        warnings.append(
            Message(
                "The study gives no range of depths, so its regressions are assumed to hold from 0 to {depth:g} mm.",
                depth=_assumed_range(gate),
            )
        )
    growth = _growth(study, rows, regressions)
    return Comparison(
        gate.name, gate.notes, study.source, tuple(rows), growth, regressions, tuple(warnings), gate=gate
    )


def quantities_in(study: Published, analysis: GateAnalysis) -> dict[str, Quantity]:
    """Ours, under each name that the study uses."""
    ours = {name: _our_name(analysis.gate, name) for name in (*study.stresses, *_regression_names(study))}
    quantities = chosen(analysis, ours.values())
    return {name: quantities[our_name] for name, our_name in ours.items()}


def _our_name(gate: GateFile, name: str) -> str:
    row = ROW_OF.get(name, name)
    return _OUR_NAMES.get(row, row).format(top=len(gate.girders.heights_m))


def _is_of_the_arms(study: Published) -> bool:
    return any(name in UNITS or name in ROW_OF for name in (*study.stresses, *study.regressions))


def _regression_names(study: Published) -> list[str]:
    """The study's own; and wherever it has stresses to fit, its other members' and the arms' three limit states."""
    has_arm_rows = any(name in UNITS for name in study.stresses)
    of_rows = [*(ROW_OF if has_arm_rows else ()), *(name for name in study.stresses if name not in UNITS)]
    return list(dict.fromkeys([*(of_rows if len(study.depths_mm) > 1 else ()), *study.regressions]))


def _depths_to_fit(gate: GateFile, study: Published, name: str) -> tuple[float, ...]:
    is_fitted_to_rows = ROW_OF.get(name, name) in study.stresses or name not in study.regressions
    if len(study.depths_mm) > 1 and is_fitted_to_rows:
        return study.depths_mm
    first, *_, last = study.depths_mm if len(study.depths_mm) > 1 else (0.0, _assumed_range(gate))
    return tuple(np.linspace(first, last, _DEPTHS_IN_A_RANGE).round(6).tolist())


def _assumed_range(gate: GateFile) -> float:
    return min(ASSUMED_RANGE_MM, *(gate.thinnest()[group] / 2 for group in gate.thinned_groups()))


def _rows(
    gate: GateFile, study: Published, name: str, quantity: Quantity, ours: Mapping[float, float]
) -> list[Row]:
    fitted = gate.fitted_to.depths_mm if gate.fitted_to and gate.fitted_to.source == study.source else ()
    theirs = study.stresses[name]
    return [
        Row(
            quantity=name,
            unit=quantity.unit,
            depth_mm=depth,
            published=value,
            computed=ours[depth],
            difference=abs(ours[depth] / value) - 1 if value else None,
            fitted=depth in fitted,
            response=_our_name(gate, name),
            published_growth=_over(value, theirs[0]),
            computed_growth=_over(ours[depth], ours[study.depths_mm[0]]),
        )
        for depth, value in zip(study.depths_mm, theirs, strict=True)
    ]


def _growth(
    study: Published, rows: Sequence[Row], regressions: Mapping[str, Regression]
) -> dict[str, Growth]:
    """Of each row of stresses, and of each published regression that has no row."""
    last_rows = [row for row in rows if row.depth_mm == study.depths_mm[-1] != study.depths_mm[0]]
    ratios = {row.quantity: (row.published_growth, row.computed_growth) for row in last_rows}
    for name, fit in regressions.items():
        if fit.published and ROW_OF.get(name, name) not in ratios:
            first, last = np.polyval(fit.published, [fit.depths_mm[0], fit.depths_mm[-1]]).tolist()
            ratios[name] = (_over(last, first), _over(fit.values[-1], fit.values[0]))
    return {
        name: Growth(theirs, ours)
        for name, (theirs, ours) in ratios.items()
        if theirs is not None and ours is not None
    }


def _over(value: float, first: float) -> float | None:
    return value / first if first else None


def _regression(
    gate: GateFile, study: Published, name: str, quantity: Quantity, ours: Mapping[float, float]
) -> Regression:
    depths = tuple(ours)
    values = tuple(map(abs, ours.values()))
    printed = study.regressions.get(name)
    degree = min(max(len(printed) - 1, 1) if printed else 2, len(values) - 1)
    fit = fit_polynomial(depths, values, degree)

    stated = study.resistance
    strength = (
        Normal(mean=stated.mean_MPa, sd=stated.sd_MPa) if stated and quantity.strength else quantity.strength
    )
    of_gate = (getattr(gate.corrosion, group) for group in sorted(quantity.groups))  # a flange before a web
    depth = study.depth or next(of_gate, None)
    beta = None
    if depth and strength:
        beta = fitted_state(
            fit.coefficients,
            depths,
            strength=strength,
            mean_mm=depth.mean_mm,
            sd_mm=depth.sd_mm,
            target=target_of(gate),
        ).beta
    return Regression(
        published=printed,
        computed=fit.coefficients,
        published_beta=study.beta.get(name),
        computed_beta=beta,
        response=_our_name(gate, name),
        member=next(iter(quantity.formulas)).name,
        unit=quantity.unit,
        depths_mm=depths,
        values=values,
    )
