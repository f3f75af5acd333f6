"""β against time, and what an owner can do about it."""

import math
from collections.abc import Iterator
from functools import partial

from .....reliability.message import Message
from ....assessment.advice.actions import Actions
from ....assessment.advice.code_reach import CodeCheckReach
from ....assessment.advice.life import Life
from ....assessment.advice.repairs import Repair
from ....assessment.advice.stop import Stop
from ....assessment.advice.thickness_limits import ThicknessLimit
from ....assessment.advice.water_limit import WaterLimit
from ....assessment.model.corroding import COVERED
from ....assessment.result import Assessment
from ....assessment.verdict import is_out_of_date
from ..cells import BLANK, REMOTE_BETA, amount, beta, number, over
from ..document import Block, Cell, Entry, Figure, Paragraph, Table
from ..figures.charts import draw_life
from ..wording.language import Name
from ..wording.units import US, Measured
from . import by_member
from .labels import marked, thinnest_plate

CURVES = 4


def life(result: Assessment) -> list[Block]:
    found, members, target = result.life, result.members, result.verdict.target
    if not (found and members):
        return []
    text = Paragraph([found.statement, *life_range(found), found.reference_period])
    if len(found.years) == 1:
        return [text]
    betas = found.member_beta
    by_end = sorted((name for name in betas if members[name].in_system), key=lambda name: betas[name][-1])
    weakest = list(dict.fromkeys([result.verdict.governing, *by_end]))[:CURVES]
    rows = [
        (
            number(year, ".3g"),
            beta(found.system_beta[i], target),
            *(beta(betas[n][i], target) for n in weakest),
        )
        for i, year in enumerate(found.years)
    ]
    header = (Message("Years after the survey"), Message("Whole gate"), *map(Name, weakest))
    notes = [Message("Each plate goes on corroding at its present rate, with no repair."), *_assumed(result)]
    notes.append(
        Message(
            "After the survey's own year, the curves take any correction of the stresses that the annex of accuracy "
            "lists for the end of the years left. They may therefore start with a small step."
        )
    )
    if found.stop:
        notes.append(Message("The curves end there because of {cause}.", cause=found.stop.text))
    caption = Message("β of the gate and of its weakest members against time")
    plotted = [name for name in weakest if min(betas[name]) < REMOTE_BETA]
    return [
        text,
        Figure("life", caption, partial(draw_life, found, target, plotted), 2.7, notes),
        Table("life", caption, header, rows, _assumed(result)),
    ]


def life_range(life: Life) -> list[str]:
    if life.status not in ("limited", "beyond_horizon") or not life.range_years:
        return []
    low, high = life.range_years
    return [
        Message(
            "Under harsher and under milder assumptions on scatter and future rates, the years left are from {low:.0f} "
            "to {high}. That is no interval of the measured losses, whose own are wider.",
            low=math.floor(low),
            high=over(high).text if high >= life.horizon_years else f"{high:.0f}",
        )
    ]


def _assumed(result: Assessment) -> list[str]:
    sentence = Message(
        "Not surveyed, so their corrosion is assumed: {groups}.", groups=", ".join(result.unsurveyed)
    )
    return [sentence] if result.unsurveyed else []


def water_limit(result: Assessment, water: WaterLimit) -> list[str]:
    if water.head_m is None:
        if water.status == "none":
            return [Message("No lower water level would meet the target.")]
        if water.stop:
            return [Message("No water level is given, because of {cause}.", cause=water.stop.text)]
        return [Message("No water level is given while a finding keeps the gate from passing.")]
    # Rounded down, so that the level shown is one that holds.
    heads = (water.head_m, water.head_m / US["m"].size)
    gate, head = result.inputs, Measured(*(f"{math.floor(100 * h + 1e-6) / 100:.2f}" for h in heads))
    level = Message("mean water level") if gate.load.level_sd_m else Message("water level")
    if water.status == "above_search" and not water.stop:
        sentence = Message(
            "In this state the target still holds at a {level} of {head} m above the sill, the highest tried.",
            level=level,
            head=head,
        )
    else:
        sentence = Message(
            "In this state the target holds up to a {level} of {head} m above the sill.",
            level=level,
            head=head,
        )
    if water.stop:
        return [sentence, Message("That level is limited by {cause}.", cause=water.stop.text)]
    if water.status == "screened":
        return [sentence, Message("No higher level is given, since findings were accepted under this one.")]
    return [sentence]


