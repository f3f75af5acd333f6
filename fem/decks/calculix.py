"""Running CalculiX on a deck, and reading what it prints."""

import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...geometry.errors import AnalysisError
from ...geometry.message import Message
from ...geometry.processes import run_program
from .deck import Deck
from .inp import members, model_lines, step_lines

MISSING = Message("CalculiX was not found; put ccx on the PATH, or its full name in RADIALGATE_CCX")
_GIVEN_UP = ("increment size smaller than minimum", "too many cutbacks")


@dataclass(frozen=True)
class Statics:
    """CalculiX's results. The last four have one row for each integration point of the cells asked for."""

    displacement: np.ndarray  # (nodes, 3)
    external: np.ndarray  # (nodes, 3), the hubs' nodes too: the reaction plus any load on the node itself
    cell: np.ndarray
    position: np.ndarray
    volume: (
        np.ndarray
    )  # an equal share of the cell's, which is exact for straight-sided prisms and tetrahedra
    stress: np.ndarray  # (points, 3, 3), in global axes

    def normal_stress(self, direction: np.ndarray) -> np.ndarray:
        return self.stress @ direction @ direction


def find_ccx() -> str | None:
    """The program named by RADIALGATE_CCX, or else `ccx` on the PATH."""
    return shutil.which(os.environ.get("RADIALGATE_CCX") or "ccx")


def run_ccx(text: str) -> str:
    """Run an input file's text in a scratch folder, and return its .dat file."""
    return _run(text, "dat")


def load_reached(text: str) -> float:
    """The share of a nonlinear step's load at which CalculiX last found equilibrium."""
    return last_converged(_run(text, "sta", _GIVEN_UP))


def last_converged(status: str) -> float:
    """From its .sta file, in which an attempt that was given up has a U after its number."""
    rows = [line.split() for line in status.splitlines()]
    reached = [float(row[5]) for row in rows if len(row) == 7 and row[0].isdigit() and row[2].isdigit()]
    if not reached:
        raise AnalysisError(Message("CalculiX found no equilibrium at any load"))
    return max(reached)


def _run(text: str, suffix: str, expected: tuple[str, ...] = ()) -> str:
    """One of the files that it writes. Errors that say one of the `expected` things are no failure."""
    program = find_ccx()
    if program is None:
        raise AnalysisError(MISSING)
    with tempfile.TemporaryDirectory(prefix="radialgate-", ignore_cleanup_errors=True) as folder:
        Path(folder, "gate.inp").write_text(text, encoding="ascii")
        try:
            run = run_program([Path(program).absolute(), "-i", "gate"], folder)
        except OSError as error:
            raise AnalysisError(
                Message("CalculiX ({program}) cannot start: {reason}", program=program, reason=error.strerror)
            ) from None
        log, printed = (run.stdout + run.stderr).decode("ascii", "replace"), Path(folder, f"gate.{suffix}")
        # CalculiX ends with status 0 after some errors.
        failed = (run.returncode or "*ERROR" in log) and not any(words in log for words in expected)
        if failed or not printed.exists():
            cause = log[log.find("*ERROR") :][:300] if "*ERROR" in log else log[-300:]
            raise AnalysisError(
                Message(
                    "CalculiX failed with status {status}: {cause}",
                    status=run.returncode,
                    cause=" ".join(cause.split()),
                )
            )
        return printed.read_text(encoding="ascii", errors="replace")


def solve_statics(deck: Deck, cells: np.ndarray) -> Statics:
    """The exported model and loads, with stresses printed in `cells`."""
    requests = ["*NODE PRINT, NSET=NODES", "U,RF", "*EL PRINT, ELSET=WATCHED, GLOBAL=YES", "S,COORD,EVOL"]
    watched = members("*ELSET, ELSET=WATCHED", np.unique(cells))
    printed = run_ccx("\n".join([*model_lines(deck), *watched, *step_lines(deck, ["*STATIC"], requests), ""]))
    stress, volumes = read_table(printed, "stresses", 8), read_table(printed, "volume", 2)
    cell, index, count = np.unique(stress[:, 0], return_inverse=True, return_counts=True)
    volumes = volumes[np.argsort(volumes[:, 0]), 1]
    return Statics(
        displacement=read_table(printed, "displacements", 4)[: len(deck.points), 1:],
        external=read_table(printed, "forces", 4)[:, 1:],
        cell=cell[index].astype(int) - 1,
        position=read_table(printed, "global coordinates", 5)[:, 2:],
        volume=(volumes / count)[index],
        stress=stress[:, [[2, 5, 6], [5, 3, 7], [6, 7, 4]]],
    )


def buckling_factors(deck: Deck, count: int, *, near: float = 4.0) -> np.ndarray:
    """The factors on all the deck's loads together that CalculiX finds, in rising order.

    CalculiX looks for factors around 1 and can miss those far below, so the loads are scaled to bring a factor
    of `near` to 4. That guides its search and has no part in its answer.
    """
    scale = near / 4
    printed = run_ccx(
        "\n".join([*model_lines(deck), *step_lines(deck, ["*BUCKLE", f"{count},1.e-4"], (), scale), ""])
    )
    factors = scale * np.sort(read_table(printed, "MODE NO", 2)[:, 1])
    if factors[-1] <= 0:
        raise AnalysisError(Message("CalculiX found no positive buckling factor"))
    return factors[factors > 0]


def read_table(printed: str, title: str, columns: int) -> np.ndarray:
    """The first `columns` numbers of each row under the heading that starts with `title`."""
    found = re.search(rf"^ *{title}.*\n(?:\D*\n)*((?: *\d.*\n)+)", printed + "\n", re.MULTILINE)
    if found is None:
        raise AnalysisError(
            Message(
                "CalculiX printed no table of {title}; version 2.20 is known to work", title=title.lower()
            )
        )
    # Fortran drops the E of a three-digit exponent.
    rows = re.sub(r"(?<=\d)([+-]\d{3})", r"E\1", found[1]).splitlines()
    return np.array([row.split()[:columns] for row in rows], dtype=float)
