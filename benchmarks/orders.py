"""Elimination orders: the work of their Cholesky factors and their time, beside METIS's."""

import csv
from argparse import Namespace
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
import scipy.sparse as sp

from benchmarks.cases import Case, Corpus, family
from benchmarks.peers import installed_peers
from benchmarks.report import Report, geometric_mean, peak_gigabytes, timed
from gsp_adapters.scipy import elimination_order

_METHODS = {  # Each with the measure by which it is judged.
    "elimination_order": ("work", lambda case: elimination_order(case.matrix)),
    "the same, time_limit=0": ("work", lambda case: elimination_order(case.matrix, time_limit=0)),
    "gsp.solve": ("mean_depth", lambda case: case.solve("vertex").order[::-1]),
}
_DENSE_ROWS = 5


class Factor(NamedTuple):
    """The sum of the squared column counts, and the mean depth in the elimination tree."""

    work: float
    mean_depth: float


@numba.njit
def _factor(indptr: np.ndarray, indices: np.ndarray) -> tuple[float, float]:
    """Visit every entry of the factor, row by row. This shares no method with gsp's count."""
    n = len(indptr) - 1
    parent, last_row, counts, depths = np.full(n, n), np.arange(n), np.ones(n), np.zeros(n + 1)
    for row in range(n):
        for column in indices[indptr[row] : indptr[row + 1]]:
            while last_row[column] < row:
                last_row[column] = row
                counts[column] += 1
                parent[column] = min(parent[column], row)
                column = parent[column]
    for column in range(n - 1, -1, -1):
        depths[column] = depths[parent[column]] + 1
    return (counts * counts).sum(), depths.sum() / n


def _judge(matrix: Any, order: Any) -> Factor:
    order = np.asarray(order)
    if not np.array_equal(np.sort(order), np.arange(matrix.shape[0])):
        raise ValueError("the order is no permutation")
    permuted = matrix[order][:, order]
    return Factor(*_factor(permuted.indptr, permuted.indices))


def _recorded(path: Path | None) -> dict[str, list[Factor]]:
    factors = defaultdict(list)
    if path is not None:
        with path.open(encoding="utf-8-sig", newline="") as stream:
            for row in csv.DictReader(stream, delimiter="\t"):
                factors[row["case"]].append(Factor(float(row["work"]), float(row["mean_depth"])))
    return factors


def _metis(case: Case) -> tuple[Factor, float]:
    queries, seconds = timed(installed_peers("vertex")["metis"].prepare(case))
    return _judge(case.matrix, queries[::-1]), seconds


def _ratios(case: Case, recorded: list[Factor]) -> list[float]:
    """Return each method's measure over the best peer's, and then its time over METIS's."""
    metis, metis_seconds = _metis(case)
    ratios = []
    for measure, method in _METHODS.values():
        order, seconds = timed(partial(method, case))
        best = min(getattr(peer, measure) for peer in recorded or [metis])
        ratios += getattr(_judge(case.matrix, order), measure) / best, seconds / metis_seconds
    return ratios


def _mesh(n: int, dense_rows: int) -> Case:
    grid = family("grid", n)
    border = np.mgrid[grid.n : grid.n + dense_rows, : grid.n].reshape(2, -1).T
    return Case(grid.name, grid.n + dense_rows, np.vstack([grid.edges, border]))


def _order_alone(matrix: sp.csr_array, limit: float | None) -> tuple[np.ndarray, float, float]:
    """Return an order, its seconds and the peak of gigabytes, in a fresh process."""
    elimination_order(family("grid", 40_000).matrix, time_limit=limit)
    return *timed(partial(elimination_order, matrix, time_limit=limit)), peak_gigabytes()


def _large(n: int, report: Report) -> None:
    report.table("grid", "dense rows", "time_limit", "work / metis", "s", "time / metis", "peak GB")
    for dense_rows, limits in ((0, (None, 0)), (_DENSE_ROWS, (0,))):
        case = _mesh(n, dense_rows)
        metis, metis_seconds = _metis(case)
        for limit in limits:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                order, seconds, peak = pool.submit(_order_alone, case.matrix, limit).result()
            work = _judge(case.matrix, order).work / metis.work
            report.row(case.n, dense_rows, str(limit), work, seconds, seconds / metis_seconds, peak)


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Compare with the recorded peers, or else with METIS, and then order a large grid."""
    if not installed_peers("vertex"):
        return
    recorded, matrices = _recorded(arguments.recorded), Corpus(arguments.matrices)
    names = arguments.only or list(recorded) or (matrices if arguments.matrices else corpus).names
    elimination_order(family("grid", 40_000).matrix)
    titles = [(f"{name}: {measure}", "time") for name, (measure, _) in _METHODS.items()]
    report.table("over the best peer", "rows", *(title for pair in titles for title in pair))
    rows = []
    for name in names:
        for case in (matrices if name in matrices.names else corpus).cases([name]):
            rows.append(_ratios(Case(name, case.n, case.edges), recorded[name]))
            report.row(name, case.n, *rows[-1])
    report.row("mean", None, *map(geometric_mean, zip(*rows, strict=True)))
    report.row("worst", None, *map(max, zip(*rows, strict=True)))
    if not arguments.only:
        _large(arguments.largest, report)
