"""The commands `buckle` and `verify`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...geometry.message import Message, about
from ..outputs.report.wording.language import Name
from .console import Json, number, progress_bar, say, show, table
from .gate import heading
from .language import name_members_of
from .options import Case, Depth, GatePath, MeshSize
from .words import losses, symmetry

if TYPE_CHECKING:
    from ..studies.buckling import BucklingResult
    from ..studies.verification import Verification


_PLANES = {
    "in_plane": Message("in plane"),
    "out_of_plane": Message("out of plane"),
    "twist": Message("twist"),
}
_STATUS = {"passed": Message("passed"), "failed": Message("failed"), "skipped": Message("skipped")}


def buckle(
    gate: GatePath,
    depth: Depth = 0.0,
    case: Case = "closed",
    modes: Annotated[int, typer.Option(metavar="N", help="How many of the lowest modes to find.")] = 6,
    mesh_size: MeshSize = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the mode shapes here, as VTU.", readable=False)
    ] = None,
    as_json: Json = False,
) -> None:
    """Linear buckling: the lowest load factors, and the arms' effective lengths."""
    from ..studies.buckling import buckle

    with progress_bar() as progress:
        result = buckle(
            gate, depth_mm=depth, modes=modes, mesh_size_mm=mesh_size, case=case, out=out, progress=progress
        )
    name_members_of(gate)
    show(result, as_json, _print_buckling)


def verify(
    gate: GatePath,
    depth: Depth = 0.0,
    case: Case = "closed",
    mesh_size: MeshSize = None,
    skip: Annotated[
        list[str] | None,
        typer.Option(
            metavar="mesh,solid,calculix,buckling", help="Parts to leave out; they show as skipped."
        ),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Skip solid, calculix and buckling.")] = False,
    collapse: Annotated[
        bool,
        typer.Option(
            "--collapse", help="Also follow the gate to collapse in CalculiX, which can take an hour."
        ),
    ] = False,
    reliability: Annotated[
        bool,
        typer.Option(
            "--reliability",
            help="Also find β by plain sampling of whole corroded gates, which can take minutes.",
        ),
    ] = False,
    as_json: Json = False,
) -> None:
    """Check this gate's results against a finer mesh, statics, the solid model and CalculiX."""
    from ..outputs.verification import verify
    from ..studies.verification import SLOW_PARTS

    parts = [
        *" ".join(skip or ()).replace("，", ",").replace(",", " ").split(),
        *(SLOW_PARTS if quick else ()),
    ]
    with progress_bar() as progress:
        result = verify(
            gate,
            depth_mm=depth,
            mesh_size_mm=mesh_size,
            case=case,
            skip=parts,
            collapse=collapse,
            reliability=reliability,
            progress=progress,
        )
    name_members_of(gate)
    show(result, as_json, _print_verification)


def _print_buckling(result: "BucklingResult") -> None:
    heading(result.name, result.notes)
    table(
        Message(
            "Elastic buckling of the perfect gate, as factors on all its loads ({loading}; lost: {losses})",
            loading=Name(result.case),
            losses=losses(result.depths_mm),
        ),
        (
            Message("mode"),
            Message("what buckles"),
            Message("symmetry"),
            Message("factor"),
            Message("above sill\nm"),
            Message("from centre\nm"),
        ),
        [
            (
                index,
                mode.description,
                symmetry(mode.symmetric),
                f"{mode.factor:.2f}"
                if mode.resolved
                else Message("at most {factor:.2f}", factor=mode.factor),
                f"{mode.height_m:.2f}",
                f"{mode.from_centre_m:.2f}",
            )
            for index, mode in enumerate(result.modes, 1)
        ],
        left=3,
    )
    table(
        Message("Effective length of the most compressed arm (in brackets, as a length factor)"),
        (
            Message("main frame's plane"),
            Message("factor"),
            Message("critical force\nkN"),
            Message("implied\nm"),
            Message("code check\nm"),
        ),
        [
            (
                _PLANES[plane],
                f"{length.mode.factor:.2f}",
                f"{length.critical_kN:.0f}",
                f"{length.implied_m:.2f} ({length.implied_factor:.2f})",
                f"{length.assumed_m:.2f} ({length.assumed_factor:.2f})",
            )
            for plane, length in result.effective_lengths.items()
        ],
    )
    if result.files:
        say(
            Message(
                "Wrote {count} mode shapes to {folder}.",
                count=len(result.files),
                folder=result.files[0].parent,
            )
        )


def _print_verification(result: "Verification") -> None:
    heading(result.name, result.notes)
    table(
        Message(
            "The shell model, mesh size {mesh_size_mm:.0f} mm ({loading}; lost: {losses})",
            mesh_size_mm=result.mesh_size_mm,
            loading=Name(result.case),
            losses=losses(result.depths_mm),
        ),
        (
            Message("against"),
            Message("quantity"),
            Message("ours"),
            Message("reference"),
            Message("difference"),
            Message("allowed"),
            Message("result"),
        ),
        [
            (
                check.against,
                check.quantity,
                number(check.ours, ".5g"),
                number(check.reference, ".5g"),
                number(check.difference, "+.2%"),
                number(check.tolerance, ".2%"),
                _STATUS[check.status] if check.reason is None else about(_STATUS[check.status], check.reason),
            )
            for check in result.checks
        ],
        left=2,
    )
    if opinion := result.reliability:
        say(
            Message(
                "β is {beta:.2f}. Plain sampling of {count} corroded gates gives {plain:.2f} ± {error:.2f}.",
                beta=opinion.beta,
                count=opinion.gates,
                plain=opinion.plain_beta,
                error=opinion.plain_error,
            )
        )
    say(
        Message(
            "{passed} passed, {failed} failed, {skipped} skipped",
            passed=result.passed,
            failed=result.failed,
            skipped=result.skipped,
        )
    )


COMMANDS: tuple[Callable[..., None], ...] = (buckle, verify)