def advice(result: Assessment, actions: Actions) -> list[str]:
    """The water level, the repairs and the next survey. An out-of-date survey supports no plan."""
    water = water_limit(result, actions.highest_water)
    if is_out_of_date(result.findings):
        return water
    plan = by_member.plan(actions.fewest_repairs)
    if plan and any(damage.rate_mm_per_year is not None for damage in result.inputs.corrosion.damage):
        plan.append(
            Message(
                "That takes the cause of the local damage to be removed, which a renewal alone does not do."
            )
        )
    said = [*water, *plan, *by_member.inspection(actions.next_inspection)]
    if (held := actions.code_check) and result.verdict.status != "undetermined":
        said += _code_check_holds(held)
    return said


def _code_check_holds(held: CodeCheckReach) -> Iterator[Message]:
    """Where it ends before β and the findings do."""
    head = held.head_m and math.floor(100 * held.head_m) / 100
    if not held.passes_today and head:
        yield Message(
            "The code check is not met today. It would be with the water kept to {head:.2f} m.", head=head
        )
    elif not held.passes_today:
        yield Message("The code check is not met today, nor at any lower water level that was tried.")
    elif head:
        yield Message("The code check holds only up to a level of {head:.2f} m.", head=head)
    if held.years is not None:
        yield Message(
            "The code check holds only until {years:.1f} years after the survey.",
            years=math.floor(10 * held.years) / 10,
        )
        yield Message(
            "This check then reaches its limit: {name} ({member}).", name=held.check, member=held.member
        )


def repairs(result: Assessment) -> list[Block]:
    actions = result.actions
    if not (actions and result.life):
        return []
    return [
        Paragraph(advice(result, actions)),
        repair_table(result, actions, result.life.horizon_years),
        *by_member.readings_table(actions.more_readings),
        *([thickness_table(result, actions)] if _has_a_limit(actions) else []),
    ]


def _has_a_limit(actions: Actions) -> bool:
    """A finding that blocks at every thickness leaves none to watch."""
    return any(
        limit.status not in ("undetermined", "not_assessed") for limit in actions.thickness_limits.values()
    )


def _limited_by(stop: Stop | None, by_target: bool) -> str:
    return stop.text if stop else Message("Target β") if by_target else BLANK.text


def repair_table(result: Assessment, actions: Actions, horizon: float) -> Table:
    def effect(repair: Repair, assessed: bool = True) -> tuple[Entry, ...]:
        gain = BLANK if abs(repair.beta) > REMOTE_BETA else number(repair.beta_gain, "+z.2f")
        return (
            beta(repair.beta, result.verdict.target),
            gain if assessed else Cell(Message("Not assessed")),
            over(horizon) if repair.beyond_horizon else number(repair.remaining_years, ".1f"),
            number(repair.years_gain, "+z.1f"),
            _limited_by(repair.stop, repair.remaining_years is not None),
        )

    rows: list[tuple[Entry, ...]] = [(Message("Recoat the whole gate"), *effect(actions.recoat))]
    rows += [
        (Message("Restore only the {member}", member=name), *effect(repair))
        for name, repair in actions.restore_members.items()
        if name not in actions.restore  # as the skin is
    ]
    rows += [
        (
            Message("Restore the {what}", what=marked(result, group)),
            *effect(repair, group not in result.not_assessed),
        )
        for group, repair in actions.restore.items()
    ]
    header = (
        Message("Action"),
        Message("β of the gate"),
        Message("Gain in β"),
        Message("Years left"),
        Message("Years gained"),
        Message("Limited by"),
    )
    notes = [
        Message(
            "Each action is taken alone, at the time of the survey. A coating restores no steel: it stops corrosion "
            "for its own life, in years: {years:g}. Restoring gives a member or a whole plate group its design "
            "thickness and a new coating, and is taken to remove the cause of any local damage. "
            "A group marked as assumed was not surveyed: measure it before repairing it.",
            years=result.inputs.corrosion.coating_life_years,
        )
    ]
    notes.append(
        Message(
            "The next survey is due after half the low end of the years left, or after the longest "
            "interval that the gate file allows."
        )
    )
    notes.append(Message("These years are for β and the findings. The code check may end sooner."))
    if any(
        repair.beta_gain < -0.005 for repair in (*actions.restore.values(), *actions.restore_members.values())
    ):
        notes.append(
            Message(
                "A gain is negative where the stiffer, restored steel passes more force to a weaker member."
            )
        )
    return Table("repairs", Message("Effect of each repair"), header, rows, notes)


