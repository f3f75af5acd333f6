"""The gate file's repairs, placed on the gate's own plates."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import numpy as np

from ....geometry.components import Component, Components, crosses, up_the_skin
from ....geometry.members import Bar, Beam, Course, Member, Zone, is_named
from ....geometry.message import Message, about, span
from ....geometry.steel import DENSITY, steel_of
from ....reliability.corrosion.patches import EVERYWHERE
from ....reliability.corrosion.repairs import LocalWork, Repairs, Work
from ...errors import InputError
from .repair_table import RepairEntry
from .schema import GateFile

# The length at each end in which a plate takes up its force, and gets no credit. Both are assumed.
ANCHORAGE_IN_WIDTHS = 2.0  # on a flange
ANCHORAGE_OF_A_DOUBLER = 150.0  # mm, on a web or the skin
_ROOM_FOR_A_WELD = 20.0  # mm: a plate is by default so much narrower than its flange
_WIDEST_IN_THICKNESSES = 40.0  # between its two welds, it would buckle if it were wider
_TRUNNIONS = (None, "gate", "trunnion")
_TOLERANCE = 5.0  # mm
_RECENT = datetime.timedelta(
    730
)  # assumed: the gate file may still speak of the steel that so young a repair replaced


@dataclass(frozen=True)
class OnMember:
    """One repair of one physical member. `key` is its entry's, such as repairs[2]."""

    entry: RepairEntry
    key: str
    components: Components
    plates: tuple[int, ...]  # all of that member's

    @property
    def component(self) -> Component:
        return self.components.all[self.plates[0]]

    @property
    def member(self) -> Member:
        return self.component.member

    @property
    def is_on_flanges(self) -> bool:
        has_flange = isinstance(self.member, Beam) and bool(self.member.section.flanges)
        if self.entry.part == "flange" and not has_flange:
            self._refuse("part", Message("the {member} has no flange", member=self.component.name))
        return has_flange and self.entry.part != "web"

    @cached_property
    def covered(self) -> Zone:
        """The plate that a cover plate lies on."""
        if not isinstance(self.member, Beam):
            return self.member.zones[0]
        strips = self.member.section.flanges if self.is_on_flanges else self.member.section.webs
        return self.member.zone(strips[-1].zone)

    @property
    def covered_width(self) -> float:
        if isinstance(self.member, Beam):
            return self.member.section.width if self.is_on_flanges else self.member.section.height
        return float(np.ptp(self.extent[:, 0]))

    @property
    def count(self) -> int:
        """Of cover plates: one on each flange, or on each web."""
        if not isinstance(self.member, Beam):
            return 1
        return sum(strip.zone == self.covered.name for strip in self.member.section.strips)

    @cached_property
    def width(self) -> float:
        """Of a cover plate. One on a web or on the skin is as wide as that."""
        given, whole = self.entry.width_mm, self.covered_width
        if not self.is_on_flanges:
            if given:
                self._refuse("width_mm", Message("is only for a plate on a flange"))
            return whole
        assert self.entry.thickness_mm
        least = math.ceil(whole / 2)
        most = math.floor(whole + self._beyond_mid_surfaces + 0.5)
        width = min(given or max(whole - _ROOM_FOR_A_WELD, least), math.inf if given else whole)
        if not least <= width <= most:
            self._refuse("width_mm", Message("must be from {between}", between=span(f"{least}", f"{most}")))
        if width > _WIDEST_IN_THICKNESSES * self.entry.thickness_mm:
            thinnest = math.ceil(width / _WIDEST_IN_THICKNESSES)
            rule = Message(
                "must be at least {least} for a plate {width:g} mm wide", least=thinnest, width=width
            )
            self._refuse("thickness_mm", rule)
        return min(width, whole)

    @property
    def _beyond_mid_surfaces(self) -> float:
        assert isinstance(self.member, Beam)
        section = self.member.section
        return self.member.web.design * (1.0 if section.closed else 0.5 if section.one_sided else 0.0)

    @property
    def anchorage(self) -> float:
        return ANCHORAGE_IN_WIDTHS * self.width if self.is_on_flanges else ANCHORAGE_OF_A_DOUBLER

    @property
    def leg(self) -> float:
        """Of a cover plate's fillet welds."""
        assert self.entry.thickness_mm
        thickness = self.entry.thickness_mm
        if (self.entry.leg_mm or 0.0) > thickness:
            self._refuse("leg_mm", Message("must be from {between}", between=span("3", f"{thickness:g}")))
        usual = max(math.ceil(0.6 * thickness), 6) if self.is_on_flanges else thickness
        return self.entry.leg_mm or min(usual, thickness)

    def gain(self, gate: GateFile) -> float:
        """A cover plate as a thickness of the plate under it.

        On a web or the skin it bends beside the old plate, and not as one with it. If it is welded on under a head, the
        old steel keeps that share of the load: σ = F₀/A + (F − F₀)/(A + ΔA).
        """
        assert self.entry.thickness_mm
        thickness, old = self.entry.thickness_mm, self.covered.design
        if self.is_on_flanges:
            gain = thickness * self.width / self.covered_width
        else:
            gain = (old**3 + thickness**3) ** (1 / 3) - old
        steel = steel_of(self.entry.steel, self.entry.yield_MPa) or self.member.steel
        gain *= min(steel.fy(thickness) / self.member.steel.fy(self.member.thickest), 1.0)
        # No pressure on the skin is a greater share of its usual value than that at the sill.
        locked_in = min((self.entry.head_m or 0.0) / max(gate.nominal_head_m, 1e-9), 1.0)
        return gain * (1 - locked_in) / (1 + locked_in * gain / old)

    @cached_property
    def extent(self) -> np.ndarray:
        """The member's own box, as `on_member` measures. It is endless where the member does not extend."""
        return extent_box(self.components, self.member)

    @cached_property
    def box(self) -> np.ndarray:
        """Where the new steel lies."""
        layout = self.components.structure.layout
        box = self.extent.copy()
        if self.entry.height_m and not isinstance(self.member, Course):
            self._refuse("height_m", Message("is only for the skin; give along_m"))
        for key, axis in (("along_m", int(crosses(self.member))), ("height_m", 0)):
            if (ends := getattr(self.entry, key)) is None:
                continue
            least, most = range_of(self.components, self.member, axis)
            if 1e3 * ends[0] < least - _TOLERANCE or 1e3 * ends[1] > most + _TOLERANCE:
                allowed = span(f"{least / 1e3:.2f}", f"{most / 1e3:.2f}")
                self._refuse(key, Message("must be from {between}", between=allowed))
            spots = [1e3 * end - layout.half_width if axis else 1e3 * end for end in ends]
            is_a_height = not axis and not isinstance(self.member, Bar)
            spots = [up_the_skin(layout, spot) for spot in spots] if is_a_height else spots
            box[:, axis] = np.clip(spots, *self.extent[:, axis])
            if np.ptp(box[:, axis]) <= 0:
                self._refuse(key, Message("lies within the trunnion's casting or a gusset"))
        return box

    @cached_property
    def counted_box(self) -> np.ndarray:
        """Where it is credited. Steel that reaches its member's end is welded on there, and has no end of its own."""
        with np.errstate(invalid="ignore"):
            has_an_end = np.abs(self.box - self.extent) > _TOLERANCE
        inward = np.array([[1.0], [-1.0]]) * (self.anchorage if self.entry.kind == "cover_plate" else 0.0)
        box = np.where(has_an_end, self.box + inward, EVERYWHERE)
        if np.any(np.maximum(box[0], self.extent[0]) >= np.minimum(box[1], self.extent[1])):
            rule = Message(
                "is too short: a plate needs {length:.2f} m beyond each end of the place that it mends",
                length=self.anchorage / 1e3,
            )
            self._refuse("along_m" if self.entry.along_m else "height_m", rule)
        return box

    @property
    def steel_t(self) -> float:
        """The mass of its new steel."""
        sizes = np.ptp(np.where(np.isinf(self.box), 0.0, self.box), axis=0)
        length = sizes[1] if crosses(self.member) else sizes[0]
        if not isinstance(self.member, Beam):
            return DENSITY * length * sizes[0] * (self.entry.thickness_mm or self.covered.design)
        if self.entry.kind == "cover_plate":
            return DENSITY * length * self.count * self.width * (self.entry.thickness_mm or 0.0)
        design = {zone.name: zone.design for zone in self.member.zones}
        return DENSITY * length * float(self.member.section.solid(design).area)

    def _refuse(self, key: str, reason: str) -> NoReturn:
        value = getattr(self.entry, key)
        shown = list(value) if isinstance(value, tuple) else f'"{value}"' if isinstance(value, str) else value
        raise InputError(about(f"{self.key}.{key}" + ("" if value is None else f" = {shown}"), reason))


