"""The commands `assess` and `demo`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...geometry.message import Message, about
from ..errors import InputError
from . import survey as hint
from .console import Json, progress_bar, say, show
from .options import Degree, Depths, MeshSize, Model, Surveys, parse_depths

if TYPE_CHECKING:
    from ..assessment.ranking import Batch
    from ..assessment.result import Assessment

Lang = Annotated[
    str, typer.Option(metavar="en|zh", help="The language of the reports and of what is printed.")
]
Details = Annotated[bool, typer.Option("--details", help="Print the main tables too.")]
PublishedFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A published study to compare with.")
]


def assess(
    gates: Annotated[list[Path], typer.Argument(metavar="GATE...", help="One gate file, or many.")],
    survey: Surveys = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="By default GATE-results, or gates-results.")
    ] = None,
    lang: Lang = "en",
    units: Annotated[
        str | None,
        typer.Option(
            metavar="metric|us", help="Of the reports and of what is printed. By default, the gate file's."
        ),
    ] = None,
    published: PublishedFile = None,
    arms_only: Annotated[bool, typer.Option("--arms-only", help="Stop after the published method.")] = False,
    collapse: Annotated[
        bool, typer.Option("--collapse", help="Add a β from nonlinear analyses. It takes minutes.")
    ] = False,
    no_advice: Annotated[
        bool,
        typer.Option("--no-advice", help="Give the verdict and the checks, without years left or advice."),
    ] = False,
    model: Model = "shell",
    mesh_size: MeshSize = None,
    depths: Depths = None,
    degree: Degree = 2,
    jobs: Annotated[int, typer.Option(metavar="N", help="Gates assessed at a time, in local processes.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    name: hint.Names = None,
    column: hint.Columns = None,
    values: hint.Values = None,
    unit: hint.Unit = None,
    sheet: hint.Sheets = None,
    gate_id: hint.GateId = None,
    date_order: hint.DateOrder = None,
    member: hint.MemberName = None,
    row: hint.Rows = None,
    coating: hint.Coating = None,
    hidden: hint.Hidden = None,
    details: Details = False,
    as_json: Json = False,
) -> None:
    """Is the gate safe, what fails first, for how long, and what should be done?"""
    options: dict[str, Any] = {
        "survey": survey,
        "survey_hints": hint.survey_hints(
            name, column, values, unit, sheet, gate_id, date_order, member, row, coating, hidden
        ),
        "lang": lang,
        "units": units,
        "model": model,
        "mesh_size_mm": mesh_size,
        "depths_mm": parse_depths(depths),
        "degree": degree,
        "arms_only": arms_only,
        "collapse": collapse,
        "advice": not no_advice,
    }
    if jobs < 1:
        raise InputError(about(f"--jobs {jobs}", Message("must be 1 or more")))
    if len(gates) == 1 and scheduler is None:
        from ..outputs.assessment import assess

        folder = out or Path(f"{gates[0].stem}-results")
        with progress_bar() as progress:
            result = assess(gates[0], published=published, out=folder, progress=progress, **options)
        _show(result, as_json, lang, folder / "report.html", details=details)
        return
    if published:
        raise InputError(Message("--published is for one gate, assessed on this machine"))
    from ..outputs.batch import assess_many

    folder = out or Path("gates-results")
    with progress_bar() as progress:
        batch = assess_many(gates, out=folder, jobs=jobs, scheduler=scheduler, progress=progress, **options)
    _show(batch, as_json, lang, folder / "summary.csv")
    statuses = {gate.status for gate in batch.gates}
    raise typer.Exit(2 if "bad_input" in statuses else 1 if "failed" in statuses else 0)


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("radialgate-demo"),
    surveyed: Annotated[
        bool, typer.Option("--surveyed", help="Assess a synthetic gate with two surveys instead.")
    ] = False,
    lang: Lang = "en",
    details: Details = False,
    as_json: Json = False,
) -> None:
    """Assess the gate of Hu Qiang et al., reconstructed, and compare with their paper."""
    from ..outputs.assessment import demo

    with progress_bar() as progress:
        result = demo(out=out, lang=lang, surveyed=surveyed, progress=progress)
    _show(result, as_json, lang, out / "report.html", details=details)


def _show(
    result: "Assessment | Batch", as_json: bool, lang: str, written: Path, *, details: bool = False
) -> None:
    from ...reliability.message import Message
    from ..assessment.ranking import Batch
    from ..outputs.report.wording.language import Language, language_for
    from .assessment_text import print_batch, print_details, print_one_screen

    if isinstance(result, Batch):
        words = Language(lang)
        show(result, as_json, partial(print_batch, say=words), words.phrase)
    else:
        words = language_for(result.inputs, lang)
        as_stored = (words.code, words.units) == ("en", "metric")
        render = partial(print_details if details else print_one_screen, say=words)
        show(result, as_json, render, None if as_stored else words.phrase, warnings_first=not details)
    if not as_json:
        say(words(Message("Wrote {file} and the files beside it.", file=str(written))))


COMMANDS: tuple[Callable[..., None], ...] = (assess, demo)
