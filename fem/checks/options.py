"""The assumptions of the stability checks: the gate file's [stability] table."""

from typing import Annotated, Literal

from pydantic import StrictBool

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
