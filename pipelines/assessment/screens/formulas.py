"""What a run can find that β does not cover. Any of it keeps a gate from passing, and advice from reaching further."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ....fem.standards.slender_plates import slender_below
from ....geometry.components import Components
from ....geometry.members import Beam, Zone
from ....geometry.message import listed
from ....geometry.structure import Structure, Thickness
from ....reliability.message import Message
from ...inputs.gates.schema import GateFile
from ...inputs.gates.standard import safety_factor
from ...inputs.survey import Survey
from ...studies.buckling import QuickBuckling
from ...studies.collapse import CROOKED
from ...studies.limit_states import LimitState
from ..code_checks import CodeCheck, not_covered
from ..findings import WHOLE_GATE, Finding, Kind, OfFile, OfGroup, OfLimitState, OfMember
from ..model.corroding import COVERED, Corroding
from ..model.nominal import greatest_axial_force, worst_demands
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario

Nominal = Callable[[str], Mapping[str, float]]  # a check's demand in each load case
GATE_FILE_ITSELF = Message("the gate file")

_HOLDS_A_PLATE_UNTIL = 0.75  # the share of the old steel that may be lost under a cover plate; assumed


def by_formula(model: RandomGate, scenario: Scenario) -> Iterator[Finding]:
    """Everything but buckling, the quickest first."""
    gate = model.analysis.gate
    structure = model.analysis.structure
    corroding = model.corroding
    nominal = cache(partial(worst_demands, model, scenario=scenario))
    mean = model.typical_depths(scenario, 0.0)
    on_average = _on_average(model, scenario)
    thinnest_place = model.typical_depths(scenario) + corroding.worst_patch(scenario)
    thickness = model.components.thinnest(thinnest_place)

    def with_every_loss(findings: Iterable[Finding]) -> Iterator[Finding]:
        """These name a group's thinnest plate alone, yet an acceptance must lapse if another joins it."""
        for finding in findings:
            losses = thinnest_place[model.components.groups == finding.subject]
            yield replace(finding, basis=" ".join(f"{loss:.1f}" for loss in losses))

    yield from bows(gate, structure)
    yield from with_every_loss(thin_plates(gate, structure, on_average))
    yield from with_every_loss(beyond_model(structure, thickness))
    yield from gone_under_plates(model, scenario)
    yield from deep_places(corroding, mean, scenario)
    yield from with_every_loss(slender_arms(structure, thickness, plates_buckle=True))
    yield from with_every_loss(slender_others(gate, structure, thickness, nominal))
    yield from beyond_the_standard(model, scenario)
    yield from bearings(model, thickness, scenario)
    yield from deflections(model.limit_states, nominal)


def least_thicknesses(model: RandomGate) -> tuple[float, float]:
    """Today's thinnest plate: on average over its member, and at its representative thickness where that is least."""
    at_worst = model.components.thinnest(model.typical_depths() + model.corroding.worst_patch())
    return min(_on_average(model, TODAY).values()), min(at_worst.values())


def _on_average(model: RandomGate, scenario: Scenario) -> Thickness:
    corroding = model.corroding
    lost = model.typical_depths(scenario, 0.0) + corroding.mean_damage(scenario)
    return model.components.thinnest(lost - corroding.cover_all_over(scenario))


def _worst_zones(structure: Structure, key: Callable[[Zone], float]) -> list[Zone]:
    """Of each group, the one that is least by `key`."""
    worst = {zone.group: zone for zone in sorted(structure.zones.values(), key=key, reverse=True)}
    return [worst[group] for group in structure.thinnest]


def _zones_where(structure: Structure, group: str, is_found: Callable[[Zone], bool]) -> frozenset[str]:
    return frozenset(zone.name for zone in structure.zones.values() if zone.group == group and is_found(zone))


