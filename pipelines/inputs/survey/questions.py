"""A doubt about a file, with the answers that would settle it. The command line and the page both show these."""

from collections.abc import Iterable
from dataclasses import dataclass

from ....geometry.message import Message, either
from ...errors import InputError

# Each hint's flag on the command line, and what stands there for a value that the user has to supply.
_FLAGS = {
    "names": ("--name", "GROUP"),
    "design_mm": ("--design", "MM"),
    "columns": ("--column", "ROLE"),
    "rows": ("--row", "ROLE"),
    "values": ("--values", "KIND"),
    "unit": ("--unit", "UNIT"),
    "sheets": ("--sheet", "NAME"),
    "gate_id": ("--gate-id", "ID"),
    "date_order": ("--date-order", "ORDER"),
    "member": ("--member", "NAME"),
    "coating_mm": ("--coating", "MM"),
    "hidden": ("--hidden", "WHAT"),
}


@dataclass(frozen=True)
class Choice:
    """One hint of `read_survey`. Without a `value` the user supplies one.

    `key` is the name, the group, the column or the row that it is about, for the hints that have one.
    """

    hint: str
    value: str | None = None
    key: str | None = None

    @property
    def flag(self) -> str:
        return _FLAGS[self.hint][0]

    @property
    def option(self) -> str:
        """As it is typed on the command line."""
        value = self.value or _FLAGS[self.hint][1]
        text = f"{self.key}={value}" if self.key else value
        is_free_text = self.hint == "names" or (self.hint == "sheets" and self.value)
        return (
            f'{self.flag} "{text}"' if is_free_text or " " in text or ":" in text else f"{self.flag} {text}"
        )


@dataclass(frozen=True)
class Answer:
    """Choices that are made together. `meaning` says when or why, as "to count them" does."""

    choices: tuple[Choice, ...]
    meaning: str = ""

    @property
    def text(self) -> str:
        options = " ".join(choice.option for choice in self.choices)
        return (
            Message("{option} {meaning}", option=options, meaning=self.meaning) if self.meaning else options
        )


@dataclass(frozen=True)
class Question:
    """Without `answers`, only a change to the file can settle it, and the `doubt` says which."""

    doubt: str
    answers: tuple[Answer, ...] = ()

    @property
    def text(self) -> str:
        if not self.answers:
            return self.doubt
        listing = either(answer.text for answer in self.answers)
        return Message("{doubt}. You can say {answers}", doubt=self.doubt, answers=listing)


class Unclear(InputError):
    """A file that cannot be read until its `question` is settled."""

    def __init__(self, text: str, question: Question | None = None) -> None:
        super().__init__(text)
        self.question = question or Question(text)


def ask(doubt: str, *answers: Answer) -> Unclear:
    question = Question(doubt, answers)
    return Unclear(question.text, question)


def say(hint: str, value: str | None = None, key: str | None = None, *, meaning: str = "") -> Answer:
    return Answer((Choice(hint, value, key),), meaning)


def together(answers: Iterable[Answer], meaning: str = "") -> Answer:
    return Answer(tuple(choice for answer in answers for choice in answer.choices), meaning)
