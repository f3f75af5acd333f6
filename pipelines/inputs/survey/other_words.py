"""Whatever else an inspector wrote, kept word for word.

No list of words knows every form. So a worded cell that no step has read is a remark, unless it is known to say
nothing of the steel.
"""

import re
from collections.abc import Iterator, Sequence, Set

from .cells.sheet import Cell
from .worded_cells import WordedCells, Words
from .words.dates import date_in
from .words.defects import asks_for_a_judgement, defects_in, denies, is_joint, is_ordinary, tells_of_damage
from .words.identity import identity_in
from .words.labels import design_cell, design_in, gate_in, is_prose, is_quantity, is_title, role_of
from .words.lengths import fold, is_ditto, is_numeric, is_placeholder, unit_in
from .words.members import member_in
from .words.roles import Role

# Headers and labels of what is no finding: who measured, with what, and what the drawings say.
_OF_THE_PAPERWORK = re.compile(
    r"[人员者]$|签[字名]|[校审复]核|仪器|设备|探头|方法|模式|温度|天气|[图序编型片]号|材[质料]|钢[材种]|规格|尺寸|单位|依据|时间|日期"
    r"|期限|工程|项目名称|^(?:检[测验]|记录|批准|编制|制表)$|声速|耦合|以下空白|续表|第 ?\d+ ?页|^page \d"
    r"|\b(?:inspector|operator|technician|by|initials|instrument|gau?ge|probe|method|mode|temp\w*|weather|photo|file"
    r"|drawing|dwg|material|steel|size|shape|units?|time|da(?:te|y)|id|no|ref\w*|client|owner|project|job|dam|site"
    r"|signed|signature|couplant|velocity|serial|page|sheet|standard|procedure)\W*$"
)
_GOOD_GRADE = re.compile(r"(?:[ab]|ii?|[一二])[级类]?|nri|满足|(?:基本)?安全")
_NAMING = (Role.MEMBER, Role.PLACE, Role.LOCATION, Role.POINT)
_QUESTION = re.compile(r"是否|能否|有无|\?")


def other_words(worded: WordedCells, taken: Set[Cell]) -> Iterator[Words]:
    """The remarks in the cells that are not `taken`: one a cell beside readings, and one a row elsewhere."""
    first_read = min(worded.rows_read, default=-1)
    for row in worded.rows_below_headers:
        cells = [*worded.sheet.cells(row)]
        if row in worded.rows_read:
            for cell in cells:
                is_unread = not (cell in taken or cell in worded.read or worded.is_a_label(cell))
                header = worded.header_over(cell)
                says_no_more = _is_a_name(cell.text, header) and not identity_in(cell.text).number
                if is_unread and not says_no_more and _may_be_a_finding(cell.text, header):
                    yield Words(cell, _with_header(cell, worded))
        elif not worded.heads_a_block(row):
            answers = [cell for cell in _answers(cells, worded) if cell not in taken]
            is_in_the_heading = row < first_read and row not in worded.tables_of_row
            if answers and (not is_in_the_heading or _is_about_the_steel(cells)):
                yield Words(answers[0], "; ".join(_with_header(cell, worded) for cell in cells))


def _answers(cells: Sequence[Cell], worded: WordedCells) -> Iterator[Cell]:
    """Of a row without readings, such as a checklist's or a form's, the cells that may tell of the steel."""
    before = ""
    for cell in cells:
        header = worded.header_over(cell)
        own_label, colon, _ = fold(cell.text).partition(":")
        is_of_the_paperwork = any(
            _OF_THE_PAPERWORK.search(fold(label))
            for label in (own_label if colon or not header else "", "" if header else before)
            if len(label) < 24
        )
        if not (is_of_the_paperwork or _is_a_name(cell.text, header)) and _is_an_answer(
            cell.text, header, before
        ):
            yield cell
        before = cell.text


def _is_a_name(text: str, header: str) -> bool:
    return role_of(header) in _NAMING and member_in(text, {}).named and not is_prose(text)


def _is_an_answer(text: str, header: str, before: str) -> bool:
    """`before` is the text of the cell to its left."""
    if is_numeric(text):
        return _counts_faults(header) and bool(re.search("[1-9]", text))
    if _QUESTION.search(fold(before)) and not defects_in(_QUESTION.sub(" ", fold(before))):
        return not re.fullmatch("是|能|y(?:es)?", fold(text))
    return not _only_names(text) and _may_be_a_finding(text, header)


def _counts_faults(header: str) -> bool:
    """As "No. loose", 缺失数量 and a score do."""
    names_faults = bool(header and (defects_in(header) or defects_in(f"bolts {header}")))
    return (
        names_faults
        or bool(re.search(r"实有|合格数|\b(?:present|passed|found)\b", fold(header)))
        or (asks_for_a_judgement(header) and not unit_in(header))
    )


def _only_names(text: str) -> bool:
    """Whether a cell is a title, a date, a gate, a size or a question, and so finds nothing by itself."""
    is_short = len(text.split()) <= 4 and len(re.findall("[一-鿿]", text)) <= 6
    if is_short and (date_in(text) or gate_in(text) or role_of(text) or not re.search(r"[^\W\d]{2}", text)):
        return True
    return bool(is_title(text) or design_in(text) or _QUESTION.search(fold(text)))


def _is_about_the_steel(cells: Sequence[Cell]) -> bool:
    """For a row above the readings, where most words only say whose they are."""
    if len(cells) < 2:
        return False
    label = cells[0].text
    is_a_member = bool(member_in(label, {}).named)
    return is_a_member or is_joint(label) or tells_of_damage(label) or asks_for_a_judgement(label)


def _may_be_a_finding(text: str, header: str) -> bool:
    is_no_answer = is_numeric(text) or is_placeholder(text) or is_ditto(text) or text.startswith("#")
    if is_no_answer or _OF_THE_PAPERWORK.search(fold(header)):
        return False
    if asks_for_a_judgement(header) and _GOOD_GRADE.fullmatch(fold(text)):
        return False
    return not (denies(text) or is_ordinary(text) or is_quantity(text) or design_cell(text))


def _with_header(cell: Cell, worded: WordedCells) -> str:
    header = worded.header_over(cell)
    return f"{header}: {cell.text}" if header else cell.text
