"""Find a gate's collapse, and write its files."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from ...fem.collapse.search import Collapse
from ...reliability.message import Message
from ..assessment.model.assemble import corroding_of, losses_of
from ..assessment.repairs.standing import standing
from ..assessment.results.collapse_surface import thinned_by, unplaced
from ..assessment.screens.formulas import deep_places, perforations
from ..files.output import check_writable, staged, to_csv, to_json
from ..files.vtu import write_vtu
from ..inputs.gates.cautions import planned_repairs_left_out, study_cautions
from ..inputs.gates.read import GateSource, read_gate
from ..inputs.gates.schema import GateFile
from ..studies.analysis import GateAnalysis, Progress, quiet
from ..studies.collapse import CollapseResult, Thinned, run_collapse
from ..studies.corrosion import corrosion_of

_FILES = ("collapsed.vtu", "curve.csv", "collapse.png", "collapse.json")


def collapse(
    gate: GateSource,
    *,
    case: str = "closed",
    depth_mm: float | Mapping[str, float] | None = None,
    mesh_size_mm: float | None = None,
    out: str | Path | None = None,
    progress: Progress = quiet,
) -> CollapseResult:
    """The factor on a case's loads at which the gate collapses, by nonlinear analysis with imperfections.

    The gate has today's representative corrosion, as in `assess`, unless `depth_mm` thins it evenly instead. The
    shape, the curve and a picture of both go into the folder `out`.
    """
    if out is not None:
        check_writable(out)
    analysis = GateAnalysis(read_gate(gate), "shell", mesh_size_mm, case)
    result = collapse_of(analysis, depth_mm, progress)[0]
    if out is None:
        return result
    result = replace(result, files=tuple(Path(out) / name for name in _FILES))
    progress(Message("writing the files"), 0.98)
    _write(result, analysis, Path(out))
    return result


def collapse_of(
    analysis: GateAnalysis, depth_mm: float | Mapping[str, float] | None, progress: Progress
) -> tuple[CollapseResult, Collapse]:
    thinned, warnings = _today(analysis) if depth_mm is None else _even(analysis, depth_mm)
    with threadpool_limits(1):  # the dense matrices are so small that a second thread only waits
        result, found = run_collapse(analysis, thinned, progress)
    cautions = [*study_cautions(analysis.gate, analysis.case), *planned_repairs_left_out(analysis.gate)]
    return replace(result, warnings=(*result.warnings, *cautions, *warnings)), found


def _even(analysis: GateAnalysis, depth_mm: float | Mapping[str, float]) -> tuple[Thinned, list[str]]:
    corrosion = analysis.gate.corrosion
    left_out = Message(
        "A given depth replaces the gate file's surveys, members and local damage, which are left out."
    )
    warnings: list[str] = [left_out] if corrosion.survey or corrosion.members or corrosion.damage else []
    return Thinned.evenly(analysis, analysis.depths(depth_mm)), [*warnings, *_of_defects(analysis.gate)]


def _of_defects(gate: GateFile) -> list[str]:
    if not gate.defects:
        return []
    return [Message("The collapse factor does not cover the defects that the gate file lists.")]


def _today(analysis: GateAnalysis) -> tuple[Thinned, list[str]]:
    corroded = corrosion_of(analysis.gate)
    corroding = corroding_of(analysis, corroded)
    losses = losses_of(corroding, corroded)
    left = standing(analysis.gate, corroding.components, corroded.surveys, corroded.repairs)
    holes = (*perforations(left.surveys), *deep_places(corroding, losses.typical(sds=0.0)))
    warnings: list[str] = [
        Message("The collapse factor does not cover this: {finding}", finding=point.text) for point in holes
    ]
    warnings += unplaced(corroding, losses.typical())
    if assumed := [name for name, group in corroded.groups.items() if group.assumed]:
        warnings.append(
            Message("Not surveyed, so their corrosion is assumed: {groups}.", groups=", ".join(assumed))
        )
    return thinned_by(corroding, losses.typical()), [*warnings, *corroded.warnings, *_of_defects(left.gate)]


def _write(result: CollapseResult, analysis: GateAnalysis, out: Path) -> None:
    from .report.figures.collapse import INCHES, draw_collapse
    from .report.figures.render import render
    from .report.wording.language import language_for

    say = replace(language_for(analysis.gate, "en"), units="metric")
    rows = [("load_factor", "deflection_mm"), *zip(result.load_factors, result.deflections_mm, strict=True)]
    with staged(out) as folder:
        shape, curve, picture, document = (folder / name for name in _FILES)
        write_vtu(result.shape, shape)
        curve.write_bytes(to_csv(rows).encode("utf-8"))
        picture.write_bytes(render(lambda figure, say: draw_collapse(result, figure, say), INCHES, say))
        document.write_bytes(to_json(result).encode("utf-8"))
