"""A probe that reads coordinates in a reduced basis, with one thickness for each zone."""

from dataclasses import dataclass

import numpy as np

from ..probes.probe import Probe
from ..states import States


@dataclass(frozen=True)
class Part:
    """Adds (matrix @ coordinates − gravity · weight) · thickness[zone] ** power."""

    matrix: np.ndarray
    zone: str
    power: int
    weight: np.ndarray


@dataclass(frozen=True)
class Projected:
    components: int
    places: int
    parts: tuple[Part, ...]

    @classmethod
    def of(cls, probe: Probe, basis: np.ndarray) -> "Projected":
        parts = []
        for samples in probe.samples:
            for zone, elements in probe.zones.items():
                if (own := np.flatnonzero(np.isin(samples.element, elements))).size:
                    weights = samples.weights[:, own]
                    weight = np.zeros(len(own)) if samples.weight is None else samples.weight[own]
                    parts.append(
                        Part((weights @ samples.matrix[own]) @ basis, zone, samples.power, weights @ weight)
                    )
        return cls(probe.components, len(probe.at), tuple(parts))

    def read(self, coordinates: np.ndarray, states: States) -> np.ndarray:
        """(components, places, states)."""
        total = np.zeros((self.components * self.places, len(states)))
        for part in self.parts:
            value = part.matrix @ coordinates - np.outer(part.weight, states.gravity)
            total += value * states.thickness[part.zone] ** part.power
        return total.reshape(self.components, self.places, len(states))
