"""Every check of every physical member in every load case, at its governing site, with its working.

Each stress, allowable value and ratio that an assessment shows anywhere is one of these.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...fem.standards.check import Check, Stressed
from ...fem.standards.standard import Rule, allowable_rule
from ...fem.standards.working import Step, shown_working, step, steps_to
from ...reliability.message import Message
from .model.checked_sites import CheckedSites, SiteCorrosion
from .model.gate_forces import without_mirror
from .model.nominal import checked_state
from .model.random_gate import RandomGate
from .model.scenario import TODAY, Scenario


@dataclass(frozen=True)
class BuckledDemand:
    """A demand on what local buckling leaves of the plates, at the site where that is greatest."""

    demand: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class PlateLeft:
    """How a plate comes to its representative thickness at a site: the design thickness less three losses."""

    group: str
    design_mm: float
    mean_mm: float  # of its member
    sd_mm: float
    local_mm: float  # what readings or stated damage add there, less what a repair gives back
    left_mm: float


@dataclass(frozen=True, kw_only=True)
class CodeCheck:
    """At the representative thickness, and the nominal or the factored loads, with any dynamic factor on the water.

    Its steps are in N, mm and MPa, and end with the ratio."""

    member: str  # such as arm_1_left
    check: str  # such as arm_1_in_plane
    case: str
    demand: float
    capacity: float  # the design strength, or the allowable value with what the case raises it by
    ratio: float
    unit: str
    source: str  # of the allowable value: second_hand, from_memory, assumed, confirmed or gate_file
    along_m: float  # the site: along an arm or a brace, or else up the skin from the sill
    across_m: float  # and to the right of the gate's middle, on a member that crosses the gate
    steps: tuple[Step, ...]
    with_buckling: BuckledDemand | None  # what β takes in place of `demand`, if that is more
    plates: tuple[PlateLeft, ...] = ()
    combination: str | None = None  # of factored loads, such as 1.2 D + 1.5 Hs
    is_of_load: bool = True  # a slenderness or a least thickness is the same under any

    @property
    def can_govern(self) -> bool:
        return self.is_of_load or self.ratio > 1


@dataclass(frozen=True)
class _Line:
    """One rule, at the sites of one limit state in one event."""

    rule: Rule
    gate: RandomGate
    sites: CheckedSites
    dead_factors: tuple[float, ...] = (1.0,)

    @property
    def name(self) -> str:
        return self.rule.name_in(self.sites.check)

    def state(self, scenario: Scenario) -> tuple[np.ndarray, SiteCorrosion]:
        """The forces as (site, case, force, factor on the self-weight, 1)."""
        states = [checked_state(self.gate, self.sites, scenario, dead) for dead in self.dead_factors]
        return np.concatenate([forces for forces, _ in states], axis=3), states[0][1]

    def stressed(
        self,
        forces: np.ndarray,
        lost: Mapping[str, np.ndarray],
        scenario: Scenario,
        *,
        plates_buckle: bool = False,
    ) -> Stressed:
        stressed = self.sites.stressed(forces, lost, self.gate.stability, plates_buckle=plates_buckle)
        return replace(stressed, levels=(self.gate.loads.design_head(scenario), self.gate.analysis.tailwater))

    def ratios(
        self, forces: np.ndarray, corrosion: SiteCorrosion, scenario: Scenario, *, plates_buckle: bool = False
    ) -> np.ndarray:
        """As (site, case, factor on the self-weight)."""
        stressed = self.stressed(forces, corrosion.lost, scenario, plates_buckle=plates_buckle)
        demand, capacity, _ = self.rule.rate(self.sites.check, stressed)
        return np.broadcast_to(demand / capacity, (*forces.shape[:2], *forces.shape[3:]))[..., 0]


def load_effects(model: RandomGate) -> tuple[CodeCheck, ...]:
    """The demand of each limit state under the nominal loads. By SL 74 these are the code checks too."""
    lines = (
        _Line(allowable_rule(sites.check, _raised_by(model, name)), gate, sites)
        for name, _, gate in model.events()
        for sites in gate.sites.values()
    )
    return tuple(row for line in lines for row in _of_each_member(line, with_buckling=True))


def code_checks(model: RandomGate) -> tuple[CodeCheck, ...]:
    """Those of the gate's standard, but for any whose formulas do not cover today's plates."""
    if not model.factored:
        return load_effects(model)
    left_out = {name for name, _, _ in not_covered(model)}
    return tuple(row for line in _lines(model) if line.name not in left_out for row in _of_each_member(line))


def not_covered(model: RandomGate, scenario: Scenario = TODAY) -> Iterator[tuple[str, Check, str]]:
    """The name of each code check whose formulas do not hold for its members' thinnest plates, and why."""
    for line in (line for line in _lines_of(model, None) if line.rule.beyond):
        forces, corrosion = line.state(scenario)
        thickness = line.stressed(forces, corrosion.lost, scenario).thickness
        thinnest = {zone: float(np.min(left)) for zone, left in thickness.items()}
        if line.rule.beyond and (reason := line.rule.beyond(line.sites.check, thinnest)):
            yield line.name, line.sites.check, reason


def highest_ratios(model: RandomGate, scenario: Scenario = TODAY) -> dict[str, float]:
    """By member, in any state and without the working."""
    highest: dict[str, float] = {}
    for (member, _), ratio in ratios_by_check(model, scenario).items():
        highest[member] = max(ratio, highest.get(member, 0.0))
    return highest


