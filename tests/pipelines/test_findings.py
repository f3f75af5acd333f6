"""Findings, the verdict that is made from them, and an engineer's acceptances."""

import csv
import datetime
import re
import tomllib
from dataclasses import replace
from types import SimpleNamespace

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from radialgate.pipelines import InputError, assess, assess_many, read_gate, read_results
from radialgate.pipelines.assessment.acceptance import lapsed, with_acceptances
from radialgate.pipelines.assessment.advice.overdue import overdue, pass_has_expired
from radialgate.pipelines.assessment.advice.search import Reach
from radialgate.pipelines.assessment.advice.stop import Stop
from radialgate.pipelines.assessment.advice.water_limit import WaterLimit, allowed_water
from radialgate.pipelines.assessment.assessed import assessed_of
from radialgate.pipelines.assessment.findings import (
    LOW_BETA,
    WHOLE_GATE,
    WHY_NOT_BLOCKING,
    Finding,
    Kind,
    OfGroup,
    OfMember,
    Severity,
)
from radialgate.pipelines.assessment.request import Options
from radialgate.pipelines.assessment.verdict import decide, headline
from radialgate.pipelines.cli.assessment_text import print_batch, print_details
from radialgate.pipelines.inputs.gates.finding_tables import DEFECT_KINDS, Accepted
from radialgate.pipelines.outputs.batch import run as batch_run
from radialgate.pipelines.outputs.batch.job import run_job
from radialgate.pipelines.outputs.report.content import report_of
from radialgate.pipelines.outputs.report.document import Items
from radialgate.pipelines.outputs.report.wording.language import Language

from ..gate_models import write_survey

TARGET = 3.2
QUICK = {"arms_only": True, "mesh_size_mm": 500}
REST_STATED = {"unsurveyed": {"mean_mm": 0.5, "sd_mm": 0.2}}
# Each holds what a template, a page or the conversion to US units might take for its own.
CRACK_TEXT = "40 mm long, at the <b>toe</b> {0}"
REASON = "Ground out to 2 mm & <i>tested</i>; see {report} 17, 见报告"
CRACK = {"member": "arm_1_left", "kind": "crack", "text": CRACK_TEXT}


def verdict_of(beta, findings):
    return decide(findings, basis="system", beta=beta, target=TARGET, governing="skin_stress", surveyed=None)


def accepting(*findings):
    return [Accepted(finding=finding.id, reason=REASON) for finding in findings]


def before_analysis(gate):
    """The findings that need no mesh."""
    return list(assessed_of(gate, Options()).findings)


def of_kind(kind, findings):
    return [finding for finding in findings if finding.kind is kind]


def lists_on_first_screen(result):
    return {block.title: block.items for block in report_of(result).summary if isinstance(block, Items)}


# The verdict


def test_a_new_kind_blocks():
    finding = Finding("fatigue", WHOLE_GATE, "Nobody has said why this need not block.")
    assert (finding.severity, verdict_of(9.0, [finding]).status) == (Severity.BLOCKS, "undetermined")


def test_every_kind_that_does_not_block_says_why():
    harmless = {kind for kind in Kind if not Finding(kind, WHOLE_GATE, "Found.").blocks}
    assert harmless == {kind for kind, (_, why) in WHY_NOT_BLOCKING.items() if len(why.split()) >= 4}


def test_the_kinds_that_must_block():
    serious = {Kind.LIFE_RUN_OUT, Kind.HOIST, Kind.DEFECT, Kind.DROPPED_RECORD, *LOW_BETA}
    assert serious.isdisjoint(WHY_NOT_BLOCKING)


def test_the_manual_lists_every_kind(cases):
    page = (cases.parents[1] / "docs" / "findings.md").read_text("utf-8")
    blocking = page.partition("## What blocks a pass")[2].partition("\n## ")[0]
    harmless = page.partition("## What does not block")[2].partition("\n## ")[0]
    assert {kind for kind in Kind if f"`{kind}`" in harmless} == set(WHY_NOT_BLOCKING)
    assert {kind for kind in Kind if f"`{kind}`" in blocking} == set(Kind) - set(WHY_NOT_BLOCKING)


some_findings = st.lists(st.sampled_from(Kind), max_size=4).map(
    lambda kinds: [Finding(kind, WHOLE_GATE, "Found.") for kind in kinds]
)


