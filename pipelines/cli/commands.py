"""What every command gets without asking: `--lang`, and help and usage errors that follow it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from ...geometry.message import message_of
from ..errors import InputError
from .help_text import help_translated
from .language import asked_for, speak, spoken
from .usage_errors import UsageError, usage_message

_ASKED = "radialgate.lang"  # in the `meta` that all contexts of a run share


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _completed(super().get_params(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # A command with a `lang` of its own also gets the one that stood before its name.
        if (code := ctx.meta.get(_ASKED)) and any(one.name == "lang" for one in self.params):
            ctx.default_map = {"lang": code}
        with _usage_errors_translated(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except ValueError as error:
            gate, *others = ctx.params.get("gates") or [ctx.params.get("gate")]
            raise _as_written(error, None if others else gate) from error.__cause__

    def format_help(self, ctx: Any, formatter: Any) -> None:
        with help_translated(self, ctx):
            super().format_help(ctx, formatter)


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _completed(super().get_params(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta[_ASKED] = asked_for(args)
        speak(ctx.meta[_ASKED])
        with _usage_errors_translated(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _usage_errors_translated(ctx):
            return super().invoke(ctx)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        with help_translated(self, ctx, list(self.commands.values())):
            super().format_help(ctx, formatter)


def _as_written(error: ValueError, gate: object) -> ValueError:
    """A refusal that came after the gate file was read, with the key and the unit that the file has."""
    from ..files.as_written import as_written
    from ..files.toml import read_toml

    with suppress(InputError):
        if isinstance(gate, str | Path) and (written := as_written(message_of(error), read_toml(gate))):
            error.args = (written,)
    return error


@cache
def _lang_option() -> Any:
    """Typer makes options only from signatures."""

    def holder(
        lang: Annotated[
            str, typer.Option(metavar="en|zh", help="The language of what is printed.", expose_value=False)
        ] = "en",
    ) -> None: ...

    app = typer.Typer(add_completion=False)
    app.command()(holder)
    return typer.main.get_command(app).params[0]


def _completed(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        # Typer shows the Python type of an option that has no metavar, as if `--json <bool>` took a value.
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    if any(parameter.name == "lang" for parameter in parameters):
        return parameters
    return [*parameters[:-1], _lang_option(), parameters[-1]]  # `--help` stays last


@contextmanager
def _usage_errors_translated(ctx: Any) -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        if spoken().code == "en":
            raise
        raise InputError(usage_message(error, getattr(error, "ctx", None) or ctx)) from None
