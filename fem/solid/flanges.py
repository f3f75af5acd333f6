"""The stress in an arm's flanges as the solid itself has it, with no section forces or section properties."""

from dataclasses import dataclass

import numpy as np

from ...geometry.braces import arm_gussets, arm_rings
from ...geometry.groups import PLATES
from ...geometry.solid.gussets import landings
from ...geometry.structure import Structure
from .samples import sample
from .state import SolidState

CORNERS = ((-1, -1), (-1, 1), (1, -1), (1, 1))  # signs along the arm's `deep` and `wide`
CLEAR_DEPTHS = 1.5  # "away from the joints", in the larger of the arm's depth and width


@dataclass(frozen=True)
class FlangeStresses:
    at: np.ndarray  # distance from the trunnion; each is one of the arm's cuts
    corners: np.ndarray  # (cuts, 4): stress along the arm at the flanges' outer CORNERS, tension positive

    @property
    def worst(self) -> np.ndarray:
        """At each cut, the corner stress of the largest magnitude."""
        return self.corners[np.arange(len(self.at)), np.abs(self.corners).argmax(axis=1)]


def flange_stresses(state: SolidState, level: int) -> FlangeStresses:
    """At the cuts of arm `level` (0 is lowest) that are away from the hub, the girder and the braces.

    Each flange's stress is fitted on its own, as linear along, across and through it, near the cut.
    """
    bar = state.mesh.structure.bars("arm")[level]
    arm, samples = bar.axis, sample(state, state.mesh.elements(bar))
    plate = bar.section.solid(state.mesh.thickness).pieces[-1]
    face, edge = float(plate.deep[1]), float(plate.wide[1])
    samples = samples[samples.plate == PLATES.index("arm_flange")]
    along, deep, wide = arm.local(samples.position)
    at = clear_cuts(state.mesh.structure, level)
    reach = max(bar.section.height, bar.section.width, state.mesh.size) / 2
    corners = np.empty((len(at), len(CORNERS)))
    for row, station in enumerate(at):
        for column, (flange, tip) in enumerate(CORNERS):
            near = (np.abs(along - station) < reach) & (flange * deep > 0)
            s, d, w = along - station, flange * deep - face, wide - tip * edge
            terms = np.column_stack([np.ones(len(s)), s, d, w])
            corners[row, column] = samples[near].fit(arm.along, arm.along, terms[near])[0]
    return FlangeStresses(at, corners)


def clear_cuts(structure: Structure, level: int) -> np.ndarray:
    """Those of an arm's cuts that are CLEAR_DEPTHS or more from every joint. A stubby arm may have none."""
    layout, arm = structure.layout, structure.bars("arm")[level]
    rings, free = (np.array(values) for values in arm_rings(layout, level))
    landed = [at for own, at, _ in landings(structure) if own is arm]
    joints = np.concatenate(
        [rings[[0, -1]], rings[:-1][~free], rings[1:][~free], arm_gussets(layout, level), landed]
    )
    clear = CLEAR_DEPTHS * max(arm.section.height, arm.section.width)
    return rings[np.abs(rings[:, None] - joints).min(axis=1) >= clear]