def extent_box(components: Components, member: Member) -> np.ndarray:
    layout = components.structure.layout
    box = EVERYWHERE.copy()
    if crosses(member):
        box[:, 1] = -layout.half_width, layout.half_width
    if isinstance(member, Course):
        box[:, 0] = layout.radius * (np.array(member.angles) - layout.sill_angle)
    elif not isinstance(member, Bar):
        box[:, 0] = 0.0, layout.radius * (layout.top_angle - layout.sill_angle)
    elif not crosses(member):
        box[:, 0] = member.ends
    return box


def range_of(components: Components, member: Member, axis: int) -> tuple[float, float]:
    """What the gate file may give along one coordinate, in mm: from the left edge, the trunnion or the sill."""
    layout = components.structure.layout
    if axis:
        return 0.0, 2 * layout.half_width
    if isinstance(member, Bar):
        return 0.0, member.ends[1]
    angles = member.angles if isinstance(member, Course) else (layout.sill_angle, layout.top_angle)
    low, high = (layout.radius * math.sin(angle) - layout.sill_y for angle in angles)
    return max(low, 0.0), high


def on_members(entries: Sequence[tuple[str, RepairEntry]], components: Components) -> Iterator[OnMember]:
    """Each keyed entry on each member that it names. The gate has all the braces among them, as its last."""
    braces = [key for key, entry in entries if entry.kind == "brace"]
    added = components.structure.of("bracing")[-len(braces) :] if braces else []
    for key, entry in entries:
        if entry.kind == "bearing":
            if entry.member not in _TRUNNIONS:
                rule = Message('must be "trunnion" or left out, since both bearings are replaced')
                raise InputError(about(f'{key}.member = "{entry.member}"', rule))
            continue
        if entry.kind == "brace":
            number = added[braces.index(key)].number
            names = [
                c.name for c in components.all if (c.member.kind, c.member.number) == ("bracing", number)
            ]
        else:
            names = _named(entry, key, components)
        for name in dict.fromkeys(names):
            plates = tuple(np.flatnonzero(components.names == name).tolist())
            whole = entry.model_copy(update={"along_m": None}) if entry.kind == "brace" else entry
            yield OnMember(whole, key, components, plates)


