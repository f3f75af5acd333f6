"""The cover plates of done repairs, for a study at an even depth of corrosion."""

import numpy as np

from ...geometry.components import Components
from ...geometry.patches import covered
from ..inputs.gates.repairs import on_members, plate_under
from .analysis import Depths, GateAnalysis


def plated_thickness(analysis: GateAnalysis, depths: Depths) -> np.ndarray:
    """(sides, elements): each element's thickness, with what a cover plate is credited with there."""
    gate, mesh = analysis.gate, analysis.shell.mesh
    components = Components(analysis.structure)
    added = np.zeros((2, len(mesh.cells)))
    for repair in on_members(gate.done_repairs, components):
        if repair.entry.kind == "cover_plate":
            share = covered([(plate_under(repair), repair.counted_box)], components, mesh).toarray()
            gain = repair.gain(gate) * share.reshape(added.shape) * (mesh.zone == repair.covered.name)
            added = np.maximum(added, gain)
    return mesh.each(gate.thickness(depths)) + added
