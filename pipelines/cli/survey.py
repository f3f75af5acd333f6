"""`radialgate survey`, and the options that explain a survey file to any command that reads one."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...geometry.message import Message, about
from ..errors import InputError
from .console import Json, say, show
from .survey_text import print_layout, print_survey

if TYPE_CHECKING:
    from ..inputs.survey.read import Hints

_PANEL = "Survey files that do not explain themselves"


def _option(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=_PANEL, show_default=False)


Names = Annotated[
    list[str] | None,
    _option("--name", "NAME=GROUP", "A name's plate group, the member that it means, or ignore."),
]
Designs = Annotated[list[str] | None, _option("--design", "GROUP=MM", "Design thickness, or WEB/FLANGE.")]
Columns = Annotated[
    list[str] | None,
    _option(
        "--column",
        "HEADER=ROLE",
        "By header or letter: member, location, design, thickness, depth, percent, coating, count, mean,"
        " sd, ignore and others.",
    ),
]
Values = Annotated[str | None, _option("--values", "KIND", "What the readings are: thickness or depth.")]
Unit = Annotated[str | None, _option("--unit", "UNIT", "Where none is stated: mm, cm, m, um, in, mil or %.")]
Sheets = Annotated[list[str] | None, _option("--sheet", "NAME", "Read only these sheets.")]
GateId = Annotated[str | None, _option("--gate-id", "ID", "The gate to read in a file of several, or all.")]
DateOrder = Annotated[str | None, _option("--date-order", "ORDER", "For dates like 03/06/2020: dmy or mdy.")]
MemberName = Annotated[str | None, _option("--member", "NAME", "The member, where the file names none.")]
Rows = Annotated[list[str] | None, _option("--row", "NUMBER=ROLE", "A row as reading, design or ignore.")]
Coating = Annotated[float | None, _option("--coating", "MM", "Paint that every reading includes, or 0.")]
Hidden = Annotated[str | None, _option("--hidden", "WHAT", "Hidden rows and columns: read or skip.")]


def survey_hints(
    name: Names = None,
    column: Columns = None,
    values: Values = None,
    unit: Unit = None,
    sheet: Sheets = None,
    gate_id: GateId = None,
    date_order: DateOrder = None,
    member: MemberName = None,
    row: Rows = None,
    coating: Coating = None,
    hidden: Hidden = None,
) -> "Hints":
    """The options as keyword arguments of `read_survey`."""
    return {
        "names": _pairs("--name", name),
        "columns": _pairs("--column", column),
        "values": values,
        "unit": unit,
        "sheets": sheet,
        "gate_id": gate_id,
        "date_order": date_order,
        "member": member,
        "rows": _pairs("--row", row),
        "coating_mm": coating,
        "hidden": hidden,
    }


def survey(
    file: Annotated[Path, typer.Argument(help="Thickness or corrosion readings: CSV, TSV, XLSX or XLS.")],
    name: Names = None,
    design: Designs = None,
    column: Columns = None,
    values: Values = None,
    unit: Unit = None,
    sheet: Sheets = None,
    gate_id: GateId = None,
    date_order: DateOrder = None,
    member: MemberName = None,
    row: Rows = None,
    coating: Coating = None,
    hidden: Hidden = None,
    template: Annotated[
        bool, typer.Option("--template", help="Write FILE as a blank workbook to fill in.")
    ] = False,
    layout: Annotated[
        bool, typer.Option("--layout", help="Show each column's role and every open question instead.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Let --template replace a file.")] = False,
    as_json: Json = False,
) -> None:
    """Corrosion statistics of each plate group, from an inspector's readings."""
    from ..inputs.survey import read_layout, read_survey, write_template

    if template:
        write_template(file, overwrite=force)
        show(
            {"template": file},
            as_json,
            lambda _: say(Message("Wrote {file}. Fill it in, then run: radialgate survey FILE", file=file)),
        )
        return
    hints = survey_hints(name, column, values, unit, sheet, gate_id, date_order, member, row, coating, hidden)
    hints["design_mm"] = {group: _thicknesses(text) for group, text in _pairs("--design", design).items()}
    if layout:
        show(read_layout(file, **hints), as_json, print_layout)
    else:
        show(read_survey(file, **hints), as_json, print_survey)


def _pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    pairs = {}
    for text in given or ():
        key, _, value = text.replace("＝", "=").rpartition("=")
        if not (key.strip() and value.strip()):
            raise InputError(
                Message('{flag} "{text}": give a name, an equals sign and a value', flag=flag, text=text)
            )
        pairs[key.strip()] = value.strip()
    return pairs


def _thicknesses(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split("/")]
    except ValueError:
        raise InputError(
            about(f'--design "{text}"', Message("give millimetres, like 20, or 10/16 for web and flange"))
        ) from None


COMMANDS: tuple[Callable[..., None], ...] = (survey,)
