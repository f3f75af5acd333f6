"""Runs, trials and the folder's table. A result must never speak for a gate that did not give it."""

import json
import os
import shutil
import sys
import time

import psutil
import pytest

from radialgate.pipelines import assess, read_gate, read_results
from radialgate.pipelines.app import jobs
from radialgate.pipelines.studies.corrosion import corrosion_of

SURVEY = (
    "member,thickness_mm\n"
    + "".join(
        f"{side} {level} arm flange,{11.8 - loss + step}\n"
        for step in (-0.1, 0, 0.1)
        for side, level, loss in (
            ("left", "lower", 1.6),
            ("right", "lower", 0),
            ("left", "upper", 0),
            ("right", "upper", 0),
        )
    )
).encode()


@pytest.fixture(scope="module")
def assessed(page_on, tmp_path_factory):
    """By the command line's function, into its usual folder."""
    page = page_on(tmp_path_factory.mktemp("assessed"))
    page.edit(("set", "water.head_m", "3"), ("set", "criteria.horizon_years", "1"))
    # With a loss stated for the groups that the survey leaves out, the verdict is not provisional.
    page.edit(
        ("add", "corrosion.unsurveyed"),
        ("set", "corrosion.unsurveyed.mean_mm", "0.5"),
        ("set", "corrosion.unsurveyed.sd_mm", "0.2"),
    )
    page.upload("s.csv", SURVEY)
    assess(page.file, mesh_size_mm=450, out=page.folder / "a-results")
    return page.folder


@pytest.fixture
def done(assessed, page_on, tmp_path):
    return page_on(shutil.copytree(assessed, tmp_path / "gates"))


@pytest.fixture
def ordered(monkeypatch):
    """The jobs that would run."""
    found = []
    monkeypatch.setattr(jobs.Jobs, "start", lambda _, job: found.append(job))
    return found


def table(page):
    rows = page.screen("/").xpath("//tr[@data-file]")
    return {row.get("data-file"): row.xpath(".//*[contains(@class, 'verdict')]")[0].text for row in rows}


def stored_as(page, name, **verdict):
    """Another gate with the same result, but for its verdict."""
    shutil.copy(page.file, page.folder / f"{name}.toml")
    path = shutil.copytree(page.folder / "a-results", page.folder / f"{name}-results") / "results.json"
    results = read_results(path)
    path.write_text(json.dumps(results | {"verdict": results["verdict"] | verdict}))


def test_a_stored_pass_lapses_when_its_years_run_out(done, set_day):
    stored_as(done, "dated", surveyed="2026-06-01")
    assert table(done)["dated.toml"] == "Meets"
    set_day("2027-07-01")  # its run looked one year ahead
    assert table(done)["dated.toml"] != "Meets"


@pytest.mark.parametrize("change", ["gate", "survey", "draft", "broken"])
def test_a_pass_lapses_with_any_change(done, change):
    assert table(done) == {"a.toml": "Meets"}
    done.file.write_text("# a remark changes nothing\n" + done.file.read_text())
    assert table(done) == {"a.toml": "Meets"}
    {
        "gate": lambda: done.edit(("set", "water.head_m", "3.01")),
        "survey": lambda: (done.folder / "s.csv").write_bytes(SURVEY + b"skin,9\n"),
        "draft": lambda: done.edit(("set", "water.head_m", "900")),
        "broken": lambda: done.file.write_text("[gate"),
    }[change]()
    assert table(done) == {"a.toml": "Changed since its last run"}
    assert done.screen("/results", run="a-results").xpath("//*[@id='out-of-date']")


def test_the_most_urgent_come_first_and_arms_alone_do_not_count(done):
    stored_as(done, "b", basis="published_method")
    stored_as(done, "c", status="undetermined", passes=False)
    stored_as(done, "d", status="fails", passes=False, beta=1.0)
    stored_as(done, "e", status="fails", passes=False, beta=2.0)
    done.edit(("set", "water.head_m", "2"), file="d.toml")
    assert list(table(done).items()) == [
        ("d.toml", "Changed since its last run"),
        ("e.toml", "Below target"),
        ("c.toml", "Undetermined"),
        ("a.toml", "Meets"),
        ("b.toml", "Not assessed"),
    ]


