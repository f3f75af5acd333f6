"""The gate to scale, with its dimensions: a side view, a plan and the arms' sections."""

from matplotlib.figure import Figure

from .....geometry.structure import structure_of
from ....inputs.gates.schema import GateFile
from ..wording.language import Language
from ..wording.units import quantity
from .arm_sections import draw_arm_section, list_arm_sizes
from .parts import PARTS, Label
from .plan import draw_plan
from .side_view import draw_side_view

__all__ = ["PARTS", "as_number", "draw_gate"]

_SIDE, _SECTION = 0.63, 0.38  # shares of the figure's width and of its height


def as_number(key: str, value: float) -> str:
    return quantity(value, key.rsplit("_", 1)[1], before="R " if key == "gate.radius_m" else "")


def draw_gate(gate: GateFile, figure: Figure, say: Language, label: Label = as_number) -> None:
    def said(key: str, value: float) -> str:
        return say.phrase(label(key, value))

    structure = structure_of(gate)
    listed = list_arm_sizes(figure, _SIDE, gate, say, said) if len(set(gate.profiles("arms"))) > 1 else 0.0
    draw_side_view(figure, (0, listed, _SIDE, 1 - listed), structure, gate.water.head_m, say, said)
    draw_plan(figure, (_SIDE, _SECTION, 1 - _SIDE, 1 - _SECTION), structure, say, said)
    draw_arm_section(figure, (_SIDE, 0, 1 - _SIDE, _SECTION), structure, say, said)
