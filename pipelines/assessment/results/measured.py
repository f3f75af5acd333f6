"""Strain gauges' stresses beside ours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from ....fem.linear_forces import Loads
from ....fem.probes.probe import Readings
from ....geometry.components import Components, crosses, up_the_skin
from ....geometry.members import Bar, Member
from ....geometry.message import Message, about
from ...errors import InputError
from ...inputs.gates.appraisal_tables import MeasuredStress
from ...inputs.gates.schema import GateFile
from ..model.checked_sites import CheckedSites, checked_sites
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY

# By kind of member, the check whose demand is a true stress. A brace has none: its one check holds its buckling too.
_ASPECTS = {"arm": "strength", "girder": "bending", "rib": "bending", "skin": "stress", "diaphragm": "stress"}
# Assumed: a measurement is well above ours if it passes this many times ours by this many MPa.
WELL_ABOVE, GAUGE_ERROR_MPA = 1.15, 5.0


@dataclass(frozen=True, kw_only=True)
class Measured:
    """Ours is the greatest in the nearest section that is checked, from the water alone, at each plate's mean loss."""

    member: str
    case: str
    head_m: float
    measured_MPa: float  # as a magnitude
    computed_MPa: float
    is_well_above: bool


def check_measured(gate: GateFile, components: Components) -> None:
    """Refuses an entry whose member, place or load case the gate does not have."""
    members = _members(components)
    for number, entry in enumerate(gate.measured_stresses, 1):
        key = f"measured_stresses[{number}]"
        if entry.member not in members:
            reason = Message("must be from {listing}", listing=", ".join(members))
            raise InputError(about(f'{key}.member = "{entry.member}"', reason))
        reaches = _reaches(gate, members[entry.member])
        for name in ("along_m", "across_m", "height_m"):
            if (at := getattr(entry, name)) is not None and name not in reaches:
                reason = Message("a place on this member is given by {listing}", listing=", ".join(reaches))
                raise InputError(about(f"{key}.{name}", reason))
            if at is not None and at > reaches[name]:
                reason = Message("must be from 0 to {most:g}", most=round(reaches[name], 3))
                raise InputError(about(f"{key}.{name} = {at:g}", reason))
        if entry.case == "hoisting" and not gate.hoisting.check:
            raise InputError(about(f"{key}.case", Message("needs hoisting.check = true")))


def measured_stresses(model: RandomGate) -> Iterator[Measured]:
    depths = model.typical_depths(sds=0.0)
    thickness = model.corroding.thickness(depths)
    friction = model.loads.nominal().friction

    @cache
    def from_the_water(case: str, head_m: float) -> Readings:
        wet, dry = (
            model.forces.solved(case, thickness, Loads(np.array([1e3 * head_m]), np.array([water]), friction))
            for water in (1.0, 0.0)
        )
        return {name: wet[name] - dry[name] for name in wet}

    members = _members(model.components)
    for entry in model.analysis.gate.measured_stresses:
        sites = _sites_at(model, entry, members[entry.member], depths)
        forces = sites.gathered(from_the_water(entry.case, entry.head_m)[sites.probe])[:, None, :, None, None]
        lost = sites.corroded(TODAY, depths[None]).lost
        ours = float(sites.demand(forces, lost, model.stability, plates_buckle=False).max())
        yield Measured(
            member=entry.member,
            case=entry.case,
            head_m=entry.head_m,
            measured_MPa=abs(entry.stress_MPa),
            computed_MPa=ours,
            is_well_above=abs(entry.stress_MPa) > WELL_ABOVE * ours + GAUGE_ERROR_MPA,
        )


def _members(components: Components) -> dict[str, Member]:
    return {one.name: one.member for one in components.all if one.member.kind in _ASPECTS}


def _reaches(gate: GateFile, member: Member) -> dict[str, float]:
    """The keys that give a place on a member, each with its greatest value."""
    if member.kind == "arm":
        assert isinstance(member, Bar)
        return {"along_m": member.ends[1] / 1e3}
    across = {"across_m": gate.gate.width_m} if crosses(member) else {}
    return across | ({} if isinstance(member, Bar) else {"height_m": gate.gate.height_m})


def _sites_at(model: RandomGate, entry: MeasuredStress, member: Member, depths: np.ndarray) -> CheckedSites:
    """Of all of a member's sites, those that are nearest to a gauge."""
    check = next(
        check
        for check in model.analysis.checks
        if check.members.kind == member.kind
        and check.mode.aspect == _ASPECTS[member.kind]
        and member.number in (each.number for each in check.members.members)
    )
    sites = checked_sites(check, model.corroding, model.forces.cases, model.components.thinnest(depths))
    sites = sites[np.flatnonzero([str(name) == entry.member for name in sites.member_ids])]

    layout = model.analysis.structure.layout
    spot = [math.nan, math.nan]
    if entry.along_m is not None:
        spot[0] = 1e3 * entry.along_m
    if entry.height_m is not None:
        spot[0] = up_the_skin(layout, 1e3 * entry.height_m)
    if entry.across_m is not None:
        spot[1] = 1e3 * entry.across_m - layout.half_width
    distance = np.hypot(*np.nan_to_num(sites.sites.spot - spot).T)
    return sites[np.flatnonzero(distance <= distance.min() + 1.0)]