def ratios_by_check(model: RandomGate, scenario: Scenario = TODAY) -> dict[tuple[str, str], float]:
    """The same by member and check. One that is of no load counts only if it fails.

    Where arms merge counts for each of them.
    """
    highest: dict[tuple[str, str], float] = {}
    for line in _lines(model):
        ratios = line.ratios(*line.state(scenario), scenario).max(axis=(1, 2))
        ratios = ratios if line.rule.is_of_load else ratios * (ratios > 1)
        plates = next(iter(line.sites.plates.values()), None)
        owners = np.full((len(ratios), 1), "trunnion") if plates is None else model.components.names[plates]
        for owner in np.unique(owners).tolist():
            ratio = float(ratios[(owners == owner).any(axis=1)].max())
            highest[owner, line.name] = max(ratio, highest.get((owner, line.name), 0.0))
    return highest


def _lines(model: RandomGate) -> Iterator[_Line]:
    for name, _, _ in model.events():
        yield from _lines_of(model, name)


def _lines_of(model: RandomGate, rare_case: str | None) -> Iterator[_Line]:
    standard = model.analysis.standard
    event = model.given(rare_case)
    for name, nominal in event.sites.items():
        for rule in standard.rules(nominal.check, _raised_by(model, rare_case)):
            gate = event.factored if rule.is_factored and event.factored else event
            if rule.is_of_service and not rare_case:
                yield _Line(rule, gate, gate.sites[name].in_first_case())
            elif not rule.is_of_service:
                yield _Line(
                    rule, gate, gate.sites[name], standard.dead_factors if rule.is_factored else (1.0,)
                )


def _raised_by(model: RandomGate, rare_case: str | None) -> float:
    return model.rare[rare_case].allowable_factor if rare_case else 1.0


def _of_each_member(line: _Line, *, with_buckling: bool = False) -> Iterator[CodeCheck]:
    sites = line.sites
    forces, corrosion = line.state(TODAY)
    means = line.gate.typical_depths(sds=0.0)
    typical = line.gate.typical_depths()
    whole = line.ratios(forces, corrosion, TODAY)
    buckled = line.ratios(forces, corrosion, TODAY, plates_buckle=True) if with_buckling else whole

    def stressed_at(site: int, case: int, dead: int, *, plates_buckle: bool = False) -> Stressed:
        lost = {zone: depth[[site]] for zone, depth in corrosion.lost.items()}
        one_site = replace(line, sites=sites[np.array([site])])
        its_forces = forces[site : site + 1, case : case + 1, :, dead : dead + 1]
        return one_site.stressed(its_forces, lost, TODAY, plates_buckle=plates_buckle)

    for (member, case), places in _by_member_and_case(sites).items():
        candidates = [(*place, dead) for place in places for dead in range(len(line.dead_factors))]
        site, _, dead = governing = max(candidates, key=whole.__getitem__)
        stressed = stressed_at(*governing)
        row = _worked(line, stressed, member, case, sites.sites.spot[site])
        row = replace(row, plates=tuple(_plates_left(sites, site, stressed, means, typical)))
        if line.rule.is_factored and not line.rule.is_of_service:
            row = replace(
                row, combination=line.gate.analysis.standard.combination(case, line.dead_factors[dead])
            )
        governing_buckled = max(candidates, key=buckled.__getitem__)
        if buckled[governing_buckled] > whole[governing] * (1 + 1e-9):
            row = replace(
                row, with_buckling=_buckled(sites.check, stressed_at(*governing_buckled, plates_buckle=True))
            )
        yield row


def _plates_left(
    sites: CheckedSites, site: int, stressed: Stressed, means: np.ndarray, typical: np.ndarray
) -> Iterator[PlateLeft]:
    """`means` and `typical` are each plate's mean and representative loss."""
    for name, plates in sites.plates.items():
        zone = sites.check.structure.zones[name]
        plate = max(plates[site], key=typical.__getitem__)
        left = float(np.asarray(stressed.thickness[name]).item())
        local = zone.design - typical[plate] - left
        yield PlateLeft(
            group=zone.group,
            design_mm=zone.design,
            mean_mm=float(means[plate]),
            sd_mm=float(typical[plate] - means[plate]),
            local_mm=round(float(local), 9) + 0.0,
            left_mm=left,
        )


def _by_member_and_case(sites: CheckedSites) -> dict[tuple[str, str], list[tuple[int, int]]]:
    """The numbers of the sites and of the cases. A case that may be on either side has two."""
    candidates = defaultdict(list)
    for site, member in enumerate(sites.member_ids):
        for number, case in enumerate(sites.cases):
            candidates[str(member), without_mirror(case)].append((site, number))
    return candidates


def _worked(line: _Line, stressed: Stressed, member: str, case: str, spot: np.ndarray) -> CodeCheck:
    with shown_working():
        demand, capacity, source = line.rule.rate(line.sites.check, stressed)
        ratio = step("ratio", Message("demand over capacity"), demand / capacity)
        steps = steps_to(ratio)
    size = 1e3 if line.rule.unit == "kN" else 1.0
    return CodeCheck(
        member=member,
        check=line.name,
        case=case,
        demand=float(demand) / size,
        capacity=float(capacity) / size,
        ratio=float(ratio),
        unit=line.rule.unit,
        source=source,
        along_m=float(spot[0]) / 1e3,
        across_m=float(spot[1]) / 1e3,
        steps=steps,
        with_buckling=None,
        is_of_load=line.rule.is_of_load,
    )


def _buckled(check: Check, stressed: Stressed) -> BuckledDemand:
    with shown_working():
        demand = check.demand(stressed)
        return BuckledDemand(float(demand), steps_to(demand))


def worst_by_check(checks: Iterable[CodeCheck], cases: Collection[str]) -> dict[str, CodeCheck]:
    """Of each check, the member and the one of these cases that have the highest ratio."""
    worst: dict[str, CodeCheck] = {}
    for row in checks:
        if row.case in cases and (row.check not in worst or row.ratio > worst[row.check].ratio):
            worst[row.check] = row
    return worst
