"""A blank survey workbook in Chinese and English, whose columns are read by their headers alone."""

from collections.abc import Sequence
from pathlib import Path

from ....geometry.message import Message
from ...errors import InputError
from ...files.output import staged
from .words.lengths import fold

GUIDE_SHEET = "填写说明 Guide"
_ROWS = 5000
# Header, role and width. Workbooks already filled in depend on these headers, so add to them, never change one.
_COLUMNS = (
    ("构件\nMember", "member", 28),
    ("层位（1 = 最下层）\nLevel (1 = lowest)", "level", 20),
    ("左右\nSide", "side", 11),
    ("构件编号\nMember no.", "number", 13),
    ("测点位置\nPosition", "location", 22),
    ("设计厚度\nDesign thickness (mm)", "design", 23),
    ("实测厚度\nMeasured thickness (mm)", "thickness", 25),
    ("应扣除的涂层\nCoating to subtract (mm)", "coating", 25),
    ("检测日期\nDate", "date", 13),
    ("备注\nRemarks", "remark", 24),
)
TEMPLATE_ROLES = {fold(header): role for header, role, _ in _COLUMNS}
_CHOICES = {
    "member": (
        *("面板 Skin plate", "主梁腹板 Girder web", "主梁翼缘 Girder flange", "次梁腹板 Rib web"),
        *("次梁翼缘 Rib flange", "隔板 Diaphragm web", "隔板翼缘 Diaphragm flange", "支臂翼缘 Arm flange"),
        *("支臂腹板 Arm web", "斜撑腹板 Bracing web", "斜撑翼缘 Bracing flange"),
    ),
    "level": ("下 lower", "中 middle", "上 upper", "1", "2", "3", "4", "5"),
    "side": ("左 left", "右 right"),
}
_GUIDE = (
    (
        "每个测点填一行，单位为毫米。不要改动表头。",
        "Fill in one row for each point, in millimetres. Leave the headers as they are.",
    ),
    (
        "构件：从列表中选择。留空则与上一行是同一构件。",
        "Member: choose from the list. A blank means the same member as the row above.",
    ),
    (
        "层位、左右：主梁和支臂须填写，以便分别统计。层位填数字时自下而上计。构件不变时，留空即同上一行。",
        "Level and side: give them for girders and arms, so that each has its own statistics. A number"
        " counts from the lowest. While the member is the same, a blank repeats the row above.",
    ),
    (
        "构件编号：用于区分同类构件，如各根次梁。可不填；构件不变时，留空即同上一行。",
        "Member no.: tells like members apart, such as the ribs. It is optional; a blank repeats likewise.",
    ),
    (
        "测点位置、备注：可任意填写。位置为“平均”“最小值”等且数值与其余各行相符的行不计为测点。",
        "Position and remarks: any text. A row called Mean or Min that works out from the others is no point.",
    ),
    ("设计厚度：图纸上的板厚。", "Design thickness: the plate's thickness on the drawings."),
    (
        "实测厚度：除锈后的读数。锈穿处填“锈穿”。",
        'Measured thickness: the reading with the rust removed. Where the plate is holed, write "holed".',
    ),
    (
        "应扣除的涂层：仅当读数包含涂层时，填写其所含涂层的总厚度；否则留空。",
        "Coating to subtract: only if the reading includes paint, all the paint that it includes."
        " Otherwise leave it blank.",
    ),
    (
        "检测日期：按“年-月-日”填在第一行；日期变化时再填。",
        "Date: year-month-day, in the first row and wherever it changes.",
    ),
    ("填好后运行：radialgate survey 文件名", "Then run: radialgate survey FILE"),
)


def is_template_header(row: Sequence[str]) -> bool:
    roles = {TEMPLATE_ROLES.get(fold(text)) for text in row[:20] if len(text) > 8}
    return {"member", "thickness", "coating"} <= roles


def write_template(path: str | Path, *, overwrite: bool = False) -> None:
    """Write the blank workbook. It holds no example rows, which could be left in and counted."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    path = Path(path)
    if path.suffix.lower() != ".xlsx":
        raise InputError(
            Message("{path}: the template is a workbook; give a name that ends in .xlsx", path=path)
        )
    if path.exists() and not overwrite:
        raise InputError(
            Message("{path}: exists already; choose another name, or pass --force to replace it", path=path)
        )
    book = Workbook()
    sheet, guide = book.active, book.create_sheet(GUIDE_SHEET)
    sheet.title, sheet.freeze_panes, sheet.print_title_rows = "测厚 Readings", "B2", "1:1"
    sheet.row_dimensions[1].height = 36
    for index, (header, role, width) in enumerate(_COLUMNS, 1):
        cell = sheet.cell(1, index, header)
        cell.font, cell.fill = (
            Font(name="Calibri", size=11, bold=True),
            PatternFill("solid", fgColor="DDE8F3"),
        )
        cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        column = sheet.column_dimensions[cell.column_letter]
        column.width, column.alignment = width, Alignment(horizontal="center")
        # As text, a position such as 3-1 is not turned into a date.
        column.number_format = {"date": "yyyy-mm-dd", "location": "@", "number": "@"}.get(role, "General")
        if role in _CHOICES:
            rule = DataValidation(type="list", formula1=f'"{",".join(_CHOICES[role])}"')
        elif role in ("design", "coating"):
            low, high = ("2.5", "200") if role == "design" else ("0", "3")
            rule = DataValidation(type="decimal", operator="between", formula1=low, formula2=high)
            rule.error, rule.showErrorMessage = f"{low} – {high} mm", True
        else:
            continue
        rule.add(f"{cell.column_letter}2:{cell.column_letter}{_ROWS}")
        sheet.add_data_validation(rule)
    for row, texts in enumerate(_GUIDE, 1):
        guide.row_dimensions[row].height = 36
        for index, text in enumerate(texts, 1):
            cell = guide.cell(row, index, text)
            cell.alignment = Alignment(vertical="center", wrap_text=True)
            guide.column_dimensions[cell.column_letter].width = 70
    for page in (sheet, guide):
        page.page_setup.orientation, page.page_setup.paperSize, page.page_setup.fitToHeight = (
            "landscape",
            9,
            0,
        )
        page.sheet_properties.pageSetUpPr.fitToPage = True
    with staged(path.parent) as folder:
        book.save(folder / path.name)
