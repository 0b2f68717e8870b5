"""The height of trees for the objective "worst", beside METIS's and the least known."""

from argparse import Namespace
from functools import partial

import numpy as np

import gsp
from benchmarks.cases import Case, Corpus
from benchmarks.peers import metis
from benchmarks.report import Report, geometric_mean, timed

# From the results of the PACE 2020 contest, whose solvers had 30 minutes.
_LEAST_KNOWN = {
    "grid-uspower": 44,
    "pace-heur-102": 262,
    "pace-heur-103": 146,
    "pace-heur-114": 195,
    "pace-heur-118": 174,
    "pace-heur-123": 89,
    "pace-heur-129": 71,
    "pace-heur-140": 205,
}
_SECONDS = 10


def _height(case: Case, order: np.ndarray) -> int:
    """Return the height of the elimination tree of an order's reverse, without gsp's help."""
    matrix, top, height = case.matrix, {}, {}
    for vertex in reversed(list(map(int, order))):
        height[vertex] = 1
        for other in matrix.indices[matrix.indptr[vertex] : matrix.indptr[vertex + 1]].tolist():
            while other in height and other != vertex:
                height[vertex] = max(height[vertex], height[other] + 1)
                top[other], other = vertex, top.get(other, vertex)
    return max(height.values())


def _measure(case: Case, seconds: float) -> tuple[float, ...]:
    of_metis = metis(case)()
    solve = partial(gsp.solve, case.matrix, progress=False)
    usual, usual_time = timed(solve)
    worst, worst_time = timed(partial(solve, objective="worst"))
    longer = solve(objective="worst", time_limit=seconds)
    orders = of_metis, usual.order, worst.order, longer.order
    return (
        *(_height(case, each) for each in orders),
        worst_time / usual_time,
        worst.cost / usual.cost,
    )


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Give heights with unit costs. The means are over the least known height, or METIS's."""
    seconds, rows = arguments.time_limit or _SECONDS, []
    methods = "METIS", "default", "worst", f"worst, {seconds:g} s"
    report.table("graph", "least known", *methods, "time / default", "cost / default")
    for case in corpus.cases(arguments.only or (list(_LEAST_KNOWN) if arguments.graphs else None)):
        *heights, time, cost = _measure(case, seconds)
        report.row(case.name, _LEAST_KNOWN.get(case.name), *heights, time, cost)
        rows.append([*(np.array(heights) / _LEAST_KNOWN.get(case.name, heights[0])), time, cost])
    report.row("mean ratio", None, *map(geometric_mean, zip(*rows, strict=True)))
