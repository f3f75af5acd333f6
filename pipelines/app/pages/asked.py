"""What a request holds, checked."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from flask import abort, g, jsonify, request
from pydantic import TypeAdapter, ValidationError

from ....geometry.message import Message, about
from ...errors import InputError
from ...files.scratch import scratch_folder
from ..folder import SURVEY_SUFFIXES, check_name
from ..saving import GateFiles, Stored

T = TypeVar("T")


def body(kind: type[T]) -> T:
    try:
        return TypeAdapter(kind).validate_json(request.get_data())
    except ValidationError:
        abort(400)


def files() -> GateFiles:
    return g.files


def stored() -> Stored:
    """The gate file that the address names."""
    return files().stored(request.args["file"])


def uploaded(read: Callable[[Path], object]) -> str:
    """The name under which the table in the request has been kept. One that `read` refuses is not kept."""
    name = request.args["name"]
    folder = files().folder
    check_name(name)
    if Path(name).suffix.lower() not in SURVEY_SUFFIXES:
        raise InputError(about(name, Message("is no table; give an Excel workbook or a CSV file")))
    data = request.get_data()
    with scratch_folder(folder.root) as scratch:
        copy = scratch / "upload" / name
        copy.parent.mkdir()
        copy.write_bytes(data)
        try:
            read(copy)
        except InputError as error:
            abort(jsonify(error=g.words.error(error).replace(str(copy.relative_to(folder.root)), name)))
    return folder.keep(name, data)
