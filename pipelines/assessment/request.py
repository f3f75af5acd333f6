"""What is to be assessed, and a fingerprint that changes whenever the answer could."""

import hashlib
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, get_args

from ...geometry.message import Message, about, either
from ..errors import InputError
from ..files.text import read_bytes
from ..inputs.gates.read import GateSource, read_gate
from ..inputs.gates.schema import GateFile, Units
from ..inputs.languages import check_language

_LIBRARIES = ("radialgate", "numpy", "scipy", "scikit-fem", "gmsh", "cvxopt")
_MAX_BYTES = 200_000_000

Surveys = str | Path | Sequence[str | Path] | None


@dataclass(frozen=True, kw_only=True)
class Options:
    lang: str = "en"
    model: str = "shell"
    mesh_size_mm: float | None = None
    depths_mm: Sequence[float] | None = None
    degree: int = 2
    arms_only: bool = False
    collapse: bool = False
    advice: bool = True

    def __post_init__(self) -> None:
        check_language(self.lang)
        if self.collapse and self.arms_only:
            raise InputError(Message("collapse is of the whole gate: leave out --arms-only or --collapse"))
        # Equal options must have one fingerprint, however they were typed.
        if self.mesh_size_mm is not None:
            object.__setattr__(self, "mesh_size_mm", float(self.mesh_size_mm))
        if self.depths_mm is not None:
            object.__setattr__(self, "depths_mm", tuple(map(float, self.depths_mm)))


@dataclass(frozen=True)
class Run:
    """What it takes to repeat an assessment, beside the gate itself."""

    options: Options
    sha256: Mapping[str, str]  # of each survey and rating file, by its name in the gate file
    versions: Mapping[str, str]
    fingerprint: str


def with_survey(source: GateSource, survey: Surveys, hints: Mapping[str, Any] | None) -> GateFile:
    """The gate with surveys that are given in place of its own, and with further hints on reading them."""
    gate = read_gate(source)
    update: dict[str, Any] = {}
    if given := {key: value for key, value in (hints or {}).items() if value or value == 0}:
        update["survey_hints"] = gate.corrosion.survey_hints.replaced(given)
    if survey:
        paths = [survey] if isinstance(survey, str | Path) else survey
        update["survey"] = [gate.name_for(path) for path in paths]
    return read_gate(gate.model_copy(update={"corrosion": gate.corrosion.model_copy(update=update)}))


def check_units(units: str | None) -> None:
    if units not in (None, *get_args(Units)):
        raise InputError(
            about(f"units = {units!r}", Message("must be {listing}", listing=either(get_args(Units))))
        )


def with_units(gate: GateFile, units: str | None) -> GateFile:
    """The gate to be reported in `units`. Asking for those that it has already leaves its fingerprint alone."""
    check_units(units)
    return gate if units in (None, gate.report_units) else gate.model_copy(update={"units": units})


def named_files(gate: GateFile) -> dict[str, bytes]:
    names = [*gate.corrosion.survey, *filter(None, [gate.criteria.rating])]
    return {name: read_bytes(gate.beside(name), _MAX_BYTES) for name in names}


def run_of(gate: GateFile, options: Options) -> Run:
    hashes = {name: hashlib.sha256(data).hexdigest() for name, data in named_files(gate).items()}
    versions = {name: version(name) for name in _LIBRARIES} | {"python": platform.python_version()}
    everything = (gate.model_dump_json(exclude_unset=True), hashes, asdict(options), versions["radialgate"])
    return Run(options, hashes, versions, hashlib.sha256(ascii(everything).encode()).hexdigest())
