"""A sweep as tables on the terminal."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from ...geometry.message import Message, listed
from ..outputs.report.wording.language import Name
from .console import number, say, table
from .gate import heading, polynomial, print_arms

if TYPE_CHECKING:
    from ..studies.fits import Response
    from ..studies.sweep import SweepResult


def print_sweep(result: "SweepResult") -> None:
    heading(result.name, result.notes)
    fits = dict(_labelled(result))
    depths = ("h", *(f"{depth:g}" for depth in result.depths_mm))
    table(
        Message(
            "Stress in MPa against corrosion depth h in mm ({case}; {plates} thinned)",
            case=result.case,
            plates=listed(map(Name, result.thinned)),
        ),
        depths,
        [
            (label, *(format(value, ".2f" if fit.unit == "mm" else ".1f") for value in fit.values))
            for label, fit in fits.items()
        ],
    )
    table(
        Message("Least-squares fits, MPa"),
        (
            Message("stress"),
            Message("member"),
            Message("fit"),
            Message("rms\nresidual"),
            Message("leave-one-\nout error"),
        ),
        [
            (
                label,
                listed(map(Name, fit.member.split(", "))),
                polynomial(fit.coefficients),
                f"{fit.rms:.3f}",
                number(fit.leave_one_out, ".3f"),
            )
            for label, fit in fits.items()
        ],
        left=3,
    )
    _print_beta(depths, fits)
    if not result.variants:
        print_arms(Message("Arms at design thickness - mean - one sd"), result.representative)


def _labelled(result: "SweepResult") -> Iterator[tuple[str, "Response"]]:
    """Each fit under its name, with its unit unless that is MPa, and the value of any key that was varied."""
    for name, response in result.responses.items():
        label: str = Name(name) if response.unit in ("MPa", "") else listed((Name(name), response.unit))
        if not result.variants:
            yield label, response
        for variant in result.variants:
            yield listed((label, f"{result.varied} = {variant.value:g}")), variant.responses[name]


def _print_beta(depths: tuple[str, ...], fits: Mapping[str, "Response"]) -> None:
    rows = [
        (label, number(fit.depth_sd_mm, ".2f"), *(number(beta, ".2f") for beta in fit.beta))
        for label, fit in fits.items()
        if fit.beta
    ]
    if rows:
        table(
            Message("β by the published method, with h as the mean depth"),
            (depths[0], Message("sd"), *depths[1:]),
            rows,
        )
        say(
            Message(
                "That method holds the load fixed and judges one stress, so its β is optimistic and is no verdict."
            )
        )
        say()
