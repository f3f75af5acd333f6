"""Repairs: those that were done, what the planned ones would change, and which would help."""

from collections.abc import Iterator, Sequence
from functools import partial

from .....geometry.message import Message, listed
from ....assessment.repairs.outcome import Repaired
from ....assessment.result import Assessment
from ....assessment.verdict import headline, with_the_appraisal
from ....inputs.gates.repair_table import RepairEntry
from ....inputs.gates.repairs import OnMember
from ..cells import BLANK, amount, beta, number, over, ratio
from ..document import Block, Cell, Entry, Figure, Items, Paragraph, Table
from ..figures.repairs import draw_repairs
from ..wording.language import Name
from .grade import grade_name

_CHANGED = 0.01  # of a ratio: a rise that is listed. A fall is listed from ten times that.


def in_words(entry: RepairEntry) -> Message:
    """What is done, and where."""
    member = entry.member or "gate"
    match entry.kind:
        case "bearing":
            said = Message("new bearings with a friction of {friction:g}", friction=entry.friction)
            return (
                Message("{what} ({which})", what=said, which=Name(entry.bearing)) if entry.bearing else said
            )
        case "recoat":
            said = Message("a new coating on the {member}", member=member)
        case "brace":
            said = Message(
                "a further brace at the {member}, on both sides",
                member=member.removesuffix("_left").removesuffix("_right"),
            )
        case "renew":
            said = Message("renewal of the {member}", member=member)
        case _ if member.startswith("skin"):
            said = Message(
                "a {thickness:g} mm cover plate on the {member}", thickness=entry.thickness_mm, member=member
            )
        case _:
            said = Message(
                "{thickness:g} mm cover plates on the {member} ({where})",
                thickness=entry.thickness_mm,
                member=member,
                where=Message("web") if entry.part == "web" else Message("flanges"),
            )
    return (
        Message("{what} ({which})", what=said, which=listed(details))
        if (details := [*_details(entry)])
        else said
    )


def _details(entry: RepairEntry) -> Iterator[Message]:
    if entry.along_m and entry.kind == "brace":
        yield Message(
            "from {low:g} m on it to {high:g} m on its neighbour", low=entry.along_m[0], high=entry.along_m[1]
        )
    elif entry.along_m:
        yield Message("from {low:g} to {high:g} m along it", low=entry.along_m[0], high=entry.along_m[1])
    if entry.height_m:
        yield Message(
            "from {low:g} to {high:g} m above the sill", low=entry.height_m[0], high=entry.height_m[1]
        )
    if entry.width_mm:
        yield Message("{width:g} mm wide", width=entry.width_mm)
    if entry.head_m:
        yield Message("fitted under a head of {head:g} m", head=entry.head_m)
    if entry.steel:
        yield Message("of {steel}", steel=entry.steel)
    if entry.coating_life_years is not None:
        yield Message("coating for {years:g} years", years=entry.coating_life_years)


def all_in_words(entries: Sequence[RepairEntry]) -> str:
    """Whole members that are renewed are named together."""
    plain = [entry for entry in entries if entry == RepairEntry(kind="renew", member=entry.member or "gate")]
    renewal = Message("renewal of the {groups}", groups=", ".join(entry.member or "" for entry in plain))
    said = [renewal if entry in plain else in_words(entry) for entry in entries]
    first, *others = dict.fromkeys(said)
    for other in others:
        first = Message("{first}; {second}", first=first, second=other)
    return first


def on_the_first_screen(result: Assessment) -> Iterator[str]:
    if done := [entry for _, entry in result.inputs.done_repairs]:
        yield Message("The verdict counts these repairs as done: {listing}.", listing=all_in_words(done))
    if repaired := result.repaired:
        yield Message(
            "Planned repairs do not count in the verdict. With them, β would be {beta} and the highest ratio {ratio}: "
            "{verdict}.",
            beta=beta(repaired.verdict.beta, repaired.verdict.target).text,
            ratio=ratio(repaired.governing_check.ratio).text,
            verdict=verdict_of(repaired),
        )
    elif len(done) < len(result.inputs.repairs):
        yield Message("Planned repairs were not assessed.")
    if best := result.best_repair:
        yield Message(
            "The best single repair: {what}. It is estimated to give a β of {beta} and a highest ratio of {ratio}.",
            what=in_words(best.repair),
            beta=beta(best.beta, result.verdict.target).text,
            ratio=ratio(best.code_ratio).text,
        )
        if not best.is_enough:
            yield Message(
                "It is not enough alone for the years that are wanted. "
                "Ask for a proposal of repairs to find a set that is."
            )


def verdict_of(repaired: Repaired) -> str:
    said = headline(repaired.verdict, repaired.findings)
    return with_the_appraisal(said, repaired.verdict.passes, repaired.governing_check.ratio, repaired.grade)


def done_repairs(result: Assessment) -> list[Block]:
    return _what_changes(
        "done", Message("Repairs that have been done"), result.done_repairs, result.inputs.repairs
    )


def planned_repairs(result: Assessment) -> list[Block]:
    if (repaired := result.repaired) is None:
        return []
    changes = _what_changes("planned", Message("Planned repairs"), repaired.placed, result.inputs.repairs)
    return [*changes, *before_and_after(repaired)]


