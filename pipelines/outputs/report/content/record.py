"""What it takes to judge a run and to repeat it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from .....geometry.gate import Gate
from .....reliability.message import Message
from ....assessment.assumptions import ASSUMED, GATE_FILE, Assumption
from ....assessment.result import Assessment
from ....files.values import toml_value
from ..cells import amount, number, outcome, small_percent
from ..document import Block, Cell, Code, Entry, Items, Paragraph, Table, text_of
from ..wording.language import Key, Name
from ..wording.units import Measured, unit_name, us_key, us_number
from .gate import own_notes

_UNITS = {
    "_kN_per_m": "kN/m",
    "_mm_per_year": "mm/a",
    "_mm": "mm",
    "_m": "m",
    "_MPa": "MPa",
    "_kN": "kN",
    "_t": "t",
}
_LISTS_OF_TABLES = ("members", "damage", "defects", "measured_stresses", "accepted", "repairs")
# The keys whose values are words from a fixed list. Any other text is the user's.
_CHOICES = (
    "distribution",
    "survey_distribution",
    "flange_edges",
    "thinned",
    "part",
    "kind",
    "framing",
    "bearing",
    "section",
    "direction",
    "model",
    "numbered_from",
    "group",
    "side",
    "ropes",
    "case",
    "welds",
    "running",
    "hoist_height_m",
    "mass_t",
)


def warnings_of(result: Assessment) -> list[str]:
    compared = result.comparison.warnings if result.comparison else ()
    return list(dict.fromkeys([*result.warnings, *compared]))


def accuracy(result: Assessment) -> list[Block]:
    rows = [
        (c.name, small_percent(c.error, alarm=not c.passes), small_percent(c.limit), outcome(c.passes))
        for c in result.checks
    ]
    header = (Message("Check"), Message("Error, %"), Message("Limit, %"), Message("Result"))
    warnings = warnings_of(result)
    note = Message(
        "A run stops, with no report, unless its reactions balance its loads and its water load matches "
        "the closed form."
    )
    return [
        Items(Message("Warnings"), warnings)
        if warnings
        else Paragraph([Message("The run gave no warnings.")]),
        Table("checks", Message("Accuracy checks"), header, rows, [note]),
    ]


def inputs(result: Assessment) -> list[Block]:
    header = (Message("Item"), Message("Key in the gate file"), Message("Value"))
    unconfirmed = result.inputs.assumed or ()
    assumed = [
        (*_row(tuple(a.key.split(".")), _rounded(a), a.value), ASSUMED if a.key in unconfirmed else a.source)
        for a in result.assumptions
    ]
    gate, listed = (
        result.inputs,
        {a.key for a in result.assumptions} | {"format", "name", "notes", "provisional", "assumed", "units"},
    )
    given = gate.model_dump(include={*Gate.model_fields, "water", "corrosion"}, exclude_none=True)
    given = given | gate.model_dump(exclude=set(given), exclude_unset=True, exclude_none=True)
    rows: list[tuple[Entry, ...]] = []
    for path, value in _leaves(given):
        if (key := ".".join(path)) not in listed:
            item, *rest = _row(path, value, value)
            rows.append((Message("{what} (assumed)", what=item) if key in unconfirmed else item, *rest))
    replaced = (
        [Message("A survey replaces any depths given here for the groups it covers.")]
        if result.surveys
        else []
    )
    notes = [*_measured_friction(result), *own_notes(result)]
    return [
        Table("assumptions", Message("Assumptions"), (*header, Message("Source")), assumed, notes),
        Table("inputs", Message("Inputs"), header, rows, [*replaced, *own_notes(result)]),
        _run(result),
    ]


def _measured_friction(result: Assessment) -> list[str]:
    """A note if the trunnion friction that is listed is not the one that was used."""
    if not result.hoisting or result.hoisting.pin_friction == result.inputs.hoisting.trunnion_friction:
        return []
    if any(entry.kind == "bearing" for _, entry in result.inputs.done_repairs):
        return [
            Message(
                "With the new bearings, the trunnion friction is {friction:.2f}.",
                friction=result.hoisting.pin_friction,
            )
        ]
    return [
        Message(
            "The measured hoist force raises the trunnion friction to {friction:.2f}.",
            friction=result.hoisting.pin_friction,
        )
    ]


def _rounded(assumption: Assumption) -> float | str | bool:
    """What a user wrote keeps its digits; a default that was worked out does not need them."""
    value = assumption.value
    return float(f"{value:.4g}") if isinstance(value, float) and assumption.source != GATE_FILE else value


def _leaves(table: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping) and "survey_hints" not in path:
            yield from _leaves(value, (*path, key))
        elif key in _LISTS_OF_TABLES:
            for count, entry in enumerate(value, 1):
                yield from _leaves(entry, (*path, f"{key}[{count}]"))
        elif value not in ((), {}):
            yield (*path, key), value


def _row(path: tuple[str, ...], value: Any, exact: Any) -> tuple[Entry, Entry, Entry]:
    """US units start from the `exact` value: 15.5 ft, rounded in metres, would not come back as 15.5."""
    *tables, key = path
    owner = _numbered(tables[0], Key)
    # The tables within [corrosion] and [resistance] are named after plate groups and limit states.
    is_a_loss = key == "depth_mm" and tables[0] == "corrosion"
    item: str = Key("damage_depth" if is_a_loss else key)
    if tables[1:]:
        item = Message("{first}, {second}", first=_numbered(tables[1], Name), second=item)
    dotted = Measured(".".join(path), us_key(".".join(path)))
    is_a_defects_kind = key == "kind" and tables[0].startswith("defects")
    shown = _value(key, f"defect_{value}" if is_a_defects_kind else value)
    if not isinstance(value, str) and (
        unit := next((unit for suffix, unit in _UNITS.items() if key.endswith(suffix)), None)
    ):
        item = Message("{what} ({unit})", what=item, unit=unit_name(unit))
        numbers = exact if isinstance(exact, tuple) else (exact,)
        text = Measured(text_of(shown), "; ".join(us_number(one, unit) for one in numbers))
        shown = replace(shown, text=text) if isinstance(shown, Cell) else text
    return Message("{place}: {reason}", place=owner, reason=item), Code(dotted), shown


def _numbered(table: str, term: type[Key | Name]) -> str:
    """A table in words, with its number if it is an entry of a list, such as damage[2]."""
    name, _, count = table.rstrip("]").partition("[")
    return Message("{what} ({which})", what=term(name), which=count) if count else term(name)


def _value(key: str, value: Any) -> Entry:
    if isinstance(value, bool):
        return Cell(Message("Yes") if value else Message("No"))
    if isinstance(value, int | float):
        return number(value, ".10g")
    if isinstance(value, Mapping):
        return "; ".join(
            f"{name}: {toml_value(meaning)}" if isinstance(meaning, Mapping) else f"{name} = {meaning}"
            for name, meaning in value.items()
        )
    items = [value] if isinstance(value, str) else value
    if key == "standard":
        return Cell(Name(value))
    if key == "confirmed":
        return Message("{groups}", groups=", ".join(f"limit_{name}" for name in items))
    if key in _CHOICES:
        return Cell(Message("{groups}", groups=", ".join(items)))
    return "; ".join(item if isinstance(item, str) else f"{item:.10g}" for item in items)


def _run(result: Assessment) -> Table:
    run, swept = result.run, result.sweep
    depths = Measured(
        ", ".join(f"{depth:g}" for depth in swept.depths_mm),
        ", ".join(us_number(depth, "mm") for depth in swept.depths_mm),
    )
    rows: list[tuple[Entry, Entry]] = [
        (Message("Scope"), Message("Arms only") if run.options.arms_only else Message("Whole gate")),
        (Message("Model of the published method"), Name(swept.model)),
        (Message("Mesh size, mm"), amount(swept.mesh_size_mm, "mm", ".0f").text),
        (Message("Unknowns"), str(swept.representative.dofs)),
        (Message("Corrosion depths, mm"), depths),
        (Message("Degree of the fits"), str(run.options.degree)),
        *((Message("SHA-256 of {file}", file=name), Code(digest)) for name, digest in run.sha256.items()),
        (Message("Software"), ", ".join(f"{name} {version}" for name, version in run.versions.items())),
        (Message("Fingerprint of inputs and options"), Code(run.fingerprint)),
    ]
    note = Message(
        "Sampling is seeded, so the same inputs repeat these results. results.json holds every digit."
    )
    metric = Message(
        "The CSV files and results.json are metric, and --depths and --mesh-size take millimetres."
    )
    notes = [note, metric] if result.inputs.report_units == "us" else [note]
    return Table("run", Message("This run"), (Message("Item"), Message("Value")), rows, notes)
