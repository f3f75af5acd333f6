"""The folder's gates in one table, and the start of a new one."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from flask import Blueprint, Response, abort, g, jsonify, render_template, request, send_file, url_for

from ....geometry.message import message_of
from ....geometry.steel import steel_of
from ...errors import InputError
from ...files.text import decode
from ...files.toml import MAX_BYTES, parse_toml, validate
from ...inputs.gates.schema import GateFile
from ...inputs.survey.cells.opening import read_sheets
from .. import keeping
from ..dam import dam_report
from ..edits import FieldsError
from ..folder import check_name
from ..jobs import Job
from ..runs import Standing, new_place, standings
from ..starting import FRAMINGS, examples, from_example, from_framing, outline_fields
from ..summary import headline_of
from ..survey_view import unsettled_survey
from .asked import body, files, stored, uploaded

screen = Blueprint("gates", __name__)


@dataclass(frozen=True)
class Start:
    name: str
    start: str  # a framing or an example
    typed: dict[str, str] = field(default_factory=dict)
    levels: Literal["", "2", "3", "4", "5"] = ""
    units: Literal["metric", "us"] = "metric"
    height_of: Literal["leaf", "opening"] = "leaf"
    steel: str = ""
    bearing: Literal["", "cylindrical", "spherical"] = ""
    hoist: Literal["", "ropes", "cylinders", "screw"] = ""


@dataclass(frozen=True)
class Named:
    name: str


@screen.get("/")
def table() -> str:
    rows = [
        (one, one.run and headline_of(one.run, g.words.code), _unsettled(one)) for one in standings(files())
    ]
    removed = [*keeping.removed(files().folder)]
    return (
        render_template("gates.html", tab="gates", rows=rows, removed=removed) if rows or removed else new()
    )


def _unsettled(standing: Standing) -> str | None:
    return unsettled_survey(standing.gate) if standing.gate and not standing.current else None


@screen.get("/new")
def new() -> str:
    return render_template(
        "new.html", tab="gates", framings=FRAMINGS, examples=examples(), fields=outline_fields(us=False)
    )


@screen.post("/new")
def create() -> Response:
    asked = body(Start)
    name = asked.name.strip()
    with _at_the_name():
        file = keeping.file_for(name)
    if asked.start in examples():
        text = from_example(name, asked.start)
    else:
        chosen = {key: getattr(asked, key) for key in ("units", "height_of", "bearing", "hoist")}
        chosen |= {"girders": int(asked.levels or 0), "steel": _steel(asked.steel)}
        text = from_framing(name, asked.start if asked.start in FRAMINGS else "h_arms", asked.typed, chosen)
    with _at_the_name():
        keeping.create(files(), file, text.encode("utf-8"))
    g.jobs.forget(file)
    return jsonify(go=url_for("gate.form", file=file))


@screen.post("/bring")
def bring() -> Response:
    """A gate file or a survey from elsewhere. It keeps its name, by which a gate file may know it."""
    name, data, folder = request.args["name"], request.get_data(), files().folder
    check_name(name)
    if name in folder.files(Path(name).suffix.lower()) and folder.inside(name).read_bytes() == data:
        return jsonify({})
    folder.check_free(name)
    if name.lower().endswith(".toml"):
        if len(data) > MAX_BYTES:
            abort(413)
        validate(GateFile, parse_toml(decode(data, name), name), name)
        keeping.create(files(), name, data)
    else:
        uploaded(read_sheets)
    return jsonify({})


def _steel(typed: str) -> str:
    try:
        steel_of(typed.strip(), None)
    except ValueError as error:
        faults = {"gate.steel": message_of(error)}
        raise FieldsError(faults) from None
    return typed.strip()


@screen.post("/assess-all")
def assess_all() -> Response:
    for one in standings(files()):
        if one.gate and not one.is_settled and not unsettled_survey(one.gate):
            out = new_place(files().folder, one.file)
            g.jobs.start(Job(one.file, one.gate, out, {"lang": g.words.code}))
    return jsonify(go=url_for(".table"))


@screen.post("/<any(like, copy, rename):action>")
def name_anew(action: Literal["like", "copy", "rename"]) -> Response:
    name, file = body(Named).name, stored().name
    with _at_the_name():
        if action == "like":
            text = keeping.like_gate(files(), file, name).text()
            keeping.create(files(), new := keeping.file_for(name), text.encode("utf-8"))
        elif action == "copy":
            new = keeping.copy(files(), file, name)
        else:
            g.jobs.forget(file)
            new = keeping.rename(files(), file, name)
    g.jobs.forget(new)
    return jsonify(go=url_for(".table"))


@screen.post("/remove")
def remove() -> Response:
    g.jobs.forget(file := files().folder.gate(request.args["file"]).name)
    keeping.remove(files(), file)
    return jsonify(go=url_for(".table"))


@screen.post("/restore")
def restore() -> Response:
    for gone in keeping.removed(files().folder):
        if gone.key == request.args["key"]:
            keeping.restore(files(), gone)
    return jsonify(go=url_for(".table"))


@screen.get("/dam_report.<any(html, docx):suffix>")
def report(suffix: str) -> Response:
    name = f"dam_report.{suffix}"
    data = io.BytesIO(dam_report(files(), g.words.code)[name])
    return send_file(data, "application/octet-stream", as_attachment=True, download_name=name)


@contextmanager
def _at_the_name() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = {"name": message_of(error)}
        raise FieldsError(faults) from None