@given(
    beta=st.floats(0, 8),
    findings=some_findings,
    basis=st.sampled_from(["system", "published_method"]),
    years=st.none() | st.floats(0, 50),
    surveyed=st.none() | st.dates(),
    system_only=st.booleans(),
)
def test_the_verdict_follows_from_beta_and_the_findings_alone(
    beta, findings, basis, years, surveyed, system_only
):
    verdict = decide(
        findings,
        basis=basis,
        beta=beta,
        target=TARGET,
        governing="rib_bending",
        surveyed=surveyed,
        system_only=system_only,
        remaining_years=years,
    )
    blocked = any(finding.kind not in WHY_NOT_BLOCKING for finding in findings)
    expected = "fails" if beta < TARGET else "undetermined" if blocked else "meets"
    assert (verdict.status, verdict.passes) == (expected, expected == "meets")
    assert verdict.provisional == verdict_of(TARGET, findings[::-1]).provisional


def test_a_beta_that_is_no_number_fails():
    assert verdict_of(float("nan"), []).status == "fails"


# Provisional


def test_a_group_that_nobody_measured_makes_the_verdict_provisional_by_name(gate_like):
    findings = before_analysis(gate_like("coarse", corrosion={"skin": REST_STATED["unsurveyed"]}))
    verdict = verdict_of(4.0, findings)
    assert (verdict.status, verdict.provisional) == ("meets", True)
    named = re.fullmatch(r"Provisional, with no survey of: (.*)\. The gate .*", headline(verdict, findings))
    assert set(named[1].split(", ")) == {"girder_web", "girder_flange", "rib", "diaphragm"}


def test_the_unsurveyed_table_counts_as_stated(gate_like):
    findings = before_analysis(gate_like("coarse", corrosion=REST_STATED))
    verdict = verdict_of(4.0, findings)
    assert (verdict.provisional, headline(verdict, findings)) == (
        False,
        "The gate meets its reliability target",
    )


def test_an_acceptance_leaves_the_verdict_provisional():
    unread = Finding(Kind.UNSURVEYED, OfGroup("skin"), "Nobody measured it.")
    assert verdict_of(4.0, with_acceptances([unread], accepting(unread))).provisional


# Defects


@pytest.mark.parametrize("kind", DEFECT_KINDS)
def test_a_defect_blocks(gate_like, kind):
    findings = before_analysis(gate_like("coarse", defects=[CRACK | {"kind": kind}]))
    (point,) = verdict_of(9.0, findings).open_points
    assert (point.kind, point.part, CRACK_TEXT in point.finding) == ("defect", "arm_1_left", True)
    assert "defect_" not in Language("en")(point.finding) + Language("zh")(point.finding)


@pytest.mark.parametrize("member", ["skin", "girder_2", "arm_2", "rib_1", "trunnion_left", "gate"])
def test_where_a_defect_may_be(gate_like, member):
    findings = before_analysis(gate_like("coarse", defects=[CRACK | {"member": member}]))
    (defect,) = of_kind(Kind.DEFECT, findings)
    assert defect.subject == member
    assert not re.search("[a-z]", Language("zh")(defect.text).replace(CRACK_TEXT, ""))


SOUND_DEFECT = "[[defects]]\nmember = 'skin'\nkind = 'dent'\ntext = 'x'\n"


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            "[[defects]]\nmember = 'arm_3_left'\nkind = 'crack'\ntext = 'x'",
            ("defects[2].member", "arm_2_left"),
        ),
        ("[[defects]]\nmember = 'skin'\nkind = 'split'\ntext = 'x'", ("defects[2].kind", "crack")),
        ("[[defects]]\nmember = 'skin'\nkind = 'crack'\ntext = ' '", ("defects[2].text", "empty")),
        ("[[defects]]\nkind = 'crack'\ntext = 'x'", ("defects[2].member", "missing")),
        ("[[defects]]\nmember = 'skin'\nkind = 'crack'\ntxt = 'x'", ("defects[2].txt",)),
        ("[[accepted]]\nfinding = 'defect-12345678'", ("accepted[1].reason", "missing")),
        ("[[accepted]]\nfinding = 'defect-12345678'\nreason = ''", ("accepted[1].reason", "empty")),
        ("[[accepted]]\nfinding = 3\nreason = 'x'", ("accepted[1].finding",)),
    ],
)
def test_a_bad_entry_is_refused_by_its_key(cases, tmp_path, tables, words):
    gate = tmp_path / "gate.toml"
    gate.write_text((cases / "coarse_gate.toml").read_text("utf-8") + SOUND_DEFECT + tables, "utf-8")
    with pytest.raises(InputError) as refusal:
        before_analysis(read_gate(gate))
    assert [word for word in words if word not in str(refusal.value)] == []


