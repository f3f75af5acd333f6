"""The result tables as CSV for Excel, with every digit."""

from .....reliability.message import Message
from ....files.output import to_csv
from ..cells import BLANK
from ..document import Cell, Entry, Report, Table, text_of
from ..wording.language import Language

# All are written every time, so that a table of an earlier run in the folder never passes for this one's.
SHEETS = (
    "members",
    "member_stresses",
    "allowable",
    "working",
    "cases",
    "case_stresses",
    "trunnions",
    "importance",
    "life",
    "repairs",
    "thickness_limits",
    "more_readings",
    "member_corrosion",
    "corrosion",
    "survey",
    "collapse",
    "collapse_trials",
    "frequencies",
    "published_method",
    "arm_forces",
    "comparison",
    "rating",
    "checks",
    "assumptions",
)


def to_sheets(report: Report, say: Language) -> dict[str, str]:
    tables = {table.key: table for table in report.tables}
    absent = [[say(Message("This table is not part of this assessment."))]]
    return {
        f"{key}.csv": to_csv(_rows(report, tables[key], say) if key in tables else absent) for key in SHEETS
    }


def _rows(report: Report, table: Table, say: Language) -> list[list[object]]:
    """Each row names its gate, so that sheets can be stacked; the first also carries the notes and the verdict."""
    rows: list[list[object]] = [[*map(say, table.header), say(Message("Gate")), say(Message("Notes"))]]
    for index, row in enumerate(table.rows):
        notes = "" if index else say.joined([*report.notes, *table.notes, report.verdict])
        rows.append([*(_value(entry, say) for entry in row), say(report.name), notes])
    return rows


def _value(entry: Entry, say: Language) -> object:
    if isinstance(entry, Cell) and entry.value is not None:
        return entry.value
    text = text_of(entry)
    return "" if text == BLANK.text else say(text)