def thickness_table(result: Assessment, actions: Actions) -> Table:
    rows = [
        (
            marked(result, group, thinnest_plate(result, group)),
            amount(limit.design_mm, "mm"),
            amount(limit.mean_remaining_mm, "mm", ".1f"),
            _lost_at(limit),
            _loss_allowed(limit),
            _thickness_limited_by(limit),
            _rounded_up(limit.code_limit_mm) if limit.code_limit_mm else BLANK,
        )
        for group, limit in actions.thickness_limits.items()
    ]
    header = (
        Message("Plate group"),
        Message("Design thickness, mm"),
        Message("Mean thickness now, mm"),
        Message("Least thickness, mm"),
        Message("Greatest loss, mm"),
        Message("Limited by"),
        Message("Least for the code check, mm"),
    )
    note = Message(
        "The least even thickness of one group at which β and the findings let the gate pass, with the others as they "
        "are today. Where the code check needs more, the last column gives that. "
        "“None” means that the target is missed even at the design thickness, and “<” that the gate still passes at "
        "the thinnest tried. The limit allows for no scatter, so compare it with the thinnest readings, not with the "
        "mean. A short band that is as thin can be worse: enter it as local damage."
    )
    thinnest = Message(
        "Each row is for its group's thinnest plate as built, with the greatest loss of any member. For a thicker "
        "plate, go by the greatest loss. Where the standard's least thickness is the limit, it is for a member's mean."
    )
    not_enough = Message(
        "Where the gate fails even with a group as new, that group's limit is for its own checks alone. Keeping "
        "above it does not make the gate pass."
    )
    own_checks = [not_enough] if any(limit.own_checks for limit in actions.thickness_limits.values()) else []
    return Table(
        "thickness_limits", Message("Thicknesses to watch"), header, rows, [note, thinnest, *own_checks]
    )


def _thickness_limited_by(limit: ThicknessLimit) -> str:
    cause = _limited_by(limit.stop, limit.status in ("found", "none"))
    if limit.governing:
        cause = Message("{what} ({name})", what=cause, name=limit.governing)
    return Message("{cause} (its own checks)", cause=cause) if limit.own_checks else cause


def _loss_allowed(limit: ThicknessLimit) -> Cell:
    """Rounded down."""
    if limit.limit_mm is None or limit.status == "not_reached":
        return BLANK
    return amount(math.floor(10 * (limit.design_mm - limit.limit_mm) + 0.01) / 10, "mm", ".1f")


def _lost_at(limit: ThicknessLimit) -> Cell:
    if limit.status == "not_reached":
        return Cell(amount((1 - COVERED) * limit.design_mm, "mm", before="< ").text)
    if limit.limit_mm is None:
        words = {"none": Message("None"), "not_assessed": Message("Not assessed")}
        return Cell(words.get(limit.status, Message("Undetermined")))
    return _rounded_up(limit.limit_mm)


def _rounded_up(thickness: float) -> Cell:
    """So that the thickness shown is one that holds. The 6 mm rule is met from just above."""
    tenths = math.ceil(10 * thickness - 0.01)
    mils = math.ceil((1000 * thickness - 1) / US["mm"].size)
    return Cell(Measured(f"{tenths / 10:.1f}", f"{mils / 1000:.3f}"), thickness)
