"""One job in a process of its own. It reads its order on standard input, and reports in lines of JSON."""

import json
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ...geometry.message import Message, message_of
from ...geometry.processes import end_with
from ..assessment.verdict import EarlyVerdict
from ..error_kinds import ANALYSIS_FAILED, BAD_INPUT
from ..inputs.languages import LANGUAGES
from ..outputs.assessment import assess
from ..outputs.report.wording.language import Language
from .fragilities import store_fragility
from .repairs import store_repairs
from .worded import SHOWN

MARK = "radialgate:"


class Task(NamedTuple):
    run: Callable[..., object]
    last_file: str  # which shows that it has finished


TASKS = {
    "assess": Task(assess, "results.json"),
    "fragility": Task(store_fragility, SHOWN),
    "repair": Task(store_repairs, SHOWN),
}


def _report(kind: str, text: str, done: float = 0.0) -> None:
    with suppress(OSError):
        said = {code: Language(code).verbatim(text) for code in LANGUAGES}
        print(MARK + json.dumps({"kind": kind, "text": said, "done": done}), flush=True)


def _progress(step: str, done: float) -> None:
    _report("verdict" if isinstance(step, EarlyVerdict) else "step", step, done)


def main() -> None:
    server, task, gate, options = pickle.load(sys.stdin.buffer)
    end_with(server)
    try:
        TASKS[task].run(gate, **options, progress=_progress)
    except (*BAD_INPUT, *ANALYSIS_FAILED) as error:
        _report("error", message_of(error) or Message("out of memory; try a larger mesh size"))
        sys.exit(1)


if __name__ == "__main__":
    main()
