import openpyxl
import pytest

from radialgate.pipelines import InputError
from radialgate.pipelines.inputs.hazard import read_hazard

CLEAN = "head_m,annual_exceedance\n5,0.5\n6.5,0.01\n8,0.0001\n"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "h.csv").write_bytes(text.encode(encoding))
    return read_hazard(tmp_path / "h.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-16"),
        ("Synthetic hazard\n\n" + CLEAN.replace("\n", "\r\n") + "\nSource: none\n", "utf-8-sig"),
        ("head_m;annual_exceedance\n5;0,5\n6,5;0,01\n8;1E-04\n", "cp1252"),
        ("水头（m）,年超越概率,备注\n5,50%,\n6.5,1%,设计\n8,0.01%,校核\n", "gbk"),
        ("Annual exceedance (%)\tHead (m)\n0.01\t8\n1\t6.5\n50\t5\n", "utf-8"),
        ("head_m,return_period_years\n5,2\n6.5,100\n8,10000\n", "utf-8"),
        ("head_m,AEP,return_period_years\n5,0.5,1.44\n6.5,0.01,100\n8,1e-4,PMF\n", "utf-8"),
        ("head_ft,AEP\n16.404199,0.5\n21.325459,1e-2\n26.246719,1e-4\n", "utf-8"),
    ],
)
def test_ordinary_tables_give_the_same(tmp_path, text, encoding):
    hazard = read(tmp_path, text, encoding)
    assert hazard.heads == pytest.approx((5, 6.5, 8))
    assert hazard.exceedance == pytest.approx((0.5, 0.01, 1e-4))


def test_a_workbook_with_a_percent_format(tmp_path):
    book = openpyxl.Workbook()
    for row in (["head_m", "annual_exceedance"], [5, 0.5], [6.5, 0.01], [8, 1.5e-5]):
        book.active.append(row)
    for cell in book.active["B"][1:]:
        cell.number_format = "0.0%"
    book.save(tmp_path / "h.xlsx")
    assert read_hazard(tmp_path / "h.xlsx").exceedance == pytest.approx((0.5, 0.01, 1.5e-5))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0.0001", "0.02", "row 4: beside row 3, the higher level is exceeded more often"),
        ("8,", "6.5,", "row 4: the heads must rise"),
        ("6.5,0.01", "6.5,", "B3.*not a plain number"),
        ("6.5,0.01", ",0.01", "A3.*not a plain number"),
        ("0.5", "50", "B2.*over 1"),
        ("0.01", "-0.01", "B3"),
        ("0.01", "nan", "B3"),
        ("8,", "812.5,", "A4.*from 0 to 300"),
        ("6.5,0.01", "6,5,0.01", "row 3: has more cells"),
        ("head_m", "elevation_m", "no elevation"),
        ("6.5,0.01\n8,0.0001\n", "", "has 1 levels"),
        ("8,0.0001\n", "8,0.0001\n\nhead_m,annual_exceedance\n", "2 were found"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("head_m,AEP,return_period_years\n5,0.5,2\n6.5,0.001,100\n", "C3.*does not agree"),
        ("head_m;return_period_years\n5,0;2\n6,5;10.000\n", "B3.*not a plain number"),
    ],
)
def test_a_doubtful_return_period_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)
