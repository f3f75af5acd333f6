"""How much a gate carries with large deflection, yielding and imperfections, beside what the code's formulas allow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...fem.collapse import findings
from ...fem.collapse.arm_shapes import PLANES
from ...fem.collapse.bar_shapes import slender_bars
from ...fem.collapse.imperfect_gate import Amplitudes, Imperfection
from ...fem.collapse.path import STRAIN, STRAIN_LIMIT
from ...fem.collapse.region import Gate
from ...fem.collapse.search import Collapse, Widening, find_collapse
from ...fem.solution import Field
from ...fem.standards.columns import arm_column
from ...geometry.components import Components
from ...geometry.errors import AnalysisError
from ...geometry.message import Message, about
from ..errors import InputError
from .analysis import Depths, GateAnalysis, Progress
from .buckling import MAX_ELEMENTS
from .code_factor import code_factor
from .cover_plates import plated_thickness

# An arm's length over its equivalent bow, by its column curve (GB 50017, 5.2.2, from memory).
BOW_BY_CURVE = {"a": 400.0, "b": 350.0, "c": 300.0, "d": 250.0}
# The part of that bow that stands for crookedness. The rest stands for residual stress, which no survey measures.
CROOKED = 1000.0
_USUAL = 1.5  # the collapse factor over the code's, as a first guess
_MOST = 100.0  # a code factor above this is that of a gate with next to no load


@dataclass(frozen=True)
class Place:
    member: str
    plate: str  # its group
    height_m: float  # above the sill
    from_centre_m: float


@dataclass(frozen=True)
class Imperfections:
    """The worst of those `tried`. Lists are by level, from the lowest."""

    plane: str
    bows_mm: Mapping[str, tuple[float, ...]]  # in each plane in which the arms are bowed
    measured: tuple[str, ...]  # the planes whose bows are from the gate file; the others are the code's
    lean_mm: float
    wavy_plates: tuple[str, ...]  # the groups with local imperfections
    tried: int


@dataclass(frozen=True, kw_only=True)
class CollapseResult:
    """Factors are on all of the case's loads together. Unless the analysis `converged` there is no `factor`, and the
    gate is only known to carry its `lower_bound`."""

    name: str
    notes: str | None
    case: str
    depths_mm: Mapping[str, float]  # by plate group: the deepest of any member
    representative: bool  # whether those are today's corrosion, or were asked for
    converged: bool
    factor: float | None
    lower_bound: float | None
    code_factor: float
    code_limit_state: str
    first_yield_factor: float | None
    first_yield: Place | None
    mechanism: (
        str | None
    )  # member, if one bends as a whole; local, if its plates fold; or strain, at that limit
    description: str
    place: Place | None
    load_factors: tuple[float, ...]
    deflections_mm: tuple[float, ...]
    imperfections: Imperfections
    nonlinear_groups: tuple[str, ...]
    nonlinear_share: float  # of the elements
    files: tuple[Path, ...] = ()
    warnings: tuple[str, ...]
    shape: Field = field(repr=False, compare=False)
    centre: np.ndarray = field(repr=False, compare=False)  # of what gives way

    @property
    def carried(self) -> float:
        return self.factor or self.lower_bound or 0.0


@dataclass(frozen=True)
class Thinned:
    """How thin a gate is taken to be."""

    elements: np.ndarray  # (sides, elements)
    depths_mm: Mapping[str, float]
    representative: bool

    @classmethod
    def evenly(cls, analysis: GateAnalysis, depths: Depths) -> "Thinned":
        return cls(plated_thickness(analysis, depths), depths, False)


def loaded_gate(analysis: GateAnalysis, thinned: Thinned) -> Gate:
    case = analysis.loading(thinned.elements.min(axis=0)).case
    analysis.halves.forget()
    return Gate(
        model=analysis.shell,
        case=case,
        head=analysis.head,
        friction=analysis.friction,
        thickness=thinned.elements,
    ).evened()


def amplitudes_of(analysis: GateAnalysis) -> Amplitudes:
    arms, bows, measured = analysis.structure.bars("arm"), {}, list[str]()
    columns = [arm_column(arm, analysis.gate.stability, analysis.structure.thinned({})) for arm in arms]
    for axis, plane in enumerate(PLANES):
        lengths = np.array([arm.lengths[axis] for arm in arms])
        bow = lengths / [BOW_BY_CURVE[(column.curve_x, column.curve_y)[axis]] for column in columns]
        if (given := analysis.gate.collapse_options.bows(plane, len(arms))) is not None:
            bow, measured = bow + given - lengths / CROOKED, [*measured, plane]
        bows[plane] = bow.tolist()
    return Amplitudes(bows, measured)


def follow(
    analysis: GateAnalysis, gate: Gate, level: float, progress: Progress, only: Imperfection | None = None
) -> Collapse:
    """`level` is a guess at the factor."""
    done = 0.0

    def tell(step: str, factor: float) -> None:
        nonlocal done
        done += (1 - done) * 0.05  # the number of steps is not known beforehand
        progress(Message("{step}: {factor:.2f} times", step=step, factor=factor) if factor else step, done)

    if only:
        return Widening(gate, amplitudes_of(analysis), MAX_ELEMENTS, tell).run(only, level)
    return find_collapse(gate, amplitudes_of(analysis), level, MAX_ELEMENTS, tell)


def run_collapse(
    analysis: GateAnalysis, thinned: Thinned, progress: Progress, gate: Gate | None = None
) -> tuple[CollapseResult, Collapse]:
    """The `gate` is made from the first two unless it is given."""
    progress(Message("the code's formulas"), 0.0)
    gate = gate or loaded_gate(analysis, thinned)
    thinner = gate.thickness.min(axis=0)[:, None]
    readings = {
        name: probe.read_each(gate.solved.moved, thinner, 1.0) for name, probe in analysis.probes.items()
    }
    code, state = code_factor(analysis, thinner[:, 0], readings)
    if code > _MOST:
        raise InputError(
            about(
                f"case = {analysis.case!r}",
                Message("the gate carries next to no load in it, so there is no collapse to find"),
            )
        )
    found = follow(analysis, gate, _USUAL * code, progress)
    if len(found.path.points) < 2:
        raise AnalysisError(Message("no equilibrium was found at any load; try another --mesh-size"))
    factors, deflections = findings.curve(found)
    first, (folds, spot), converged = (
        findings.first_yield(found),
        findings.mechanism(found),
        found.path.collapsed,
    )
    mechanism = (
        None if not converged else "strain" if found.path.end == STRAIN else "local" if folds else "member"
    )
    region, place = found.model.region, _place(analysis, spot)
    result = CollapseResult(
        name=analysis.gate.name,
        notes=analysis.gate.notes,
        case=analysis.case,
        depths_mm=thinned.depths_mm,
        representative=thinned.representative,
        converged=converged,
        factor=float(found.factor) if converged else None,
        lower_bound=None if converged else float(found.factor),
        code_factor=code,
        code_limit_state=state,
        first_yield_factor=first[0] if first else None,
        first_yield=_place(analysis, first[1]) if first else None,
        mechanism=mechanism,
        description=_described(mechanism, place),
        place=place if converged else None,
        load_factors=tuple(factors.tolist()),
        deflections_mm=tuple(deflections.tolist()),
        imperfections=_imperfections(found),
        nonlinear_groups=_groups(region.gate, region.elements),
        nonlinear_share=float(region.elements.mean()),
        warnings=(),
        shape=findings.collapsed_shape(found),
        centre=spot.point,
    )
    return replace(result, warnings=tuple(_cautions(result))), found


def _place(analysis: GateAnalysis, spot: findings.Spot) -> Place:
    components = Components(analysis.structure)
    own = components.all[components.of_cells(analysis.shell.mesh)[spot.side, spot.element]]
    return Place(
        own.name,
        own.group,
        float(spot.point[1] - analysis.layout.sill_y) / 1e3,
        abs(float(spot.point[2])) / 1e3,
    )


def _described(mechanism: str | None, place: Place) -> str:
    if mechanism == "member":
        return Message("the {member} yields and bends as a whole", member=place.member)
    if mechanism == "local":
        return Message(
            "the {member} gives way locally, in its {group}", member=place.member, group=place.plate
        )
    if mechanism == "strain":
        return Message(
            "the {member} stretches plastically by {limit:.0%}", member=place.member, limit=STRAIN_LIMIT
        )
    return Message("not found")


def _groups(gate: Gate, elements: np.ndarray) -> tuple[str, ...]:
    mesh = gate.model.mesh
    return tuple(
        dict.fromkeys(z.group for z in mesh.structure.zones.values() if elements[mesh.zones[z.name]].any())
    )


def _imperfections(found: Collapse) -> Imperfections:
    model, which = found.model, found.imperfection
    gate, given, wavy = model.region.gate, model.amplitudes, model.region.buckles.elements.copy()
    for waves in slender_bars(gate.model, gate.thickness.min(axis=0)):
        wavy[gate.model.mesh.elements(waves.bar)] = True
    return Imperfections(
        which.plane,
        {
            plane: tuple(model.bows.built[plane])
            for plane in PLANES
            if plane == which.plane or plane in given.measured
        },
        tuple(given.measured),
        float(np.abs(gate.model.displacements(model.lean(which))[gate.model.guides, 2]).max()),
        _groups(gate, wavy),
        found.tried,
    )


def _cautions(result: CollapseResult) -> Iterator[str]:
    if result.factor is None:
        yield Message(
            "{case}: the nonlinear analysis did not find a collapse. The gate carries at least {factor:.2f} times its "
            "loads; that is a lower bound, not a collapse factor.",
            case=result.case,
            factor=np.floor(100 * result.carried) / 100,
        )
    elif result.factor < 1:
        yield Message("{case}: the gate collapses before it carries its loads.", case=result.case)
    elif result.factor < result.code_factor:
        yield Message(
            "{case}: the gate collapses before the code's formulas say that it would.", case=result.case
        )
