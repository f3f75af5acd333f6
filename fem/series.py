"""The shell model under one load case, solved for its members' forces."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry.structure import Thickness
from .case_solution import solve_case
from .field import shell_field
from .halves import Halves
from .load_cases import Loading
from .loads import Pressure
from .probes.probe import Probe, read_all
from .probes.trunnion import trunnion_probe
from .reduced.subspace import solve_together
from .solution import Solution
from .solve import checked, solve_exactly
from .states import States


def solve_series(
    loading: Loading,
    probes: Mapping[str, Probe],
    head: float | Sequence[float],
    thicknesses: Sequence[Thickness],
    *,
    exact: bool = False,
    halves: Halves | None = None,
) -> list[Solution]:
    """All from one factorisation, or each from its own if `exact`. There is one head, or one for each thickness."""
    model = loading.model
    states = States.of(
        {zone: np.array([t[zone] for t in thicknesses]) for zone in model.zones}, np.array(head)
    )
    solutions, imbalance, on_pin = (
        solve_exactly(loading, states) if exact else solve_together(loading, states, halves)
    )
    readings = read_all(probes, solutions, states)
    water_loads = {
        level: model.halves * Pressure().forces(model, level, loading.case.tailwater).sum(axis=0)[:2]
        for level in set(states.head)
    }
    return [
        Solution(
            thickness=thickness,
            dofs=int(np.count_nonzero(~loading.fixed)),
            mesh_size=model.mesh.size,
            volume=model.volume(thickness),
            max_displacement=float(np.linalg.norm(model.displacements(solutions[:, i]), axis=1).max()),
            water_load=water_loads[states.head[i]],
            on_pin=on_pin[:, i],
            imbalance=float(imbalance[i]),
            readings={name: values[..., i : i + 1] for name, values in readings.items()},
            places={name: probe.at for name, probe in probes.items()},
            field=partial(shell_field, model, solutions[:, i], thickness),
        )
        for i, thickness in enumerate(thicknesses)
    ]


def solve_sides(
    loading: Loading,
    probes: Mapping[str, Probe],
    halves: Halves,
    thickness: Thickness,
    head: float,
    friction: float,
) -> Solution:
    """Any load case, at one set of thicknesses."""
    model, each = loading.model, loading.model.mesh.each(thickness)
    solved, pin = solve_case(loading, halves, each, head, friction=friction), trunnion_probe(model)
    loads, moved = (one.mean(axis=1, keepdims=True) for one in (solved.loads, solved.moved))
    water = Pressure().forces(model, loading.case.head_for(head), loading.case.tailwater)
    right, left = (
        Solution(
            thickness=thickness,
            dofs=int(np.count_nonzero(~loading.fixed)),
            mesh_size=model.mesh.size,
            volume=model.volume(thickness),
            max_displacement=max(
                float(np.linalg.norm(model.displacements(one), axis=1).max()) for one in solved.moved.T
            ),
            water_load=model.halves * water.sum(axis=0)[:2],
            on_pin=pin.read_each(side[:, None], each[:, None], 1.0)[:3].ravel(),
            imbalance=float(checked(loading, loads, moved, halves.stiffness(each) @ moved).imbalance[0]),
            readings={
                name: probe.read_each(side[:, None], each[:, None], 1.0) for name, probe in probes.items()
            },
            places={name: probe.at for name, probe in probes.items()},
            field=partial(shell_field, model, solved.moved, thickness),
            case=solved,
        )
        for side in solved.moved.T
    )
    return replace(right, left=left)
