"""The folder's gates in one table, and the start of a new one."""

from dataclasses import dataclass, field
from typing import Literal

from flask import Blueprint, Response, g, jsonify, render_template, url_for

from ....geometry.message import Message, message_of
from ....geometry.steel import steel_of
from ...errors import InputError
from ..edits import FieldsError
from ..folder import check_name
from ..jobs import Job
from ..runs import new_place, standings
from ..starting import FRAMINGS, examples, from_example, from_framing, outline_fields
from ..summary import headline_of
from .asked import body, files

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


@screen.get("/")
def table() -> str:
    rows = [(one, one.run and headline_of(one.run, g.words.code)) for one in standings(files())]
    return render_template("gates.html", tab="gates", rows=rows) if rows else new()


@screen.get("/new")
def new() -> str:
    return render_template(
        "new.html", tab="gates", framings=FRAMINGS, examples=examples(), fields=outline_fields(us=False)
    )


@screen.post("/new")
def create() -> Response:
    asked = body(Start)
    name = asked.name.strip()
    try:
        if not name:
            raise InputError(Message("Give the gate a name."))
        check_name(file := f"{name}.toml")
    except InputError as error:
        faults = {"name": message_of(error)}
        raise FieldsError(faults) from None
    if asked.start in examples():
        text = from_example(name, asked.start)
    else:
        chosen = {key: getattr(asked, key) for key in ("units", "height_of", "bearing", "hoist")}
        chosen |= {"girders": int(asked.levels or 0), "steel": _steel(asked.steel)}
        text = from_framing(name, asked.start if asked.start in FRAMINGS else "h_arms", asked.typed, chosen)
    files().folder.new_file(file, text.encode("utf-8"))
    return jsonify(go=url_for("gate.form", file=file))


def _steel(typed: str) -> str:
    try:
        steel_of(typed.strip(), None)
    except ValueError as error:
        raise FieldsError({"gate.steel": message_of(error)}) from None
    return typed.strip()


@screen.post("/assess-all")
def assess_all() -> Response:
    for one in standings(files()):
        if one.gate and not one.current:
            out = new_place(files().folder, one.file)
            g.jobs.start(Job(one.file, one.gate, out, {"lang": g.words.code}))
    return jsonify(go=url_for(".table"))
