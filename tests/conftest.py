import contextlib
import datetime
import io
import json
import os
import shutil
import sys
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from scipy.spatial import KDTree

from radialgate.pipelines import clock
from radialgate.pipelines.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture(scope="session", autouse=True)
def fixed_day():
    """Every test runs on the last day of 2026, since a dated survey's years left run out in time.

    A test moves the day with `set_day`. Another process (a batch's worker, the page's run) reads the real date, so a
    test that checks its verdict must give it an undated survey.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clock, "today", lambda: datetime.date(2026, 12, 31))
        yield


@pytest.fixture
def set_day(monkeypatch):
    """Moves the day for one test, as set_day("2040-01-01")."""
    return lambda day: monkeypatch.setattr(clock, "today", lambda: datetime.date.fromisoformat(day))


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def cli():
    """Run the command line in this process."""

    def run(*arguments):
        out, err = io.StringIO(), io.StringIO()
        with (
            pytest.MonkeyPatch.context() as patch,
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
            pytest.raises(SystemExit) as stop,
        ):
            patch.setattr(sys, "argv", ["radialgate", *map(str, arguments)])
            main()
        return Run(stop.value.code or 0, out.getvalue(), err.getvalue())

    return run


@pytest.fixture(scope="session")
def gate_like(cases):
    """A test gate with some keys changed, as gate_like("reference", arms={"bays": 3}). None deletes a key."""
    from radialgate.pipelines import GateFile

    def merged(tables, changes):
        for key, value in changes.items():
            if value is None:
                tables.pop(key, None)
            else:
                tables[key] = merged(tables.get(key, {}), value) if isinstance(value, dict) else value
        return tables

    def make(base="reference", /, **changes):
        tables = tomllib.loads((cases / f"{base}_gate.toml").read_text("utf-8"))
        return GateFile.model_validate(merged(tables, changes))

    return make


@pytest.fixture(scope="session")
def demo_run(tmp_path_factory):
    from radialgate.pipelines import demo

    folder = tmp_path_factory.mktemp("demo")
    return SimpleNamespace(result=demo(out=folder), folder=folder)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("chromium is not on PATH")
    flags = (
        "--disable-gpu --disable-3d-apis --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync"
    )
    # Playwright adds --no-sandbox unless told otherwise; only root needs it.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as driver:
        opened = driver.chromium.launch(
            executable_path=chromium, args=flags.split(), chromium_sandbox=not is_root
        )
        yield opened
        opened.close()


@pytest.fixture(scope="session")
def assert_conforms():
    def check(mesh):
        tree = KDTree(mesh.points)
        assert not tree.query_pairs(0.01)
        # No hanging node: an element's side holds its own three nodes and no other.
        sides = mesh.cells[:, [[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]]].reshape(-1, 3)
        start, middle, stop = mesh.points[sides].swapaxes(0, 1)
        length = np.linalg.norm(stop - start, axis=1)
        near = tree.query_ball_point(middle, length / 2 + 0.01)
        side, node = np.repeat(np.arange(len(sides)), [len(n) for n in near]), np.concatenate(near)
        offset = (
            np.linalg.norm(np.cross(mesh.points[node] - start[side], (stop - start)[side]), axis=1)
            / length[side]
        )
        assert set(np.bincount(side[offset < 0.01])) == {3}
        assert length.max() <= 2 * mesh.size

    return check


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The longest files go first, so that neither worker is left with one at the end."""
    counts = Counter(item.path for item in items)

    def order(item):
        has_long_tests = item.path.parent.name == "validation" or item.path.stem in (
            "test_project",
            "test_repairs",
        )
        return not has_long_tests, -counts[item.path], item.path

    items.sort(key=order)
