"""A gate's surveys: added, shown as they were read, and settled."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, g, jsonify, render_template, request, url_for

from ....geometry.message import Message, about
from ...errors import InputError
from ...files.document import Document
from ...files.scratch import scratch_folder
from ...inputs.gates.schema import GateFile
from ...inputs.gates.surveys import digest_of, hints_outdated
from ...inputs.survey import write_template
from ...inputs.survey.cells.limits import MAX_BYTES
from ...inputs.survey.cells.opening import read_sheets
from ...inputs.survey.cells.sheet import Sheet, letter
from ...inputs.survey.words.lengths import is_numeric
from ...outputs.report import cells
from ...outputs.report.wording.language import language_for
from ..folder import SURVEY_SUFFIXES, OutsideError
from ..keeping import one_for_each
from ..saving import ChangedError
from ..summary import words_for
from ..survey_choices import KEYED, hints_of, members_of
from ..survey_view import USES, SurveyView, gates_in, line_key, sheets_read, survey_with_a_question, view_of
from ..typed import number_in
from .asked import body, files, stored, uploaded

screen = Blueprint("survey", __name__, url_prefix="/survey")
_ROWS, _CELLS = 200, 8000  # on one page
_LIST, _HINTS = ("corrosion", "survey"), ("corrosion", "survey_hints")


@dataclass(frozen=True)
class Choice:
    """An empty `value` takes the choice back. One that is `shared` is for all the gate's surveys."""

    revision: str
    survey: str
    hint: str = ""
    key: str = ""
    more_keys: tuple[str, ...] = ()  # that take the same value
    value: str = ""
    shared: bool = False
    sheets: tuple[str, ...] = ()
    digest: str = ""  # of the survey as the page showed it


def _gate() -> GateFile:
    """Surveys that lie outside the folder are listed, so that they can be taken off, but are not read."""
    file = stored()
    try:
        return files().settled(file)
    except OutsideError:
        gate = files().shown(file).gate
        assert gate
        return gate


@screen.get("")
def sheet() -> str:
    file, gate = stored(), _gate()
    names = list(dict.fromkeys(gate.corrosion.survey))
    name = asked if (asked := request.args.get("survey")) in names else next(iter(names), None)
    shown: dict[str, Any] = {"view": None, "digest": "", "outside_file": None}
    try:
        files().folder.check_named_files(gate)
    except OutsideError as error:
        shown["outside_file"] = g.words.error(error)
    if name and not shown["outside_file"]:
        shown |= _shown(gate, name)
    return render_template(
        "survey.html",
        tab="survey",
        w=words_for(gate, g.words.code),
        revision=file.revision,
        names=names,
        name=name,
        others=[one for one in files().folder.files(*SURVEY_SUFFIXES) if one not in names],
        suffixes=SURVEY_SUFFIXES,
        limit=MAX_BYTES,
        **shown,
    )