def _named(entry: RepairEntry, key: str, components: Components) -> list[str]:
    every = [*dict.fromkeys(components.names.tolist())]
    names = [name for name in every if is_named(name, entry.member or "gate")]
    needs_a_member = entry.kind == "cover_plate" or entry.is_of_a_length
    if not names or (entry.member == "gate" and needs_a_member):
        allowed = Message("must be from {listing}", listing=", ".join(every))
        raise InputError(about(f'{key}.member = "{entry.member}"', allowed))
    return names


def undated_as_of(surveyed: datetime.date | None, today: datetime.date) -> datetime.date:
    """The day from which a repair supersedes a loss or a defect that the gate file gives without a date."""
    return surveyed or today - _RECENT


def repair_records(
    gate: GateFile, repairs: Sequence[OnMember], surveyed: datetime.date | None, today: datetime.date
) -> Repairs:
    """`surveyed` is the day of the latest survey. Without one, the gate file speaks of today.

    A coating from before the known losses earns nothing, since they show how the steel has fared under it.
    """
    renewals: list[Work] = []
    coatings: list[Work] = []
    local: list[LocalWork] = []
    for repair in sorted(repairs, key=lambda repair: (repair.entry.done, repair.entry.kind != "renew")):
        entry = repair.entry
        assert entry.done
        done = datetime.date.fromisoformat(entry.done)
        year = (done - (surveyed or today)).days / 365.25
        life = (
            gate.corrosion.coating_life_years
            if entry.coating_life_years is None
            else entry.coating_life_years
        )

        work = Work(
            plates=frozenset(repair.plates),
            year=year,
            coating_life=life,
            replaces_stated=done >= undated_as_of(surveyed, today),
        )
        if entry.kind == "recoat":
            coatings.append(work)
        elif entry.kind == "cover_plate":
            local.append(_cover_plate(repair, gate, replace(work, plates=frozenset([plate_under(repair)]))))
        elif np.isinf(repair.counted_box).all():
            renewals.append(work)
            local = [earlier for earlier in local if not earlier.work.plates <= {*repair.plates}]
        else:
            local = [piece for earlier in local for piece in earlier.beside(work, repair.counted_box)]
            zones = frozenset(zone.name for zone in repair.member.zones)
            local += [
                LocalWork(work=replace(work, plates=frozenset([plate])), box=repair.counted_box, zones=zones)
                for plate in repair.plates
            ]
    later = tuple(work for work in coatings if work.replaces_stated)
    earlier = tuple(work for work in coatings if not work.replaces_stated)
    return Repairs(tuple(renewals), later, tuple(local), earlier)


def plate_under(repair: OnMember) -> int:
    return next(plate for plate in repair.plates if repair.components.groups[plate] == repair.covered.group)


def _cover_plate(repair: OnMember, gate: GateFile, work: Work) -> LocalWork:
    member = repair.member
    in_a_frame = isinstance(member, Bar) and not crosses(member)
    _ = repair.leg  # which is refused now if it does not fit
    others = [
        zone
        for zone in member.zones
        if zone.group == repair.covered.group and zone.plate != "girder_stiffener" and zone != repair.covered
    ]
    return LocalWork(
        work=work,
        box=repair.counted_box,
        zones=frozenset([repair.covered.name]),
        gain=repair.gain(gate),
        width=repair.width if in_a_frame and repair.is_on_flanges else None,
        exposed=repair.width / repair.covered_width,
        is_whole=not others,
        anchorage=repair.anchorage,
    )
