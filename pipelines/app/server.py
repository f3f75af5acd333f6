"""The server of the page."""

import logging
import secrets
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
import waitress
from flask import Flask, Response, g, jsonify, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from ...geometry.message import Message, about
from ..error_kinds import ANALYSIS_FAILED, BAD_INPUT
from ..errors import InputError
from ..inputs.languages import LANGUAGES
from ..inputs.survey.cells.limits import MAX_BYTES
from ..outputs.report.formats import page
from .folder import Folder, OutsideError
from .guard import LOOPBACK, is_allowed, protect
from .jobs import Jobs
from .pages import fragility, gate, gates, repair, results, run, survey
from .saving import ChangedError, GateFiles
from .words import Words, in_order


def create_app(files: GateFiles, jobs: Jobs, token: str, port: int, lang: str | None) -> Flask:
    """Without a `lang`, the page starts in the browser's."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_BYTES
    app.jinja_options = {"undefined": jinja2.StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    for screen in (gates, gate, survey, run, results, repair, fragility):
        app.register_blueprint(screen.screen)
    app.add_url_rule("/scene.js", "scene", lambda: _send(Path(page.__file__).with_name("scene.js")))
    app.add_url_rule("/static/<name>", "static", _static)
    app.after_request(protect)

    @app.before_request
    def admit() -> ResponseReturnValue | None:
        asked = request.args.get("lang", lang or request.accept_languages.best_match(LANGUAGES))
        g.files, g.jobs = files, jobs
        g.words = Words(asked if asked in LANGUAGES else "en", folder=files.folder.root)
        if is_allowed(request, token, port):
            return None
        return Response(
            "\n".join(Words(code)["not_allowed"] for code in LANGUAGES), 403, mimetype="text/plain"
        )

    @app.url_defaults
    def carry(_endpoint: str, values: dict[str, Any]) -> None:
        values.setdefault("lang", g.words.code)
        values["token"] = token

    @app.context_processor
    def in_every_template() -> dict[str, Any]:
        def here(**changed: Any) -> str:
            values: dict[str, Any] = request.args.to_dict() | (request.view_args or {}) | changed
            return url_for(request.endpoint or "gates.table", **values)

        return {
            "w": g.words,
            "folder": files.folder.root,
            "file": request.args.get("file"),
            "here": here,
            "in_order": in_order,
        }

    for kind in (*BAD_INPUT, *ANALYSIS_FAILED):
        app.register_error_handler(kind, _refuse)
    return app


def _send(path: Path) -> Response:
    """Windows may have these suffixes registered as plain text, which a browser would not use."""
    return send_file(path, mimetype={".js": "text/javascript", ".css": "text/css"}[path.suffix])


def _static(name: str) -> ResponseReturnValue:
    found = {path.name: path for path in Path(__file__).with_name("static").iterdir()}
    return _send(found[name]) if name in found else ("", 404)


def _refuse(error: Exception) -> ResponseReturnValue:
    """A refusal of what a user typed is an ordinary answer, and no fault of the page."""
    words, status = g.words, 403 if isinstance(error, OutsideError) else 200
    if request.method == "GET":
        return render_template(
            "refused.html", reason=words.error(error), tab=None, outside=status > 200
        ), status
    faults = {key: words.fault(text, key) for key, text in getattr(error, "faults", {}).items()}
    return jsonify(error=words.error(error), faults=faults, changed=isinstance(error, ChangedError)), status


@contextmanager
def listening(folder: Path, port: int, lang: str | None) -> Iterator[tuple[str, Any]]:
    """The page's address, and a server to `run`. Port 0 is any that is free."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError:
        raise InputError(about(folder, Message("is no folder, and none can be made there"))) from None
    try:
        own = socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError):
        raise InputError(
            about(f"--port {port}", Message("cannot be used; leave it out for a free one"))
        ) from None
    files = GateFiles(Folder(folder.resolve()))
    token, jobs, port = secrets.token_urlsafe(24), Jobs(files.folder), own.getsockname()[1]
    app = create_app(files, jobs, token, port, lang)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(app, sockets=[own], threads=6, max_request_body_size=MAX_BYTES + 1)
    try:
        yield f"http://{LOOPBACK}:{port}/?token={token}", server
    finally:
        jobs.stop_all()
        own.close()
