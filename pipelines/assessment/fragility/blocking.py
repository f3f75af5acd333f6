"""What Pf does not cover, level by level."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence

from ....reliability.message import Message
from ...inputs.gates.standard import safety_factor
from ...studies.published_method import target_of
from ..findings import WHOLE_GATE, Finding, Kind, in_order
from ..screens.accuracy import failed
from ..screens.overflow import overflow_at
from ..screens.screen import Screen
from .fixed_levels import FixedLevels, Point


def blocking_findings(
    levels: FixedLevels, screen: Screen, everywhere: Sequence[Finding], points: Collection[Point]
) -> dict[Point, tuple[Finding, ...]]:
    """At each point: those that hold `everywhere`, and whatever the screens of `assess` find there."""
    gate = levels.model.analysis.gate
    buckles = Finding(
        Kind.BUCKLING,
        WHOLE_GATE,
        Message(
            "Linear buckling under {required:.2f} times the load cannot be ruled out.",
            required=safety_factor(gate),
        ),
    )
    buckled = set(_buckled(levels, screen, points))
    return {
        point: in_order(
            [
                *everywhere,
                *failed([levels.accuracy(point, target_of(gate))]),
                *overflow_at(gate, point[0]),
                *screen.by_formula(levels.scenario(*point)),
                *([buckles] if point in buckled else []),
            ]
        )
        for point in points
    }


def _buckled(levels: FixedLevels, screen: Screen, points: Collection[Point]) -> Iterator[Point]:
    """Each test factors the gate. So one that stands is taken to stand under less water and with less friction too."""
    stands_up_to = -1.0
    for friction in sorted({friction for _, friction in points}, reverse=True):
        heads = sorted(
            head for head, its_friction in points if its_friction == friction and head > stands_up_to
        )

        def buckles(head: float, friction: float = friction) -> bool:
            return screen.buckles(levels.scenario(head, friction))

        if not heads:
            continue
        if stands_up_to >= 0 and buckles(heads[0]):
            first = 0
        elif buckles(heads[-1]):
            first = bisect_left(heads, True, hi=len(heads) - 1, key=buckles)
        else:
            first = len(heads)
        stands_up_to = heads[first - 1] if first else max(stands_up_to, 0.0)
        yield from ((head, friction) for head in heads[first:])
