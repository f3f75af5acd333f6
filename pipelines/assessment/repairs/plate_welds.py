"""The welds of each cover plate, as a check with its working."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ....fem.standards.working import given, shown_working, step, steps_to
from ....geometry.message import Message
from ...inputs.gates.repairs import OnMember
from ..code_checks import CodeCheck
from ..findings import Finding, Kind, OfMember
from ..model.random_gate import RandomGate


def plate_welds(
    model: RandomGate, repairs: Iterable[OnMember], checks: Sequence[CodeCheck]
) -> Iterator[CodeCheck]:
    """At each end, the fillets pass on the force that the plate is credited with, at its member's highest stress.

    They run along both edges of a plate on a flange, and across the end of one on a web or the skin.
    """
    standard = model.analysis.standard
    for repair in (repair for repair in repairs if repair.entry.kind == "cover_plate"):
        name = repair.component.name
        of_steel = {check.name: check for check in model.analysis.checks if not check.mode.of_joint}
        rows = [row for row in checks if row.member == name and row.unit == "MPa" and row.check in of_steel]
        highest = max(rows, key=lambda row: row.demand / _raised_by(model, row.case))
        check = of_steel[highest.check]
        stress_MPa = highest.demand / _raised_by(model, highest.case)
        with shown_working():
            stress = standard.cover_plate_stress(check, stress_MPa)
            gain = given(
                "te", Message("thickness that the plate adds"), repair.gain(model.analysis.gate), "mm"
            )
            width = given("b", Message("width of the plate under it"), repair.covered_width, "mm")
            force = step("F", Message("force in the plate"), stress * gain * width, "N")
            leg = given("hf", Message("weld's leg, as built"), repair.leg, "mm")
            throat = step("he", Message("weld's throat"), 0.7 * leg, "mm")
            anchorage = given(
                "la", Message("length in which the plate takes up its force"), repair.anchorage, "mm"
            )
            length = 2 * anchorage if repair.is_on_flanges else width
            demand = step("τ", Message("stress in the weld"), force / (throat * length), "MPa")
            capacity, source = standard.fillet_capacity(check)
            ratio = step("ratio", Message("demand over capacity"), demand / capacity)
            steps = steps_to(ratio)
        yield CodeCheck(
            member=name,
            check="cover_plate_weld",
            case="any_case",
            demand=float(demand),
            capacity=float(capacity),
            ratio=float(ratio),
            unit="MPa",
            source=source,
            along_m=0.0,
            across_m=0.0,
            steps=steps,
            with_buckling=None,
        )


def _raised_by(model: RandomGate, case: str) -> float:
    return model.rare[case].allowable_factor if case in model.rare else 1.0


def weak_welds(checks: Iterable[CodeCheck]) -> Iterator[Finding]:
    """Like plates on one member have a finding each, so that each is accepted alone."""
    earlier: Counter[str] = Counter()
    for row in (row for row in checks if row.ratio > 1):
        earlier[row.member] += 1
        text = Message(
            "The welds of the cover plate on the {member} carry {ratio:.2f} times what they may. β counts on them.",
            member=row.member,
            ratio=row.ratio,
        )
        remedy = Message("Give them a greater leg.")
        yield Finding(Kind.PLATE_WELD, OfMember(row.member), text, remedy, basis=str(earlier[row.member]))
