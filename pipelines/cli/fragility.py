"""The command `fragility`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .console import Json, one_screen, progress_bar, show
from .gate import heading
from .language import spoken
from .options import Csv, GatePath, MeshSize, Plot, Surveys, parse_numbers
from .saving import check_files, write_files

if TYPE_CHECKING:
    from ..assessment.fragility.fragility import Fragility


def fragility(
    gate: GatePath,
    heads: Annotated[
        str | None, typer.Option(metavar="5,6,7", help="Water levels in m above the sill; eleven by default.")
    ] = None,
    frictions: Annotated[
        str | None, typer.Option(metavar="0.1,0.3", help="Of the trunnion pins; by default the gate file's.")
    ] = None,
    years: Annotated[float, typer.Option(metavar="N", help="This many years after the survey.")] = 0.0,
    hazard: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A table of head_m and annual_exceedance, for the annual Pf."),
    ] = None,
    survey: Surveys = None,
    mesh_size: MeshSize = None,
    plot: Plot = None,
    csv: Csv = None,
    as_json: Json = False,
) -> None:
    """The gate's probability of failure at fixed water levels, and in a year."""
    from ..assessment.fragility.fragility import fragility

    check_files(plot, csv)
    with progress_bar() as progress:
        result = fragility(
            gate,
            heads_m=parse_numbers("--heads", heads),
            frictions=parse_numbers("--frictions", frictions),
            years=years,
            hazard=hazard,
            survey=survey,
            mesh_size_mm=mesh_size,
            progress=progress,
        )
    _show(result, as_json)
    write_files(result, plot, csv)


def _show(result: "Fragility", as_json: bool) -> None:
    from ..outputs.fragility import blocks_of
    from ..outputs.report.wording.language import metric_language
    from .blocks import print_blocks

    say = metric_language(result.gate, spoken().code)

    def print_tables(_: "Fragility") -> None:
        with one_screen():
            heading(result.name, result.notes)
            print_blocks(blocks_of(result), say)

    show(result, as_json, print_tables, say.phrase)


COMMANDS: tuple[Callable[..., None], ...] = (fragility,)
