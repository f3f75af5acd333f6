"""The nonlinear model as a deck for CalculiX: the same imperfection and loads, with steel that yields
everywhere."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..buckling.refine import interpolated, refine
from ..collapse.bar_shapes import parts_for_waves
from ..collapse.region import Gate
from ..collapse.search import Collapse
from ..collapse.whole import Unfolded
from .calculix import load_reached
from .deck import Deck, fields
from .inp import model_lines, step_lines
from .shell import shell_deck, with_thickness

# The step's loads are so many times our factor. It is to end before them, where equilibrium is lost.
BEYOND = 1.3
# Increments, as shares of the step. A long one past the peak can diverge so far that CalculiX all but hangs.
_FIRST, _LEAST, _MOST = 0.07, 0.004, 0.07
# Twice the usual iterations, and halved increments. With its defaults CalculiX gives up early on a gate that sways far.
_PATIENT = ("*CONTROLS, PARAMETERS=TIME INCREMENTATION", "8,12,14,20,14,8,,6,,", "0.5,0.5,0.75,0.85,,,1.5,")


def collapse_deck(found: Collapse) -> Deck:
    gate, sides = _finer(found)
    whole = Unfolded(gate.model)
    mesh, crooked, (side, own) = whole.model.mesh, whole.moved(sides), whole.elements
    deck = shell_deck(
        gate.model.mesh, gate.thickness.min(axis=0), gate.head, gate.case.tailwater, gate.solved
    )
    # Each joint's tetrahedra move with it; those of the pins follow the two hubs'.
    joints, hubs = crooked.reshape(-1, 6)[len(mesh.points) :], deck.hubs
    joint = np.append(np.arange(len(joints)).repeat(4), np.arange(2).repeat(len(hubs.pins) // 2))
    levers = hubs.points - whole.model.facets.points[len(mesh.points) + joint]
    deck = with_thickness(deck, mesh, gate.thickness[side, own])
    return replace(
        deck,
        points=deck.points + whole.model.displacements(crooked)[np.unique(mesh.cells[:, :8])],
        hubs=replace(hubs, points=hubs.points + joints[joint, :3] + np.cross(joints[joint, 3:], levers)),
        yields={name: float(gate.fy[own[cells[0]]]) for name, cells in deck.zones.items()},
    )


def _finer(found: Collapse) -> tuple[Gate, np.ndarray]:
    """The gate and its imperfection. Where plates buckle CalculiX is a tenth too strong on a mesh on which our shell
    has settled, so there it gets twice the elements."""
    gate, crooked = found.model.region.gate, found.model.crooked(found.imperfection)
    least, mesh = parts_for_waves(gate.model, gate.thickness.min(axis=0), 4), gate.model.mesh
    least[found.model.region.buckles.elements] = 2
    fine = refine(gate.state, 0.0, 0, least=least)
    if fine.mesh is mesh:
        return gate, crooked
    nodal = (gate.model.links @ crooked).reshape(-1, 6, 2)
    return gate.on(fine.mesh, fine.parent), np.vstack(
        [interpolated(mesh, fine, nodal), nodal[len(mesh.points) :]]
    ).reshape(-1, 2)


def collapse_text(deck: Deck, factor: float, remarks: Sequence[str] = (), *, results: bool = True) -> str:
    """`factor` is ours. It sets the size of the increments, and has no part in the answer."""
    scale = round(BEYOND * factor, 2)
    said = f"The loads are {scale:g} times the nominal. The collapse factor is that times the last step time."
    procedure = [*_PATIENT, "*STATIC", fields((_FIRST, 1.0, _LEAST, _MOST))]
    requests = ("*NODE FILE", "U", "*EL FILE", "S,PEEQ") if results else ()
    step = step_lines(deck, procedure, requests, scale, opening="*STEP, NLGEOM, INC=300")
    return "\n".join([*model_lines(deck, [*remarks, said]), *step, ""])


def collapse_factor(deck: Deck, factor: float) -> float:
    """The highest at which CalculiX finds equilibrium."""
    return round(BEYOND * factor, 2) * load_reached(collapse_text(deck, factor, results=False))
