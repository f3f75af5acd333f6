"""What it takes to lift the gate."""

from dataclasses import dataclass

from .random_gate import RandomGate


@dataclass(frozen=True)
class Hoisting:
    """The whole gate at the representative thickness. Moments are about the trunnion axis."""

    hoist_force_kN: float
    weight_moment_kNm: float
    seal_moment_kNm: float
    trunnion_moment_kNm: float


def hoisting_of(model: RandomGate) -> Hoisting | None:
    if "hoisting" not in model.cases:
        return None
    thickness, loads = (
        model.stresses.gate.thickness(model.typical_depths()).mean(axis=0),
        model.loads.nominal(),
    )
    moments = model.stresses.cases["hoisting"].loading.resisting_moments(
        thickness, loads.head[0], loads.friction[0]
    )
    return Hoisting(
        sum(moments.values()) / model.analysis.layout.radius / 1e3,
        *(moments[name] / 1e6 for name in ("weight", "seals", "pins")),
    )
