"""The annual probability of failure for one pin friction, and how far it can be relied on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....reliability.hazard import Hazard, bands_of
from ....reliability.message import Message
from ..findings import Finding

NOTABLE_SHARE = 0.1


@dataclass(frozen=True)
class Contribution:
    """Of the years whose highest head is in one range. An open end is None."""

    above_m: float | None
    up_to_m: float | None
    annual_pf: float
    share: float


@dataclass(frozen=True, kw_only=True)
class Annual:
    friction: float
    pf: float
    pf_at_most: float  # if the gate fails in every year that passes the table's end
    contributions: tuple[Contribution, ...]  # the greatest first
    # Up to where no finding blocks, and the annual chance of a higher level. Both are None if none blocks anywhere; the
    # first alone if one blocks from the table's first level.
    clear_up_to_m: float | None
    blocked_chance: float | None


def annual_of(
    hazard: Hazard, friction: float, betas: Mapping[float, float], findings: Mapping[float, Sequence[Finding]]
) -> Annual:
    """From β and the blocking findings at the same rising heads, which span the table."""
    bands = bands_of(hazard, [*betas], [*betas.values()])
    pf = sum(band.pf for band in bands)
    contributions = [
        Contribution(band.above, band.up_to, band.pf, band.pf / pf if pf else 0.0) for band in bands
    ]

    clear_up_to = None
    blocked_chance = None
    if blocked := [head for head in betas if findings[head]]:
        clear_up_to = max((head for head in betas if head < blocked[0]), default=None)
        blocked_chance = 1.0 if clear_up_to is None else float(hazard.exceedance_at(np.array(clear_up_to)))
    return Annual(
        friction=friction,
        pf=pf,
        pf_at_most=pf - bands[-1].pf + hazard.exceedance[-1],
        contributions=tuple(sorted(contributions, key=lambda part: -part.annual_pf)),
        clear_up_to_m=clear_up_to,
        blocked_chance=blocked_chance,
    )


def annual_assumptions(hazard: Hazard) -> Iterator[str]:
    yield Message(
        "The annual Pf is for one year, with the gate in one condition and at that year's highest level. It takes no "
        "credit for the years that the gate has stood. The same steel meets every year, so in n years, without "
        "further corrosion, Pf lies between one and n times as much."
    )
    yield Message(
        "Years under {lowest:g} m count with the Pf at that level, and years over {highest:g} m with the Pf at that.",
        lowest=hazard.heads[0],
        highest=hazard.heads[-1],
    )


def annual_warnings(hazard: Hazard, annual: Sequence[Annual]) -> Iterator[str]:
    """Where the table is too short for the answer."""
    parts = [
        part for of_friction in annual for part in of_friction.contributions if part.share > NOTABLE_SHARE
    ]
    if any(part.up_to_m is None for part in parts):
        yield Message(
            "Much of the annual Pf comes from years beyond the table's end at {highest:g} m, so it may be far too low. "
            "Extend the table to higher levels.",
            highest=hazard.heads[-1],
        )
    if any(part.above_m is None for part in parts):
        yield Message(
            "Much of the annual Pf comes from years under the table's start at {lowest:g} m, so it may be too high. "
            "Extend the table to lower levels.",
            lowest=hazard.heads[0],
        )
    if any(of_friction.blocked_chance is not None for of_friction in annual):
        yield Message(
            "A finding blocks within the table's levels. The annual Pf does not cover what it names."
        )
