"""Whatever else an inspector wrote about a member, kept word for word.

No list of words knows every form. So a worded cell that no step has read is a remark, unless it is known to say
nothing of the steel.
"""

import re
from collections.abc import Iterator, Sequence, Set
from itertools import pairwise

from .cells.sheet import Cell
from .layout import TableLayout
from .worded_cells import WordedCells, Words
from .words.defects import asks_for_a_judgement, denies, is_joint, is_ordinary, tells_of_damage
from .words.labels import design_cell, is_quantity
from .words.lengths import fold, is_ditto, is_numeric, is_placeholder
from .words.members import member_in

# Headers and labels of what is no finding: who measured, with what, and what the drawings say.
_OF_THE_PAPERWORK = re.compile(
    r"[人员者]$|签[字名]|[校审复]核|仪器|设备|探头|方法|模式|温度|天气|照片|[图序编型]号|材[质料]|钢[材种]|规格|尺寸|单位|依据|时间|日期"
    r"|\b(?:inspector|operator|technician|by|initials|instrument|gau?ge|probe|method|mode|temp\w*|weather|photos?"
    r"|drawing|dwg|material|steel|size|shape|units?|time|date|id|no|ref\w*)\W*$"
)
_GOOD_GRADE = re.compile(r"(?:[ab]|ii?|[一二])[级类]?|nri|满足|(?:基本)?安全")


def other_words(worded: WordedCells, taken: Set[Cell]) -> Iterator[Words]:
    """The remarks in the cells that are not `taken`: one a cell beside readings, and one a row elsewhere."""
    for row in worded.rows_below_headers:
        unread = [cell for cell in worded.sheet.cells(row) if cell not in taken and cell not in worded.read]
        tables = worded.tables_of_row.get(row, ())
        if _holds_readings(tables):
            for cell in unread:
                if not worded.is_a_label(cell) and _may_be_a_finding(cell, worded.header_over(cell)):
                    yield Words(cell, _with_header(cell, worded.header_over(cell)))
        elif remark := _of_a_row(worded, unread):
            yield remark


def _holds_readings(tables: Sequence[TableLayout]) -> bool:
    return any(table.series for table in tables)


def _of_a_row(worded: WordedCells, cells: Sequence[Cell]) -> Words | None:
    """A row of a checklist, a list of welds or a form, if it is about the steel and its answer is not plainly good."""
    if len(cells) < 2:
        return None
    item = next((cell for cell in cells if not is_numeric(cell.text)), cells[0])
    headers = {cell: worded.header_over(cell) for cell in cells}
    answers = [
        cell
        for before, cell in pairwise(cells)
        if cell.column > item.column
        and (headers[cell] or before is item)
        and _may_be_a_finding(cell, headers[cell] or item.text)
    ]
    is_about_the_steel = any(
        _is_of_the_steel(text) for text in (item.text, *(headers[cell] for cell in answers))
    )
    if not (answers and is_about_the_steel):
        return None
    told = [_with_header(cell, headers[cell]) for cell in cells if cell.column > item.column]
    return Words(answers[0], f"{item.text}: {'; '.join(told)}")


def _is_of_the_steel(text: str) -> bool:
    is_a_member = bool(member_in(text, {}).named)
    return is_a_member or is_joint(text) or tells_of_damage(text) or asks_for_a_judgement(text)


def _may_be_a_finding(cell: Cell, header: str) -> bool:
    text = cell.text
    is_no_answer = is_numeric(text) or is_placeholder(text) or is_ditto(text) or text.startswith("#")
    if is_no_answer or _OF_THE_PAPERWORK.search(fold(header)):
        return False
    if asks_for_a_judgement(header) and _GOOD_GRADE.fullmatch(fold(text)):
        return False
    return not (denies(text) or is_ordinary(text) or is_quantity(text) or design_cell(text))


def _with_header(cell: Cell, header: str) -> str:
    return f"{header}: {cell.text}" if header else cell.text
