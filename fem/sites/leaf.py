"""Where girders, ribs and diaphragms are checked. A beam's places come in threes: a stretch's ends and its middle."""

from dataclasses import replace

import numpy as np

from ...geometry.components import crosses
from ...geometry.grid import rows_of
from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Probe
from .sites import Grouping, Placing, Sites, flange_first, one_site, sites_along


def _beam_sections(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """Every place. The steel that fails is a square of the flange, or of a flat bar."""
    beam = members.beams[0]
    layout = structure.layout
    number, at = probe.at.T
    if not crosses(beam):
        at = layout.radius * (at - layout.sill_angle)
    half_stretch = np.abs(at[2::3] - at[::3]).repeat(3) / 2
    is_middle = np.arange(len(at)) % 3 == 1
    side = beam.section.width or beam.section.height
    return sites_along(
        flange_first(members),
        (side, side),
        places,
        member=number.astype(int) - beam.number,
        at=at,
        reach=half_stretch,
        stretch=half_stretch * is_middle,
        across=crosses(beam),
    )


def _web_panels(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """The middle of each stretch. The steel that fails is a square of the web."""
    sections = _beam_sections(structure, members, probe, Grouping.EACH.places(len(probe.at)))
    height = members.beams[0].section.height
    return replace(sections[places[1]], zones=sections.zones[::-1], window=(height, height), places=places)


def _girder_span(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    return one_site(flange_first(members), (np.inf, np.inf), places)


def _diaphragm_strips(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """Every strip across a vertical diaphragm. A horizontal one is a beam."""
    if members.bars:
        return _beam_sections(structure, members, probe, places)
    layout = structure.layout
    grid = structure.grid
    z, angle = probe.at.T
    heights = layout.front - np.linalg.norm(grid.points[rows_of(layout, members.beams[0])[1]], axis=1)
    # Where it tapers, a buckle at a strip reaches half the web's height into the deeper part.
    ahead = np.interp(angle, grid.angles, heights) / 2 / layout.radius
    web_height = np.max([np.interp(angle + way * ahead, grid.angles, heights) for way in (-1, 0, 1)], axis=0)
    strip_width = layout.radius * np.diff(grid.angles)[np.searchsorted(grid.angles, angle) - 1]
    side = float(web_height.mean())
    strips = sites_along(
        flange_first(members)[::-1],
        (side, side),
        places,
        member=np.unique(z, return_inverse=True)[1],
        at=layout.radius * (angle - layout.sill_angle),
        reach=strip_width,
        stretch=np.zeros(len(z)),
    )
    return replace(strips, web_height=web_height)


BEAM_SECTIONS = Placing(Grouping.EACH, _beam_sections)
WEB_PANELS = Placing(Grouping.THREES, _web_panels)
GIRDER_SPAN = Placing(Grouping.ALL, _girder_span, probe="{members}_deflection")
DIAPHRAGM_STRIPS = Placing(Grouping.EACH, _diaphragm_strips)
