"""Findings that explain a result, and block nothing."""

from collections.abc import Iterable, Iterator, Mapping
from statistics import median

from ....reliability.message import Message
from ...inputs.gates.schema import GateFile
from ...studies.buckling import EffectiveLength
from ..beta.gate_beta import governing, system_beta
from ..beta.outcomes import REMOTE
from ..findings import WHOLE_GATE, Finding, Kind, OfCase, OfLimitState, OfMember
from ..model.corroding import COVERED
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from ..results.allowable import Allowed
from ..results.corroded_members import CorrodedMember
from ..results.members import MemberResult, SystemResult

_STANDS_OUT = 0.5  # mm beyond twice the loss of the rest of its kind
_LENGTH_FACTORS = {
    "in_plane": Message("length factor in the frame's plane"),
    "out_of_plane": Message("length factor out of the frame's plane"),
}
_TOO_CLOSE = 0.05  # in β


def notes(kind: Kind, texts: Iterable[str]) -> Iterator[Finding]:
    """A study's own warnings, as findings about the whole gate."""
    return (Finding(kind, WHOLE_GATE, text) for text in texts)


def new_notes(kind: Kind, texts: Iterable[str], findings: Iterable[Finding]) -> list[Finding]:
    """The same, less those that some `findings` have said already."""
    said = {finding.text for finding in findings}
    return [*notes(kind, (text for text in texts if text not in said))]


def only_the_system_misses(members: Mapping[str, MemberResult], system: SystemResult) -> bool:
    return system.beta < system.target and all(
        member.passes for member in members.values() if member.in_system
    )


def on_beta(
    gate: GateFile, members: Mapping[str, MemberResult], system: SystemResult, *, blocked: bool
) -> Iterator[Finding]:
    """Where the gate's β comes from, if that is not plain."""
    if only_the_system_misses(members, system):
        text = Message(
            "Every member meets the target, the weakest with β = {beta:.2f}. Only the system misses it, because the "
            "gate fails when any one of them does.",
            beta=members[system.governing].beta,
        )
        yield Finding(Kind.EXPLANATION, WHOLE_GATE, text)
    if abs(system.beta - system.target) < _TOO_CLOSE:
        text = Message("The system's β is within 0.05 of its target: closer than the method can tell apart.")
        yield Finding(Kind.EXPLANATION, WHOLE_GATE, text)
    if system.beta_usual < system.target <= system.beta_closed and not blocked:
        text = Message(
            "The closed gate meets its target (β = {beta:.2f}); the start of hoisting does not.",
            beta=system.beta_closed,
        )
        yield Finding(Kind.EXPLANATION, OfCase("hoisting"), text)
    if system.beta < system.target <= system.beta_usual:
        text = Message(
            "Without its rare load cases the gate would meet its target (β = {beta:.2f}).",
            beta=system.beta_usual,
        )
        yield Finding(Kind.EXPLANATION, WHOLE_GATE, text)
    if (
        members[system.governing].governing_case.endswith("hoisting")
        and gate.hoisting.pin_diameter_mm is None
    ):
        text = Message(
            "Hoisting governs, with an assumed trunnion pin: give hoisting.pin_diameter_mm from the drawings."
        )
        yield Finding(Kind.EXPLANATION, OfCase("hoisting"), text)
    for name, member in members.items():
        if not (member.in_system or member.passes):
            text = Message(
                "{member} is below its target: β = {beta:.2f} against {target:g}.",
                member=name,
                beta=member.beta,
                target=member.target,
            )
            yield Finding(Kind.SERVICEABILITY, OfLimitState(name), text)


