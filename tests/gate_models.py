"""The models inside an assessment, for tests that ask them many questions."""

from dataclasses import replace

from radialgate.pipelines.assessment.assemble import corroding_of, random_gate
from radialgate.pipelines.assessment.loss_field import MemberCorroding
from radialgate.pipelines.assessment.random_loads import RandomLoads
from radialgate.pipelines.assessment.uniform_gate import UniformLosses
from radialgate.pipelines.inputs.gates.corrosion import corrosion_of
from radialgate.pipelines.studies.analysis import GateAnalysis, quiet


def model_of(gate, mesh_size_mm=400):
    corroded = corrosion_of(gate)
    return random_gate(
        *corroding_of(GateAnalysis(gate, mesh_size_mm=mesh_size_mm), corroded), corroded, quiet
    )[0]


def losses_of(gate):
    """By member and group, with no mesh."""
    corroding, measured = corroding_of(GateAnalysis(gate), corrosion_of(gate))
    return {
        (one.name, one.group): known
        for one, known in zip(corroding.components.all, measured.known, strict=True)
    }


def with_gate(model, gate):
    """The same finite-element model under other statistics."""
    corroded, table = corrosion_of(gate), gate.corrosion
    measured = corroding_of(GateAnalysis(gate), corroded)[1]
    losses = (
        MemberCorroding(model.components, measured, table.coating_life_years, table.future_rate_cov)
        if measured
        else UniformLosses(model.components, corroded.groups, table.coating_life_years)
    )
    return replace(model, analysis=model.analysis.checked_as(gate), loads=RandomLoads(gate), losses=losses)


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
