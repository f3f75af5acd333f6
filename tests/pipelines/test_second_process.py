"""What an assessment hands to a second process."""

import os
import time
from functools import partial

import psutil
import pytest

from radialgate.pipelines import InputError, assess
from radialgate.pipelines.assessment import side_work
from radialgate.pipelines.studies import aside
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.aside import second_process


@pytest.fixture(autouse=True)
def spare_core(monkeypatch):
    monkeypatch.setattr(aside, "has_spare_core", lambda: True)


@pytest.mark.slow
def test_the_numbers_are_the_same_in_one_process_and_in_two(gate_like, monkeypatch, tmp_path):
    gate = gate_like("coarse", hoisting={"check": False}, criteria={"horizon_years": 1})
    alone = assess(gate, mesh_size_mm=400)
    monkeypatch.setattr(side_work, "_WORTH_A_PROCESS", 0)
    started = []
    start = aside.Aside.start
    monkeypatch.setattr(aside.Aside, "start", lambda self, work: started.append(work) or start(self, work))
    together = assess(gate, mesh_size_mm=400, out=tmp_path)
    assert len(started) == 2
    assert together.verdict.beta == pytest.approx(alone.verdict.beta, abs=1e-4)
    assert together.screening.buckling.factor == pytest.approx(alone.screening.buckling.factor)
    for name, state in alone.limit_states.items():
        assert together.limit_states[name].beta == pytest.approx(state.beta)
    assert (tmp_path / "stress_deepest.vtu").exists()


def test_work_whose_process_is_lost_is_done_in_the_first():
    first = os.getpid()
    with second_process(wanted=True) as other:
        assert other.start(os.getpid)() != first
        assert other.start(lambda: "done" if os.getpid() == first else os._exit(1))() == "done"
        assert other.start(os.getpid)() == first


def test_work_is_sent_as_it_stood_when_it_was_started():
    class Slow:
        """Holds the pickling up, halfway through the dictionary."""

        def __reduce__(self):
            time.sleep(0.2)
            return int, ()

    caches = {"slow": Slow(), "mesh": 1}
    with second_process(wanted=True) as other:
        sent = other.start(partial(len, caches))
        time.sleep(0.05)
        caches["halves"] = 2
        assert sent() == 2


def test_an_error_comes_back_and_ends_the_process(gate_like):
    with pytest.raises(InputError, match="solid"), second_process(wanted=True) as other:
        process = psutil.Process(other.start(os.getpid)())
        other.start(partial(GateAnalysis, gate_like("coarse"), "beam"))()
    assert not process.is_running()
