"""The model by members against plain Monte Carlo that draws the corrosion field on the mesh and solves each gate in
full.

The reference shares the mesh, the probes and the formulas. It has no linear forces, no tables, no averaged
distributions and no importance sampling. `pytest -s -m slow` prints the figures; the variable FIELDS sets how many
gates are drawn.
"""

import os

import numpy as np
import pytest
from scipy import sparse, special, stats
from scipy.spatial.distance import cdist

from radialgate.fem.cholesky import Cholesky
from radialgate.geometry.components import crosses, on_member
from radialgate.pipelines.assessment.beta.accuracy import verified
from radialgate.pipelines.assessment.beta.gate_beta import analyse, governing
from radialgate.pipelines.assessment.model.scenario import TODAY

from ..gate_models import model_of

FIELDS, LOADS = {"one worn arm": 100, "worn leaf": 400}, np.linspace(-4, 5, 19)


def worn(mean, sd):
    return {"mean_mm": mean, "sd_mm": sd, "distribution": "gamma"}


GATES = {
    "one worn arm": {
        "water": {"head_m": 15.0},
        "corrosion": {
            "members": [{"group": "arm_flange", "level": 1, "side": "left", "readings": 5} | worn(3.0, 1.0)],
            "arm_flange": worn(1.5, 0.82),
            "unsurveyed": worn(1.0, 0.5),
        },
    },
    "worn leaf": {
        "water": {"head_m": 13.0},
        "arms": {"flange_mm": 24, "web_mm": 14, "flange_width_mm": 180, "hub_length_m": 0.5},
        "corrosion": {"skin": worn(3.0, 1.2), "rib": worn(3.0, 1.2), "unsurveyed": worn(1.0, 0.5)},
    },
}


class MemberField:
    """A Gaussian field on a grid over one member, and the weights that average it over elements and windows."""

    def __init__(self, model, name, length):
        mesh, components = model.analysis.shell.mesh, model.components
        self.own = np.flatnonzero(components.names == name)
        member, owners = components.all[self.own[0]].member, model.corroding.owners
        right = next(m for m in components.structure.of(member.kind) if m.number == member.number)
        self.side, self.cells = np.nonzero(np.isin(owners, self.own))
        corners = on_member(mesh.layout, right, mesh.points[mesh.cells[self.cells, :4]])
        corners[..., 1] *= np.where(self.side & crosses(member), -1, 1)[:, None]
        self.flat = np.ptp(corners, axis=(0, 1)) < 1  # the coordinate that runs across a beam's plates
        step = 50.0 if self.flat.any() else 100.0
        ends = [
            (0, 450) if flat else (corners[..., i].min(), corners[..., i].max())
            for i, flat in enumerate(self.flat)
        ]
        self.points = np.stack(np.meshgrid(*(np.arange(a + step / 2, b, step) for a, b in ends)), -1).reshape(
            -1, 2
        )
        self.roots = [
            np.linalg.cholesky(np.exp(-cdist(self.points, self.points) / (n * length))) for n in (1, 2)
        ]
        self.step, low, high = step, corners.min(axis=1), corners.max(axis=1)
        self.elements = self.means((low + high) / 2, high - low, 150)

    def means(self, middles, sizes, across):
        middles, sizes = np.where(self.flat, across / 2, middles), np.where(self.flat, across, sizes)
        overlap = np.clip(
            (sizes[:, None] + self.step) / 2 - np.abs(self.points - middles[:, None]), 1e-9, self.step
        )
        weights = overlap.prod(axis=2)
        return weights / weights.sum(axis=1, keepdims=True)


class BothSides:
    """A direct solution of the whole gate, with each node's symmetric and antisymmetric movement as its unknowns."""

    def __init__(self, shell):
        self.shell, self.factor = shell, None
        self.fixed = np.hstack([shell.fixed(symmetric=flag).reshape(-1, 6) for flag in (True, False)]).ravel()

    def solve(self, thickness, loads):
        right, left = map(self.shell.stiffness, thickness)
        mean, half = (right.data + left.data) / 2, (right.data - left.data) / 2
        matrix = sparse.bsr_array((np.block([[mean, half], [half, mean]]), right.indices, right.indptr))
        self.factor = self.factor or Cholesky(matrix, self.fixed)
        self.factor.refactor(matrix)
        given = np.hstack([(loads @ [0.5, sign / 2]).reshape(-1, 6) for sign in (1, -1)])
        both, apart = self.factor.solve(given.ravel()).reshape(-1, 2, 6).swapaxes(0, 1)
        return np.column_stack([(both + apart).ravel(), (both - apart).ravel()])


