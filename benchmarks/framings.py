"""Each framing against CalculiX on a halved mesh, ribs over their supports included. Minutes and gigabytes for each.

python benchmarks/framings.py [NAME ...]
"""

import sys
from importlib import import_module
from pathlib import Path

from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.solve import describe


def main(names: list[str]) -> None:
    sys.path.insert(0, str(Path(__file__).parents[1]))
    gates, theirs = import_module("tests.framings"), import_module("tests.validation.calculix_framings")
    for name in names or gates.FRAMINGS:
        analysis = GateAnalysis(gates.framed(name))
        found = theirs.differences(analysis, describe(analysis, {}, analysis.solve([{}])[0]), halved=True)
        print(name, ", ".join(f"{member} {error:+.2%}" for member, error in found.items()), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