def _what_changes(
    key: str, caption: Message, placed: Sequence[OnMember], entries: Sequence[RepairEntry]
) -> list[Block]:
    """The repairs keep the numbers of their entries in the gate file."""
    wanted = [(n, entry) for n, entry in enumerate(entries, 1) if bool(entry.done) == (key == "done")]
    rows: list[tuple[Entry, ...]] = []
    for n, entry in wanted:
        own = [repair for repair in placed if repair.key == f"repairs[{n}]" and entry.kind != "recoat"]
        steel = amount(sum(repair.steel_t for repair in own), "t", ".3f") if own else BLANK
        rows.append((str(n), in_words(entry), _plate_sizes(own), entry.done or BLANK.text, steel))
    if not rows:
        return []
    header = (
        Message("No."),
        Message("Repair"),
        Message("Each plate"),
        Message("Date"),
        Message("New steel, t"),
    )
    filled = [
        column for column in range(len(header)) if any(row[column] not in (BLANK, BLANK.text) for row in rows)
    ]
    rows = [tuple(row[column] for column in filled) for row in rows]
    table = Table(f"{key}_repairs", caption, [header[column] for column in filled], rows, [*_assumed(placed)])
    with_steel = [repair for repair in placed if repair.entry.kind != "recoat"]
    if not with_steel:
        return [table]
    note = Message("New steel is drawn thick, under its repair's number.")
    return [table, Figure(f"{key}_repairs", caption, partial(draw_repairs, with_steel), 2.9, [note])]


def _plate_sizes(repairs: Sequence[OnMember]) -> str:
    if not repairs or repairs[0].entry.kind != "cover_plate":
        return BLANK.text
    plate = repairs[0]
    welds = Message(
        "fillets of {leg:g} mm; not counted over {length:.0f} mm from a free end",
        leg=plate.leg,
        length=plate.anchorage,
    )
    if not plate.is_on_flanges:
        return welds
    return Message(
        "{first}; {second}", first=Message("{width:g} mm wide", width=round(plate.width)), second=welds
    )


def _assumed(placed: Sequence[OnMember]) -> Iterator[str]:
    kinds = {repair.entry.kind for repair in placed}
    if "cover_plate" in kinds:
        yield Message(
            "Unless a head is given, a plate is welded on with the gate dewatered. Where it reaches its member's end, "
            "it is taken to be welded to that end in full. The steel under it goes on corroding."
        )
    if kinds & {"renew", "brace"}:
        yield Message(
            "New steel is taken to corrode at its member's mean rate once its coating fails, and at any rate that is "
            "stated for damage there. Its splices and gussets are taken to be as strong as itself, and are not checked."
        )
    if "recoat" in kinds:
        yield Message(
            "A new coating is taken to stop all corrosion for its life, unless it is older than the survey."
        )


def before_and_after(after: Repaired) -> list[Block]:
    before = after.before
    assert before

    def column(state: Repaired) -> tuple[Entry, ...]:
        row = state.governing_check
        return (
            Cell(verdict_of(state), alarm=not state.verdict.passes or row.ratio > 1),
            ratio(row.ratio),
            Message("{name} ({member}; {case})", name=row.check, member=row.member, case=row.case),
            beta(state.verdict.beta, state.verdict.target),
            Cell(grade_name(state.grade), alarm=state.grade == "unsafe"),
            years_left(state),
            amount(state.opening_force_kN, "kN", ".1f"),
            amount(state.added_steel_t, "t", ".3f"),
        )

    labels = (
        Message("Result"),
        Message("Code check, highest ratio"),
        Message("Check"),
        "β",
        Message("Proposed grade"),
        Message("Years left"),
        Message("Opening force, kN"),
        Message("New steel, t"),
    )
    note = Message(
        "Each column is a full assessment. The repairs are taken to be done today, and years still count from the "
        "survey. The inspector's own grade and findings stay until the gate is inspected again."
    )
    rows = [*zip(labels, column(before), column(after), strict=True)]
    rows = [row for row in rows if after.is_graded or row[0] != Message("Proposed grade")]
    header = ("", Message("Before"), Message("After"))
    blocking = [finding.text for finding in after.findings if finding.blocks]
    return [
        Table("before_and_after", Message("The gate before and after"), header, rows, [note]),
        *([Items(Message("What would still keep the gate from passing"), blocking)] if blocking else []),
        *_members(before, after),
        *_welds(after),
    ]


def years_left(state: Repaired) -> Cell:
    life = state.life
    if life is None or (life.remaining_years is None and life.status != "beyond_horizon"):
        return BLANK if life is None else Cell(Name(life.status))
    return over(life.horizon_years) if life.remaining_years is None else number(life.remaining_years, ".1f")


def _members(before: Repaired, after: Repaired) -> list[Block]:
    """Those that are repaired, and any other that the repairs make worse."""
    repaired = {repair.component.name for repair in after.placed if repair.entry.kind != "recoat"}
    rows: list[tuple[Entry, ...]] = []
    for name, new in after.members.items():
        old = before.members.get(name)
        is_relieved = old is not None and not repaired and new.ratio < old.ratio - 10 * _CHANGED
        if old is None or name in repaired or is_relieved or new.ratio > old.ratio + _CHANGED:
            target = after.verdict.target
            ratios = (ratio(old.ratio if old else None), ratio(new.ratio))
            rows.append(
                (Name(name), *ratios, beta(old.beta if old else None, target), beta(new.beta, target))
            )
    header = (
        Message("Member"),
        Message("Ratio before"),
        Message("Ratio after"),
        Message("β before"),
        Message("β after"),
    )
    return [Table("members_repaired", Message("The members that change"), header, rows)] if rows else []


def _welds(after: Repaired) -> list[Block]:
    said = [
        Message(
            "The welds of the cover plate on the {member} carry {stress:.1f} MPa, of an allowable {allowable:.1f} MPa.",
            member=row.member,
            stress=row.demand,
            allowable=row.capacity,
        )
        for row in after.plate_welds
    ]
    return [Paragraph(said)] if said else []
