"""Columns that are points by the pattern of their headers, whatever the words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..arithmetic import is_stock_size
from ..words.labels import role_of
from ..words.lengths import fold, length, lengths
from ..words.members import member_in
from ..words.roles import Role
from .table import Table

# A pattern of names, and the names that show it to be in use.
_NAMINGS = (
    ("[a-z]", {"a", "b", "c"}),
    ("[ivx]+", {"i", "ii"}),
    ("[ns]?[ew]?", {"n", "e", "s"}),
    ("[ns]?[ew]?", {"n", "s", "w"}),
)


def point_columns(table: Table) -> set[int]:
    """Their headers count on (tml-1, tml-2; A, B; Ⅰ, Ⅱ), go round the compass, or are coordinates."""
    names = [fold(re.sub(r"[(（].*", "", header[-1])) if header else "" for header in table.header]
    points = {column for column, name in enumerate(names) if (size := length(name)) and size.unit == "m"}
    points |= named_by_a_pattern(names)
    if table.header_rows and not role_of(names[0]) and len(names) > 3 and all(map(length, names[1:])):
        points |= set(range(1, len(names)))
    for run in _counting_runs(names, table):
        points.update(run)
    return points


def named_by_a_pattern(names: Sequence[str]) -> set[int]:
    """Which of some folded names are letters of an alphabet, Roman numerals, or points of the compass."""
    patterns = [pattern for pattern, signs in _NAMINGS if signs <= set(names)]
    return {
        at
        for at, name in enumerate(names)
        if name and any(re.fullmatch(pattern, name) for pattern in patterns)
    }


def _counting_runs(names: Sequence[str], table: Table) -> Iterator[range]:
    """What stands between P2 and P4 is P3, and measurements just before P2 are P1."""
    runs: dict[tuple[str, int], list[int]] = defaultdict(list)
    for column, name in enumerate(names):
        if counted := _stem_and_rank(name):
            stem, rank = counted
            runs[stem, column - rank].append(column)
    for (_, origin), run in runs.items():
        # X and Y are coordinates, not the end of an alphabet.
        if len(run) > 1 and names[run[0]] not in ("x", "y"):
            first = run[0]
            while first - 1 > max(origin, 0) and run[0] - origin < 4 and _is_measured(table, first - 1):
                first -= 1
            yield range(first, run[-1] + 1)


def _stem_and_rank(name: str) -> tuple[str, int] | None:
    parts = re.fullmatch(r"(.*?)(?:(\d{1,3})|(?<![a-z])([a-z]{1,2}))", name)
    if not parts or role_of(parts[1]) not in (None, Role.POINT, Role.PLACE) or member_in(parts[1], {}).named:
        return None
    letters = reversed(parts[3] or "")
    return parts[1], int(parts[2] or 0) + sum(
        (ord(char) - 96) * 26**power for power, char in enumerate(letters)
    )


def _is_measured(table: Table, column: int) -> bool:
    values = [number.value for row in table.rows for number in lengths(table.sheet.rows[row][column])]
    return bool(values) and not all(map(is_stock_size, values))
