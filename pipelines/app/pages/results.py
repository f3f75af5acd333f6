"""A run's report and files, its members one by one, and two runs side by side."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from flask import Blueprint, Response, abort, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from matplotlib.cm import ScalarMappable

from ...error_kinds import BAD_INPUT
from ...outputs.report.figures.by_member import UNMEASURED, beta_colours, loss_colours
from ...outputs.report.wording.language import language_for
from ..guard import STORED_PAGE
from ..preview import shape_of
from ..runs import Run, run_in, runs_of, standing_of
from ..summary import betas_beside, differences, headline_of, member_cards, words_for
from .asked import files

screen = Blueprint("results", __name__, url_prefix="/results")
_TYPES = {
    "report.html": "text/html",
    "report.docx": "application/octet-stream",
    "results.json": "application/json",
}


def _run() -> Run:
    return run_in(files().folder, request.args["file"], request.args["run"])


def _is_current(run: Run) -> bool:
    with suppress(*BAD_INPUT):
        return run.still_holds(files().settled(files().stored(run.file)), files().folder)
    return False


def _about(run: Run) -> dict[str, Any]:
    current = _is_current(run)
    return {
        "tab": "results",
        "run": run,
        "headline": headline_of(run, g.words.code, current),
        "current": current,
        "renamed": current and files().settled(files().stored(run.file)).name != run.gate.name,
    }


@screen.get("")
def report() -> ResponseReturnValue:
    if "run" in request.args:
        return render_template("report.html", **_about(_run()))
    file = files().folder.gate(request.args["file"]).name
    run = standing_of(files(), file).run or next(iter(runs_of(files().folder, file)), None)
    return redirect(url_for(".report", file=file, run=run.place) if run else url_for("run.choose", file=file))


@screen.get("/members")
def members() -> str:
    run = _run()
    shape, say = shape_of(run.gate), language_for(run.gate, g.words.code)
    cards = member_cards(run, shape, g.words.code)
    own = [cards[name] for name in shape.scene["members"]]
    betas = [np.nan if card.beta.value is None else card.beta.value for card in own]
    losses = say.scaled([np.nan if card.loss_mm is None else card.loss_mm for card in own], "mm")
    scales = {
        "beta": _scale(beta_colours(run.results["verdict"]["target"]), np.array(betas)),
        "loss": _scale(loss_colours(losses, say), losses),
    }
    unit = "in" if say.units == "us" else "mm"
    return render_template(
        "members.html", **_about(run), cards=cards, data={"scene": shape.scene, **scales}, unit=unit
    )


def _scale(scale: ScalarMappable, values: np.ndarray) -> dict[str, Any]:
    def colours(of: np.ndarray) -> list[list[int]]:
        found = np.where(np.isnan(of)[:, None], UNMEASURED, scale.to_rgba(np.nan_to_num(of))[:, :3])
        # Lighter than in the report, so that edges show between members of one colour.
        return np.round(55 + 200 * found).astype(int).tolist()

    low, high = scale.get_clim()
    return {
        "colours": colours(values),
        "bar": colours(np.linspace(low, high, 9)),
        "ends": [f"{low:.2g}", f"{high:.2g}"],
    }


@screen.get("/file/<name>")
def file(name: str) -> Response:
    run = _run()
    stem = Path(run.file).stem + "-trial" * run.trial + "-outdated" * (not _is_current(run))
    if name == "tables.zip":
        return send_file(_tables(run), "application/zip", as_attachment=True, download_name=f"{stem}-{name}")
    if name not in _TYPES or not (path := files().folder.inside(f"{run.place}/{name}")).is_file():
        abort(404)
    # Read whole, since Windows could not replace a file that a slow download holds open.
    data, saved = io.BytesIO(path.read_bytes()), "inline" not in request.args
    response = send_file(data, _TYPES[name], as_attachment=saved, download_name=f"{stem}-{name}")
    response.headers["Content-Security-Policy"] = STORED_PAGE
    return response


def _tables(run: Run) -> io.BytesIO:
    buffer, folder = io.BytesIO(), files().folder
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.inside(run.place).glob("*.csv")):
            archive.writestr(path.name, folder.inside(f"{run.place}/{path.name}").read_bytes())
    buffer.seek(0)
    return buffer


@screen.get("/compare")
def compare() -> str:
    """Unless they are named, the gate's latest run on the right and the one that speaks for it on the left."""
    folder, asked = files().folder, request.args.get("file")
    every = {run.key: run for name in folder.gates() for run in runs_of(folder, name)}
    own = [run for run in every.values() if asked in (None, run.file)] or [*every.values()]
    second = every.get(request.args.get("b", "")) or next(iter(own), None)
    others = [run for run in (*own, *every.values()) if run is not second]
    first = every.get(request.args.get("a", "")) or next(
        (run for run in others if not run.trial), next(iter(others), None)
    )
    shown: dict[str, Any] = {"pair": None}
    if first and second:
        shown = {
            "pair": [(run, headline_of(run, g.words.code, _is_current(run))) for run in (first, second)],
            "differences": differences(first, second, words_for(second.gate, g.words.code)),
            "betas": betas_beside(first, second, g.words.code),
        }
    return render_template("compare.html", tab="compare", every=every, **shown)
