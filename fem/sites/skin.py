"""Where the skin is checked: at each panel's centre and the middle of its edges."""

import numpy as np

from ...geometry.members import Course
from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Probe
from ..probes.skin import skin_places
from .sites import Grouping, Placing, Sites, flange_first


def _skin_panels(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """The steel that fails is a square of a panel's shorter side. Along a wide panel the stress stays the same."""
    (course,) = members.members
    assert isinstance(course, Course)
    layout = structure.layout
    read_at = []
    spots = []
    reach = []
    stretch = []
    for ((low, high), (start, stop)), panel_places in skin_places(structure, course).items():
        inner_levels = len({up for up, _ in panel_places}) - 2
        height = (high - low) / max(inner_levels, 1)
        for up, z in panel_places:
            # A panel that spans the gate's middle has only its right-hand half here.
            halves = 2 if z == 0 and start not in layout.bay_z else 1
            width = halves * (stop - start)
            is_on_a_side = z in (start, stop) and halves == 1
            same_stress = 0.0 if is_on_a_side else max(width - height, 0.0) / halves
            from_sill = up - layout.radius * layout.sill_angle
            read_at.append((from_sill, z))
            spots.append((from_sill, z or same_stress / 2))
            reach.append((height / 2, min(height, width) / 2))
            stretch.append((0.0, same_stress))
    side = float(np.median(2 * np.min(reach, axis=1)))
    return Sites(
        zones=flange_first(members),
        window=(side, side),
        places=places,
        member=np.zeros(len(spots), dtype=int),
        spot=np.array(spots),
        read_at=np.array(read_at),
        reach=np.array(reach),
        stretch=np.array(stretch),
    )


SKIN_PANELS = Placing(Grouping.EACH, _skin_panels)
