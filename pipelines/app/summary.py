"""Stored results in the page's words: the verdict, each member, and what differs between two runs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..assessment.advice.overdue import pass_has_expired
from ..assessment.findings import OUT_OF_DATE
from ..assessment.verdict import marred_by
from ..inputs.gates.schema import GateFile
from ..inputs.survey.results import names_synthetic
from ..outputs.report import cells
from ..outputs.report.document import Cell
from ..outputs.report.wording.language import Language, language_for
from ..outputs.report.wording.units import unit_name
from .form import dotted
from .preview import Shape
from .runs import Run
from .typed import shown
from .words import Words

_NOT_COMPARED = ("format", "notes", "assumed", "provisional", "units")
# The keys whose values are our own words, and so are translated.
_NAMED = ("kind", "group", "side", "member", "bearing", "framing", "direction")


@dataclass(frozen=True, kw_only=True)
class Headline:
    status: str
    verdict: str
    beta: str
    target: str
    pf: str
    governing: str
    years: str
    surveyed: str
    cautions: int


def words_for(gate: GateFile, code: str) -> Words:
    return Words(code, gate.gate.framing == "vertical", len(gate.girders.heights_m))


def with_unit(say: Language, value: float | None, unit: str, spec: str) -> str:
    number = say.phrase(cells.amount(value, unit, spec).text)
    return number if value is None else f"{number} {say.phrase(unit_name(unit))}"


def headline_of(run: Run, code: str, holds_now: bool = True) -> Headline:
    """A pass that no longer holds loses its colour, while a warning keeps it."""
    words, verdict, life = words_for(run.gate, code), run.results["verdict"], run.results["life"] or {}
    said = words[f"verdict_{verdict['status']}"]
    findings = run.results.get("findings", ())  # earlier releases stored none
    appraisal = run.results.get("appraisal") or {}
    marred = marred_by(verdict["passes"], appraisal.get("governing", {}).get("ratio"), appraisal.get("grade"))
    marks = {
        str(marred): bool(marred),
        "provisional": verdict["provisional"],
        "with_accepted": any(finding["accepted"] for finding in findings),
        "arms_only": not run.whole,
        "trial": run.trial,
        "no_longer_holds": not holds_now,
    }
    if own := words["comma"].join(words[mark] for mark, holds in marks.items() if holds):
        said = words["marked"].format(what=said, mark=own)
    years = cells.number(verdict["remaining_years"], ".1f").text
    if life.get("status") == "beyond_horizon":
        years = cells.over(life["horizon_years"]).text
    elif life.get("status") == "unknown_rate":
        years = words.term("unknown_rate")
    if run.results["unsurveyed"] and life.get("status") in ("limited", "beyond_horizon"):
        years = words["marked"].format(what=years, mark=words["assumed_corrosion"])
    has_run_out = any(finding["kind"] in OUT_OF_DATE and not finding["accepted"] for finding in findings)
    if has_run_out or pass_has_expired(run.results):
        years = words["run_out"]
    if verdict.get("checked_on") and not has_run_out and pass_has_expired(run.results):
        years = words["not_checked_since"].format(date=verdict["checked_on"])
    status = "undetermined" if marred else verdict["status"]
    return Headline(
        status="lapsed" if status == "meets" and not holds_now else status,
        verdict=said,
        beta=cells.beta(verdict["beta"], verdict["target"]).text,
        target=f"{verdict['target']:g}",
        pf=cells.probability((run.results["system"] or {}).get("pf")).text,
        governing=words.term(verdict["governing"]),
        years=years,
        surveyed=verdict["surveyed"] or cells.BLANK.text,
        cautions=len(verdict["cautions"]),
    )


@dataclass(frozen=True, kw_only=True)
class MemberCard:
    """Unless they are its `own`, the stresses and β are the worst among the members of its kind and level."""

    title: str
    beta: Cell
    own: bool
    loss_mm: float | None  # the greatest of its plates', if any of them is known
    plates: list[tuple[str, ...]]
    cases: list[str]
    stresses: list[tuple[str, list[Cell], str]]


def member_cards(run: Run, shape: Shape, code: str) -> dict[str, MemberCard]:
    results, words, say = run.results, words_for(run.gate, code), language_for(run.gate, code)
    states, by_member, cards = results["members"] or {}, results.get("member_corrosion") or {}, {}

    amount = partial(with_unit, say)

    def stress(state: Mapping[str, Any], case: str, value: float | None) -> Cell:
        raised_by = (results.get("cases") or {}).get(case, {}).get("allowable_factor", 1.0)
        is_over = abs(value or 0.0) > raised_by * (state["allowable"] or math.inf)
        return Cell(amount(value, state["unit"], ".1f"), alarm=is_over)

    for name, member in {one.name: one.member for one in shape.components.all}.items():
        stored = by_member.get(name, {})
        alike = {
            key: state
            for key, state in states.items()
            if state["kind"].startswith(f"{member.kind}_") and state["level"] in (None, member.number + 1)
        }
        effects = stored.get("effects") or {key: state["effects"] for key, state in alike.items()}
        groups = [one.group for one in shape.components.all if one.name == name]
        plates = stored.get("plates") or {group: results["corrosion"][group] for group in groups}
        betas = [stored["beta"]] if stored else [one["beta"] for one in alike.values() if one["in_system"]]
        cases = list(dict.fromkeys(case for own in effects.values() for case in own))
        known = [
            one["mean_mm"] for one in plates.values() if not one["source"].startswith(("assumed", "like"))
        ]
        cards[name] = MemberCard(
            title=words.term(name),
            beta=cells.beta(
                min((beta for beta in betas if beta is not None), default=None), results["verdict"]["target"]
            ),
            own=bool(stored.get("effects")),
            loss_mm=max(known, default=None),
            plates=[
                (
                    words.term(group),
                    amount(one["design_mm"], "mm", "g"),
                    amount(one["mean_mm"], "mm", ".2f"),
                    amount(one["rate_mm_per_year"], "mm/a", ".3f"),
                    words.term("synthetic_survey" if _is_synthetic(run, one["source"]) else one["source"]),
                )
                for group, one in plates.items()
            ],
            cases=[words.term(case) for case in cases],
            stresses=[
                (
                    words.term(key),
                    [stress(states[key], case, own.get(case)) for case in cases],
                    amount(states[key]["allowable"], states[key]["unit"], ".1f"),
                )
                for key, own in effects.items()
            ],
        )
    return dict(
        sorted(cards.items(), key=lambda item: math.inf if item[1].beta.value is None else item[1].beta.value)
    )


def _is_synthetic(run: Run, source: str) -> bool:
    return source.startswith("survey") and any(
        names_synthetic(one["source"], one["layout"]) for one in run.results["surveys"]
    )


def differences(first: Run, second: Run, words: Words) -> list[tuple[str, str, str]]:
    """Of all that went into them, in metric units."""
    a, b = (dict(_inputs(run, words)) for run in (first, second))
    blank = cells.BLANK.text
    return [(key, a.get(key, blank), b.get(key, blank)) for key in a | b if a.get(key) != b.get(key)]


def _inputs(run: Run, words: Words) -> Iterator[tuple[str, str]]:
    given = {key: value for key, value in run.results["inputs"].items() if key not in _NOT_COMPARED}
    for place, value in _leaves(given):
        key = dotted(place)
        if "survey_hints" in place:
            yield _hint_label([str(part) for part in place[2:]], words), shown(value)
        elif isinstance(value, bool) or place[-1] in _NAMED:
            yield words.full_label(key), words.choice(shown(value))
        else:
            yield words.full_label(key), f"{shown(value)} {words.unit(key)}".strip()
    record = run.results["run"]
    yield from ((f"SHA-256 › {name}", digest[:12]) for name, digest in record["sha256"].items())
    yield words["mesh_size"], shown(record["options"]["mesh_size_mm"]) or words["automatic"]
    yield words["degree"], str(record["options"]["degree"])
    yield words["depths"], shown(record["options"]["depths_mm"]) or words["automatic"]
    yield words["collapse"], words.choice(shown(record["options"].get("collapse", False)))
    yield "radialgate", record["versions"]["radialgate"]


def _hint_label(place: list[str], words: Words) -> str:
    """`place` lies within the survey hints, as in ["gate_id"] or ["files", "s.xlsx", "columns", "D"]."""
    if place[0] == "files":
        return f"{place[1]} › {_hint_label(place[2:], words)}"
    hint, *keys = place
    return "SHA-256" if hint == "sha256" else words[f"hint_{hint}"].format(key=" ".join(keys))


def _leaves(value: Any, place: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], Any]]:
    if isinstance(value, Mapping) or (isinstance(value, list) and value and isinstance(value[0], Mapping)):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _leaves(item, (*place, key))
    elif value != []:
        yield place, value


def betas_beside(first: Run, second: Run, code: str) -> list[tuple[str, Cell, Cell, str]]:
    """Each limit state's, the lowest first."""
    rows: dict[str, list[Cell]] = {}
    for side, run in enumerate((first, second)):
        for name, state in (run.results["members"] or {}).items():
            own = rows.setdefault(words_for(run.gate, code).term(name), [cells.BLANK, cells.BLANK])
            own[side] = cells.beta(state["beta"], state["target"])

    def change(a: Cell, b: Cell) -> str:
        if a.value is None or b.value is None or max(abs(a.value), abs(b.value)) > cells.REMOTE_BETA:
            return cells.BLANK.text
        return cells.number(b.value - a.value, "+z.2f").text

    ordered = sorted(
        rows.items(), key=lambda row: min(math.inf if c.value is None else c.value for c in row[1])
    )
    return [(name, a, b, change(a, b)) for name, (a, b) in ordered]
