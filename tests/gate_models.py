"""The models inside an assessment, for tests that ask them many questions."""

from dataclasses import replace
from types import SimpleNamespace

from radialgate.pipelines.assessment.advice.search import Search
from radialgate.pipelines.assessment.beta import accuracy
from radialgate.pipelines.assessment.model import assemble
from radialgate.pipelines.assessment.model.nominal import nominal_demands
from radialgate.pipelines.assessment.model.random_loads import RandomLoads
from radialgate.pipelines.assessment.screens.screen import Screen
from radialgate.pipelines.studies.analysis import GateAnalysis, quiet
from radialgate.pipelines.studies.corrosion import corrosion_of


def model_and_buckling(gate, mesh_size_mm=400):
    corroded = corrosion_of(gate)
    corroding = assemble.corroding_of(GateAnalysis(gate, mesh_size_mm=mesh_size_mm), corroded)
    losses = assemble.losses_of(corroding, corroded)
    thickness = assemble.thickness_for_buckling(corroding, losses)
    loads = assemble.loads_of(corroding, losses)
    buckling = assemble.buckling_today(corroding.analysis, thickness, loads, corroding.analysis.halves)
    return assemble.random_gate(corroding, losses, lambda: buckling, quiet), buckling


def model_of(gate, mesh_size_mm=400):
    return model_and_buckling(gate, mesh_size_mm)[0]


def search_on(model, target=3.2):
    return Search(model, Screen(model), target)


def nominal(model, check):
    """By case, a check's demand at its worst site."""
    return {case: demands.max() for case, demands in nominal_demands(model, check).items()}


def stand_in_for_full_solutions(monkeypatch, demand):
    """`demand` takes the model, the design point and the scenario."""
    monkeypatch.setattr(accuracy, "demand_in_full", demand)


def losses_of(gate):
    """By member and group, with no mesh: each loss, with the source and the readings that it rests on."""
    corroding = assemble.corroding_of(GateAnalysis(gate), corrosion_of(gate))
    condition, worst_patch = corroding.condition, corroding.worst_patch()
    return {
        (component.name, component.group): SimpleNamespace(
            loss=condition.losses[plate],
            source=condition.governing(plate).source,
            readings=condition.governing(plate).readings,
            worst_patch=worst_patch[plate],
        )
        for plate, component in enumerate(corroding.components.all)
    }


def with_gate(model, gate):
    """The same finite-element model under other statistics. Its sites keep the local losses that they had."""
    corroded = corrosion_of(gate)
    corroding = replace(model.corroding, condition=corroded.condition)
    return replace(
        model,
        analysis=model.analysis.checked_as(gate),
        loads=RandomLoads(gate),
        forces=replace(model.forces, gate=corroding),
        losses=assemble.losses_of(replace(corroding, analysis=GateAnalysis(gate)), corroded),
    )


def write_survey(path, readings, date=None):
    """`readings` are depths by member, each a number or (position, number)."""
    rows = [
        f'{member},"{one[0] if isinstance(one, tuple) else ""}",{one[1] if isinstance(one, tuple) else one:.3f}'
        for member, depths in readings.items()
        for one in depths
    ]
    head = [f"Survey date: {date}"] * bool(date)
    path.write_text("\n".join([*head, "member,position,corrosion depth (mm)", *rows]) + "\n", "utf-8")
    return str(path)
