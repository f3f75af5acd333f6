"""The whole gate as one solid in a STEP file."""

import pickle
import shutil
import sys
import tempfile
from pathlib import Path

from ..errors import AnalysisError
from ..message import Message
from ..processes import run_program
from ..session import gmsh_session
from ..structure import Structure, Thickness
from .bodies import gate_bodies
from .fuse import fuse

_NAME = "gate.step"  # Gmsh takes the format from the suffix


def write_step(structure: Structure, thickness: Thickness, path: str | Path) -> None:
    """Write both halves, in mm, with a truly cylindrical skin. The arms end at the rigid hubs' faces.

    `thickness` is by zone, as from `Gate.thickness`. `path` may have any name.
    """
    # OpenCASCADE's writer prints to the process's standard output, and Gmsh has no switch to stop it.
    with tempfile.TemporaryDirectory() as folder:
        bodies = pickle.dumps(gate_bodies(structure, thickness, faceted=False))
        run = run_program([sys.executable, "-m", __name__], folder, bodies)
        if run.returncode:
            reason = run.stderr.decode(errors="replace").strip().rpartition("\n")[2] or Message(
                "Gmsh stopped"
            )
            raise AnalysisError(Message("the STEP file could not be made: {reason}", reason=reason))
        shutil.copyfile(Path(folder) / _NAME, path)


def _main() -> None:
    try:
        with gmsh_session() as gmsh:
            fuse(gmsh, pickle.load(sys.stdin.buffer), whole=True)
            gmsh.write(_NAME)
    except AnalysisError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    _main()
