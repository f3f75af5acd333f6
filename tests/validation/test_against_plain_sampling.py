"""The engine's β against plain sampling of whole corrosion fields. benchmarks/plain_sampling.py runs all the cases."""

import pytest

from radialgate.pipelines.assessment.second_opinion import SecondOpinion, second_opinion
from radialgate.pipelines.studies.analysis import quiet

from ..sampling_cases import CASES, MESH_SIZE_MM


@pytest.mark.slow
@pytest.mark.parametrize("name", ["deep water, little loss", "uncertain pin friction", "uniform model"])
def test_the_engine_agrees(name):
    opinion = second_opinion(CASES[name], MESH_SIZE_MM, quiet, wanted_error=0.05)
    print(f"{name}: {opinion}")
    assert 2.7 < opinion.beta < 4.2
    assert opinion.plain_error <= 0.05
    assert opinion.beta == pytest.approx(opinion.plain_beta, abs=0.1 + opinion.plain_error)


@pytest.mark.slow
def test_verify_gives_the_second_opinion(cli, cases, tmp_path):
    text = (cases / "coarse_gate.toml").read_text("utf-8").replace("head_m = 6.0", "head_m = 9.0")
    (tmp_path / "gate.toml").write_text(
        text + "[corrosion.unsurveyed]\nmean_mm = 0.5\nsd_mm = 0.1\n", "utf-8"
    )
    arguments = (
        "verify",
        tmp_path / "gate.toml",
        "--reliability",
        "--quick",
        "--skip",
        "mesh",
        "--mesh-size",
        600,
    )
    found = cli(*arguments, "--json").json
    opinion = found["reliability"]
    assert opinion["beta"] == pytest.approx(opinion["plain_beta"], abs=0.03 + 2 * opinion["plain_error"])
    assert [check["status"] for check in found["checks"] if check["part"] == "reliability"] == ["passed"]


@pytest.mark.parametrize(
    ("plain_beta", "corrosion_share", "expected"), [(5.5, 0.9, True), (5.5, 0.1, False), (4.0, 0.9, False)]
)
def test_only_a_higher_plain_beta_is_ever_put_down_to_a_rare_loss(plain_beta, corrosion_share, expected):
    assert SecondOpinion(4.5, plain_beta, 0.02, 40_000, corrosion_share).is_out_of_reach == expected