def test_a_later_failure_with_another_survey_stands_beside_the_pass(done):
    stored_as(done, "b", status="undetermined", passes=False)
    stored_as(done, "c", status="fails", passes=False, beta=1.0)
    path = (done.folder / "c-results").rename(done.folder / "a-results" / "later") / "results.json"
    path.write_text(path.read_text().replace('"fingerprint": "', '"fingerprint": "0'))
    os.utime(path, (2e9, 2e9))
    row = done.screen("/").xpath("//tr[@data-file]")[0]
    assert row.get("data-file") == "a.toml"
    assert "A later run with other inputs gave: Below target" in row.text_content()


def test_each_member_shows_its_own_stress_loss_and_beta(done):
    results, screen = (
        read_results(done.folder / "a-results" / "results.json"),
        done.screen("/results/members", run="a-results"),
    )

    def card(name, table, row):
        cells = screen.xpath(f"//*[@data-member='{name}']/table[@class='{table}']/tbody/tr[{row}]/td")
        return [cell.text for cell in cells]

    assert card("arm_1_left", "losses", 2)[:3] == [
        "Arm flange",
        "12 mm",
        f"{results['member_corrosion']['arm_1_left']['plates']['arm_flange']['mean_mm']:.2f} mm",
    ]
    left, right = (float(card(f"arm_1_{side}", "stresses", 1)[1].split()[0]) for side in ("left", "right"))
    assert left == round(results["members"]["arm_1_strength"]["effects"]["closed"], 1)
    # By hand, the left arm has 3990 mm² to the right one's 4440.
    assert 1.03 < left / right < 1.2
    for name, state in results["members"].items():
        own = [one["effects"][name] for one in results["member_corrosion"].values() if name in one["effects"]]
        assert {case: max(one[case] for one in own) for case in state["effects"]} == state["effects"]


def test_damaged_results_count_as_none(done):
    path = done.folder / "a-results" / "results.json"
    for text in (path.read_text().replace('"width_m"', '"w"'), "{", '{"format": 1, "verdict": []}'):
        path.write_text(text)
        assert table(done) == {"a.toml": "Not assessed"}


def test_results_of_the_first_release_open_too(page, cases):
    shutil.copy(cases / "format-1" / "gate.toml", page.file)
    (page.folder / "a-results").mkdir()
    shutil.copy(cases / "format-1" / "results.json", page.folder / "a-results")
    assert table(page) == {"a.toml": "Not assessed"}


def test_a_case_that_is_added_is_saved_and_one_left_out_makes_a_trial(done, ordered):
    assert "cases.flood.head_m" in done.post("/run/start", cases=["hoisting", "flood"])["faults"]
    done.post("/run/start", cases=["hoisting", "flood"], typed={"cases.flood.head_m": "4"})
    assert read_gate(done.file).cases.flood.head_m == 4
    saved = done.file.read_bytes()
    done.post("/run/start", cases=[])
    whole, trial = ordered
    assert (list(whole.gate.cases.named), whole.gate.notes, whole.out.name.endswith("trial")) == (
        ["flood"],
        None,
        False,
    )
    assert (trial.gate.cases.named, trial.gate.hoisting.check, trial.out.name.endswith("trial")) == (
        {},
        False,
        True,
    )
    assert "without the load case “Flood”" in trial.gate.notes
    assert done.file.read_bytes() == saved


def test_a_thicker_plate_is_tried_with_the_loss_that_was_measured_and_confirms_nothing(done, ordered):
    done.file.write_text('assumed = ["arms.flange_mm"]\n' + done.file.read_text())
    done.post("/run/start", cases=["hoisting"], trial={"arms.flange_mm": "16"})
    tried = read_gate(ordered[0].gate)
    flange = corrosion_of(tried).groups["arm_flange"]
    assert (flange.design_mm, flange.mean_mm, tried.assumed) == (16, pytest.approx(1.8), ("arms.flange_mm",))