def thin_plates(gate: GateFile, structure: Structure, mean: Thickness) -> Iterator[Finding]:
    """The standard's least thickness is held against what remains on average in the worst member."""
    least = gate.criteria.least_thickness_mm
    for zone in _worst_zones(structure, lambda zone: mean[zone.name]):
        group = zone.group
        if (left := mean[zone.name]) < least - 1e-9:
            yield Finding(
                Kind.LEAST_THICKNESS,
                OfGroup(group),
                Message(
                    "The {group} has {left:.2f} mm left on average, under the {least:g} mm that {source} asks of a "
                    "load-bearing plate.",
                    source=GATE_FILE_ITSELF if gate.usace_options else "SL 74",
                    group=group,
                    left=max(left, 0.0),
                    least=least,
                ),
                Message(
                    "Survey it if its loss is assumed, or renew it. If another rule applies to this gate, give "
                    "criteria.least_thickness_mm."
                ),
                plates=_zones_where(structure, group, lambda zone: mean[zone.name] < least - 1e-9),
            )


def beyond_model(structure: Structure, thickness: Thickness) -> Iterator[Finding]:
    for zone in _worst_zones(structure, lambda zone: thickness[zone.name] / zone.design):
        group, design = zone.group, zone.design
        if (depth := design - thickness[zone.name]) > COVERED * design + 1e-9:
            yield Finding(
                Kind.MODEL_RANGE,
                OfGroup(group),
                Message(
                    "The {group} has lost {depth:.1f} of its {design:g} mm (mean plus one sd). The model behind β "
                    "covers half.",
                    group=group,
                    depth=depth,
                    design=design,
                ),
                Message("Survey it if its loss is assumed, or renew it."),
                plates=_zones_where(
                    structure, group, lambda zone: thickness[zone.name] < (1 - COVERED) * zone.design - 1e-9
                ),
            )


def gone_under_plates(model: RandomGate, scenario: Scenario) -> Iterator[Finding]:
    """A cover plate makes up for the steel under it, but is welded to that steel."""
    components = model.components
    is_covered = model.corroding.cover_all_over(scenario) > 0
    if not is_covered.any():
        return
    lost = model.typical_depths(scenario) + model.corroding.mean_damage(scenario)
    for plate in np.flatnonzero(is_covered & (lost > _HOLDS_A_PLATE_UNTIL * components.design)).tolist():
        yield Finding(
            Kind.MODEL_RANGE,
            OfGroup(str(components.groups[plate])),
            Message(
                "The {plate} has lost {depth:.1f} of its {design:g} mm under its cover plate, whose welds have too "
                "little left to hold on to.",
                plate=_plate_name(components, plate),
                depth=float(lost[plate]),
                design=components.all[plate].design,
            ),
            Message("Survey it if its loss is assumed, or renew it."),
            plates=frozenset([str(components.names[plate])]),
        )


def deep_places(corroding: Corroding, mean: np.ndarray, scenario: Scenario = TODAY) -> Iterator[Finding]:
    """One finding for each group that has lost over half a plate somewhere, however that is known."""
    components = corroding.components
    deepest = np.maximum(
        mean + corroding.worst_patch(scenario, pits=True), corroding.deepest_readings(scenario)
    )
    share_lost = deepest / components.design
    is_too_deep = deepest > COVERED * components.design + 1e-9
    for group in dict.fromkeys(components.groups[is_too_deep].tolist()):
        plates = np.flatnonzero(is_too_deep & (components.groups == group))
        worst = plates[share_lost[plates].argmax()]
        text: str = Message(
            "The {plate} has lost {depth:.1f} of its {design:g} mm in one place. The model behind β covers half.",
            plate=_plate_name(components, worst),
            depth=float(deepest[worst]),
            design=components.all[worst].design,
        )
        if others := [_plate_name(components, plate) for plate in plates.tolist() if plate != worst]:
            text = Message(
                "{text} Over half is lost in these too: {others}.", text=text, others=listed(others)
            )
        yield Finding(
            Kind.PERFORATION if share_lost[worst] >= 1 else Kind.DEEP_PIT,
            OfGroup(group),
            text,
            Message("Weld up or patch every place that is so deep, or assess each separately."),
            plates=frozenset(components.names[plates].tolist()),
            basis=" ".join(f"{components.names[plate]} {deepest[plate]:.1f}" for plate in plates),
        )


def _plate_name(components: Components, plate: int) -> Message:
    """A member's name, with the plate group if it has more than one."""
    component = components.all[plate]
    if np.count_nonzero(components.names == component.name) == 1:
        return Message("{member}", member=component.name)
    return Message("{group} of the {member}", group=component.group, member=component.name)


