"""The whole gate today: members, system, and any rating."""

from collections.abc import Mapping

from .....reliability.message import Message
from ....assessment.advice.life import Life
from ....assessment.findings import Kind
from ....assessment.result import Assessment
from ....assessment.results.details import RATED_BETA_CAP
from ....assessment.results.members import MemberResult, SystemResult
from ..cells import BLANK, REMOTE_BETA, amount, beta, number, outcome, over, percent, probability
from ..document import Block, Cell, Entry, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name
from . import arms
from .labels import marked

SLIGHT = 0.005  # a share that rounds to 0 %


def reliability(result: Assessment) -> list[Block]:
    members, system, life = result.members, result.system, result.life
    if not (members and system):
        return []
    method = Message(
        "Water load, resistance and the corrosion of every plate are random, and member forces come from the "
        "finite-element model. The gate fails when any strength or stability limit state does, so its β is lower "
        "than any of theirs. Were they independent, it would be {independent}.",
        independent=beta(system.independent_beta).text,
    )
    return [
        Paragraph([method, *_of_us_practice(result)]),
        _members(result, members, system, life),
        _importance(result, system),
    ]


def _of_us_practice(result: Assessment) -> list[str]:
    if (usace := result.inputs.usace_options) is None:
        return []
    said: list[str] = [
        Message(
            "β does not use the strengths of AISC 360. It keeps its own resistance model: first yield, the column "
            "curves of GB 50017, the effective widths of EN 1993-1-5, and the statistics that the annex gives."
        )
    ]
    if result.inputs.criteria.target_beta is None:
        is_critical = usace.is_critical(result.inputs.gate.safety_class)
        target = Message(
            "Its target is that of EM 1110-2-2107 for a {kind} with {path}.",
            kind=Message("critical structure") if is_critical else Message("normal structure"),
            path=Message("redundant load paths") if usace.redundant else Message("a single load path"),
        )
        said.append(target)
    return said


def resistances(result: Assessment) -> list[Block]:
    """What lies behind each β."""
    return [_stresses(result.members), arms.forces_today(result.arms)] if result.members else []


def _members(
    result: Assessment, members: Mapping[str, MemberResult], system: SystemResult, life: Life | None
) -> Table:
    header = (
        Message("Limit state"),
        Message("Governing case"),
        "β",
        Message("β, closed"),
        "Pf",
        Message("Target β"),
        Message("Result"),
        Message("Share of Pf, %"),
        Message("Years left"),
    )
    whole: tuple[Entry, ...] = (
        Message("Whole gate"),
        BLANK.text,
        *_indices(system)[:-1],
        Cell(Message("Undetermined"), alarm=True)
        if result.verdict.status == "undetermined"
        else outcome(system.passes),
        BLANK,
        _years(life.remaining_years, life, at_least=life.limited_by != "target") if life else BLANK,
    )
    rows: list[tuple[Entry, ...]] = [
        (
            Name(name),
            Name(member.governing_case),
            *_indices(member),
            percent(system.mode_shares.get(name)),
            _years(life.member_years[name], life, at_least=name in life.members_screened) if life else BLANK,
        )
        for name, member in sorted(members.items(), key=lambda item: (not item[1].in_system, item[1].beta))
    ]
    note = Message(
        "The weakest comes first, with the case that has its lowest β, which need not be that of its highest ratio. "
        "A row for an arm is for the worse of the two at that level. Deflection is a matter of "
        "service, with its own target, and is not part of the system. A β above {limit:g} rests on tails that no "
        "data reach, so its digits are not shown.",
        limit=REMOTE_BETA,
    )
    missing = Message(
        "Not assessed, for want of a limit state: {groups}.", groups=", ".join(result.not_assessed)
    )
    own_years = Message(
        "A limit state's years are those of its own β and of the screens of its own plates. The gate's may be fewer. "
        "“≥” marks the last year that was checked, and “>” the horizon."
    )
    has_defects = any(finding.kind is Kind.DEFECT for finding in result.findings)
    of_defects = Message("No β allows for the defects that keep the gate from passing.")
    notes = [
        note,
        *[of_defects] * has_defects,
        *[own_years] * bool(life),
        *[missing] * bool(result.not_assessed),
    ]
    return Table("members", Message("Reliability of the gate and its members"), header, [whole, *rows], notes)


