"""Stresses in girders and ribs, and a girder's deflection."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...geometry.members import Beam
from ...geometry.sections import with_skin
from .columns import Thicknesses
from .gb50017 import bending_buckling_factor, shear_buckling_factor
from .local_buckling import effective_shares, on_effective, shear_share

# A web in uniform compression (k = 4) buckles as one in pure bending (k = 23.9) with this much of it compressed.
_ALL_COMPRESSED = (23.9 / 4) ** 0.5 / 2


@dataclass(frozen=True)
class BeamStresses:
    """(places, states): normal stresses, with tension positive, and the size of the peak shear stress."""

    front: np.ndarray  # at the web's two edges
    rear: np.ndarray
    bending: np.ndarray  # the size of the greatest: in an outer fibre, at a flange's tip
    shear: np.ndarray


def beam_stresses(
    beam: Beam, thickness: Thicknesses, forces: np.ndarray, *, local: bool = False
) -> BeamStresses:
    """From the forces in the beam's own plates (see `probes.beams`). If `local`, on a flange's effective width."""
    section = beam.section
    shape = section.thin(thickness)
    axial, moment = forces[:2]
    shear = np.abs(forces[2])
    if section.closed:
        shear = shear + np.abs(forces[4])  # twice that of the web which carries more
    flange = thickness[section.flanges[-1].zone] if section.flanges else 0.0
    edges = [np.zeros(())]
    if section.flanges:
        # The rear flange's stress varies across it. What that adds to a one-sided flange is no part of plane bending.
        strip = section.flanges[-1]
        sideways_gradient = 12 * forces[3] / (flange * section.width**3)
        added_force = sideways_gradient * (strip.low + strip.high) / 2 * flange * section.width
        axial = axial - added_force
        moment = moment - added_force * section.height
        edges = [sideways_gradient * strip.low, sideways_gradient * strip.high]
    gradient = (moment - axial * shape.centroid) / shape.inertia_x
    front = axial / shape.area - gradient * shape.centroid
    rear = front + gradient * section.height
    fibres = [rear + gradient * flange / 2 + edge for edge in edges]
    fibres += [] if section.skin else [front - gradient * flange / 2]
    if local:
        share = effective_shares(section, thickness, beam.steel.fy())[section.strips[-1].zone]
        fibres = [on_effective(fibre, share) for fibre in fibres]
    bending = reduce(np.maximum, map(np.abs, fibres), np.abs(front))
    return BeamStresses(front, rear, bending, shear / with_skin(section, thickness).shear_area)


def secondary_stress(
    beam: Beam, thickness: Thicknesses, forces: np.ndarray, *, local: bool = False
) -> np.ndarray:
    """In ribs or horizontal diaphragms: the bending stress, or √3 times the shear stress if that is more."""
    stresses, web = beam_stresses(beam, thickness, forces, local=local), thickness[beam.web.name]
    share = shear_share(beam.section.height, beam.lengths[1], web, beam.steel.fy()) if local else 1.0
    return np.maximum(stresses.bending, np.sqrt(3) * stresses.shear / share).max(axis=0)


def web_panel_stress(girder: Beam, thickness: Thicknesses, stresses: BeamStresses) -> np.ndarray:
    """(σ/σcr)² + (τ/τcr)² ≤ 1 in a girder's worst panel, as a stress to hold against the shear strength.

    σ is the compression at the web's edge from the panel's mean forces, and τ its greatest shear stress. Places
    come in threes: a panel's two ends and its middle. Every panel is taken to be as long as the longest.
    """
    height, panels = girder.section.height, (-1, 3, *stresses.shear.shape[1:])
    web, fy = thickness[girder.web.name], girder.steel.fy()
    edges = [
        -np.tensordot([1 / 6, 4 / 6, 1 / 6], edge.reshape(panels), (0, 1))
        for edge in (stresses.front, stresses.rear)
    ]
    most, least = np.maximum(np.maximum(*edges), 0.0), np.minimum(*edges)
    compressed = height * np.minimum(most / np.maximum(most - least, 1e-12), _ALL_COMPRESSED)
    shear = stresses.shear.reshape(panels).max(axis=1)
    return np.hypot(
        most / np.sqrt(3) / bending_buckling_factor(compressed, web, fy),
        shear / shear_buckling_factor(height, girder.lengths[1], web, fy),
    ).max(axis=0)


def girder_deflection(deflections: np.ndarray) -> np.ndarray:
    """At mid-span either way, or an overhang's sag if that is more."""
    return np.maximum(np.abs(deflections[0]), deflections[1]).max(axis=0)
