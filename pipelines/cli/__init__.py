"""The command line. Commands import their studies when they run, which keeps `--help` quick."""

import io
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from ...geometry.message import Message, message_of
from . import app as page
from . import (
    assess,
    collapse,
    exchange,
    fragility,
    gate,
    papers,
    reliability,
    repair,
    survey,
    sweep,
    verify,
    vibration,
)
from .commands import Command, Group
from .console import warn
from .memory import collect_seldom, keep_freed_memory

app = typer.Typer(cls=Group, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

for command in (
    *page.COMMANDS,
    *gate.COMMANDS,
    *sweep.COMMANDS,
    *assess.COMMANDS,
    *repair.COMMANDS,
    *fragility.COMMANDS,
    *survey.COMMANDS,
    *exchange.COMMANDS,
    *verify.COMMANDS,
    *collapse.COMMANDS,
    *vibration.COMMANDS,
    *reliability.COMMANDS,
    *papers.COMMANDS,
):
    app.command(cls=Command)(command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"radialgate {version('radialgate')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """How safe is a corroded radial (Tainter) steel gate?"""


@contextmanager
def _orderly_stop() -> Iterator[None]:
    """Make a request to stop unwind the run as Ctrl-C does, which removes half-written files and ends workers."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    # A signal that the caller handles or ignores, as nohup does, stays the caller's.
    taken = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    if threading.current_thread() is not threading.main_thread():
        taken = []

    def handle(handler: Any) -> None:
        for number in taken:
            signal.signal(number, handler)

    def stop(number: int, _frame: object) -> None:
        handle(signal.SIG_IGN)  # a repeated request must not cut the tidying short
        sys.exit(128 + number)

    handle(stop)
    try:
        yield
    finally:
        handle(signal.SIG_DFL)


def main() -> None:
    """Exit 0 if the analysis ran, 2 on bad input, 1 if the analysis failed."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page lacks β or Chinese; that must not end a run.
            stream.reconfigure(errors="replace")
    keep_freed_memory()
    collect_seldom()
    try:
        with _orderly_stop():
            app(prog_name="radialgate")
    except Exception as error:
        from ..error_kinds import ANALYSIS_FAILED, BAD_INPUT  # imports numpy, which `--help` does without

        if isinstance(error, BAD_INPUT):
            warn(message_of(error), Message("error"))
            sys.exit(2)
        if isinstance(error, ANALYSIS_FAILED):
            warn(
                message_of(error) or Message("out of memory; try a larger mesh size"),
                Message("analysis failed"),
            )
            sys.exit(1)
        raise
