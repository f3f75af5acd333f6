"""Coatings from before the known losses. The steel lost what it did in fewer years, so it corrodes faster when bare."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .account import Account, Source
from .age import Age
from .patches import Patch
from .records import Records
from .repairs import Work, clock


def in_bare_years(records: Records, plate: int, coatings: Sequence[Work]) -> Records:
    """The records as if the years that this plate spent under the coatings between two inspections had not passed."""
    years = sorted({0.0, *(record.year for record in records.readings)}, reverse=True)
    moved = {0.0: 0.0}
    for later, earlier in pairwise(years):
        span = later - earlier
        moved[earlier] = moved[later] - span / _faster_by(coatings, plate, later, span)
    left_out = moved[years[-1]] - years[-1]
    age = (
        records.age if records.age.years is None else replace(records.age, years=records.age.years - left_out)
    )
    readings = tuple(replace(record, year=moved[record.year]) for record in records.readings)
    return replace(records, age=age, readings=readings)


def when_bare(account: Account, plate: int, coatings: Sequence[Work], least_rate: float = 0.0) -> Account:
    """The account with a rate of no less than its loss over the years without those coatings, nor `least_rate`."""
    faster = _faster_by(coatings, plate, account.year, account.exposure)
    if faster == 1 or account.rate is None or account.source is Source.ASSUMED_PUBLISHED:
        return account
    places = replace(
        account.places,
        pits=tuple(replace(pit, lead=faster * pit.lead) for pit in account.places.pits),
        sections=tuple(replace(each, lead=faster * each.lead) for each in account.places.sections),
    )
    return replace(
        account, rate=max(account.rate, least_rate, faster * account.mean / account.exposure), places=places
    )


def damage_when_bare(patch: Patch, age: Age, coatings: Sequence[Work]) -> Patch:
    """A rate that is stated for the place stands."""
    if patch.recurs:
        return patch
    return replace(patch, rate=patch.rate * _faster_by(coatings, patch.plate, 0.0, age.exposure()))


def _faster_by(coatings: Sequence[Work], plate: int, year: float, exposure: float) -> float:
    """The `exposure` that ends in `year`, over the part of it in which the plate had none of the coatings."""
    from_its_start = [replace(work, year=work.year - (year - exposure)) for work in coatings]
    coated = exposure - clock(from_its_start, plate, exposure)
    return max(exposure / Age(exposure, coated).exposure(), 1.0)
