"""What every command shares: tables, JSON, warnings and progress."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Annotated, Any, TextIO

import typer
from rich import box
from rich.console import Console
from rich.segment import Segment, Segments
from rich.table import Table
from rich.text import Text

from ...geometry.message import Message, about
from ..files.output import to_json
from .gbk import FILLER, for_gbk, is_gbk, widened
from .language import spoken

_WARNING = Message("warning")
_PIPED_WIDTH = 140
_MOST_COLUMNS = ContextVar("most_columns", default=sys.maxsize)

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document instead of tables.")]


def printable(text: object) -> str:
    """Users' text must not drive the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", str(text))


def _console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    console.width = min(console.width if stream.isatty() else _PIPED_WIDTH, _MOST_COLUMNS.get())
    return console


@contextmanager
def one_screen() -> Iterator[None]:
    """Whatever is printed meanwhile is at most 100 columns wide."""
    token = _MOST_COLUMNS.set(100)
    try:
        yield
    finally:
        _MOST_COLUMNS.reset(token)


def _shown(text: object, stream: TextIO) -> str:
    """In the terminal's language, and in characters that the stream has."""
    said = printable(spoken().verbatim(text) if isinstance(text, str) else text)
    return for_gbk(said) if is_gbk(stream) else said


def say(text: str = "") -> None:
    _console().print(_shown(text, sys.stdout))


def warn(text: str, kind: str = _WARNING) -> None:
    print(_shown(about(kind, text), sys.stderr), file=sys.stderr)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]], *, left: int = 1) -> None:
    """Print a table whose first `left` columns are text and whose others are numbers."""

    def cell(value: object) -> Text:
        text = _shown(value, sys.stdout)
        return Text(widened(text) if is_gbk(sys.stdout) else text)

    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(header):
        grid.add_column(cell(name), justify="left" if index < left else "right", overflow="fold")
    for row in rows:
        grid.add_row(*map(cell, row))
    say(title)
    console = _console()
    if is_gbk(sys.stdout):
        pieces = (Segment(one.text.replace(FILLER, ""), one.style) for one in console.render(grid))
        console.print(Segments(pieces))
    else:
        console.print(grid)


def number(value: float | None, spec: str) -> str:
    return "-" if value is None else format(value, spec)


def show(
    result: Any,
    as_json: bool,
    render: Callable[[Any], None],
    words: Callable[[str], str] | None = None,
    *,
    warnings_first: bool = False,
) -> None:
    """Print a result as JSON or through `render`, and its warnings on standard error."""
    warnings = [words(warning) if words else warning for warning in getattr(result, "warnings", ())]
    for warning in warnings if warnings_first else ():
        warn(warning)
    if as_json:
        print(to_json(result, ascii_only=True))
    else:
        render(result)
    for warning in () if warnings_first else warnings:
        warn(warning)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A callback taking a step's name and the fraction done. It draws on a terminal's standard error only."""
    from rich.progress import Progress

    with Progress(console=_console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task, words = bar.add_task("", total=1.0), spoken().verbatim
        yield lambda step, done: bar.update(task, description=words(step), completed=done)