def slender_arms(
    structure: Structure, thickness: Thickness, *, plates_buckle: bool = False
) -> Iterator[Finding]:
    return _slender(
        structure, thickness, [(arm, None) for arm in structure.bars("arm")], plates_buckle=plates_buckle
    )


def slender_others(
    gate: GateFile, structure: Structure, thickness: Thickness, nominal: Nominal
) -> Iterator[Finding]:
    """These may carry little, so they need not reach yield, but only their own stress times the safety factor."""
    stressed = [
        (bar, min(safety_factor(gate) * max(nominal(f"{members.name}_{aspect}").values()), bar.steel.fy()))
        for kind, aspect in (
            ("girder", "bending"),
            ("bracing", "stability"),
            ("cross_bracing", "stability"),
        )
        for members in structure.sets_of(kind)
        for bar in members.beams
    ]
    # The buckling of a girder's web is part of its limit state.
    return (
        point
        for point in _slender(structure, thickness, stressed, plates_buckle=True)
        if point.subject != "girder_web"
    )


def _slender(
    structure: Structure,
    thickness: Thickness,
    bars: Sequence[tuple[Beam, float | None]],
    *,
    plates_buckle: bool,
) -> Iterator[Finding]:
    needed = sorted(
        item
        for bar, stress in bars
        for item in slender_below(bar, thickness, stress, plates_buckle=plates_buckle).items()
    )
    for name, least in dict(needed).items():
        if thickness[name] < least:
            yield Finding(
                Kind.SLENDER_PLATE,
                OfGroup(structure.zones[name].group),
                Message(
                    "At {thickness:.1f} mm the {part} is too slender for the code formulas, which need {least:.1f} mm: "
                    "it may buckle locally.",
                    thickness=thickness[name],
                    part=structure.zones[name].plate,
                    least=least,
                ),
                Message("Thicken or stiffen it, or show its strength by a collapse analysis."),
                plates=frozenset([name]),
            )


def bearings(model: RandomGate, thickness: Thickness, scenario: Scenario) -> Iterator[Finding]:
    gate = model.analysis.gate
    structure = model.analysis.structure
    for arms in structure.sets_of("arm") if gate.criteria.arm_bearing else ():
        capacity = model.analysis.standard.bearing_capacity(
            structure, arms.members[0].number, thickness
        ).value
        force = greatest_axial_force(model, arms, scenario)
        if capacity < force:
            yield Finding(
                Kind.BEARING,
                OfMember(arms.name),
                _weak_bearing(model, arms.name, float(force / capacity)),
                Message(
                    "If the drawings show bearing stiffeners there, check them by hand and give "
                    "criteria.arm_bearing = false. Otherwise stiffen the girder's web."
                ),
            )


def _weak_bearing(model: RandomGate, member: str, ratio: float) -> Message:
    if model.factored:
        return Message(
            "The plates on which the {member} bears carry {ratio:.2f} times their design strength. β does not cover "
            "this.",
            member=member,
            ratio=math.ceil(100 * ratio) / 100,
        )
    required = safety_factor(model.analysis.gate)
    return Message(
        "The plates on which the {member} bears give way at {factor:.2f} times its force, under the safety "
        "factor of {required:g}. β does not cover this.",
        member=member,
        factor=math.floor(100 * required / ratio) / 100,
        required=required,
    )


def beyond_the_standard(model: RandomGate, scenario: Scenario) -> Iterator[Finding]:
    """An acceptance of one lapses with the members' losses and with their stresses in any case."""
    for name, check, reason in not_covered(model, scenario):
        is_own = np.array([plate.member in check.members.members for plate in model.components.all])
        lost = (model.typical_depths(scenario) + model.corroding.worst_patch(scenario))[is_own]
        stresses = worst_demands(model, check.name, scenario).values()
        yield Finding(
            Kind.SLENDER_PLATE,
            OfMember(check.members.name),
            Message("The code check is not made ({name}): {reason}.", name=name, reason=reason),
            Message("Thicken or stiffen it, or show its strength by a collapse analysis."),
            basis=" ".join([*(f"{loss:.1f}" for loss in lost), *(f"{stress:.2g}" for stress in stresses)]),
        )