# Acceptances


def test_an_acceptance_answers_its_own_finding_only():
    crack, dent = (Finding(Kind.DEFECT, OfMember("skin"), text) for text in ("A crack.", "A dent."))
    assert verdict_of(4.0, with_acceptances([crack, dent], accepting(crack))).status == "undetermined"
    assert verdict_of(4.0, with_acceptances([crack, dent], accepting(crack, dent))).status == "meets"


@given(beta=st.floats(-5, TARGET, exclude_max=True), findings=some_findings)
def test_no_acceptance_turns_a_low_beta_into_a_pass(beta, findings):
    assert verdict_of(beta, with_acceptances(findings, accepting(*findings))).status == "fails"


@pytest.mark.parametrize("kind", [Kind.TARGET_LOST, Kind.COLLAPSE, Kind.FRICTION])
def test_a_finding_that_is_a_low_beta_cannot_be_accepted(kind):
    low = Finding(kind, WHOLE_GATE, "β is under the target.")
    findings = with_acceptances([low], accepting(low))
    (refusal,) = lapsed(findings, accepting(low))
    assert verdict_of(4.0, findings).status == "undetermined"
    assert "cannot be accepted" in refusal.text


@pytest.mark.parametrize(
    ("kind", "reason", "searched", "allowed"),
    [
        (Kind.DEFECT, REASON, 8.4, 6.0),
        (Kind.DEFECT, REASON, 4.0, 4.0),
        (Kind.ALLOWABLE, REASON, 8.4, 8.4),
        (Kind.LIFE_RUN_OUT, REASON, 8.4, 6.0),
        (Kind.LIFE_RUN_OUT, None, 8.4, None),
    ],
    ids=["raised", "lowered", "caution", "old survey accepted", "old survey"],
)
def test_an_acceptance_holds_for_no_higher_water(gate_like, kind, reason, searched, allowed):
    """The gate's own level is 6 m."""
    finding = Finding(kind, WHOLE_GATE, "Found.", accepted=reason)
    assert (
        allowed_water(WaterLimit("found", searched, True), [finding], gate_like("coarse")).head_m == allowed
    )


@pytest.mark.parametrize("change", [{"text": "60 mm long"}, {"member": "arm_1_right"}, {"kind": "weld"}])
def test_an_acceptance_lapses_when_the_defect_changes(gate_like, change):
    accepted = accepting(*of_kind(Kind.DEFECT, before_analysis(gate_like("coarse", defects=[CRACK]))))
    findings = with_acceptances(before_analysis(gate_like("coarse", defects=[CRACK | change])), accepted)
    (caution,) = lapsed(findings, accepted)
    assert verdict_of(4.0, findings).status == "undetermined"
    assert "has lapsed" in caution.text and REASON in caution.text


def test_the_manuals_acceptance_fits_its_defect(cases, gate_like):
    """Ids stand in users' gate files, so they must be the same in every process and on every machine."""
    page = (cases.parents[1] / "docs" / "findings.md").read_text("utf-8")
    gate = gate_like("coarse", **tomllib.loads("".join(re.findall(r"(?s)```toml\n(.*?)```", page))))
    (crack,) = of_kind(Kind.DEFECT, with_acceptances(before_analysis(gate), gate.accepted))
    assert (crack.id, crack.blocks) == (gate.accepted[0].finding, False)


@pytest.fixture(scope="module")
def cracked(gate_like):
    return assess(gate_like("coarse", corrosion=REST_STATED, defects=[CRACK]), **QUICK)


