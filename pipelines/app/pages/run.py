"""Choose load cases or a trial, start the assessment, watch it and cancel it."""

import json
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, Response, g, jsonify, render_template, request, url_for

from ....geometry.groups import GROUPS
from ....geometry.message import Message, about
from ...assessment.request import Options
from ...errors import InputError
from ...inputs.gates.case_tables import Cases
from ...inputs.gates.new import has_assumed_sizes
from ...inputs.gates.schema import GateFile
from ...inputs.languages import LANGUAGES
from ..edits import Edit
from ..form import Field
from ..jobs import Job
from ..runs import TRIAL, TRIED, nameless_fingerprint, new_place, runs_of
from ..saving import ChangedError, Stored
from ..summary import headline_of, words_for
from ..survey_view import unsettled_survey
from ..typed import number_in, numbers_in, shown
from ..words import Words, in_order
from .asked import body, files, stored

screen = Blueprint("run", __name__, url_prefix="/run")
_HOIST_ONLY = ("capacity_kN", "measured_force_kN", "measured_head_m", "measured_date")
_MARKS = {"notes", "assumed", "provisional"}


@dataclass(frozen=True)
class Order:
    revision: str
    cases: tuple[str, ...]  # beside the closed gate
    typed: dict[str, str] = field(default_factory=dict)  # for the cases that the file does not have yet
    trial: dict[str, str] = field(default_factory=dict)
    lang: str = "en"
    mesh_size: str = ""
    depths: str = ""
    degree: int = 2
    collapse: bool = False
    advice: bool = True


@screen.get("")
def choose() -> str:
    gate = files().settled(file := stored())
    found = files().shown(file)
    cases = next(table for table in found.form.tables if table.key == "cases")
    runs = runs_of(folder := files().folder, file.name)
    return render_template(
        "run.html",
        tab="run",
        w=words_for(gate, g.words.code),
        gate=gate,
        revision=file.revision,
        assumed=len(found.assumed),
        cases=cases.tables,
        fields=[
            one
            for table in found.form.walk()
            if table.present
            for one in in_order(table.fields)
            if _can_be_tried(one, gate)
        ],
        shown=shown,
        # A trial is only worth comparing if it is run as the gate was.
        options=next((run.results["run"]["options"] for run in runs if not run.trial), {}),
        runs=[(run, headline_of(run, g.words.code, run.still_holds(gate, folder))) for run in runs],
        tried=lambda run: run.tried_on(folder)["changes"].get(g.words.code, ""),
        unsettled=unsettled_survey(gate),
    )


def _can_be_tried(field: Field, gate: GateFile) -> bool:
    """Not a group's loss, where a survey may replace it."""
    replaced = gate.corrosion.survey and field.name in ("mean_mm", "sd_mm") and field.table[-1] in GROUPS
    return field.kind in (float, int) and not replaced


@screen.post("/start")
def start() -> Response:
    order, file = body(Order), stored()
    check_may_start(file, order.revision)
    mesh_size = number_in(order.mesh_size) if order.mesh_size.strip() else None
    options: dict[str, Any] = {"lang": order.lang, "mesh_size_mm": mesh_size, "collapse": order.collapse}
    options |= {"depths_mm": numbers_in(order.depths) or None, "degree": order.degree, "advice": order.advice}
    Options(**options)
    gate = files().settled(file)
    added = _added(gate, order)
    trial = _trial(files().settled(file, added), order)
    tried = files().settled(file, [*added, *trial])  # refused before anything is saved
    if added:
        files().edit(file.name, file.revision, added)
    gate = files().settled(file := stored())
    is_trial = tried.model_dump(exclude=_MARKS) != gate.model_dump(exclude=_MARKS)
    beside = {}
    if is_trial:
        changes = {code: _changes(file, trial, code) for code in LANGUAGES}
        beside[TRIED] = json.dumps(
            {"format": 1, "fingerprint": nameless_fingerprint(gate), "changes": changes}
        )
        # The report may be passed on without the page. A value that is tried is not thereby confirmed.
        note = Words(order.lang)["trial_note"].format(changes=changes[order.lang])
        kept = {"notes": "\n".join(filter(None, [note, gate.notes]))[:2000], "assumed": gate.assumed}
        gate = tried.model_copy(update=kept | {"provisional": has_assumed_sizes(gate)}).altered_from(gate)
    out = new_place(files().folder, file.name, TRIAL if is_trial else "")
    g.jobs.start(Job(file.name, gate, out, options, beside=beside))
    return jsonify(reload=bool(added))