def monte_carlo(model, count):
    """β and its standard error."""
    rng, gate = np.random.default_rng(1), model.analysis.gate
    losses, loading = model.losses.field(TODAY), model.forces.cases["closed"].loading
    fields = [
        MemberField(model, name, losses.length[0]) for name in dict.fromkeys(model.components.names.tolist())
    ]
    field_of = {int(index): field for field in fields for index in field.own}
    states = [state for state in model.limit_states if state.in_system]
    windows = {}
    for state in states:
        places = model.sites[state.name]
        along, across = places.sites.window
        windows[state.name] = [
            field_of[lead].means(spot[None], np.full((1, 2), along), across)[0]
            for lead, spot in zip(places.main_plate.tolist(), places.sites.spot, strict=True)
        ]
    design, owners = model.analysis.shell.mesh.each(gate.design_thickness()), model.corroding.owners
    solver = BothSides(model.analysis.shell)
    water, chances = 0.95 * (1 + 0.15 * LOADS), []
    # Latin hypercubes spread the members' means evenly, which a few hundred gates need.
    normals = special.ndtri(stats.qmc.LatinHypercube(len(fields), rng=rng).random(count))
    most_squares = round(8 / losses.local_skew[losses.local_skew > 0].min() ** 2)
    for own in normals:
        depth, thickness = {}, np.empty(owners.shape)
        for field, u in zip(fields, own, strict=True):
            noise = rng.standard_normal((len(field.points), most_squares))
            normal, squares = field.roots[0] @ noise[:, 0], (field.roots[1] @ noise) ** 2
            for i in field.own.tolist():
                mean = losses.mean[i] + losses.doubt[i] * stats.pearson3.ppf(special.ndtr(u), losses.skew[i])
                # A sum of n squared Gaussian fields is gamma, with a skewness of √(8/n) and the square of their
                # correlation.
                count = round(8 / losses.local_skew[i] ** 2) if losses.local_skew[i] else 0
                scatter = (squares[:, :count].sum(axis=1) - count) / np.sqrt(2 * count) if count else normal
                depth[i] = np.maximum(mean + losses.scatter[i] * scatter, 0.0)
                mine = owners[field.side, field.cells] == i
                cells = field.cells[mine]
                thickness[field.side[mine], cells] = np.maximum(
                    design[cells] - field.elements[mine] @ depth[i], 0.5
                )
        solution = solver.solve(thickness, loading.water(model.analysis.head) + loading.weight(thickness))
        survives = np.ones(len(LOADS))
        for state in states:
            places = model.sites[state.name]
            probe = model.analysis.probes[places.probe]
            full = places.gathered(np.moveaxis(probe.read_each(solution, thickness.T, 1.0), -1, 0))
            # What the water's factor multiplies is the full solution less the typical gate's small self-weight.
            wet = full - places.patterns[:, 0, :, 0]
            forces = (full[..., None] + wet[..., None] * (water - 1))[:, None, ..., None]
            lost = {
                zone: np.array(
                    [w @ depth[i] for w, i in zip(windows[state.name], index[:, 0].tolist(), strict=True)]
                )[:, None]
                for zone, index in places.plates.items()
            }
            effects = places.demand(forces, lost, model.stability, plates_buckle=True)[:, 0, :, 0]
            spread = np.sqrt(np.log1p(state.cov**2))
            strength = stats.lognorm(spread, scale=state.bias * state.standard * np.exp(-(spread**2) / 2))
            for side in range(state.units):
                survives *= strength.sf(effects[(places.side == side) | (state.units == 1)].max(axis=0))
        chances.append(1 - special.softmax(-(LOADS**2) / 2) @ survives)
    beta = -special.ndtri(np.mean(chances))
    return beta, np.std(chances) / np.sqrt(len(chances)) / stats.norm.pdf(beta)


@pytest.mark.slow
@pytest.mark.parametrize("name", GATES)
def test_the_system_agrees_with_fields_that_are_solved_in_full(gate_like, name):
    model = model_of(gate_like("coarse", hoisting={"check": False}, **GATES[name]))
    assert (
        not model.losses.field().doubt_parts[:2].any()
    )  # so the members are independent, as the reference draws them
    found, (reference, error) = (
        analyse(verified(model, TODAY).model),
        monte_carlo(model, int(os.environ.get("FIELDS", FIELDS[name]))),
    )
    point = governing(model)
    part = sum(share for variable, share in point.importance.items() if "corrosion" in variable)
    print(
        f"\n{name}: {found.beta:.3f} against {reference:.3f} ± {error:.3f}; {point.state.name}, corrosion "
        f"{part:.0%}"
    )
    assert found.beta == pytest.approx(reference, abs=0.1)
    assert error < 0.05
