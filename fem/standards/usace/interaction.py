"""Axial force with bending: AISC 360, chapter H, and the second-order moments of appendix 8."""

import math
from typing import NamedTuple

import numpy as np

from ....geometry.message import Message
from ....geometry.shapes import Value
from ..working import largest, step
from .steel import aisc, reduced, young

_LEAST_RESERVE = 0.01  # which keeps the ratio finite beyond the elastic buckling load


class Strengths(NamedTuple):
    """Nominal ones."""

    compression: Value
    tension: Value
    about_x: Value
    about_y: Value


def amplified(
    axis: str, moment: Value, compression: Value, inertia: Value, length: Value, factor: Value
) -> Value:
    """B M. The effective `length` holds any sway, so one factor B stands for both B1 and B2. `factor` is Cm."""
    euler = step(
        f"Pe{axis}", Message("elastic buckling load"), math.pi**2 * young() * inertia / length**2, "N"
    )
    raised_by = largest(factor / largest(1 - compression / euler, _LEAST_RESERVE), 1.0)
    raised_by = step(f"B{axis}", Message("second-order factor"), raised_by, clause=aisc("App. 8"))
    return step(f"Mu{axis}", Message("required strength in bending"), raised_by * moment, "N·mm")


def interaction(
    compression: Value,
    moment_x: Value,
    moment_y: Value,
    strengths: Strengths,
    alpha: float,
    *,
    is_linear: bool = False,
) -> Value:
    """The sum that may not be over 1: that of H1, or if it `is_linear` that of H2."""
    axial = np.where(compression >= 0, strengths.compression, strengths.tension)
    axial = step("φPn", Message("design axial strength"), reduced(axial, alpha), "N")
    meaning = Message("design strength in bending")
    about_x = step("φMnx", meaning, reduced(strengths.about_x, alpha), "N·mm")
    about_y = step("φMny", meaning, reduced(strengths.about_y, alpha), "N·mm")

    by_force = step("p", Message("share of the axial strength that is used"), np.abs(compression) / axial)
    by_moments = step(
        "m", Message("share of the bending strength that is used"), moment_x / about_x + moment_y / about_y
    )
    meaning = Message("axial force and bending together")
    if is_linear:
        return step("i", meaning, by_force + by_moments, clause=aisc("H2"))
    together = np.where(by_force >= 0.2, by_force + 8 * by_moments / 9, by_force / 2 + by_moments)
    return step("i", meaning, together, clause=aisc("H1"))