def _shown(gate: GateFile, name: str) -> dict[str, Any]:
    digest = ""
    with suppress(InputError):  # first, so that it is never of a later file than the sheets are
        digest = digest_of(gate, name)
    view = view_of(gate, name)
    say = language_for(gate, g.words.code)
    hints = gate.corrosion.survey_hints
    own = (hints.files or {}).get(name)
    outdated = bool(view.sheets) and hints_outdated(gate, name)
    members = members_of(gate)

    answers = (answer for question in view.questions for answer in question.answers)
    marked = [choice.key for answer in answers for choice in answer.choices if choice.key]
    marked += [*(own.rows or ()), *(own.columns or ())] if own and outdated else []
    number = request.args.get("sheet", _sheet_to_open(view, marked), type=int)
    number = min(max(number, 0), len(view.sheets) - 1)
    grid = view.sheets[number] if view.sheets else None
    return {
        "view": view,
        "unsettled": survey_with_a_question(gate, beside=name) if view.beside else None,
        "digest": digest,
        "reading": sheets_read(view.sheets, hints.of(name)["sheets"]),
        "marked": {key.rpartition(":")[2] for key in marked if _is_on(grid, key)},
        "grid": grid,
        "columns": view.columns_on(grid) if grid else {},
        "number": number,
        "top": max(request.args.get("top", 0, type=int), 0),
        "step": max(min(_ROWS, _CELLS // max(len(grid.rows[0]), 1)), 1) if grid and grid.rows else _ROWS,
        "letter": letter,
        "is_numeric": is_numeric,
        "line_key": line_key,
        "uses": USES,
        "hints": hints_of(gate),
        "own": own.model_dump(exclude_none=True, exclude={"sha256"}) if own else {},
        "outdated": outdated,
        "shared": hints.model_dump(exclude_none=True, exclude={"files"}),
        "say": say,
        "worded": lambda text: g.words.fault(say.verbatim(text)),
        "option": lambda word: say.phrase(members[word]) if word in members else g.words.role(word),
        "amount": lambda value, spec: say.phrase(cells.amount(value, "mm", spec).text),
        "unit": "in" if say.units == "us" else "mm",
    }


def _sheet_to_open(view: SurveyView, marked: list[str]) -> int:
    """The first that is asked about, or else the first with readings."""
    asked = (
        number
        for number, sheet in enumerate(view.sheets)
        for key in marked
        if key.startswith(f"{sheet.name}:")
    )
    read = {sheet for (sheet, _), use in view.uses.items() if use.kind == "reading"}
    return next(asked, next((number for number, sheet in enumerate(view.sheets) if sheet.name in read), 0))


def _is_on(sheet: Sheet | None, key: str) -> bool:
    return ":" not in key or not sheet or not sheet.is_one_of_several or key.startswith(f"{sheet.name}:")


@screen.post("/upload")
def upload() -> Response:
    files().settled(stored())
    return _added(uploaded(read_sheets), request.args["revision"])


@screen.post("/add")
def add() -> Response:
    asked = body(Choice)
    if not files().folder.inside(asked.survey).is_file():
        abort(404)
    return _added(asked.survey, asked.revision)


def _added(name: str, revision: str) -> Response:
    file = stored().name
    files().change(file, revision, lambda gate: gate.set(_LIST, [*dict.fromkeys([*_listed(gate), name])]))
    return jsonify(go=url_for(".sheet", file=file, survey=name), revision=stored().revision)


@screen.post("/remove")
def remove() -> Response:
    """From the gate. The file itself stays in the folder."""
    asked, file = body(Choice), stored().name

    def without(gate: Document) -> None:
        gate.set(_LIST, [name for name in _listed(gate) if name != asked.survey] or None)
        _set_hint(gate, (*_HINTS, "files", asked.survey), None)

    files().change(file, asked.revision, without)
    return jsonify(go=url_for(".sheet", file=file))


@screen.post("/choose")
def choose() -> Response:
    asked = body(Choice)
    allowed = hints_of(_gate())
    if asked.hint not in allowed or (
        asked.value and asked.value not in (allowed[asked.hint] or [asked.value])
    ):
        abort(400)
    files().change(stored().name, asked.revision, partial(_choose, asked, _digest(asked)))
    return jsonify(reload=True)


@screen.post("/for-each")
def for_each() -> Response:
    """A like gate for each gate of a shared workbook."""
    _digest(body(Choice))
    gate = files().settled(file := stored())
    one_for_each(files(), file.name, {name: gates_in(gate, name) for name in gate.corrosion.survey})
    return jsonify(go=url_for("gates.table"))


@screen.post("/keep")
def keep() -> Response:
    """The choices still hold for the file as it is now."""
    asked = body(Choice)
    place, digest = (*_HINTS, "files", asked.survey, "sha256"), _digest(asked)
    files().change(stored().name, asked.revision, lambda gate: gate.set(place, digest))
    return jsonify(reload=True)


def _digest(asked: Choice) -> str:
    files().folder.inside(asked.survey)
    if digest_of(_gate(), asked.survey) != asked.digest:
        raise ChangedError(
            about(asked.survey, Message("was changed while this page showed it; look at it again"))
        )
    return asked.digest[:16]


def _choose(asked: Choice, digest: str, gate: Document) -> None:
    hint = (*_HINTS, *(() if asked.shared else ("files", asked.survey)), asked.hint)
    places = [(*hint, key) for key in (asked.key, *asked.more_keys)] if asked.hint in KEYED else [hint]
    value: Any = asked.value.strip() or None
    if asked.hint == "sheets":
        value = list(asked.sheets) or None
    elif asked.hint == "coating_mm" and value:
        value = number_in(value)
    for place in places:
        _set_hint(gate, place, value)
    own = (*_HINTS, "files", asked.survey)
    if not (gate.get(own) or {}).keys() - {"sha256"}:
        _set_hint(gate, own, None)
    elif not asked.shared and not gate.get((*own, "sha256")):
        gate.set((*own, "sha256"), digest)


def _set_hint(gate: Document, place: tuple[str, ...], value: Any) -> None:
    """Tables that it leaves empty go too."""
    gate.set(place, value)
    while len(place := place[:-1]) > 1 and gate.get(place) == {}:
        gate.set(place, None)


def _listed(gate: Document) -> list[str]:
    names = gate.get(_LIST) or []
    return [names] if isinstance(names, str) else names


@screen.get("/template.xlsx")
def template() -> Response:
    with scratch_folder(files().folder.root) as scratch:
        (scratch / "blank").mkdir()
        write_template(path := scratch / "blank" / "survey.xlsx")
        data = path.read_bytes()
    return Response(
        data,
        mimetype="application/octet-stream",
        headers={"Content-Disposition": "attachment; filename=survey.xlsx"},
    )
