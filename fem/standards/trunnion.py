"""A trunnion pin as a beam on two supports under its bush, which presses on it evenly."""

import math

import numpy as np

from ...geometry.message import Message
from ...geometry.shapes import Value
from ..forces import PinForces
from .check import Check, Stressed
from .options import Pin
from .working import given, step


def pin_of(check: Check) -> Pin:
    assert check.pin
    return check.pin


def pin_bending(check: Check, stressed: Stressed) -> Value:
    span = given("l", Message("pin's span"), pin_of(check).span, "mm")
    moment = _reaction(stressed) * (span / 4 - _bush_length(check) / 8)
    moment = step("M", Message("moment at the pin's middle"), moment, "N·mm")
    modulus = step("W", Message("section modulus"), math.pi * _diameter(check) ** 3 / 32, "mm³")
    return step("σ", Message("bending stress"), moment / modulus, "MPa")


def pin_shear(check: Check, stressed: Stressed) -> Value:
    area = step("A", Message("area"), math.pi * _diameter(check) ** 2 / 4, "mm²")
    return step("τ", Message("shear stress"), 4 * (_reaction(stressed) / 2) / (3 * area), "MPa")


def bush_pressure(check: Check, stressed: Stressed) -> Value:
    pressure = _reaction(stressed) / (_diameter(check) * _bush_length(check))
    return step("p", Message("pressure on the bush"), pressure, "MPa")


def _reaction(stressed: Stressed) -> Value:
    forces = PinForces(*stressed.forces[:, 0])
    downstream = given("Fx", Message("force on the pin, downstream"), forces.downstream, "N")
    upward = given("Fy", Message("force on the pin, upward"), forces.upward, "N")
    return step("F", Message("radial force on the pin"), np.hypot(downstream, upward), "N")


def _diameter(check: Check) -> Value:
    return given("d", Message("pin's diameter"), pin_of(check).diameter, "mm")


def _bush_length(check: Check) -> Value:
    return given("lb", Message("bush's length"), pin_of(check).bush_length, "mm")
