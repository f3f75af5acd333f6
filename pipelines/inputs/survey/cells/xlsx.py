"""The appearance of an XLSX file's sheets. calamine gives their values alone.

openpyxl would give the same, but takes several times as long, and refuses some files that Excel and calamine open.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .....geometry.message import Message
from ....errors import InputError
from . import limits
from .draft import Appearance, TextRun
from .number_format import BUILT_IN_PERCENT, adds_words, shown
from .sheet import UNCALCULATED, Address

_WORKBOOK = "xl/workbook.xml"
_NAMED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"')
# A formula, a run of text, a cell without its address, an error, something hidden, or XML in an unusual spelling.
_OUT_OF_THE_ORDINARY = re.compile(rb"""<[frc][>/]|<f |<\w+:c\b|t="e"|hidden=| (?:ht|width)="0|='""")
_DAMAGED = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, RuntimeError, ValueError)


def xlsx_appearance(data: bytes, path: Path) -> dict[str, Appearance]:
    """By the sheet's name. A file that passes a limit is refused before calamine allocates it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_unpacked(archive, path)
            book = _Book(archive, path)
            parts = book.sheet_parts()
            # Counting closing tags refuses a vast file before any of it is parsed.
            filled = sum(xml.count(b"v></") + xml.count(b"is></") for xml in map(book.read, parts.values()))
            limits.check_filled(filled, path)
            scans = {name: _scan(book, part, name) for name, part in parts.items()}
            if book.asks_to_be_calculated and not any(scan.has_results for scan in scans.values()):
                for scan in scans.values():
                    scan.appearance.texts |= dict.fromkeys(scan.zero_formulas, UNCALCULATED)
            return {name: scan.appearance for name, scan in scans.items()}
    except InputError:
        raise
    except _DAMAGED:
        raise InputError(
            Message("{path}: damaged, or not an XLSX workbook; save it as XLSX, XLS or CSV", path=path)
        ) from None


def _check_unpacked(archive: zipfile.ZipFile, path: Path) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED:
        raise InputError(
            Message(
                "{path}: unpacks to more than the limit of {max_unpacked:g} MB",
                path=path,
                max_unpacked=limits.MAX_UNPACKED / 1e6,
            )
        )


class _Style(NamedTuple):
    number_format: str
    is_struck: bool


class _Book:
    """The parts of the file that all its sheets share."""

    def __init__(self, archive: zipfile.ZipFile, path: Path) -> None:
        self.path = path
        self._archive = archive
        # Some programs write backslashes, or other capitals than the links have.
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def read(self, part: str) -> bytes:
        return self._archive.read(self._names[part.lower()])

    def xml(self, part: str) -> Element:
        """Empty if the file lacks that part."""
        return ElementTree.fromstring(self.read(part)) if part.lower() in self._names else Element("none")

    def links(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The id, the kind and the target of each link from a part."""
        folder, name = posixpath.split(part)
        for link in self.xml(f"{folder}/_rels/{name}.rels"):
            target = link.attrib["Target"].replace("\\", "/")
            if not target.startswith("xl/"):
                target = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            yield link.attrib["Id"], link.get("Type", "").rpartition("/")[2], target

    def sheet_parts(self) -> dict[str, str]:
        targets = {link: target for link, _, target in self.links(_WORKBOOK)}
        parts = {}
        for sheet in ElementTree.fromstring(self.read(_WORKBOOK)).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            parts[sheet.attrib["name"]] = targets[link]
        return parts

    @property
    def asks_to_be_calculated(self) -> bool:
        """As programs do that write a 0 for the result of every formula."""
        settings = self.xml(_WORKBOOK).find("{*}calcPr")
        return settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")

    @cached_property
    def styles(self) -> dict[str | None, _Style]:
        """Those that change what a cell shows, by their number."""
        root = self.xml("xl/styles.xml")
        formats = dict(BUILT_IN_PERCENT)
        for custom in root.iterfind("{*}numFmts/{*}numFmt"):
            formats[int(custom.attrib["numFmtId"])] = custom.get("formatCode", "")
        struck = {number for number, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
        styles: dict[str | None, _Style] = {}
        for number, used in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            style = _Style(
                formats.get(int(used.get("numFmtId", 0)), ""), int(used.get("fontId", 0)) in struck
            )
            if style.is_struck or adds_words(style.number_format):
                styles[str(number)] = style
        return styles

    @cached_property
    def rich_texts(self) -> dict[str, Element]:
        """The shared texts that are in several fonts, by their number."""
        texts = self.xml("xl/sharedStrings.xml").iterfind("{*}si")
        return {str(number): text for number, text in enumerate(texts) if text.find("{*}r") is not None}


@dataclass
class _Scan:
    appearance: Appearance
    zero_formulas: list[Address]
    has_results: bool = False  # whether any formula came to something else than 0


def _scan(book: _Book, part: str, name: str) -> _Scan:
    scan = _Scan(Appearance(), [])
    if not _is_plain(book, book.read(part)):
        _scan_cells(book, part, name, scan)
    for address, text in _notes(book, part):
        scan.appearance.add_note(address, text)
    return scan


def _is_plain(book: _Book, xml: bytes) -> bool:
    """Whether a sheet surely shows its values as they are stored, and is within the limit. Most large ones do."""
    styles = {style.decode() for style in set(re.findall(rb' s="(\d+)"', xml))}
    is_styled = book.styles.keys() & {"0", *styles} or book.rich_texts
    cells = _NAMED_CELL.findall(xml)
    if is_styled or _OUT_OF_THE_ORDINARY.search(xml) or not cells or len(cells) != xml.count(b"<c "):
        return False
    columns, rows = map(set, zip(*cells, strict=True))
    width = max(_column_number(letters.decode()) for letters in columns) + 1
    return width * max(map(int, rows)) <= limits.MAX_CELLS


def _scan_cells(book: _Book, part: str, name: str, scan: _Scan) -> None:
    row = -1
    height = width = 0
    for _, element in ElementTree.iterparse(io.BytesIO(book.read(part))):
        if element.tag.endswith("}col") and _is_hidden(element, "width"):
            first = max(int(element.attrib["min"]), 1)
            scan.appearance.hidden_columns.update(range(first - 1, min(int(element.attrib["max"]), 16_384)))
        if not element.tag.endswith("}row"):
            continue
        row = int(element.get("r", row + 2)) - 1
        if _is_hidden(element, "ht"):
            scan.appearance.hidden_rows.add(row)
        for address, cell in _filled_cells(element, row):
            height = max(height, address[0] + 1)
            width = max(width, address[1] + 1)
            if height * width > limits.MAX_CELLS:
                raise _too_far(book.path, name, cell)
            _look_at(cell, address, book, scan)
        element.clear()


def _filled_cells(element: Element, row: int) -> Iterator[tuple[Address, Element]]:
    column = -1
    for cell in element:
        name = cell.get("r")
        address = _address(name) if name else (row, column + 1)
        column = address[1]
        if len(cell):
            yield address, cell


def _look_at(cell: Element, address: Address, book: _Book, scan: _Scan) -> None:
    appearance = scan.appearance
    kind = cell.get("t", "n")
    value = next((part.text for part in cell if part.tag.endswith("}v")), None)
    style = book.styles.get(cell.get("s", "0"))
    if style and style.is_struck:
        appearance.mark(address, is_struck=True)
    if style and kind == "n" and value and (text := shown(float(value), style.number_format)) is not None:
        appearance.texts[address] = text

    if kind == "e":
        appearance.texts[address] = value or "#ERROR"
    elif cell[0].tag.endswith("}f"):
        appearance.mark(address, is_formula=True)
        if not value and kind != "str":
            appearance.texts[address] = UNCALCULATED
        elif value == "0":
            scan.zero_formulas.append(address)
        elif value:
            scan.has_results = True
    elif kind in ("s", "inlineStr"):
        rich = book.rich_texts.get(value or "") if kind == "s" else cell[0]
        if rich is not None and (runs := _runs(rich, is_struck=bool(style and style.is_struck))):
            appearance.show_runs(address, runs)


def _runs(text: Element, *, is_struck: bool) -> list[TextRun]:
    """A run without a font of its own has its cell's."""
    runs = []
    for run in (part for part in text if part.tag.endswith("}r")):
        font = run.find("{*}rPr")
        is_raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        runs.append(
            TextRun(run.findtext("{*}t", ""), is_struck if font is None else _is_struck(font), is_raised)
        )
    return runs


def _notes(book: _Book, part: str) -> Iterator[tuple[Address, str]]:
    """Excel's notes and comments, and each text box at the cell under its corner."""
    for _, kind, target in book.links(part):
        if kind == "comments":
            for note in book.xml(target).iterfind(".//{*}comment"):
                # A threaded comment is kept as a note too, behind a paragraph for older versions of Excel.
                yield _address(note.attrib["ref"]), re.sub(r"(?s)^\[.*?linkid=\d+\s*\S+", "", _words_in(note))
        elif kind == "drawing":
            for shape in (shape for shape in book.xml(target) if _words_in(shape).strip()):
                row = int(shape.findtext("{*}from/{*}row", "0"))
                column = int(shape.findtext("{*}from/{*}col", "0"))
                yield (row, column), " ".join(map(_words_in, shape.iterfind(".//{*}p")))


def _words_in(element: Element) -> str:
    return "".join(text.text or "" for text in element.iterfind(".//{*}t"))


def _is_struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in ("1", "true")


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0


def _address(name: str) -> Address:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column_number(letters)


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    return sum((ord(char) - 64) * 26**power for power, char in enumerate(reversed(letters[:4]))) - 1


def _too_far(path: Path, name: str, cell: Element) -> InputError:
    return InputError(
        Message(
            '{path}: sheet "{label}" reaches cell {address}, past the limit of {max_cells} cells',
            path=path,
            label=name,
            address=cell.get("r", ""),
            max_cells=limits.MAX_CELLS,
        )
    )
