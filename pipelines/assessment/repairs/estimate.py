"""What a repair would do, estimated on the forces of the gate as it stands. It takes no solution, and proves nothing.

A plate or a new member draws more force than this allows for, so whatever is proposed is then assessed in full.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ....reliability.corrosion.condition import repaired
from ... import clock
from ...inputs.gates.repair_table import RepairEntry
from ...inputs.gates.repairs import OnMember, on_members, repair_records
from ...studies.corrosion import day_of_repair
from ...studies.group_rows import group_rows
from ..judged import Judged
from ..model.assemble import losses_of
from ..model.checked_sites import known_losses
from ..model.corroding import Corroding
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario

_OF_THE_MESH = ("owners", "probes", "spots", "_design")  # what a gate's condition does not change


@dataclass(frozen=True)
class Estimator:
    """For any repair but a brace, which changes the mesh."""

    judged: Judged

    @property
    def model(self) -> RandomGate:
        return self.judged.today.model

    @property
    def target(self) -> float:
        return self.judged.verdict.target

    @cached_property
    def wanted(self) -> Scenario:
        """The end of the years that the owner wants, which count from today; or the survey, if no rate is known."""
        if None in self.model.rates:
            return TODAY
        criteria = self.model.analysis.gate.criteria
        surveyed = self.judged.assessed.surveyed
        elapsed = max(clock.years_since(surveyed), 0.0) if surveyed else 0.0
        return Scenario(years=min(elapsed + criteria.wanted_years, criteria.horizon_years))

    def placed(self, entries: Sequence[RepairEntry]) -> list[OnMember]:
        keyed = [(f"repairs[{number}]", entry) for number, entry in enumerate(self._dated(entries), 1)]
        return [*on_members(keyed, self.model.components)]

    def steel_t(self, entries: Sequence[RepairEntry]) -> float:
        return sum(repair.steel_t for repair in self.placed(entries) if repair.entry.kind != "recoat")

    def with_repairs(self, entries: Sequence[RepairEntry]) -> RandomGate:
        if not entries:
            return self.model
        assessed = self.judged.assessed
        gate = self.model.analysis.gate
        before = self.model.corroding
        placed = self.placed(entries)
        condition = repaired(before.condition, repair_records(gate, placed, assessed.surveyed, clock.today()))
        corroding = Corroding(before.analysis, before.components, condition, (*before.repairs, *placed))
        vars(corroding).update({name: getattr(before, name) for name in _OF_THE_MESH})

        corroded = replace(assessed.corroded, condition=condition)
        if not before.by_members:
            corroded = replace(corroded, groups=group_rows(gate, condition, corroded.surveys)[0])
        losses = losses_of(corroding, corroded)
        bearings = [entry for entry in self._dated(entries) if entry.kind == "bearing"]

        def in_event(event: RandomGate) -> RandomGate:
            sites = {
                name: replace(old, known_loss=known_losses(old.check, old.sites, old.plates, corroding))
                for name, old in event.sites.items()
            }
            event = replace(event, losses=losses, forces=replace(event.forces, gate=corroding), sites=sites)
            return _with_bearings(event, bearings) if bearings else event

        return self.model.in_every_event(in_event)

    def _dated(self, entries: Sequence[RepairEntry]) -> list[RepairEntry]:
        day = day_of_repair(self.judged.assessed.surveyed).isoformat()
        return [entry.model_copy(update={"done": day}) for entry in entries]


def _with_bearings(event: RandomGate, bearings: Sequence[RepairEntry]) -> RandomGate:
    gate = event.analysis.gate
    analysis = event.analysis.checked_as(gate.model_copy(update={"repairs": (*gate.repairs, *bearings)}))
    return replace(
        event, analysis=analysis, loads=replace(event.loads, gate=analysis.gate, implied_friction=None)
    )
