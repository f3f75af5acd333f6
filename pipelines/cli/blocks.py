"""A report's tables, paragraphs and lists on the terminal."""

from collections.abc import Iterable, Sequence

from ..outputs.report.document import Block, Items, Paragraph, Table, text_of
from ..outputs.report.wording.language import Language
from . import console


def print_table(table: Table, columns: Sequence[int], say: Language) -> None:
    numeric = table.numeric
    console.table(
        say(table.caption),
        [say(table.header[index]) for index in columns],
        [[say(text_of(row[index])) for index in columns] for row in table.rows],
        left=next((place for place, index in enumerate(columns) if numeric[index]), len(columns)),
    )


def print_blocks(blocks: Iterable[Block], say: Language) -> None:
    for block in blocks:
        if isinstance(block, Table):
            print_table(block, range(len(block.header)), say)
            print_blocks([Paragraph(block.notes)] if block.notes else [], say)
        elif isinstance(block, Paragraph):
            console.say(say.joined(block.sentences))
        elif isinstance(block, Items):
            console.say(say(block.title))
            for item in block.items:
                console.say(f"  - {say(item)}")
