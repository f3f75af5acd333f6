"""Each member against the allowable values of SL 74, which could not be read whole: an appraisal's main table."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...fem.checks.columns import arm_column, brace_column
from ...geometry.fields import FileTable
from ...geometry.layout import Layout
from ...geometry.steel import Steel, steel_named
from ..inputs.gates.schema import Criteria, GateFile
from ..studies.limit_states import LimitState
from .random_gate import RandomGate


class ThicknessGroup(NamedTuple):
    """[σ] and [τ] in MPa of plates up to a thickness in mm, and how they are known."""

    up_to: float
    normal: float
    shear: float
    source: str = "from_memory"


ALLOWABLE = {
    "Q235": (
        ThicknessGroup(16, 160, 95, "second_hand"),
        ThicknessGroup(40, 150, 90),
        ThicknessGroup(60, 145, 85),
    ),
    "Q345": (ThicknessGroup(40, 225, 135), ThicknessGroup(63, 220, 130)),
    "16Mn": (
        ThicknessGroup(16, 230, 135),
        ThicknessGroup(25, 220, 130),
        ThicknessGroup(36, 205, 120),
        ThicknessGroup(50, 190, 110),
    ),
}
_PIN_SAFETY = 2.0  # on a pin's yield stress


@dataclass(frozen=True, kw_only=True)
class Allowed:
    """A value at the representative thickness and the nominal loads, in the worse load case.

    `source` says how the limit is known: second_hand, from_memory, assumed or gate_file.
    """

    value: float
    allowable: float
    unit: str
    case: str | None
    ratio: float
    passes: bool
    source: str


def allowable_stress(
    criteria: Criteria, steel: Steel, thickest: float, *, shear: bool = False
) -> tuple[float, str]:
    """[σ] or [τ], adjusted for the kind of duty, and its source.

    A steel that the code does not list takes the values of the nearer one that it does, and a plate that is thicker
    than it lists takes those of the last group. Either is lowered in proportion where its yield stress is less.
    """
    if given := criteria.allowable_shear_MPa if shear else criteria.allowable_stress_MPa:
        return criteria.allowable_factor * given, "gate_file"
    grade = steel.name if steel.name in ALLOWABLE else steel.like
    groups = ALLOWABLE[grade]
    group = next((group for group in groups if thickest <= group.up_to), groups[-1])
    stress = criteria.allowable_factor * (group.shear if shear else group.normal)
    if steel.name == grade and thickest <= group.up_to:
        return stress, group.source
    listed = steel_named(grade)
    as_a_grade = steel.fy() / listed.fy()
    at_this_thickness = steel.fy(thickest) / listed.fy(min(thickest, group.up_to))
    return stress * min(as_a_grade, at_this_thickness, 1.0), "assumed"


def allowable_table(model: RandomGate) -> dict[str, Allowed]:
    gate, structure = model.analysis.gate, model.analysis.structure
    criteria, found = (
        gate.criteria,
        {state.name: _worst(model, state) for state in model.limit_states},
    )
    thickness = model.components.thinnest(model.typical_depths())
    braces = (one.bars for kind in ("bracing", "cross_bracing") for one in structure.sets_of(kind))
    slenderness: dict[str, list[ArrayLike]] = {
        "arm_slenderness": [
            arm_column(arm, gate.stability, thickness).slenderness for arm in structure.bars("arm")
        ],
        "bracing_slenderness": [
            brace_column(
                bars[0], np.array([bar.lengths[0] for bar in bars]), gate.stability, thickness
            ).slenderness
            for bars in braces
        ],
    }
    for key, each in slenderness.items():
        if each:
            greatest = max(float(np.max(one)) for one in each)
            found[key] = _allowed(
                greatest, getattr(criteria, key), "", None, _marked(criteria, key, "from_memory")
            )
    return found


def _worst(model: RandomGate, state: LimitState) -> Allowed:
    return max(
        filter(None, (allowed_in(model, state, case) for case in model.cases)), key=lambda row: row.value
    )


def allowed_in(model: RandomGate, state: LimitState, case: str) -> Allowed | None:
    """None for a deflection in any case but the closed one."""
    if state.kind.service and case != "closed":
        return None
    response, limit, source = _limit(model.analysis.gate, model.analysis.layout, state)
    return _allowed(model.nominal(response)[case], limit, state.unit, case, source)


def _limit(gate: GateFile, layout: Layout, state: LimitState) -> tuple[str, float, str]:
    """The response that is held against an allowable value; that value, and its source."""
    criteria, member = gate.criteria, state.members.members[0]
    if state.kind.service:
        return state.response, state.allowable, _marked(criteria, "span_over_deflection", "second_hand")
    if state.kind.member == "bush":
        return (
            state.response,
            gate.trunnion.bush_allowable_MPa,
            _marked(gate.trunnion, "bush_allowable_MPa", "assumed"),
        )
    if state.kind.member == "pin":
        return state.response, state.standard / _PIN_SAFETY, "assumed"
    if state.kind.aspect == "shear":
        limit = allowable_stress(criteria, member.steel, state.members.beams[0].web.design, shear=True)
        return f"{state.members.name}_shear_MPa", *limit
    stress, source = allowable_stress(criteria, member.steel, member.thickest)
    factor = criteria.skin_allowable_factor or _skin_factor(layout)
    return state.response, factor * stress if member.kind == "skin" else stress, source


def _skin_factor(layout: Layout) -> float:
    """1.1 α: the higher value only if no panel is more than three times as long as it is wide."""
    aspects = np.outer(layout.panel_widths, 1 / (layout.radius * np.diff(layout.bay_angles)))
    return 1.65 if max(aspects.max(), 1 / aspects.min()) <= 3 else 1.54


def _marked(table: FileTable, key: str, default: str) -> str:
    return "gate_file" if key in table.model_fields_set else default


def _allowed(value: float, allowable: float, unit: str, case: str | None, source: str) -> Allowed:
    ratio = value / allowable
    return Allowed(
        value=value, allowable=allowable, unit=unit, case=case, ratio=ratio, passes=ratio <= 1, source=source
    )
