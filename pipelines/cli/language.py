"""The language that the terminal speaks, chosen once for each run."""

from collections.abc import Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

from ..inputs.languages import check_language
from ..outputs.report.wording.language import Language, language_for, metric_language

if TYPE_CHECKING:
    from ..inputs.gates.read import GateSource

_ENGLISH = Language("en")
_SPOKEN = ContextVar("spoken", default=_ENGLISH)


def spoken() -> Language:
    return _SPOKEN.get()


def asked_for(arguments: Sequence[str]) -> str | None:
    """The last `--lang`. It is read ahead of the parser, whose own help and errors follow it."""
    code = None
    for word, following in zip(arguments, [*arguments[1:], None], strict=False):
        if word == "--":
            break
        if word == "--lang":
            code = following
        elif word.startswith("--lang="):
            code = word.removeprefix("--lang=")
    return code


def speak(code: str | None) -> None:
    _SPOKEN.set(_ENGLISH)
    if code is not None:
        check_language(code)
        _SPOKEN.set(Language(code))


def speak_of(gate: "GateSource") -> None:
    """In the gate's own units too."""
    from ..inputs.gates.read import read_gate

    _SPOKEN.set(language_for(read_gate(gate), spoken().code))


def name_members_of(gate: Path) -> None:
    """Chinese names a member by the gate's framing and number of levels, where English prints its key."""
    from ..inputs.gates.read import read_gate

    if spoken().code != "en":
        _SPOKEN.set(metric_language(read_gate(gate), spoken().code))
