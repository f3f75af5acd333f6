"""A comparison with published studies, as tables on the terminal."""

from typing import TYPE_CHECKING

from ...geometry.message import Message, listed
from ..outputs.report.wording.language import Name
from .console import number, say, table
from .gate import heading, polynomial
from .language import spoken

if TYPE_CHECKING:
    from ..studies.compare import Comparison


def print_comparison(result: "Comparison") -> None:
    heading(result.name, result.notes)
    for study in (result, *result.further):
        say(Message("Beside {source}", source=spoken().phrase(study.source)))
        if study.rows:
            _print_rows(study)
        if study.growth:
            table(
                Message("Last depth over first"),
                (Message("quantity"), Message("published"), Message("computed")),
                [(Name(name), f"{g.published:.3f}", f"{g.computed:.3f}") for name, g in study.growth.items()],
            )
        if study.regressions:
            _print_regressions(study)


def _print_rows(study: "Comparison") -> None:
    header = (
        Message("quantity"),
        Message("role"),
        Message("h, mm"),
        Message("published"),
        Message("computed"),
        Message("difference"),
        Message("growth\npublished"),
        Message("growth\ncomputed"),
    )
    rows = [
        (
            listed((Name(row.quantity), row.unit)),
            Message("fitted") if row.fitted else Message("predicted"),
            f"{row.depth_mm:g}",
            f"{row.published:g}",
            f"{row.computed:.1f}",
            number(row.difference, "+.1%"),
            number(row.published_growth, ".3f"),
            number(row.computed_growth, ".3f"),
        )
        for row in study.rows
    ]
    table(Message("Values, and their growth over those at the first depth"), header, rows, left=2)
    if any(row.fitted for row in study.rows):
        say(Message("Fitted values were used to choose the gate's dimensions, so they prove nothing."))
        say()


def _print_regressions(study: "Comparison") -> None:
    rows: list[tuple[str, ...]] = []
    for name, fit in study.regressions.items():
        label = Name(name) if fit.unit in ("MPa", "") else listed((Name(name), fit.unit))
        theirs = polynomial(fit.published) if fit.published else "-"
        rows.append(
            (label, Name(fit.member), Message("published"), theirs, number(fit.published_beta, ".2f"))
        )
        rows.append(("", "", Message("computed"), polynomial(fit.computed), number(fit.computed_beta, ".2f")))
    header = (Message("limit state"), Message("member"), "", Message("fit"), Message("beta"))
    table(Message("Regressions, MPa against h in mm"), header, rows, left=4)
