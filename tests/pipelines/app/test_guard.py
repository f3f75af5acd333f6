"""Only the page's own requests are answered, and only about its folder."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

from radialgate.pipelines.app import words

SCREENS = ("/", "/new", "/gate", "/survey", "/run", "/results/compare")


def test_every_address_needs_the_token(page):
    rules = list(page.client.application.url_map.iter_rules())
    assert len(rules) > 20
    for rule in rules:
        path = (
            re.sub(r"<any\((\w+).*?>", r"\1", rule.rule)
            .replace("<name>", "page.css")
            .replace("<suffix>", "png")
        )
        body = {} if "POST" in rule.methods else None
        assert {page.ask(path, body, token=token).status_code for token in ("", "kez", "密")} == {403}, path


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:8124"},
        {"Origin": "null"},
        {"Host": "other.invalid:8123"},
        {"Host": "other.invalid:8123", "Origin": "http://other.invalid:8123"},
    ],
)
def test_another_origin_or_host_is_refused(page, headers):
    before = page.file.read_bytes()
    change = {"revision": page.revision(), "edits": [{"action": "set", "key": "water.head_m", "text": "5"}]}
    assert page.ask("/gate/edit", change, headers=headers).status_code == 403
    assert page.file.read_bytes() == before
    assert page.ask("/gate/edit", change, headers={"Origin": "http://127.0.0.1:8123"}).json["saved"]


def test_a_path_outside_the_folder_is_refused(page):
    outside = shutil.copy(page.file, page.folder.parent / "outside.toml")
    (page.folder / "link.toml").symlink_to(outside)
    (page.folder / "a-results").symlink_to(page.folder.parent)
    for name in (
        "../outside.toml",
        "..\\outside.toml",
        str(outside),
        "link.toml",
        "C:\\outside.toml",
        "a\0.toml",
    ):
        assert {
            page.ask(path, file=name).status_code for path in ("/gate", "/survey", "/run", "/results")
        } == {403}
    for run in ("..", "a-results", "a-results/gates"):
        assert page.ask("/results/file/results.json", run=run).status_code == 403
    assert [row.get("data-file") for row in page.screen("/").xpath("//tr[@data-file]")] == ["a.toml"]
    assert "outside" in page.post("/run/start", cases=["hoisting"])["error"]
    assert "outside" in page.post("/survey/add", survey="../outside.toml")["error"]
    assert page.upload("../s.csv", b"member,depth\nskin,1\n")["error"]
    assert {path.name for path in page.folder.parent.iterdir()} == {"gates", "outside.toml"}


@pytest.mark.parametrize("line", ['survey = "../s.csv"', '[criteria]\nrating = "../s.csv"'])
def test_a_file_that_the_gate_names_outside_is_not_read(page, line):
    (page.folder.parent / "s.csv").write_text("member,depth_mm\nskin,0.777\n")
    page.file.write_text(page.file.read_text().replace("life_years = 5\n", f"life_years = 5\n{line}\n"))
    assert "outside" in page.post("/run/start", cases=["hoisting"])["error"]
    assert "0.777" not in page.ask("/survey").text


def test_an_upload_has_the_readers_limits(page):
    assert page.ask("/survey/upload", data=b"1" * 10_000_001, name="s.csv", revision="").status_code == 413
    assert "PDF" in page.upload("s.csv", b"%PDF-1.4")["error"]
    assert page.upload("s.exe", b"member,depth\nskin,1\n")["error"]
    assert [path.name for path in page.folder.iterdir()] == ["a.toml"]


def test_users_text_stays_text(page):
    text = "</script></textarea>\"'><img src=x> {{ 7*7 }} {x}"
    page.edit(("set", "name", text), ("set", "notes", text))
    page.upload("s.csv", f"member,depth_mm\nskin,1\n{text},2\n".encode())
    page.post("/survey/choose", survey="s.csv", hint="gate_id", value=text)
    for path in SCREENS:
        assert not page.screen(path).xpath("//img[@src='x']")
    assert page.screen("/gate").get_element_by_id("name").get("value") == text
    assert page.screen("/survey").xpath("//td[@data-cell='A3']")[0].text == text


def test_every_word_that_a_screen_asks_for_exists():
    app = Path(words.__file__).parent
    asked = {
        name
        for path in app.glob("templates/*")
        for name in re.findall(r"\bw\.(\w+)", path.read_text("utf-8"))
    }
    known = tomllib.loads((app / "words.toml").read_text("utf-8"))
    assert asked - set(known) - set(dir(words.Words("en"))) == set()
