"""Ask for a gate's fragility, and show the latest."""

import io
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, g, jsonify, render_template, request, send_file

from ....geometry.message import Message, about
from ...error_kinds import BAD_INPUT
from ...errors import InputError
from ...inputs.gates.schema import GateFile
from ...inputs.hazard import read_hazard
from ..folder import SURVEY_SUFFIXES
from ..fragilities import SUFFIX, fingerprint_of, latest_fragility
from ..jobs import Job
from ..runs import new_place
from ..typed import number_in, numbers_in
from .asked import body, files, stored, uploaded
from .run import check_may_start

screen = Blueprint("fragility", __name__, url_prefix="/fragility")
_TYPES = {
    ".png": "image/png",
    ".svg": "application/octet-stream",
    ".pdf": "application/octet-stream",
    ".csv": "text/csv",
    ".json": "application/json",
}


@dataclass(frozen=True)
class Order:
    revision: str
    heads: str = ""
    frictions: str = ""
    years: str = ""
    hazard: str = ""


@screen.get("")
def sheet() -> str:
    file = stored()
    gate = files().settled(file)
    _, shown = latest_fragility(files().folder, file.name) or (None, None)
    return render_template(
        "fragility.html",
        tab="fragility",
        revision=file.revision,
        friction=gate.hoisting.trunnion_friction,
        tables=[name for name in files().folder.files(*SURVEY_SUFFIXES) if name not in gate.corrosion.survey],
        typed=shown["typed"] if shown else {},
        blocks=shown["blocks"][g.words.code] if shown else None,
        current=bool(shown) and _is_current(gate, shown or {}),
    )


def _is_current(gate: GateFile, shown: dict[str, Any]) -> bool:
    with suppress(*BAD_INPUT):
        return shown["fingerprint"] == fingerprint_of(gate, _table(shown["typed"]["hazard"]))
    return False


def _table(name: str) -> Path | None:
    return files().folder.inside(name) if name else None


@screen.post("/upload")
def upload() -> Response:
    stored()
    return jsonify(name=uploaded(read_hazard))


@screen.post("/start")
def start() -> Response:
    order = body(Order)
    file = stored()
    check_may_start(file, order.revision)
    hazard = _table(order.hazard)
    if hazard and not hazard.is_file():
        raise InputError(about(order.hazard, Message("is no longer in the folder")))
    options = {
        "heads_m": numbers_in(order.heads) or None,
        "frictions": numbers_in(order.frictions) or None,
        "years": number_in(order.years) if order.years.strip() else 0.0,
        "hazard": hazard,
        "typed": {key: text for key, text in asdict(order).items() if key != "revision"},
    }
    place = new_place(files().folder, file.name, SUFFIX)
    g.jobs.start(Job(file.name, files().settled(file), place, options, "fragility"))
    return jsonify({})


@screen.get("/file/<suffix>")
def file(suffix: str) -> Response:
    """The figure, in the page's language, or a table."""
    gate = stored().name
    latest = latest_fragility(files().folder, gate)
    if latest is None or f".{suffix}" not in _TYPES:
        abort(404)
    name = f"fragility.{suffix}" if suffix in ("csv", "json") else f"fragility-{g.words.code}.{suffix}"
    path = files().folder.inside(f"{latest[0]}/{name}")
    if not path.is_file():
        abort(404)
    return send_file(
        io.BytesIO(path.read_bytes()),
        _TYPES[f".{suffix}"],
        as_attachment="inline" not in request.args,
        download_name=f"{Path(gate).stem}-{name}",
    )
