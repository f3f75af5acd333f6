"""Seeded random sets of corrosion records, on a small gate of four arms, three ribs and a skin."""

from dataclasses import replace

import numpy as np

from radialgate.reliability.corrosion.age import Age
from radialgate.reliability.corrosion.records import (
    Point,
    Readings,
    Records,
    Scope,
    Stated,
    StatedRate,
    Subject,
)

GROUPS = ("arm_flange",) * 4 + ("rib",) * 3 + ("skin",)
PLATES = {"arm_flange": (0, 1, 2, 3), "rib": (4, 5, 6), "skin": (7,)}
YEARS = (-12.0, -5.0, 0.0)


def of(*plates, placed=True, words=""):
    return Subject(GROUPS[plates[0]], frozenset(plates), placed, words)


def read(subject, year, depths, spots=None, source="s.csv"):
    depths = np.asarray(depths, dtype=float)
    spots = spots or [None] * len(depths)
    return Readings(
        subject=subject,
        name=None,
        source=source,
        year=year,
        count=len(depths),
        mean=depths.mean(),
        sd=depths.std(ddof=1) if len(depths) > 1 else 0.0,
        deepest=depths.max(),
        points=tuple(
            Point(d, spot, exact=bool(spot)) for d, spot in zip(depths.tolist(), spots, strict=True)
        ),
    )


def with_depths(record, change):
    """The same readings at the same spots, each changed."""
    depths = change(np.array([point.depth for point in record.points]))
    return read(record.subject, record.year, depths, [point.spot for point in record.points], record.source)


def random_subject(rng):
    plates = PLATES[str(rng.choice([*PLATES], p=[0.6, 0.25, 0.15]))]
    kind = rng.choice(["one", "some", "all", "unplaced"], p=[0.55, 0.15, 0.2, 0.1])
    if kind == "one" or len(plates) == 1:
        return of(int(rng.choice(plates)))
    if kind == "unplaced":
        return of(*plates, placed=False, words=str(rng.integers(2)))
    return of(*plates[: 2 if kind == "some" else None])


def random_readings(rng, subject, year, exposure=20.0):
    count = int(rng.choice([1, 2, 3, 6, 15]))
    mean = rng.uniform(0.01, 0.12) * max(exposure + year, 1.0)
    cov = rng.uniform(0.05, 0.6)
    depths = rng.gamma(cov**-2, mean * cov**2, count)
    in_sections = count > 3 and rng.random() < 0.4
    spots = [(2000.0 * (n % (count // 3)), None) for n in range(count)] if in_sections else None
    return read(subject, year, depths, spots)


def random_records(seed):
    rng = np.random.default_rng(seed)
    age = Age(rng.uniform(20, 50), rng.uniform(1, 6))
    slots = {(random_subject(rng), float(rng.choice(YEARS))): None for _ in range(rng.integers(1, 9))}
    readings = [random_readings(rng, subject, year, age.exposure()) for subject, year in slots]
    stated, rates = [], []
    for group, plates in PLATES.items():
        for scope, subject in (
            (Scope.UNSURVEYED, of(*plates)),
            (Scope.GROUP, of(*plates)),
            (Scope.MEMBERS, of(plates[0], words="entry")),
        ):
            if rng.random() < 0.2:
                rate = rng.uniform(0.01, 0.15) if rng.random() < 0.3 else None
                key = f"{group} {scope}"
                mean, sd = rng.uniform(0.1, 4), rng.uniform(0, 0.6)
                stated.append(Stated(subject=subject, scope=scope, source=key, mean=mean, sd=sd, rate=rate))
                rates += [StatedRate(subject, key, rate)] if rate and scope is not Scope.UNSURVEYED else []
    return Records(groups=GROUPS, age=age, readings=tuple(readings), stated=tuple(stated), rates=tuple(rates))


def plus(records, *readings):
    return replace(records, readings=(*records.readings, *readings))
