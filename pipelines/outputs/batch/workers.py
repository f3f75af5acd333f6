"""Where jobs run. Each way yields a job's key and outcome as soon as it is done."""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed

from loky import ProcessPoolExecutor

from ....geometry.message import Message, about, message_of
from ....geometry.processes import end_with
from ...errors import InputError
from .job import Job, Outcome, crashed, run_job

Finished = Iterator[tuple[int, Outcome]]
CONNECT_SECONDS = 15


def run_locally(jobs: Mapping[int, Job], processes: int) -> Finished:
    """Each gate gets a new process: its memory is returned, and its crash is its own."""
    threads = str(max(1, (os.cpu_count() or 1) // max(min(processes, len(jobs)), 1)))
    environment = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), threads)
    running: set[ProcessPoolExecutor] = set()

    def alone(job: Job) -> Outcome:
        with ProcessPoolExecutor(
            1, env=environment, initializer=end_with, initargs=(os.getpid(),)
        ) as process:
            running.add(process)
            future = process.submit(run_job, job)
            error = future.exception()
            running.discard(process)
            return crashed(error) if error else future.result()

    pool = ThreadPoolExecutor(processes)
    try:
        futures = {pool.submit(alone, job): key for key, job in jobs.items()}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for process in list(running):
            process.shutdown(kill_workers=True)


def run_on_cluster(jobs: Mapping[int, Job], address: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError(
            Message('--scheduler needs Dask: install radialgate with its extra, pip install ".[cluster]"')
        ) from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            about(
                f"--scheduler {address}",
                Message("no Dask scheduler answers there ({error})", error=message_of(error)),
            )
        ) from None
    with client:
        futures = {client.submit(run_job, job, pure=False): key for key, job in jobs.items()}
        for future in distributed.as_completed(list(futures), loop=client.loop):
            outcome = (
                future.result()
                if future.status == "finished"
                else crashed(future.exception() or OSError(future.status))
            )
            yield futures.pop(future), outcome
            future.release()
