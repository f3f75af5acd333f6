"""A cross-section at given thicknesses, as rectangles of steel, and its properties.

Axes are those of `sections`. A thickness may be an array, and every property then is one too.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

Value = float | np.ndarray
Point = tuple[float, float]  # deep, wide


@dataclass(frozen=True)
class Piece:
    """A rectangle of steel. A web's length runs along `deep`, and a flange's along `wide`."""

    is_web: bool
    centre_deep: Value
    centre_wide: Value
    length: Value
    thickness: Value
    is_thin: bool = False  # then its area lies on a line

    @cached_property
    def area(self) -> Value:
        return self.length * self.thickness

    @property
    def size_deep(self) -> Value:
        return self.length if self.is_web else self._across

    @property
    def size_wide(self) -> Value:
        return self._across if self.is_web else self.length

    @property
    def _across(self) -> Value:
        return 0.0 if self.is_thin else self.thickness

    @cached_property
    def deep(self) -> tuple[Value, Value]:
        """Its two edges along that axis."""
        return self.centre_deep - self.size_deep / 2, self.centre_deep + self.size_deep / 2

    @cached_property
    def wide(self) -> tuple[Value, Value]:
        return self.centre_wide - self.size_wide / 2, self.centre_wide + self.size_wide / 2


@dataclass(frozen=True)
class Shape:
    """A section at given thicknesses. x is the strong axis, and lies along `wide`."""

    pieces: tuple[Piece, ...]

    @cached_property
    def area(self) -> Value:
        return sum(piece.area for piece in self.pieces)

    @cached_property
    def centroid(self) -> Value:
        """Along `deep`."""
        return sum(piece.area * piece.centre_deep for piece in self.pieces) / self.area

    @cached_property
    def centroid_wide(self) -> Value:
        return sum(piece.area * piece.centre_wide for piece in self.pieces) / self.area

    @cached_property
    def inertia_x(self) -> Value:
        return sum(
            piece.area * (piece.size_deep**2 / 12 + (piece.centre_deep - self.centroid) ** 2)
            for piece in self.pieces
        )

    @cached_property
    def inertia_y(self) -> Value:
        return sum(
            piece.area * (piece.size_wide**2 / 12 + (piece.centre_wide - self.centroid_wide) ** 2)
            for piece in self.pieces
        )

    @cached_property
    def product(self) -> Value:
        """Of inertia, about the centroid."""
        return sum(
            piece.area * (piece.centre_deep - self.centroid) * (piece.centre_wide - self.centroid_wide)
            for piece in self.pieces
        )

    @cached_property
    def reach_deep(self) -> Value:
        """From the centroid to the farthest fibre."""
        return _greatest(
            np.abs(piece.centre_deep - self.centroid) + piece.size_deep / 2 for piece in self.pieces
        )

    @cached_property
    def reach_wide(self) -> Value:
        return _greatest(
            np.abs(piece.centre_wide - self.centroid_wide) + piece.size_wide / 2 for piece in self.pieces
        )

    @cached_property
    def modulus_x(self) -> Value:
        return self.inertia_x / self.reach_deep

    @cached_property
    def modulus_y(self) -> Value:
        return self.inertia_y / self.reach_wide

    @cached_property
    def web_area(self) -> Value:
        return sum(piece.area for piece in self.pieces if piece.is_web)

    @cached_property
    def web_height(self) -> Value:
        return _greatest(piece.length for piece in self.pieces if piece.is_web)

    @cached_property
    def first_moment(self) -> Value:
        """S: of the steel behind the neutral axis, about that axis. The section must be a thin one."""
        moment: Value = 0.0
        for piece in self.pieces:
            behind = np.maximum(piece.deep[1] - self.centroid, 0.0)
            moment = moment + (piece.thickness * behind**2 / 2 if piece.is_web else piece.area * behind)
        return moment

    @cached_property
    def shear_area(self) -> Value:
        """I t / S at the neutral axis: shear force over it is the peak shear stress."""
        web_thickness = sum(piece.thickness for piece in self.pieces if piece.is_web)
        return self.inertia_x * web_thickness / self.first_moment

    def gradients(self, axial: Value, deep: Value, wide: Value) -> tuple[Value, Value]:
        """The rise of the normal stress along each axis, from ∫σ dA and its moments ∫σ·deep dA and ∫σ·wide dA."""
        about_x = deep - axial * self.centroid
        about_y = wide - axial * self.centroid_wide
        determinant = self.inertia_x * self.inertia_y - self.product**2
        return (
            (about_x * self.inertia_y - about_y * self.product) / determinant,
            (about_y * self.inertia_x - about_x * self.product) / determinant,
        )

    def bending(self, axial: Value, deep: Value, wide: Value) -> list[Value]:
        """The stress beyond the mean at each corner of each piece, under the same forces."""
        along_deep, along_wide = self.gradients(axial, deep, wide)
        return [
            along_deep * (edge_deep - self.centroid) + along_wide * (edge_wide - self.centroid_wide)
            for piece in self.pieces
            for edge_deep in piece.deep
            for edge_wide in piece.wide
        ]

    def outline(self) -> list[Point]:
        """The corners of an open section of plain thicknesses, clockwise."""
        top: list[Point] = []
        bottom: list[Point] = []
        for ends in pairwise(sorted({round(float(edge), 9) for piece in self.pieces for edge in piece.deep})):
            crossed = [piece for piece in self.pieces if piece.deep[0] < sum(ends) / 2 < piece.deep[1]]
            across = [float(edge) for piece in crossed for edge in piece.wide]
            top += [(edge, max(across)) for edge in ends]
            bottom += [(edge, min(across)) for edge in ends]
        return top + bottom[::-1]


def _greatest(values: Iterable[Value]) -> Value:
    return reduce(np.maximum, values)
