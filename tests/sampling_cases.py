"""Unlike synthetic gates whose β lies between 2.7 and 4.2, for holding the engine against plain sampling.

All are checked while hoisting too.
"""

import tomllib
from pathlib import Path

from radialgate.pipelines import GateFile

from .framings import framed

MESH_SIZE_MM = 500


def worn(mean, sd, **more):
    return {"mean_mm": mean, "sd_mm": sd, "distribution": "gamma", **more}


def coarse(corrosion, **changes):
    tables = tomllib.loads((Path(__file__).parent / "cases" / "coarse_gate.toml").read_text("utf-8"))
    tables["corrosion"] = {"years_in_service": 30, **corrosion}
    for table, keys in changes.items():
        tables[table] = tables.get(table, {}) | keys
    return GateFile.model_validate(tables)


LIGHT = {"unsurveyed": worn(0.6, 0.2)}
CASES = {
    "deep water, little loss": coarse(LIGHT, water={"head_m": 8.0}),
    "uncertain pin friction": coarse(
        LIGHT, hoisting={"pin_diameter_mm": 200, "trunnion_friction": 0.3, "trunnion_friction_cov": 0.4}
    ),
    "unevenly worn arms": coarse(
        {**LIGHT, "arm_flange": worn(2.2, 1.2), "arm_web": worn(1.6, 0.8)}, water={"head_m": 5.0}
    ),
    "pitted skin": coarse({**LIGHT, "skin": worn(2.4, 1.1)}, skin={"thickness_mm": 10}),
    "no survey": coarse({"years_in_service": 20}),
    "uniform model": coarse(
        {**LIGHT, "model": "uniform", "arm_flange": worn(2.9, 1.1), "arm_web": worn(2.0, 0.8)}
    ),
    "braced box arms, flood level": framed(
        "box_arms",
        {
            "corrosion": {"years_in_service": 30, "unsurveyed": worn(1.5, 0.6)},
            "water": {"head_m": 6.0},
            "load": {"level_mean_m": 6.0, "level_sd_m": 0.4, "distribution": "gumbel"},
        },
    ),
}
