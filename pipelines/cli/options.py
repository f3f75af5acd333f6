"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from ...geometry.message import Message, about
from ..errors import InputError

GatePath = Annotated[Path, typer.Argument(metavar="GATE", help="The gate file (TOML).", readable=False)]
Case = Annotated[
    str, typer.Option(metavar="NAME", help="closed, hoisting, or a load case that the gate file names.")
]
Depth = Annotated[float, typer.Option(metavar="MM", help="Total loss of thickness in the thinned groups.")]
Depths = Annotated[
    str | None, typer.Option(metavar="0,1,2,4", help="Corrosion depths in mm; nine by default.")
]
Degree = Annotated[int, typer.Option(help="Degree of the fitted polynomials.")]
Model = Annotated[str, typer.Option(metavar="shell|solid", help="The finite-element model.")]
MeshSize = Annotated[float | None, typer.Option(metavar="MM", help="Element size; by default from the gate.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a figure, as SVG, PDF or PNG.")]
Csv = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write the results as a table.")]
Surveys = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="A survey; repeat for dated ones.")]


def parse_depths(text: str | None) -> list[float] | None:
    return parse_numbers("--depths", text, Message("must be numbers in mm with commas between, like 0,1,2,4"))


def parse_numbers(flag: str, text: str | None, rule: str = "") -> list[float] | None:
    if text is None:
        return None
    try:
        return [float(word) for word in text.replace("，", ",").replace(",", " ").split()]
    except ValueError:
        reason = rule or Message("must be numbers with commas between, like 5,5.5,6")
        raise InputError(about(f"{flag} {text}", reason)) from None


def parse_vary(texts: list[str] | None) -> dict[str, list[float]] | None:
    if not texts:
        return None
    key, equals, values = texts[0].replace("＝", "=").partition("=")
    if len(texts) > 1 or not equals:
        raise InputError(Message("vary: give one key with its values, such as water.head_m=5,6,7"))
    return {key.strip(): parse_numbers(f"--vary {key} =", values) or []}
