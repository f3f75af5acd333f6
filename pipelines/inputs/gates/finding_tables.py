"""The gate file's tables for what an inspector found, and for what an engineer accepts."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ....geometry.fields import FileTable, one_of
from ....geometry.message import Message

DEFECT_KINDS = ("crack", "weld", "bolts", "dent", "bow", "other")


def _not_blank(given: Any) -> Any:
    if isinstance(given, str) and not given.strip():
        raise ValueError(Message("must not be empty"))
    return given.strip() if isinstance(given, str) else given


Words = Annotated[str, Field(max_length=2000), BeforeValidator(_not_blank)]


class Defect(FileTable):
    """`member` is named as in the results, such as arm_1_left."""

    member: Words
    kind: Annotated[str, one_of(*DEFECT_KINDS)]
    text: Words


class Accepted(FileTable):
    """`finding` is the id that the report prints beside it."""

    finding: Words
    reason: Words
