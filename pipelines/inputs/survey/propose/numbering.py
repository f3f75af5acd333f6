"""Rows whose numbers are no measurements: points' numbers, a grid's coordinates, or the scale of a frequency table."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ..options import Options
from ..words.dates import date_in
from ..words.labels import is_numbering, is_position, role_of, statistic_in
from ..words.lengths import fold, interval, is_placeholder, length, lengths, unit_named
from ..words.members import member_in
from ..words.roles import Role
from .header_words import header_role

_LEAST_GRID_STEP = 50  # between coordinates that nothing else marks as such; no readings differ by so much


def numbers_in(row: Sequence[str]) -> list[float]:
    """The first of each cell that has any."""
    return [values[0].value for text in row if (values := lengths(text))]


def numbers_but_dates(row: Sequence[str]) -> list[float]:
    return [number for text in row if (number := _number_but_date(text)) is not None]


@lru_cache(maxsize=65536)
def _number_but_date(text: str) -> float | None:
    values = lengths(text)
    return values[0].value if values and not date_in(text) else None


def is_only_numbering(row: Sequence[str]) -> bool:
    """Whether the numbers in a row, if it has any, are points' numbers, coordinates or years."""
    numbers = numbers_but_dates(row)
    if not numbers:
        return True
    is_grid = len(numbers) > 2 and not length(row[0]) and _even_step(numbers) >= _LEAST_GRID_STEP
    if is_grid and not any(member_in(text, {}).named for text in row):
        return not _starts_with_a_class(row) and (not row[0] or "\\" in row[0] or "/" in row[0])
    if not all(later in (earlier + 1, 1) for earlier, later in pairwise(numbers)) or _starts_with_a_class(
        row
    ):
        return False
    # "1, 2" across a whole row may be point 1 with a loss of 2 mm.
    has_enough = len(set(numbers)) > (2 if row[0] == "1" else 1)
    return has_enough and (numbers[0] == 1 or any(role_of(text) is Role.POINT for text in row))


def _starts_with_a_class(row: Sequence[str]) -> bool:
    if interval(row[0]) and "." in row[0]:
        return True
    return any(interval(text) and not is_numbering(text) for text in row[:2])


def _even_step(numbers: Sequence[float]) -> float:
    """0 unless they all rise or fall by the same."""
    steps = {round(later - earlier, 6) for earlier, later in pairwise(numbers)}
    return steps.pop() if len(steps) == 1 else 0.0


def is_grid_edge(row: Sequence[str], below: Sequence[str], *, is_first: bool) -> bool:
    """Whether a row names the columns of a gauge's grid, after its corner. `is_first` if no table is open."""
    start = next((column for column, text in enumerate(below) if text), 0)
    corner = row[start]
    edge = [text for text in row[start + 1 :] if text]
    if len(edge) < 2 or length(corner) or len(numbers_in(below)) < 2 or all(map(is_placeholder, edge)):
        return False
    if corner and not is_first and member_in(corner, {}).named:
        return False
    return _are_names(edge) or _are_in_metres(edge) or (is_first and _is_axis(corner, edge))


def _are_names(edge: Sequence[str]) -> bool:
    """Such as A, B, C; or left and right; or a scan's lines, which share all but their numbers."""
    if any(map(length, edge)):
        return False
    if [fold(text) for text in edge[:3]] == ["a", "b", "c"]:
        return True
    numbered = [re.fullmatch(r"(.*\D)(\d+)", text) for text in edge]
    if len(edge) > 3 and all(numbered) and len({name[1] for name in numbered if name}) == 1:
        return _even_step([int(name[2]) for name in numbered if name]) > 0
    return all(is_numbering(text) or is_position(text) or statistic_in(text) for text in edge)


def _are_in_metres(edge: Sequence[str]) -> bool:
    return all((size := length(text)) and size.unit == "m" for text in edge)


def _is_axis(corner: str, edge: Sequence[str]) -> bool:
    """Even steps after a corner that is blank, or names the two axes or their unit."""
    numbers = numbers_in(edge)
    names_axes = not corner or unit_named(corner) or re.search(r"[a-z一-鿿] ?[/\\]", fold(corner))
    names_a_height = re.match(r"(?:高程|高度|elev|height|.*[\\/]).*\W(?:m|ft)\W*$", fold(corner))
    return (
        bool(names_a_height or (names_axes and not role_of(corner)))
        and len(numbers) == len(edge) > 2
        and _even_step(numbers) >= 0.5
    )


def is_scale(row: Sequence[str], below: Sequence[str], options: Options) -> bool:
    """Whether a row is the rising depths of a frequency table, with whole counts below them."""
    depths = [depth.value for text in row if (depth := length(text))]
    counts = [under for text, under in zip(row, below, strict=True) if length(text)]
    if len(depths) < 3 or all(depth.is_integer() for depth in depths) or depths != sorted(set(depths)):
        return False
    are_counts = all(count.isdigit() or is_placeholder(count) for count in counts)
    return (
        are_counts
        and sum(count.isdigit() for count in counts) > 1
        and all(header_role(text, options) for text in row if text and not length(text))
        and any(text and not length(text) for text in below)
    )
