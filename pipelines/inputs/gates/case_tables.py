"""The gate file's tables for hoisting, the trunnion and the rare load cases."""

from collections.abc import Callable, Iterator
from typing import Annotated, Literal, Self

from pydantic import StrictBool, model_validator

from ....geometry.fields import FileTable, between, one_of
from ....geometry.message import Message, about
from .finding_tables import Day

BUSH_LENGTH = 1.2  # in diameters of the pin, unless given

Friction = Annotated[float, between(0, 1.5)]
Level = Annotated[float, between(0, 300)]
Force = Annotated[float, between(1, 100_000)]
Probability = Annotated[float, between(1e-6, 1)]
Side = Annotated[Literal["left", "right"], one_of("left", "right")]


class Hoisting(FileTable):
    check: StrictBool = True
    kind: Annotated[Literal["ropes", "cylinders", "screw"], one_of("ropes", "cylinders", "screw")] = "ropes"
    ropes: Annotated[Literal["upstream", "downstream"], one_of("upstream", "downstream")] = "upstream"
    central: StrictBool = False
    lug_spacing_m: Annotated[float, between(0.1, 60)] | None = None
    lug_radius_m: Annotated[float, between(0.3, 60)] | None = None
    lug_height_m: Annotated[float, between(0, 60)] | None = None
    hoist_upstream_m: Annotated[float, between(-60, 100)] | None = None
    hoist_height_m: Annotated[float, between(0, 400)] | None = None
    capacity_kN: Force | None = None
    closing_capacity_kN: Force | None = None
    measured_force_kN: Force | None = None
    measured_date: Day | None = None
    measured_head_m: Level | None = None
    seal_friction: Friction = 0.5
    seal_width_mm: Annotated[float, between(0, 500)] = 50.0
    seal_preload_kN_per_m: Annotated[float, between(0, 50)] = 0.1
    top_seal: StrictBool | None = None
    trunnion_friction: Friction = 0.3
    trunnion_friction_cov: Annotated[float, between(0, 1)] = 0.0
    pin_diameter_mm: Annotated[float, between(20, 2000)] | None = None

    @property
    def on_skin(self) -> bool:
        return self.kind == "ropes" and self.ropes == "upstream"

    @model_validator(mode="after")
    def _one_arrangement(self) -> Self:
        if (self.hoist_upstream_m is None) != (self.hoist_height_m is None):
            raise ValueError(
                Message("give both hoisting.hoist_upstream_m and hoisting.hoist_height_m, or neither")
            )
        if self.central and self.lug_spacing_m:
            raise ValueError(
                Message("hoisting.lug_spacing_m: a central hoist has one lug; give one of the two keys")
            )
        if self.kind != "ropes" and self.ropes == "downstream":
            raise ValueError(
                Message('hoisting.ropes is for ropes, and hoisting.kind is "{kind}"', kind=self.kind)
            )
        if self.kind == "ropes" and self.closing_capacity_kN:
            raise ValueError(
                Message("hoisting.closing_capacity_kN is for cylinders or a screw, since ropes cannot push")
            )
        for key in ("lug_radius_m", "lug_height_m") if self.on_skin else ():
            if getattr(self, key) is not None:
                raise ValueError(
                    Message(
                        "hoisting.{key} is for a lug behind the skin: give "
                        'hoisting.kind = "cylinders" or hoisting.ropes = "downstream"',
                        key=key,
                    )
                )
        if self.measured_head_m is not None and self.measured_force_kN is None:
            raise ValueError(Message("hoisting.measured_head_m needs hoisting.measured_force_kN"))
        if not self.check and (self.capacity_kN or self.measured_force_kN):
            key = "capacity_kN" if self.capacity_kN else "measured_force_kN"
            raise ValueError(Message("hoisting.{key} would go unused while hoisting.check is false", key=key))
        return self


class Trunnion(FileTable):
    """Beside `hoisting.pin_diameter_mm`."""

    bush_length_mm: Annotated[float, between(20, 4000)] | None = None
    pin_span_mm: Annotated[float, between(20, 5000)] | None = None
    pin_yield_MPa: Annotated[float, between(150, 1200)] = 295.0
    bush_yield_MPa: Annotated[float, between(10, 1000)] = 150.0
    bush_allowable_MPa: Annotated[float, between(2, 300)] = 50.0


class Case(FileTable):
    """`probability` is that of occurring within `load.reference_years`."""

    probability: Probability = 0.1
    allowable_factor: Annotated[float, between(1, 2)] = 1.15


class OneSided(Case):
    side: Side | None = None


class Skewed(OneSided):
    guide_friction: Friction = 0.15


class Jammed(OneSided):
    force_kN: Force | None = None


class UnevenFriction(Skewed):
    friction: Friction


