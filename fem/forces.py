"""The forces that each kind of probe reads, by name. A probe's first axis has them in this order.

Forces are in N and moments in N·mm, or those for each mm of a plate's width. Tension is positive.
"""

from typing import NamedTuple

import numpy as np

from ..geometry.shapes import Value


class BarForces(NamedTuple):
    """In a section of an arm or a brace."""

    axial: np.ndarray
    shear: np.ndarray  # along the web
    moment_x: np.ndarray  # about the strong axis
    moment_y: np.ndarray
    sideways_shear: np.ndarray  # along the flanges
    torque: np.ndarray


class BeamForces(NamedTuple):
    """In the own plates of a girder or a rib, without the skin that it stands on."""

    axial: np.ndarray
    moment: np.ndarray  # about its front
    shear: np.ndarray
    sideways_moment: Value = 0.0  # in its rear flange's plane, if it has one
    shear_difference: Value = 0.0  # between the two webs of a box, which is how that carries a torque


class SkinForces(NamedTuple):
    """x runs across the gate, and y up the skin."""

    normal_x: np.ndarray
    normal_y: np.ndarray
    shear: np.ndarray
    moment_x: np.ndarray
    moment_y: np.ndarray
    twist: np.ndarray


class StripForces(NamedTuple):
    """In a strip across a vertical diaphragm."""

    front: np.ndarray  # along the skin, at the strip's two edges
    rear: np.ndarray
    across: np.ndarray
    shear: np.ndarray


class PinForces(NamedTuple):
    """What the gate puts on a trunnion pin: forces in three directions, and the moments about those."""

    downstream: np.ndarray
    upward: np.ndarray
    outward: np.ndarray
    about_downstream: np.ndarray
    about_upward: np.ndarray
    about_pin: np.ndarray
