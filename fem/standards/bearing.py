"""The plates that an arm bears on, behind the girder's rear flange."""

import numpy as np

from ...geometry.shapes import Value
from ...geometry.structure import Structure
from .properties import Thicknesses


def bearing_yield_force(structure: Structure, number: int, thickness: Thicknesses) -> Value:
    """Of the girder's webs and the plates that back the arm, with the load spread 1:2.5 through the flange.

    The spread is that of GB 50017 §6.1.4, from memory. A backing plate takes load no further than the flange reaches.
    """
    level, girders = structure.layout.levels[number], structure.of("girder")
    girder, gate = girders[min(number, len(girders) - 1)], structure.layout.gate
    (web, *others), flange = level.girder.webs, level.girder.flanges[-1]
    spread, backing = 5 * thickness[flange.zone], 3 if level.arm.closed or level.girder.closed else 1
    across = np.minimum(level.arm.width + spread, max(level.arm.width, level.girder.width))
    webs = (1 + len(others)) * (level.arm.height + thickness[level.arm.flanges[0].zone] + spread)
    return webs * thickness[web.zone] * girder.steel.fy(girder.thickest) + (
        backing
        * across
        * thickness["diaphragm"]
        * gate.steel_in("diaphragms").fy(structure.zones["diaphragm"].design)
    )
