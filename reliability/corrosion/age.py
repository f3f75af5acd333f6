"""How long the steel has been bare, and the rate of corrosion that this implies."""

from dataclasses import dataclass

# The arm flanges of Hu Qiang et al.: mean 0.47 mm and sd 0.50 mm after nine years without coating.
PUBLISHED_RATE = 0.47 / 9
PUBLISHED_COV = 0.50 / 0.47
# Steel that has been lost shows that the coating has failed, whatever its stated life. It is assumed to have done so
# this many years ago at the latest, or at half the gate's age if that is later.
LEAST_EXPOSURE = 5.0
ASSUMED_AGE = 10.0


@dataclass(frozen=True)
class Age:
    """The gate's `years` in service at the latest inspection, if they are known, and the life of its coating."""

    years: float | None
    coating_life: float

    def exposure(self, year: float = 0.0) -> float:
        """The years for which the steel had been bare by then."""
        age = ASSUMED_AGE if self.years is None else self.years + year
        return max(age - self.coating_life, min(age / 2, LEAST_EXPOSURE), 1.0)

    def lifetime_rate(self, loss: float, year: float = 0.0) -> float | None:
        """A loss over the years without coating, or None if those are unknown."""
        if loss == 0:
            return 0.0
        if self.years is None or self.years + year <= 0:
            return None
        return max(loss / self.exposure(year), self.least_rate(year))

    def least_rate(self, year: float = 0.0) -> float:
        """A small loss under a coating that may still be whole says nothing of how bare steel will corrode.

        So the share of the exposure that is only assumed counts at the published rate.
        """
        if self.years is None:
            return 0.0
        known_bare = max(self.years + year - self.coating_life, 0.0)
        return PUBLISHED_RATE * (1 - known_bare / self.exposure(year))


def rate_cov(mean: float, sd: float) -> float:
    """The scatter of a rate, where one random depth thins a whole group.

    It is that of the depth, but no more than the published one: about a mean near 0, scatter is gauge error.
    """
    return min(sd / mean, PUBLISHED_COV) if mean else PUBLISHED_COV * bool(sd)
