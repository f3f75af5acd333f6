"""Gates that differ in one value, solved with as few meshes and factorisations as they allow."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...fem.series import solve_series
from ...fem.solution import Solution
from ...geometry.message import Message, about
from ..errors import InputError
from ..inputs.gates.changed import with_value
from ..inputs.gates.schema import GateFile
from .analysis import Depths, GateAnalysis, Progress, share

MAX_VALUES = 50


@dataclass(frozen=True)
class Varied:
    """One key of a gate file, some values for it, and the gate with each."""

    key: str
    values: Sequence[float]
    gates: Sequence[GateFile]


def varied_gates(gate: GateFile, vary: Mapping[str, Sequence[float]]) -> Varied:
    """The gate with each value of one key. All are checked before any is solved."""
    if len(vary) != 1:
        raise InputError(Message("vary: give one key with its values, such as water.head_m=5,6,7"))
    ((key, values),) = vary.items()
    if not 1 <= len(values) <= MAX_VALUES:
        raise InputError(about(key, Message("give from 1 to {most} values", most=MAX_VALUES)))
    numbers = [float(value) for value in values]
    return Varied(key, numbers, [with_value(gate, key, number) for number in numbers])


def case_for(key: str) -> str:
    """The load case in which a key of the gate file acts."""
    table, _, rest = key.strip().partition(".")
    if table == "cases":
        return rest.partition(".")[0]
    return "hoisting" if table == "hoisting" else "closed"


def solve_variants(
    first: GateAnalysis,
    gates: Sequence[GateFile],
    depths: Sequence[Sequence[Depths]],
    kinds: Collection[str],
    *,
    exact: bool,
    progress: Progress,
) -> Iterator[tuple[GateAnalysis, list[Solution]]]:
    """The analysis of each gate in turn, and its solutions at its own sets of `depths`.

    Gates with the structure of `first` share its mesh and its factors. If they are closed and differ in nothing else
    that loads them but the head, they are even solved together. Any other is meshed only when its turn comes.
    """
    together = [number for number, gate in enumerate(gates) if _differs_in_head_alone(gate, first)]
    solved: dict[int, list[Solution]] = {}
    if len(together) > 1:
        progress(Message("solving"), 0.0)
        analyses = [first.of_variant(gates[number]) for number in together]
        solutions = _solve_together(analyses, [depths[number] for number in together], kinds, exact)
        solved = dict(zip(together, solutions, strict=True))
    for number, gate in enumerate(gates):
        analysis = first.of_variant(gate)
        step = share(progress, number / len(gates), (number + 1) / len(gates))
        yield (
            analysis,
            solved.get(number) or analysis.solve(depths[number], exact=exact, kinds=kinds, progress=step),
        )


def _differs_in_head_alone(gate: GateFile, first: GateAnalysis) -> bool:
    is_closed_shell = (first.case, first.model) == ("closed", "shell")
    has_same_tailwater = gate.water.tailwater_m == first.gate.water.tailwater_m
    return is_closed_shell and has_same_tailwater and first.has_structure_of(gate)


def _solve_together(
    analyses: Sequence[GateAnalysis], depths: Sequence[Sequence[Depths]], kinds: Collection[str], exact: bool
) -> list[list[Solution]]:
    first = analyses[0]
    states = [(analysis, each) for analysis, wanted in zip(analyses, depths, strict=True) for each in wanted]
    solutions = solve_series(
        first.closed,
        first.probes_of(kinds),
        [analysis.head for analysis, _ in states],
        [analysis.gate.thickness(each) for analysis, each in states],
        exact=exact,
        halves=first.halves,
    )
    for (analysis, _), solution in zip(states, solutions, strict=True):
        analysis.check_water(solution)
    in_turn = iter(solutions)
    return [[next(in_turn) for _ in wanted] for wanted in depths]