def check_may_start(file: Stored, revision: str) -> None:
    """Only what the screen showed may be run, and one job at a time."""
    if revision != file.revision:
        raise ChangedError(
            about(file.name, Message("was changed outside this page; look at it again before you run it"))
        )
    if (running := g.jobs.latest.get(file.name)) and running.active:
        raise InputError(Message("This gate is being assessed already."))
    if survey := unsettled_survey(files().settled(file)):
        raise InputError(Message("The survey {file} has a question to settle first.", file=survey))


def _added(gate: GateFile, order: Order) -> list[Edit]:
    """The cases that the gate file lacks."""
    edits = [Edit("set", "hoisting.check", "true")] * ("hoisting" in order.cases and not gate.hoisting.check)
    for name in (name for name in Cases.model_fields if name in order.cases and name not in gate.cases.named):
        edits.append(Edit("add", f"cases.{name}"))
        edits += [
            Edit("set", key, text) for key, text in order.typed.items() if key.startswith(f"cases.{name}.")
        ]
    return edits


def _trial(gate: GateFile, order: Order) -> list[Edit]:
    edits = [Edit("set", key, text) for key, text in order.trial.items() if text.strip()]
    edits += [Edit("remove", f"cases.{name}") for name in gate.cases.named if name not in order.cases]
    if gate.hoisting.check and "hoisting" not in order.cases:
        edits += [
            Edit("set", "hoisting.check", "false"),
            *(Edit("set", f"hoisting.{key}") for key in _HOIST_ONLY),
        ]
        if gate.cases.flood and "flood" in order.cases:
            edits.append(Edit("set", "cases.flood.opened"))
    return edits


def _changes(file: Stored, trial: list[Edit], lang: str) -> str:
    found = files().shown(file)
    assert found.gate
    words, fields, said = words_for(found.gate, lang), found.form.shown(), []
    for edit in trial:
        if edit.action == "remove" or edit.key == "hoisting.check":
            said.append(
                words["trial_without"].format(
                    case=words.term(edit.key.removeprefix("cases.").removesuffix(".check"))
                )
            )
        elif edit.text:
            own = fields[edit.key]
            was, unit = shown(own.value) or "–", words.unit(own.written)
            said.append(f"{words.full_label(edit.key)} {was} → {edit.text.strip()} {unit}".strip())
    return "; ".join(said)


@screen.post("/cancel")
def cancel() -> Response:
    g.jobs.cancel(request.args["file"])
    return jsonify({})


@screen.get("/jobs")
def jobs() -> Response:
    """The latest of each gate."""

    def state(job: Job) -> dict[str, Any]:
        text = job.last_words if job.state == "crashed" else job.text.get(g.words.code, "")
        place = job.out.relative_to(files().folder.root).as_posix()
        verdict = job.early_verdict.get(g.words.code, "") if job.active and job.task == "assess" else ""
        if verdict and place.endswith(TRIAL):
            verdict = g.words["marked"].format(what=verdict, mark=g.words["trial"])
        return {
            "state": job.state,
            "active": job.active,
            "done": job.done,
            "text": g.words[f"job_{job.state}"].format(text=g.words.fault(text)),
            "verdict": verdict,
            "results": url_for("results.report", file=job.file, run=place)
            if job.task == "assess"
            else url_for(f"{job.task}.sheet", file=job.file),
        }

    lost = {name: {"state": "lost", "active": False, "text": g.words["job_lost"]} for name in g.jobs.lost()}
    return jsonify(lost | {name: state(job) for name, job in dict(g.jobs.latest).items()})
