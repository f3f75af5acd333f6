"""The Fragility screen."""

import pytest

HAZARD = "水头(m),年超越概率\n6,0.5\n9,0.001\n".encode("gbk")


def test_a_table_that_is_not_monotone_is_not_kept(page):
    answer = page.ask("/fragility/upload", data=HAZARD + b"10,0.1\n", name="h.csv").json
    assert answer["error"].startswith("h.csv: row 4: beside row 3")
    assert not (page.folder / "h.csv").exists()


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"heads": "5,5"}, "one number or two"),
        ({"hazard": "gone.csv"}, "no longer"),
        ({"hazard": "../h.csv"}, "outside"),
    ],
)
def test_a_bad_order_starts_nothing(page, order, cause):
    assert cause in page.post("/fragility/start", **order)["error"]
    assert not page.jobs.latest


@pytest.mark.slow
def test_it_is_shown_in_both_languages_until_its_inputs_change(page):
    assert page.ask("/fragility/upload", data=HAZARD, name="h.csv").json == {"name": "h.csv"}
    assert page.post("/fragility/start", heads="6; 9", frictions="0.3", hazard="h.csv") == {}
    job = page.ended()
    assert (job["state"], job["results"].partition("?")[0]) == ("done", "/fragility")

    stored = page.ask("/fragility/file/json").json
    for lang, words in (("en", "Annual probability of failure"), ("zh", "年失效概率")):
        screen = page.screen("/fragility", lang=lang)
        assert words in screen.xpath("//h2/text()")
        assert (
            screen.xpath("//table[1]/tbody/tr[2]/td[2]/text()")[0].lstrip("* ")[:3]
            == f"{stored['pf'][0][1]:.1e}"[:3]
        )
        assert screen.xpath("//input[@id='heads']/@value | //*[@id='out-of-date']") == ["6; 9"]
        assert page.ask("/fragility/file/pdf", lang=lang).data.startswith(b"%PDF")
    assert page.screen("/run").xpath("//table[@id='runs']//a") == []  # it is no assessment

    (page.folder / "h.csv").write_bytes(HAZARD.replace(b"0.001", b"0.01"))
    assert page.screen("/fragility").xpath("//*[@id='out-of-date']")
    (page.folder / "h.csv").write_bytes(HAZARD)
    assert not page.screen("/fragility").xpath("//*[@id='out-of-date']")
    page.edit(("set", "skin.thickness_mm", "12"))
    assert page.screen("/fragility").xpath("//*[@id='out-of-date']")
