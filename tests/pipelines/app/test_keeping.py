"""Gates are copied, renamed and removed with all that belongs to them."""

import pytest

from radialgate.pipelines import read_gate
from radialgate.pipelines.studies.corrosion import corrosion_of

SHARED = "gate,member,depth_mm\n" + "".join(
    f"{gate},skin,{depth + step}\n"
    for gate, depth in (("1#", 0.5), ("2#", 1.5), ("10#", 2.5))
    for step in (0, 0.2)
)


def listed(page):
    return page.screen("/").xpath("//tr/@data-file")


def named(page, action, name, file="a.toml"):
    return page.ask(f"/{action}", {"name": name}, file=file).json


def test_gate_2_comes_before_gate_10(page):
    for name in ("Gate 10", "Gate 2"):
        named(page, "like", name)
    assert listed(page) == ["a.toml", "Gate 2.toml", "Gate 10.toml"]


def test_a_like_gate_has_nothing_that_was_found_on_the_first(page):
    found = '[[defects]]\nkind = "crack"\nmember = "arm_1_left"\ntext = "x"\n'
    found += '[[repairs]]\nkind = "recoat"\ndone = 2026-01-01\n'
    page.file.write_text(page.file.read_text() + found)
    page.upload("s.csv", b"member,depth_mm\nskin,1\n")
    named(page, "like", "b")
    first, like = read_gate(page.file), read_gate(page.folder / "b.toml")
    assert (len(first.defects), len(first.repairs), first.corrosion.survey) == (1, 1, ("s.csv",))
    assert (like.defects, like.repairs, like.corrosion.survey, like.corrosion.arm_flange) == (
        (),
        (),
        (),
        None,
    )
    assert (like.name, like.arms, like.water, like.corrosion.years_in_service) == (
        "b",
        first.arms,
        first.water,
        20,
    )


def test_each_gate_of_a_shared_workbook_gets_its_own_readings(page):
    page.upload("old.csv", b"2001-01-01\ngate,member,depth_mm\n1#,skin,0.1\n2#,skin,0.2\n")
    page.post("/survey/choose", survey="old.csv", hint="gate_id", value="1")
    page.upload("all.csv", f"2020-01-01\n{SHARED}".encode())
    assert page.screen("/survey", survey="all.csv").xpath("//*[@id='one-for-each']")
    page.post("/survey/for-each", survey="all.csv")
    gates = [corrosion_of(read_gate(page.folder / f"a {n}.toml")) for n in (1, 2, 10)]
    means = [sorted(round(each.groups["skin"].mean_mm, 6) for each in gate.surveys) for gate in gates]
    assert means == [[0.1, 0.6], [0.2, 1.6], [2.6]]


def test_files_from_elsewhere_keep_their_names_or_are_refused(page):
    def brought(name, data):
        return page.ask("/bring", data=data, name=name).json.get("error", "")

    assert [brought("b.toml", page.file.read_bytes()), brought("s.csv", SHARED.encode())] == ["", ""]
    assert brought("s.csv", SHARED.encode()) == ""
    assert "exists already" in brought("s.csv", b"member,depth_mm\nskin,1\n")
    assert "is missing" in brought("c.toml", b"format = 1")
    assert sorted(path.name for path in page.folder.iterdir()) == ["a.toml", "b.toml", "s.csv"]


@pytest.mark.parametrize("action", ["like", "copy", "rename"])
@pytest.mark.parametrize("name", ["B", "", "../c", "con"])
def test_a_name_that_is_taken_or_bad_changes_nothing(page, action, name):
    named(page, "like", "b")
    before = {path: path.read_bytes() for path in page.folder.iterdir()}
    assert list(named(page, action, name)["faults"]) == ["name"]
    assert {path: path.read_bytes() for path in page.folder.iterdir()} == before


def test_a_removed_gate_comes_back_whole_and_leaves_nothing_to_its_namesake(page):
    (page.folder / "a-results").mkdir()
    (page.folder / "a-results" / "report.html").write_text("old")
    page.edit(("set", "water.head_m", "900"))
    before = {path: path.read_bytes() for path in page.folder.rglob("*") if path.is_file()}
    page.ask("/remove", {})
    assert [path.name for path in page.folder.iterdir()] == [".removed"]

    (back,) = page.screen("/").xpath("//*[@id='removed']//@data-post")
    page.ask("/new", {"name": "a", "start": "folsom"})
    assert sorted(path.name for path in page.folder.iterdir()) == [".removed", "a.toml"]
    restore = {"key": back.partition("key=")[2].partition("&")[0]}
    page.ask("/restore", {}, **restore)
    assert sorted(listed(page)) == ["a (2).toml", "a.toml"]
    page.file.unlink()
    for path in page.folder.glob("*(2)*"):
        path.rename(path.with_name(path.name.replace(" (2)", "")))
    assert {path: path.read_bytes() for path in page.folder.rglob("*") if path.is_file()} == before


def test_a_new_gate_inherits_nothing_from_a_file_that_was_deleted_by_hand(page):
    (page.folder / "a-results").mkdir()
    page.edit(("set", "water.head_m", "900"))
    page.file.unlink()
    page.ask("/new", {"name": "a", "start": "folsom"})
    assert sorted(path.name for path in page.folder.iterdir()) == [".removed", "a.toml"]
