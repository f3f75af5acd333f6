"""The load combinations: one for each of our load cases.

The digest seems to mislabel those for hoisting, so these are a reading of it.
"""

import math
from dataclasses import replace

from ...load_cases import LoadCase
from ...loads import Factored, Inertia
from .options import UsaceOptions

_USUAL_WITHIN = 10.0  # years, as are the next two
_UNUSUAL_WITHIN = 300.0
_UNUSUAL_WITHIN_IF_CRITICAL = 750.0

_HOISTED = {"Fs": "friction_factor", "Ft": "pin_friction_factor"}
_SKEWED = {"Hs": "unusual_water_factor", **_HOISTED, "Fb": "friction_factor"}
_BESIDE_WATER = {"Hs": "companion_water_factor"}
_WITH_SILT = {"Hs": "usual_water_factor", "G": "silt_factor"}
# By case: each load's symbol, and the key of its factor. Where a case has its own level, that sets the water's.
_LOADS: dict[str, dict[str, str]] = {
    "closed": {"Hs": "usual_water_factor"},
    "hoisting": {"Hs": "usual_water_factor", **_HOISTED},
    "one_hoist": _SKEWED,
    "uneven_friction": _SKEWED,
    "jammed": {**_BESIDE_WATER, "Q": "jam_factor", **_HOISTED},
    "flood": {},
    "flood_hoisting": _HOISTED,
    "reverse_head": {},
    "earthquake": {**_BESIDE_WATER, "EQ": "earthquake_factor"},
    "ice": {**_BESIDE_WATER, "IX": "ice_factor"},
    "wave": {**_BESIDE_WATER, "Hw": "wave_factor"},
    "silt": _WITH_SILT,
    "silt_hoisting": {**_WITH_SILT, **_HOISTED},
}
# Of a `LoadCase`'s water loads. Whatever the gate weighs beyond its plates takes the greater factor on dead load.
_SYMBOL_OF = {"pressure": "Hs", "seals": "Fs", "earthquake": "EQ", "ice": "IX", "wave": "Hw", "silt": "G"}


def factor_keys(case: str, return_years: float | None, *, is_critical: bool) -> dict[str, str]:
    """By each load's symbol, the key of its factor. A level whose return period is not known counts as unusual."""
    unusual_within = _UNUSUAL_WITHIN_IF_CRITICAL if is_critical else _UNUSUAL_WITHIN
    category = "unusual"
    if return_years is not None and return_years <= _USUAL_WITHIN:
        category = "usual"
    elif return_years is not None and return_years > unusual_within:
        category = "extreme"
    return {"Hs": f"{category}_water_factor"} | _LOADS[case]


def return_period(probability: float, years: float) -> float:
    """Of what comes at random, and has this probability of coming within so many years."""
    return 0.0 if probability == 1 else -years / math.log1p(-probability)


def factored(case: LoadCase, keys: dict[str, str], options: UsaceOptions) -> LoadCase:
    factors = {symbol: getattr(options, key) for symbol, key in keys.items()}
    loads = {
        name: Factored(load, factors[_SYMBOL_OF[name]] if name in _SYMBOL_OF else options.dead_factor)
        for name, load in case.water_loads.items()
    }
    if case.shake:
        loads["inertia"] = Factored(Inertia(case.shake), factors["EQ"])
    return replace(
        case,
        water_loads=loads,
        shake=0.0,
        stalled=case.stalled and (case.stalled[0], factors["Q"] * case.stalled[1]),
        pin_radius=factors.get("Ft", 1.0) * case.pin_radius,  # the friction's moment is in proportion to it
        guide_friction=factors.get("Fb", 1.0) * case.guide_friction,
    )


def written_out(dead_factor: float, keys: dict[str, str], options: UsaceOptions) -> str:
    terms = (f"{getattr(options, key):g} {symbol}" for symbol, key in keys.items())
    return " + ".join([f"{dead_factor:g} D", *terms])
