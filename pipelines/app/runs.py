"""The results that are stored beside a gate file, and which of them speaks for the gate as it is now."""

import datetime
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...geometry.message import Message, about, message_of
from ..assessment.advice.overdue import pass_has_expired
from ..assessment.ranking import GateSummary, ranked, summarise
from ..assessment.request import Options, run_of, with_survey, with_units
from ..error_kinds import BAD_INPUT
from ..files.results import read_results
from ..inputs.gates.schema import GateFile
from .folder import Folder, OutsideError
from .saving import GateFiles

TRIAL = "-trial"
TRIED = "trial.json"


@dataclass(frozen=True)
class Run:
    file: str
    place: str  # its folder, from the page's
    time: datetime.datetime
    results: dict[str, Any]
    gate: GateFile

    @property
    def trial(self) -> bool:
        return self.place.endswith(TRIAL)

    @property
    def key(self) -> str:
        return f"{self.file}|{self.place}"

    @property
    def whole(self) -> bool:
        return self.results["verdict"]["basis"] == "system"

    def is_of(self, gate: GateFile) -> bool:
        """Whether the same gate, surveys and release gave it, and it is no pass whose years have run out.

        The gate may have another name now.
        """
        stored = self.results["run"]
        try:
            as_run = with_units(with_survey(gate, None, None), self.gate.report_units)
            options = Options(**stored["options"])
            named = _as_once_named(as_run, self.gate.name)
            is_same = any(run_of(each, options).fingerprint == stored["fingerprint"] for each in named)
        except (*BAD_INPUT, TypeError):
            return False
        return is_same and not pass_has_expired(self.results)

    def tried_on(self, folder: Folder) -> dict[str, Any]:
        """Of a trial: the `fingerprint` of the gate that it altered, and its `changes` by language."""
        with suppress(OSError, ValueError):
            tried = json.loads(folder.inside(f"{self.place}/{TRIED}").read_bytes())
            if isinstance(tried, dict) and isinstance(tried.get("changes"), dict):
                return tried
        return {"changes": {}}

    def still_holds(self, gate: GateFile, folder: Folder) -> bool:
        """A trial holds while the gate that it altered is unchanged."""
        if not self.trial:
            return self.is_of(gate)
        with suppress(*BAD_INPUT):
            is_same = self.tried_on(folder).get("fingerprint") == nameless_fingerprint(gate)
            return is_same and not pass_has_expired(self.results)
        return False


def nameless_fingerprint(gate: GateFile) -> str:
    return run_of(gate.model_copy(update={"name": ""}), Options()).fingerprint


def _as_once_named(gate: GateFile, name: str) -> Iterator[GateFile]:
    """A fingerprint tells a name that was given from one that was left out."""
    yield (named := gate.model_copy(update={"name": name}))
    if name == GateFile.model_fields["name"].default:
        named.model_fields_set.discard("name")
        yield named


@dataclass(frozen=True)
class Standing:
    """`run` is the latest of the gate as it is, or else the latest of the whole gate that was no trial."""

    file: str
    gate: GateFile | None
    fault: str | None
    run: Run | None
    current: bool
    worse: Run | None  # a later one, of other inputs, that does not meet the target

    @property
    def is_settled(self) -> bool:
        return self.current and not self.worse


def new_place(folder: Folder, file: str, suffix: str = "") -> Path:
    """Within the folder that `radialgate assess` writes into."""
    stamp = datetime.datetime.now().strftime("%Y-%m-%d_%H%M%S_%f")[:-3]
    return folder.inside(f"{Path(file).stem}-results/{stamp}{suffix}")


def runs_of(folder: Folder, file: str) -> list[Run]:
    """The latest first, those of the command line among them."""
    stem, found = Path(file).stem, []
    places = [f"{stem}-results", f"gates-results/{stem}"]
    with suppress(OutsideError, OSError):
        places += [f"{places[0]}/{one.name}" for one in folder.inside(places[0]).iterdir()]
    for place in places:
        with suppress(ValueError, OSError, KeyError, TypeError):
            path = folder.inside(f"{place}/results.json")
            status = path.stat()
            results, gate = _results(path, status.st_mtime_ns, status.st_size)
            summarise(file, place, "assessed", results)  # those of the first release have no status to show
            found.append(Run(file, place, datetime.datetime.fromtimestamp(status.st_mtime), results, gate))
    return sorted(found, key=lambda run: run.time, reverse=True)


def run_in(folder: Folder, file: str, place: str) -> Run:
    folder.gate(file)
    folder.inside(place)
    if run := next((run for run in runs_of(folder, file) if run.place == place), None):
        return run
    raise OutsideError(about(place, Message("holds no results of this gate")))


@lru_cache(maxsize=256)
def _results(path: Path, _changed: int, _size: int) -> tuple[dict[str, Any], GateFile]:
    results = read_results(path)
    return results, GateFile.model_validate(results["inputs"])


def standing_of(files: GateFiles, file: str) -> Standing:
    gate, fault = None, None
    try:
        gate = files.settled(files.stored(file))
    except BAD_INPUT as error:
        fault = message_of(error)
    runs = [run for run in runs_of(files.folder, file) if run.whole and not run.trial]
    current = next((run for run in runs if gate and run.is_of(gate)), None)
    later = runs[: runs.index(current)] if current and current.results["verdict"]["passes"] else []
    worse = next((run for run in later if not run.results["verdict"]["passes"]), None)
    return Standing(file, gate, fault, current or next(iter(runs), None), current is not None, worse)


def standings(files: GateFiles) -> list[Standing]:
    """The most urgent first. A warning stands until a new run lifts it, while a pass lapses with any change."""
    found = {file: standing_of(files, file) for file in files.folder.gates()}
    return [found[one.file] for one in ranked([*_summaries(found)]).gates]


def _summaries(found: dict[str, Standing]) -> Iterator[GateSummary]:
    for file, one in found.items():
        unknown = GateSummary(file=file, folder="", status="bad_input")
        run = one.worse or one.run
        summary = summarise(file, run.place, "assessed", run.results) if run else unknown
        yield unknown if summary.passes and not one.current else summary
