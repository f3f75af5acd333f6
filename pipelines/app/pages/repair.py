"""Choose a member and a repair for it, or ask for a proposal; and compare the gate before and after."""

from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, Response, g, jsonify, render_template

from ....geometry.message import Message
from ...errors import InputError
from ...files.document import Document
from ...files.toml import validate
from ...inputs.gates.repair_table import RepairEntry
from ...inputs.gates.repaired import check_repairs
from ...inputs.gates.schema import GateFile
from ...outputs.repair import add_repairs
from ...outputs.report.content.strengthening import in_words
from ...outputs.report.wording.language import language_for
from ...outputs.report.wording.units import us_key
from ..jobs import Job
from ..preview import shape_of
from ..repairs import SUFFIX, fingerprint_of
from ..runs import new_place, runs_of
from ..summary import words_for
from ..typed import number_in
from ..worded import latest_shown
from .asked import body, files, stored
from .run import check_may_start

screen = Blueprint("repair", __name__, url_prefix="/repair")
# What each kind of repair asks for here. The gate's form has the rest.
_ASKED = {
    "renew": ("from", "to"),
    "cover_plate": ("thickness_mm", "width_mm", "from", "to"),
    "brace": (),
    "bearing": ("friction",),
    "recoat": ("coating_life_years",),
}


@dataclass(frozen=True)
class Order:
    revision: str
    propose: bool = False
    kind: str = ""
    member: str = ""
    typed: dict[str, str] = field(default_factory=dict)
    number: int = 0  # of a repair to remove, or of an alternative to take, from 1


@screen.get("")
def sheet() -> str:
    file = stored()
    gate = files().settled(file)
    say = language_for(gate, g.words.code)
    scene = shape_of(gate).scene
    _, shown = latest_shown(files().folder, file.name, SUFFIX) or (None, None)
    is_current = shown is not None and shown["fingerprint"] == fingerprint_of(gate)
    return render_template(
        "repair.html",
        tab="repair",
        w=words_for(gate, g.words.code),
        revision=file.revision,
        scene=scene,
        members=_choices(scene["members"]),
        asked=_ASKED,
        written=us_key if gate.uses_us_units else str,
        repairs=[(say(in_words(entry)), entry.done) for entry in gate.repairs],
        has_plans=len(gate.done_repairs) < len(gate.repairs),
        blocks=shown["blocks"][g.words.code] if shown and is_current else None,
        offers=shown["typed"] if shown and is_current else [],
    )


def _choices(members: list[str]) -> list[str]:
    """Each member, with both sides together after a pair; and last the whole gate."""
    names = []
    for name in sorted(members, key=lambda name: [f"{part:>4}" for part in name.split("_")]):
        names += [name, name.removesuffix("_right")]
    return [*dict.fromkeys(names), "gate"]


@screen.post("/add")
def add() -> Response:
    order = body(Order)
    gate = files().settled(stored())
    written = us_key if gate.uses_us_units else str
    numbers = {
        key: number_in(text)
        for key in _ASKED.get(order.kind, ())
        if (text := order.typed.get(key, "").strip())
    }
    ends = [numbers.pop(end) for end in ("from", "to") if end in numbers]
    table: dict[str, Any] = {"kind": order.kind, **{written(key): value for key, value in numbers.items()}}
    table |= {} if order.kind == "bearing" else {"member": order.member}
    table |= {written("along_m"): ends} if ends else {}
    return _added(gate, [validate(RepairEntry, table, g.words["tab_repair"])], order)


@screen.post("/take")
def take() -> Response:
    order = body(Order)
    file = stored()
    gate = files().settled(file)
    _, shown = latest_shown(files().folder, file.name, SUFFIX) or (None, None)
    if not (
        shown and shown["fingerprint"] == fingerprint_of(gate) and 0 < order.number <= len(shown["typed"])
    ):
        raise InputError(Message("That proposal is of the gate as it was before. Ask for another."))
    return _added(gate, [RepairEntry(**entry) for entry in shown["typed"][order.number - 1]], order)


def _added(gate: GateFile, entries: list[RepairEntry], order: Order) -> Response:
    """A repair that does not fit is refused before it is saved."""
    check_repairs(gate.model_copy(update={"repairs": (*gate.repairs, *entries)}))
    files().change(
        stored().name, order.revision, lambda text: add_repairs(text, entries, us=gate.uses_us_units)
    )
    return jsonify(reload=True)


@screen.post("/remove")
def remove() -> Response:
    order = body(Order)

    def without_it(document: Document) -> None:
        document.set(("repairs", max(order.number, 1) - 1), None)

    files().change(stored().name, order.revision, without_it)
    return jsonify(reload=True)


@screen.post("/start")
def start() -> Response:
    """With the mesh of the gate's latest run."""
    order = body(Order)
    file = stored()
    check_may_start(file, order.revision)
    runs = (run for run in runs_of(files().folder, file.name) if not run.trial)
    mesh_size = next((run.results["run"]["options"]["mesh_size_mm"] for run in runs), None)
    options = {"propose": order.propose, "mesh_size_mm": mesh_size}
    place = new_place(files().folder, file.name, SUFFIX)
    g.jobs.start(Job(file.name, files().settled(file), place, options, "repair"))
    return jsonify({})
