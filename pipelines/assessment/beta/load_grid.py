"""The grid of standard normal values over which the random loads and a site's own variable are integrated."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ....reliability.many_places import LEVELS
from ..model.random_loads import Law, RandomLoads, value_at

# The values at which demands are worked out. Against a water level they are not nearly linear, so it has all.
_SOLVED = {
    "water_load": np.array([-4.0, -1.5, 0.0, 2.0, 4.0, 6.0, 8.0]),
    "trunnion_friction": np.array([-4.0, 0.0, 2.0, 3.5, 5.0, 8.0]),
}
SOLVED_LEVELS = np.array([-4, -1.5, 0, 1, 2, 2.75, 3.5, 4.25, 5, 6, 7, 8])  # of a site's own variable
# The power of each variable that a demand roughly follows, and the longest step of its axis.
_POWERS = {"water_load": 1.0, "water_level": 2.0, "trunnion_friction": 0.6}
_LONGEST_STEPS = {"water_load": 0.5, "water_level": 0.5, "trunnion_friction": 1.0}


@dataclass(frozen=True)
class LoadGrid:
    """A fine grid to integrate over, and the few `solved` points from which demands are interpolated onto it."""

    axes: tuple[np.ndarray, ...]  # of the water, and of the pin friction if that is random
    fine: np.ndarray  # (point, variable)
    solved: np.ndarray
    levels: np.ndarray  # of a site's own variable, at which demands are worked out
    over_friction: (
        np.ndarray
    )  # interpolates from those solved to every friction, at the water's solved values
    over_water: np.ndarray  # and from there to all the fine points

    @property
    def likely(self) -> int:
        """The solved point that is nearest to where failures are: the water two sds up, and the friction's median."""
        usual = 2 * np.eye(1, self.solved.shape[1])
        return int(np.abs(self.solved - usual).sum(axis=1).argmin())

    def refined(self, demand: np.ndarray, solved_water: np.ndarray, fine_water: np.ndarray) -> np.ndarray:
        """From (site, solved point, solved level) to (site, fine point, level). The other two are the water's factors.

        A demand is nearly linear in the friction. The water that a unit of demand takes is nearly linear both in the
        water and in the loss, even near buckling.
        """
        solved_water = self.over_friction @ np.maximum(solved_water, 0.02)
        water_per_demand = solved_water[:, None] / (self.over_friction @ demand)
        water_per_demand = self.over_water @ water_per_demand @ _interpolation(self.levels, LEVELS).T
        return np.maximum(fine_water, 0.02)[:, None] / water_per_demand


def load_grid(loads: RandomLoads, least_cov: float, *, every_level: bool) -> LoadGrid:
    """Fine enough that a step of it moves a demand by no more than twice the narrowest resistance's scatter.

    The uniform model works demands out at `every_level`. Its losses reach through whole plates, where a demand leaps.
    """
    axes = []
    solved = []
    weights = []
    for name, law in loads.laws.items():
        axes.append(_axis(name, law, least_cov))
        solved.append(_SOLVED.get(name, axes[-1]))
        weights.append(_interpolation(_rising(law, solved[-1]), _rising(law, axes[-1])))
    of_water = weights[0]
    of_friction = weights[1] if len(weights) > 1 else np.ones((1, 1))
    return LoadGrid(
        axes=tuple(axes),
        fine=np.array([*product(*axes)]),
        solved=np.array([*product(*solved)]),
        levels=LEVELS if every_level else SOLVED_LEVELS,
        over_friction=np.kron(np.eye(of_water.shape[1]), of_friction),
        over_water=np.kron(of_water, np.eye(len(of_friction))),
    )


def _axis(name: str, law: Law, least_cov: float) -> np.ndarray:
    median, high = np.maximum(value_at(law, np.array([0.0, 2.0])), 1e-9)
    rise = _POWERS[name] * np.log(high / median) / 2  # of the logarithm of a demand, for one sd
    step = np.clip(2 * least_cov / max(rise, 1e-9), 0.1, _LONGEST_STEPS[name])
    return np.linspace(-4, 8, 4 * round(3 / step + 0.49) + 1)


def _rising(law: Law, levels: np.ndarray) -> np.ndarray:
    """A variable's values, which rise strictly even if it has no scatter."""
    return value_at(law, levels) + 1e-9 * levels


def _interpolation(known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """(wanted, known): the weights of linear interpolation."""
    return np.column_stack([np.interp(wanted, known, column) for column in np.eye(len(known))])
