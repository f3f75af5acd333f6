"""Write a commented gate file with members sized from the water load."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from importlib.resources import files
from itertools import chain, product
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
from ....geometry.message import Message, about, message_of
from ....geometry.sizing import Scheme, proportions, size_members
from ....geometry.steel import Steel, steel_named
from ....geometry.tables import Height, Length, OfSteel
from ....geometry.us_units import US_UNITS
from ...errors import InputError
from ...files.as_written import in_us_units
from ...files.output import write_text
from ...files.toml import parse_toml, refusals, validate
from ...files.values import toml_value
from .like_real_gates import LEAF_OVER_OPENING
from .schema import SUBMERGED_FROM, GateFile
from .us_sizes import in_stock_sizes, written_in_us_units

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
    height_of: Annotated[str, one_of("leaf", "opening")] = "leaf"
    bearing: Annotated[str, one_of("cylindrical", "spherical")] | None = None
    hoist: Annotated[str, one_of("ropes", "cylinders", "screw")] | None = None
    units: Annotated[str, one_of("metric", "us")] = "metric"
    strength: float = 1.0  # the steel's yield stress over that of Q235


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
    steel: str | None = None,
    height_of: str = "leaf",
    bearing: str | None = None,
    hoist: str | None = None,
    units: str = "metric",
    overwrite: bool = False,
) -> GateFile:
    """A ready-to-run gate, written to `path` if one is given. The head is the gate's height unless given.

    `framing` and `ribs` are "horizontal" or "vertical", and `arms` is "H" or "box". With vertical main girders,
    `girders` is the number of arms a side. If `height_of` is "opening", the leaf is assumed to be 1.27 times as high.

    With `units` "us" the file is in feet and inches, with stock plates and the US standard. The steel is then A572-50
    unless it is given, and else Q235.
    """
    if path is not None and Path(path).exists() and not overwrite:
        raise InputError(
            Message("{path}: exists already; choose another name, or pass --force to replace it", path=path)
        )
    given = (width_m, height_m, head_m, radius_m, trunnion_height_m, girders, framing, arms, ribs)
    others = {"height_of": height_of, "bearing": bearing, "hoist": hoist, "units": units}
    name = Path(path).stem if path else None
    text = sized_gate_text(name, steel, dict(zip(_Request.model_fields, given, strict=False)) | others)
    gate = validate(GateFile, parse_toml(text, Message("new gate")), Message("new gate"))
    if path is not None:
        write_text(path, text)
        gate._folder = Path(path).absolute().parent
    return gate


def sized_gate_text(name: str | None, steel: str | None, asked: Mapping[str, Any]) -> str:
    """`asked` holds the fields of `_Request`."""
    is_us = asked.get("units") == "us"
    steel = steel or ("A572-50" if is_us else "Q235")
    if is_us:
        _check_in_feet(asked)
    request = validate(_Request, dict(asked), Message("new gate"))
    validate(OfSteel, {"steel": steel}, Message("new gate"))
    request = _of_the_leaf(request).model_copy(update={"strength": _strength_of(steel_named(steel))})
    try:
        _check_reach(request)
        if (tables := _first_that_fits(request)) is None:
            raise _refusal(request)
    except InputError as error:
        raise (InputError(in_us_units(message_of(error))) if is_us else error) from None
    template = Template(
        files(__package__).joinpath("template.j2").read_text("utf-8"),
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    unit, size = ("ft", US_UNITS["ft"]["m"]) if is_us else ("m", 1.0)
    name = name or f"{request.width / size:g} {unit} × {request.height / size:g} {unit} gate"
    kind = "submerged" if _outline(request)[0] else "surface"
    words = {"steel": steel, "kind": kind, "notes": ASSUMED_NOTE}
    text = template.render(**{key: toml_value(word) for key, word in words.items()}, **tables, asked=request)
    # The user's own text goes in last, so that nothing in it is taken for a length.
    return (written_in_us_units(text) if is_us else text).replace("NAME", toml_value(name), 1)


def _check_in_feet(asked: Mapping[str, Any]) -> None:
    """Each length as a gate file in feet would have it refused."""
    tables = {"width": "gate", "height": "gate", "radius": "gate", "trunnion_height": "gate", "head": "water"}
    for name, table in tables.items():
        if isinstance(metres := asked.get(name), int | float):
            alone = {table: {f"{name}_ft": round(metres / US_UNITS["ft"]["m"], 6)}}
            own = [text for text in refusals(GateFile, alone) if text.startswith(f"{table}.{name}_ft")]
            if own:
                raise InputError(about(Message("new gate"), own[0]))


def _of_the_leaf(request: _Request) -> _Request:
    if request.height_of == "leaf":
        return request
    height = round(LEAF_OVER_OPENING * request.height, 2)
    if (request.head or 0.0) <= SUBMERGED_FROM * height:
        raise InputError(
            Message("Only a submerged gate has an opening: give its head, or the height of its leaf.")
        )
    return request.model_copy(update={"height": height})


def _strength_of(steel: Steel) -> float:
    """Thick plates yield earlier, and no steel is stiffer than another, so only a part of a higher grade counts."""
    ratio = steel.fy() / 235
    return min(ratio, math.sqrt(ratio))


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
    # Earlier releases sized every gate for Q235.
    strengths = {1.0, _strength_of(gate.steel_in("gate"))}
    requests = (request.model_copy(update={"strength": strength}) for strength in strengths)
    for scheme, bays in product(chain(*map(_schemes, requests)), {gate.arms.bays, MOST_BAYS}):
        with suppress(GateError):
            made = _sized(scheme, bays, is_us=gate.uses_us_units)
            if all(
                getattr(getattr(gate, table), key) == value
                for table in ("skin", "girders", "ribs", "diaphragms", "arms")
                for key, value in made[table].items()
                if key.endswith("_mm")
            ):
                return True
    return False


def _sized(scheme: Scheme, most_bays: int, *, is_us: bool) -> Tables:
    tables = size_members(scheme, most_bays)
    return in_stock_sizes(tables) if is_us else tables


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
    if request.units == "us":
        foot = US_UNITS["ft"]["m"]
        radius = request.radius or foot * round(radius / foot, 1)
        trunnion = trunnion if request.trunnion_height is not None else foot * round(trunnion / foot, 1)
        return submerged, radius, trunnion
    return submerged, round(radius, 4), round(trunnion, 4)


def _check_reach(request: _Request) -> None:
    _, radius, trunnion = _outline(request)
    if radius < (least := 1.01 * max(trunnion, request.height - trunnion)):
        raise InputError(
            Message(
                "radius = {radius:g} m: must be at least {least:.2f} m to reach the sill and the top of a "
                "gate with height = {height:g} m and trunnion height = {trunnion:g} m",
                radius=radius,
                least=least,
                height=request.height,
                trunnion=trunnion,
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
            strength=request.strength,
            crowding=crowding,
            squeezed=squeezed,
        )


def _first_that_fits(request: _Request) -> Tables | None:
    for scheme in _schemes(request):
        bays = MOST_BAYS
        while bays:
            try:
                tables = _sized(scheme, bays, is_us=request.units == "us")
                tables["gate"] |= {
                    "width_m": request.width,
                    "height_m": request.height,
                    "radius_m": round(scheme.radius / 1e3, 9),
                    "trunnion_height_m": round(scheme.trunnion / 1e3, 9),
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
