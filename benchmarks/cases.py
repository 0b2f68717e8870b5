"""The graphs to measure on: generated and bundled ones, or those of a folder."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import igraph as ig
import networkx as nx
import numpy as np
import scipy.sparse as sp

import gsp

SKEW = "+skew"
_PIECE_SIZES = {"pairs": 2, "tens": 10, "thirteens": 13, "fifties": 50}


@dataclass(frozen=True)
class Case:
    """A graph with values. Edge queries use unit vertex weights, which is Dasgupta's cost."""

    name: str
    n: int
    edges: np.ndarray
    cost: np.ndarray | None = None
    weight: np.ndarray | None = None
    edge_cost: np.ndarray | None = None
    labels: np.ndarray | None = None
    weighs_always: bool = False  # Whether edge queries use the weights too.

    @cached_property
    def matrix(self) -> Any:
        """The symmetric matrix of the edge costs."""
        values = np.ones(len(self.edges)) if self.edge_cost is None else self.edge_cost
        half = sp.coo_array((values, tuple(self.edges.T.astype(np.int32))), shape=(self.n, self.n))
        return sp.csr_array(half + half.T)

    def arguments(self, queries: str) -> dict[str, Any]:
        """Return what `gsp.solve` needs beside the matrix."""
        if queries == "edge":
            return {"queries": "edge", "weight": self.weight if self.weighs_always else None}
        return {"cost": self.cost, "weight": self.weight}

    def solve(self, queries: str, **options: Any) -> gsp.DecisionTree:
        """Return gsp's tree."""
        return gsp.solve(self.matrix, progress=False, **self.arguments(queries), **options)

    def skewed(self) -> "Case":
        """Return the graph with made-up costs from 1 to 20 and heavy-tailed weights."""
        random = np.random.RandomState(1)
        cost = random.randint(1, 21, self.n)
        weight = np.ceil(random.lognormal(1, 1.5, self.n))
        return replace(self, name=self.name + SKEW, cost=cost, weight=weight)


def from_networkx(name: str, graph: Any) -> Case:
    """Return a graph whose edges cost their ``weight``, or 1."""
    graph = nx.convert_node_labels_to_integers(graph)
    costs = [abs(value) for *_, value in graph.edges(data="weight", default=1)]
    return Case(
        name, len(graph), np.array(graph.edges).reshape(-1, 2), edge_cost=np.array(costs, float)
    )


def _bell(random: np.random.Generator, n: int) -> np.ndarray:
    """Return a bell curve over a square grid, with a twentieth of its side as the deviation."""
    side = round(n**0.5)
    offsets = np.array(np.divmod(np.arange(n), side)).T / side - random.uniform(0.3, 0.7, 2)
    return np.exp(-200 * (offsets**2).sum(axis=1))


_GRID_WEIGHTS: dict[str, Callable[[np.random.Generator, int], np.ndarray]] = {
    "few-weights": lambda random, n: 1.0 * (random.random(n) < 1e-3),
    "spikes": lambda random, n: 1 + 1e6 * (random.random(n) < 1e-3),
    "zipf": lambda random, n: 1 / (1 + random.permutation(n)),
    "bell": _bell,
}


def family(name: str, n: int) -> Case:
    """Return a member of one of `FAMILIES` with about n vertices."""
    random, later = np.random.default_rng(0), np.arange(1, n)
    if name in _GRID_WEIGHTS:
        grid = family("grid", n)
        weight = _GRID_WEIGHTS[name](random, grid.n)
        return replace(grid, name=f"{name}-{grid.n}", weight=weight, weighs_always=True)
    if name in _PIECE_SIZES:  # Separate random trees.
        size = _PIECE_SIZES[name]
        later = later[later % size > 0]
        edges = np.column_stack([later - random.integers(1, later % size + 1), later])
        return Case(f"{name}-{n}", n, edges)
    if name == "grid":
        cells = np.arange(round(n**0.5) ** 2).reshape(round(n**0.5), -1)
        rows = [np.column_stack([g[:-1].ravel(), g[1:].ravel()]) for g in (cells, cells.T)]
        return Case(f"grid-{cells.size}", cells.size, np.vstack(rows))
    if name == "attachment":  # Each vertex links to the ends of two random earlier edges.
        ends = [0, 1]
        for vertex, shares in enumerate(random.random((n - 2, 2)).tolist(), 2):
            for other in {ends[int(share * len(ends))] for share in shares}:
                ends += other, vertex
        edges = np.reshape(ends, (-1, 2))
    elif name == "tree":  # Uniform among all labelled trees.
        edges = np.array(ig.Graph.Prufer(random.integers(n, size=n - 2).tolist()).get_edgelist())
    else:
        edges = np.column_stack([later - 1 if name == "path" else 0 * later, later])
    return Case(f"{name}-{n}", n, edges)


FAMILIES = ("grid", "tree", "path", "star", "attachment", *_GRID_WEIGHTS, *_PIECE_SIZES)


def _digits() -> Case:
    from sklearn.datasets import load_digits
    from sklearn.neighbors import kneighbors_graph

    features, labels = load_digits(return_X_y=True)
    graph = nx.from_scipy_sparse_array(kneighbors_graph(features, 10))
    return replace(from_networkx("digits", graph), labels=labels)


def _delaunay(n: int) -> Case:
    from scipy.spatial import Delaunay

    corners = Delaunay(np.random.default_rng(0).random((n, 2))).simplices
    sides = np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    return Case(f"mesh-{n}", n, np.unique(np.sort(sides), axis=0))


BUNDLED: dict[str, Callable[[], Case]] = {
    "karate": lambda: from_networkx("karate", nx.Graph(list(nx.karate_club_graph().edges))),
    "les-miserables": lambda: from_networkx("les-miserables", nx.les_miserables_graph()),
    "digits": _digits,
    "mesh-5000": partial(_delaunay, 5000),
    **{f"{name}-4900": partial(family, name, 4900) for name in ("grid", "tree", "attachment")},
}


def _from_file(path: Path) -> Case:
    if path.suffix != ".npz":
        return from_networkx(path.stem, gsp.read_graph(path))
    with np.load(path) as arrays:
        optional = {key: arrays.get(key) for key in ("cost", "weight", "edge_cost", "labels")}
        return Case(path.stem, int(arrays["n"]), arrays["edges"], **optional)


class Corpus:
    """Cases by name. A name may end in +skew, and the bundled graphs are always at hand."""

    def __init__(self, folder: Path | None) -> None:
        paths = sorted(folder.iterdir()) if folder else []
        own = {
            p.stem: partial(_from_file, p) for p in paths if p.is_file() and not p.stem.isupper()
        }
        self.names = list(own or BUNDLED)
        self._makers = {**BUNDLED, **own}

    def cases(self, names: list[str] | None = None) -> Iterator[Case]:
        """Yield those of the named cases that exist; by default, the folder's or the bundled."""
        for name in self.names if names is None else names:
            if maker := self._makers.get(name.removesuffix(SKEW)):
                yield maker().skewed() if name.endswith(SKEW) else maker()
