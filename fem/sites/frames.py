"""Where arms, braces and trunnions are checked."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Probe
from .sites import Grouping, Placing, Sites, flange_first, one_site, sites_along


def _arm_sections(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """Every cut. The steel that fails is a square of the flange."""
    width = members.bars[0].section.width
    gaps = np.diff(probe.at)
    to_next_cut = np.maximum(np.append(gaps, 0.0), np.append(0.0, gaps))
    return sites_along(
        flange_first(members),
        (width, width),
        places,
        member=np.zeros(len(probe.at), dtype=int),
        at=probe.at,
        reach=to_next_cut,
        stretch=to_next_cut / 2,
    )


def _arm_buckles(
    plane: int, structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray
) -> Sites:
    """The middle half of a buckle does the bending, and each bay can buckle on its own."""
    (arm,) = members.bars
    free_length = arm.ends[1] - arm.ends[0]
    buckle = min(arm.lengths[plane], free_length)
    middle = np.array([[sum(arm.ends) / 2, 0.0]])
    whole = one_site(flange_first(members), (buckle / 2, arm.section.width), places)
    return replace(whole, spot=middle, read_at=middle, stretch=np.array([[free_length - buckle, 0.0]]))


def _arm_end(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """On the girder, where the last cut is. Whatever is lost within the arm's own height of it counts."""
    section = members.bars[0].section
    end = np.array([[probe.at[-1], 0.0]])
    whole = one_site(flange_first(members), (section.width, section.width), places)
    return replace(whole, spot=end, read_at=end, reach=np.array([[section.height, 0.0]]))


def _merged_arms(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    width = structure.bars("arm")[0].section.width
    whole = one_site(flange_first(members), (width, width), places)
    return replace(whole, reach=np.array([[structure.layout.hub_length, 0.0]]))


def _braces(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """One stress covers a brace's strength and its stability, so it sees the loss of a section."""
    braces = members.bars
    width = braces[0].section.width
    ends = probe.at[places]  # (end, brace)
    return sites_along(
        flange_first(members),
        (width, width),
        places,
        member=np.arange(len(braces)),
        at=ends.mean(axis=0),
        reach=np.array([brace.lengths[0] for brace in braces]),
        stretch=np.ptp(ends, axis=0),
    )


def _trunnion(structure: Structure, members: MemberSet, probe: Probe, places: np.ndarray) -> Sites:
    """A pin has no plates, so corrosion bears on it only through its reaction."""
    return one_site((), (np.inf, np.inf), places)


ARM_SECTIONS = Placing(Grouping.EACH, _arm_sections)
ARM_BUCKLES_IN_PLANE = Placing(Grouping.ALL, partial(_arm_buckles, 0))
ARM_BUCKLES_OUT_OF_PLANE = Placing(Grouping.ALL, partial(_arm_buckles, 1))
ARM_END = Placing(Grouping.ALL, _arm_end)
MERGED_ARMS = Placing(Grouping.ALL, _merged_arms)
BRACES = Placing(Grouping.PAIRS, _braces)
TRUNNION = Placing(Grouping.ALL, _trunnion, probe="trunnion")