def on_members(members: Mapping[str, CorrodedMember]) -> Iterator[Finding]:
    """The members that were read to be far worse than the others of their kind."""
    read = {
        (name, group): plate.mean_mm
        for name, member in members.items()
        for group, plate in member.plates.items()
        if plate.source == "survey"
    }
    for (name, group), loss in read.items():
        others = [other_loss for (other, kind), other_loss in read.items() if kind == group and other != name]
        if others and loss > 2 * median(others) + _STANDS_OUT:
            text = Message(
                "The {member} stands out: its {group} has lost {mean:.2f} mm, against {usual:.2f} mm in others "
                "of its kind.",
                member=name,
                group=group,
                mean=loss,
                usual=median(others),
            )
            yield Finding(Kind.STANDS_OUT, OfMember(name), text)


def on_allowable_values(model: RandomGate, allowable: Mapping[str, Allowed]) -> Iterator[Finding]:
    if over := [name for name, row in allowable.items() if not row.passes]:
        text = Message("Over the allowable values of SL 74: {groups}.", groups=", ".join(over))
        if model.factored:
            text = Message("These do not pass the code check: {groups}.", groups=", ".join(over))
        yield Finding(Kind.ALLOWABLE, WHOLE_GATE, text)


def on_checks_switched_off(gate: GateFile) -> Iterator[Finding]:
    if not gate.criteria.arm_bearing:
        text = Message("The bearing of the arms on the girders is not checked, as the gate file asks.")
        yield Finding(Kind.ASSUMPTION, WHOLE_GATE, text, Message("Check it by hand."))


def on_unused_limits(gate: GateFile) -> Iterator[Finding]:
    """The gate file's entries that are for allowable stresses, under a standard that has none."""
    keys = sorted(key for key in gate.criteria.model_fields_set if "allowable" in key or key == "age_factor")
    if keys and gate.usace_options:
        text = Message(
            "The code check has factored loads, and does not use these entries: {listing}.",
            listing=", ".join(f"criteria.{key}" for key in keys),
        )
        yield Finding(Kind.ASSUMPTION, WHOLE_GATE, text)


def on_lengths(lengths: Mapping[str, EffectiveLength]) -> Iterator[Finding]:
    """The arms' effective lengths that are longer than the gate file's."""
    for plane, length in lengths.items():
        key = _LENGTH_FACTORS[plane]
        if length.larger_factor > length.assumed_factor:
            text = Message(
                "Buckling implies a longer arm than a {key} of {assumed:.3g} assumes. The members' β and stresses use "
                "{used:.3f}; the published method keeps the gate file's.",
                key=key,
                assumed=length.assumed_factor,
                used=length.larger_factor,
            )
            yield Finding(Kind.MODELLING, WHOLE_GATE, text)
        for level, factor in length.longer_by_level.items():
            text = Message(
                "The {member} buckles together with a more slender arm. Its β and stresses use a {key} of {used:.3f}.",
                member=f"arm_{level}",
                key=key,
                used=factor,
            )
            yield Finding(Kind.MODELLING, OfMember(f"arm_{level}"), text)


def on_sampling(system: SystemResult) -> Iterator[Finding]:
    if system.sampling_cov > 0.15:
        text = Message("The system's Pf is sampled only to {cov:.0%}.", cov=system.sampling_cov)
        yield Finding(Kind.MODELLING, WHOLE_GATE, text)


def on_far_tails(model: RandomGate, years_left: float | None) -> Iterator[Finding]:
    """Whether the likeliest failure needs over half a plate to be gone, today or where the years left end."""
    zones = model.analysis.structure.zones
    for years in dict.fromkeys([0.0, years_left or 0.0]):
        then = Scenario(years=years)
        point = governing(model, then)
        over_half = any(
            depth.max() > COVERED * zones[zone].design for zone, depth in point.corrosion.lost.items()
        )
        if over_half and system_beta(model, then) < REMOTE:
            text = Message(
                "{years:.0f} years after the survey, the likeliest failure needs a plate of the {member} to lose over "
                "{covered:.0%} of its thickness. That is the far tail of the depth's distribution, which no "
                "readings reach.",
                years=years,
                member=point.member,
                covered=COVERED,
            )
            yield Finding(Kind.MODELLING, OfMember(point.member), text)
