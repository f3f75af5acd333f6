"""The whole gate, at one corrosion depth, as a file for another program."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ....fem.collapse.whole import Unfolded
from ....fem.decks.apdl import apdl_text
from ....fem.decks.collapse import collapse_deck, collapse_text
from ....fem.decks.deck import Deck
from ....fem.decks.inp import inp_text
from ....fem.decks.shell import shell_deck, with_thickness
from ....fem.decks.solid import solid_deck
from ....geometry.mesh import ShellMesh
from ....geometry.message import Message, about
from ....geometry.solid.mesh import SolidMesh, mesh_solid
from ....geometry.solid.step import write_step
from ...errors import InputError
from ...files.output import check_writable, staged, write_text
from ...files.vtu import write_vtu
from ...inputs.gates.cautions import repair_cautions
from ...inputs.gates.read import GateSource, read_gate
from ...studies.analysis import Depths, GateAnalysis, Progress, quiet
from ...studies.cover_plates import plated_thickness
from ..collapse import collapse_of
from .msh import write_msh

# Each format with the suffixes that stand for it.
FORMATS = {
    "inp": (".inp",),
    "apdl": (".mac", ".apdl"),
    "vtu": (".vtu",),
    "msh": (".msh",),
    "step": (".step", ".stp"),
}


@dataclass(frozen=True)
class ExportResult:
    name: str
    file: Path
    file_format: str
    model: str
    depths_mm: Mapping[str, float]  # by plate group
    warnings: tuple[str, ...]
    case: str = "closed"


def export(
    gate: GateSource,
    out: str | Path,
    *,
    format: str | None = None,
    depth_mm: float | Mapping[str, float] | None = None,
    model: str = "shell",
    mesh_size_mm: float | None = None,
    case: str = "closed",
    collapse: bool = False,
    progress: Progress = quiet,
) -> ExportResult:
    """Write a CalculiX/Abaqus deck (inp), an ANSYS one (apdl), results (vtu), the mesh (msh) or the solid (step).

    The format follows `out`'s suffix unless given. With `collapse` the deck is the nonlinear model, with the
    imperfection that was worst. Without a depth the gate is as built, or with `collapse` as corroded today.
    """
    out = Path(out)
    format = _format(format, out)
    analysis = GateAnalysis(read_gate(gate), model, mesh_size_mm, case)
    depths = analysis.depths(0.0 if depth_mm is None else depth_mm)
    analysis.gate.thickness(depths)  # refuses a bad depth before any folder is made
    if out.is_dir() or (isinstance(gate, str | Path) and out.exists() and out.samefile(gate)):
        raise InputError(about(f"out = {out}", Message("must be a file, and another than the gate file")))
    warnings = _cautions(format, out)
    if collapse:
        if (format, model) != ("inp", "shell"):
            raise InputError(
                Message(
                    "the nonlinear model is a shell deck for CalculiX: "
                    "give a file that ends in .inp, and no other model"
                )
            )
        check_writable(out.parent)
        result, found = collapse_of(analysis, depth_mm, progress)
        deck, depths = replace(collapse_deck(found), title=f"{case}, to collapse"), dict(result.depths_mm)
        write_text(out, collapse_text(deck, found.factor, _remarks(analysis, depths)))
        warnings += result.warnings
    else:
        warnings += repair_cautions(analysis.gate, with_plates=format in ("inp", "apdl") and model == "shell")
        progress(Message("writing {format}", format=format), 0.0)
        with staged(out.parent) as folder:
            _write(analysis, depths, format, folder / out.name)
    return ExportResult(
        name=analysis.gate.name,
        file=out,
        file_format=format,
        model="solid" if format == "step" else model,
        depths_mm=depths,
        warnings=tuple(warnings),
        case=case,
    )


def _format(format: str | None, out: Path) -> str:
    allowed = ", ".join(FORMATS)
    if format is None:
        format = next((name for name, suffixes in FORMATS.items() if out.suffix.lower() in suffixes), None)
        if format is None:
            raise InputError(
                about(
                    f"out = {out}",
                    Message("its suffix names no format; give a format, one of {allowed}", allowed=allowed),
                )
            )
    if format.lower() not in FORMATS:
        raise InputError(about(f"format = {format!r}", Message("must be one of {listing}", listing=allowed)))
    return format.lower()


def _write(analysis: GateAnalysis, depths: Depths, format: str, path: Path) -> None:
    if format == "step":
        write_step(analysis.structure, analysis.gate.thickness(depths), path)
    elif format == "vtu":
        write_vtu(analysis.solve([depths], kinds=["arm"])[0].field(), path)
    elif format == "msh":
        write_msh(_mesh(analysis, depths).mirrored(), path)
    else:
        text = (inp_text if format == "inp" else apdl_text)(
            gate_deck(analysis, depths), _remarks(analysis, depths)
        )
        path.write_bytes(text.encode("ascii"))


def _remarks(analysis: GateAnalysis, depths: Depths) -> list[str]:
    return [
        analysis.gate.name,
        analysis.gate.notes or "",
        *(f"lost from {g}: {d:g} mm" for g, d in depths.items()),
    ]


def _mesh(analysis: GateAnalysis, depths: Depths) -> ShellMesh | SolidMesh:
    if analysis.model == "shell":
        return analysis.shell.mesh
    return mesh_solid(analysis.structure, analysis.gate.thickness(depths), analysis.mesh_size_mm)


def gate_deck(analysis: GateAnalysis, depths: Depths) -> Deck:
    mesh = _mesh(analysis, depths)
    if isinstance(mesh, SolidMesh):
        return solid_deck(mesh, analysis.head, analysis.tailwater)
    solved = None if analysis.case == "closed" else analysis.solve([depths], kinds=["arm"])[0].case
    deck = shell_deck(mesh, analysis.gate.thickness(depths), analysis.head, analysis.tailwater, solved)
    if analysis.gate.has_cover_plates:
        whole = Unfolded(analysis.shell)
        deck = with_thickness(deck, whole.model.mesh, plated_thickness(analysis, depths)[whole.elements])
    return replace(deck, title=analysis.case)


def _cautions(format: str, out: Path) -> list[str]:
    if format == "apdl":
        return [
            Message(
                "This kind of file has not been tried in ANSYS: check its reactions against `radialgate solve`."
            )
        ]
    if format == "inp" and out.suffix != ".inp":
        return [Message("CalculiX and Abaqus read only files whose names end in .inp.")]
    return []
