"""The shell model under one load case, solved at a series of thicknesses."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ..geometry.structure import Thickness
from .field import shell_field
from .halves import Halves
from .load_cases import Loading
from .loads import Pressure
from .probes.probe import Probe, read_all
from .reduced.subspace import solve_together
from .solution import Solution
from .solve import solve_exactly
from .states import States


def solve_series(
    loading: Loading,
    probes: Mapping[str, Probe],
    head: float,
    thicknesses: Sequence[Thickness],
    *,
    exact: bool = False,
    halves: Halves | None = None,
) -> list[Solution]:
    """All from one factorisation, or each from its own if `exact`."""
    model = loading.model
    states = States.of({zone: np.array([t[zone] for t in thicknesses]) for zone in model.zones}, head)
    solutions, imbalance, on_pin = (
        solve_exactly(loading, states) if exact else solve_together(loading, states, halves)
    )
    readings = read_all(probes, solutions, states)
    water_load = model.halves * Pressure().forces(model, head, loading.case.tailwater).sum(axis=0)[:2]
    return [
        Solution(
            thickness=thickness,
            dofs=int(np.count_nonzero(~loading.fixed)),
            mesh_size=model.mesh.size,
            volume=model.volume(thickness),
            max_displacement=float(np.linalg.norm(model.displacements(solutions[:, i]), axis=1).max()),
            water_load=water_load,
            on_pin=on_pin[:, i],
            imbalance=float(imbalance[i]),
            readings={name: values[..., i : i + 1] for name, values in readings.items()},
            places={name: probe.at for name, probe in probes.items()},
            field=partial(shell_field, model, solutions[:, i], thickness),
        )
        for i, thickness in enumerate(thicknesses)
    ]
