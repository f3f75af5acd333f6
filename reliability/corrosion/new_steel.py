"""The accounts of plates that were renewed or covered, in whole or in part."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import fmean, stdev

import numpy as np

from .account import Account, Source
from .loss import worst_of
from .patches import EVERYWHERE, Patch
from .places import Pit, Places
from .records import Point, Readings, Scope, Stated
from .repairs import LocalWork, Overlay, Work, outside, overlap

_NEXT_TO_NOTHING = 1e-9  # mm; a patch has some depth


def as_new(old: Account, bare_from: float) -> Account:
    """New steel has lost nothing, and corrodes as the old did once its coating has failed."""
    return Account(
        source=Source.NEW_STEEL,
        year=bare_from,
        exposure=old.exposure,
        mean=0.0,
        shared=old.shared,
        skew=old.skew,
        scatter=0.0,
        local_skew=old.local_skew,
        sd=0.0,
        whole_sd=0.0,
        rate=old.rate,
        rate_doubt=old.at(old.year).rate_doubt,
        roughens=old.roughening,
    )


def no_slower_than(read: Account, unread: Sequence[Account], renewal: Work) -> Account:
    """New steel that was read under its first coating has not shown its rate. So the share of its exposure that is
    only assumed counts at the rate that it would have `unread`, which is the old steel's."""
    if read.rate is None or not read.readings:
        return read
    known_bare = max(read.year - renewal.bare_from, 0.0)
    of_the_old = max(account.rate or 0.0 for account in unread)
    return replace(read, rate=max(read.rate, of_the_old * (1 - known_bare / read.exposure)))


def overlay_of(
    local: LocalWork, accounts: Sequence[Account], damage: Sequence[Patch], bare_from: float
) -> Overlay:
    """A renewed length gets back its member's mean loss. It keeps that member's doubt and scatter.

    A plate over stated damage has corroded as fast as that, in the years for which it has been bare.
    """
    (plate,) = local.work.plates
    loss = worst_of([account.at(0.0) for account in accounts])
    rate = loss.rate or 0.0
    if local.gain is not None:
        under = [patch.rate for patch in damage if patch.plate == plate and overlap(patch.box, local.box)]
        return Overlay(
            of=local,
            plate=plate,
            bare_from=bare_from,
            greatest=local.gain - local.exposed * max(under, default=0.0) * max(-bare_from, 0.0),
            rise=0.0,
            fall=local.exposed * rate,
        )
    # With several accounts, the worst in that year need not be the one that corrodes fastest.
    greatest = max(account.at(0.0).mean + (account.rate or 0.0) * bare_from for account in accounts)
    return Overlay(of=local, plate=plate, bare_from=bare_from, greatest=greatest, rise=rate, fall=0.0)


def places_after(places: Places, local: LocalWork) -> Places:
    """Without the pits that it covers; and where it renews the steel, without all else that was read there before."""
    if not local.is_whole:
        return places
    pits = _pits_left(places.pits, local)
    if local.gain is not None:
        return replace(places, pits=pits)
    sections = tuple(
        replace(section, box=box)
        for section in places.sections
        for box in (_left_of(section.box, local.box) if section.year <= local.work.year else [section.box])
    )
    # Lone readings keep no date, so they go only if the work is later than every survey.
    lone = places.lone
    if local.work.year >= 0:
        kept = ((readings, ~_lies_in(readings.spots, local.box)) for readings in lone)
        lone = tuple(
            replace(readings, spots=readings.spots[keep], excess=readings.excess[keep])
            for readings, keep in kept
            if keep.any()
        )
    return Places(pits, sections, lone)