class Flood(Case):
    """If it is `opened`, the gate is also hoisted at this level."""

    head_m: Level
    tailwater_m: Level | None = None
    opened: StrictBool = True


class ReverseHead(Case):
    tailwater_m: Annotated[float, between(0.01, 300)]
    head_m: Level = 0.0


class Earthquake(Case):
    """`acceleration_g` is that at the gate's support, which near a dam's top is several times the ground's."""

    acceleration_g: Annotated[float, between(0.001, 3)]
    pool_depth_m: Level | None = None


class Ice(Case):
    probability: Probability = 0.5
    load_kN_per_m: Annotated[float, between(0.1, 1000)]
    thickness_m: Annotated[float, between(0.1, 3)] = 0.3
    height_m: Annotated[float, between(0.1, 60)] | None = None


class Silt(Case):
    probability: Probability = 0.5
    depth_m: Annotated[float, between(0.01, 300)]
    unit_weight_kN_per_m3: Annotated[float, between(1, 25)] = 8.0
    friction_angle_deg: Annotated[float, between(0, 45)] = 0.0


class Wave(Case):
    probability: Probability = 0.5
    height_m: Annotated[float, between(0.01, 15)]
    length_m: Annotated[float, between(1, 1000)] | None = None


class Cases(FileTable):
    one_hoist: Skewed | None = None
    jammed: Jammed | None = None
    uneven_friction: UnevenFriction | None = None
    flood: Flood | None = None
    reverse_head: ReverseHead | None = None
    earthquake: Earthquake | None = None
    ice: Ice | None = None
    silt: Silt | None = None
    wave: Wave | None = None

    @property
    def named(self) -> dict[str, Case]:
        return {name: table for name, table in self if table}

    def faults(self, hoisting: Hoisting, head: float, tailwater: float, height: float) -> Iterator[str]:
        """What does not fit the rest of the gate file."""
        if self.one_hoist and hoisting.central:
            yield Message("cases.one_hoist: a central hoist has no second one to lose")
        if self.jammed and not (self.jammed.force_kN or hoisting.capacity_kN):
            yield Message(
                "cases.jammed.force_kN is missing: give the hoist's greatest force, or hoisting.capacity_kN"
            )
        if self.jammed and (force := self.jammed.force_kN) and force < (hoisting.capacity_kN or 0.0):
            yield _outside(
                "jammed.force_kN", force, _at_least, "hoisting.capacity_kN", hoisting.capacity_kN or 0.0
            )
        if (worn := self.uneven_friction) and worn.friction < hoisting.trunnion_friction:
            yield _outside(
                "uneven_friction.friction",
                worn.friction,
                _at_least,
                "hoisting.trunnion_friction",
                hoisting.trunnion_friction,
            )
        if (flood := self.flood) and flood.head_m < head:
            yield _outside("flood.head_m", flood.head_m, _at_least, "water.head_m", head)
        if flood and (flood.tailwater_m or tailwater) > flood.head_m:
            yield _outside(
                "flood.tailwater_m", flood.tailwater_m, _at_most, Message("its head_m"), flood.head_m
            )
        if flood and flood.opened and "opened" in flood.model_fields_set and not hoisting.check:
            yield Message("cases.flood.opened would go unused while hoisting.check is false")
        if (back := self.reverse_head) and back.tailwater_m <= back.head_m:
            yield _outside(
                "reverse_head.tailwater_m", back.tailwater_m, _more_than, Message("its head_m"), back.head_m
            )
        if (quake := self.earthquake) and quake.pool_depth_m is not None and quake.pool_depth_m < head:
            yield _outside("earthquake.pool_depth_m", quake.pool_depth_m, _at_least, "water.head_m", head)
        if (silt := self.silt) and silt.depth_m > head:
            yield _outside("silt.depth_m", silt.depth_m, _at_most, "water.head_m", head)
        if (ice := self.ice) and (ice.height_m or 0.0) > height:
            yield _outside("ice.height_m", ice.height_m, _at_most, "gate.height_m", height)
        if ice and ice.height_m is None and head - ice.thickness_m > height:
            yield Message(
                "cases.ice.height_m is missing: the waterline is above the gate, so say where it strikes"
            )


def _outside(
    key: str, value: float | None, rule: Callable[[float, str], str], other: str, limit: float
) -> str:
    return about(f"cases.{key} = {value:g}", rule(limit, other))


def _at_least(limit: float, other: str) -> str:
    return Message("must be at least {at_least}, which is {other}", at_least=f"{limit:g}", other=other)


def _at_most(limit: float, other: str) -> str:
    return Message("must be at most {at_most}, which is {other}", at_most=f"{limit:g}", other=other)


def _more_than(limit: float, other: str) -> str:
    return Message("must be more than {limit:g}, which is {other}", limit=limit, other=other)
