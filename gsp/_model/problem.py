"""An instance together with what the kernels never see: labels and exact integers."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.captions import Captions
from gsp._model.dendrogram import dendrogram_of
from gsp._model.forest import ROUNDING, Forest, asked_in, forest_of, subtree_sums
from gsp._model.instance import Instance, QueryKind
from gsp._model.plan import Plan
from gsp._model.zones import Places, Reduction, reduced

EXACT_FLOATS = 2**53  # Every whole number below this is a float.


class Limits(NamedTuple):
    """What a real search adds to the paper's model, in the caller's own numbers."""

    edge_weight: np.ndarray | None
    queryable: np.ndarray
    resolution: int | float | None


def _exact_sums(forest: Forest, weight: np.ndarray) -> np.ndarray:
    """Return the weight of each subtree of a vertex forest, in Python's integers."""
    mass, parent = weight.tolist(), forest.parent.tolist()
    for vertex in reversed(forest.order.tolist()):
        if parent[vertex] != NONE:
            mass[parent[vertex]] += mass[vertex]
    return np.array(mass, object)


@dataclass(frozen=True, eq=False)
class Problem:
    """The caller's view of an instance.

    `edges` is sorted, with the earlier vertex of each edge first. `cost` and `weight` are the
    caller's own numbers: ``float64``, ``int64``, or Python integers where sums could overflow.
    """

    labels: Sequence[Hashable]
    edges: np.ndarray
    cost: np.ndarray
    weight: np.ndarray
    queries: QueryKind
    limits: Limits | None = None
    captions: Captions = field(default_factory=Captions)

    @cached_property
    def graph(self) -> Instance:
        """The graph in floating point, without limits."""
        return Instance._trusted(self.edges, self.cost, self.weight, self.queries)

    @property
    def edge_weight(self) -> np.ndarray | None:
        """How often each edge is the target, or None if edges are no targets."""
        return None if self.limits is None else self.limits.edge_weight

    @cached_property
    def place_weight(self) -> np.ndarray:
        """The caller's weight of every place: the vertices, and then the edges."""
        of_edges = np.zeros(len(self.edges), int) if self.edge_weight is None else self.edge_weight
        weight = np.concatenate([self.weight, of_edges])
        return (
            weight.astype(float) if "f" in self.weight.dtype.kind + of_edges.dtype.kind else weight
        )

    @property
    def first_query(self) -> int:
        """The place of query 0."""
        return 0 if self.queries == "vertex" else len(self.labels)

    @cached_property
    def places(self) -> Places:
        """The graph of all places."""
        weight, n, m = self.place_weight.astype(float), len(self.labels), len(self.edges)
        cost, queryable = np.zeros(n + m), np.zeros(n + m, bool)
        queries = slice(self.first_query, self.first_query + len(self.cost))
        cost[queries], queryable[queries] = self.cost, True
        resolution = None
        if self.limits is not None:
            queryable[queries] = self.limits.queryable
            if self.limits.resolution is not None:  # Lengths of 0.1 and 0.2 do fit into 0.3.
                slack = ROUNDING * (self.place_weight.dtype.kind == "f")
                resolution = float(self.limits.resolution) * (1 + slack)
        links = np.column_stack([self.edges.ravel(), n + np.arange(m).repeat(2)])
        return Places(links, cost, weight, queryable, resolution)

    @cached_property
    def _reduction(self) -> Reduction:
        return reduced(self.places)

    @property
    def instance(self) -> Instance:
        """What the engine solves: the graph itself or, under limits, its contracted places."""
        return self.graph if self.limits is None else self._reduction.instance

    @cached_property
    def instance_labels(self) -> Sequence[Hashable]:
        """The label of each vertex of `instance`. A zone goes by one of its places."""
        if self.limits is None:
            return self.labels
        return list(map(self.place_label, self._reduction.place.tolist()))

    def to_instance(self, order: np.ndarray) -> np.ndarray:
        """Return some queries as an order of all of `instance`."""
        if self.limits is None:
            return order
        vertices = self._reduction.vertex[self.first_query + order]
        vertices = vertices[np.append(self.instance.queryable, False)[vertices]]
        return np.concatenate([vertices, np.setdiff1d(np.arange(self.instance.n), vertices)])

    def from_instance(self, order: np.ndarray) -> np.ndarray:
        """Return the queries in an order of `instance`."""
        if self.limits is None:
            return order
        return self._reduction.place[order[self.instance.queryable[order]]] - self.first_query

    def tree_of(self, order: np.ndarray) -> Forest:
        """Return the decision tree of an order of queries.

        Under limits it holds only those that are asked, and a size counts the queries below.
        """
        forest = forest_of(self.instance, self.to_instance(order))
        if self.limits is None:
            return forest
        is_asked = asked_in(self.instance, forest)
        asked = forest.order[is_asked[forest.order]]
        query = np.append(self._reduction.place - self.first_query, NONE)
        parent, mass = np.full(len(self.cost), NONE), np.zeros(len(self.cost))
        size = np.zeros(len(self.cost), np.int64)
        parent[query[asked]], mass[query[asked]] = query[forest.parent[asked]], forest.mass[asked]
        size[query[asked]] = subtree_sums(forest, is_asked)[asked]
        return Forest(query[asked], parent, mass, size)

    @property
    def is_integral(self) -> bool:
        """Whether every cost and weight was given as an integer."""
        return self.cost.dtype.kind != "f" and self._weights.dtype.kind != "f"

    @property
    def _weights(self) -> np.ndarray:
        return self.weight if self.limits is None else self.place_weight

    @property
    def total_weight(self) -> int | float:
        """The weight of all places."""
        return sum(self._weights.tolist())

    def place_label(self, place: int) -> Hashable:
        """Return a place in the caller's terms: a vertex, or a pair of them."""
        if place < len(self.labels):
            return self.labels[place]
        u, v = self.edges[place - len(self.labels)].tolist()
        return self.labels[u], self.labels[v]

    def shown(self, place: int) -> str:
        """Write a place as Python does, after its own names if it has any."""
        names, edge = self.captions.edge_names, place - len(self.labels)
        own = "".join(f"{name!r} " for name in names[edge]) if names and edge >= 0 else ""
        return f"{own}{self.place_label(place)!r}"

    @cached_property
    def query_labels(self) -> Sequence[Any]:
        """Each query in the caller's terms: a vertex, or a pair of them."""
        if self.queries == "vertex":
            return self.labels
        return [(self.labels[u], self.labels[v]) for u, v in self.edges.tolist()]

    @cached_property
    def positions(self) -> dict[Any, int]:
        """The index of each label."""
        return {label: position for position, label in enumerate(self.labels)}

    @cached_property
    def _edge_positions(self) -> dict[tuple[int, int], int]:
        return {(u, v): position for position, (u, v) in enumerate(self.edges.tolist())}

    def vertex_index(self, label: Any) -> int:
        """Return the index of one of the caller's vertices."""
        try:
            return self.positions[label]
        except (KeyError, TypeError):
            raise ValueError(f"{label!r} is not a vertex of the graph") from None

    def _edge_index(self, edge: Any) -> int:
        if isinstance(edge, str | int) and (named := self.captions.edges_by_name.get(str(edge))):
            if len(named) > 1:
                raise ValueError(f"{len(named)} edges are called {edge!r}; give its two ends")
            return named[0]
        try:
            u, v = sorted(self.positions[end] for end in edge)
            return self._edge_positions[u, v]
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"{edge!r} is not an edge of the graph") from None

    def query_index(self, query: Any) -> int:
        """Return the index of a query. An edge may be spelt either way, or by its name."""
        return self.vertex_index(query) if self.queries == "vertex" else self._edge_index(query)

    def place_index(self, label: Any) -> int:
        """Return the place of a vertex or, failing that, of an edge."""
        try:
            return self.vertex_index(label)
        except ValueError:
            if isinstance(label, str) and label in self.captions.edges_by_name:
                return len(self.labels) + self._edge_index(label)
            if not isinstance(label, tuple | list | frozenset | set) or len(label) != 2:
                raise
        with suppress(ValueError):
            return len(self.labels) + self._edge_index(label)
        raise ValueError(f"{label!r} is not a vertex of the graph, nor an edge")

    def cost_of(self, forest: Forest) -> int | float:
        """Return the cost of `tree_of` some order: exactly, if the input is integers."""
        if not self.is_integral:
            return float((self.graph.cost * forest.mass).sum())
        mass = self.masses(forest)
        if int(self.cost.sum()) * int(self._weights.sum()) < 2**63:
            return int((self.cost * mass).sum())
        return int((self.cost.astype(object) * mass.astype(object)).sum())

    def masses(self, forest: Forest) -> np.ndarray:
        """Return the weight of the candidates at each query, as exactly as the weights are."""
        if self._weights.dtype.kind == "f":
            return forest.mass
        if self._weights.sum() < EXACT_FLOATS:
            return forest.mass.astype(np.int64)
        if self.limits is not None:
            plan = Plan(self.places, len(self.labels), self.first_query + forest.order, False)
            of_places = _exact_sums(plan.forest, self.place_weight) * plan.is_asked
            return of_places[self.first_query : self.first_query + len(self.cost)]
        if self.queries == "vertex":
            return _exact_sums(forest, self.weight)
        mass = self.weight.tolist()
        dendrogram = dendrogram_of(self.instance, forest.order)
        for left, right in dendrogram.children.tolist():
            mass.append(mass[left] + mass[right])
        return np.array(mass, object)[len(self.weight) + dendrogram.edge_merge]

    def __reduce__(self) -> tuple[Any, ...]:
        values = self.labels, self.edges, self.cost, self.weight
        return Problem, (*values, self.queries, self.limits, self.captions)
