"""Where records disagree, and what was done about it."""

from dataclasses import dataclass

from ..message import Message
from .records import Readings, Stated, StatedRate


@dataclass(frozen=True)
class NotBelieved:
    """Later readings that show clearly less loss than earlier ones."""

    later: Readings
    earlier: Readings

    @property
    def group(self) -> str:
        return self.later.subject.group

    @property
    def text(self) -> Message:
        return Message(
            "{which}: {file} shows a loss of {mean:.2f} mm, where {earlier} showed {before:.2f} mm. Steel does not "
            "grow back, so the earlier loss is carried forward; if the whole member was renewed, enter that as "
            "a repair.",
            which=self.later.name or Message("{group}", group=self.group),
            file=self.later.source,
            mean=self.later.mean,
            earlier=self.earlier.source,
            before=self.earlier.mean,
        )


@dataclass(frozen=True)
class NotReadAgain(NotBelieved):
    """Later readings that leave out a part which was read earlier, and so say nothing for the better about it."""

    @property
    def text(self) -> Message:
        return Message(
            "{which}: {file} did not read everywhere that {earlier} did, so the earlier loss is carried forward as "
            "well. Read the same places again to show that corrosion has slowed.",
            which=self.later.name or Message("{group}", group=self.group),
            file=self.later.source,
            earlier=self.earlier.source,
        )


@dataclass(frozen=True)
class Overruled:
    """A stated loss that is clearly worse than the readings that replace it, though those are few or old."""

    stated: Stated
    readings: Readings

    @property
    def group(self) -> str:
        return self.stated.subject.group

    @property
    def text(self) -> Message:
        return Message(
            "{key} states a loss of {stated:.2f} mm. It is replaced by {mean:.2f} mm from {file}, whose readings "
            "({count}) are too few or too old to rule it out for every member.",
            key=self.stated.source,
            stated=self.stated.mean,
            mean=self.readings.mean,
            file=self.readings.source,
            count=self.readings.count,
        )


@dataclass(frozen=True)
class SlowRate:
    """A stated rate that is slower than the loss implies. It `holds` only where nothing was read."""

    stated: StatedRate
    implied: float
    holds: bool

    @property
    def group(self) -> str:
        return self.stated.subject.group

    @property
    def text(self) -> Message:
        if self.holds:
            return Message(
                "The years left rest on the rate of {rate:.3f} mm/year in {key}, though that loss and the gate's "
                "age imply {implied:.3f} mm/year.",
                rate=self.stated.rate,
                key=self.stated.source,
                implied=self.implied,
            )
        return Message(
            "The readings of the {group} show up to {implied:.3f} mm/year, and that is used in place of the "
            "{rate:.3f} mm/year in {key}.",
            group=self.group,
            implied=self.implied,
            rate=self.stated.rate,
            key=self.stated.source,
        )


Remark = NotBelieved | Overruled | SlowRate