def over_design_strength(model: RandomGate, checks: Sequence[CodeCheck]) -> Iterator[Finding]:
    """A standard with factored loads accepts a gate by its own check, whatever β is."""
    failing = [row for row in checks if model.factored and row.ratio > 1]
    for name in dict.fromkeys(row.check for row in failing):
        own = [row for row in failing if row.check == name]
        yield Finding(
            Kind.DESIGN_STRENGTH,
            OfLimitState(name),
            Message(
                "{name}: the code check's ratio is up to {ratio:.3f}. It is over 1 in: {groups}.",
                name=name,
                ratio=max(1.001, *(row.ratio for row in own)),
                groups=", ".join(dict.fromkeys(row.case for row in own)),
            ),
            Message("Strengthen the members that fail it, or lower the loads."),
            basis=" ".join(f"{row.member} {row.case} {row.ratio:.2f}" for row in own),
        )


def deflections(states: Sequence[LimitState], nominal: Nominal) -> Iterator[Finding]:
    for state in states:
        if not state.in_system and (moved := nominal(state.name)["closed"]) > state.standard:
            yield Finding(
                Kind.DEFLECTION,
                OfLimitState(state.name),
                Message(
                    "{member} is {moved:.1f} mm, over the limit of {limit:.1f} mm. The system's β does not cover it.",
                    member=state.name,
                    moved=moved,
                    limit=state.standard,
                ),
                Message(
                    "Stiffen the girder, or show that the seals allow more and give criteria.span_over_deflection."
                ),
            )


def buckling(gate: GateFile, found: QuickBuckling, stands: Callable[[], bool]) -> Iterator[Finding]:
    """`stands` is asked only if the mode's own mesh could not be refined far enough."""
    mode, required = found.mode, safety_factor(gate)
    if mode.factor < required:
        yield Finding(
            Kind.BUCKLING,
            OfGroup(mode.plate or mode.kind),
            Message(
                "Linear buckling sets in at {factor:.2f} times the load ({part}), under the safety factor of "
                "{required:g}. β does not cover this mode.",
                factor=math.floor(100 * mode.factor) / 100,
                part=mode.plate or mode.kind,
                required=required,
            ),
            Message(
                "Look at the mode in a buckling analysis. Then renew or stiffen that part, or show by a collapse "
                "analysis that the gate carries its load after it buckles."
            ),
        )
    elif not (found.trusted or stands()):
        yield Finding(
            Kind.ACCURACY,
            WHOLE_GATE,
            Message("The mesh is too coarse to rule out plate buckling under the safety factor."),
            Message("Run again with a finer mesh."),
        )


def bows(gate: GateFile, structure: Structure) -> Iterator[Finding]:
    arms = structure.bars("arm")
    for axis, plane in enumerate(("in_plane", "out_of_plane")):
        for arm, bow in zip(arms, gate.collapse_options.bows(plane, len(arms)) or (), strict=False):
            if bow > (assumed := arm.lengths[axis] / CROOKED):
                yield Finding(
                    Kind.BOW,
                    OfMember(f"arm_{arm.number + 1}"),
                    Message(
                        "The {member} is bowed by {bow:.1f} mm, and the code's formulas allow for {assumed:.1f} "
                        "mm. β does not cover this.",
                        member=f"arm_{arm.number + 1}",
                        bow=bow,
                        assumed=assumed,
                    ),
                    Message("Straighten it, or show its strength by a collapse analysis."),
                )


def perforations(surveys: Sequence[Survey]) -> Iterator[Finding]:
    for survey in surveys:
        if holes := survey.perforations:
            yield Finding(
                Kind.PERFORATION,
                OfFile(survey.source),
                Message(
                    "{file} records steel that has rusted through, first at {place}; such places: {count}. Holes are "
                    "not modelled.",
                    file=survey.source,
                    place=holes[0].place,
                    count=len(holes),
                ),
                Message(
                    "Repair the holes or assess them separately, then take those cells out of the survey."
                ),
                basis=" ".join(hole.text for hole in holes),
            )
