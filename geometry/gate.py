"""The gate as its drawings describe it, in the units of the gate file."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from pydantic import model_validator

from .errors import GateError
from .fields import FileTable
from .groups import GROUP_OF
from .members import Zone
from .message import Message, about
from .steel import Steel, steel_of
from .tables import Arms, Bracing, CrossBracing, Diaphragms, Girders, Outline, Profile, Ribs, Skin

_USUAL_BRACE_MM = 8.0
_ARM_LENGTHS_PER_WIDTH = 50.0  # of an added H brace: its slenderness then stays under 200


@dataclass(frozen=True)
class AddedBrace:
    """From the arms of one `level`, counted from 0, to their neighbours. `key` is that of its repair."""

    key: str
    level: int
    along: tuple[float, float] | None  # on those arms, and on the neighbours
    width: float | None
    thickness: float | None


@dataclass(frozen=True)
class NewSteel:
    """In the members that a repair names. None stands for the grade that they had."""

    members: str
    steel: Steel | None
    is_whole: bool  # whether none of their old steel is left


class Gate(FileTable):
    gate: Outline
    skin: Skin
    girders: Girders
    ribs: Ribs
    diaphragms: Diaphragms
    arms: Arms
    bracing: Bracing | None = None
    cross_bracing: CrossBracing | None = None

    @model_validator(mode="before")
    @classmethod
    def _lowest_first(cls, given: Any) -> Any:
        """Heights are sorted as they are read, which would part them from sizes that were listed in their order."""
        with suppress(AttributeError, KeyError, TypeError):  # left for each key's own check
            values = [(k, v) for table in ("girders", "arms") for k, v in given[table].items()]
            lists = [(key, list(value)) for key, value in values if isinstance(value, list | tuple)]
            for key, heights in lists:
                if key.startswith("heights_") and len(lists) > 1 and heights != sorted(heights):
                    raise ValueError(
                        about(
                            f"girders.{key} = {heights}",
                            Message("must rise from the lowest, as the sizes listed by level do"),
                        )
                    )
        return given

    @model_validator(mode="after")
    def _one_for_each_level(self) -> Self:
        for table in ("girders", "arms"):
            for key, values in getattr(self, table).lists().items():
                if table == "girders" and self.gate.framing == "vertical" and len(set(values)) > 1:
                    raise ValueError(
                        about(
                            f"girders.{key} = {list(values)}",
                            Message("must be one value, since a vertical girder passes all levels"),
                        )
                    )
                if len(values) != len(self.girders.heights_m):
                    raise ValueError(
                        about(
                            f"{table}.{key} = {list(values)}",
                            Message(
                                "must be one value, or one for each of the {count} levels of girders.heights_m",
                                count=len(self.girders.heights_m),
                            ),
                        )
                    )
        return self

    @property
    def added_braces(self) -> tuple[AddedBrace, ...]:
        """Drawings know of no repairs, but a gate file does."""
        return ()

    @property
    def new_steels(self) -> tuple[NewSteel, ...]:
        return ()

    @property
    def has_own_bracing(self) -> bool:
        return self.bracing is not None and self.arms.bays > 1

    def steel_in(self, table: str) -> Steel:
        """Of the members that one of the tables describes."""
        found = (steel_of(one.steel, one.yield_MPa) for one in (getattr(self, table), self.gate) if one)
        return next(filter(None, found))

    def profiles(self, table: str) -> list[Profile]:
        """The sections in one of the tables, by level if they may differ; none if the gate has no such member."""
        if table in ("girders", "arms"):
            return [getattr(self, table).profile(level) for level in range(len(self.girders.heights_m))]
        if table == "ribs":
            return [self.ribs.profile(self.ribs.depth, self.ribs.section)] if self.ribs.count else []
        if table == "diaphragms":
            deepest = max(girder.depth for girder in self.profiles("girders"))
            return [self.diaphragms.profile(self.diaphragms.depth_mm or deepest)]
        if table == "bracing" and self.added_braces and not self.has_own_bracing:
            return [self._added_profile()]
        bracing = getattr(self, table) if self.arms.bays > 1 else None
        return [bracing.profile(min(arm.depth for arm in self.profiles("arms")))] if bracing else []

    def _added_profile(self) -> Profile:
        """All of a gate's braces have one section. Without any of its own, that is a square H."""
        first = self.added_braces[0]
        usual = 10.0 * max(math.ceil(100 * self.gate.radius_m / _ARM_LENGTHS_PER_WIDTH), 10)
        width = first.width or usual
        thickness = first.thickness or max(_USUAL_BRACE_MM, math.ceil(width / 25))
        if width < 4 * thickness:
            allowed = Message("must be at most {at_most}", at_most=f"{width / 4:g}")
            raise GateError(about(f"{first.key}.thickness_mm = {thickness:g}", allowed))
        return Profile("H", width, thickness, width, thickness)

    def zones_of(self, plate: str) -> list[Zone]:
        """By level or course, from the lowest. Like plates share one zone, which has the plate's own name."""
        if plate == "skin":
            values = list(self.skin.courses)
        elif plate == "girder_stiffener":
            values = [self.girders.stiffener_mm or 0.0]
        else:
            table, part = _SIZED_BY[plate]
            values = [getattr(profile, part) for profile in self.profiles(table)]
        names = [plate if len(set(values)) == 1 else f"{plate}_{n}" for n in range(1, len(values) + 1)]
        return [Zone(name, plate, GROUP_OF[plate], t) for name, t in zip(names, values, strict=True) if t]

    def zones(self) -> dict[str, Zone]:
        return {zone.name: zone for plate in GROUP_OF for zone in self.zones_of(plate)}

    def design_thickness(self) -> dict[str, float]:
        """Thickness as built of each zone of plate that this gate has."""
        return {name: zone.design for name, zone in self.zones().items()}

    def thinnest(self) -> dict[str, float]:
        """Thickness as built of the thinnest plate in each group that this gate has."""
        groups: dict[str, float] = {}
        for zone in self.zones().values():
            groups[zone.group] = min(zone.design, groups.get(zone.group, zone.design))
        return groups

    def thickness(self, depths: Mapping[str, float]) -> dict[str, float]:
        """Thickness of each zone once its group has lost `depths[group]` in all, half from each face."""
        thinnest = self.thinnest()
        for group, depth in depths.items():
            if group not in thinnest:
                raise GateError(
                    Message(
                        "{plate} is not a plate group of this gate; allowed: {listing}",
                        plate=group,
                        listing=", ".join(thinnest),
                    )
                )
            if not 0 <= depth < thinnest[group]:
                raise GateError(
                    Message(
                        "corrosion depth = {depth:g} mm on {plate}: must be "
                        "from 0 to less than its thickness of {thinnest:g} mm",
                        depth=depth,
                        plate=group,
                        thinnest=thinnest[group],
                    )
                )
        return {name: zone.design - depths.get(zone.group, 0.0) for name, zone in self.zones().items()}


# The web's and the flange's plate of the members in each table.
PLATES_OF = {
    "girders": ("girder_web", "girder_flange"),
    "ribs": ("rib_web", "rib_flange"),
    "diaphragms": ("diaphragm", "diaphragm_flange"),
    "arms": ("arm_web", "arm_flange"),
    "bracing": ("bracing_web", "bracing_flange"),
    "cross_bracing": ("cross_bracing_web", "cross_bracing_flange"),
}
_SIZED_BY = {
    plate: (table, part)
    for table, plates in PLATES_OF.items()
    for plate, part in zip(plates, ("web", "flange"), strict=True)
}
