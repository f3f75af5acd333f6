"""Member forces that are linear in the logarithm of each component's thickness, from one factorisation a symmetry.

With K = Σ (t K₁ + t³ K₃), a change dt moves the gate by −K⁻¹ Σ dt (K₁ + 3 t² K₃) u. That is done for the water's load,
and scaled with it. The forces from self-weight follow the gate's mass.

Any load is a sum of *patterns*, each of which is solved once. In order, they are the self-weight, the water at each of
several heads, and the loading's *actions*: the hoist and the frictions, whose amounts follow from the reactions.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from .case_solution import CaseSolution, balance_force, solve_patterns
from .halves import Halves
from .load_cases import Loading
from .probes.probe import Probe, Readings
from .water import closed_form_load

_KNOTS = 13  # water levels that are solved, from the sill to the top


@dataclass(frozen=True)
class Loads:
    """Arrays of one shape."""

    head: np.ndarray
    water: np.ndarray  # factor on the water's load
    friction: np.ndarray  # of the trunnion pins
    dead: float = 1.0  # factor on the self-weight


@dataclass(frozen=True)
class Expansion:
    """The symmetric gate about which forces are expanded."""

    thickness: np.ndarray  # of each element
    owners: np.ndarray  # each element's component, of the right-hand half
    unit: np.ndarray  # each of those components' thickness, whose logarithm is the variable
    sides: np.ndarray  # as `Components.sides`


@dataclass(frozen=True)
class LinearForces:
    loading: Loading
    heads: np.ndarray
    scales: np.ndarray  # the water's thrust at each head, over that for which the slopes are
    reactions: np.ndarray  # (6, patterns), as `Loading.amounts` takes them
    patterns: Readings  # (sides, ..., self-weight, each head, and the loading's actions)
    slopes: Readings  # (sides, ..., components)
    mass: np.ndarray  # the slope of the gate's mass over itself, by component
    solution: np.ndarray  # (unknowns, 1 or 2 sides), under self-weight and the loads that the slopes are for
    nominal: CaseSolution  # at the last of the heads that are met exactly
    flipped: bool = False  # whether it is the mirror image of its `loading`

    def coefficients(self, loads: Loads) -> tuple[np.ndarray, np.ndarray]:
        """What the patterns are multiplied by, along a first axis; and what the slopes are."""
        # Above the top of the gate the load is linear in the head, so the last interval extends exactly.
        below = np.clip(np.searchsorted(self.heads, loads.head) - 1, 0, len(self.heads) - 2)
        share_above = (loads.head - self.heads[below]) / np.diff(self.heads)[below]
        knots = np.arange(len(self.heads)).reshape(-1, *[1] * share_above.ndim)
        on_water = ((knots == below) * (1 - share_above) + (knots == below + 1) * share_above) * loads.water
        on_loads = np.concatenate([np.full((1, *on_water.shape[1:]), loads.dead), on_water])
        of_loads, of_actions = np.split(self.reactions, [len(on_loads)], axis=1)
        on_actions = self.loading.amounts(np.tensordot(of_loads, on_loads, 1), of_actions, loads.friction)
        return np.concatenate([on_loads, on_actions]), np.tensordot(self.scales, on_water, 1)

    def mirrored(self, sides: np.ndarray) -> "LinearForces":
        """The same case on the other side of the gate. `sides` are as `Components.sides`."""
        image = np.empty(sides.max() + 1, dtype=int)
        image[sides] = sides[::-1]
        return replace(
            self,
            patterns={name: one[::-1] for name, one in self.patterns.items()},
            slopes={name: one[::-1, ..., image] for name, one in self.slopes.items()},
            flipped=not self.flipped,
        )


def expand(
    loading: Loading,
    probes: Mapping[str, Probe],
    halves: Halves,
    about: Expansion,
    heads: list[float],
    friction: float,
) -> LinearForces:
    """`heads` are met exactly. The slopes are for the first of them, or for most of the gate's height if that is
    more."""
    thickness = about.thickness
    slope_head, knots, scales = _water_levels(loading, heads)
    loads = np.stack([loading.weight(thickness), *map(loading.water, knots)], axis=-1)
    first_action = loads.shape[2]
    patterns = np.concatenate([loads, loading.actions], axis=2)
    solved, reactions = solve_patterns(loading, halves, thickness, patterns)

    def factors_at(head: float, *, with_weight: bool) -> np.ndarray:
        """On every pattern."""
        on_loads = np.zeros(first_action)
        on_loads[0] = with_weight
        on_loads[1 + np.searchsorted(knots, head)] = 1.0
        on_actions = loading.amounts(
            reactions[:, :first_action] @ on_loads, reactions[:, first_action:], friction
        )
        return np.append(on_loads, on_actions)

    readings = {}
    is_weight = np.eye(patterns.shape[2])[0]
    for name, probe in probes.items():
        by_side = [probe.read_each(side, thickness[:, None], is_weight) for side in solved.swapaxes(0, 1)]
        readings[name] = np.array([by_side[0], by_side[-1]])

    # (element, component): the change of its thickness with the logarithm of the component's
    changes = sparse.csr_array((about.unit[about.owners], (np.arange(len(thickness)), about.owners)))
    areas = loading.model.areas.sum(axis=1)
    mass_slopes = changes.T @ areas / (thickness @ areas) / 2
    under_water = solved @ factors_at(slope_head, with_weight=False)

    nominal = factors_at(heads[-1] if loading.case.head is None else slope_head, with_weight=True)
    actions = nominal[first_action:]
    hoist_force = balance_force(loading, thickness, heads[-1], 1.0, actions)
    return LinearForces(
        loading=loading,
        heads=knots,
        scales=scales,
        reactions=reactions,
        patterns=readings,
        slopes=_slopes(loading, probes, halves, about, under_water, changes),
        mass=np.bincount(about.sides.ravel(), np.tile(mass_slopes, 2)),
        solution=under_water + solved[..., 0],
        nominal=CaseSolution(loading, patterns @ nominal, solved @ nominal, actions, hoist_force),
    )


def _water_levels(loading: Loading, heads: list[float]) -> tuple[float, np.ndarray, np.ndarray]:
    """The head that the slopes are for; all the heads that are solved; and the thrust at each over that at the first.

    A case with a water level of its own has the same load at any head.
    """
    layout = loading.model.mesh.layout
    tailwater = loading.case.tailwater
    height = 1e3 * layout.gate.gate.height_m
    slope_head = max(heads[0], 0.7 * height, tailwater + 0.1 * height)
    if loading.case.head is not None:
        return slope_head, np.array([slope_head, 2 * slope_head]), np.ones(2)
    top = max(height, tailwater, *heads)
    knots = np.unique([*np.linspace(0, height, _KNOTS), *heads, slope_head, top, 2 * top])
    thrusts = np.array([closed_form_load(layout, head, tailwater)[0] for head in knots])
    return slope_head, knots, thrusts / closed_form_load(layout, slope_head, tailwater)[0]


def _slopes(
    loading: Loading,
    probes: Mapping[str, Probe],
    halves: Halves,
    about: Expansion,
    moved: np.ndarray,
    changes: sparse.csr_array,
) -> Readings:
    """A change on one side is half a symmetric change and half an antisymmetric one."""
    found = {
        name: np.zeros((2, probe.components, len(probe.at), about.sides.max() + 1))
        for name, probe in probes.items()
    }
    each = [_one_side(loading, probes, halves, about, side) for side in moved.T]
    for side, own in enumerate(about.sides):
        for name, (symmetric, antisymmetric) in each[-side].items():
            direct = probes[name].slopes(moved[:, [-side]], about.thickness, changes)
            found[name][side][..., own] += symmetric + antisymmetric + direct
            found[name][1 - side][..., own] += symmetric - antisymmetric
    return found


def _one_side(
    loading: Loading, probes: Mapping[str, Probe], halves: Halves, about: Expansion, moved: np.ndarray
) -> dict[str, np.ndarray]:
    """By probe: (symmetric and antisymmetric half, ..., components) of what a change on one side does."""
    model, thickness, (right, left) = loading.model, about.thickness, about.sides
    first, third = model.stiffnesses.forces(moved)
    pushed = -(model.share * about.unit[about.owners])[:, None] * (
        first + 3 * thickness[:, None] ** 2 * third
    )
    loads = sparse.csc_array(
        (pushed.ravel(), (model.facets.dofs.ravel(), about.owners.repeat(54))), (model.dofs, len(right))
    )
    parts = {
        name: np.zeros((2, probe.components, len(probe.at), len(right))) for name, probe in probes.items()
    }
    # In a symmetric case, the antisymmetric halves of a member that crosses the gate cancel.
    sided = np.flatnonzero((right != left) | (loading.sides > 1))
    for part, columns in enumerate((np.arange(len(right)), sided)):
        for some in (columns[start : start + 16] for start in range(0, len(columns), 16)):
            solved = halves.at(thickness, loading.case.supports, symmetric=not part).solve(
                loads[:, some].toarray()
            )
            for name, probe in probes.items():
                parts[name][part][..., some] = probe.read_each(solved, thickness[:, None], 0.0) / 2
    return parts
