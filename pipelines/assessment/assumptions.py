"""Every value that an assessment uses beyond the gate's dimensions, and where it comes from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from ...fem.standards.usace.options import UsaceOptions
from ...geometry.fields import FileTable
from ...geometry.members import TABLE_OF
from ...reliability.message import Message
from ..inputs.gates.case_tables import OneSided, Trunnion
from ..inputs.gates.load_cases import has_top_seal, lug_m, lug_spacing_m, pin_diameter_mm, pin_lengths_mm
from ..inputs.gates.repaired import with_new_bearings
from ..inputs.gates.schema import GateFile
from ..inputs.gates.standard import safety_factor
from ..studies.published_method import Q235_STRENGTH, strength_of, target_of
from .model.random_loads import RandomLoads

GATE_FILE = Message("gate file")
ASSUMED = Message("assumed")
CONFIRMED = Message("confirmed by the engineer")
RULE_OF_THUMB = Message("assumed: rule of thumb")
CODE_TEXT = Message("SL 74, from an excerpt of its text")
CODE_SECOND_HAND = Message("SL 74, at second hand")
ARM_PAPER = Message("Hu Qiang et al.")
RATING_PAPER = Message("Li Hongxuan et al. (2010)")
CALIBRATION_PAPER = Message("published calibration of sluice gates")
US_DIGEST = Message("EM 1110-2-2107, at second hand")
_US_SOURCES = {
    "in_plane_length_factor": ASSUMED,
    "least_thickness_mm": ASSUMED,
    **dict.fromkeys(("target_beta", "reference_years", "span_over_deflection"), US_DIGEST),
}

NOT_MODELLED = Message(
    "Not modelled: the stress peak in a pit, fatigue, vibration caused by flow, joints that are not described, the "
    "trunnion's casting and anchorage, and the forces of water that flows under or over the gate."
)


@dataclass(frozen=True)
class Assumption:
    key: str  # in the gate file, where it can be changed
    value: float | str | bool
    source: str


def assumptions_of(gate: GateFile, *, whole_gate: bool, collapse: bool = False) -> tuple[Assumption, ...]:
    strength = strength_of(gate)
    scaled = (
        ARM_PAPER
        if gate.steel_in("arms").name == "Q235" and strength.mean == Q235_STRENGTH[0]
        else Message("assumed: Hu Qiang et al.'s Q235, scaled to the grade")
    )
    source = GATE_FILE if gate.resistance.published_method else scaled
    found = [
        *_yield_stresses(gate),
        *_table(gate, "gate", bearing=ASSUMED, side_guides=ASSUMED),
        *_table(
            gate,
            "stability",
            in_plane_length_factor=CODE_TEXT
            if gate.gate.framing == "vertical"
            else Message("assumed: the lowest of SL 74's 1.2 to 1.5"),
            out_of_plane_length_factor=RULE_OF_THUMB,
            flange_edges=ASSUMED,
            moment_factor_in_plane=ASSUMED,
            moment_factor_out_of_plane=ASSUMED,
            moment_factor_weak_axis=ASSUMED,
        ),
        Assumption("resistance.published_method.mean_MPa", strength.mean, source),
        Assumption("resistance.published_method.sd_MPa", strength.sd, source),
        *_table(
            gate,
            "criteria",
            {"target_beta": target_of(gate)},
            failure_kind=ARM_PAPER,
            target_beta=RATING_PAPER,
        ),
    ]
    found += _whole_gate(gate) if whole_gate else []
    if collapse:
        found += _table(
            gate.model_copy(update={"collapse": gate.collapse_options}),
            "collapse",
            model_bias=ASSUMED,
            model_cov=ASSUMED,
        )
    if usace := gate.usace_options:
        found = [*_under_us_practice(gate, usace, found)]
    return tuple(map(partial(_as_confirmed, gate), found))


def _under_us_practice(
    gate: GateFile, usace: UsaceOptions, others: Iterable[Assumption]
) -> Iterator[Assumption]:
    """Without those that are for allowable stresses, and with its own sources."""
    for assumption in others:
        key = assumption.key.rpartition(".")[2]
        if key in ("allowable_factor", "age_factor", "failure_kind") and not assumption.key.startswith(
            "cases"
        ):
            continue
        source = _US_SOURCES.get(key, assumption.source)
        yield assumption if assumption.source == GATE_FILE else replace(assumption, source=source)
    yield from _table(
        gate.model_copy(update={"usace": usace}),
        "usace",
        {"critical": usace.is_critical(gate.gate.safety_class)},
        critical=Message("assumed from the safety class"),
        redundant=ASSUMED,
    )


def _as_confirmed(gate: GateFile, assumption: Assumption) -> Assumption:
    table, _, key = assumption.key.rpartition(".")
    name = "yield_stress" if key == "yield_MPa" else key
    is_confirmed = name in gate.criteria.confirmed and not table.startswith("cases")
    return (
        replace(assumption, source=CONFIRMED)
        if is_confirmed and assumption.source != GATE_FILE
        else assumption
    )


def _yield_stresses(gate: GateFile) -> list[Assumption]:
    """Of the gate, and of each table that has a steel of its own."""
    tables = {name: getattr(gate, name) for name in ("gate", *TABLE_OF.values())}
    nominal = Message("nominal for the grade, in thin plates; unconfirmed")
    return [
        Assumption(f"{name}.yield_MPa", gate.steel_in(name).fy(), GATE_FILE if table.yield_MPa else nominal)
        for name, table in tables.items()
        if table and (table.steel or table.yield_MPa)
    ]


def _whole_gate(gate: GateFile) -> list[Assumption]:
    variables = RandomLoads(gate)
    found = _table(
        gate, "load", reference_years=Message("GB 50199; unconfirmed"), distribution=CALIBRATION_PAPER
    )
    if variables.by_level:
        found += _table(
            gate,
            "load",
            {"level_mean_m": variables.nominal_head / 1e3},
            level_mean_m=GATE_FILE,
            level_sd_m=GATE_FILE,
        )
    else:
        factor = dict(zip(("factor_mean", "factor_cov"), variables.water_factor, strict=True))
        found += _table(gate, "load", factor, factor_mean=CALIBRATION_PAPER, factor_cov=CALIBRATION_PAPER)
    found += _table(gate, "gate", {"kind": gate.kind}, kind=Message("assumed from the head and the height"))
    found += _table(gate, "hoisting", check=ASSUMED)
    found += [*_hoisting(gate), *_trunnion(gate), *_cases(gate)]
    found += _table(
        gate,
        "criteria",
        {"safety_factor": safety_factor(gate)},
        safety_factor=CALIBRATION_PAPER,
        span_over_deflection=CODE_SECOND_HAND,
        allowable_factor=CODE_SECOND_HAND,
        age_factor=ASSUMED,
        dynamic_factor=ASSUMED,
        least_thickness_mm=CODE_TEXT,
        arm_bearing=ASSUMED,
        deflection_target_beta=ASSUMED,
        wanted_years=ASSUMED,
        inspection_interval_years=ASSUMED,
        skin_plastic_factor=Message("assumed: under a plate's shape factor of 1.5"),
    )
    return [
        *found,
        *_table(gate, "stability", girder_web_buckling=ASSUMED),
        *_table(gate, "corrosion", coating_life_years=ARM_PAPER, model=ASSUMED),
        *(_table(gate, "corrosion", future_rate_cov=ASSUMED) if gate.corrosion.model == "members" else ()),
        *_seal_springs(gate),
    ]


def _hoisting(gate: GateFile) -> list[Assumption]:
    options, derived = gate.hoisting, {"lug_spacing_m": lug_spacing_m(gate), "top_seal": has_top_seal(gate)}
    if not (options.check or any(isinstance(table, OneSided) for table in gate.cases.named.values())):
        return []
    derived |= dict(zip(("lug_radius_m", "lug_height_m"), lug_m(gate), strict=True))
    lugs = {"ropes": ASSUMED} if options.kind == "ropes" else {}
    lugs |= {} if options.central else {"lug_spacing_m": Message("assumed: behind the arms")}
    lugs |= {} if options.on_skin else {"lug_radius_m": ASSUMED, "lug_height_m": ASSUMED}
    found = _table(
        gate,
        "hoisting",
        derived | {"pin_diameter_mm": pin_diameter_mm(gate)},
        kind=ASSUMED,
        **lugs,
        seal_friction=RULE_OF_THUMB,
        seal_width_mm=ASSUMED,
        seal_preload_kN_per_m=ASSUMED,
        top_seal=ASSUMED,
        trunnion_friction=RULE_OF_THUMB,
        trunnion_friction_cov=ASSUMED,
        pin_diameter_mm=Message("assumed: sized for a bearing pressure of 25 MPa"),
    )
    if any(entry.kind == "bearing" for _, entry in gate.done_repairs):
        friction = Assumption(
            "hoisting.trunnion_friction", with_new_bearings(gate).hoisting.trunnion_friction, GATE_FILE
        )
        found = [friction if each.key == friction.key else each for each in found]
    if options.check and gate.gate.mass_t is None:
        found.append(Assumption("gate.mass_t", "plates_and_fittings", ASSUMED))
    if options.hoist_height_m is None:
        found.append(
            Assumption("hoisting.hoist_height_m", "over_the_top" if options.on_skin else "above_lug", ASSUMED)
        )
    return found


def _trunnion(gate: GateFile) -> list[Assumption]:
    if gate.hoisting.pin_diameter_mm is None:
        return []
    lengths = dict(zip(("bush_length_mm", "pin_span_mm"), pin_lengths_mm(gate), strict=True))
    return _table(gate, "trunnion", lengths, **dict.fromkeys(Trunnion.model_fields, ASSUMED))


def _cases(gate: GateFile) -> list[Assumption]:
    """Every key that has a default."""
    derived = {"pool_depth_m": gate.water.head_m, "force_kN": gate.hoisting.capacity_kN}
    return [
        Assumption(f"cases.{name}.{key}", value, GATE_FILE if key in table.model_fields_set else ASSUMED)
        for name, table in gate.cases.named.items()
        for key, own in table
        if (value := derived.get(key) if own is None else own) is not None
        and not type(table).model_fields[key].is_required()
    ]


def _seal_springs(gate: GateFile) -> list[Assumption]:
    if gate.vibration is None:
        return []
    width = {"seal_width_mm": ASSUMED} if gate.vibration.seal_stiffness_N_per_mm3 else {}
    return _table(gate, "vibration", seal_stiffness_N_per_mm3=ASSUMED, **width)


def _table(
    gate: GateFile, name: str, derived: Mapping[str, float | str] | None = None, /, **sources: str
) -> list[Assumption]:
    """`sources` are those of the defaults; `derived` holds the values of keys whose default is worked out."""
    table: FileTable = getattr(gate, name)
    return [
        Assumption(
            f"{name}.{key}",
            (derived or {}).get(key, getattr(table, key)),
            GATE_FILE if key in table.model_fields_set else source,
        )
        for key, source in sources.items()
    ]
