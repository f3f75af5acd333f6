"""The commands `new` and `solve`."""

from collections.abc import Callable, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...geometry.message import Message
from ..outputs.report.wording.language import Name
from .console import Json, progress_bar, say, show, table
from .language import name_members_of, spoken
from .options import Case, Depth, GatePath, MeshSize, Model
from .words import losses

if TYPE_CHECKING:
    from ..studies.solve import SolveResult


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
    width: Annotated[float, typer.Option(metavar="M")],
    height: Annotated[float, typer.Option(metavar="M")],
    head: Annotated[
        float | None, typer.Option(metavar="M", help="Above the sill; the height by default.")
    ] = None,
    radius: Annotated[float | None, typer.Option(metavar="M")] = None,
    trunnion_height: Annotated[float | None, typer.Option(metavar="M", help="Above the sill.")] = None,
    girders: Annotated[
        int | None, typer.Option(metavar="N", help="2 to 5; with vertical framing, the arms a side.")
    ] = None,
    framing: Annotated[
        str, typer.Option(metavar="WAY", help="Main girders: horizontal or vertical.")
    ] = "horizontal",
    arms: Annotated[str, typer.Option(metavar="SECTION", help="H or box.")] = "H",
    ribs: Annotated[str, typer.Option(metavar="WAY", help="horizontal or vertical.")] = "horizontal",
    steel: Annotated[str, typer.Option(metavar="GRADE", help="Such as Q345B, A36 or SS400.")] = "Q235",
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    as_json: Json = False,
) -> None:
    """Write a ready-to-run gate file, with members sized from the water load."""
    from ..inputs.gates.new import new_gate

    gate = new_gate(
        file,
        width_m=width,
        height_m=height,
        head_m=head,
        radius_m=radius,
        trunnion_height_m=trunnion_height,
        girders=girders,
        framing=framing,
        arms=arms,
        ribs=ribs,
        steel=steel,
        overwrite=force,
    )
    show(
        gate,
        as_json,
        lambda _: say(
            Message(
                "Wrote {file}. Its member sizes are assumed: correct them against the drawings.", file=file
            )
        ),
    )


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
    name_members_of(gate)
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
            Message(", friction {friction_moment_kNm:.1f} kN m", friction_moment_kNm=pin.friction_moment_kNm)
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
    rows = [(*name.rsplit("_", 1), f"{value:.1f}") for name, value in result.leaf.items()]
    if rows:
        table(
            Message("Other members"),
            (Message("quantity"), Message("unit"), Message("largest")),
            [(_quantity(key), *rest) for key, *rest in rows],
            left=2,
        )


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
        "axial_kN": Message("axial\nkN"),
        "moment_in_plane_kNm": Message("M in\nkN m"),
        "moment_out_of_plane_kNm": Message("M out\nkN m"),
        "flange_stress_MPa": Message("flange\nMPa"),
        "web_stress_MPa": Message("web\nMPa"),
        "von_mises_MPa": Message("Mises\nMPa"),
        "stability_in_plane_MPa": Message("stability\nin, MPa"),
        "stability_out_of_plane_MPa": Message("stability\nout, MPa"),
    }
    lost = losses(result.depths_mm)
    table(
        Message(
            "{title} (lost: {lost}; level 1 is lowest; in and out of the main frame's plane)",
            title=title,
            lost=lost,
        ),
        (Message("arm"), *columns.values()),
        [
            (
                Message("{level} {side}", level=arm.level, side=Name(arm.side)),
                *(f"{getattr(arm, key):.1f}" for key in columns),
            )
            for arm in result.arms
        ],
    )


COMMANDS: tuple[Callable[..., None], ...] = (new, solve)
