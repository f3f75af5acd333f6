"""A gate file's load cases, with assumed values where it has none."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ....fem import loads
from ....fem.hoists import Drag, Hoist, Lug, Ropes, leaves_skin
from ....fem.load_cases import LoadCase
from ....fem.supports import Supports
from ....fem.water import closed_form_load
from ....geometry.layout import Layout, lay_out, radial
from ....geometry.message import Message, about
from ...errors import InputError
from . import case_tables as tables
from .repaired import stated_mass_t
from .schema import GateFile

# An assumed pin is sized for this mean pressure on its bush, and spans so many diameters more than that is long.
BEARING_MPA, PIN_PLAY = 25.0, 0.4
ROPE_STRAIN = 0.003  # assumed, under the opening force: a working stress of 300 MPa over a modulus of 100 GPa
_FAR = 1e7  # a hoist that is straight above its lug


def load_cases(gate: GateFile) -> dict[str, LoadCase]:
    """The usual ones that an assessment checks."""
    return {"closed": closed(gate)} | ({"hoisting": hoisting(gate)} if gate.hoisting.check else {})


def load_case(gate: GateFile, name: str) -> LoadCase:
    """A case that may be on either side is on the right, unless its table says which."""
    if name in ("closed", "hoisting"):
        return closed(gate) if name == "closed" else hoisting(gate)
    if name not in _RARE:
        raise InputError(
            about(
                f"case = {name!r}",
                Message("must be one of closed, hoisting, {listing}", listing=", ".join(_RARE)),
            )
        )
    if (table := gate.rare_cases.get(name)) is None:
        raise InputError(about(f"case = {name!r}", _why_absent(gate, name)))
    found = _RARE[name](gate, table)
    return found.mirrored() if getattr(table, "side", None) == "left" else found


def _why_absent(gate: GateFile, name: str) -> Message:
    table = name.removesuffix("_hoisting")
    if table not in gate.cases.named:
        return Message("the gate file has no table [cases.{label}]", label=table)
    key = "cases.flood.opened" if gate.hoisting.check else "hoisting.check"
    return Message("the gate file leaves it out, since {key} is false", key=key)


def closed(gate: GateFile) -> LoadCase:
    return LoadCase(tailwater=1e3 * gate.water.tailwater_m)


def hoisting(gate: GateFile) -> LoadCase:
    """The moment at which the gate leaves its sill."""
    options = gate.hoisting
    seals = loads.SealFriction(
        options.seal_friction, options.seal_width_mm, options.seal_preload_kN_per_m, has_top_seal(gate)
    )
    acting: dict[str, loads.WaterLoad] = {"pressure": loads.Pressure(), "seals": seals}
    if mass := stated_mass_t(gate):
        acting["added_weight"] = loads.AddedWeight(mass)
    return LoadCase(
        tailwater=1e3 * gate.water.tailwater_m,
        supports=Supports(on_sill=False),
        water_loads=acting,
        balance=hoist(gate),
        pin_radius=pin_diameter_mm(gate) / 2,
        rope_stretch=ROPE_STRAIN * _rope_length(gate) if options.kind == "ropes" else 0.0,
    )


def _rope_length(gate: GateFile) -> float:
    """From the sill to the drum. Unless that is placed, it is assumed to stand a gate's height above the water."""
    above_the_water = max(gate.water.head_m, gate.gate.height_m) + gate.gate.height_m
    return 1e3 * (gate.hoisting.hoist_height_m or above_the_water)


def hoist(gate: GateFile) -> Hoist:
    options, layout, z = gate.hoisting, lay_out(gate), 500 * lug_spacing_m(gate)
    drum = None
    if options.hoist_upstream_m is not None and options.hoist_height_m is not None:
        drum = (-1e3 * options.hoist_upstream_m, 1e3 * options.hoist_height_m + layout.sill_y)
    if options.on_skin:
        if drum and (
            math.hypot(*drum) <= layout.radius or leaves_skin(drum, layout.radius) < layout.girder_angles[0]
        ):
            raise InputError(
                Message(
                    "hoisting.hoist_upstream_m = {hoist_upstream_m:g} and hoist_height_m = "
                    "{hoist_height_m:g}: from there a rope would not lie on the skin down to its lowest girder",
                    hoist_upstream_m=options.hoist_upstream_m,
                    hoist_height_m=options.hoist_height_m,
                )
            )
        return Ropes(z, drum)
    radius, height = (1e3 * value for value in lug_m(gate))
    if radius > layout.radius:
        raise InputError(
            about(
                f"hoisting.lug_radius_m = {radius / 1e3:g}",
                Message("must be at most {radius:g}, the skin's", radius=layout.radius / 1e3),
            )
        )
    if abs(height + layout.sill_y) >= radius:
        raise InputError(
            about(
                f"hoisting.lug_height_m = {height / 1e3:g}",
                Message("no point at that height is {radius:g} m from the trunnion", radius=radius / 1e3),
            )
        )
    x, y, _ = (radius * radial(math.asin((height + layout.sill_y) / radius))).tolist()
    return Lug((x, y, z), drum or (x, _FAR))


def holds_down(gate: GateFile) -> Hoist | None:
    """Ropes cannot."""
    return hoist(gate) if gate.hoisting.kind != "ropes" else None


def has_top_seal(gate: GateFile) -> bool:
    return gate.kind == "submerged" if gate.hoisting.top_seal is None else gate.hoisting.top_seal


def lug_spacing_m(gate: GateFile) -> float:
    """Unless given, that of the arms; but ropes on the skin lie over the nearest vertical rib or web."""
    if gate.hoisting.central or gate.hoisting.lug_spacing_m:
        return gate.hoisting.lug_spacing_m or 0.0
    layout = lay_out(gate)
    if not (gate.hoisting.on_skin and (backed := backed_lines(layout))):
        return gate.arms.spacing_m
    return round(min(backed, key=lambda z: abs(z - layout.arm_z)) / 500, 9)