@pytest.fixture(scope="module")
def accepted_file(cases, cracked, tmp_path_factory):
    """The cracked gate's file, with an acceptance whose id was copied from an English, metric run."""
    file = tmp_path_factory.mktemp("accepted") / "gate.toml"
    tables = f"""
        [corrosion.unsurveyed]
        mean_mm = 0.5
        sd_mm = 0.2
        [[defects]]
        member = "arm_1_left"
        kind = "crack"
        text = "{CRACK_TEXT}"
        [[accepted]]
        finding = "{cracked.findings[0].id}"
        reason = "{REASON}"
    """
    file.write_text((cases / "coarse_gate.toml").read_text("utf-8") + tables, "utf-8")
    return file


@pytest.fixture(scope="module")
def accepted_runs(cli, accepted_file):
    """By language: what was printed, and the folder that was written. The Chinese run is in US units."""
    runs = {}
    for lang, units in (("en", "metric"), ("zh", "us")):
        folder = accepted_file.parent / lang
        options = ("--arms-only", "--mesh-size", 500, "--lang", lang, "--units", units, "--out", folder)
        runs[lang] = SimpleNamespace(printed=cli("assess", accepted_file, *options).out, folder=folder)
    return runs


def test_a_blocking_finding_is_shown_with_its_id(cracked):
    (shown,) = lists_on_first_screen(cracked)["What keeps the gate from passing, and what would settle it"]
    assert cracked.verdict.status == "undetermined"
    assert CRACK_TEXT in shown and cracked.findings[0].id in shown


@pytest.mark.parametrize(
    ("lang", "verdict"),
    [
        ("en", "The arms meet their reliability target (accepted findings: 1)"),
        ("zh", "（已认可的问题：1 项）"),
    ],
)
def test_an_acceptance_is_printed_beside_the_verdict(accepted_runs, lang, verdict):
    run = accepted_runs[lang]
    page = html.fromstring((run.folder / "report.html").read_text("utf-8"))
    paragraphs = docx.Document(run.folder / "report.docx").paragraphs
    conclusions, first_chapter, *_ = (n for n, one in enumerate(paragraphs) if one.style.name == "Heading 1")
    first_screens = {
        "html": page.get_element_by_id("summary").text_content(),
        "word": "".join(paragraph.text for paragraph in paragraphs[conclusions:first_chapter]),
        "terminal": run.printed,
    }
    assert page.get_element_by_id("verdict").get("class") == "passes"
    for place, shown in first_screens.items():
        unwrapped = "".join(shown.split())
        for words in (verdict, CRACK_TEXT, REASON):
            assert "".join(words.split()) in unwrapped, (place, words)
    assert verdict in (run.folder / "published_method.csv").read_text("utf-8-sig")


def test_ids_are_the_same_in_every_run_language_and_system_of_units(cracked, accepted_runs):
    for run in accepted_runs.values():
        stored = read_results(run.folder / "results.json")
        assert stored["verdict"]["status"] == "meets"
        assert {finding["id"] for finding in stored["findings"]} == {f.id for f in cracked.findings}


def test_the_json_holds_the_findings_and_the_released_verdict(cli, accepted_file, tmp_path):
    accepted_file.with_name("lapsed.toml").write_text(
        accepted_file.read_text("utf-8").replace("40 mm long", "55 mm long"), "utf-8"
    )
    options = ("--arms-only", "--mesh-size", 500, "--out", tmp_path, "--json")
    results = cli("assess", accepted_file.with_name("lapsed.toml"), *options).json
    findings, verdict = results["findings"], results["verdict"]
    for finding in findings:
        assert all(isinstance(finding[key], str) for key in ("id", "severity", "kind", "subject", "text"))
        assert finding["severity"] in ("blocks", "caution", "note")
    crack = findings[0]
    assert (crack["severity"], crack["kind"], crack["subject"]) == ("blocks", "defect", "arm_1_left")
    assert "lapsed_acceptance" in [finding["kind"] for finding in findings]
    released = (
        "basis status passes provisional beta target governing system_only remaining_years surveyed open_points "
        "cautions"
    )
    assert set(verdict) == {*released.split(), "checked_on"}
    assert verdict["open_points"] == [
        {"kind": "defect", "part": "arm_1_left", "finding": crack["text"], "remedy": crack["remedy"]}
    ]
    assert (verdict["status"], verdict["cautions"][0]) == ("undetermined", crack["text"])


# What the verdict rests on


