"""What a stressed, loaded shell loses in stiffness: each matrix G enters buckling as K φ = λ G φ.

Each is given as the blocks of a `Pattern`, (pairs of nodes, 36).
"""

from dataclasses import dataclass

import numpy as np
from skfem import BilinearForm

from .assembly import Pattern, blocks_of, chunks
from .element import U, V, W, local_matrices, plane_stress, strains
from .facets import Facets, cross_matrix, gauss

RULE = gauss(3, 3)


@dataclass(frozen=True)
class Membranes:
    """Every facet's membrane action at the points of RULE. Facets that are translations of one another share theirs."""

    facets: Facets
    which: np.ndarray
    stress: np.ndarray  # (distinct facets, points × 3, 54): in steel, from the unknowns
    slopes: np.ndarray  # (distinct facets, points, 2, 9): of the shape functions
    area: np.ndarray  # (distinct facets, points)

    @classmethod
    def of(cls, facets: Facets) -> "Membranes":
        distinct, which = facets.distinct()
        found = []
        for some in (distinct.subset(chunk) for chunk in chunks(len(distinct))):
            basis = some.basis(RULE)
            stress = (plane_stress() @ strains(some, basis)[:, :, :3]).reshape(len(some), -1, 54)
            found.append(
                (stress, np.array([one[0].grad for one in basis.basis]).transpose(2, 3, 1, 0), basis.dx)
            )
        return cls(facets, which, *map(np.concatenate, zip(*found, strict=True)))

    def forces(self, solution: np.ndarray, thickness: np.ndarray | float) -> np.ndarray:
        """(3, facets, points): Nx, Ny and Nxy."""
        moved = solution[self.facets.dofs][..., None]
        stress = np.concatenate([self.stress[self.which[some]] @ moved[some] for some in chunks(len(moved))])
        return np.moveaxis(stress.reshape(len(moved), -1, 3), 2, 0) * np.reshape(thickness, (-1, 1))

    def softening(self, pattern: Pattern, forces: np.ndarray) -> np.ndarray:
        """From membrane `forces`. It is the same for a movement in any direction, so no facet needs turning."""
        (x, y, xy), facets = forces * self.area[self.which], self.facets
        dx, dy = np.moveaxis(self.slopes[self.which], 2, 0)
        work = -(
            dx.mT @ (x[..., None] * dx + xy[..., None] * dy)
            + dy.mT @ (xy[..., None] * dx + y[..., None] * dy)
        )
        blocks = np.zeros((len(pattern.columns), 36))
        linked = (facets.owner[facets.quads] != facets.quads).any(axis=1)
        blocks[:, 0:15:7] = np.bincount(pattern.slot[~linked].ravel(), work[~linked].ravel(), len(blocks))[
            :, None
        ]
        levers = cross_matrix((facets.points - facets.points[facets.owner])[facets.quads[linked]])
        links = np.concatenate([np.broadcast_to(np.eye(3), levers.shape), -levers], axis=-1)
        own = np.einsum("eab,eaki,ebkj->eabij", work[linked], links, links)
        np.add.at(blocks, pattern.slot[linked].ravel(), own.reshape(-1, 36))
        return blocks


def pressure_softening(facets: Facets, pressure: np.ndarray | float) -> np.ndarray:
    """(facets, 81, 36), made symmetric, of a pressure that follows the surface; it is given at the points of RULE."""
    basis, matrix = facets.basis(RULE), np.zeros((len(facets), 9, 6, 9, 6))
    # A moved facet's area vector changes by (−∂w/∂x, −∂w/∂y, ∂u/∂x + ∂v/∂y).
    for axis in (U, V):
        slope = local_matrices(BilinearForm(lambda u, v, _, axis=axis: pressure * v * u.grad[axis]), basis)
        matrix[:, :, W, :, axis] = (slope - slope.mT) / 2
        matrix[:, :, axis, :, W] = (slope.mT - slope) / 2
    turn = facets.to_local()
    return blocks_of(turn.mT @ matrix.reshape(-1, 54, 54) @ turn)


def add_link_softening(blocks: np.ndarray, facets: Facets, pattern: Pattern, forces: np.ndarray) -> None:
    """Of the rigid links, on whose nodes the rest of the structure puts `forces` (nodes, 3).

    A link r that turns by θ moves its end by θ × (θ × r) / 2 more than the linear constraint knows.
    """
    dyads = np.zeros((len(facets.points), 3, 3))
    np.add.at(
        dyads, facets.owner, forces[:, :, None] * (facets.points - facets.points[facets.owner])[:, None]
    )
    nodes, first = np.unique(facets.owner[facets.quads], return_index=True)
    own = (dyads + dyads.mT) / 2 - np.einsum("nii->n", dyads)[:, None, None] * np.eye(3)
    blocks.reshape(-1, 6, 6)[pattern.slot[:, ::10].ravel()[first], 3:, 3:] += own[nodes]
