"""Each inspection as a `Survey`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....geometry.groups import GROUPS
from ....geometry.message import Message
from .audit.audited import Audited
from .audit.stated import worse_in_words
from .campaigns import Campaign
from .cautions import on_members, on_pooling, on_statistics, outliers_of
from .cells.sheet import UNCALCULATED
from .extract import Record
from .group_statistics import group_statistics, members_of, readings_of
from .layout import Kind
from .ledger import Ledger
from .questions import Question
from .remarks import Said
from .results import Finding, Survey
from .words.dates import When
from .words.defects import Defect

MAX_LISTED = 50


def summarise(
    source: str, inspections: Sequence[Campaign], remarks: Sequence[Said], audited: Audited, ledger: Ledger
) -> tuple[Survey, ...]:
    """A hole or a crack does not heal: it is listed from its own inspection on, and always in the latest."""
    accounts = ledger.close()
    surveys = []
    for number, inspection in enumerate(inspections, 1):
        later = {when for campaign in inspections[number:] for when in campaign.written}
        earlier = {when for campaign in inspections[: number - 1] for when in campaign.written}
        known = [said for said in remarks if said.when not in later]
        holes = _holes([record for record in audited.extracted if record.subject.when not in later], known)
        survey, cautions = _of_its_readings(source, inspection)
        so_far = [record for record in audited.records if record.subject.when not in later]
        in_words = [*worse_in_words(known, so_far)]
        cautions += [Question(Message("not counted: {finding}", finding=said.text)) for said in in_words]
        survey = replace(
            survey,
            layout=tuple(dict.fromkeys(ledger.notes)),
            perforations=holes,
            ledger=accounts,
            remarks=tuple(said.remark for said in known if said.is_listed and said.when not in earlier),
            defects=tuple(said.remark for said in known if _still_stands(said, earlier)),
            uncounted=(*survey.uncounted, *audited.worse, *in_words),
            tables=audited.layout.tables,
        )
        surveys.append(_with_warnings(survey, [*ledger.doubts, *inspection.warnings], cautions))
    return tuple(surveys)


def _still_stands(said: Said, earlier: set[When]) -> bool:
    """A place that could not be measured once may have been since."""
    return bool(said.defects) and not (said.when in earlier and said.defects == (Defect.NOT_MEASURED,))


def _holes(records: Sequence[Record], remarks: Sequence[Said]) -> tuple[Finding, ...]:
    holes = [record.finding(Message("leaves no steel")) for record in records if record.is_hole]
    holes += [hole for said in remarks if (hole := said.hole)]
    return tuple({(hole.sheet, hole.cell): hole for hole in holes}.values())


def _of_its_readings(source: str, inspection: Campaign) -> tuple[Survey, list[Question]]:
    """With what the readings alone give, and the cautions on that."""
    by_group = defaultdict(list)
    for record in inspection.records:
        by_group[record.subject.member.group].append(record)
    groups = {}
    outliers: list[Finding] = []
    cautions: list[Question] = []
    deep_places: list[Record] = []
    for group in GROUPS:
        if members := members_of(by_group[group]):
            groups[group] = group_statistics(
                [record for record in by_group[group] if record.depth_mm is not None], members
            )
            outliers += outliers_of(members, group)
            cautions += [*on_members(members, group), *map(Question, on_statistics(groups[group], group))]
            cautions += map(Question, on_pooling(members))
            deep_places += [record for member in members for record in member.deep_places]
    of_the_model = [record for group in GROUPS for record in by_group[group] if record.depth_mm is None]
    survey = Survey(
        source=source,
        date=inspection.date,
        groups=groups,
        skipped=tuple(record.finding() for record in inspection.records if record.reason),
        outliers=tuple(outliers),
        layout=(),
        warnings=(),
        readings=readings_of([record for record in inspection.records if record.depth_mm is not None]),
        pits=readings_of(deep_places),
        uncounted=tuple(_uncounted(of_the_model, set(deep_places))),
    )
    return survey, cautions


def _uncounted(without_depth: Sequence[Record], deep_places: set[Record]) -> Iterator[Finding]:
    """Figures that were skipped, or known only as a bound; and pits of a member that has no readings."""
    for record in without_depth:
        holds_a_figure = record.cell.text == UNCALCULATED or any(map(str.isdigit, record.cell.text))
        tells_of_a_pit = record.series.kind is Kind.PITS and bool(record.cell.text)
        if record.reason and (holds_a_figure or tells_of_a_pit) and not record.is_hole:
            yield record.finding()
        elif not record.reason and record not in deep_places:
            yield record.finding(Message("is a pit in a member that has no readings"))


def _with_warnings(survey: Survey, on_the_file: Sequence[Question], on_groups: Sequence[Question]) -> Survey:
    holed = {(hole.sheet, hole.cell) for hole in survey.perforations}
    defects = [
        Message(
            'a defect, which the statistics do not cover: {place}: "{text}"',
            place=defect.place,
            text=defect.text,
        )
        for defect in survey.defects
        if (defect.sheet, defect.cell) not in holed
    ]
    holes = [
        Message("perforation, which the statistics do not cover: {finding}", finding=hole.text)
        for hole in survey.perforations
    ]
    skipped = [Message("skipped {finding}", finding=cell.text) for cell in survey.skipped[:MAX_LISTED]]
    outliers = [
        Message("suspected outlier, kept: {finding}", finding=cell.text)
        for cell in survey.outliers[:MAX_LISTED]
    ]
    warnings = [
        *_listed(holes, len(holes), "perforations"),
        *_listed(defects, len(defects), "defects"),
        *(question.text for question in on_the_file),
        *_listed(skipped, len(survey.skipped), "skipped"),
        *_listed(outliers, len(survey.outliers), "outliers"),
        *(question.text for question in on_groups),
    ]
    questions = dict.fromkeys(question for question in (*on_the_file, *on_groups) if question.answers)
    return replace(survey, warnings=tuple(dict.fromkeys(warnings)), questions=tuple(questions))


def _listed(texts: Sequence[str], count: int, key: str) -> Iterator[str]:
    yield from texts[:MAX_LISTED]
    if count > MAX_LISTED:
        yield Message(
            '{count} more are listed under "{key}" by radialgate survey --json',
            count=count - MAX_LISTED,
            key=key,
        )
