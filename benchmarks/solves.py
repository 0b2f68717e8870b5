"""Whole solves of linear systems, ordering included, beside scipy's own orders."""

import multiprocessing
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from benchmarks.cases import Corpus
from benchmarks.report import Report
from benchmarks.systems import GENERATED, filled, poisson
from gsp_adapters.scipy import elimination_order, factorized

_MOST_REPEATS, _ENOUGH_SECONDS = 3, 0.5
_PATIENCE = 20  # Seconds. Exchanges of rows can make a peer's factors all but dense.
_PIVOT_THRESHOLD = 0.001  # What SuperLU advises for its symmetric mode.


def _process_time(call: Callable[[], Any]) -> tuple[Any, float]:
    """Return a call's result, and the least process time of up to three runs."""
    seconds: list[float] = []
    while len(seconds) < _MOST_REPEATS and sum(seconds) < _ENOUGH_SECONDS:
        began = time.process_time()
        result = call()
        seconds.append(time.process_time() - began)
    return result, min(seconds)


def _colamd(matrix: Any) -> Any:
    return splu(matrix).solve


def _minimum_degree(matrix: Any) -> Any:
    options = {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", _PIVOT_THRESHOLD, options=options).solve


def _measure(factorize: Callable[[Any], Any], matrix: Any) -> tuple[float, float, float]:
    """Return the seconds to factorize and solve, those of the solve, and its backward error."""
    b = np.random.default_rng(1).normal(size=matrix.shape[0])
    solve, factoring = _process_time(partial(factorize, matrix))
    x, solving = _process_time(partial(solve, b))
    scale = abs(matrix).sum(axis=1).max() * abs(x).max() + abs(b).max()
    return factoring + solving, solving, abs(b - matrix @ x).max() / scale


def _measure_peer(factorize: Callable[[Any], Any], matrix: Any) -> tuple[Any, Any, float]:
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_measure, (factorize, matrix)).get(_PATIENCE)
        except multiprocessing.TimeoutError:
            return "stopped", None, 0.0


def _systems(arguments: Namespace, corpus: Corpus) -> Iterator[tuple[str, Any]]:
    if arguments.graphs:
        yield from ((case.name, filled(case)) for case in corpus.cases(arguments.only))
        return
    for equation, dimensions, sides in GENERATED:
        name = f"{equation.__name__}-{dimensions}d"
        if name in (arguments.only or [name]):
            yield from ((name, equation(side, dimensions)) for side in sides)


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Factorize and solve the generated systems, or those with the patterns of a folder."""
    for time_limit in (0, None):  # Loads the kernels.
        elimination_order(poisson(50, 2), time_limit=time_limit)
    columns = "system", "unknowns", "COLAMD (s)", "MMD (s)", "gsp (s)", "default order (s)"
    report.table(*columns, "gsp, given it (s)", "next solve / COLAMD's")
    errors = []
    for name, system in _systems(arguments, corpus):
        if system.shape[0] > arguments.largest:
            continue
        matrix = sp.csc_array(system)
        matrix.eliminate_zeros()
        order, ordering = _process_time(partial(elimination_order, matrix))
        colamd, mmd = (_measure_peer(peer, matrix) for peer in (_colamd, _minimum_degree))
        ours, given = (_measure(partial(factorized, order=p), matrix) for p in (None, order))
        seconds = colamd[0], mmd[0], ours[0], ordering, given[0]
        report.row(name, matrix.shape[0], *seconds, colamd[1] and ours[1] / colamd[1])
        errors.append((colamd[2], mmd[2], max(ours[2], given[2])))
    report.table("", "COLAMD", "MMD", "gsp")
    worst = np.reshape(errors, (-1, 3)).max(axis=0, initial=0)
    report.row("worst backward error", *(f"{error:.0e}" for error in worst))
