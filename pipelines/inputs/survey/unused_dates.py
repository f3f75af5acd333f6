"""A file may hold the dates of an order, a report or a signature too, and any of them could pass for the survey's."""

import re
from collections.abc import Sequence

from ....geometry.message import Message
from .campaigns import Campaign
from .cells.sheet import Sheet
from .words.dates import date_in

_NEAR = range(32, 366)  # days: nearer is the same survey, and further is no rival of its date
_MOST_NAMED = 5
_OF_A_SURVEY = re.compile(
    r"检[测查]|测厚|survey|inspect", re.IGNORECASE
)  # beside which even a bare year is named


def unused_dates(sheets: Sequence[Sheet], inspections: Sequence[Campaign]) -> str | None:
    """A warning that names the dates which might be the survey's own, and were not taken."""
    texts = {text for sheet in sheets for row in sheet.rows for text in row if len(text) > 7}
    written = {when for text in texts if (when := date_in(text)) and when.exact}
    taken = [inspection.date for inspection in inspections if inspection.date]
    if not taken:
        written |= {when for text in texts if _OF_A_SURVEY.search(text) and (when := date_in(text))}
        dates = ", ".join(sorted(when.text for when in written)[:_MOST_NAMED])
        return dates and Message(
            "the survey has no date, since none of {dates} is plainly that of the readings; "
            "write it above them, after 检测日期 or “Inspection date”",
            dates=dates,
        )
    used = {when.text for inspection in inspections for when in inspection.written}
    rivals = sorted(
        when.text
        for when in written
        if when.text not in used and min(abs((when.date - day).days) for day in taken) in _NEAR
    )
    if not rivals:
        return None
    return Message(
        "the survey's date was taken to be {date}, though the file also holds {dates}",
        date=str(taken[-1]),
        dates=", ".join(rivals[:_MOST_NAMED]),
    )
