"""``gsp compile``: small runs that between them use every built-in kernel."""

import math
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np

import gsp
from gsp._export.route import route
from gsp._model.locality import breadth_first
from gsp.kernels._choice import working_for
from gsp.kernels._tuning import Tuning, failed_saves

_FORMAT = "gsp: compiling {percentage:3.0f}%|{bar}| {elapsed}"


def _path(n: int, closed: bool = False) -> np.ndarray:
    half = np.eye(n, k=1) + closed * np.eye(n, k=n - 1)
    return half + half.T


def _use(graph: np.ndarray, **options: Any) -> None:
    tree = gsp.solve(graph, progress=False, **options)
    tree.search(0), tree.height, tree.worst_cost, tree.queries_for(0)
    if options == {"queries": "edge"}:
        tree.labels(2), tree.labels(2, split_by="separation")


def _bound(graph: np.ndarray, queries: Any) -> None:
    gsp.solve(graph, queries=queries, progress=False).lower_bound()


def _isolate(graph: np.ndarray) -> None:
    gsp.isolate(graph, sources=[0]).search(error=0.1).observe(True)
    route(np.eye(2), None, [0, 1])


def _tasks() -> list[tuple[Callable[[], object], int]]:
    """Return each task with a rough count of the seconds that it takes."""
    ring, path = _path(40, closed=True), _path(40)
    mesh = np.kron(_path(5), np.eye(5)) + np.kron(np.eye(5), _path(5))
    return [
        (partial(_use, _path(5)), 6),
        (partial(_use, np.kron(np.eye(100), _path(2))), 2),
        (partial(_use, ring, refine=False), 12),
        (partial(_use, ring), 5),
        (partial(_use, ring, queries="edge"), 6),
        (partial(_use, ring, queries="edge", edge_weight=1, resolution=3), 1),
        (partial(_isolate, ring), 2),
        (partial(_bound, _path(80, closed=True), "vertex"), 5),
        (partial(_bound, path, "edge"), 3),
        (partial(_use, _path(6, closed=True), oracle="lp"), 2),
        (partial(_use, path, oracle="tree"), 1),
        (partial(_use, mesh, oracle="optimal"), 1),
        (partial(breadth_first, gsp.Instance([(0, 1)], [1, 1], [1, 1])), 1),
    ]


def run(arguments: Namespace) -> int:
    """Compile what is not cached yet. Fail if the cache could not keep it."""
    from tqdm import tqdm

    if numba.config.DISABLE_JIT:
        raise RuntimeError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    tasks, failed = _tasks(), failed_saves()
    with (
        working_for(math.inf),
        tqdm(total=sum(size for _, size in tasks), bar_format=_FORMAT) as bar,
    ):
        for task, size in tasks:
            task()
            bar.update(size)
            if not Tuning.is_on:
                raise RuntimeError(
                    f"numba {numba.__version__} does not let gsp cache kernels; "
                    "upgrade gsp, or install an older numba"
                )
            if failed_saves() > failed:
                raise RuntimeError(
                    "the cache cannot be written; point NUMBA_CACHE_DIR at a folder that can"
                )
    print("The kernels are compiled and cached.")
    return 0
