"""The commands `sweep` and `compare`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from .comparison_text import print_comparison
from .console import Json, progress_bar, show
from .language import name_members_of
from .options import Csv, Degree, Depths, GatePath, MeshSize, Model, Plot, parse_depths, parse_vary
from .saving import check_files, write_files
from .sweep_text import print_sweep


def sweep(
    gate: GatePath,
    depths: Depths = None,
    degree: Degree = 2,
    response: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="What to fit, such as girder_1_bending, or all; repeat for more."),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=A,B,C", help="Repeat it for these values of one key of the gate file."),
    ] = None,
    case: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The load case: closed, or that of the key that is varied."),
    ] = None,
    model: Model = "shell",
    mesh_size: MeshSize = None,
    exact: Annotated[bool, typer.Option("--exact", help="Factor the stiffness anew at each depth.")] = False,
    plot: Plot = None,
    csv: Csv = None,
    as_json: Json = False,
) -> None:
    """Stresses and β against corrosion depth, with least-squares fits."""
    from ..studies.sweep import sweep

    check_files(plot, csv)
    with progress_bar() as progress:
        result = sweep(
            gate,
            depths_mm=parse_depths(depths),
            degree=degree,
            model=model,
            mesh_size_mm=mesh_size,
            exact=exact,
            responses=response,
            vary=parse_vary(vary),
            case=case,
            progress=progress,
        )
    name_members_of(gate)
    show(result, as_json, print_sweep)
    write_files(result, plot, csv)


def compare(
    gate: Annotated[
        Path | None, typer.Argument(help="By default, the reconstruction of the paper's gate.")
    ] = None,
    published: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A published study to compare with; repeat for more."),
    ] = None,
    mesh_size: MeshSize = None,
    plot: Plot = None,
    csv: Csv = None,
    as_json: Json = False,
) -> None:
    """Our stresses and regressions beside published ones."""
    from ..studies.compare import compare

    check_files(plot, csv)
    with progress_bar() as progress:
        result = compare(gate, published=published, mesh_size_mm=mesh_size, progress=progress)
    if gate:
        name_members_of(gate)
    show(result, as_json, print_comparison)
    write_files(result, plot, csv)


COMMANDS: tuple[Callable[..., None], ...] = (sweep, compare)
