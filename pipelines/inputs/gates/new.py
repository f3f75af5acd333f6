"""Write a commented gate file with members sized from the water load."""

from contextlib import suppress
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any

from jinja2 import Template

from ....fem.water import pressure
from ....geometry.errors import GateError
from ....geometry.fields import FileTable, between
from ....geometry.sizing import proportions, size_members
from ....geometry.tables import Height, Length, OfSteel
from ...errors import InputError
from ...files.output import write_text
from ...files.toml import parse_toml, toml_value, validate
from .schema import SUBMERGED_FROM, GateFile

ASSUMED_NOTE = "Member sizes are assumed (sized from the water load), not taken from drawings."


class _Request(FileTable):
    width: Length
    height: Length
    head: Annotated[float, between(0.1, 300)] | None
    radius: Length | None
    trunnion_height: Height | None
    girders: Annotated[int, between(2, 5, whole=True)] | None


def new_gate(
    path: str | Path | None = None,
    *,
    width_m: float,
    height_m: float,
    head_m: float | None = None,
    radius_m: float | None = None,
    trunnion_height_m: float | None = None,
    girders: int | None = None,
    steel: str = "Q235",
    overwrite: bool = False,
) -> GateFile:
    """A ready-to-run gate, written to `path` if one is given. The head is the gate's height unless given."""
    given = (width_m, height_m, head_m, radius_m, trunnion_height_m, girders)
    request = validate(_Request, dict(zip(_Request.model_fields, given, strict=True)), "new gate")
    if path is not None and Path(path).exists() and not overwrite:
        raise InputError(f"{path}: exists already; choose another name, or pass --force to replace it")
    validate(OfSteel, {"steel": steel}, "new gate")
    name = Path(path).stem if path else f"{width_m:g} m × {height_m:g} m gate"
    gate, text = _first_that_fits(request, name=toml_value(name), steel=toml_value(steel))
    if path is not None:
        write_text(path, text)
        gate._folder = Path(path).absolute().parent
    return gate


def has_assumed_sizes(gate: GateFile) -> bool:
    """As the file says; else whether it still has the note that `new` wrote, or all the sections that it chose."""
    if gate.provisional is not None:
        return gate.provisional
    if ASSUMED_NOTE in (gate.notes or "") or gate.fitted_to:
        return True
    outline = gate.gate
    sizes = (
        outline.width_m,
        outline.height_m,
        gate.water.head_m,
        outline.radius_m,
        outline.trunnion_height_m,
    )
    given = dict(zip(_Request.model_fields, (*sizes, len(gate.girders.heights_m)), strict=True))
    try:
        made, _ = _first_that_fits(validate(_Request, given, gate.name), name='""', steel='"Q235"')
    except (InputError, GateError):
        return False
    tables = ("skin", "girders", "ribs", "diaphragms", "arms")
    return all(
        getattr(getattr(gate, table), key) == value
        for table in tables
        for key, value in getattr(made, table)
        if key.endswith("_mm")
    )


def _first_that_fits(request: _Request, **words: str) -> tuple[GateFile, str]:
    """The gate and its text. Short, thick arms may have no room for their bracing, nor a low gate for its arms."""
    template = Template(
        files(__package__).joinpath("template.j2").read_text("utf-8"),
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    for crowding in (0.0, 0.25, 0.5, 0.75, 1.0):
        tables = _sized(request, crowding)
        for bays in range(tables["arms"]["bays"], 0, -1):
            tables["arms"]["bays"] = bays
            text = template.render(notes=toml_value(ASSUMED_NOTE), **words, **tables)
            with suppress(InputError):
                return validate(GateFile, parse_toml(text, "new gate"), "new gate"), text
    girders = len(tables["girders"]["heights_m"])
    raise InputError(
        f"no ordinary gate of {request.width:g} × {request.height:g} m has room for {girders} girders and their arms "
        f"under this head; allowed are {'fewer girders, ' if girders > 2 else ''}a greater height, "
        "or a smaller width or head"
    )


def _sized(request: _Request, crowding: float) -> dict[str, Any]:
    width, height = request.width, request.height
    head = request.head or height
    submerged = head > SUBMERGED_FROM * height
    radius, trunnion = proportions(
        width, height, submerged=submerged, radius=request.radius, trunnion=request.trunnion_height
    )
    radius, trunnion = round(radius, 4), round(trunnion, 4)
    if radius < (least := 1.01 * max(trunnion, height - trunnion)):
        raise InputError(
            f"radius = {radius:g}: must be at least {least:.2f} to reach the sill and the top of a gate "
            f"with height = {height:g} and trunnion height = {trunnion:g}"
        )
    tables = size_members(
        *(1e3 * value for value in (width, height, radius, trunnion)),
        crowding=crowding,
        girders=request.girders or (3 if height > 10 else 2),
        straight_arms=submerged or width <= 4,
        # A gate is framed for water up to its top, whatever stands against it today.
        pressure=partial(pressure, head=1e3 * max(head, height), tailwater=0.0),
    )
    tables["gate"] |= {
        "width_m": width,
        "height_m": height,
        "radius_m": radius,
        "trunnion_height_m": trunnion,
    }
    return tables | {"water": {"head_m": head}}
