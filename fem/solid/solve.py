"""The solid model of the closed gate, from its structure to a `Solution`.

`solve_solid` does it all. To keep the mesh and displacements, for `flanges.flange_stresses` or a comparison
with another solver, take its steps: `read_solution(solve_mesh(mesh_solid(structure, thickness), head, tailwater))`.
"""

from functools import partial

import numpy as np

from ...geometry.solid.mesh import mesh_solid
from ...geometry.structure import Structure, Thickness
from ..solution import Field, Solution
from .cuts import cut_readings
from .elasticity import stresses, von_mises
from .leaf import leaf_readings
from .state import SolidState, solve_mesh


def solve_solid(
    structure: Structure, thickness: Thickness, head: float, tailwater: float, mesh_size: float | None = None
) -> Solution:
    """Mesh and solve the gate with `thickness` by zone, and water levels in mm above the sill."""
    return read_solution(solve_mesh(mesh_solid(structure, thickness, mesh_size), head, tailwater))


def read_solution(state: SolidState) -> Solution:
    """The shell's readings, less skin, ribs and diaphragms: flat tetrahedra are too stiff in bending for those."""
    mesh, found = state.mesh, cut_readings(state) | leaf_readings(state)
    return Solution(
        thickness=mesh.thickness,
        dofs=state.dofs,
        mesh_size=mesh.size,
        volume=2 * float(mesh.volumes.sum()),
        max_displacement=float(np.linalg.norm(state.displacement, axis=1).max()),
        water_load=state.water_load,
        on_pin=-state.reactions[mesh.hubs[0].nodes].sum(axis=0),
        imbalance=state.imbalance,
        readings={name: values[..., None] for name, (values, _) in found.items()},
        places={name: at for name, (_, at) in found.items()},
        field=partial(solid_field, state),
    )


def solid_field(state: SolidState) -> Field:
    """The whole gate, for pictures. A cell's stress is the highest at its Gauss points, inside the plate."""
    mesh, whole, moved = state.mesh, state.mesh.mirrored(), state.displacement
    data = {
        "plate": whole.plate,
        "thickness_mm": whole.each(mesh.thickness),
        "von_mises_MPa": np.tile(von_mises(stresses(mesh.points, mesh.cells, moved)).max(axis=1), 2),
    }
    images = np.delete(moved, mesh.centre_nodes, axis=0) * [1, 1, -1]
    return Field(whole.points, "tetra10", whole.cells, np.vstack([moved, images]), data)
