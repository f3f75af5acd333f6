"""A value as a TOML file writes it."""

import json


def toml_value(value: object) -> str:
    """A string, number, boolean or list of them."""
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")
