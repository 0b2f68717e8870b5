"""Run one benchmark, print its tables and keep them in a folder."""

import argparse
import os
from importlib import import_module
from pathlib import Path

from benchmarks import ROOT

_SUITES = {
    "peers": ("comparison", "run"),
    "scale": ("speed", "scale"),
    "threads": ("speed", "threads"),
    "startup": ("speed", "startup"),
    "reading": ("reading", "run"),
    "small": ("proofs", "small"),
    "oracles": ("proofs", "oracles"),
    "exact": ("proofs", "exact"),
    "bounds": ("proofs", "bounds"),
    "clusters": ("clusters", "communities"),
    "heights": ("heights", "run"),
    "networks": ("networks", "run"),
    "isolation": ("isolation", "run"),
    "leaks": ("leaks", "run"),
    "orders": ("orders", "run"),
    "points": ("clusters", "points"),
    "many-points": ("many_points", "run"),
    "solves": ("solves", "run"),
}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("suite", nargs="?", choices=_SUITES, default="peers")
    add("--graphs", type=Path, metavar="FOLDER", help="of .npz or graph files")
    add("--matrices", type=Path, metavar="FOLDER", help="of symmetric patterns, as graph files")
    add("--points", type=Path, metavar="FOLDER", help="of .npz files with X and labels")
    add("--networks", type=Path, metavar="FOLDER", help="of EPANET files, with tables of cases")
    add("--recorded", type=Path, metavar="FILE", help="a TSV of queries, case, method and cost")
    add("--largest", type=int, default=1_000_000, metavar="N", help="vertices or pipes")
    add("--only", nargs="+", metavar="CASE")
    add("--queries", nargs="+", choices=["vertex", "edge"], default=["vertex", "edge"])
    add("--time-limit", type=float, default=0, metavar="SECONDS", help="add a run with this limit")
    add("--output", type=Path, default=ROOT / "benchmarks" / "results", metavar="FOLDER")
    return parser.parse_args()


def main() -> None:
    """Fix the threads and rule out interpreted kernels, and only then load the libraries."""
    arguments = _arguments()
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    os.environ["GSP_COMPILE"] = "always"
    from benchmarks.cases import Corpus, family
    from benchmarks.report import Report

    for queries in arguments.queries:
        for n in (9, 400):
            family("grid", n).solve(queries)
    module, function = _SUITES[arguments.suite]
    run = getattr(import_module(f"benchmarks.{module}"), function)
    run(arguments, Corpus(arguments.graphs), Report(arguments.output, arguments.suite))


if __name__ == "__main__":
    main()
