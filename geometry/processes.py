"""Child processes that end with their parent, even when that is killed.

Run as a script with two process numbers, it ends the second as soon as the first has gone.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

_LOOK_EVERY_S = 0.3


def end_with(parent: int) -> None:
    """Has this process end soon after the process `parent` does."""

    def watch() -> None:
        _wait_for(parent)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def run_program(
    command: Sequence[str | Path], folder: str | Path, given: bytes = b""
) -> subprocess.CompletedProcess[bytes]:
    """The status and output of a program that is `given` bytes to read. A guard ends it if this process is killed."""
    pipe, nothing = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe) as program:
        watching = [sys.executable, "-P", __file__, str(os.getpid()), str(program.pid)]
        with subprocess.Popen(watching, stdin=nothing, stdout=nothing, stderr=nothing) as guard:
            try:
                output, errors = program.communicate(given)
            finally:
                kill_with_children(guard.pid)
                program.kill()
    return subprocess.CompletedProcess(command, program.returncode, output, errors)


def kill_with_children(pid: int) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for one in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                one.kill()


def _wait_for(pid: int) -> None:
    """A killed process stays a zombie until its own parent looks."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_LOOK_EVERY_S)


if __name__ == "__main__":
    _wait_for(int(sys.argv[1]))
    kill_with_children(int(sys.argv[2]))
