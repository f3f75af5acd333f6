"""The gate's form, and the drawing that follows it."""

from collections import Counter
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal, cast

from flask import Blueprint, Response, g, jsonify, render_template

from ....geometry.members import TABLE_OF
from ....geometry.message import message_of
from ...error_kinds import ANALYSIS_FAILED, BAD_INPUT
from ...files.document import Document
from ...inputs.gates.cautions import file_cautions
from ...inputs.gates.like_real_gates import unlike_real_gates
from ...outputs.report.figures.drawing import PARTS
from ...outputs.report.wording.language import language_for
from ..edits import Edit, Edited, edited, section_of, to_be_typed
from ..form import Field, dotted, form_of
from ..preview import drawing_of, shape_of
from ..saving import Stored
from ..summary import with_unit
from ..typed import shown
from ..words import Words
from .asked import body, files, stored

screen = Blueprint("gate", __name__, url_prefix="/gate")
# The tables that most gates need. The others follow in the schema's order.
_FIRST = (
    "gate",
    "water",
    *TABLE_OF.values(),
    "hoisting",
    "corrosion",
    "defects",
    "inspection",
    "repairs",
    "cases",
)


@dataclass(frozen=True)
class Changes:
    revision: str = ""
    edits: tuple[Edit, ...] = ()


@screen.get("")
def form() -> str:
    found = files().shown(file := stored())
    words, fields = _words(found), found.form.shown()
    levels = found.document.get(("girders", fields["girders.heights_m"].written))
    return render_template(
        "gate.html",
        tab="gate",
        w=words,
        form=found.form,
        state=_state(file, found),
        overtaken=file.overtaken,
        can_apply=file.can_apply,
        dotted=dotted,
        shown=shown,
        parts_drawn=PARTS,
        limits=lambda field: _limits(field, words),
        sections=sorted(found.form.tables, key=lambda table: _rank(table.key)),
        options=lambda field: _options(field, len(levels) if isinstance(levels, list) else 0),
    )


def _rank(table: str) -> int:
    return _FIRST.index(table) if table in _FIRST else len(_FIRST) + (table == "fitted_to")


@screen.post("/edit")
def edit() -> Response:
    asked, name = body(Changes), stored().name
    found = files().edit(name, asked.revision, asked.edits)
    return jsonify(_state(stored(), found))


@screen.post("/<any(apply, discard, refused, undo):action>")
def settle(action: Literal["apply", "discard", "refused", "undo"]) -> Response:
    name, seen = stored().name, body(Changes).revision
    if action == "apply":
        files().apply_draft(name, seen)
    elif action == "undo":
        files().undo(name, seen)
    else:
        files().discard_draft(name, seen, only_refused=action == "refused")
    return jsonify(reload=True)


@screen.get("/revision")
def revision() -> Response:
    return jsonify(revision=stored().revision)


@screen.post("/preview")
def preview() -> Response:
    """Of the gate with what is being typed. Nothing is saved."""
    file = stored()
    gate = files().shown(file, body(Changes).edits).gate
    behind = gate is None  # then the saved gate is shown, faded and without its figures
    if not (gate := gate or edited(file.text, file.name, (), files().folder).gate):
        return jsonify({})
    say = language_for(gate, g.words.code)
    try:
        shape, drawing = shape_of(gate), drawing_of(gate, say)
    except (*BAD_INPUT, *ANALYSIS_FAILED) as error:
        return jsonify(cautions=[say.verbatim(message_of(error))])
    if behind:
        return jsonify(drawing=drawing, scene=shape.scene)
    facts = {"mass": (shape.mass_t, "t", ".1f"), "downstream": (shape.water_kN[0], "kN", ".0f")}
    facts["upward"] = (shape.water_kN[1], "kN", "z.0f")
    return jsonify(
        drawing=drawing,
        scene=shape.scene,
        facts={key: with_unit(say, *fact) for key, fact in facts.items()},
        cautions=[say(text) for text in (*unlike_real_gates(gate), *file_cautions(gate))],
    )


def _words(found: Edited) -> Words:
    return Words(g.words.code, found.document.get(("gate", "framing")) == "vertical", folder=g.words.folder)


def _state(file: Stored, found: Edited) -> dict[str, Any]:
    """All that a saved change may alter on the page."""
    words, fields, faults = _words(found), found.form.shown(), found.faults
    waits = bool(file.draft.edits)
    held = {
        key: f"{words.choice(shown(field.value)) if field.is_flag else shown(field.value)} {words.unit(field.written)}"
        for key, field in form_of(Document(file.text, file.name).tables).shown().items()
        if field.value is not None
    }
    last_edits = {(edit.action, edit.key): edit for edit in file.draft.edits if edit.action != "confirm"}
    return {
        "revision": file.revision,
        "saved": not waits,
        "undo": files().can_undo(file),
        "faults": [
            {"key": key, "section": section_of(key, found.form), "text": words.fault(text, key)}
            for key, text in faults.items()
        ],
        "held": {key: {"label": words.full_label(key), "text": text.strip()} for key, text in held.items()},
        "waiting": [
            words[f"waiting_{edit.action}"].format(
                what=words.full_label(edit.key),
                typed=f"{edit.text} {words.unit(edit.written)}".strip(),
                now=held.get(edit.key, "").strip(),
            )
            for edit in last_edits.values()
        ],
        "assumed": found.assumed,
        "to_be_typed": to_be_typed(found.form),
        "counts": Counter(section_of(key, found.form) for key in found.assumed),
        "defaults": {key: _default(field, found, words) for key, field in fields.items()},
        "written": {key: field.written for key, field in fields.items()},
        "values": {key: shown(field.value) for key, field in fields.items()},
    }


def _default(field: Field, found: Edited, words: Words) -> str:
    """Some follow the kind of gate, so they are asked of the gate itself."""
    value: Any = field.default
    if found.gate and field.value is None:
        value = cast(Any, found.gate)
        for part in (*field.table, field.name):
            value = value[part] if isinstance(part, int) else getattr(value, part)
    if value is None or value == ():
        return words["required"] if field.required else ""
    if field.choices or isinstance(value, bool):
        text = "; ".join(words.choice(word) for word in shown(value).split("; "))
    else:
        text = words.say.phrase(value) if isinstance(value, str) else f"{value / field.factor:.4g}"
    return words["default"].format(value=text)


def _limits(field: Field, words: Words) -> str:
    if not field.limits:
        return ""
    low, high = (f"{limit / field.factor:.5g}" for limit in field.limits)
    return words["limits"].format(low=low, high=high, unit=words.unit(field.written))


def _options(field: Field, levels: int) -> list[tuple[str, ...]]:
    """Of a field that takes one word, or one for each level. What the file has is always among them."""
    found: list[tuple[str, ...]] = [(word,) for word in field.choices or ("true", "false")]
    if field.listed:
        found += [words for words in product(field.choices, repeat=min(levels, 5)) if len(set(words)) > 1]
    own = [] if field.value is None else [tuple(shown(field.value).split("; "))]
    return list(dict.fromkeys([*found, *own]))
