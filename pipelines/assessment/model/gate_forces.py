"""The forces at any site, for any loads and corrosion: linearised about today's gate, or from a full solution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....fem.case_solution import solve_case
from ....fem.halves import Halves
from ....fem.linear_forces import Expansion, LinearForces, Loads, expand
from ....fem.load_cases import Loading
from ....fem.probes.probe import Readings
from ....geometry.shapes import Value
from .checked_sites import CheckedSites, SiteCorrosion
from .corroding import FORCES_FOLLOW, Corroding
from .scenario import TODAY

_MIRRORED = "_mirrored"
_MOST_KEPT = 32


def without_mirror(case: str) -> str:
    """A case that may be on either side is two in `GateForces.cases`, and one in the results."""
    return case.removesuffix(_MIRRORED)


@dataclass(frozen=True, kw_only=True)
class GateForces:
    """F = Σ (factor × pattern) + water × Σ slope × ln(t / t₀), over the patterns of load and the plates."""

    gate: Corroding
    halves: Halves
    cases: Mapping[str, LinearForces]
    linearised_at: np.ndarray  # t₀ of each plate

    def at(self, sites: CheckedSites, loads: Loads, corrosion: SiteCorrosion) -> np.ndarray:
        """The linearised forces, with the axes (site, case, force, load, state)."""
        factors = [self._coefficients(case, loads) for case in sites.cases]
        on_patterns = np.array([on_patterns for on_patterns, _ in factors])  # (case, pattern, load)
        water = factors[0][1]  # (load,)
        thinning = self._log_thinning(corrosion.means)[corrosion.row]  # (site, state, plate)

        from_thinning = (
            sites.slopes @ thinning[:, None].mT + sites.offset[..., None]
        )  # (site, case, force, state)
        change_of_mass = thinning @ self.cases[sites.cases[0]].mass  # (site, state)
        from_mass = (
            sites.patterns[..., :1] * change_of_mass[:, None, None]
        )  # the first pattern is self-weight

        forces = from_thinning[..., None, :] * water[:, None]
        forces += (sites.patterns @ on_patterns)[..., None]
        forces += loads.dead * from_mass[..., None, :]
        return forces

    def solved(self, case: str, thickness: np.ndarray, loads: Loads) -> Readings:
        """In full, for one load and each element's thickness as (side, element). Readings are (side, force, place)."""
        forces = self.cases[case]
        sides = slice(None, None, -1 if forces.flipped else 1)
        head, water, friction = (float(values[0]) for values in (loads.head, loads.water, loads.friction))
        moved = solve_case(forces.loading, self.halves, thickness[sides], head, water, friction).moved[
            :, sides
        ]
        return {
            name: np.moveaxis(probe.read_each(moved, thickness.T, 1.0), -1, 0)
            for name, probe in self.gate.probes.items()
        }

    def _coefficients(self, case: str, loads: Loads) -> tuple[np.ndarray, np.ndarray]:
        """The last few are kept, since every check asks for the same loads in turn."""
        key = (case, loads.head.tobytes(), loads.water.tobytes(), loads.friction.tobytes(), loads.dead)
        if key not in self._kept:
            if len(self._kept) > _MOST_KEPT:
                self._kept.clear()
            self._kept[key] = self.cases[case].coefficients(loads)
        return self._kept[key]

    @cached_property
    def _kept(self) -> dict[tuple[object, ...], tuple[np.ndarray, np.ndarray]]:
        return {}

    def _log_thinning(self, depths: np.ndarray) -> np.ndarray:
        return np.log(followed_thickness(self.gate.components.design, depths) / self.linearised_at)


def followed_thickness(design: Value, depths: np.ndarray) -> np.ndarray:
    """What is left of a plate, as far as forces follow it."""
    return np.maximum(design - depths, (1 - FORCES_FOLLOW) * design)


def gate_forces(
    gate: Corroding,
    halves: Halves,
    depths: np.ndarray,
    loadings: Mapping[str, Loading],
    heads: Sequence[float],
    friction: float,
    *,
    either_side: bool = False,
) -> GateForces:
    """Linearised about the symmetric gate whose plates have each lost the greater of the two sides' `depths`.

    The forces are exact at these `heads`. A case that may be on `either_side` is followed by its mirror image.
    """
    sides = gate.components.sides
    linearised_at = np.empty(len(gate.components))
    linearised_at[sides] = followed_thickness(gate.components.design, depths)[sides].min(axis=0)
    about = Expansion(gate.thickness(depths).min(axis=0), gate.owners[0], linearised_at[sides[0]], sides)
    cases = {}
    for name, loading in loadings.items():
        cases[name] = expand(loading, gate.probes, halves, about, [*heads], friction)
        if either_side:
            cases[name + _MIRRORED] = cases[name].mirrored(sides)
    return GateForces(gate=gate, halves=halves, cases=cases, linearised_at=linearised_at)


def exact_today(
    forces: GateForces, all_sites: Sequence[CheckedSites], depths: np.ndarray, nominal: Loads
) -> list[CheckedSites]:
    """With the offsets that make the forces exact at these depths and loads, though the gate's sides differ.

    A long patch softens its member, which passes load to the others; a short one does not. Where a patch's extent is
    not known, each site takes the forces of whichever gives it the higher demand.
    """
    if not next(iter(forces.cases.values())).coefficients(nominal)[1][0]:  # no water
        return [*all_sites]
    with_long = forces.gate.thickness(depths)
    with_short = forces.gate.thickness(depths, short=True)
    exact = [*all_sites]
    if not np.array_equal(*with_long):
        exact = _exact_at(with_long, forces, all_sites, depths, nominal)
    if np.array_equal(with_long, with_short):
        return exact

    worse = []
    for long, short in zip(exact, _exact_at(with_short, forces, all_sites, depths, nominal), strict=True):
        is_short = _demand(forces, short, depths, nominal) > _demand(forces, long, depths, nominal)
        worse.append(
            replace(long, offset=np.where(is_short[..., None], short.offset, long.offset), short=is_short)
        )
    return worse


def _exact_at(
    thickness: np.ndarray,
    forces: GateForces,
    all_sites: Sequence[CheckedSites],
    depths: np.ndarray,
    nominal: Loads,
) -> list[CheckedSites]:
    """With the offsets from a full solution of this thickness."""
    water = next(iter(forces.cases.values())).coefficients(nominal)[1][0]
    solved = [forces.solved(case, thickness, nominal) for case in forces.cases]
    today = SiteCorrosion(depths[None, None], lost={})
    exact = []
    for sites in all_sites:
        linear = forces.at(sites, nominal, today)[..., 0, 0]
        in_full = np.stack([sites.gathered(readings[sites.probe]) for readings in solved], axis=1)
        exact.append(replace(sites, offset=(in_full - linear) / water))
    return exact


def _demand(forces: GateForces, sites: CheckedSites, depths: np.ndarray, nominal: Loads) -> np.ndarray:
    """Today's, as (site, case)."""
    corrosion = sites.corroded(TODAY, depths[None])
    stability = forces.gate.analysis.gate.stability
    at_sites = forces.at(sites, nominal, corrosion)
    return sites.demand(at_sites, corrosion.lost, stability, plates_buckle=True)[..., 0, 0]
