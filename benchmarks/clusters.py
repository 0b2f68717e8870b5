"""How well flat clusters match known classes, beside Genie, Ward, Paris and Leiden."""

import random
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import igraph as ig
import networkx as nx
import numpy as np
from sklearn import datasets
from sklearn.cluster import AgglomerativeClustering
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score
from sklearn.neighbors import kneighbors_graph

from benchmarks.cases import Case, Corpus, from_networkx
from benchmarks.peers import installed_peers
from benchmarks.report import Report
from gsp_adapters.sklearn import GSPClustering

_MOST_VERTICES = 50_000
_LEIDEN_RUNS = 5
_LEIDEN_NEIGHBOURS = 15


def _planted_graphs() -> Iterator[Case]:
    sizes = {"average_degree": 20, "max_degree": 60, "min_community": 20, "max_community": 200}
    for mixing in (0.2, 0.3, 0.4):
        graph = nx.LFR_benchmark_graph(2000, 2.5, 1.5, mixing, seed=1, **sizes)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        labels = np.array([min(community) for _, community in graph.nodes(data="community")])
        yield replace(from_networkx(f"lfr-{mixing}", graph), labels=labels)


def _graph_scores(case: Case, paris: Any) -> list[float]:
    def agreement(found: Any) -> float:
        return float(adjusted_mutual_info_score(case.labels, found))

    def ours(count: Any, **options: Any) -> float:
        model = GSPClustering(count, affinity="precomputed", **options)
        return agreement(model.fit_predict(case.matrix))

    count, of_paris = len(np.unique(case.labels)), np.nan
    if paris:
        from sknetwork.hierarchy import cut_straight

        of_paris = agreement(cut_straight(paris.prepare(case)(), count))
    graph = ig.Graph(case.n, case.edges)
    weights = None if case.edge_cost is None else case.edge_cost.tolist()
    random.seed(0)  # igraph draws from Python's generator.
    runs = [
        graph.community_leiden("modularity", weights, n_iterations=-1) for _ in range(_LEIDEN_RUNS)
    ]
    of_leiden = float(np.mean([agreement(run.membership) for run in runs]))
    return [ours(count), ours(count, vertex_weight="uniform"), of_paris, ours("auto"), of_leiden]


def communities(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Give the adjusted mutual information on labelled graphs, with the true number and without."""
    paris, rows = installed_peers("edge").get("paris"), []
    report.table("graph", "gsp", "uniform weights", "Paris", "gsp, choosing k", "Leiden")
    for case in [*corpus.cases(arguments.only), *_planted_graphs()]:
        if case.labels is not None and case.n <= _MOST_VERTICES:
            rows.append(_graph_scores(case, paris))
            report.row(case.name, *rows[-1])
    report.row("mean", *np.mean(rows, axis=0))


def _point_sets(folder: Path | None) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield names, points and classes, in which 0 marks noise."""
    if folder is not None:
        for path in sorted(folder.glob("*.npz")):
            with np.load(path) as arrays:
                yield path.stem, arrays["X"], arrays["labels"]
        return
    for name, (points, classes) in {
        "moons": datasets.make_moons(1000, noise=0.08, random_state=0),
        "circles": datasets.make_circles(1000, noise=0.06, factor=0.5, random_state=0),
        "blobs": datasets.make_blobs([2000, 200, 20], 5, random_state=0),
        "iris": datasets.load_iris(return_X_y=True),
        "digits": datasets.load_digits(return_X_y=True),
    }.items():
        yield name, points, classes + 1


class _Leiden:
    """Modularity on the graph of 15 nearest neighbours. It is not told the number of clusters."""

    def fit_predict(self, samples: np.ndarray) -> np.ndarray:
        edges = np.column_stack(kneighbors_graph(samples, _LEIDEN_NEIGHBOURS).nonzero())
        graph = ig.Graph(len(samples), edges).simplify()
        random.seed(0)
        return np.array(graph.community_leiden("modularity", n_iterations=-1).membership)


def points(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Give the adjusted Rand index on labelled points, without their noise."""
    methods: dict[str, Callable[[int], Any]] = {"gsp": GSPClustering}
    if find_spec("genieclust"):
        from genieclust import Genie

        methods["Genie"] = Genie
    methods |= {"Ward": AgglomerativeClustering, "gsp, choosing k": lambda _: GSPClustering("auto")}
    methods["Leiden"] = lambda _: _Leiden()
    report.table("points", "samples", *methods)
    rows = []
    for name, samples, classes in _point_sets(arguments.points):
        count, is_scored = len(np.unique(classes[classes > 0])), classes > 0
        found = (make(count).fit_predict(samples)[is_scored] for make in methods.values())
        rows.append([float(adjusted_rand_score(classes[is_scored], each)) for each in found])
        report.row(name, len(samples), *rows[-1])
    report.row("mean", None, *np.mean(rows, axis=0))