def damage_after(damage: Sequence[Patch], work: Work, box: np.ndarray = EVERYWHERE) -> Iterator[Patch]:
    """What is left of stated damage when the steel in a box is renewed.

    Damage that is stated later than the renewal has formed in the new steel's own years.
    """
    for patch in damage:
        if not (patch.plate in work.plates and overlap(patch.box, box)):
            yield patch
            continue
        if not work.replaces_stated:
            in_own_years = 0.0 if patch.recurs else patch.depth / work.age.exposure()
            yield replace(patch, rate=max(patch.rate, in_own_years))
            continue
        yield from (replace(patch, box=left) for left in _left_of(patch.box, box))
        is_kept_whole = np.isinf(patch.box).all() and not np.isinf(box).all()
        if patch.recurs and not is_kept_whole:
            renewed = np.array([np.maximum(patch.box[0], box[0]), np.minimum(patch.box[1], box[1])])
            yield replace(patch, box=renewed, depth=max(-patch.rate * work.year, _NEXT_TO_NOTHING))


def read_in(local: LocalWork, readings: Sequence[Readings]) -> list[Readings]:
    """What was read within a renewed length since it was renewed."""
    later = [record for record in readings if _is_since(record, local)]
    return [*_only(later, lambda spot: bool(_lies_in(spot, local.box)))]


def of_the_old_steel(local: LocalWork, readings: Sequence[Readings]) -> list[Readings]:
    """All readings but those that may be of a renewed length."""
    later = [record for record in readings if _is_since(record, local)]
    beside = _only(later, lambda spot: bool(np.any((spot < local.box[0]) | (spot > local.box[1]))))
    return [*(record for record in readings if record not in later), *beside]


def may_have_been_read(local: LocalWork, readings: Sequence[Readings]) -> bool:
    """Whether a later reading may be of a renewed length."""
    is_renewed = local.gain is None
    counts = [sum(record.count for record in each) for each in (of_the_old_steel(local, readings), readings)]
    return is_renewed and counts[0] < counts[1]


def may_be_stated(local: LocalWork, stated: Sequence[Stated]) -> bool:
    """Whether a loss that is stated for its own member may be of a renewed length."""
    own = any(entry.scope is Scope.MEMBERS and local.work.plates <= entry.subject.plates for entry in stated)
    return own and local.gain is None and not local.work.replaces_stated


def _is_since(record: Readings, local: LocalWork) -> bool:
    return record.year > local.work.year and local.work.plates <= record.subject.plates


def _only(readings: Sequence[Readings], is_wanted: Callable[[np.ndarray], bool]) -> Iterator[Readings]:
    """Each record that has points at the wanted spots, with those alone."""
    for record in readings:
        if points := tuple(point for point in record.points if is_wanted(_spot(point))):
            depths = [point.depth for point in points]
            sd = stdev(depths) if len(depths) > 1 else 0.0
            yield replace(
                record,
                points=points,
                pits=(),
                count=len(depths),
                mean=fmean(depths),
                sd=sd,
                deepest=max(depths),
            )


def _spot(point: Point) -> np.ndarray:
    """NaN where a coordinate is not said."""
    return np.array(point.spot or (None, None), dtype=float)


def _left_of(box: np.ndarray, cut: np.ndarray) -> list[np.ndarray]:
    """A loss that has no place may lie in whatever is left of the member."""
    pieces = outside(box, cut)
    return [box] if pieces and np.isinf(box).all() else pieces


def _pits_left(pits: Sequence[Pit], local: LocalWork) -> tuple[Pit, ...]:
    """A survey's deepest reading has no place of its own. It goes with a pit that has one, and is as deep."""
    earlier = [pit for pit in pits if pit.year <= local.work.year]
    if np.isinf(local.box).all():
        return tuple(pit for pit in pits if pit not in earlier)
    gone = [
        pit
        for pit in earlier
        if isinstance(pit.place, tuple) and _lies_in(np.array(pit.place, float), local.box)
    ]
    same = {(pit.year, pit.depth) for pit in gone}
    return tuple(
        pit for pit in pits if pit not in gone and not (pit.place is None and (pit.year, pit.depth) in same)
    )


def _lies_in(spots: np.ndarray, box: np.ndarray) -> np.ndarray:
    """A coordinate that is not said lies in the box only if that is endless along it."""
    return np.all(((spots >= box[0]) & (spots <= box[1])) | np.isinf(box).all(axis=0), axis=-1)
