"""The commands `new` and `solve`."""

from collections.abc import Callable, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...geometry.message import Message, about
from ...geometry.us_units import US_UNITS, length_in
from ..errors import InputError
from ..outputs.report.wording.language import Name
from ..outputs.report.wording.units import Measured, unit_name, us_number
from .console import Json, progress_bar, say, show, table, warn
from .language import speak_of, spoken
from .options import Case, Depth, GatePath, MeshSize, Model
from .words import losses

if TYPE_CHECKING:
    from ..studies.solve import SolveResult


_MOMENT = Measured("kN m", "kip·ft")
_STRESS = unit_name("MPa")
# A name that ends in another stands before it.
_RESPONSES = {
    "shear_stability": Message("shear stability"),
    "bending": Message("bending"),
    "shear": Message("shear"),
    "deflection": Message("deflection"),
    "stability": Message("stability"),
    "stress": Message("stress"),
}


def new(
    file: Annotated[Path, typer.Argument(help="The gate file to write.")],
    width: Annotated[str, typer.Option(metavar="M")],
    height: Annotated[str, typer.Option(metavar="M")],
    head: Annotated[
        str | None, typer.Option(metavar="M", help="Above the sill; the height by default.")
    ] = None,
    radius: Annotated[str | None, typer.Option(metavar="M")] = None,
    trunnion_height: Annotated[str | None, typer.Option(metavar="M", help="Above the sill.")] = None,
    height_of: Annotated[
        str | None, typer.Option(metavar="WHAT", help="leaf, or the opening that a submerged gate closes.")
    ] = None,
    girders: Annotated[
        int | None, typer.Option(metavar="N", help="2 to 5; with vertical framing, the arms a side.")
    ] = None,
    framing: Annotated[
        str, typer.Option(metavar="WAY", help="Main girders: horizontal or vertical.")
    ] = "horizontal",
    arms: Annotated[str, typer.Option(metavar="SECTION", help="H or box.")] = "H",
    ribs: Annotated[str, typer.Option(metavar="WAY", help="horizontal or vertical.")] = "horizontal",
    steel: Annotated[str | None, typer.Option(metavar="GRADE", help="Such as Q345B, A36 or SS400.")] = None,
    bearing: Annotated[str | None, typer.Option(metavar="KIND", help="cylindrical or spherical.")] = None,
    hoist: Annotated[str | None, typer.Option(metavar="KIND", help="ropes, cylinders or screw.")] = None,
    units: Annotated[
        str | None,
        typer.Option(metavar="metric|us", help="With us, lengths are in feet and the gate is a US one."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    as_json: Json = False,
) -> None:
    """Write a ready-to-run gate file, with members sized from the water load."""
    from ..inputs.gates.like_real_gates import unlike_real_gates
    from ..inputs.gates.new import new_gate

    typed = {
        "width": width,
        "height": height,
        "head": head,
        "radius": radius,
        "trunnion-height": trunnion_height,
    }
    units = units or ("us" if any(length_in(text, "_ft") for text in typed.values()) else "metric")
    metres = [_metres(option, text, units) for option, text in typed.items()]
    gate = new_gate(
        file,
        width_m=metres[0] or 0.0,
        height_m=metres[1] or 0.0,
        head_m=metres[2],
        radius_m=metres[3],
        trunnion_height_m=metres[4],
        height_of=height_of or "leaf",
        girders=girders,
        framing=framing,
        arms=arms,
        ribs=ribs,
        steel=steel,
        bearing=bearing,
        hoist=hoist,
        units=units,
        overwrite=force,
    )
    speak_of(gate)
    for caution in unlike_real_gates(gate):
        warn(caution)
    lines = [
        Message("Wrote {file}. Its member sizes are assumed: correct them against the drawings.", file=file)
    ]
    if not bearing:
        lines.append(
            Message("Its bearings are taken as cylindrical. If they are spherical, pass --bearing spherical.")
        )
    if not hoist:
        lines.append(Message("Its hoist is taken as ropes. For cylinders or a screw, pass --hoist."))
    if gate.kind == "submerged" and height_of is None:
        lines.append(
            Message("The height is taken as the leaf's. If it is the opening's, pass --height-of opening.")
        )
    show(gate, as_json, lambda _: _say_each(lines))


def _say_each(lines: Sequence[str]) -> None:
    for line in lines:
        say(line)


def _metres(option: str, text: str | None, units: str) -> float | None:
    """From a number in the gate's units, or from feet and inches as in 18'-5"."""
    if text is None:
        return None
    foot = US_UNITS["ft"]["m"]
    if (feet := length_in(text, "_ft")) is not None:
        return round(feet * foot, 9)
    try:
        return round(float(text) * (foot if units == "us" else 1.0), 9)
    except ValueError:
        rule = Message("must be a number, or feet and inches as in 18'-5\"")
        raise InputError(about(f"--{option} {text}", rule)) from None


def solve(
    gate: GatePath,
    depth: Depth = 0.0,
    case: Case = "closed",
    model: Model = "shell",
    mesh_size: MeshSize = None,
    as_json: Json = False,
) -> None:
    """Forces and stresses at one corrosion depth, in one load case."""
    from ..studies.solve import solve

    with progress_bar() as progress:
        result = solve(
            gate, depth_mm=depth, model=model, mesh_size_mm=mesh_size, case=case, progress=progress
        )
    speak_of(gate)
    show(result, as_json, _print_solution)


def polynomial(coefficients: Sequence[float]) -> str:
    powers = ["", " h", *(f" h^{n}" for n in range(2, len(coefficients)))][: len(coefficients)]
    return " + ".join(f"{c:.5g}{h}" for c, h in zip(coefficients, powers[::-1], strict=True)).replace(
        "+ -", "- "
    )


def heading(name: str, notes: str | None) -> None:
    for line in (name,) if notes is None else (name, notes):
        say(spoken().phrase(line))


def _print_solution(result: "SolveResult") -> None:
    heading(result.name, result.notes)
    water, alike = result.water_load, len({astuple(pin)[1:] for pin in result.trunnions}) == 1
    say(
        Message(
            "{loading}: {model} model, {dofs:,} unknowns in half the gate, mesh size "
            "{mesh_size_mm:.0f} mm\nmass {mass_t:.1f} t, largest displacement "
            "{max_displacement_mm:.2f} mm\nwater load {horizontal_kN:.1f} kN downstream, "
            "{vertical_kN:.1f} kN upward",
            loading=Name(result.case),
            model=Name(result.model),
            dofs=result.dofs,
            mesh_size_mm=result.mesh_size_mm,
            mass_t=result.mass_t,
            max_displacement_mm=result.max_displacement_mm,
            horizontal_kN=water.horizontal_kN,
            vertical_kN=water.vertical_kN,
        )
    )
    for pin in result.trunnions[: 1 if alike else None]:
        friction = (
            Message(", friction {friction_moment_kNm:.1f} kN·m", friction_moment_kNm=pin.friction_moment_kNm)
            if pin.friction_moment_kNm
            else ""
        )
        which = Message("each pin") if alike else Message("the {side} pin", side=Name(pin.side))
        say(
            Message(
                "on {which} {downstream_kN:.1f} kN downstream, "
                "{upward_kN:.1f} kN upward, {thrust_kN:.1f} kN outward{friction}",
                which=which,
                downstream_kN=pin.downstream_kN,
                upward_kN=pin.upward_kN,
                thrust_kN=pin.thrust_kN,
                friction=friction,
            )
        )
    if result.hoist_force_kN is not None:
        say(Message("hoist force {hoist_force_kN:.1f} kN", hoist_force_kN=result.hoist_force_kN))
    if result.holding_force_kN is not None:
        say(Message("held down with {holding_force_kN:.1f} kN", holding_force_kN=result.holding_force_kN))
    say()
    print_arms(Message("Arms"), result)
    units = {name: name.rpartition("_")[2] for name in result.leaf}
    rows = [
        (name.rpartition("_")[0], unit_name(units[name]), _number(value, units[name]))
        for name, value in result.leaf.items()
    ]
    if rows:
        table(
            Message("Other members"),
            (Message("quantity"), Message("unit"), Message("largest")),
            [(_quantity(key), *rest) for key, *rest in rows],
            left=2,
        )


def _number(value: float, unit: str) -> Measured:
    return Measured(f"{value:.1f}", us_number(value, unit, ".1f"))


def _quantity(key: str) -> str:
    """A key of `leaf` without its unit: a set of members, then one of their responses."""
    if key == "arm_root_stress":
        return Message("arm root stress")
    for response, words in _RESPONSES.items():
        if key.endswith(f"_{response}"):
            members = key.removesuffix(f"_{response}").replace("_", " ")
            return Message("{name} {response}", name=members, response=words)
    return key.replace("_", " ")


def print_arms(title: str, result: "SolveResult") -> None:
    columns = {
        "axial_kN": (Message("axial\n{unit}", unit=unit_name("kN")), "kN"),
        "moment_in_plane_kNm": (Message("M in\n{unit}", unit=_MOMENT), "kN·m"),
        "moment_out_of_plane_kNm": (Message("M out\n{unit}", unit=_MOMENT), "kN·m"),
        "flange_stress_MPa": (Message("flange\n{unit}", unit=_STRESS), "MPa"),
        "web_stress_MPa": (Message("web\n{unit}", unit=_STRESS), "MPa"),
        "von_mises_MPa": (Message("Mises\n{unit}", unit=_STRESS), "MPa"),
        "stability_in_plane_MPa": (Message("stability\nin, {unit}", unit=_STRESS), "MPa"),
        "stability_out_of_plane_MPa": (Message("stability\nout, {unit}", unit=_STRESS), "MPa"),
    }
    lost = losses(result.depths_mm)
    table(
        Message(
            "{title} (lost: {lost}; level 1 is lowest; in and out of the main frame's plane)",
            title=title,
            lost=lost,
        ),
        (Message("arm"), *(heading for heading, _ in columns.values())),
        [
            (
                Message("{level} {side}", level=arm.level, side=Name(arm.side)),
                *(_number(getattr(arm, key), unit) for key, (_, unit) in columns.items()),
            )
            for arm in result.arms
        ],
    )


COMMANDS: tuple[Callable[..., None], ...] = (new, solve)
