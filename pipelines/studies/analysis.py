"""From a gate file to solutions of its finite-element model."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...fem.halves import Halves
from ...fem.load_cases import Loading
from ...fem.model import ShellModel, shell_model
from ...fem.probes.gate import PROBES, gate_probes
from ...fem.probes.probe import Probe, Readings
from ...fem.probes.trunnion import trunnion_probe
from ...fem.series import solve_series, solve_sides
from ...fem.sill import Sill
from ...fem.solution import Solution
from ...fem.standards.check import Check
from ...fem.standards.properties import Thicknesses
from ...fem.standards.responses import Checked
from ...fem.standards.standard import Standard
from ...fem.water import closed_form_load
from ...geometry.errors import AnalysisError
from ...geometry.gate import Gate
from ...geometry.layout import Layout
from ...geometry.mesh import mesh_gate
from ...geometry.message import Message, about, either
from ...geometry.structure import Structure, Thickness, structure_of
from ..errors import InputError
from ..inputs.gates import load_cases
from ..inputs.gates.repaired import with_new_bearings
from ..inputs.gates.schema import GateFile
from ..inputs.gates.standard import standard_of

MODELS = ("shell", "solid")

Progress = Callable[[str, float], None]
Depths = Mapping[str, float]


def quiet(step: str, done: float) -> None:
    """The progress callback that shows nothing."""


def share(progress: Progress, start: float, stop: float) -> Progress:
    """A callback for a step that takes from `start` to `stop` of the whole."""
    return lambda step, done: progress(step, start + (stop - start) * done)


@dataclass(frozen=True)
class GateAnalysis:
    """A gate and how to model it. The shell model is meshed and assembled once, when first needed."""

    gate: GateFile
    model: str = "shell"
    mesh_size_mm: float | None = None
    case: str = "closed"

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise InputError(
                about(f"model = {self.model!r}", Message("must be {listing}", listing=either(MODELS)))
            )
        object.__setattr__(self, "gate", with_new_bearings(self.gate))
        load_cases.load_case(self.gate, self.case)
        if self.case != "closed" and self.model != "shell":
            raise InputError(
                about(f"case = {self.case!r}", Message("the solid model is of the closed gate only"))
            )

    @cached_property
    def structure(self) -> Structure:
        return structure_of(self.gate)

    @property
    def layout(self) -> Layout:
        return self.structure.layout

    @property
    def head(self) -> float:
        return 1e3 * self.gate.water.head_m

    @property
    def tailwater(self) -> float:
        return 1e3 * self.gate.water.tailwater_m

    @cached_property
    def shell(self) -> ShellModel:
        return shell_model(mesh_gate(self.structure, self.mesh_size_mm if self.model == "shell" else None))

    @cached_property
    def closed(self) -> Loading:
        return Loading(self.shell, load_cases.closed(self.gate))

    def loading(self, thickness: Thickness | np.ndarray) -> Loading:
        """Its own case, resting on the sill as it does at this thickness."""
        given = Loading(self.shell, load_cases.load_case(self.gate, self.case))
        return Sill(self.halves, self.shell.mesh.each(thickness)).settled(
            given, self.head, load_cases.holds_down(self.gate)
        )

    @property
    def friction(self) -> float:
        return self.gate.hoisting.trunnion_friction

    @cached_property
    def halves(self) -> Halves:
        return Halves(self.shell)

    @cached_property
    def probes(self) -> dict[str, Probe]:
        return gate_probes(self.shell)

    def probes_of(self, kinds: Collection[str]) -> dict[str, Probe]:
        """Those that read some kinds of member. The pin and the bush are read at the trunnion."""
        probes = self.probes if set(kinds) >= set(PROBES) else gate_probes(self.shell, kinds)
        return probes | {"trunnion": trunnion_probe(self.shell)} if {"pin", "bush"} & set(kinds) else probes

    @cached_property
    def standard(self) -> Standard:
        return standard_of(self.gate)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return self.standard.checks(self.structure)

    def checked(self, thickness: Thicknesses, readings: Readings) -> Checked:
        return Checked(self.checks, self.gate.stability, thickness, readings)

    def checked_as(self, gate: GateFile) -> "GateAnalysis":
        """The same structure under other assumptions. Whatever has been meshed and assembled is shared."""
        other = replace(self, gate=gate)
        vars(other).update(vars(self) | {"gate": other.gate})
        vars(other).pop("checks", None)
        vars(other).pop("standard", None)
        return other

    def has_structure_of(self, gate: GateFile) -> bool:
        parts = (*Gate.model_fields, "added_braces", "new_steels")
        return all(getattr(self.gate, part) == getattr(gate, part) for part in parts)

    def of_variant(self, gate: GateFile) -> "GateAnalysis":
        """Of another gate, in the same model and case. If it has the same structure, it shares the mesh and factors."""
        if gate is self.gate:
            return self
        other = replace(self, gate=gate)
        if self.model == "shell" and self.has_structure_of(gate):
            vars(other).update(structure=self.structure, shell=self.shell, halves=self.halves)
        return other

    def in_case(self, case: str) -> "GateAnalysis":
        other = self.checked_as(self.gate)
        vars(other)["case"] = case
        return other

    def unsolved(self) -> "GateAnalysis":
        """With the same mesh and nothing else, to be sent to another process."""
        other = replace(self)
        vars(other).update(structure=self.structure, shell=shell_model(self.shell.mesh))
        return other

    def uniform(self, depth_mm: float) -> dict[str, float]:
        """One depth on each of the groups that the gate file says to thin."""
        return dict.fromkeys(self.gate.thinned_groups(), depth_mm)

    def depths(self, depth_mm: float | Depths) -> dict[str, float]:
        """Depths by group, from a mapping of them or from one `uniform` depth."""
        return dict(depth_mm) if isinstance(depth_mm, Mapping) else self.uniform(depth_mm)

    def solve(
        self,
        depths: Sequence[Depths],
        *,
        exact: bool = False,
        kinds: Collection[str] = tuple(PROBES),
        progress: Progress = quiet,
    ) -> list[Solution]:
        """The gate at each set of corrosion depths, with the forces of these `kinds` of member."""
        thicknesses = [self.gate.thickness(one) for one in depths]
        if self.model == "solid":
            solutions = self._solve_solid(thicknesses, progress)
        else:
            progress(Message("meshing"), 0.0)
            probes = self.probes_of(kinds)
            progress(Message("solving"), 0.2)
            solutions = (
                solve_series(self.closed, probes, self.head, thicknesses, exact=exact, halves=self.halves)
                if self.case == "closed"
                else [
                    solve_sides(self.loading(t), probes, self.halves, t, self.head, self.friction)
                    for t in thicknesses
                ]
            )
        for solution in solutions:
            self.check_water(solution)
        progress(Message("solved"), 1.0)
        return solutions

    def _solve_solid(self, thicknesses: Sequence[Mapping[str, float]], progress: Progress) -> list[Solution]:
        """Thinning changes the solid's geometry, so each set of thicknesses has a mesh of its own."""
        from ...fem.solid.solve import solve_solid

        solutions: list[Solution] = []
        for index, thickness in enumerate(thicknesses):
            progress(
                Message("solid model {index} of {count}", index=index + 1, count=len(thicknesses)),
                index / len(thicknesses),
            )
            known = next((one for one in solutions if one.thickness == thickness), None)
            solutions.append(
                known or solve_solid(self.structure, thickness, self.head, self.tailwater, self.mesh_size_mm)
            )
        return solutions

    @property
    def water_load(self) -> np.ndarray:
        """The closed form of the still water's, in its own case."""
        case = load_cases.load_case(self.gate, self.case)
        return closed_form_load(self.layout, case.head_for(self.head), case.tailwater)

    def check_water(self, solution: Solution) -> None:
        """An AnalysisError unless the solution's water load is the closed form's."""
        expected = self.water_load
        if np.linalg.norm(solution.water_load - expected) > 0.005 * np.linalg.norm(expected) + 10.0:
            raise AnalysisError(
                Message("the model's water load is more than 0.5 % from the closed form; use a finer mesh")
            )
