"""What `solve` and `sweep` report of each set of members: the demand of each of its checks, and an arm's forces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.members import Bar
from ...geometry.structure import MemberSet
from ..forces import BarForces
from ..probes.probe import Readings
from .check import Check, Stressed
from .columns import corner_stress
from .options import Stability
from .properties import Thicknesses

Quantities = dict[str, np.ndarray]  # one value a state, under a name that ends in its unit


@dataclass(frozen=True)
class Checked:
    """A gate whose zones each have one thickness, with readings that have the axes (force, place, state)."""

    checks: Sequence[Check]
    stability: Stability
    thickness: Thicknesses
    readings: Readings

    def of(self, members: MemberSet) -> Quantities:
        quantities: Quantities = {}
        if members.kind == "arm":
            quantities |= arm_forces(members.bars[0], self.thickness, self.readings[members.name])
        for check in self.checks:
            if check.members.name == members.name and check.mode.quantity:
                quantities[check.mode.quantity] = self.greatest(check)
                if check.mode.name == "girder_shear":
                    quantities["shear_stability_MPa"] = self.greatest(check, plates_buckle=True)
        return quantities

    def responses(self) -> Quantities:
        """Of all the members that were read, each under a name such as `arm_1_flange_stress_MPa`."""
        read = dict.fromkeys(check.members for check in self.checks if check.members.name in self.readings)
        return {f"{members.name}_{key}": value for members in read for key, value in self.of(members).items()}

    def greatest(self, check: Check, *, plates_buckle: bool = False) -> np.ndarray:
        """A check's demand at its worst site, in each state."""
        placing = check.mode.placing
        forces = self.readings[placing.probe_name(check.members)]
        places = placing.grouping.places(forces.shape[1])
        stressed = Stressed(
            forces=forces[:, places],
            thickness=self.thickness,
            member=np.arange(places.shape[1]),  # true of braces, and no other formula asks
            stability=self.stability,
            plates_buckle=plates_buckle,
        )
        demand = np.atleast_2d(
            check.demand(stressed)
        )  # a slenderness needs no forces, and has no axis of sites
        return demand.max(axis=0)


def arm_forces(arm: Bar, thickness: Thicknesses, readings: np.ndarray) -> Quantities:
    """The greatest forces along one arm and their plain stresses, in each state. Compression is negative.

    The flange stress is at a flange's outer corner, under both moments; the web stress is on the arm's axis.
    """
    shape = arm.section.solid(thickness)
    signed = BarForces(*readings).axial
    sizes = BarForces(*np.abs(readings))
    axial = np.where(signed.max(axis=0) > -signed.min(axis=0), 1.0, -1.0) * sizes.axial.max(axis=0)
    at_corner = np.max(corner_stress(shape, sizes.axial, sizes.moment_x, sizes.moment_y), axis=0)
    return {
        "axial_kN": axial / 1e3,
        "moment_in_plane_kNm": sizes.moment_x.max(axis=0) / 1e6,
        "moment_out_of_plane_kNm": sizes.moment_y.max(axis=0) / 1e6,
        "flange_stress_MPa": np.copysign(at_corner, axial),
        "web_stress_MPa": axial / shape.area,
    }
