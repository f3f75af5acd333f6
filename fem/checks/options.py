"""The assumptions of the stability checks: the gate file's [stability] table."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import PrivateAttr, StrictBool

from ...geometry.fields import FileTable, between


class Stability(FileTable):
    in_plane_length_factor: Annotated[float, between(0.5, 3)] = 1.2  # a gate file sets it by its framing
    out_of_plane_length_factor: Annotated[float, between(0.5, 3)] = 1.0
    flange_edges: Literal["flame-cut", "rolled", "sheared"] = "flame-cut"
    moment_factor_in_plane: Annotated[float, between(0.4, 1)] = 1.0
    moment_factor_out_of_plane: Annotated[float, between(0.4, 1)] = 1.0
    moment_factor_weak_axis: Annotated[float, between(0, 1)] = 1.0
    compact_web_ratio: Annotated[float, between(1, 150)] | None = None
    girder_web_buckling: StrictBool = True
    _by_level: dict[tuple[str, int], float] = PrivateAttr(default_factory=dict)

    def length_factor(self, plane: str, level: int) -> float:
        """`plane` is in_plane or out_of_plane."""
        return max(getattr(self, f"{plane}_length_factor"), self._by_level.get((plane, level), 0.0))

    def with_lengths(self, plane: str, factor: float, by_level: Mapping[int, float]) -> Self:
        other = self.model_copy(update={f"{plane}_length_factor": factor})
        other._by_level = self._by_level | {
            (plane, level): max(own, self.length_factor(plane, level)) for level, own in by_level.items()
        }
        return other
