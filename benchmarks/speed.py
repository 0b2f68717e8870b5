"""Time and memory: at scale, on threads, on many small graphs, and at start-up."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from multiprocessing import get_context

import igraph as ig
import networkx as nx

from benchmarks import ROOT
from benchmarks.cases import FAMILIES, Corpus, family
from benchmarks.report import Report, peak_gigabytes, timed
from gsp._input.graphs import read_problem

_SIZES = (10_000, 100_000, 1_000_000)
_SCALE_SECONDS = 1  # Runs shorter than this are repeated: ratios of single runs are noisy.
_SOLVE = "import gsp, networkx as nx; gsp.solve(nx.{})"
_LOOP = "import gsp, networkx as nx\nfor i in range(10**4): gsp.solve(nx.gnm_random_graph(16,24,i))"
_PIPES = "examples/pipes.csv --bound --plot OUT.png"
_TOWN = "examples/town.inp --queries edge --edge-weight length --resolution 500"
_FIRST_RUNS = {
    "solves the karate club": ["-c", _SOLVE.format("karate_club_graph()")],
    "does that, and proves a bound": [
        "-c",
        _SOLVE.format("karate_club_graph()") + ".lower_bound()",
    ],
    "solves a 25 x 25 grid": ["-c", _SOLVE.format("grid_2d_graph(25, 25)")],
    "solves, plots and bounds the example file": f"-m gsp solve {_PIPES}".split(),
    "writes the page of the example town": f"-m gsp solve {_TOWN} --page OUT.html".split(),
    "solves a 200 x 200 grid": ["-c", _SOLVE.format("grid_2d_graph(200, 200)")],
    "solves 10,000 graphs of 16 vertices": ["-c", _LOOP],
}


def _grow(name: str, queries: str, sizes: list[int]) -> tuple[list[float], float]:
    """Return the seconds for each size, and this process's peak of gigabytes."""
    family(name, 2_000).solve(queries)
    cases = [case for case in (family(name, n) for n in sizes) if case.matrix.nnz]
    seconds = [timed(partial(case.solve, queries), _SCALE_SECONDS)[1] for case in cases]
    return seconds, peak_gigabytes()


def scale(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Measure each family in a process of its own."""
    sizes = [n for n in _SIZES if n <= arguments.largest]
    report.table("family", "queries", *(f"{n:,} (s)" for n in sizes), "worst step", "peak GB")
    for name in arguments.only or FAMILIES:
        for queries in arguments.queries:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                seconds, peak = pool.submit(_grow, name, queries, sizes).result()
            step = max((more / less for less, more in pairwise(seconds)), default=None)
            report.row(name, queries, *seconds, step, peak)


def threads(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Measure a second thread, and reading from each host, on large graphs."""
    report.table("case", "queries", "seconds", "two threads' gain", "networkx read", "igraph read")
    cases = list(corpus.cases(arguments.only or ["road-cyprus", "road-berlin-osm"]))
    for case in cases or [family("grid", 100_000)]:
        hosts = nx.from_scipy_sparse_array(case.matrix), ig.Graph(case.n, case.edges)
        for queries in arguments.queries:
            family("grid", 40_000).solve(queries, n_jobs=2)
            one, two = (timed(partial(case.solve, queries, n_jobs=jobs))[1] for jobs in (1, 2))
            reads = [timed(partial(read_problem, host, None, None, queries))[1] for host in hosts]
            report.row(case.name, queries, one, one / two, *(f"{read / one:.0%}" for read in reads))


def _process_seconds(words: list[str], cache: str) -> float:
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache, "GSP_COMPILE": ""}
    command = [sys.executable, *(word.replace("OUT", f"{cache}/out") for word in words)]
    call = partial(subprocess.run, command, env=environment, cwd=ROOT)
    return timed(partial(call, check=True, capture_output=True), enough=1e-9)[1]


def startup(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Measure whole processes, with an empty compile cache and with a full one."""
    report.table("a process that", "empty cache (s)", "full cache (s)")
    with tempfile.TemporaryDirectory() as full:
        report.row(
            "runs `gsp compile`",
            *(_process_seconds(["-m", "gsp", "compile"], full) for _ in range(2)),
        )
        for title, words in _FIRST_RUNS.items():
            if arguments.only and not any(part in title for part in arguments.only):
                continue
            with tempfile.TemporaryDirectory() as empty:
                report.row(title, _process_seconds(words, empty), _process_seconds(words, full))
