"""Time and memory: at scale, on threads, on many small graphs, and at start-up."""

import os
import resource
import subprocess
import sys
import tempfile
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import igraph as ig
import networkx as nx

from benchmarks.cases import FAMILIES, Corpus, family
from benchmarks.report import Report, timed
from gsp._input.graphs import read_problem

_SIZES = (10_000, 100_000, 1_000_000)
_SCALE_SECONDS = 10  # Runs shorter than this are repeated: ratios of single runs are noisy.
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024  # Of ru_maxrss.
_KARATE = "import gsp, networkx as nx; gsp.solve(nx.karate_club_graph())"
_EVERY_DEFAULT = (
    "import gsp, networkx as nx\n"
    "for n in (9, 99):\n"
    "    for queries in ('vertex', 'edge'): gsp.solve(nx.cycle_graph(n), queries=queries)"
)


def _grow(name: str, queries: str) -> tuple[list[float], float]:
    """Return the seconds for each size, and this process's peak of gigabytes."""
    family(name, 40_000).solve(queries)
    cases = [case for case in (family(name, n) for n in _SIZES) if case.matrix.nnz]
    seconds = [timed(partial(case.solve, queries), _SCALE_SECONDS)[1] for case in cases]
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _BYTES_PER_UNIT / 1e9


def scale(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Measure each family in a process of its own."""
    report.table("family", "queries", *(f"{n:,} (s)" for n in _SIZES), "worst step", "peak GB")
    for name in arguments.only or FAMILIES:
        for queries in arguments.queries:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                seconds, peak = pool.submit(_grow, name, queries).result()
            step = max(seconds[1] / seconds[0], seconds[2] / seconds[1])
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


def startup(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Measure whole processes, first with an empty compile cache."""
    report.table("a process that", "seconds")
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        for title, script, cache in [
            ("compiles and solves the karate club", _KARATE, first),
            ("compiles all that the default uses", _EVERY_DEFAULT, second),
            ("solves the karate club", _KARATE, first),
            ("imports gsp", "import gsp", first),
        ]:
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
            call = partial(subprocess.run, [sys.executable, "-c", script], env=environment)
            report.row(title, timed(partial(call, check=True, capture_output=True))[1])
