"""The files that `--plot` and `--csv` ask for."""

from pathlib import Path
from typing import Any

from ..files.output import check_writable
from .language import spoken


def check_files(plot: Path | None, csv: Path | None) -> None:
    """Refuse them before the analysis, if they could not be written after it."""
    if plot:
        from ..outputs.plots.write import check_plot_file

        check_plot_file(plot)
    for path in filter(None, (plot, csv)):
        check_writable(path.parent)


def write_files(result: Any, plot: Path | None, csv: Path | None) -> None:
    if plot:
        from ..outputs.plots.write import write_plot

        write_plot(result, plot, lang=spoken().code)
    if csv:
        from ..outputs.tables import write_csv

        write_csv(result, csv)
