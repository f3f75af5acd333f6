"""All the steps of one gate's assessment, with the models behind them."""

from dataclasses import dataclass

from ..studies.buckling import QuickBuckling
from .advice.advise import Advice
from .appraisal import Appraisal
from .assessed import Assessed
from .findings import Finding
from .published import PublishedMethod
from .results.details import Details
from .results.second_level import SecondLevel
from .results.today import Today
from .screens.screen import Screen
from .verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Judged:
    assessed: Assessed
    today: Today
    details: Details
    buckling: QuickBuckling
    screen: Screen
    collapse: SecondLevel | None
    advice: Advice
    published: PublishedMethod | None
    findings: tuple[Finding, ...]
    verdict: Verdict
    appraisal: Appraisal

    @property
    def blocking(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.blocks]