def _indices(one: MemberResult | SystemResult) -> tuple[Cell, ...]:
    return (
        beta(one.beta, one.target),
        beta(one.beta_closed, one.target),
        probability(one.pf),
        number(one.target),
        outcome(one.passes),
    )


def _years(years: float | None, life: Life, *, at_least: bool) -> Cell:
    """`at_least` if a screen ends them, and not β. A bound is text in a spreadsheet too, so that it keeps its sign."""
    if years is None:
        return over(life.horizon_years) if life.screened_years is not None else BLANK
    if at_least and years >= 1:
        return Cell(f"≥ {int(years)}")
    return Cell("< 1", years) if 0 < years < 1 else number(years, ".0f")


def _stresses(members: Mapping[str, MemberResult]) -> Table:
    header = (
        Message("Limit state"),
        Message("Unit"),
        Name("closed"),
        Name("hoisting"),
        Message("Allowable"),
        Message("Ratio"),
        Message("Mean resistance"),
        Message("Left by local buckling"),
        Message("CoV"),
        Message("Source of resistance"),
    )
    rows: list[tuple[Entry, ...]] = []
    for name, m in members.items():
        values = (m.effects.get("closed"), m.effects.get("hoisting"), m.allowable)
        rows.append(
            (
                Name(name),
                unit_name(m.unit),
                *(amount(value, m.unit, ".1f") for value in values),
                number(m.ratio, ".2f", alarm=(m.ratio or 0.0) > 1),
                amount(m.resistance_mean, m.unit, ".1f"),
                number(m.local_buckling_factor, ".2f"),
                number(m.resistance_cov, ".2f"),
                Name(m.resistance_source),
            )
        )
    note = Message(
        "Stresses, allowable values and ratios are those of the code checks. CoV is the resistance's coefficient of "
        "variation; “borrowed” statistics are assumed from the nearest kind of member in Wang et al."
    )
    local = Message(
        "A slender plate buckles locally before it yields. β uses only the share of the resistance that this leaves, "
        "which falls further as the plate thins."
    )
    caption = Message("Load effects and resistances")
    if any(member.ratio is not None for member in members.values()):
        return Table("member_stresses", caption, header, rows, [note, local])
    note = Message(
        "These stresses are those of β's own formulas, under loads without factors. CoV is the resistance's "
        "coefficient of variation; “borrowed” statistics are assumed from the nearest kind of member in Wang et al."
    )
    header, *rows = ((*row[:4], *row[6:]) for row in (header, *rows))  # type: ignore[assignment]
    return Table("member_stresses", caption, header, rows, [note, local])


def _importance(result: Assessment, system: SystemResult) -> Table:
    rows = [
        (marked(result, name.removeprefix("corrosion_"), Name(name)), percent(share))
        for name, share in system.importance.items()
        if share >= SLIGHT
    ]
    header = (Message("Random variable"), Message("Importance, %"))
    note = Message(
        "Squared sensitivities, weighted by each limit state's share of Pf. Any under 0.5 % are left out."
    )
    return Table("importance", Message("What the failure probability depends on"), header, rows, [note])


def rating(result: Assessment) -> list[Block]:
    if (found := result.rating) is None:
        return []
    sentences = [
        Message(
            "By the rating file “{title}”, the gate rates {beta} against a target of {target:g}.",
            title=found.name,
            beta=beta(found.beta, None if found.passes else found.target).text,
            target=found.target,
        ),
        found.caveat,
    ]
    if found.life and found.life.remaining_years is None:
        sentences.append(
            Message("It holds to an age of {years:g} years or more.", years=found.life.horizon_years)
        )
    elif found.life:
        sentences.append(
            Message("By its own decay law, {years:.0f} years are left.", years=found.life.remaining_years)
        )
    rows: list[tuple[Entry, ...]] = [
        (
            "\u2003" * (len(one.path) - 1) + one.path[-1],
            number(one.weight, ".3f"),
            number(one.total_weight, ".3f"),
            beta(one.beta, found.target if " > ".join(one.path) in found.below_target else None),
            Name(f"rated_{one.source}") if one.source else "",
            one.note,
        )
        for one in found.criteria
    ]
    header = (
        Message("Criterion"),
        Message("Weight"),
        Message("Overall weight"),
        "β",
        Message("Source"),
        Message("Note"),
    )
    notes = [Message("A computed β counts as {cap:g} at most.", cap=RATED_BETA_CAP), found.caveat]
    return [Paragraph(sentences), Table("rating", Message("Criteria of the rating"), header, rows, notes)]