def backed_lines(layout: Layout) -> tuple[float, ...]:
    """The distances from the middle at which a vertical member stands behind the skin."""
    return (*layout.rib_z, *(() if layout.behind_ribs else layout.frame_z))


def lug_m(gate: GateFile) -> tuple[float, float]:
    """The radius and the height of a lug behind the skin: on the lowest girder's rear flange unless given."""
    options, layout = gate.hoisting, lay_out(gate)
    radius = options.lug_radius_m or layout.levels[0].rear / 1e3
    level = radius * math.sin(layout.girder_angles[0]) - layout.sill_y / 1e3
    return radius, level if options.lug_height_m is None else options.lug_height_m


def pin_diameter_mm(gate: GateFile, head: float | None = None) -> float:
    """As given, or else sized for the gate file's head or another, in mm."""
    if gate.hoisting.pin_diameter_mm:
        return gate.hoisting.pin_diameter_mm
    design_head = 1e3 * gate.water.head_m if head is None else head
    load = closed_form_load(lay_out(gate), max(design_head, 1e3 * gate.gate.height_m), 0.0)
    return 10.0 * math.ceil(math.sqrt(math.hypot(*load) / 2 / (tables.BUSH_LENGTH * BEARING_MPA)) / 10)


def pin_lengths_mm(gate: GateFile) -> tuple[float, float]:
    """The bush's length, and the pin's span between the middles of its two supports."""
    diameter = pin_diameter_mm(gate)
    bush = gate.trunnion.bush_length_mm or tables.BUSH_LENGTH * diameter
    return bush, gate.trunnion.pin_span_mm or bush + PIN_PLAY * diameter


def _guided(gate: GateFile, **changes: Any) -> LoadCase:
    supports = Supports(on_sill=False, guided=True)
    return replace(hoisting(gate), supports=supports, **changes)


def _one_hoist(gate: GateFile, table: tables.Skewed) -> LoadCase:
    return _guided(gate, balanced_by=(1.0, 0.0), guide_friction=table.guide_friction)


def _jammed(gate: GateFile, table: tables.Jammed) -> LoadCase:
    """One edge is caught between the sill and the lowest girder. Friction on the guides would relieve it, and gets no
    credit."""
    layout, force = lay_out(gate), table.force_kN or gate.hoisting.capacity_kN or 0.0
    jam = Drag(layout.half_width, layout.sill_angle, layout.girder_angles[0])
    return _guided(gate, balance=jam, balanced_by=(1.0, 0.0), stalled=(hoist(gate), 500 * force))


def _uneven_friction(gate: GateFile, table: tables.UnevenFriction) -> LoadCase:
    return replace(hoisting(gate), pin_friction=(table.friction, None), guide_friction=table.guide_friction)


def _on_sill(gate: GateFile, added: dict[str, loads.WaterLoad], **changes: Any) -> LoadCase:
    return replace(closed(gate), lets_go=True, water_loads={"pressure": loads.Pressure(), **added}, **changes)


def _levels(gate: GateFile, table: tables.Flood | tables.ReverseHead) -> LoadCase:
    tailwater = gate.water.tailwater_m if table.tailwater_m is None else table.tailwater_m
    return _on_sill(gate, {}, head=1e3 * table.head_m, tailwater=1e3 * tailwater)


def _flood_hoisting(gate: GateFile, table: tables.Flood) -> LoadCase:
    """A pin that is only assumed is sized for the flood, as a designer would have sized it."""
    flood = _levels(gate, table)
    pin_radius = pin_diameter_mm(gate, flood.head) / 2
    return replace(hoisting(gate), head=flood.head, tailwater=flood.tailwater, pin_radius=pin_radius)


def _earthquake(gate: GateFile, table: tables.Earthquake) -> LoadCase:
    below = 1e3 * ((table.pool_depth_m or gate.water.head_m) - gate.water.head_m)
    return _on_sill(
        gate, {"earthquake": loads.Hydrodynamic(table.acceleration_g, below)}, shake=table.acceleration_g
    )


def _ice(gate: GateFile, table: tables.Ice) -> LoadCase:
    top = None if table.height_m is None else 1e3 * table.height_m
    return _on_sill(gate, {"ice": loads.Ice(table.load_kN_per_m, 1e3 * table.thickness_m, top)})


def _silt(gate: GateFile, table: tables.Silt) -> LoadCase:
    """Rankine's active pressure."""
    share = math.tan(math.radians(45 - table.friction_angle_deg / 2)) ** 2
    return _on_sill(
        gate, {"silt": loads.Silt(1e3 * table.depth_m, 1e-6 * table.unit_weight_kN_per_m3 * share)}
    )


def _silt_hoisting(gate: GateFile, table: tables.Silt) -> LoadCase:
    lifted = hoisting(gate)
    return replace(lifted, water_loads={**lifted.water_loads, **_silt(gate, table).water_loads})


def _wave(gate: GateFile, table: tables.Wave) -> LoadCase:
    return _on_sill(gate, {"wave": loads.Wave(1e3 * table.height_m, 1e3 * (table.length_m or math.inf))})


_RARE: dict[str, Callable[[GateFile, Any], LoadCase]] = {
    "one_hoist": _one_hoist,
    "jammed": _jammed,
    "uneven_friction": _uneven_friction,
    "flood": _levels,
    "flood_hoisting": _flood_hoisting,
    "reverse_head": _levels,
    "earthquake": _earthquake,
    "ice": _ice,
    "silt": _silt,
    "silt_hoisting": _silt_hoisting,
    "wave": _wave,
}
