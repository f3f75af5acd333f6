"""Linear buckling of the gate, and the effective lengths that it implies for the arms."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...fem.buckling.modes import IN_PLANE, MEMBER, OUT_OF_PLANE, TWIST, Mode, find_modes, mode_field
from ...fem.buckling.prestress import Prestress, prestress
from ...fem.buckling.refine import OVERRATED, refine
from ...fem.halves import Halves
from ...fem.load_cases import Loading
from ...fem.model import shell_model
from ...fem.probes.gate import gate_probes
from ...fem.solution import Field
from ...geometry.message import Message, about
from ...geometry.steel import YOUNG
from ...geometry.structure import Thickness
from ..errors import InputError
from ..files.output import staged
from ..files.vtu import write_vtu
from ..inputs.gates.cautions import repair_cautions
from ..inputs.gates.load_cases import load_cases
from ..inputs.gates.read import GateSource, read_gate
from .analysis import Depths, GateAnalysis, Progress, quiet

DEFAULT_MODES, MAX_MODES = 6, 40
# Refinement stops at this many elements in half the gate (some 250,000 unknowns), or a finer mesh's own number.
MAX_ELEMENTS = 10_000
# The load factors up to which the mesh is refined for plate modes. Steel yields long before the first; the
# second is just over the highest safety factor that a buckling factor is held against.
THOROUGH, QUICK = 10.0, 1.7
_SHORT = 1.005  # on an implied length, since the search for an arm's mode errs on the short side


@dataclass(frozen=True)
class BucklingMode:
    factor: float  # on all of the case's loads together
    kind: str  # arm_in_plane, arm_out_of_plane, arm_twist, plate, or member
    description: str
    plate: str | None
    arm_level: int | None
    symmetric: bool
    height_m: float  # of the largest movement, above the sill
    from_centre_m: float
    resolved: bool  # False if the mesh may overrate this factor
    shape: Callable[[], Field] = field(repr=False, compare=False)
    case: str = "closed"


@dataclass(frozen=True)
class EffectiveLength:
    """That of the pin-ended column with the arm's section that buckles under the mode's greatest arm force."""

    mode: BucklingMode
    critical_kN: float
    implied_m: float
    assumed_m: float  # by the code check
    implied_factor: float  # each of these two on the length that the gate file's factor multiplies
    assumed_factor: float
    # Stockier arms that are more highly stressed and buckle with it, by level: the longer factor that each implies.
    longer_by_level: Mapping[int, float] = field(default_factory=dict)

    @property
    def larger_factor(self) -> float:
        return max(self.assumed_factor, _SHORT * self.implied_factor)


@dataclass(frozen=True)
class BucklingResult:
    name: str
    notes: str | None
    depths_mm: Mapping[str, float]
    dofs: int
    resolved_factor: float  # the mesh is fine enough for any plate mode up to here
    lowest_factor: float
    modes: tuple[BucklingMode, ...]
    effective_lengths: Mapping[str, EffectiveLength]  # "in_plane" and "out_of_plane"
    files: tuple[Path, ...]
    warnings: tuple[str, ...]
    case: str = "closed"


def buckle(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    modes: int = DEFAULT_MODES,
    mesh_size_mm: float | None = None,
    out: str | Path | None = None,
    case: str = "closed",
    progress: Progress = quiet,
) -> BucklingResult:
    """The lowest elastic load factors of the perfect gate. Their shapes go into the folder `out` as VTU files."""
    if not isinstance(modes, int) or not 1 <= modes <= MAX_MODES:
        raise InputError(
            about(
                f"modes = {modes}",
                Message("must be a whole number from 1 to {most}", most=MAX_MODES),
            )
        )
    analysis = GateAnalysis(read_gate(gate), "shell", mesh_size_mm, case)
    depths = analysis.depths(depth_mm)
    progress(Message("refining the mesh"), 0.0)
    state, resolved = refined_state(analysis, depths, modes, THOROUGH)
    progress(Message("finding modes"), 0.35)
    lowest, columns = find_modes(state, modes)
    found = tuple(_describe(state, mode, resolved, case) for mode in lowest)
    lengths = _effective_lengths(analysis, state, columns)
    shapes = {f"mode_{number}": mode for number, mode in enumerate(found, 1)}
    shapes |= {length.mode.kind: length.mode for length in lengths.values()}
    return BucklingResult(
        name=analysis.gate.name,
        notes=analysis.gate.notes,
        depths_mm=depths,
        dofs=int((~state.model.fixed(state.case.supports)).sum()),
        resolved_factor=resolved,
        lowest_factor=found[0].factor,
        modes=found,
        effective_lengths=lengths,
        files=() if out is None else _write(shapes, Path(out)),
        warnings=(
            *_mode_cautions(found, resolved),
            *_length_cautions(lengths),
            *_side_caution(state),
            *repair_cautions(analysis.gate),
        ),
        case=case,
    )


@dataclass(frozen=True)
class QuickBuckling:
    mode: BucklingMode
    trusted: bool  # whether the mesh can hide no mode under the required factor
    effective_lengths: Mapping[str, EffectiveLength]


def quick_buckling(
    analysis: GateAnalysis,
    thickness: np.ndarray,
    head: float,
    required: float,
    halves: Halves | None = None,
    *,
    loading: Loading | None = None,
    friction: float = 0.0,
) -> QuickBuckling:
    """The lowest mode and the arms' lengths in the analysis's case, whose `loading` may be at hand already.

    The mesh is refined only if it might hide a factor under the `required` one, and only that far.
    """
    halves = halves or Halves(analysis.shell, frugal=True)
    loading = loading or analysis.loading(thickness)
    # The modes need this very factor, so the prestress is not iterated from another.
    halves.at(thickness, loading.case.supports)
    state = prestress(loading, head, thickness, friction=friction, halves=halves)
    by_side = [(side, *find_modes(side, 1, tolerance=0.02)) for side in state.sides()]
    lengths = longest(_effective_lengths(analysis, side, columns) for side, _, columns in by_side)
    lowest = min((modes[0] for _, modes, _ in by_side), key=lambda mode: mode.factor)
    del by_side

    near_the_limit = lowest.factor < OVERRATED**2 * required
    may_hide_a_mode = refine(state, 0.0, 0, rough=True).factor < min(lowest.factor, 2 * required)
    if not (near_the_limit or may_hide_a_mode):
        resolved = refine(state, 0.0, 0).factor
        return QuickBuckling(_describe(state, lowest, resolved, analysis.case), True, lengths)

    fine = refine(state, min(lowest.factor, max(QUICK, 1.02 * required)), MAX_ELEMENTS)
    if fine.mesh is not state.model.mesh:
        del state
        refined = Loading(shell_model(fine.mesh), loading.case)
        state = prestress(refined, head, thickness[fine.parent], friction=friction)
        modes = (find_modes(side, 1, arms=False, tolerance=0.01)[0][0] for side in state.sides())
        lowest = min(modes, key=lambda mode: mode.factor)
    mode = _describe(state, lowest, fine.factor, analysis.case)
    return QuickBuckling(mode, fine.factor >= required, lengths)


def usual_buckling(
    analysis: GateAnalysis,
    thickness: np.ndarray,
    head: float,
    friction: float,
    required: float,
    halves: Halves | None = None,
) -> QuickBuckling:
    """The lowest mode and the longest lengths of the closed gate and, if it is checked, of the start of hoisting."""
    halves = halves or Halves(analysis.shell, frugal=True)
    # The closed gate comes last, since its factor is the next that is needed.
    by_case = [
        quick_buckling(analysis.in_case(name), thickness, head, required, halves, friction=friction)
        for name in reversed(load_cases(analysis.gate))
    ]
    return QuickBuckling(
        mode=min((case.mode for case in by_case), key=lambda mode: mode.factor),
        trusted=all(case.trusted for case in by_case),
        effective_lengths=longest(case.effective_lengths for case in by_case),
    )


def effective_lengths(
    analysis: GateAnalysis,
    thickness: Thickness | np.ndarray,
    head: float,
    halves: Halves | None = None,
    friction: float = 0.0,
) -> dict[str, EffectiveLength]:
    """The arms' lengths in the analysis's case, from their modes alone, which need no finer mesh."""
    state = prestress(analysis.loading(thickness), head, thickness, friction=friction, halves=halves)
    return longest(_effective_lengths(analysis, side, find_modes(side, 0)[1]) for side in state.sides())


def longest(alternatives: Iterable[Mapping[str, EffectiveLength]]) -> dict[str, EffectiveLength]:
    """By plane, the longest of the lengths that several cases or sides imply, for all arms and for each level."""
    by_plane: dict[str, list[EffectiveLength]] = {}
    for lengths in alternatives:
        for plane, length in lengths.items():
            by_plane.setdefault(plane, []).append(length)
    return {plane: _longest_of(lengths) for plane, lengths in by_plane.items()}


def _longest_of(lengths: list[EffectiveLength]) -> EffectiveLength:
    governing = max(lengths, key=lambda length: length.implied_factor)
    by_level: dict[int, float] = {}
    for length in lengths:
        for level, factor in length.longer_by_level.items():
            if factor > by_level.get(level, governing.larger_factor):
                by_level[level] = factor
    return replace(governing, longer_by_level=by_level)


def with_longer_lengths(analysis: GateAnalysis, lengths: Mapping[str, EffectiveLength]) -> GateAnalysis:
    """Checked with the longer of the length that it has and the implied one, in each plane."""
    stability = analysis.gate.stability
    for plane, length in lengths.items():
        factor = max(length.larger_factor, getattr(stability, f"{plane}_length_factor"))
        stability = stability.with_lengths(plane, factor, length.longer_by_level)
    return analysis.checked_as(analysis.gate.model_copy(update={"stability": stability}))


def refined_state(
    analysis: GateAnalysis,
    depths: Depths,
    modes: int,
    up_to: float,
    *,
    following: bool = True,
) -> tuple[Prestress, float]:
    """The loaded gate's worse side on a mesh for its lowest `modes`, and the factor up to which that resolves plate
    modes."""
    thickness = analysis.gate.thickness(depths)
    loading = analysis.loading(thickness)
    loaded = partial(
        prestress, head=analysis.head, thickness=thickness, friction=analysis.friction, following=following
    )
    coarse = loaded(loading, halves=analysis.halves)
    # Modes mostly come in pairs, one of each symmetry, and a finer mesh lowers them.
    estimate = min(
        side.pencil(symmetric=True).lowest(math.ceil(modes / 2), 0.05)[0][-1] for side in coarse.sides()
    )
    fine = refine(coarse, min(estimate, up_to), MAX_ELEMENTS)
    if fine.mesh is not coarse.model.mesh:
        del coarse
        analysis.halves.forget()
        coarse = loaded(Loading(shell_model(fine.mesh), loading.case))
    sides = coarse.sides()
    if len(sides) > 1:
        sides.sort(key=lambda side: find_modes(side, 1, arms=False, tolerance=0.01)[0][0].factor)
    return sides[0], fine.factor


def _describe(state: Prestress, mode: Mode, resolved: float, case: str) -> BucklingMode:
    if mode.plate is None:
        text = {
            IN_PLANE: Message("arm {level} bends in the main frame's plane", level=mode.level),
            OUT_OF_PLANE: Message("arm {level} bends out of the main frame's plane", level=mode.level),
            TWIST: Message("arm {level} twists out of the main frame's plane", level=mode.level),
        }[mode.kind]
    else:
        plate = Message("{group}", group=mode.plate.replace("_", " "))
        what = Message("{plate} of arm {level}", plate=plate, level=mode.level) if mode.level else plate
        text = (
            Message("{what} moves sideways as a member", what=what)
            if mode.kind == MEMBER
            else Message("{what} buckles locally", what=what)
        )
    return BucklingMode(
        factor=mode.factor,
        kind=mode.kind,
        description=text,
        plate=mode.plate,
        arm_level=mode.level,
        symmetric=mode.symmetric,
        height_m=float(mode.peak[1] - state.model.mesh.layout.sill_y) / 1e3,
        from_centre_m=float(mode.peak[2]) / 1e3,
        resolved=mode.plate is None or mode.factor <= resolved,
        shape=partial(mode_field, state.model.mesh, state.by_zone(), mode),
        case=case,
    )


def _effective_lengths(
    analysis: GateAnalysis, state: Prestress, modes: list[Mode]
) -> dict[str, EffectiveLength]:
    """The arm that is nearest to its own Euler load sets one factor for all.

    Of arms that buckle together, the most highly stressed yields first, so any more stressed than that one has its own.
    """
    arms, probes = analysis.structure.bars("arm"), gate_probes(state.model, ["arm"]).values()
    forces = np.array(
        [
            -probe.read_each(state.solution[:, None], state.thickness[:, None], 1.0)[0].min()
            for probe in probes
        ]
    )
    shapes = [arm.section.solid(state.by_zone(arm)) for arm in arms]
    stresses, found = forces / np.array([shape.area for shape in shapes]), {}
    for mode in modes if forces.max() > 0 else ():
        plane, axis = mode.kind.removeprefix("arm_"), int(mode.kind == OUT_OF_PLANE)
        bases = np.array([arm.lengths[axis] for arm in arms])
        euler = math.pi**2 * YOUNG * np.array([(s.inertia_x, s.inertia_y)[axis] for s in shapes]) / bases**2
        first = int((forces / euler).argmax())
        implied = math.sqrt(euler[first] / (mode.factor * forces[first]))
        assumed = analysis.gate.stability.length_factor(plane, first + 1)
        own = {
            arm + 1: _SHORT * math.sqrt(euler[arm] / (factor * forces[arm]))
            for arm, factor in sorted(mode.arm_factors.items())
            if stresses[arm] > stresses[first]
        }
        found[plane] = EffectiveLength(
            _describe(state, mode, 0.0, analysis.case),
            float(mode.factor * forces[first] / 1e3),
            float(implied * bases[first] / 1e3),
            float(assumed * bases[first] / 1e3),
            implied,
            assumed,
            {level: factor for level, factor in own.items() if factor > max(assumed, _SHORT * implied)},
        )
    return found


def _side_caution(state: Prestress) -> list[str]:
    said = Message("The case is unsymmetric: the worse side's stresses are taken on both.")
    return [] if state.case.symmetric else [said]


def _mode_cautions(modes: tuple[BucklingMode, ...], resolved: float) -> list[str]:
    found: list[str] = []
    if modes[0].factor < 1:
        found.append(
            Message(
                "The gate buckles at {factor:.2f} of its load: {description}.",
                factor=modes[0].factor,
                description=modes[0].description,
            )
        )
    if modes[0].factor > resolved or not all(mode.resolved for mode in modes):
        found.append(
            Message(
                "The mesh resolves plate modes up to a factor of {resolved:.3g}. Those above it "
                "may be overrated or missed; a smaller mesh size would show by how much.",
                resolved=resolved,
            )
        )
    return found


def _length_cautions(lengths: Mapping[str, EffectiveLength]) -> list[str]:
    found: list[str] = []
    for plane, words in (("in_plane", Message("in-plane")), ("out_of_plane", Message("out-of-plane"))):
        length = lengths.get(plane)
        if length is None:
            found.append(
                Message(
                    "No {words} mode of a compressed arm was found, so there is no such effective length.",
                    words=words,
                )
            )
            continue
        found += [
            Message(
                "Arm {level} buckles with a more slender one, which implies an {words} length "
                "factor of {factor:.2f} for it. `assess` takes that; `solve` and `sweep` do not.",
                level=level,
                words=words,
                factor=factor,
            )
            for level, factor in length.longer_by_level.items()
        ]
        if length.assumed_m < length.implied_m:
            found.append(
                Message(
                    "The code check assumes an {words} effective length of {assumed_m:.2f} m, "
                    "shorter than the {implied_m:.2f} m that buckling implies: the stability "
                    "stress of `solve` and `sweep` may be too low. `assess` takes the longer "
                    "one, which is stability.{plane}_length_factor = {larger_factor:.2f}.",
                    words=words,
                    assumed_m=length.assumed_m,
                    implied_m=length.implied_m,
                    plane=plane,
                    larger_factor=math.ceil(100 * length.larger_factor) / 100,
                )
            )
    return found


def _write(shapes: Mapping[str, BucklingMode], out: Path) -> tuple[Path, ...]:
    with staged(out) as folder:
        for name, mode in shapes.items():
            write_vtu(mode.shape(), folder / f"{name}.vtu")
    return tuple(out / f"{name}.vtu" for name in shapes)
