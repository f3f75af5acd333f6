"""The gate file: the gate, its water, its corrosion, and the assumptions that a user may change."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    StrictBool,
    field_validator,
    model_validator,
)

from ....fem.standards.joint_tables import Joints
from ....fem.standards.options import IN_PLANE_LENGTH_FACTOR, Limits, Stability
from ....fem.standards.usace.options import DEFAULTS as USACE_DEFAULTS
from ....fem.standards.usace.options import UsaceOptions
from ....geometry.clearances import check_gate
from ....geometry.fields import FileTable, between, one_of
from ....geometry.gate import AddedBrace, Gate, NewSteel
from ....geometry.message import Message, about, span
from ....geometry.steel import steel_of
from ...files.format import known_format
from .appraisal_tables import Inspected, MeasuredStress
from .case_tables import BUSH_LENGTH, Case, Cases, Hoisting, Trunnion
from .collapse_table import CollapseOptions
from .corrosion_tables import MAX_ENTRIES, Corrosion
from .finding_tables import Accepted, Defect
from .repair_table import RepairEntry
from .vibration_table import Vibration

FORMAT = 1
# Unless the file says which it is, a gate is submerged if its head is over this many times its height.
SUBMERGED_FROM = 1.1
SPAN_OVER_DEFLECTION = {"surface": 600.0, "submerged": 750.0}
REFERENCE_YEARS = 50.0  # GB 50199, from memory; it has 100 for class 1 works

Spread = Annotated[float, between(0, 0.5)]
Units = Literal["metric", "us"]
Text = Annotated[str, Field(max_length=2000)]


class Water(FileTable):
    head_m: Annotated[float, between(0, 300)]
    tailwater_m: Annotated[float, between(0, 300)] = 0.0

    @model_validator(mode="after")
    def _pushes_downstream(self) -> Self:
        if self.tailwater_m > self.head_m:
            raise ValueError(
                about(
                    f"water.tailwater_m = {self.tailwater_m:g}",
                    Message(
                        "must be from {at_least} to head_m, {head_m:g}", at_least="0", head_m=self.head_m
                    ),
                )
            )
        return self


class Load(FileTable):
    """The water is random as a factor on its load, or, if `level_sd_m` is given, as a level.

    Either is the highest in `reference_years`, the period that β and the cases' probabilities are for.
    """

    reference_years: Annotated[float, between(1, 200)] = REFERENCE_YEARS
    distribution: Literal["normal", "lognormal", "gumbel"] = "normal"
    factor_mean: Annotated[float, between(0.1, 3)] | None = None
    factor_cov: Spread | None = None
    level_mean_m: Annotated[float, between(0.01, 300)] | None = None
    level_sd_m: Annotated[float, between(0.001, 20)] | None = None

    @property
    def has_own_statistics(self) -> bool:
        """Whether the gate file says how the water scatters, in place of the published calibration."""
        return any(value is not None for value in (self.factor_mean, self.factor_cov, self.level_sd_m))

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.level_sd_m is None and self.level_mean_m is not None:
            raise ValueError(Message("load.level_mean_m needs load.level_sd_m"))
        if self.level_sd_m is not None and (self.factor_mean, self.factor_cov) != (None, None):
            raise ValueError(
                Message("give either load.level_sd_m or load.factor_mean and load.factor_cov, not both")
            )
        return self


class Statistics(FileTable):
    bias: Annotated[float, between(0.2, 3)]
    cov: Annotated[float, between(0.01, 0.5)]


class Strength(FileTable):
    mean_MPa: Annotated[float, between(10, 1000)]
    sd_MPa: Annotated[float, between(0.1, 300)]


class Resistance(FileTable):
    published_method: Strength | None = None
    arm_strength: Statistics | None = None
    arm_in_plane: Statistics | None = None
    arm_out_of_plane: Statistics | None = None
    girder_bending: Statistics | None = None
    girder_shear: Statistics | None = None
    girder_deflection: Statistics | None = None
    rib_bending: Statistics | None = None
    skin_stress: Statistics | None = None
    bracing_stability: Statistics | None = None
    cross_bracing_stability: Statistics | None = None
    diaphragm_stress: Statistics | None = None
    arm_root_strength: Statistics | None = None
    pin_bending: Statistics | None = None
    pin_shear: Statistics | None = None
    bush_pressure: Statistics | None = None
    arm_weld: Statistics | None = None
    arm_bolts: Statistics | None = None
    bracing_weld: Statistics | None = None
    bracing_bolts: Statistics | None = None
    girder_weld: Statistics | None = None


class Criteria(Limits):
    standard: Annotated[str, one_of("sl74", "usace")] = "sl74"
    failure_kind: Annotated[int, between(1, 2, whole=True)] = 1
    target_beta: Annotated[float, between(0.5, 8)] | None = None
    deflection_target_beta: Annotated[float, between(0, 8)] = 1.5
    safety_factor: Annotated[float, between(1, 4)] | None = None
    arm_bearing: StrictBool = True
    horizon_years: Annotated[float, between(1, 200)] = 50.0
    wanted_years: Annotated[float, between(1, 200)] = 20.0
    inspection_interval_years: Annotated[float, between(0.5, 50)] = 10.0
    rating: str | None = None


class Fitted(FileTable):
    """The published figures that assumed dimensions were chosen to match, so that they are not called predictions."""

    source: Text
    depths_mm: tuple[Annotated[float, between(0, 100)], ...]


class GateFile(Gate):
    format: int = FORMAT
    name: Text = "Unnamed gate"
    notes: Text | None = None
    provisional: StrictBool | None = None
    assumed: tuple[Text, ...] | None = None  # the keys whose values are not yet confirmed
    units: Units | None = None
    fitted_to: Fitted | None = None
    water: Water
    corrosion: Corrosion = Field(default_factory=Corrosion)
    stability: Stability = Field(default_factory=Stability)
    hoisting: Hoisting = Field(default_factory=Hoisting)
    trunnion: Trunnion = Field(default_factory=Trunnion)
    joints: Joints = Field(default_factory=Joints)
    cases: Cases = Field(default_factory=Cases)
    load: Load = Field(default_factory=Load)
    resistance: Resistance = Field(default_factory=Resistance)
    criteria: Criteria = Field(default_factory=Criteria)
    usace: UsaceOptions | None = None
    vibration: Vibration | None = None
    collapse: CollapseOptions | None = None
    defects: Annotated[tuple[Defect, ...], Field(max_length=MAX_ENTRIES)] = ()
    inspection: Inspected = Field(default_factory=Inspected)
    measured_stresses: Annotated[tuple[MeasuredStress, ...], Field(max_length=MAX_ENTRIES)] = ()
    accepted: Annotated[tuple[Accepted, ...], Field(max_length=MAX_ENTRIES)] = ()
    repairs: Annotated[tuple[RepairEntry, ...], Field(max_length=MAX_ENTRIES)] = ()
    _folder: Path = PrivateAttr(default_factory=Path)
    _copies: dict[str, Path] = PrivateAttr(default_factory=dict)
    _written_in_us: bool = PrivateAttr(default=False)
    _as_surveyed: "GateFile | None" = PrivateAttr(default=None)

    @field_validator("defects", "measured_stresses", "accepted", "repairs", mode="before")
    @classmethod
    def _one_or_more(cls, value: Any) -> Any:
        return [value] if isinstance(value, dict) else value

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, value: Any) -> Any:
        return known_format(value, FORMAT)

    @model_validator(mode="before")
    @classmethod
    def _units_as_written(cls, given: Any) -> Any:
        """Noted as a key, because once the width is in metres nothing else says how it was written."""
        if not isinstance(given, dict) or given.get("units") is not None:
            return given
        in_feet = isinstance(given.get("gate"), dict) and "width_ft" in given["gate"]
        return given | {"units": "us"} if in_feet else given

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        check_gate(self)
        thinnest = self.thinnest()
        for group, thickness in thinnest.items():
            depth = getattr(self.corrosion, group)
            if depth and depth.mean_mm + depth.sd_mm >= thickness:
                raise ValueError(
                    Message(
                        "corrosion.{plate}.mean_mm = {mean_mm:g} with sd_mm = {sd_mm:g} eats through the "
                        "plate: together they must be less than its thickness of {thickness:g} mm",
                        plate=group,
                        mean_mm=depth.mean_mm,
                        sd_mm=depth.sd_mm,
                        thickness=thickness,
                    )
                )
        if not self.thinned_groups():
            raise ValueError(
                about(
                    f"corrosion.thinned = {list(self.corrosion.thinned)}",
                    Message("must be from {listing}", listing=", ".join(thinnest)),
                )
            )
        if (self.hoisting.lug_spacing_m or 0.0) > self.gate.width_m:
            raise ValueError(
                about(
                    f"hoisting.lug_spacing_m = {self.hoisting.lug_spacing_m:g}",
                    Message(
                        "must be from {between}, the gate's width",
                        between=span("0.1", f"{self.gate.width_m:g}"),
                    ),
                )
            )
        return self

    @model_validator(mode="after")
    def _cases_fit(self) -> Self:
        pin, water = self.trunnion, self.water
        for fault in self.cases.faults(self.hoisting, water.head_m, water.tailwater_m, self.gate.height_m):
            raise ValueError(fault)
        for fault in self.collapse_options.faults(len(self.girders.heights_m)):
            raise ValueError(fault)
        diameter = self.hoisting.pin_diameter_mm
        if pin.model_dump() != Trunnion().model_dump() and not diameter:
            raise ValueError(Message("the table [trunnion] needs hoisting.pin_diameter_mm"))
        if (
            diameter
            and pin.pin_span_mm
            and pin.pin_span_mm < (bush := pin.bush_length_mm or BUSH_LENGTH * diameter)
        ):
            raise ValueError(
                about(
                    f"trunnion.pin_span_mm = {pin.pin_span_mm:g}",
                    Message("must be at least {at_least}, the bush's length", at_least=f"{bush:g}"),
                )
            )
        return self

    @model_validator(mode="after")
    def _joints_fit(self) -> Self:
        braces = self.profiles("bracing")
        for name in ("bracing_weld", "bracing_bolts"):
            if getattr(self.joints, name) and not braces:
                raise ValueError(about(f"joints.{name}", Message("the gate has no bracing")))
        weld = self.joints.bracing_weld
        if weld and not weld.weld_length_mm and braces[0].shape not in ("H", "box"):
            reason = Message("is missing: a channel or an angle laps onto a gusset")
            raise ValueError(about("joints.bracing_weld.weld_length_mm", reason))
        return self

    @model_validator(mode="after")
    def _bolts_lie_near_the_arm(self) -> Self:
        """An end plate may reach two rows of bolts beyond the arm on each side, which is 12 diameters in all."""
        if not (bolts := self.joints.arm_bolts):
            return self
        arms = self.profiles("arms")
        spreads = {
            "row_spacing_mm": (bolts.bolt_rows, max(arm.depth for arm in arms)),
            "bolt_spacing_mm": (bolts.bolts_per_row, max(arm.width for arm in arms)),
        }
        for key, (count, size) in spreads.items():
            if (count - 1) * getattr(bolts, key) > (room := size + 12 * bolts.bolt_diameter_mm):
                reason = Message(
                    "must be at most {most:.0f} mm, or the bolts lie far beside the arm",
                    most=room // (count - 1),
                )
                raise ValueError(about(f"joints.arm_bolts.{key} = {getattr(bolts, key):g}", reason))
        return self

    @model_validator(mode="after")
    def _defaults_by_kind(self) -> Self:
        """They are filled in, yet stay unset, so that they follow the head or the framing if a program changes it."""
        if self.usace and not self.usace_options:
            raise ValueError(Message('the table [usace] needs criteria.standard = "usace"'))
        defaults = {
            ("criteria", "span_over_deflection"): SPAN_OVER_DEFLECTION[self.kind],
            ("stability", "in_plane_length_factor"): IN_PLANE_LENGTH_FACTOR[self.gate.framing],
        }
        for (name, key), value in (defaults | (USACE_DEFAULTS if self.usace_options else {})).items():
            table = getattr(self, name)
            if key not in table.model_fields_set:
                vars(self)[name] = type(table).model_construct(
                    set(table.model_fields_set), **dict(table) | {key: value}
                )
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _notes_us_units(cls, given: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        gate = handler(given)
        if isinstance(given, dict):
            keys = (key for table in given.values() if isinstance(table, dict) for key in table)
            gate._written_in_us = gate.units == "us" or any(key.endswith(("_ft", "_in")) for key in keys)
        return gate

    @property
    def done_repairs(self) -> list[tuple[str, RepairEntry]]:
        """Each with its key."""
        return [(f"repairs[{number}]", entry) for number, entry in enumerate(self.repairs, 1) if entry.done]

    @property
    def has_cover_plates(self) -> bool:
        return any(entry.kind == "cover_plate" for _, entry in self.done_repairs)

    @property
    def added_braces(self) -> tuple[AddedBrace, ...]:
        return tuple(self._brace(key, entry) for key, entry in self.done_repairs if entry.kind == "brace")

    def _brace(self, key: str, entry: RepairEntry) -> AddedBrace:
        levels = [f"arm_{level}" for level in range(1, len(self.girders.heights_m) + 1)]
        name = re.sub("_(?:left|right)$", "", entry.member or "")
        if name not in levels:
            allowed = Message("must be from {listing}", listing=", ".join(levels))
            raise ValueError(about(f'{key}.member = "{entry.member}"', allowed))
        first = next(each for _, each in self.done_repairs if each.kind == "brace")
        for size in ("width_mm", "thickness_mm"):
            given = getattr(entry, size)
            if given and (self.has_own_bracing or given != getattr(first, size)):
                rule = Message("must be left out, since all of a gate's braces have one section")
                raise ValueError(about(f"{key}.{size} = {given:g}", rule))
        along = entry.along_m and (1e3 * entry.along_m[0], 1e3 * entry.along_m[1])
        return AddedBrace(key, levels.index(name), along, entry.width_mm, entry.thickness_mm)

    @property
    def new_steels(self) -> tuple[NewSteel, ...]:
        entries = sorted((entry for _, entry in self.done_repairs), key=lambda entry: entry.done or "")
        return tuple(
            NewSteel(
                "bracing" if entry.kind == "brace" else entry.member or "",
                steel_of(entry.steel, entry.yield_MPa),
                is_whole=entry.kind == "renew" and not entry.is_of_a_length,
            )
            for entry in entries
            if entry.kind in ("renew", "brace")
        )

    @property
    def uses_us_units(self) -> bool:
        """As the file was written, whatever units a report is later asked for in."""
        return self._written_in_us

    @property
    def usace_options(self) -> UsaceOptions | None:
        """None unless that is the gate's standard."""
        return (self.usace or UsaceOptions()) if self.criteria.standard == "usace" else None

    @property
    def collapse_options(self) -> CollapseOptions:
        return self.collapse or CollapseOptions()

    @property
    def report_units(self) -> Units:
        return self.units or "metric"

    @property
    def nominal_head_m(self) -> float:
        return self.load.level_mean_m or self.water.head_m

    @property
    def kind(self) -> str:
        deep = max(self.nominal_head_m, self.water.head_m) > SUBMERGED_FROM * self.gate.height_m
        return self.gate.kind or ("submerged" if deep else "surface")

    @property
    def rare_cases(self) -> dict[str, Case]:
        """Each case's table. The gate is also lifted with its silt, which stays, and in a flood, which it must pass."""
        cases = self.cases.named
        if self.hoisting.check and self.cases.flood and self.cases.flood.opened:
            cases["flood_hoisting"] = self.cases.flood
        if self.hoisting.check and self.cases.silt:
            cases["silt_hoisting"] = self.cases.silt
        return cases

    def thinned_groups(self) -> tuple[str, ...]:
        """The groups that a single corrosion depth thins."""
        return tuple(
            g for g in self.thinnest() if g in self.corrosion.thinned or "all" in self.corrosion.thinned
        )

    def beside(self, name: str) -> Path:
        """A file named in the gate file, which may have been written on Windows."""
        return self._copies.get(name) or self._folder / name.replace("\\", "/")

    def name_for(self, path: str | Path) -> str:
        """The inverse of `beside`."""
        path = Path(path).absolute()
        return (path.relative_to(self._folder) if path.is_relative_to(self._folder) else path).as_posix()

    def altered_from(self, original: "GateFile") -> Self:
        """A gate that is only tried. Its surveys measured the `original`, so a thicker plate keeps the same loss."""
        gate = self.model_copy()
        gate._as_surveyed = original
        return gate

    @property
    def as_surveyed(self) -> "GateFile":
        return self._as_surveyed or self

    def reading_from(self, copies: dict[str, Path]) -> Self:
        """The same gate, with copies standing in for the files that it names."""
        gate = self.model_copy()
        gate._copies = copies
        return gate
