"""Each level's arms against the plates that they bear on, as a check with its working."""

from collections.abc import Iterator

from ....fem.standards.working import given, shown_working, step, steps_to
from ....reliability.message import Message
from ..code_checks import CodeCheck
from ..model.nominal import greatest_axial_force
from ..model.random_gate import RandomGate

_NOMINAL = Message("arm's greatest force, over its load case's factor on allowable values")
_FACTORED = Message("arm's greatest force in any combination")


def bearing_checks(model: RandomGate) -> Iterator[CodeCheck]:
    """With the force and the thinnest plates that the screen of the same name takes."""
    gate = model.analysis.gate
    structure = model.analysis.structure
    thickness = model.components.thinnest(model.typical_depths() + model.corroding.worst_patch())
    for arms in structure.sets_of("arm") if gate.criteria.arm_bearing else ():
        greatest = greatest_axial_force(model, arms)
        with shown_working():
            force = given("N", _FACTORED if model.factored else _NOMINAL, greatest, "N")
            capacity, source = model.analysis.standard.bearing_capacity(
                structure, arms.members[0].number, thickness
            )
            ratio = step("ratio", Message("demand over capacity"), force / capacity)
            steps = steps_to(ratio)
        yield CodeCheck(
            member=arms.name,
            check=f"{arms.name}_bearing",
            case="any_case",
            demand=greatest / 1e3,
            capacity=float(capacity) / 1e3,
            ratio=float(ratio),
            unit="kN",
            source=source,
            along_m=arms.bars[0].ends[1] / 1e3,
            across_m=0.0,
            steps=steps,
            with_buckling=None,
        )
