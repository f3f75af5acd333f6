import hashlib
import json
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from flask.testing import FlaskClient
from lxml import html

from radialgate.pipelines.app.folder import Folder
from radialgate.pipelines.app.jobs import Jobs
from radialgate.pipelines.app.saving import GateFiles
from radialgate.pipelines.app.server import create_app


@dataclass
class Page:
    """The server as the page's scripts use it, on a folder that holds the coarse gate as a.toml."""

    folder: Path
    client: FlaskClient
    jobs: Jobs

    @property
    def file(self):
        return self.folder / "a.toml"

    def ask(self, path, body=None, *, data=None, headers=None, **query):
        return self.client.open(
            path,
            method="GET" if body is None and data is None else "POST",
            base_url="http://127.0.0.1:8123",
            query_string={"token": "key", "file": "a.toml", **query},
            data=data if body is None else json.dumps(body),
            headers=headers,
        )

    def screen(self, path, **query):
        answer = self.ask(path, **query)
        assert answer.status_code == 200
        return html.fromstring(answer.text)

    def revision(self, **query):
        return self.ask("/gate/revision", **query).json["revision"]

    def post(self, path, file="a.toml", **body):
        if (survey := self.folder / body.get("survey", "")).is_file():
            body.setdefault("digest", hashlib.sha256(survey.read_bytes()).hexdigest())
        return self.ask(path, {"revision": self.revision(file=file), **body}, file=file).json

    def edit(self, *edits, **options):
        named = [dict(zip(("action", "key", "text", "written"), edit, strict=False)) for edit in edits]
        return self.post("/gate/edit", edits=named, **options)

    def upload(self, name, data):
        return self.ask("/survey/upload", data=data, name=name, revision=self.revision()).json

    def ended(self, file="a.toml"):
        for _ in range(3000):
            if not (job := self.ask("/run/jobs").json[file])["active"] and not self.jobs.latest[file].process:
                return job
            time.sleep(0.1)
        raise AssertionError("the run did not end")


@pytest.fixture(scope="session")
def page_on(cases):
    def start(folder):
        folder.mkdir(exist_ok=True)
        if not (folder / "a.toml").exists():
            shutil.copy(cases / "coarse_gate.toml", folder / "a.toml")
        jobs = Jobs(Folder(folder.resolve()))
        app = create_app(GateFiles(Folder(folder.resolve())), jobs, "key", 8123, None)
        app.testing = True
        return Page(folder, app.test_client(), jobs)

    return start


@pytest.fixture
def page(page_on, tmp_path):
    opened = page_on(tmp_path / "gates")
    yield opened
    opened.jobs.stop_all()


@pytest.fixture
def served(tmp_path):
    folder = tmp_path / "闸门 安全"
    command = [sys.executable, "-m", "radialgate.pipelines", "app", folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip(), folder, server
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
