"""Time and memory for many points in 50 dimensions, beside pynndescent with Leiden."""

import random
import time
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from multiprocessing import get_context

import igraph as ig
import numpy as np
from sklearn.metrics import adjusted_rand_score

from benchmarks.cases import Corpus
from benchmarks.report import Report, peak_gigabytes
from gsp_adapters.sklearn import GSPClustering

_GROUPS, _FEATURES = 30, 50
_COMPARED = 70_000  # Points.
_WARM_UP = 5000


def features(n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return points and their groups, which differ in size, spread and direction.

    As in principal components of real data, the variance along the i-th axis falls as 1 / i.
    """
    generator, spread = np.random.default_rng(0), np.arange(1, _FEATURES + 1) ** -0.5
    group = generator.choice(_GROUPS, n, p=generator.dirichlet(np.full(_GROUPS, 3.0)))
    points = (1.2 * spread * generator.normal(size=(_GROUPS, _FEATURES)))[group]
    for own, size in enumerate(np.bincount(group)):
        cloud = generator.normal(size=(size, _FEATURES)) * spread * generator.uniform(0.7, 1.3)
        tilt = np.eye(_FEATURES) + 0.2 * generator.normal(size=(_FEATURES, _FEATURES))
        points[group == own] += cloud @ np.linalg.qr(tilt)[0]
    return points, group


def _ours(points: np.ndarray) -> np.ndarray:
    return GSPClustering("auto").fit_predict(points)


def _ours_exact(points: np.ndarray) -> np.ndarray:
    return GSPClustering("auto", neighbor_search="exact").fit_predict(points)


def _leiden(points: np.ndarray) -> np.ndarray:
    from pynndescent import NNDescent

    found = NNDescent(points, n_neighbors=15, random_state=0, n_jobs=1).neighbor_graph[0]
    edges = np.column_stack([np.arange(len(points)).repeat(found.shape[1]), found.ravel()])
    random.seed(0)  # igraph draws from Python's generator.
    graph = ig.Graph(len(points), edges).simplify()
    return np.array(graph.community_leiden("modularity", n_iterations=2).membership)


def _measure(cluster: Callable[[np.ndarray], np.ndarray], n: int) -> tuple[float, float, float]:
    points, group = features(n)
    cluster(points[:_WARM_UP])
    start = time.process_time()
    labels = cluster(points)
    return time.process_time() - start, peak_gigabytes(), adjusted_rand_score(group, labels)


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Give each run a process of its own, in which a small run has compiled all code."""
    compared = min(_COMPARED, arguments.largest)
    runs = [("gsp", _ours, compared), ("gsp, exact search", _ours_exact, compared)]
    if find_spec("pynndescent"):
        runs.append(("pynndescent and Leiden", _leiden, compared))
    if arguments.largest > compared:
        runs.append(("gsp", _ours, arguments.largest))
    report.table("method", "points", "process time (s)", "peak GB", "adjusted Rand index")
    for name, cluster, n in runs:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            report.row(name, n, *pool.submit(_measure, cluster, n).result())
