"""The skin's shape: a true cylinder, or for meshing a row of flat strips."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..layout import Layout, radial
from ..spacing import Span
from ..structure import Thickness
from .prisms import Prism, drawn_out

FACET_ANGLE = math.radians(2.5)  # a facet then lies within 0.024 % of the radius from the arc


@dataclass(frozen=True)
class Skin:
    layout: Layout
    thickness: Thickness
    faceted: bool = True  # on a true cylinder, the two faces' unlike chords would vary the mesh's thickness

    @property
    def folds(self) -> np.ndarray:
        """The angles of the facets' edges, which include every web and every joint between courses."""
        pieces = [
            np.linspace(low, high, math.ceil((high - low) / FACET_ANGLE) + 1)[:-1]
            for low, high in pairwise(sorted({*self.layout.bay_angles, *self.layout.course_angles}))
        ]
        return np.append(np.concatenate(pieces), self.layout.top_angle)

    @property
    def courses(self) -> list[tuple[Span, float]]:
        """From the lowest: each one's angles and its thickness."""
        layout = self.layout
        spans = pairwise([layout.sill_angle, *layout.course_angles, layout.top_angle])
        zones = layout.gate.zones_of("skin")
        return [(span, self.thickness[zone.name]) for span, zone in zip(spans, zones, strict=True)]

    def reach(self, angles: np.ndarray) -> np.ndarray:
        """The facets' distance from the axis, as a share of that of their edges."""
        folds = self.folds
        facet = np.clip(np.searchsorted(folds, angles), 1, len(folds) - 1)
        low, high = folds[facet - 1], folds[facet]
        return np.cos((high - low) / 2) / np.cos(angles - (low + high) / 2)

    def line(self, low: float, high: float, outward: float = 0.0) -> np.ndarray:
        """Between two angles, on the mid-surface or `outward` from it."""
        angles = np.array(
            [low, *(a for a in self.folds if self.faceted and low + 1e-6 < a < high - 1e-6), high]
        )
        rays = np.array([radial(angle) for angle in angles])
        return (self.layout.radius + outward) * rays * (self.reach(angles)[:, None] if self.faceted else 1.0)

    def plates(self) -> Iterator[Prism]:
        for angles, thickness in self.courses:
            yield self._band(angles, (thickness / 2, -thickness / 2), (0.0, self.layout.half_width))

    def lining(self, angles: Span, across: Span, own: float) -> Iterator[Prism]:
        """A plate of its `own` thickness that lies against the dry face, however much the skin has lost."""
        for (low, high), thickness in self.courses:
            low, high = max(low, angles[0]), min(high, angles[1])
            if high - low > 1e-6:
                yield self._band((low, high), (0.0, -thickness / 2 - own), across)

    def _band(self, angles: Span, faces: Span, across: Span) -> Prism:
        front, back = (self.line(*angles, outward) for outward in faces)
        return drawn_out(np.vstack([front, back[::-1]]), *across, () if self.faceted else (0, 2))
