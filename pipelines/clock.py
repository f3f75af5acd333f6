"""The day of the run, on which an old survey's years left may have run out."""

import datetime


def today() -> datetime.date:
    """The only place where an assessment reads the date."""
    return datetime.date.today()


def years_since(day: datetime.date) -> float:
    return (today() - day).days / 365.25
