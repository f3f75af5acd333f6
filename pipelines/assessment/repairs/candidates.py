"""The repairs that are worth trying on a gate, in stock sizes."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np

from ....geometry.components import crosses
from ....geometry.members import Bar, Beam, Course
from ...errors import InputError
from ...inputs.gates.repair_table import RepairEntry
from ...inputs.gates.repairs import OnMember, plate_under, range_of
from .estimate import Estimator

STOCK_MM = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0)
STOCK_US_MM = (6.35, 7.9375, 9.525, 12.7, 15.875, 19.05)  # 1/4 to 3/4 in
# Both are assumed: of a self-lubricating bearing, and of a new coating unless the gate's own lasts longer.
NEW_FRICTION, NEW_COATING_YEARS = 0.15, 10.0
_DEEP = 0.5  # of a member's deepest patch: a local repair takes in all that are as deep
_STEP = 50.0  # mm, to which its ends are rounded


@dataclass(frozen=True)
class Option:
    """One way to mend one member. `groups` are those of its plates that it renews or covers from end to end."""

    entries: tuple[RepairEntry, ...] = ()
    steel_t: float = 0.0
    groups: frozenset[str] = frozenset()


def renewal(member: str) -> RepairEntry:
    return RepairEntry(kind="renew", member=member)


def new_bearings(estimator: Estimator) -> RepairEntry | None:
    """None if the gate is never hoisted, or if its pins run as freely already."""
    model = estimator.model
    is_hoisted = any(
        case.loading.case.pin_radius for _, _, gate in model.events() for case in gate.forces.cases.values()
    )
    if is_hoisted and model.loads.pin_friction > NEW_FRICTION:
        return RepairEntry(kind="bearing", friction=NEW_FRICTION)
    return None


def new_coating(estimator: Estimator) -> RepairEntry | None:
    """None if the gate is not known to corrode."""
    if not (estimator.wanted.years and any(estimator.model.rates)):
        return None
    life = max(estimator.model.analysis.gate.corrosion.coating_life_years, NEW_COATING_YEARS)
    return RepairEntry(kind="recoat", coating_life_years=life)


def options_for(member: str, estimator: Estimator, *, must_be_renewed: bool) -> list[Option]:
    """The lightest first."""
    stock = STOCK_US_MM if estimator.model.analysis.gate.uses_us_units else STOCK_MM
    (whole,) = estimator.placed([renewal(member)])
    has_flanges = isinstance(whole.member, Beam) and bool(whole.member.section.flanges)
    on_flanges = [_plate(member, thickness, "flange") for thickness in stock if has_flanges]
    on_webs = [_plate(member, thickness, "web") for thickness in stock[1::2]]
    both = [(flange, web) for flange, web in zip(on_flanges[1::2], on_webs, strict=False)]
    plated = [(), *((plate,) for plate in (*on_flanges, *on_webs)), *both]

    ways = [(renewal(member), *plates) for plates in plated]
    if not must_be_renewed:
        local = [(entry,) for entry in (renewal(member), *on_flanges[:4], *on_webs[:2])]
        ways += [*plated, *(_at_thin_place(way, estimator) for way in local)]
    options = [option for way in dict.fromkeys(ways) for option in _if_it_fits(way, estimator)]
    return sorted(options, key=lambda option: (round(option.steel_t, 9), len(option.entries)))


def _plate(member: str, thickness: float, part: str) -> RepairEntry:
    entry = RepairEntry(kind="cover_plate", member=member, thickness_mm=thickness)
    return (
        entry.model_copy(update={"part": "web"}) if part == "web" and not member.startswith("skin") else entry
    )


def _if_it_fits(entries: Sequence[RepairEntry], estimator: Estimator) -> Iterator[Option]:
    with suppress(InputError):
        groups: set[str] = set()
        placed = estimator.placed(entries)
        for repair in (repair for repair in placed if np.isinf(repair.counted_box).all()):
            plates = repair.plates if repair.entry.kind == "renew" else [plate_under(repair)]
            groups.update(repair.components.groups[[*plates]].tolist())
        yield Option(tuple(entries), sum(repair.steel_t for repair in placed), frozenset(groups))


def _at_thin_place(way: tuple[RepairEntry], estimator: Estimator) -> tuple[RepairEntry, ...]:
    """The same repair over the member's deepest patches and pits alone; or as it is, if those have no place."""
    (entry,) = way
    (repair,) = estimator.placed(way)
    try:
        margin = repair.anchorage if entry.kind == "cover_plate" else 0.0
    except InputError:
        return way
    if (box := _thin_place(repair, estimator)) is None:
        return way
    box = np.clip(box + np.array([[-1.0], [1.0]]) * (margin + _STEP / 2), *repair.extent)
    axis = int(crosses(repair.member))
    ranges = {"along_m": _as_written(repair, box, axis)}
    if isinstance(repair.member, Course):
        ranges["height_m"] = _as_written(repair, box, 0)
    return (entry.model_copy(update=ranges),)


def _thin_place(repair: OnMember, estimator: Estimator) -> np.ndarray | None:
    condition = estimator.model.corroding.condition
    places = [
        (patch.depth * patch.pitting, patch.box)
        for patch in condition.patches
        if patch.plate in repair.plates
    ]
    for plate in repair.plates:
        for pit in (pit for account in condition.accounts[plate] for pit in account.places.pits if pit.lead):
            if isinstance(pit.place, tuple):
                spot = np.array(pit.place, dtype=float)
                places.append((pit.excess, np.where(np.isnan(spot), [[-np.inf], [np.inf]], spot)))
    if not places:
        return None
    deepest = max(depth for depth, _ in places)
    boxes = np.array([box for depth, box in places if depth >= _DEEP * deepest])
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def _as_written(repair: OnMember, box: np.ndarray, axis: int) -> tuple[float, float]:
    """A box's two ends along one coordinate, in metres and rounded outward."""
    layout = repair.components.structure.layout
    ends = box[:, axis] + axis * layout.half_width
    if not axis and not isinstance(repair.member, Bar):
        ends = layout.radius * np.sin(layout.sill_angle + ends / layout.radius) - layout.sill_y
    least, most = range_of(repair.components, repair.member, axis)
    low = max(_STEP * math.floor(ends[0] / _STEP), math.floor(least))
    high = min(_STEP * math.ceil(ends[1] / _STEP), math.ceil(most))
    return low / 1e3, high / 1e3


def braces_for(levels: Sequence[str], estimator: Estimator) -> tuple[RepairEntry, ...]:
    """Enough to halve each bay of these arms. A brace goes to the longest bay that is left."""
    gate = estimator.model.analysis.gate
    bays = gate.arms.bays if gate.bracing and gate.bracing.diagonals else 1
    return tuple(RepairEntry(kind="brace", member=level) for level, _ in product(levels, range(bays)))
