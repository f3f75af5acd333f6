"""Work that goes on in a second process while the first does its own. The sparse solver lets no thread run beside
it."""

import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import cache, partial
from typing import Any, TypeVar

import cloudpickle
from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from ...geometry.processes import end_with

T = TypeVar("T")
_NO_PROCESS = (OSError, NotImplementedError, BrokenProcessPool)
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def has_spare_core() -> bool:
    """The workers of a batch have the cores already."""
    return multiprocessing.parent_process() is None and cpu_count() > 1


class Aside:
    """Without a `process`, or if that is lost, each piece of work is done here when its result is asked for."""

    def __init__(self, process: ProcessPoolExecutor | None = None) -> None:
        self._process = process

    def __bool__(self) -> bool:
        return self._process is not None

    def start(self, work: Callable[[], T]) -> Callable[[], T]:
        """Gives a function that waits for the result."""
        if self._process is not None:
            # The pool would pickle it later, in a thread, while this one goes on filling the same objects' caches.
            frozen = cloudpickle.dumps(work)
            with suppress(*_NO_PROCESS):
                return cache(partial(_result, self._process.submit(_do, frozen), work))
        return cache(work)


def _do(frozen: bytes) -> Any:
    return pickle.loads(frozen)()


def _result(future: Future[T], work: Callable[[], T]) -> T:
    try:
        return future.result()
    except BrokenProcessPool:
        return work()


def _serve(parent: int) -> None:
    """Ctrl-C is for the first process, which then ends this one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with(parent)


@contextmanager
def second_process(*, wanted: bool) -> Iterator[Aside]:
    process = None
    if wanted and has_spare_core():
        with suppress(*_NO_PROCESS):
            process = ProcessPoolExecutor(1, env=_ENVIRONMENT, initializer=_serve, initargs=(os.getpid(),))
    try:
        yield Aside(process)
    finally:
        if process is not None:
            process.shutdown(kill_workers=True)
