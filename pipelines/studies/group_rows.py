"""In the published method and the uniform model a plate group has one depth, so its worst member stands for all."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...geometry.message import Message
from ...reliability.corrosion.account import Account, Source
from ...reliability.corrosion.age import PUBLISHED_COV, rate_cov
from ...reliability.corrosion.condition import Condition
from ..errors import InputError
from ..inputs.gates.schema import GateFile

if TYPE_CHECKING:
    from ..inputs.survey import Survey

# The depth that stands for a group is no less than any member's, up to this many sds above its mean.
TAIL = 3.0
_FROM_SURVEY = (Source.SURVEY_POOLED, Source.SURVEY_UNPLACED, Source.LIKE_MEMBERS)


@dataclass(frozen=True, kw_only=True)
class GroupCorrosion:
    """Total loss of thickness today. `source` is survey, gate_file, or one of three assumptions:

    assumed_given (the file's `unsurveyed` table), assumed_worst (inferred from the other groups and the gate's age),
    assumed_published (the paper's rate over the gate's age).
    """

    source: str
    design_mm: float
    mean_mm: float
    sd_mm: float
    distribution: str = "normal"  # a normal depth counts as 0 wherever it is negative
    rate_mm_per_year: float | None = None  # None when nothing says how fast
    member: str | None = None  # the worst of those that a survey names, which stands for the group

    @property
    def assumed(self) -> bool:
        return self.source.startswith("assumed")

    @property
    def representative_mm(self) -> float:
        """Mean + one sd. Only an assumed depth can be more than the plate has to lose."""
        depth = self.mean_mm + self.sd_mm
        return depth if depth < self.design_mm else 0.9 * self.design_mm


def group_rows(
    gate: GateFile, condition: Condition, surveys: "Sequence[Survey]"
) -> tuple[dict[str, GroupCorrosion], list[str]]:
    """A row for each plate group, and notes on how they were made."""
    rows: dict[str, GroupCorrosion] = {}
    notes: list[str] = []
    for group, design in gate.thinnest().items():
        accounts = _accounts_of(group, condition, with_inferred=gate.corrosion.model == "uniform")
        read_sd = _read_sd(group, surveys)
        rows[group] = row = _row(accounts, condition.year, design, read_sd)
        worst = max(accounts, key=lambda account: account.at(condition.year).mean)
        if worst.source is not Source.ASSUMED_GIVEN and not worst.source.is_inferred:
            _refuse_if_eaten_through(group, row, worst)
        if read_sd is None and any(account.readings == 1 and not account.whole_sd for account in accounts):
            notes.append(
                Message(
                    "{group} has one reading; its sd is assumed to be {cov:.2f} times that.",
                    group=group,
                    cov=PUBLISHED_COV,
                )
            )
        if len({account.at(condition.year).mean for account in accounts}) > 1:
            notes.append(
                Message(
                    "{group}: where one depth thins the whole group, the worst of {count} members stands for all: "
                    "{which}, with a mean loss of {mean:.2f} mm.",
                    group=group,
                    count=len(accounts),
                    which=worst.name or Message("readings that name no member"),
                    mean=row.mean_mm,
                )
            )
    return rows, notes


def _accounts_of(group: str, condition: Condition, *, with_inferred: bool) -> list[Account]:
    """The published method is for what was read or stated, so there an inferred loss counts only if there is no
    other."""
    plates = [plate for plate, name in enumerate(condition.groups) if name == group]
    accounts = list(dict.fromkeys(account for plate in plates for account in condition.accounts[plate]))
    on_record = [account for account in accounts if not account.source.is_inferred]
    if not on_record:
        return accounts
    worst = max(account.at(condition.year).mean for account in on_record)
    inferred = [account for account in accounts if account.source.is_inferred and account.mean > worst]
    return on_record + inferred if with_inferred else on_record


def _read_sd(group: str, surveys: "Sequence[Survey]") -> float | None:
    """Of all of a group's readings in its latest survey."""
    return next((survey.groups[group].sd_mm for survey in surveys[::-1] if group in survey.groups), None)


def _row(accounts: Sequence[Account], year: float, design: float, read_sd: float | None) -> GroupCorrosion:
    means = [account.at(year).mean for account in accounts]
    sds = [_sd(account, year, read_sd) for account in accounts]
    mean = max(means)
    worst = accounts[means.index(mean)]
    covering_sd = max(sd + (its_mean - mean) / TAIL for its_mean, sd in zip(means, sds, strict=True))
    return GroupCorrosion(
        source=str(Source.SURVEY if worst.source in _FROM_SURVEY else worst.source),
        design_mm=design,
        mean_mm=mean,
        sd_mm=covering_sd,
        distribution=worst.family,
        rate_mm_per_year=None if worst.rate is None else max(account.rate or 0.0 for account in accounts),
        member=worst.name,
    )


def _sd(account: Account, year: float, read_sd: float | None) -> float:
    """Between points, and grown as the uniform model lets it. A single reading borrows the scatter of its group."""
    sd = account.whole_sd
    if account.readings == 1 and not sd:
        sd = PUBLISHED_COV * account.mean if read_sd is None else read_sd
    return sd + account.at(year).growth * rate_cov(account.mean, sd)


def _refuse_if_eaten_through(group: str, row: GroupCorrosion, worst: Account) -> None:
    if row.mean_mm + row.sd_mm >= row.design_mm:
        raise InputError(
            Message(
                "{source}: {label} has lost {mean:.2f} mm with an sd of {sd:.2f} mm; "
                "together they must be less than its thickness of {design:g} mm",
                source=worst.origin,
                label=worst.name or group,
                mean=row.mean_mm,
                sd=row.sd_mm,
                design=row.design_mm,
            )
        )
