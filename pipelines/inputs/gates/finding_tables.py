"""The gate file's tables for what an inspector found, and for what an engineer accepts."""

import datetime
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ....geometry.fields import FileTable, between, one_of
from ....geometry.message import Message

DEFECT_KINDS = ("crack", "weld", "bolts", "dent", "bow", "other")


def _not_blank(given: Any) -> Any:
    if isinstance(given, str) and not given.strip():
        raise ValueError(Message("must not be empty"))
    return given.strip() if isinstance(given, str) else given


Words = Annotated[str, Field(max_length=2000), BeforeValidator(_not_blank)]


def _as_a_day(given: Any) -> Any:
    try:
        return datetime.date.fromisoformat(str(given).strip()[:10]).isoformat()
    except ValueError:
        raise ValueError(Message("must be a date, like 2020-06-03")) from None


Day = Annotated[str, BeforeValidator(_as_a_day)]


class Defect(FileTable):
    """`member` is named as in the results, such as arm_1_left."""

    member: Words
    kind: Annotated[str, one_of(*DEFECT_KINDS)]
    text: Words
    found: Day | None = None  # which tells whether a repair came after it
    size_mm: Annotated[float, between(0.1, 500)] | None = (
        None  # of a brace's bow or dent, which enters its check
    )

    @model_validator(mode="after")
    def _size_is_used(self) -> Self:
        if self.size_mm and not (self.kind in ("bow", "dent") and "bracing" in self.member):
            raise ValueError(
                Message("size_mm is for the bow or the dent of a brace; give any other size in the text")
            )
        return self


class Accepted(FileTable):
    """`finding` is the id that the report prints beside it."""

    finding: Words
    reason: Words
