"""Write a commented gate file with members sized from the water load."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Annotated, Any

from jinja2 import Template
from pydantic import ValidationError

from ....fem.water import pressure
from ....geometry.clearances import check_gate
from ....geometry.errors import GateError
from ....geometry.fields import FileTable, between, one_of
from ....geometry.first_sections import MOST_BAYS, STOCK
from ....geometry.gate import Gate
from ....geometry.message import Message, about
from ....geometry.sizing import Scheme, proportions, size_members
from ....geometry.tables import Height, Length, OfSteel
from ...errors import InputError
from ...files.output import write_text
from ...files.toml import parse_toml, toml_value, validate
from .schema import SUBMERGED_FROM, GateFile

ASSUMED_NOTE = "Member sizes are assumed (sized from the water load), not taken from drawings."

Tables = dict[str, dict[str, Any]]


class _Request(FileTable):
    width: Length
    height: Length
    head: Annotated[float, between(0.1, 300)] | None
    radius: Length | None
    trunnion_height: Height | None
    girders: Annotated[int, between(2, 5, whole=True)] | None
    framing: Annotated[str, one_of("horizontal", "vertical")]
    arms: Annotated[str, one_of("H", "box")]
    ribs: Annotated[str, one_of("horizontal", "vertical")]


def new_gate(
    path: str | Path | None = None,
    *,
    width_m: float,
    height_m: float,
    head_m: float | None = None,
    radius_m: float | None = None,
    trunnion_height_m: float | None = None,
    girders: int | None = None,
    framing: str = "horizontal",
    arms: str = "H",
    ribs: str = "horizontal",
    steel: str = "Q235",
    overwrite: bool = False,
) -> GateFile:
    """A ready-to-run gate, written to `path` if one is given. The head is the gate's height unless given.

    `framing` and `ribs` are "horizontal" or "vertical", and `arms` is "H" or "box". With vertical main girders,
    `girders` is the number of arms a side.
    """
    if path is not None and Path(path).exists() and not overwrite:
        raise InputError(
            Message("{path}: exists already; choose another name, or pass --force to replace it", path=path)
        )
    given = (width_m, height_m, head_m, radius_m, trunnion_height_m, girders, framing, arms, ribs)
    name = Path(path).stem if path else None
    text = sized_gate_text(name, steel, dict(zip(_Request.model_fields, given, strict=True)))
    gate = validate(GateFile, parse_toml(text, Message("new gate")), Message("new gate"))
    if path is not None:
        write_text(path, text)
        gate._folder = Path(path).absolute().parent
    return gate


def sized_gate_text(name: str | None, steel: str, asked: Mapping[str, Any]) -> str:
    """`asked` holds the fields of `_Request`."""
    request = validate(_Request, dict(asked), Message("new gate"))
    validate(OfSteel, {"steel": steel}, Message("new gate"))
    _check_reach(request)
    tables = _first_that_fits(request)
    if tables is None:
        raise _refusal(request)
    template = Template(
        files(__package__).joinpath("template.j2").read_text("utf-8"),
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    name = name or f"{request.width:g} m × {request.height:g} m gate"
    kind = "submerged" if _outline(request)[0] else "surface"
    words = {"name": name, "notes": ASSUMED_NOTE, "steel": steel, "kind": kind}
    return template.render(**{key: toml_value(word) for key, word in words.items()}, **tables)


def has_assumed_sizes(gate: GateFile) -> bool:
    """As the file says; else whether it still has the note that `new` wrote, or all the sections that it chose."""
    if gate.assumed:
        return True
    if gate.provisional is not None:
        return gate.provisional
    if ASSUMED_NOTE in (gate.notes or "") or gate.fitted_to:
        return True
    outline = gate.gate
    request = _Request.model_construct(
        width=outline.width_m,
        height=outline.height_m,
        head=gate.water.head_m,
        radius=outline.radius_m,
        trunnion_height=outline.trunnion_height_m,
        girders=len(gate.girders.heights_m),
        framing=outline.framing,
        arms=gate.profiles("arms")[0].shape,
        ribs=gate.ribs.direction,
    )
    for scheme, bays in product(_schemes(request), {gate.arms.bays, MOST_BAYS}):
        with suppress(GateError):
            made = size_members(scheme, bays)
            if all(
                getattr(getattr(gate, table), key) == value
                for table in ("skin", "girders", "ribs", "diaphragms", "arms")
                for key, value in made[table].items()
                if key.endswith("_mm")
            ):
                return True
    return False


def _outline(request: _Request) -> tuple[bool, float, float]:
    """Whether the gate is submerged, and its usual radius and trunnion height."""
    submerged = (request.head or 0.0) > SUBMERGED_FROM * request.height
    radius, trunnion = proportions(
        request.width,
        request.height,
        submerged=submerged,
        radius=request.radius,
        trunnion=request.trunnion_height,
    )
    return submerged, round(radius, 4), round(trunnion, 4)


def _check_reach(request: _Request) -> None:
    _, radius, trunnion = _outline(request)
    if radius < (least := 1.01 * max(trunnion, request.height - trunnion)):
        raise InputError(
            about(
                f"radius = {radius:g}",
                Message(
                    "must be at least {least:.2f} to reach the sill and the top of a "
                    "gate with height = {height:g} and trunnion height = {trunnion:g}",
                    least=least,
                    height=request.height,
                    trunnion=trunnion,
                ),
            )
        )


def _schemes(request: _Request) -> Iterator[Scheme]:
    """The usual scheme, then ever less usual ones. What the user has given is kept."""
    submerged, usual_radius, trunnion = _outline(request)
    height, usual_levels = request.height, 3 if request.height > 10 else 2
    reach = max(trunnion, height - trunnion)
    others = (round(factor * usual_radius, 2) for factor in (0.25, 0.35, 0.5, 0.7, 1.3, 1.7, 2.3, 3.2))
    radii = [usual_radius, *(() if request.radius else (r for r in others if 1.25 * reach <= r <= 60))]

    def oddness(choice: tuple[int, float, float, bool]) -> float:
        levels, radius, crowding, squeezed = choice
        return (
            abs(levels - usual_levels)
            + 2.5 * abs(math.log(radius / usual_radius))
            + crowding
            + 0.8 * squeezed
        )

    counts = [request.girders] if request.girders else [2, 3, 4, 5]
    choices = product(counts, radii, (0.0, 0.25, 0.5, 0.75, 1.0), (False, True))
    for levels, radius, crowding, squeezed in sorted(choices, key=oddness) if usual_radius > reach else ():
        yield Scheme(
            width=1e3 * request.width,
            height=1e3 * height,
            radius=1e3 * radius,
            trunnion=1e3 * trunnion,
            # A gate is framed for water up to its top, whatever stands against it today.
            pressure=partial(pressure, head=1e3 * max(request.head or 0.0, height), tailwater=0.0),
            levels=levels,
            straight_arms=submerged or request.width <= 4,
            vertical=request.framing == "vertical",
            vertical_ribs=request.ribs == "vertical",
            arm_shape=request.arms,
            crowding=crowding,
            squeezed=squeezed,
        )


def _first_that_fits(request: _Request) -> Tables | None:
    for scheme in _schemes(request):
        bays = MOST_BAYS
        while bays:
            try:
                tables = size_members(scheme, bays)
                tables["gate"] |= {
                    "width_m": request.width,
                    "height_m": request.height,
                    "radius_m": round(scheme.radius / 1e3, 4),
                    "trunnion_height_m": round(scheme.trunnion / 1e3, 4),
                    "steel": "Q235",
                    "safety_class": 2,
                }
                check_gate(Gate.model_validate(tables))
                return tables | {"water": {"head_m": request.head or request.height}}
            except (GateError, ValidationError) as refusal:
                # Short, thick arms may have no room for their bracing.
                bays = tables["arms"]["bays"] - 1 if str(refusal).startswith("arms.bays") else 0
    return None


def _refusal(request: _Request) -> InputError:
    """It names a change that has been tried and gives a gate."""
    head, height = request.head or request.height, request.height
    changes: list[tuple[str, Any]] = [
        ("girders", None),
        ("radius", None),
        ("trunnion_height", None),
        ("arms", "H" if request.arms == "box" else "box"),
        ("ribs", "horizontal"),
        ("framing", "horizontal"),
        *(("head", round(max(share * head, height), 1)) for share in (0.7, 0.5, 0.25, 0.0) if head > height),
    ]
    advice = Message("allowed are a smaller width or head, or a height nearer to the width")
    for key, value in dict.fromkeys(changes):
        if getattr(request, key) != value and (
            tables := _first_that_fits(request.model_copy(update={key: value}))
        ):
            chosen = {
                "girders": len(tables["girders"]["heights_m"]),
                "radius": tables["gate"]["radius_m"],
                "trunnion_height": tables["gate"]["trunnion_height_m"],
            }
            name = Message("trunnion height") if key == "trunnion_height" else key
            advice = Message(
                "with {label} = {chosen} in place of {value} they do",
                label=name,
                chosen=chosen.get(key, value),
                value=getattr(request, key),
            )
            break
    return InputError(
        Message(
            "no members of plates up to {thickest} mm thick both fit a gate of "
            "{width:g} × {height:g} m and carry a head of {head:g} m; {advice}",
            thickest=STOCK[-1],
            width=request.width,
            height=height,
            head=head,
            advice=advice,
        )
    )