@pytest.mark.parametrize(
    ("status", "beta", "blocked"), [("meets", 4.0, False), ("undetermined", 4.0, True), ("fails", 2.0, True)]
)
@pytest.mark.parametrize("reason", [None, "Judged likely."])
def test_an_assumption_is_shown_whatever_the_verdict(cracked, capsys, status, beta, blocked, reason):
    assumption = Finding(Kind.ASSUMPTION, WHOLE_GATE, "β is 2.60 or 3.29.", accepted=reason)
    findings = (*(finding for finding in cracked.findings if blocked or not finding.blocks), assumption)
    verdict = replace(verdict_of(beta, findings), governing=cracked.verdict.governing)
    result = replace(cracked, findings=findings, verdict=verdict)
    print_details(result, Language("en"))
    assert verdict.status == status
    assert assumption.text in lists_on_first_screen(result)["What the verdict rests on"]
    printed = capsys.readouterr().out.partition("What the verdict rests on")[2]
    assert f"  - {assumption.text}" in printed.partition("Read with the verdict")[0]


def test_the_first_screen_says_where_each_groups_loss_comes_from(cracked):
    rests_on = "\n".join(lists_on_first_screen(cracked)["What the verdict rests on"])
    assert "Loss stated in the gate file: arm_flange, arm_web." in rests_on
    assert "stated for such groups: skin, " in rests_on
    assert "Only the arms were assessed" in rests_on


# The age of the survey

THIN = Finding(Kind.LEAST_THICKNESS, OfGroup("arm_web"), "It is under 6 mm.")
BUCKLES = Finding(Kind.BUCKLING, WHOLE_GATE, "It buckles.")


@pytest.fixture
def since_2014(gate_like, monkeypatch):
    """The findings of a gate surveyed in mid-2014, from stand-ins for its life, its β by now and its checks by now."""

    def findings(status, years=None, limited_by=None, beta_now=4.0, reached=()):
        monkeypatch.setattr(f"{overdue.__module__}.system_beta", lambda *_: beta_now)
        rates = [None if status == "unknown_rate" else 0.1]
        search = SimpleNamespace(
            model=SimpleNamespace(analysis=SimpleNamespace(gate=gate_like("coarse")), rates=rates),
            screen=SimpleNamespace(ahead=lambda _: reached),
            target=TARGET,
            by_formula=lambda *_: Reach(years, Stop(limited_by) if reached else None),
        )
        life = SimpleNamespace(status=status, remaining_years=years, limited_by=limited_by, horizon_years=10)
        return list(overdue(search, life, datetime.date(2014, 6, 1)))

    return findings


@pytest.mark.parametrize(
    ("life", "expected"),
    [
        (("limited", 12.7, "target"), []),
        (("limited", 12.5, "target"), [Kind.TARGET_LOST]),
        (("limited", 5.0, "least_thickness", 4.0, [THIN]), [Kind.LIFE_RUN_OUT]),
        (("limited", 5.0, "least_thickness", 3.0, [THIN]), [Kind.TARGET_LOST]),
        (("beyond_horizon",), []),
        (("beyond_horizon", None, None, 3.0), [Kind.TARGET_LOST]),
        (("unknown_rate",), [Kind.LIFE_RUN_OUT]),
        (("not_corroding",), []),
    ],
)
def test_a_life_that_has_run_out_blocks(since_2014, life, expected):
    """12.6 years have passed."""
    assert [finding.kind for finding in since_2014(*life) if finding.blocks] == expected


def test_accepting_a_life_that_has_run_out_covers_one_cause_for_one_year(since_2014, set_day):
    def status(years=5.0, reached=(THIN,)):
        findings = since_2014("limited", years, "least_thickness", reached=reached)
        return verdict_of(4.0, with_acceptances(findings, accepted)).status

    accepted = accepting(*since_2014("limited", 5.0, "least_thickness", reached=[THIN]))
    assert status() == "meets"
    assert status(reached=[THIN, BUCKLES]) == status(years=3.0) == "undetermined"
    set_day("2027-01-01")
    assert status() == "undetermined"


