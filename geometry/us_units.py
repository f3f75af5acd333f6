"""The US units that a gate file may use."""

# Each US unit in the metric ones that it may stand for.
US_UNITS = {
    "ft": {"m": 0.3048, "mm": 304.8},
    "in": {"m": 0.0254, "mm": 25.4},
    "ksi": {"MPa": 6.894757},
    "kip": {"kN": 4.448222, "t": 0.45359237},  # a force, or the mass that weighs 1000 lb
    "kip_per_ft": {"kN_per_m": 14.593903},
}
