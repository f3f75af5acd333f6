"""Assessments that wait, run and end. They run one at a time, each in a process that can die alone."""

import json
import pickle
import queue
import shutil
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from ..inputs.gates.schema import GateFile
from .worker import MARK, TASKS

# -P: a file in the user's folder must not pass for a module.
COMMAND = (sys.executable, "-P", "-m", "radialgate.pipelines.app.worker")


@dataclass
class Job:
    """`state` is waiting, running, done, cancelled, refused (with its reason as `text`) or crashed."""

    file: str
    gate: GateFile
    out: Path
    options: Mapping[str, Any]
    task: str = "assess"  # or fragility, or repair
    state: str = "waiting"
    done: float = 0.0
    text: Mapping[str, str] = field(default_factory=dict)  # by language
    last_words: str = ""
    process: subprocess.Popen[bytes] | None = None

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running")


class Jobs:
    def __init__(self) -> None:
        self.latest: dict[str, Job] = {}  # by gate file
        self._queue: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._lock = threading.Lock()
        threading.Thread(target=self._work, daemon=True).start()

    def start(self, job: Job) -> bool:
        """A gate has one job at a time."""
        with self._lock:
            if (earlier := self.latest.get(job.file)) and earlier.active:
                return False
            self.latest[job.file] = job
        self._queue.put(job)
        return True

    def cancel(self, file: str) -> None:
        with self._lock:
            if (job := self.latest.get(file)) and job.active:
                job.state = "cancelled"
                if job.process:
                    _kill(job.process.pid)

    def cancel_all(self) -> None:
        for file in [*self.latest]:
            self.cancel(file)

    def _work(self) -> None:
        while job := self._queue.get():
            try:
                self._run(job)
            except OSError as error:
                job.last_words = str(error)
            finished = (job.out / TASKS[job.task].last_file).is_file()
            if not finished:
                shutil.rmtree(job.out, ignore_errors=True)
                with suppress(OSError):
                    job.out.parent.rmdir()
            with self._lock:
                job.process = None
                if finished or job.active:
                    job.state = "done" if finished else "crashed"

    def _run(self, job: Job) -> None:
        with self._lock:
            if job.state != "waiting":
                return
            pipe = subprocess.PIPE
            job.process = process = subprocess.Popen(
                COMMAND, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
            )
            job.state = "running"
        with process:
            assert process.stdin and process.stdout
            with suppress(OSError), process.stdin:
                pickle.dump((job.task, job.gate, {**job.options, "out": job.out}), process.stdin)
            threading.Thread(target=_bury, args=(process,), daemon=True).start()
            for line in process.stdout:
                self._hear(job, line.decode("utf-8", "replace").strip())

    def _hear(self, job: Job, line: str) -> None:
        if not line.startswith(MARK):
            job.last_words = line[:500] or job.last_words
            return
        with self._lock, suppress(ValueError):
            report = json.loads(line.removeprefix(MARK))
            job.text, job.done = report["text"], max(job.done, report["done"])
            if report["kind"] == "error" and job.active:
                job.state = "refused"


def _kill(pid: int) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for one in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                one.kill()


def _bury(process: subprocess.Popen[bytes]) -> None:
    """The second process of a run that crashed would live on, and hold its output open."""
    children: set[psutil.Process] = set()
    while process.poll() is None:
        with suppress(psutil.Error):
            children |= {*psutil.Process(process.pid).children(recursive=True)}
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.3)
    for child in children:
        with suppress(psutil.Error):
            child.kill()
