"""The report of an assessment, in English or Chinese.

`content` says what the report holds, in no language and in metric units. `wording` and `figures` put that into
words and pictures, in metric or US units, and `formats` lays it out as HTML, Word and CSV.
"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...assessment.result import Assessment


def write_reports(result: "Assessment", folder: Path, lang: str) -> None:
    """Write the reports, tables and the plot of the fits into `folder`. The CSV tables are always metric."""
    # Matplotlib and python-docx take a second to import, which a refused input should not wait for.
    from .content import report_of
    from .figures.render import render
    from .formats.page import to_html
    from .formats.sheets import to_sheets
    from .formats.word import to_docx
    from .wording.language import language_for

    report = report_of(result)
    say = replace(language_for(result.inputs, lang), keys_in_words=True)
    metric = replace(say, units="metric")
    pictures = {figure.key: render(figure.draw, figure.inches, say) for figure in report.figures}
    files = {
        "report.html": to_html(report, pictures, say).encode("utf-8"),
        "report.docx": to_docx(report, pictures, say),
        "fits.png": pictures["fits"],
        **{name: text.encode("utf-8") for name, text in to_sheets(report, metric).items()},
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
