"""One value of a key of the gate file, in words."""

import re

from .....geometry.message import Message
from .language import Key, catalogue

_UNIT = re.compile(r"_(mm|m|MPa|kN|t|ft|in|ksi|kip)$")


def varied_label(key: str, value: float) -> str:
    """Such as "water, head = 6 m". A key for which there are no words stays as it is written."""
    table, _, name = key.partition(".")
    if not {table, name} <= catalogue("terms")["keys"].keys():
        return f"{key} = {value:g}"
    unit = _UNIT.search(name)
    amount = f"{value:g} {unit[1]}" if unit else f"{value:g}"
    return Message("{table}, {key} = {amount}", table=Key(table), key=Key(name), amount=amount)
