"""Where a falling β meets its target."""

import math
from collections.abc import Callable

_CLOSE = 0.004  # in β: well inside its sampling noise


def crossing(
    beta: Callable[[float], float],
    target: float,
    low: float,
    high: float,
    guess: float | None = None,
    *,
    step: float = math.inf,
) -> float | None:
    """The x at which β(x) falls to `target`: `low` if it is below there already, None if it holds to `high`.

    Each β costs a reliability analysis, so this is false position (Illinois) that stops on β itself, and it
    looks at an end of the range only if it has to: its first move is `step` at most.
    """
    excess_at: dict[
        bool, tuple[float, float]
    ] = {}  # the last x and its β − target, by whether the target holds there
    x = low if guess is None else guess
    held_before = None
    for _ in range(40):
        excess = beta(x) - target
        holds = excess >= 0
        if holds and x >= high:
            return None
        if abs(excess) < _CLOSE or (not holds and x <= low):
            return x
        excess_at[holds] = (x, excess)
        if len(excess_at) < 2:  # the crossing is not bracketed yet
            x = min(x + step, high) if holds else max(x - step, low)
            step *= 3
            continue
        if holds == held_before:  # the other end has stayed put, so it is given less weight
            other_x, other_excess = excess_at[not holds]
            excess_at[not holds] = (other_x, other_excess / 2)
        held_before = holds
        left, above = excess_at[True]
        right, below = excess_at[False]
        x = left + (right - left) * above / (above - below)
        if right - left < 1e-3 * (high - low):
            break
    return excess_at[True][0] if True in excess_at else x  # where β jumps, the side on which the target holds
