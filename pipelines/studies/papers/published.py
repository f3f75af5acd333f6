"""A published study of one gate: stresses by corrosion depth, regressions and β."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from ....geometry.fields import FileTable, between
from ....geometry.groups import GROUPS
from ....geometry.message import Message, about
from ...files.format import Format
from ...files.toml import read_toml, validate

SHIPPED = Path(__file__).with_name("arm_reliability.toml")
UNITS = {
    "upper_arm_flange": "MPa",
    "upper_arm_web": "MPa",
    "lower_arm_flange": "MPa",
    "lower_arm_web": "MPa",
    "lower_arm_moment": "kN·m",
    "in_plane_stability": "MPa",
    "out_of_plane_stability": "MPa",
}
# The row of stresses that each limit state is fitted to.
ROW_OF = {
    "arm_strength": "lower_arm_flange",
    "arm_in_plane": "in_plane_stability",
    "arm_out_of_plane": "out_of_plane_stability",
}
MAX_COEFFICIENTS = 7

Millimetres = Annotated[float, between(0, 200)]
Figures = Annotated[tuple[Annotated[float, between(-1e6, 1e6)], ...], Field(min_length=1, max_length=50)]


class Resistance(FileTable):
    mean_MPa: Annotated[float, between(10, 2000)]
    sd_MPa: Annotated[float, between(0.1, 500)]


class Depth(FileTable):
    mean_mm: Millimetres
    sd_mm: Millimetres


class SurveyRow(Depth):
    count: Annotated[int, between(1, 1e6, whole=True)] | None = None
    max_mm: Millimetres | None = None
    rate_mm_per_year: Annotated[float, between(0, 5)] | None = None
    design_mm: Millimetres | None = None
    remaining_mm: Millimetres | None = None


class Published(FileTable):
    """It gives `stresses`, `regressions` or both. Without stresses, `depths_mm` is the range of the regressions.

    `stresses` is keyed as UNITS, and `regressions`, `beta` and `pf` as ROW_OF. All also take a name that `sweep` has
    for one member, such as girder_1_bending.
    """

    format: Format
    source: Annotated[str, Field(max_length=2000)]
    depths_mm: Annotated[tuple[Millimetres, ...], Field(max_length=50)] = ()
    stresses: dict[str, Figures] = Field(default_factory=dict)
    regressions: dict[str, Figures] = Field(default_factory=dict)
    beta: dict[str, Annotated[float, between(-40, 40)]] = Field(default_factory=dict)
    pf: dict[str, Annotated[float, between(0, 1)]] = Field(default_factory=dict)
    target_beta: Annotated[float, between(0, 8)] | None = None
    years_in_service: Annotated[float, between(0, 200)] | None = None
    resistance: Resistance | None = None
    depth: Depth | None = None
    survey: dict[str, SurveyRow] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _rows_fit_the_depths(self) -> Self:
        _check_quantities("stresses", self.stresses, UNITS)
        _check_keys("survey", self.survey, GROUPS)
        for name in ("regressions", "beta", "pf"):
            _check_quantities(name, getattr(self, name), ROW_OF)
        if not (self.stresses or self.regressions):
            raise ValueError(Message("the study has neither stresses nor regressions; give at least one row"))
        for name, coefficients in self.regressions.items():
            if len(coefficients) > MAX_COEFFICIENTS:
                reason = Message("must be at most {most} coefficients", most=MAX_COEFFICIENTS)
                raise ValueError(about(f"regressions.{name}", reason))
        if list(self.depths_mm) != sorted(set(self.depths_mm)):
            raise ValueError(
                about(f"depths_mm = {list(self.depths_mm)}", Message("must rise from one to the next"))
            )
        for name, row in self.stresses.items():
            if len(row) != len(self.depths_mm):
                raise ValueError(
                    about(
                        f"stresses.{name} = {list(row)}",
                        Message(
                            "must have one value for each of the {count} depths_mm", count=len(self.depths_mm)
                        ),
                    )
                )
        return self


def read_published(path: str | Path | None = None) -> Published:
    """A study from its TOML file; by default that of Hu Qiang et al."""
    path = SHIPPED if path is None else path
    return validate(Published, read_toml(path), path)


def _check_quantities(table: str, given: Mapping[str, object], of_the_arms: Collection[str]) -> None:
    """Whether the gate has that member is seen only when the two are compared."""
    if others := [key for key in given if key not in of_the_arms]:
        from ....fem.standards.sl74 import MODES  # slow to import, and the paper itself needs none

        of_members = ["arm_flange", "arm_web", "arm_moment", *(mode.name for mode in MODES)]
        levelled = [re.sub("^(arm(?!_root)|girder)_", r"\1_N_", name) for name in of_members]
        pattern = "|".join(name.replace("_N_", r"_\d_").replace("skin_", r"skin_(\d_)?") for name in levelled)
        unknown = {key: None for key in others if not re.fullmatch(pattern, key)}
        _check_keys(table, unknown, [*of_the_arms, *(name.replace("_N_", "_1_") for name in levelled)])


def _check_keys(table: str, given: Mapping[str, object], allowed: Collection[str]) -> None:
    for key in given:
        if key not in allowed:
            raise ValueError(
                Message(
                    "{table}.{key}: unknown key; allowed: {listing}",
                    table=table,
                    key=key,
                    listing=", ".join(allowed),
                )
            )
