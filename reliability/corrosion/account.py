"""What the records of one subject come to, and the one function that brings that to any later day."""

import math
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto

from .loss import MEMBER_SKEW, Loss
from .places import Places
from .sample import LEAST_PIT

# All three are assumed.
BETWEEN_MEMBERS = 0.35  # the CoV of members' mean losses about the level of their kind
PRESENT_RATE_COV = 0.3  # of today's rate about the lifetime rate
_MOST_ROUGHENING = 1.0  # mm² of local variance for each mm of mean loss; Hu Qiang et al.'s arms had 0.53


class Source(StrEnum):
    """What an account rests on, under the names that results have."""

    SURVEY = auto()  # the member's own readings
    SURVEY_POOLED = auto()  # readings of several members together
    SURVEY_UNPLACED = auto()  # readings that may be its own
    GATE_FILE = auto()
    ASSUMED_GIVEN = auto()  # the gate file's loss for whatever is unsurveyed
    LIKE_MEMBERS = auto()  # inferred, and others of its group were read
    ASSUMED_WORST = auto()  # inferred from other groups
    ASSUMED_PUBLISHED = auto()  # inferred from the gate's age alone
    NEW_STEEL = auto()  # of a repair, which nobody has read since

    @property
    def is_inferred(self) -> bool:
        return self in (Source.LIKE_MEMBERS, Source.ASSUMED_WORST, Source.ASSUMED_PUBLISHED)


@dataclass(frozen=True, kw_only=True, eq=False)
class Account:
    """A loss and its rate on the day of the last record that is believed. Names are as in `Loss`."""

    source: Source
    origin: str = ""  # the file or the key
    name: str | None = None  # of the member, in that file's words
    readings: int = 0
    year: float = 0.0
    exposure: float  # the years for which the steel had been bare
    mean: float
    doubt: float = 0.0
    shared: float = 0.0
    skew: float = MEMBER_SKEW
    between: float = 0.0  # the sd of one member about the mean, where the record is of several
    scatter: float
    profile: float = 0.0
    local_skew: float = 0.0
    sd: float  # between points about the profile, as read or stated
    whole_sd: float  # the same about the mean
    family: str = "normal"
    rate: float | None
    rate_with_mean: float = 0.0  # the part of the rate's doubt that goes with the mean's
    rate_doubt: float = 0.0  # the rest of it
    places: Places = field(default_factory=Places)
    roughens: float | None = None  # the `roughening` of new steel, which has no scatter to show it

    def at(self, year: float, *, in_proportion: bool = False) -> Loss:
        """The loss in that year. Before its own year it is as it was then.

        The scatter's variance grows in proportion to time, as a gamma process's does; or the scatter itself does.
        """
        years = max(year - self.year, 0.0)
        rate = self.rate or 0.0
        between_rate = min(self.between / self.exposure, BETWEEN_MEMBERS * rate)
        rate_doubt = math.hypot(self.rate_with_mean, self.rate_doubt, between_rate)

        common_variance = (self.doubt + self.rate_with_mean * years) ** 2 + (self.rate_doubt * years) ** 2
        variance = common_variance + (self.between + between_rate * years) ** 2

        roughening = self.roughening * years
        if in_proportion:
            roughening *= 2 + years / self.exposure
        return Loss(
            mean=self.mean + rate * years,
            doubt=math.sqrt(variance),
            shared=self.shared * common_variance / variance if variance else 0.0,
            skew=self.skew,
            growth=rate * years,
            scatter=math.sqrt(self.scatter**2 + roughening),
            profile=self.profile * (1 + bool(rate) * years / self.exposure),
            local_skew=self.local_skew,
            sd=math.hypot(self.sd, rate_doubt * years),
            deepest=self.places.deepest(year, rate),
            rate=self.rate,
            rate_doubt=rate_doubt,
        )

    @property
    def is_pitted(self) -> bool:
        """Whether a reading stands clear of the ordinary scatter."""
        return any(pit.lead * self.exposure > LEAST_PIT for pit in self.places.pits)

    def settled(self) -> "Account":
        """The same, had the member's mean loss been found to be just as expected."""
        return replace(self, doubt=0.0, between=0.0, rate_with_mean=0.0)

    def renewed(self, bare_from: float, year: float, *, in_proportion: bool = False) -> Loss:
        """The loss in that year of new steel, which corrodes as the old did once its coating has failed."""
        years = max(year - bare_from, 0.0)
        new = replace(self, year=bare_from, mean=0.0, doubt=0.0, sd=0.0, profile=0.0, places=Places())
        loss = new.at(year)
        roughening = self.roughening * years * (years / self.exposure if in_proportion else 1.0)
        return replace(loss, doubt=loss.rate_doubt * years, scatter=math.sqrt(roughening))

    @property
    def roughening(self) -> float:
        """The scatter's variance that each year adds."""
        if self.roughens is not None:
            return self.roughens
        return min(self.scatter**2 / self.exposure, _MOST_ROUGHENING * (self.rate or 0.0))


def between_members(mean: float, sd: float) -> float:
    """The part of an sd that is put down to the difference between members, where it is of several: up to half."""
    return min(sd / 2, BETWEEN_MEMBERS * mean)
