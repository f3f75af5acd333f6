"""Assess many gate files, skipping those whose results are up to date."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from ....geometry.message import Message, joined, message_of
from ...assessment.advice.overdue import pass_has_expired
from ...assessment.ranking import Batch, GateSummary, ranked, summarise
from ...assessment.request import Options, Surveys, check_units, named_files, run_of, with_survey, with_units
from ...error_kinds import BAD_INPUT
from ...errors import InputError
from ...files.output import check_writable, staged, to_csv, to_json
from ...files.results import read_results
from ...studies.analysis import Progress, quiet
from ..report.formats.sheets import SHEET_FILES
from .job import Job, Outcome
from .workers import run_locally, run_on_cluster

_ESSENTIAL = ("report.html", "report.docx", "sweep.csv")


def assess_many(
    gates: Sequence[str | Path],
    *,
    out: str | Path,
    jobs: int = 1,
    scheduler: str | None = None,
    survey: Surveys = None,
    survey_hints: Mapping[str, Any] | None = None,
    units: str | None = None,
    progress: Progress = quiet,
    **options: Any,
) -> Batch:
    """Each gate's results go into a folder of its own in `out`, beside the dam's report, summary.csv and summary.json.

    `options` are those of `assess`: lang, model, mesh_size_mm, depths_mm, degree, arms_only, collapse and advice. A
    gate that is bad or fails is listed with its error and does not stop the others. Without `units`, each gate is
    reported in its own.
    """
    chosen, out = Options(**options), Path(out)
    files = list({Path(gate).resolve(): Path(gate) for gate in gates}.values())
    if not files or jobs < 1:
        raise InputError(
            Message("jobs = {jobs} for {count} gates: both must be 1 or more", jobs=jobs, count=len(files))
        )
    if survey and len(files) > 1:
        raise InputError(
            Message(
                "--survey is for one gate; with several, each gate file names its own under corrosion.survey"
            )
        )
    check_units(units)
    check_writable(out)
    folders = [out / name for name in _folder_names(files)]
    rows: dict[int, GateSummary] = {}
    waiting = {}
    for key, (file, folder) in enumerate(zip(files, folders, strict=True)):
        try:
            gate = with_units(with_survey(file, survey, survey_hints), units)
            if stored := _up_to_date(folder, run_of(gate, chosen).fingerprint):
                rows[key] = summarise(str(file), folder.name, "unchanged", stored)
            else:
                waiting[key] = Job(gate, chosen, named_files(gate))
        except BAD_INPUT as error:
            rows[key] = _store(file, folder, Outcome("bad_input", message_of(error)))
    progress(Message("assessing"), len(rows) / len(files))
    for key, outcome in (
        run_on_cluster(waiting, scheduler) if scheduler and waiting else run_locally(waiting, jobs)
    ):
        rows[key] = _store(files[key], folders[key], outcome)
        progress(
            Message("{done} of {count} gates", done=len(rows), count=len(files)),
            len(rows) / len(files),
        )
    batch = ranked([rows[key] for key in sorted(rows)])
    _write_summary(batch, out, chosen.lang)
    return batch


def _write_summary(batch: Batch, out: Path, lang: str) -> None:
    from .dam_report import dam_reports  # slow to import

    columns = [field.name for field in fields(GateSummary) if field.repr]
    rows = []
    for rank, gate in enumerate(batch.gates, 1):
        cells = [getattr(gate, column) for column in columns]
        rows.append((rank, *(round(cell, 2) if isinstance(cell, float) else cell for cell in cells)))
    with staged(out) as folder:
        table = to_csv([("rank", *columns), *rows])
        (folder / "summary.csv").write_bytes(table.encode("utf-8"))
        for name, data in dam_reports(batch, out, lang).items():
            (folder / name).write_bytes(data)
        (folder / "summary.json").write_bytes(to_json(batch).encode("utf-8"))


def _folder_names(files: Sequence[Path]) -> list[str]:
    """A file's own name, and a mark of where it lies if another has that name too (in any case, for Windows)."""
    uses = Counter(file.stem.casefold() for file in files)
    return [
        file.stem
        if uses[file.stem.casefold()] == 1 and file.stem.strip(".")
        else f"{file.stem}-{hashlib.sha256(bytes(file.resolve())).hexdigest()[:6]}"
        for file in files
    ]


def _up_to_date(folder: Path, fingerprint: str) -> dict[str, Any] | None:
    """The folder's results, if they are whole, are of the same inputs, and hold no pass that has expired."""
    try:
        stored = read_results(folder / "results.json")
    except InputError:
        return None
    if stored.get("run", {}).get("fingerprint") != fingerprint or pass_has_expired(stored):
        return None
    return stored if all((folder / name).is_file() for name in _ESSENTIAL) else None


def _store(file: Path, folder: Path, outcome: Outcome) -> GateSummary:
    if outcome.error is None:
        try:
            with staged(folder, replaces=SHEET_FILES) as scratch:
                for name, data in outcome.files.items():
                    (scratch / name).write_bytes(data)
            return summarise(str(file), folder.name, outcome.status, read_results(folder / "results.json"))
        except InputError as error:
            outcome = Outcome("bad_input", message_of(error))
    stale = (
        Message(" (the results in its folder are an earlier run's)")
        if (folder / "results.json").exists()
        else ""
    )
    return GateSummary(
        file=str(file), folder=folder.name, status=outcome.status, error=joined(outcome.error or "", stale)
    )
