"""Assessments that wait, run and end. They run one at a time, each in a process that can die alone."""

import json
import os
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

from ...geometry.message import Message
from ...geometry.processes import kill_with_children
from ..errors import InputError
from ..files.output import check_writable, write_text
from ..inputs.gates.schema import GateFile
from .folder import Folder
from .worker import MARK, TASKS

# -P: a file in the user's folder must not pass for a module.
COMMAND = (sys.executable, "-P", "-m", "radialgate.pipelines.app.worker")


@dataclass
class Job:
    """`state` is waiting, running, done, cancelled, lost, refused (with its reason as `text`) or crashed."""

    file: str
    gate: GateFile
    out: Path
    options: Mapping[str, Any]
    task: str = "assess"  # or fragility, or repair
    beside: Mapping[str, str] = field(default_factory=dict)  # texts to keep with the results, by file name
    state: str = "waiting"
    done: float = 0.0
    text: Mapping[str, str] = field(default_factory=dict)  # by language
    early_verdict: Mapping[str, str] = field(default_factory=dict)  # by language
    last_words: str = ""
    process: subprocess.Popen[bytes] | None = None

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running")


class Jobs:
    """While a job waits or runs, its gate has a mark in the folder. One that stays shows a run that was lost."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self.latest: dict[str, Job] = {}  # by gate file
        self._queue: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._lock = threading.Lock()
        threading.Thread(target=self._work, daemon=True).start()

    def start(self, job: Job) -> bool:
        """A gate has one job at a time."""
        with self._lock:
            if (earlier := self.latest.get(job.file)) and earlier.active:
                return False
            check_writable(job.out)
            write_text(self._folder.running_mark(job.file), "")
            self.latest[job.file] = job
        self._queue.put(job)
        return True

    def cancel(self, file: str) -> None:
        self._stop(file, "cancelled")

    def stop_all(self) -> None:
        """When the page closes."""
        for file in [*self.latest]:
            self._stop(file, "lost")

    def lost(self) -> list[str]:
        """The gates whose last job never ended, since the page was closed or killed."""
        with self._lock:
            unknown = (file for file in self._folder.files(".toml") if file not in self.latest)
            return [file for file in unknown if self._folder.running_mark(file).exists()]

    def forget(self, file: str) -> None:
        """Before the gate is renamed or removed."""
        with self._lock:
            if (job := self.latest.get(file)) and (job.active or job.process):
                raise InputError(Message("This gate is being assessed already."))
            self.latest.pop(file, None)
            self._folder.running_mark(file).unlink(missing_ok=True)

    def _stop(self, file: str, state: str) -> None:
        with self._lock:
            if (job := self.latest.get(file)) and job.active:
                job.state = state
                if job.process:
                    kill_with_children(job.process.pid)

    def _work(self) -> None:
        while job := self._queue.get():
            try:
                self._run(job)
            except (OSError, InputError) as error:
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
                if job.state != "lost" and self.latest.get(job.file) is job:
                    with suppress(OSError):
                        self._folder.running_mark(job.file).unlink()

    def _run(self, job: Job) -> None:
        with self._lock:
            if job.state != "waiting":
                return
            for name, text in job.beside.items():
                write_text(job.out / name, text)
            pipe = subprocess.PIPE
            job.process = process = subprocess.Popen(
                COMMAND, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
            )
            job.state = "running"
        with process:
            assert process.stdin and process.stdout
            with suppress(OSError), process.stdin:
                pickle.dump((os.getpid(), job.task, job.gate, {**job.options, "out": job.out}), process.stdin)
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
            if report["kind"] == "verdict":
                job.early_verdict, job.text = job.text, {}
            if report["kind"] == "error" and job.active:
                job.state = "refused"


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
