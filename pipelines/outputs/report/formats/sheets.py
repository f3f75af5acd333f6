"""The result tables as CSV for Excel, with every digit."""

from .....reliability.message import Message
from ....files.output import to_csv
from ..cells import BLANK
from ..document import Cell, Entry, Report, Table, text_of
from ..wording.language import Language

SHEETS = (
    "grade",
    "members",
    "member_stresses",
    "allowable",
    "factored_forces",
    "working",
    "cases",
    "case_stresses",
    "trunnions",
    "arm_joints",
    "brace_joints",
    "hoisting",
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
# Those that a run does not write are removed, so that an earlier run's table never passes for this one's.
SHEET_FILES = tuple(f"{key}.csv" for key in SHEETS)


def to_sheets(report: Report, say: Language) -> dict[str, str]:
    return {
        f"{table.key}.csv": to_csv(_rows(report, table, say))
        for table in report.tables
        if table.key in SHEETS
    }


def _rows(report: Report, table: Table, say: Language) -> list[list[object]]:
    """Each row names its gate, so that sheets can be stacked; the first also carries the notes and the verdict."""
    rows: list[list[object]] = [[*map(say, table.header), say(Message("Gate")), say(Message("Notes"))]]
    for index, row in enumerate(table.rows):
        notes = "" if index else say.joined([*report.notes, *table.lead, *table.notes, report.verdict])
        rows.append([*(_value(entry, say) for entry in row), say(report.name), notes])
    return rows


def _value(entry: Entry, say: Language) -> object:
    if isinstance(entry, Cell) and entry.value is not None:
        return entry.value
    text = text_of(entry)
    return "" if text == BLANK.text else say(text)
