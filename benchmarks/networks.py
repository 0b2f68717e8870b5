"""Searching by measurements, on the layouts of water networks, for a fault placed by length."""

import csv
import math
import zlib
from argparse import Namespace
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import gsp
from benchmarks import ROOT
from benchmarks.cases import Corpus
from benchmarks.report import Report, geometric_mean, timed

_SEARCHES = (("edge", 100, 0), ("edge", 40, 300), ("vertex", 40, 300))
MANY_PIPES = 100_000


def _solve(graph: Any, queries: Any, percent: int, resolution: float) -> tuple[float, float]:
    """Return the queries per search, and the seconds. A hash of its name allows a query."""

    def is_allowed(query: Any) -> bool:
        names = map(str, query if queries == "edge" else [query])
        return zlib.crc32(" ".join(sorted(names)).encode()) % 100 < percent

    allowed = set(filter(is_allowed, graph.edges if queries == "edge" else graph))
    limits = {"edge_weight": "length", "queryable": allowed, "resolution": resolution}
    tree, seconds = timed(partial(gsp.solve, graph, queries=queries, progress=False, **limits))
    return tree.expected_cost, seconds


def city(count: int = MANY_PIPES) -> Any:
    """Return a street grid of `count` pipes, in which a third of the streets have none."""
    side = math.ceil(math.sqrt(0.75 * count))
    random, graph = np.random.default_rng(0), nx.grid_2d_graph(side, side)
    pipes = list(graph.edges)
    chosen = random.permutation(len(pipes))[:count]
    return nx.Graph((*pipes[pipe], {"length": random.uniform(10, 100)}) for pipe in chosen)


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Run the rows of cases.tsv in the folder of networks, or else the example and a city."""
    town = gsp.read_graph(ROOT / "examples" / "town.inp")
    _solve(town, *_SEARCHES[1])
    columns = "network", "pipes", "queries", "allowed %", "resolution", "per search", "seconds"
    if arguments.networks is None:
        report.table(*columns)
        for name, graph in (("town", town), ("city", city())):
            for search in _SEARCHES:
                report.row(name, graph.size(), *search, *_solve(graph, *search))
        return
    report.table(*columns, "/ spectral", "/ glue")
    ratios = []
    with (arguments.networks / "cases.tsv").open(newline="") as stream:
        for row in csv.DictReader(stream, delimiter="\t"):
            graph = gsp.read_graph(arguments.networks / row["file"])
            search = row["queries"], int(row["percent"]), int(row["resolution"])
            cost, seconds = _solve(graph, *search)
            ratios.append([cost / float(row[method]) for method in ("spectral", "glue")])
            report.row(row["file"], graph.size(), *search, cost, seconds, *ratios[-1])
    report.row("mean", *[None] * 6, *map(geometric_mean, zip(*ratios, strict=True)))
