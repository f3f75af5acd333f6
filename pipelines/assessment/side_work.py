"""Two parts of an assessment need nothing of the rest. For a large gate they are done in a second process."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial

from ...reliability.message import Message
from ..studies.analysis import Progress
from ..studies.aside import second_process
from ..studies.buckling import QuickBuckling
from .assessed import Assessed
from .model.assemble import buckling_today, loads_of, thickness_for_buckling
from .published import PublishedMethod, published_method

_WORTH_A_PROCESS = 50_000  # unknowns: a smaller gate is done before another process has started


@dataclass(frozen=True)
class SideWork:
    """Each waits for its result, if that is not ready."""

    buckling: Callable[[], QuickBuckling]  # today's, in the usual cases
    published: Callable[[], PublishedMethod]


@contextmanager
def side_work(assessed: Assessed, progress: Progress, *, with_published: bool = True) -> Iterator[SideWork]:
    """Unless it comes `with_published`, that method is worked out only if it is asked for."""
    analysis = assessed.analysis
    thickness = thickness_for_buckling(assessed.corroding, assessed.losses)
    buckling_of = partial(
        buckling_today, thickness=thickness, loads=loads_of(assessed.corroding, assessed.losses)
    )
    published_of = partial(
        published_method,
        corroded=assessed.corroded,
        depths=assessed.sweep_depths,
        degree=assessed.run.options.degree,
    )
    is_large = analysis.model == "shell" and analysis.shell.dofs > _WORTH_A_PROCESS
    with second_process(wanted=is_large) as aside:
        if aside:
            yield SideWork(
                buckling=aside.start(partial(buckling_of, analysis.unsolved())),
                published=(aside.start if with_published else cache)(
                    partial(published_of, analysis.unsolved())
                ),
            )
            return
        published = cache(partial(published_of, analysis))
        if with_published:
            progress(Message("the published method"), 0.0)
            published()
        # Buckling comes second, since it leaves the very factors that the forces need next.
        progress(Message("buckling"), 0.1)
        buckling = buckling_of(analysis, halves=analysis.halves)
        yield SideWork(lambda: buckling, published)
