"""Where the arms' stability formulas are used outside what they cover."""

from collections.abc import Sequence

import numpy as np

from ...fem.standards.columns import arm_column
from ...fem.standards.properties import Thicknesses
from ...fem.standards.slender_plates import slender_ratio
from ...geometry.shapes import Value
from ...reliability.message import Message
from .analysis import GateAnalysis


def arm_cautions(analysis: GateAnalysis, thickness: Thicknesses, compression: Sequence[Value]) -> list[str]:
    """At any of the thicknesses, under the compression at each level."""
    found: list[str] = []
    for arm, force in zip(analysis.structure.bars("arm"), compression, strict=True):
        if min(map(np.min, arm_column(arm, analysis.gate.stability, thickness).reserves(force))) <= 0.2:
            found.append(
                Message(
                    "An arm carries more than its design Euler load: its stability stresses "
                    "mean only that it is unsafe."
                )
            )
        for flat in arm.section.flats(thickness):
            own, limit = thickness[flat.strip.zone], slender_ratio(flat, arm.steel.fy())
            if (ratio := float(np.max(flat.width / own))) > limit:
                found.append(
                    Message(
                        "Thinned to {thickness:.1f} mm, the {group} is {ratio:.0f} times as wide as it is thick, "
                        "over {limit:.0f}: it may buckle locally, which these stability stresses do not cover.",
                        thickness=float(np.min(own)),
                        group=arm.zone(flat.strip.zone).group,
                        ratio=ratio,
                        limit=limit,
                    )
                )
    return list(dict.fromkeys(found))
