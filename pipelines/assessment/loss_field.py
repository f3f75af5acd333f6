"""All components' losses in one scenario: each member's mean, how those go together, and the scatter about them."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from ...geometry.components import Components
from ...reliability.losses import Loss, pearson
from ...reliability.scatter import skew_left, variance_left
from ..inputs.gates.member_losses import MemberLosses
from .random_gate import representative
from .scenario import TODAY, Scenario


@dataclass(frozen=True, kw_only=True)
class LossField:
    """Arrays by component. The plates of one member share their random variables, and so corrode together."""

    mean: np.ndarray
    parts: np.ndarray  # sds of the mean that are common to the gate, common to the kind, and the member's own
    skew: np.ndarray
    scatter: np.ndarray
    local_skew: np.ndarray
    sd: np.ndarray  # of the representative depth: today's between points, and what the rate's doubt adds
    length: float
    kind: np.ndarray  # numbers
    member: np.ndarray

    @cached_property
    def doubt(self) -> np.ndarray:
        return np.linalg.norm(self.parts, axis=0)

    @cached_property
    def loadings(self) -> np.ndarray:
        """Of each component's standard variable on the gate's, its kind's and its member's: those of the member's
        plates together."""
        parts = np.array([np.bincount(self.member, part) for part in self.parts + np.c_[[0, 0, 1e-9]]])[
            :, self.member
        ]
        return parts / np.linalg.norm(parts, axis=0)

    def correlation(self, rows: np.ndarray, columns: np.ndarray | slice) -> np.ndarray:
        gate, kind, own = (np.outer(one[rows], one[columns]) for one in self.loadings)
        same_kind, same = (one[rows, None] == one[columns] for one in (self.kind, self.member))
        return gate + same_kind * kind + same * own

    def draw(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """(count, components): the members' standard variables."""
        indices = (0 * self.kind, self.kind, self.member)
        return np.sum(
            [
                w * rng.standard_normal((count, i.max() + 1))[:, i]
                for w, i in zip(self.loadings, indices, strict=True)
            ],
            axis=0,
        )

    def means_at(self, u: np.ndarray) -> np.ndarray:
        """From standard variables as (..., components)."""
        return pearson(self.mean, self.doubt, self.skew, u)

    def in_window(self, window: tuple[float, float]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of the loss averaged over a window: the local part of its sd, its whole sd, and its skewness."""
        left = variance_left(window, self.length)
        local = self.scatter * np.sqrt(left)
        sd = np.hypot(self.doubt, local)
        third = self.skew * self.doubt**3 + self.local_skew * skew_left(left) * local**3
        return local, sd, third / np.maximum(sd, 1e-9) ** 3


@dataclass(frozen=True)
class MemberCorroding:
    components: Components
    measured: MemberLosses
    coating_life: float
    future_cov: float

    @cached_property
    def _values(self) -> dict[str, np.ndarray]:
        names = (*(field.name for field in fields(Loss)), "between_rate", "roughening")
        return {
            name: np.array([getattr(one.loss, name) or 0.0 for one in self.measured.known]) for name in names
        }

    @cached_property
    def _numbers(self) -> tuple[np.ndarray, np.ndarray]:
        kinds = [one.member.kind for one in self.components.all]
        return np.unique(kinds, return_inverse=True)[1], np.unique(
            self.components.names, return_inverse=True
        )[1]

    def field(self, scenario: Scenario = TODAY) -> LossField:
        loss, groups = self._values, self.components.groups
        old = ~np.isin(np.arange(len(groups)), [*scenario.restored])
        years = np.where(old, scenario.years, max(scenario.years - self.coating_life, 0.0))
        doubt = np.hypot(
            (old * loss["doubt"] + loss["rate_error"] * years) * (not scenario.settled),
            loss["rate_doubt"] * years,
        )
        between = (old * loss["between"] + loss["between_rate"] * years) * (not scenario.settled)
        future = scenario.future * self.future_cov * loss["rate"] * years
        roughened = (
            loss["roughening"]
            * years
            * ((old + years / loss["exposure"] + old) if scenario.in_proportion else 1.0)
        )
        grown = np.array([loss[name] for name in ("between_rate", "rate_error", "rate_doubt")]) * years
        given = np.array([scenario.depths.get(group, np.nan) for group in groups.tolist()])
        random = np.isnan(given)
        return LossField(
            mean=np.where(random, old * loss["mean"] + loss["rate"] * years, given),
            parts=random
            * np.array(
                [
                    future,
                    doubt * np.sqrt(loss["shared"]),
                    np.sqrt(doubt**2 * (1 - loss["shared"]) + between**2),
                ]
            ),
            skew=loss["skew"],
            scatter=random * np.sqrt(old * loss["scatter"] ** 2 + roughened),
            local_skew=loss["local_skew"],
            sd=random * np.sqrt(old * loss["sd"] ** 2 + future**2 + np.sum(grown**2, axis=0)),
            length=scenario.length * self.measured.length,
            kind=self._numbers[0],
            member=self._numbers[1],
        )

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        field = self.field(scenario)
        return representative(field.mean + sds * field.sd, self.components)
