"""Every check of one gate, as one table."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from ....fem.decks.calculix import MISSING, find_ccx
from ....geometry.errors import AnalysisError, GateError
from ....geometry.message import Message, about, message_of
from ...errors import InputError
from ...inputs.gates.read import GateSource, read_gate
from ..analysis import GateAnalysis, Progress, quiet
from .calculix import against_calculix, buckling_against_calculix, collapse_against_calculix
from .check import Check, Judge, Subject
from .shell import against_finer_mesh, against_statics
from .solid import against_solid


@dataclass(frozen=True)
class _Part:
    against: str
    covers: str
    run: Callable[[Judge, Subject], Iterator[Check]]
    needs_ccx: bool = False


_PARTS = {
    "statics": _Part(Message("closed form"), Message("equilibrium and water load"), against_statics),
    "mesh": _Part(Message("half the mesh size"), Message("arm stresses"), against_finer_mesh),
    "solid": _Part(Message("solid model"), Message("arm forces and flange stresses"), against_solid),
    "calculix": _Part(
        "CalculiX", Message("displacement, arm forces, girder and rib stresses"), against_calculix, True
    ),
    "buckling": _Part("CalculiX", Message("lowest buckling factor"), buckling_against_calculix, True),
}
_COLLAPSE = _Part("CalculiX", Message("collapse factor"), collapse_against_calculix, True)
PARTS = tuple(_PARTS)
SLOW_PARTS = ("solid", "calculix", "buckling")


@dataclass(frozen=True)
class Verification:
    name: str
    notes: str | None
    depths_mm: Mapping[str, float]
    mesh_size_mm: float
    checks: tuple[Check, ...] = ()
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    warnings: tuple[str, ...] = ()
    case: str = "closed"
    reliability: Any = None  # a `SecondOpinion`, if one was asked for


def verify(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    mesh_size_mm: float | None = None,
    skip: str | Iterable[str] = (),
    case: str = "closed",
    collapse: bool = False,
    progress: Progress = quiet,
) -> Verification:
    """All the checks of the shell's results, but for the PARTS that `skip` names."""
    skip = {skip} if isinstance(skip, str) else set(skip)
    if unknown := sorted(skip - set(PARTS)):
        raise InputError(
            about(f"skip = {unknown[0]!r}", Message("must be among {listing}", listing=", ".join(PARTS)))
        )
    analysis = GateAnalysis(read_gate(gate), "shell", mesh_size_mm, case)
    depths = analysis.depths(depth_mm)
    subject = Subject(analysis, depths, analysis.solve([depths], kinds=["arm"])[0])
    checks: list[Check] = []
    for index, (name, part) in enumerate([*_PARTS.items(), *[("collapse", _COLLAPSE)] * collapse]):
        progress(Message("checking {covers}", covers=part.covers), index / (len(PARTS) + collapse))
        checks += _run(Judge(name, part.against), part, subject, wanted=name not in skip)
    unchecked = Verification(
        name=analysis.gate.name,
        notes=analysis.gate.notes,
        depths_mm=depths,
        mesh_size_mm=subject.solution.mesh_size,
        case=case,
    )
    return reduce(with_check, checks, unchecked)


def with_check(result: Verification, check: Check) -> Verification:
    """With one more row."""
    return replace(
        result,
        checks=(*result.checks, check),
        passed=result.passed + (check.status == "passed"),
        failed=result.failed + (check.status == "failed"),
        skipped=result.skipped + (check.status == "skipped"),
        warnings=(*result.warnings, _warning(check)) if check.status == "failed" else result.warnings,
    )


def _run(judge: Judge, part: _Part, subject: Subject, *, wanted: bool) -> list[Check]:
    """One part that cannot be done leaves the others standing."""
    if not wanted:
        return [judge.skip(part.covers, Message("left out on request"))]
    if judge.part == "solid" and subject.analysis.case != "closed":
        return [judge.skip(part.covers, Message("the solid model is of the closed gate only"))]
    if part.needs_ccx and find_ccx() is None:
        return [judge.skip(part.covers, MISSING)]
    try:
        return list(part.run(judge, subject))
    except GateError as error:  # the gate has been solved once already, so this is a limit of size
        return [judge.skip(part.covers, message_of(error))]
    except AnalysisError as error:
        return [judge.fail(part.covers, message_of(error))]
    except MemoryError:
        return [judge.skip(part.covers, Message("out of memory"))]


def _warning(check: Check) -> str:
    cause = check.reason or Message(
        "off by {difference:+.2%}, where {tolerance:.2%} is allowed",
        difference=check.difference,
        tolerance=check.tolerance,
    )
    return Message(
        "Failed against {against}: {quantity}: {cause}.",
        against=check.against,
        quantity=check.quantity,
        cause=cause,
    )
