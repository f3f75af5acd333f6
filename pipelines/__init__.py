"""The public functions of radialgate: one for each command, and the readers of their files.

Names are imported on first use, so that a reliability problem never waits for Gmsh.
"""

from importlib import import_module
from typing import Any

_HOME = {
    "ANALYSIS_FAILED": "error_kinds",
    "BAD_INPUT": "error_kinds",
    "InputError": "errors",
    "GateFile": "inputs.gates.schema",
    "read_gate": "inputs.gates.read",
    "new_gate": "inputs.gates.new",
    "with_value": "inputs.gates.changed",
    "solve": "studies.solve",
    "sweep": "studies.sweep",
    "compare": "studies.compare",
    "reduced_model": "studies.reduced",
    "buckle": "studies.buckling",
    "collapse": "outputs.collapse",
    "modes": "studies.vibration",
    "export": "outputs.exchange",
    "verify": "outputs.verification",
    "assess": "outputs.assessment",
    "demo": "outputs.assessment",
    "fragility": "assessment.fragility.fragility",
    "repair": "outputs.repair",
    "plot_sweep": "outputs.plots.sweep",
    "plot_comparison": "outputs.plots.comparison",
    "plot_fragility": "outputs.plots.fragility",
    "write_plot": "outputs.plots.write",
    "write_csv": "outputs.tables",
    "assess_many": "outputs.batch",
    "read_results": "files.results",
    "read_survey": "survey",
    "read_surveys": "survey",
    "read_problem": "problems",
    "solve_problem": "problems",
    "rate": "rating",
    "write_rating_template": "rating",
    "calibrate": "calibration",
    "write_calibration_template": "calibration",
    "read_published": "studies.papers.published",
    "reproduce": "studies.papers.reproduce",
    "to_json": "files.output",
}
__all__ = list(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)
