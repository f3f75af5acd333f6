"""A job's result, worded in every language and stored beside the gate's results for the page to show."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..outputs.report.document import Block, Cell, Items, Paragraph, Table, text_of
from ..outputs.report.wording.language import Language
from .folder import Folder

SHOWN = "shown.json"


def worded(blocks: Iterable[Block], say: Language) -> Iterator[dict[str, Any]]:
    """Each block as a `text`, or as a title with what is `listed` or with its `header` and `rows`."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield {"text": say.joined(block.sentences)}
        elif isinstance(block, Items):
            yield {"title": say(block.title), "listed": [*map(say, block.items)]}
        elif isinstance(block, Table):
            rows = [
                [{"text": say(text_of(cell)), "alarm": isinstance(cell, Cell) and cell.alarm} for cell in row]
                for row in block.rows
            ]
            yield {"title": say(block.caption), "header": [*map(say, block.header)], "rows": rows}
            yield from ({"text": say(note)} for note in block.notes)


def latest_shown(folder: Folder, file: str, suffix: str) -> tuple[str, dict[str, Any]] | None:
    """Of the jobs whose folders end so: the latest's folder, from the page's, and what is to be shown of it."""
    results = f"{Path(file).stem}-results"
    places = [f"{results}/{place.name}" for place in folder.inside(results).glob(f"*{suffix}")]
    for place in sorted(places, reverse=True):
        with suppress(OSError, ValueError):
            shown = json.loads(folder.inside(f"{place}/{SHOWN}").read_bytes())
            if isinstance(shown, dict) and {"fingerprint", "typed", "blocks"} <= shown.keys():
                return place, shown
    return None
