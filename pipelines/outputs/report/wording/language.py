"""Says Messages and Names in one language and one system of units, and leaves users' text as it is."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from .....geometry.message import Message, message_of
from .units import Measured, size_of, us_template, with_us_keys, without_metric

if TYPE_CHECKING:  # `--help` is said without them
    import numpy as np
    from numpy.typing import ArrayLike

    from ....inputs.gates.schema import GateFile

# The placeholders that hold names from results. Any other may hold a user's text, even one that reads "skin".
NAMING = ("name", "member", "group", "groups", "case", "part", "distribution")
# What XML forbids, and the marks that turn text around.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# A key of the gate file within one of our sentences, such as gate.mass_t or cases.flood.opened.
_FILE_KEY = re.compile(r"(?<![\w.{])([a-z]+)(?:\.[a-z]+)?\.([a-z]\w+)", re.ASCII)
_LEVELS = {
    2: ("lower", "upper"),
    3: ("lower", "middle", "upper"),
    4: ("lower", "second", "third", "upper"),
    5: ("lower", "second", "third", "fourth", "upper"),
}


@runtime_checkable
class Templated(Protocol):
    """A Message of `geometry` or of `reliability`."""

    template: str
    values: dict[str, Any]


class Name(str):
    """A key of results.json, such as arm_1_in_plane, to be said in words."""


class Key(str):
    """A table or a key of the gate file, to be said in words."""


@cache
def catalogue(name: str) -> dict[str, Any]:
    """The tables of a TOML file beside this one, or of all those in a folder; and the words of the checks."""
    home = Path(__file__).with_name(name)
    tables: dict[str, Any] = {}
    paths = sorted(home.glob("*.toml")) or [home.with_suffix(".toml")]
    for path in [*paths, home.with_name("checks.toml")]:
        for key, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
            tables.setdefault(key, {}).update(table)
    return tables


@dataclass(frozen=True)
class Language:
    code: str
    girders: int = 2  # decides whether level 2 is the upper one or the middle one
    units: str = "metric"
    vertical: bool = False  # the framing: Chinese names girders and diaphragms by their direction
    keys_in_words: bool = (
        False  # as a report's annex of inputs labels them, since its reader has no gate file
    )

    def __call__(self, text: str) -> str:
        """As a heading, a cell or a sentence: with a capital, unless it opens with a user's text."""
        said = _UNPRINTABLE.sub("\ufffd", self.phrase(text).replace("\r\n", "\n"))
        capital = self.code == "en" and _opens_with_ours(text) and said[:1].isascii()
        return said[:1].upper() + said[1:] if capital else said

    def error(self, error: BaseException) -> str:
        """Any error. One that carries no Message stays as it is."""
        return self.verbatim(message_of(error))

    def verbatim(self, text: str) -> str:
        """Only the wording changes, and all but Messages and Names stays as it was typed.

        In English that is the text itself. Numbers keep their units, unless this language has US ones or the text is a
        refusal of a value that was given in those.
        """
        if isinstance(text, Measured):
            return self.phrase(text)
        if isinstance(text, Name) and self.code != "en":
            return self._name(text)
        if not isinstance(text, Templated):
            return str(text)
        if "in_us_units" in text.values:
            return replace(self, units="us").verbatim(text.values["in_us_units"])
        if self.units == "us" and (shorter := without_metric(text.template, text.values)):
            return self.verbatim(shorter)
        values = {
            key: self._value(key, value)
            if key in NAMING and self.code != "en"
            else self.verbatim(value)
            if isinstance(value, str)
            else value
            for key, value in text.values.items()
        }
        template = self._turned(self._translated("templates", text.template))
        if self.units == "us":
            template = us_template(with_us_keys(template, text.values), text.values)
        return template.format(**values)

    def joined(self, sentences: Iterable[str]) -> str:
        ended = [self(sentence) for sentence in sentences]
        stop, gap = ("。", "") if self.code == "zh" else (".", " ")
        return gap.join(s if s.rstrip().endswith(tuple(".。!！?？")) else s + stop for s in ended)

    def phrase(self, text: str) -> str:
        if isinstance(text, Name):
            return self._name(text)
        if isinstance(text, Key):
            return self._term("keys", text)
        if isinstance(text, Measured):
            return text.us if self.units == "us" else str(text)
        if isinstance(text, Templated):
            values = {key: self._value(key, value) for key, value in text.values.items()}
            template = self._turned(self._translated("templates", text.template))
            if self.keys_in_words:
                template = _FILE_KEY.sub(self._label, template)
            return (us_template(template, text.values) if self.units == "us" else template).format(**values)
        return self._translated("shipped", text)

    def scaled(self, values: "ArrayLike", unit: str) -> "np.ndarray":
        """Metric values, for an axis whose label names `unit`."""
        import numpy as np

        return np.asarray(values) / size_of(unit, self.units)

    def _label(self, dotted: re.Match[str]) -> str:
        table, key = dotted.groups()
        if not {table, key} <= catalogue("terms")["keys"].keys():
            return dotted[0]  # a file's name
        return f"“{self.phrase(Message('{place}: {reason}', place=Key(table), reason=Key(key)))}”"

    def _translated(self, table: str, text: str) -> str:
        return text if self.code == "en" else catalogue(self.code)[table].get(text, text)

    def _turned(self, ours: str) -> str:
        return ours.replace("主横梁", "主纵梁").replace("纵向隔板", "横向隔板") if self.vertical else ours

    def _value(self, key: str, value: Any) -> Any:
        if type(value) is str and key in NAMING:
            return ("、" if self.code == "zh" else ", ").join(map(self._name, value.split(", ")))
        return self.phrase(value) if isinstance(value, str) else value

    def _name(self, name: str) -> str:
        name = name.replace(" ", "_")  # some sentences spell a name with spaces
        if sided := re.fullmatch(r"(.+)_(left|right)", name):
            return self._term("names", f"{sided[2]}_N").format(what=self._name(sided[1]))
        if numbered := re.fullmatch(r"(skin|rib|diaphragm|bracing|cross_bracing)_(\d+)", name):
            return self._term("names", f"{numbered[1]}_N").format(level=numbered[2])
        if levelled := re.fullmatch(r"(arm|girder)_(\d)(.*)", name):
            level = self._term("names", _LEVELS[self.girders][int(levelled[2]) - 1])
            return self._term("names", f"{levelled[1]}_N{levelled[3]}").format(level=level)
        if course := re.fullmatch(r"skin_(\d+)_(\w+)", name):
            return self._term("names", f"skin_N_{course[2]}").format(level=course[1])
        if name.startswith("corrosion_"):
            return self.phrase(Message("corrosion of the {group}", group=name.removeprefix("corrosion_")))
        return self._term("names", name)

    def _term(self, table: str, key: str) -> str:
        terms = catalogue("terms")[table].get(key)
        return self._turned(terms[self.code == "zh"]) if terms else key.replace("_", " ")


def language_for(gate: "GateFile", code: str) -> Language:
    return Language(code, len(gate.girders.heights_m), gate.report_units, gate.gate.framing == "vertical")


def metric_language(gate: "GateFile", code: str) -> Language:
    """For results that are given in metric units, whatever those of the gate's reports."""
    return replace(language_for(gate, code), units="metric")


def _opens_with_ours(text: str) -> bool:
    if not isinstance(text, Templated):
        return isinstance(text, Name | Key)
    first = re.match(r"\{(\w+)", text.template)
    return first is None or first[1] in NAMING or _opens_with_ours(text.values[first[1]])
