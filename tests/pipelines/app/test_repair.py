"""The Repair screen, as its script uses the server."""

import pytest

from radialgate.pipelines import read_gate

PLATE = {
    "kind": "cover_plate",
    "member": "arm_1_left",
    "typed": {"thickness_mm": "8", "from": "1.1", "to": "2.3"},
}


def test_a_repair_is_planned_and_removed(page):
    as_it_was = read_gate(page.file)
    assert page.post("/repair/add", **PLATE) == {"reload": True}
    (entry,) = read_gate(page.file).repairs
    assert (entry.member, entry.thickness_mm, entry.along_m, entry.done) == (
        "arm_1_left",
        8,
        (1.1, 2.3),
        None,
    )
    for lang, words in (("en", "8 mm cover plates on the left lower arm"), ("zh", "贴 8 mm 厚钢板")):
        assert words in page.screen("/repair", lang=lang).get_element_by_id("repairs").text_content()
    page.post("/repair/remove", number=1)
    assert read_gate(page.file).model_dump() == as_it_was.model_dump()


@pytest.mark.parametrize(
    ("typed", "said"),
    [({"to": "9"}, "0.00 to 3."), ({"thickness_mm": ""}, "missing"), ({"thickness_mm": "thick"}, "number")],
)
def test_a_repair_that_does_not_fit_is_not_saved(page, typed, said):
    as_it_was = page.file.read_bytes()
    assert said in str(page.post("/repair/add", **PLATE | {"typed": PLATE["typed"] | typed}))
    assert page.file.read_bytes() == as_it_was


def test_no_proposal_can_be_taken_before_there_is_one(page):
    assert "Ask for another" in str(page.post("/repair/take", number=1))
    assert not read_gate(page.file).repairs
