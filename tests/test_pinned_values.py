"""Every number that `solve` and `assess` give for three unlike gates, so that a redesign cannot move one unseen.

These are the program's own answers, not truths: those are in `validation/`. After a change that is meant to move them,
run `python tests/test_pinned_values.py` and read the difference.
"""

import json
import re
from pathlib import Path

import pytest

from radialgate.pipelines import assess, solve, to_json

CASES, EXAMPLES = Path(__file__).parent / "cases", Path(__file__).parents[1] / "examples" / "gates"
GATES = {
    "coarse": (CASES / "coarse_gate.toml", None),
    "reference": (CASES / "reference_gate.toml", None),
    "us": (CASES / "us_flat_rib_gate.toml", EXAMPLES / "us_gate_synthetic_survey.csv"),
}
# Rounding errors, probabilities (their β is pinned), and what a first-order search leaves loose.
LEFT_OUT = re.compile(
    r"^(run|inputs|surveys|assumptions|checks|code_checks)\.|pf$|equilibrium|residuals|\.rms$|leave_one_out|sampling_cov|jc_beta"
    r"|design_point|importance|sensitivities|_beta\.|\.mode\.|buckling\.(symmetric|height_m|from_centre_m)"
    r"|fewest_repairs\.members"  # whose order is by chance among like members
    r"|^findings\.\d+\.id$"  # a digest of the text, which may hold a file's path
)
# (relative, absolute), by the first pattern that a key matches. Searches stop at a tolerance of their own.
TOLERANCES = {
    r"years_gain": (0.1, 0.3),  # the difference of two searches
    r"years|head_m|limit_mm": (0.05, 0.1),
    r"beta|mode_shares|\.share$": (0.005, 0.02),
    r"^screening": (0.01, 0.0),
    r"": (1e-3, 1e-3),
}


def leaves(value, key=""):
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, f"{key}.{name}".lstrip("."))
    elif not LEFT_OUT.search(key) and not (isinstance(value, str) and " " in value):
        yield key, as_pinned(key, value)


def as_pinned(key, value):
    """No sample reaches a β over 8, and which of two like sides governs is chance."""
    if isinstance(value, float):
        return float(f"{min(value, 8.0) if 'beta' in key else value:.6g}")
    if key.endswith(".subject"):
        return Path(value).name
    return re.sub("_(left|right)$", "", value) if key.endswith(".member") and value else value


def computed(name, command):
    gate, survey = GATES[name]
    result = solve(gate, depth_mm=1.0) if command == "solve" else assess(gate, survey=survey)
    return dict(leaves(json.loads(to_json(result))))


@pytest.mark.parametrize("command", ["solve", pytest.param("assess", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", GATES)
def test_values_are_as_pinned(name, command):
    pinned = json.loads((CASES / "pinned" / f"{name}_{command}.json").read_text("utf-8"))
    found, moved = computed(name, command), {}
    for key, value in pinned.items():
        rel, least = next(tolerance for pattern, tolerance in TOLERANCES.items() if re.search(pattern, key))
        if found.get(key, "missing") != (
            pytest.approx(value, rel, least) if isinstance(value, float) else value
        ):
            moved[key] = (value, found.get(key, "missing"))
    assert len(pinned) > 100
    assert moved == {}


if __name__ == "__main__":
    (CASES / "pinned").mkdir(exist_ok=True)
    for name in GATES:
        for command in ("solve", "assess"):
            text = json.dumps(computed(name, command), indent=0, ensure_ascii=False)
            (CASES / "pinned" / f"{name}_{command}.json").write_text(text + "\n", "utf-8")
