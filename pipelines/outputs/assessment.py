"""Assess a gate and write its files, which replace earlier ones together or not at all."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from ...geometry.message import Message
from ..assessment.request import Options, Surveys, with_survey, with_units
from ..assessment.result import Assessment
from ..assessment.run import run_assessment
from ..files.output import check_writable, staged, to_csv, to_json
from ..files.vtu import write_vtu
from ..inputs.gates.read import GateSource
from ..inputs.gates.schema import GateFile
from ..studies.analysis import Progress, quiet
from ..studies.compare import RECONSTRUCTION
from ..studies.papers.published import Published, read_published
from .report import write_reports
from .report.formats.sheets import SHEET_FILES

SURVEYED = Path(__file__).parents[1] / "studies" / "surveyed_demo" / "gate.toml"


def assess(
    gate: GateSource,
    *,
    survey: Surveys = None,
    survey_hints: Mapping[str, Any] | None = None,
    published: str | Path | None = None,
    out: str | Path | None = None,
    lang: str = "en",
    units: str | None = None,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    depths_mm: Sequence[float] | None = None,
    degree: int = 2,
    arms_only: bool = False,
    collapse: bool = False,
    advice: bool = True,
    progress: Progress = quiet,
) -> Assessment:
    """Assess one gate, and write results and reports into the folder `out` if it is given.

    `survey` replaces the gate file's own; `published` adds a comparison with that study. `arms_only` stops after
    the published method. `model` is that method's: members and system always use the shell. `units`,
    "metric" or "us", replaces the gate file's for the reports; the result itself is always metric. `collapse`
    adds a β from nonlinear analyses, which takes minutes. Without `advice` there are no years left and no actions.
    """
    options = Options(
        lang=lang,
        model=model,
        mesh_size_mm=mesh_size_mm,
        depths_mm=depths_mm,
        degree=degree,
        arms_only=arms_only,
        collapse=collapse,
        advice=advice,
    )
    study = None if published is None else read_published(published)
    chosen = with_units(with_survey(gate, survey, survey_hints), units)
    return assess_into(chosen, options, study, out, progress)


def demo(
    *, out: str | Path | None = None, lang: str = "en", surveyed: bool = False, progress: Progress = quiet
) -> Assessment:
    """Assess the shipped reconstruction of Hu Qiang et al.'s gate beside their figures, or a `surveyed` synthetic
    gate."""
    gate, study = (SURVEYED, None) if surveyed else (RECONSTRUCTION, read_published())
    return assess_into(with_survey(gate, None, None), Options(lang=lang), study, out, progress)


def assess_into(
    gate: GateFile, options: Options, study: Published | None, out: str | Path | None, progress: Progress
) -> Assessment:
    if out is not None:
        check_writable(out)
    with threadpool_limits(1):  # the dense matrices are so small that a second thread only waits
        result = run_assessment(gate, options, study, progress)
    if out is not None:
        progress(Message("writing the reports"), 0.85)
        write_assessment(result, out)
    return result


def write_assessment(result: Assessment, out: str | Path) -> None:
    swept = result.sweep
    header = ("depth_mm", *(f"{name}_MPa" for name in swept.responses))
    rows = zip(swept.depths_mm, *(response.values for response in swept.responses.values()), strict=True)
    deepest = swept.solutions[swept.depths_mm.index(max(swept.depths_mm))]
    with staged(out, replaces=SHEET_FILES) as folder:
        (folder / "sweep.csv").write_bytes(to_csv([header, *rows]).encode("utf-8"))
        write_vtu(swept.representative.solution.field(), folder / "stress_representative.vtu")
        write_vtu(deepest.solution.field(), folder / "stress_deepest.vtu")
        write_reports(result, folder, result.run.options.lang)
        (folder / "results.json").write_bytes(to_json(result).encode("utf-8"))