def worker_that(monkeypatch, code):
    monkeypatch.setattr(jobs, "COMMAND", (sys.executable, "-c", f"import os, subprocess, sys, time\n{code}"))


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_run_that_dies_takes_its_second_process_along_and_nothing_else(
    done, monkeypatch, tmp_path, cancelled
):
    note, before = tmp_path / "child", sorted(done.folder.rglob("*"))
    worker_that(
        monkeypatch,
        "child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(100)'])\n"
        f"print(child.pid, file=open({str(note)!r}, 'w'), flush=True)\n"
        'print(\'radialgate:{"kind": "step", "text": {}, "done": 0.5}\', flush=True)\n'
        f"time.sleep({100 if cancelled else 1}); os._exit(9)",
    )
    done.post("/run/start", cases=["hoisting"])
    while cancelled and done.jobs.latest["a.toml"].active and not done.jobs.latest["a.toml"].done:
        assert "already" in done.post("/run/start", cases=["hoisting"])["error"]
    if cancelled:
        done.post("/run/cancel")
    assert done.ended()["state"] == ("cancelled" if cancelled else "crashed")
    pid = int(note.read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    assert (sorted(done.folder.rglob("*")), table(done)) == (before, {"a.toml": "Meets"})


def test_a_refusal_by_the_analysis_is_told_in_the_pages_language(page):
    page.post("/run/start", cases=["hoisting"], mesh_size="1")
    assert page.ended()["state"] == "refused"
    assert "网格" in page.ask("/run/jobs", lang="zh").json["a.toml"]["text"]
    assert [path.name for path in page.folder.iterdir()] == ["a.toml"]


def test_a_copy_and_a_renamed_gate_keep_their_result(done):
    (verdict,) = done.screen("/").xpath("//*[contains(@class, 'verdict')]/@class")
    done.ask("/copy", {"name": "c"})
    done.ask("/rename", {"name": "b"})
    assert verdict != "verdict"
    assert done.screen("/").xpath("//*[contains(@class, 'verdict')]/@class") == [verdict] * 2
    assert (done.file.exists(), read_gate(done.folder / "b.toml").name) == (False, "b")
    assert (
        "Coarse gate"
        in done.screen("/results", file="b.toml", run="b-results").get_element_by_id("renamed").text
    )


def test_the_dams_report_holds_only_results_that_count(done):
    done.ask("/copy", {"name": "changed"})
    done.edit(("set", "water.head_m", "3.5"), file="changed.toml")
    report = done.ask("/dam_report.html").text
    assert report.count("<main>") == 2  # the summary, and one gate's
    assert "changed: no current result" in report
    assert done.ask("/dam_report.docx").data.startswith(b"PK")


def test_a_trial_lapses_with_the_gate_that_it_altered(done, ordered):
    done.post("/run/start", cases=["hoisting"], trial={"water.head_m": "2.5"})
    (job,) = ordered
    shutil.copytree(
        done.folder / "a-results", shutil.copytree(done.folder / "a-results", done.folder / "x") / "y"
    )
    shutil.move(done.folder / "x" / "y", job.out)
    for name, text in job.beside.items():
        (job.out / name).write_text(text, "utf-8")

    def trial():
        (row,) = done.screen("/run").xpath("//*[@id='runs']//tr[contains(., 'trial')]")
        return row.xpath(".//span/@class")[0], row.text_content()

    assert trial()[0] == "verdict meets"
    assert "3 → 2.5 m" in trial()[1]
    done.upload("worse.csv", b"2026-01-01\nmember,depth_mm\nskin,4\nskin,4.2\n")
    assert trial()[0] == "verdict lapsed"
    assert "no longer holds" in trial()[1]
    assert "no longer holds" in done.screen("/results/compare").text_content()
    assert "outdated" in done.ask("/results/file/report.docx", run="a-results").headers["Content-Disposition"]


@pytest.mark.parametrize(
    "survey",
    ["member,depth_mm\nthing,1\n", "date,member,depth_mm\n2042-05-01,skin,1\n"],
    ids=["unclear", "future"],
)
def test_nothing_runs_with_an_unsettled_survey(page, ordered, survey):
    page.upload("s.csv", survey.encode())
    assert page.screen("/survey").xpath("//*[@id='doubt']")
    assert page.screen("/run").xpath("//*[@id='unsettled']")
    assert (
        page.post("/run/start", cases=["hoisting"])["error"]
        == "The survey s.csv has a question to settle first."
    )
    page.ask("/assess-all", {})
    assert ordered == []


def test_a_run_that_was_lost_is_told_after_a_restart(page, page_on):
    page.post("/run/start", cases=["hoisting"])
    page.jobs.stop_all()
    page.ended()
    again = page_on(page.folder)
    assert again.ask("/run/jobs").json["a.toml"]["state"] == "lost"
    again.post("/run/start", cases=["hoisting"])
    again.ask("/run/cancel", {})
    again.ended()
    time.sleep(0.2)
    assert page_on(page.folder).ask("/run/jobs").json == {}


def test_a_full_disk_is_refused_before_the_run(page, monkeypatch):
    usage = shutil.disk_usage(page.folder)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=3_000_000))
    assert "the disk has 3 MB free" in page.post("/run/start", cases=["hoisting"])["error"]
    assert page.jobs.latest == {}
