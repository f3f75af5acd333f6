"""The gate under a load case, ready to be asked how it buckles."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from ...geometry.members import Member
from ...geometry.structure import Thickness
from ..case_solution import CaseSolution, solve_case
from ..halves import Halves
from ..load_cases import LoadCase, Loading
from ..model import ShellModel
from ..shell.assembly import chunks, compact
from ..shell.element import stiffness
from ..shell.facets import Facets
from ..shell.geometric import RULE, add_link_softening, pressure_softening
from .eigen import Pencil

WaterSoftening = tuple[np.ndarray, np.ndarray]  # the pairs of nodes, and their blocks


@dataclass(frozen=True)
class Prestress:
    """Of the right-hand side's stresses, taken on both. Where a case is unsymmetric, each of its `sides` is in turn."""

    halves: Halves
    case: LoadCase
    thickness: np.ndarray  # of each element
    moved: np.ndarray  # (unknowns, sides)
    stiffness: sparse.bsr_array
    water: Callable[[], WaterSoftening] | None  # if its pressure follows the skin
    pull: float = 0.0  # of the whole hoist

    @classmethod
    def of(cls, solved: CaseSolution, halves: Halves, thickness: np.ndarray, head: float) -> "Prestress":
        case = solved.loading.case
        water = partial(water_softening, halves.model, case, head)
        return cls(halves, case, thickness, solved.moved, halves.stiffness(thickness), water, solved.balance)

    @property
    def solution(self) -> np.ndarray:
        return self.moved[:, 0]

    @cached_property
    def ropes(self) -> np.ndarray | None:
        """The vector s for which s sᵀ is the stiffness of one rope, if the leaf hangs on two.

        The leaf cannot twist without stretching one rope and slackening the other, since their drums turn together.
        """
        case = self.case
        if not (case.rope_stretch and case.balance and case.symmetric and self.pull > 0):
            return None
        stiffness = self.pull / 2 / case.rope_stretch
        return np.sqrt(stiffness) * Loading(self.model, case).vector(case.balance.forces(self.model))

    def sides(self) -> list["Prestress"]:
        return [self] if self.case.symmetric else [self, replace(self, moved=self.moved[:, ::-1])]

    @property
    def model(self) -> ShellModel:
        return self.halves.model

    def by_zone(self, member: Member | None = None) -> dict[str, float]:
        """The thickness that most elements of each zone have, in one member or in the whole gate."""
        mesh = self.model.mesh
        own = np.arange(len(self.thickness)) if member is None else mesh.elements(member)
        zones, thickness = mesh.zone[own], self.thickness[own]
        return {zone: float(np.median(thickness[zones == zone])) for zone in np.unique(zones).tolist()}

    @cached_property
    def membrane_forces(self) -> np.ndarray:
        return self.model.membranes.forces(self.solution, self.thickness)

    def softening(self) -> sparse.bsr_array:
        model, pattern = self.model, self.model.stiffnesses.pattern
        blocks = model.membranes.softening(pattern, self.membrane_forces * model.share[:, None])
        add_link_softening(blocks, model.facets, pattern, _hub_forces(model, self.solution, self.thickness))
        if self.water:
            used, added = self.water()
            blocks[used] += added
        return pattern.matrix(blocks)

    def pencil(self, *, symmetric: bool, once: bool = False) -> Pencil:
        """The stresses are symmetric, so every mode of the whole gate is one of a half under one of two supports.

        For a single search, `once`, packing the softening would cost more than it saves.
        """
        factor = self.halves.at(self.thickness, self.case.supports, symmetric=symmetric)
        return Pencil(
            self.stiffness,
            self.softening() if once else self._sparse_softening,
            self.model.fixed(self.case.supports, symmetric=symmetric),
            factor,
        )

    @cached_property
    def _sparse_softening(self) -> sparse.csr_array:
        return compact(self.softening())


def prestress(
    loading: Loading,
    head: float,
    thickness: Thickness | np.ndarray,
    *,
    friction: float = 0.0,
    following: bool = True,
    halves: Halves | None = None,
    water: Callable[[], WaterSoftening] | None = None,
) -> Prestress:
    """Unless `following`, the water's load keeps its direction as the gate buckles, which real water does not.

    `water` may give a `water_softening` that is known already.
    """
    model, halves = loading.model, halves or Halves(loading.model)
    each = model.mesh.each(thickness)
    found = Prestress.of(solve_case(loading, halves, each, head, friction=friction), halves, each, head)
    return replace(found, water=(water or found.water) if following else None)


def water_softening(
    model: ShellModel, case: LoadCase, head: float, elements: np.ndarray | None = None
) -> WaterSoftening:
    """By a pressure that follows the skin, or these `elements` of it. Facets that are translations of each
    other are at one height."""
    elements = model.skin if elements is None else elements
    if not elements.size:
        return elements, np.zeros((0, 36))
    skin, which = model.facets.subset(elements).distinct()
    heights = skin.positions(skin.basis(RULE))[..., 1] - model.mesh.layout.sill_y
    inward = -np.sign(np.sum(skin.axes[:, 2, :2] * skin.centre[:, :2], axis=1, keepdims=True))
    loads = inward * case.pressure(heights, head)
    own = np.concatenate([pressure_softening(skin.subset(some), loads[some]) for some in chunks(len(skin))])
    used, rows = np.unique(model.stiffnesses.pattern.slot[elements], return_inverse=True)
    gather = sparse.csr_array(
        (np.ones(rows.size), (rows.ravel(), (81 * which[:, None] + np.arange(81)).ravel()))
    )
    return used, gather @ own.reshape(-1, 36)


def _hub_forces(model: ShellModel, solution: np.ndarray, thickness: np.ndarray) -> np.ndarray:
    """(nodes, 3): what the arms put on the nodes that follow a hub. Other rows mean nothing."""
    facets = model.facets
    touching = np.flatnonzero((facets.owner[facets.quads] != facets.quads).any(axis=1))
    ends, t = Facets.free(facets.points, facets.quads[touching]), thickness[touching, None, None]
    first, third = stiffness(ends)
    taken = (t * first + t**3 * third) @ (model.links @ solution)[ends.dofs][..., None]
    forces = np.zeros(facets.points.shape)
    np.add.at(forces, ends.quads, -taken.reshape(-1, 9, 6)[..., :3])
    return forces
