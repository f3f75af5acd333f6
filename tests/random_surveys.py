"""A known survey, written in a random layout, unit and cell format."""

import csv
from dataclasses import dataclass

import openpyxl
import xlwt
from openpyxl.styles import Font

# Group, its names in two languages, and its design thickness.
PLATES = (
    ("skin", ("Skin plate", "面板"), 12),
    ("rib", ("Rib", "次梁"), 8),
    ("girder_web", ("Girder web", "主梁腹板"), 14),
    ("arm_flange", ("Arm flange", "支臂翼缘"), 20),
)
MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "mils": 0.0254, "µm": 0.001}
HEADERS = {
    "member": (["Member", "Component"], ["构件", "构件名称"]),
    "design": (["Design", "Nominal thickness"], ["设计厚度", "原始厚度"]),
    "thickness": (
        ["Thickness", "Remaining thickness", "Measured", "Reading"],
        ["实测厚度", "蚀余厚度", "实测值"],
    ),
    "depth": (["Loss", "Corrosion depth"], ["锈蚀量", "锈蚀深度"]),
}


@dataclass(frozen=True)
class Styled:
    value: float
    number_format: str = "General"
    is_struck: bool = False


def random_survey(draw, path):
    """Gives the file, and each group's depths. One plate in eight has lost most of its thickness."""
    path = path.with_suffix(draw.choice((".csv", ".xlsx", ".xls")))
    language, quantity = draw.randrange(2), draw.choice(("thickness", "depth"))
    unit = draw.choice((*MM, "mm", "mm", "%"))
    unit_in = draw.choice(("header", "cell") if path.suffix == ".csv" else ("header", "cell", "format"))
    plates, count = draw.sample(PLATES, draw.randint(1, 4)), draw.randint(3, 6)
    depths = {}
    for group, _, design in plates:
        base = 0.7 * design if draw.random() < 0.125 else 0.1
        depths[group] = [round(base + draw.uniform(0.05, 1.6), 2) for _ in range(count)]

    def cell(depth, design):
        size = depth if quantity == "depth" else design - depth
        value = round(100 * size / design if unit == "%" else size / MM[unit], 5)
        if unit_in == "format":
            return Styled(value / 100, "0.0%") if unit == "%" else Styled(value, f'0.00" {unit}"')
        return f"{value} {unit}" if unit_in == "cell" else value

    words = {role: draw.choice(choices[language]) for role, choices in HEADERS.items()}
    header = [
        words["member"],
        f"{words['design']} (mm)",
        words[quantity] + f" ({unit})" * (unit_in == "header"),
    ]
    lines = [
        [names[language], design, *(cell(d, design) for d in depths[group])]
        for group, names, design in plates
    ]
    rows = _laid_out(draw, header, lines, can_strike=path.suffix != ".csv")
    title = [[("Gate inspection record", "闸门检测记录")[language]], []][: draw.randrange(3)]
    _save([*title, *rows], path)
    return path, depths


def _laid_out(draw, header, lines, *, can_strike):
    """`lines` each hold a member, its design thickness and its readings."""
    points = range(1, len(lines[0]) - 1)
    form = draw.choice(("long", "transposed", "wide", "two header rows"))
    if form == "wide":
        word, bracket, unit = header[2].partition(" (")
        return [[*header[:2], *(f"{word} {point}{bracket}{unit}" for point in points)], *lines]
    if form == "two header rows":
        return [header, [None, None, *(f"P{point}" for point in points)], *lines]
    rows = [[name, design, reading] for name, design, *readings in lines for reading in readings]
    if can_strike and draw.random() < 0.3:
        rows.append([*rows[-1][:2], Styled(rows[-1][1], is_struck=True)])
    return [header, *rows] if form == "long" else [*map(list, zip(header, *rows, strict=True))]


def _save(rows, path):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)
        return
    cells = {
        (row, column): value if isinstance(value, Styled) else Styled(value)
        for row, values in enumerate(rows)
        for column, value in enumerate(values)
        if value is not None
    }
    book = openpyxl.Workbook() if path.suffix == ".xlsx" else xlwt.Workbook()
    sheet = book.active if path.suffix == ".xlsx" else book.add_sheet("Sheet")
    for (row, column), cell in cells.items():
        if path.suffix == ".xlsx":
            written = sheet.cell(row + 1, column + 1, cell.value)
            written.number_format, written.font = cell.number_format, Font(strike=cell.is_struck)
        else:
            font = "font: struck_out on" if cell.is_struck else ""
            sheet.write(row, column, cell.value, xlwt.easyxf(font, cell.number_format))
    book.save(path)