@pytest.mark.parametrize(
    ("passes", "surveyed", "life", "expired"),
    [
        (True, "2014-06-01", {"status": "limited", "remaining_years": 12.5}, True),
        (True, "2014-06-01", {"status": "limited", "remaining_years": 12.7}, False),
        (True, "2014-06-01", {"status": "beyond_horizon", "horizon_years": 12}, True),
        (True, "2014-06-01", {"status": "beyond_horizon", "horizon_years": 50}, False),
        (True, "2014-06-01", {"status": "unknown_rate"}, True),
        (True, "2014-06-01", {"status": "not_corroding", "remaining_years": None}, False),
        (True, None, {"status": "limited", "remaining_years": 1.0}, False),
        (False, "2014-06-01", {"status": "below_target", "remaining_years": 0.0}, False),
    ],
)
def test_a_stored_pass_expires(passes, surveyed, life, expired):
    stored = {
        "verdict": {"passes": passes, "surveyed": surveyed},
        "life": life,
        "inputs": {"criteria": {"inspection_interval_years": 10}},
    }
    assert pass_has_expired(stored) is expired


@pytest.mark.slow
def test_a_batch_shows_acceptances_and_keeps_no_pass_that_has_expired(
    accepted_file, tmp_path, monkeypatch, set_day, capsys
):
    def in_this_process(jobs, _):
        return ((key, run_job(job)) for key, job in jobs.items())

    def summary_on(day):
        set_day(day)
        print_batch(assess_many([accepted_file], survey=survey, out=tmp_path, **QUICK), Language("en"))
        (row,) = csv.DictReader((tmp_path / "summary.csv").read_text("utf-8-sig").splitlines())
        return row["status"], row["verdict"], row["blocked_by"], row["accepted"]

    monkeypatch.setattr(batch_run, "run_locally", in_this_process)
    survey = write_survey(tmp_path / "survey.csv", {"arm flange": [0.6, 0.8, 1.0]}, "2026-06-01")
    assert summary_on("2026-12-31") == ("assessed", "meets", "", "1")
    assert re.search(
        r"MEETS.*\(accepted.*findings:.*1\)", capsys.readouterr().out, re.DOTALL
    )  # its cell wraps
    assert summary_on("2036-05-01") == ("unchanged", "meets", "", "1")
    assert summary_on("2036-07-01") == ("assessed", "undetermined", "life_run_out", "1")


# The whole gate


@pytest.mark.slow
def test_an_accepted_finding_gives_the_gate_its_years_until_the_plate_is_thinner(gate_like):
    def assessed(diaphragm_loss, accepted=()):
        corrosion = REST_STATED | {"diaphragm": {"mean_mm": diaphragm_loss, "sd_mm": 0.1}}
        entries = [entry.model_dump() for entry in accepted]
        gate = gate_like("coarse", corrosion=corrosion, defects=[CRACK], accepted=entries)
        return assess(gate, mesh_size_mm=500)

    blocked = assessed(4.1)
    blocking = [finding for finding in blocked.findings if finding.blocks]
    assert {finding.kind for finding in blocking} == {Kind.DEFECT, Kind.LEAST_THICKNESS}
    assert (blocked.verdict.remaining_years, blocked.system.passes) == (None, False)

    passed = assessed(4.1, accepting(*blocking))
    assert (passed.verdict.status, passed.system.passes) == ("meets", True)
    assert passed.verdict.beta == blocked.verdict.beta
    assert passed.verdict.remaining_years > 0
    assert passed.actions.highest_water.head_m == 6.0

    thinner = assessed(4.3, accepting(*blocking))
    assert [point.kind for point in thinner.verdict.open_points] == ["least_thickness"]
    assert len(of_kind(Kind.LAPSED_ACCEPTANCE, thinner.findings)) == 1


@pytest.mark.slow
def test_a_side_methods_poor_fit_does_not_block(cases, set_day):
    """The published method's parabola misses its points by just over 2 %, and the gate's β does not use it."""
    set_day("2024-06-02")
    gate = cases / "verdicts" / "fallen" / "b.toml"
    whole, arms = (assess(gate, mesh_size_mm=400, arms_only=only) for only in (False, True))
    poor_fits = [finding for finding in whole.findings if "Fitted stresses" in finding.text]
    assert [(finding.kind, finding.severity) for finding in poor_fits] == [(Kind.SIDE_METHOD, Severity.NOTE)]
    assert {point.kind for point in whole.verdict.open_points}.isdisjoint({"fit", "accuracy"})
    # Where the verdict rests on that fit, it does block.
    assert "fit" in {point.kind for point in arms.verdict.open_points}
