"""The gate file's local damage, as patches on the gate's components."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ....geometry.components import Components, crosses, up_the_skin
from ....geometry.layout import Layout, angle_of
from ....geometry.members import Bar, Course, Member, Upright
from ....geometry.message import Message, about
from ....reliability.corrosion.age import Age
from ....reliability.corrosion.patches import Patch
from ...errors import InputError
from .corrosion_tables import Damage
from .placing import stated_in, z_of

_ENDLESS = (-math.inf, math.inf)


def patches_of(entries: Sequence[Damage], components: Components, age: Age) -> tuple[Patch, ...]:
    """Pits count as an even loss. A line through a row of them finds the root of the share of the area that they
    cover."""
    patches = []
    for number, damage in enumerate(entries, 1):
        rate = damage.rate_mm_per_year
        if rate is None:
            rate = damage.depth_mm / age.exposure()
        even = math.sqrt(damage.pitted_share)
        for plate, box in _boxes(components, damage, f"corrosion.damage[{number}]"):
            recurs = damage.rate_mm_per_year is not None
            patches.append(
                Patch(plate, box, even * damage.depth_mm, even * rate, pitting=1 / even, recurs=recurs)
            )
    return tuple(patches)


def _boxes(components: Components, damage: Damage, key: str) -> Iterator[tuple[int, np.ndarray]]:
    layout, met = components.structure.layout, False
    for name, most in (("height_m", layout.gate.gate.height_m), ("across_m", layout.gate.gate.width_m)):
        if (span := getattr(damage, name)) and span[1] > most + 0.005:
            raise InputError(
                about(f"{key}.{name} = {list(span)}", Message("must be from 0 to {most:g}", most=most))
            )
    for index in stated_in(components, damage, key):
        member = components.all[index].member
        in_frame = isinstance(member, Bar) and not crosses(member)
        for name in ("height_m", "across_m") if in_frame else ("along_m",):
            if getattr(damage, name):
                keys = Message("level, side and along_m") if in_frame else Message("height_m and across_m")
                raise InputError(
                    Message(
                        "{key}.{label}: damage on {plate} is placed by {keys}",
                        key=key,
                        label=name,
                        plate=damage.group,
                        keys=keys,
                    )
                )
        if (box := _box(layout, member, damage)) is not None:
            met = True
            yield index, box
    if not met:
        raise InputError(
            Message(
                "{key}: no {plate} lies where it says; widen its ranges, or name the member by level",
                key=key,
                plate=damage.group,
            )
        )


def _box(layout: Layout, member: Member, damage: Damage) -> np.ndarray | None:
    """None if the damage misses the member."""
    up = tuple(up_the_skin(layout, 1e3 * end) for end in damage.height_m) if damage.height_m else _ENDLESS
    across = tuple(1e3 * end - layout.half_width for end in damage.across_m) if damage.across_m else _ENDLESS
    if isinstance(member, Course):
        box, within, own = (up, across), up, layout.radius * (np.array(member.angles) - layout.sill_angle)
    elif isinstance(member, Upright):
        box, within, own = (
            (up, _ENDLESS),
            across,
            z_of(member) + np.array([-1, 1]) * max(member.section.width / 2, 25),
        )
    elif isinstance(member, Bar) and crosses(member):
        at = layout.radius * (angle_of(member.axis.origin) - layout.sill_angle)
        box, within, own = (_ENDLESS, across), up, at + np.array([-1, 1]) * max(member.section.width / 2, 25)
    else:
        assert isinstance(member, Bar)
        within = tuple(1e3 * end for end in damage.along_m) if damage.along_m else _ENDLESS
        box, own = (within, _ENDLESS), np.array([0.0, member.ends[1]])
    return np.array(box).T if within[0] < own[1] and within[1] > own[0] else None
