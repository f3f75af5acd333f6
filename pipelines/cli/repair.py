"""The command `repair`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...geometry.message import Message
from . import console
from .console import Json, progress_bar, show
from .language import spoken
from .options import GatePath, MeshSize, Surveys

if TYPE_CHECKING:
    from ..assessment.repairs.propose import Proposal


def repair(
    gate: GatePath,
    write: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the gate file with the proposed repairs.")
    ] = None,
    survey: Surveys = None,
    mesh_size: MeshSize = None,
    as_json: Json = False,
) -> None:
    """The lightest repairs with which the gate passes for the years that are wanted."""
    from dataclasses import replace

    from ..outputs.repair import blocks_of, repair
    from ..outputs.report.wording.language import language_for
    from .blocks import print_blocks

    with progress_bar() as progress:
        proposal = repair(gate, survey=survey, write=write, mesh_size_mm=mesh_size, progress=progress)
    say = replace(language_for(proposal.gate, spoken().code), keys_in_words=True)

    def print_proposal(proposal: "Proposal") -> None:
        console.say(say(proposal.name))
        print_blocks(blocks_of(proposal), say)
        if write and proposal.repaired:
            console.say(say(Message("Wrote {file}, with the repairs as planned ones.", file=str(write))))

    show(proposal, as_json, print_proposal, say.phrase)
    if write and not proposal.repaired:
        console.warn(say(Message("{file} was not written, since there is no proposal.", file=str(write))))


COMMANDS: tuple[Callable[..., None], ...] = (repair,)
