"""Set up radialgate in .venv and run it. Needs only Python 3.11 or later.

python run.py demo          any radialgate command, with its arguments
python run.py test          the tests; further arguments go to pytest
python run.py lint          ruff and mypy
"""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
FOLDERS = ("geometry", "fem", "reliability", "pipelines")
GMSH_LIBRARIES = ("libglu1-mesa", "libgl1", "libxcursor1", "libxinerama1", "libxft2", "libgomp1")


def check_platform() -> None:
    """pip would only say that it found no version of Gmsh."""
    if platform.system() == "Linux" and platform.machine().lower().startswith(("aarch", "arm")):
        sys.exit(
            f"radialgate cannot be installed on ARM Linux ({platform.machine()}): its mesher, Gmsh, has no "
            "package for it. Use an x86-64 computer or a Mac; in Docker, add --platform linux/amd64."
        )


def install(extras: str) -> None:
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    check_platform()
    print(f"Installing into {VENV} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    # An older release with a wheel beats a newer one that needs a C compiler.
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--prefer-binary", "--editable", f".{extras}"]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("pip could not install radialgate; its message is above.")
    install_gmsh_libraries()
    stamp.write_text(wanted)


def install_gmsh_libraries() -> None:
    """Gmsh's Linux wheel needs system libraries. Only root can add them; others are told which."""
    if not (shutil.which("apt-get") and os.geteuid() == 0):
        return
    if subprocess.run([PYTHON, "-c", "import gmsh"], capture_output=True).returncode:
        print("Installing the libraries Gmsh needs:", *GMSH_LIBRARIES, file=sys.stderr)
        subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
        subprocess.call(["apt-get", "install", "-y", "-qq", *GMSH_LIBRARIES], stdout=sys.stderr)


def module(*arguments: str, cwd: Path | None = ROOT, **environment: str) -> int:
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=cwd, env=os.environ | environment)


def lint() -> int:
    status = module("ruff", "check", ".") | module("ruff", "format", "--check", ".")
    # mypy has to see the folders under their installed names.
    with tempfile.TemporaryDirectory() as scratch:
        for folder in FOLDERS:
            shutil.copytree(ROOT / folder, Path(scratch, "radialgate", folder))
        options = ("--config-file", str(ROOT / "pyproject.toml"), "--cache-dir", str(ROOT / ".mypy_cache"))
        return status | module("mypy", *options, "-p", "radialgate", cwd=Path(scratch))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("radialgate needs Python 3.11 or later.")
    command = arguments[0] if arguments else "--help"
    install("[test]" if command in ("test", "lint") else "")
    if command == "test":
        workers = ("-n", "2", "--dist", "loadfile", "--no-loadscope-reorder")
        return module("pytest", *workers, *arguments[1:], OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if command == "lint":
        return lint()
    return module("radialgate.pipelines", command, *arguments[1:], cwd=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
