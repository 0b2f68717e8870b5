"""An instance together with what the kernels never see: labels and exact integers."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gsp._model.captions import Captions
from gsp._model.forest import Forest, are_exact_as_floats, subtree_sums
from gsp._model.instance import Instance, Objective, QueryKind
from gsp._model.place_tree import PlaceTree
from gsp._model.reduction import Reduction, as_it_is
from gsp._model.spelling import key_text, quoted
from gsp._model.zones import Places, contracted


class Limits(NamedTuple):
    """What a real search adds to the paper's model, in the caller's own numbers."""

    edge_weight: np.ndarray | None  # None if edges are no targets.
    queryable: np.ndarray
    resolution: int | float | None


@dataclass(frozen=True, eq=False)
class Problem:
    """The caller's view of an instance.

    `edges` is sorted, with the earlier vertex of each edge first. `cost` and `weight` are the
    caller's own numbers: ``float64``, ``int64``, or Python integers where sums could overflow.
    Without `limits`, every query is allowed and no search stops early.
    """

    labels: Sequence[Hashable]
    edges: np.ndarray
    cost: np.ndarray
    weight: np.ndarray
    queries: QueryKind
    limits: Limits = None  # type: ignore[assignment]  # It is filled in at once.
    captions: Captions = field(default_factory=Captions)
    objective: Objective = "average"

    def __post_init__(self) -> None:
        vars(self)["limits"] = self.limits or Limits(None, np.ones(len(self.cost), bool), None)

    @cached_property
    def is_ordinary(self) -> bool:
        """Whether this is the paper's model: the limits limit nothing."""
        edge_weight, queryable, resolution = self.limits
        return edge_weight is None and resolution is None and bool(queryable.all())

    @property
    def gives_clusters(self) -> bool:
        """Whether its trees are dendrograms, which part all vertices by cutting edges."""
        return self.queries == "edge" and self.is_ordinary

    @property
    def edges_are_targets(self) -> bool:
        """Whether a search may end at an edge."""
        return self.limits.edge_weight is not None

    @cached_property
    def target_weight(self) -> np.ndarray:
        """The caller's weight of the vertices, and then of the edges if they are targets."""
        if self.limits.edge_weight is None:
            return self.weight
        kinds = self.weight.dtype.kind + self.limits.edge_weight.dtype.kind
        weight = np.concatenate([self.weight, self.limits.edge_weight])
        return weight.astype(float) if "f" in kinds else weight

    @property
    def first_query(self) -> int:
        """The place of query 0."""
        return 0 if self.queries == "vertex" else len(self.labels)

    @property
    def query_places(self) -> slice:
        """The places of all queries."""
        return slice(self.first_query, self.first_query + len(self.cost))

    @cached_property
    def places(self) -> Places:
        """The graph of all places: the vertices, and then the edges."""
        n, m = len(self.labels), len(self.edges)
        cost, queryable = np.zeros(n + m), np.zeros(n + m, bool)
        cost[self.query_places], queryable[self.query_places] = self.cost, self.limits.queryable
        weight = np.zeros(n + m, self.target_weight.dtype)
        weight[: len(self.target_weight)] = self.target_weight
        links = np.column_stack([self.edges.ravel(), n + np.arange(m).repeat(2)])
        return Places(links, cost, weight, queryable, self.limits.resolution)

    @cached_property
    def graph(self) -> Instance:
        """The graph in floating point, without limits."""
        return Instance._trusted(self.edges, self.cost, self.weight, self.queries)

    @cached_property
    def reduction(self) -> Reduction:
        """What the engine solves.

        An ordinary search takes the fast path, here and nowhere else. Its places would contract
        to the same graph, or to its subdivision, on which the moves of edge queries do not work.
        """
        if self.is_ordinary:
            return as_it_is(self.graph)
        return contracted(self.places, self.first_query, len(self.cost))

    @property
    def instance(self) -> Instance:
        """The instance of the `reduction`."""
        return self.reduction.instance

    @cached_property
    def instance_labels(self) -> Sequence[Hashable]:
        """The label of each vertex of the instance. A zone goes by one of its places."""
        place, n = self.reduction.place, len(self.labels)
        is_each_vertex = len(place) == n and not np.any(place >= n)  # They are distinct, and rise.
        return self.labels if is_each_vertex else list(map(self.place_label, place.tolist()))

    def labelled_instance(self) -> Instance:
        """Return a copy of the instance that knows its labels."""
        return self.instance._labelled(self.instance_labels)

    def place_tree(self, forest: Forest) -> PlaceTree:
        """Return what the searches see that follow ``reduction.tree_of`` some order."""
        asked = self.first_query + forest.order
        return PlaceTree(self.places, len(self.labels), asked, self.edges_are_targets)

    @property
    def is_integral(self) -> bool:
        """Whether every cost and weight was given as an integer."""
        return self.cost.dtype.kind != "f" and self.target_weight.dtype.kind != "f"

    @property
    def total_weight(self) -> int | float:
        """The weight of all places."""
        return sum(self.target_weight.tolist())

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
        return f"{own}{quoted(self.place_label(place))}"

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
            raise ValueError(f"{quoted(label)} is not a vertex of the graph") from None

    def _edge_between(self, ends: Any) -> int | None:
        with suppress(KeyError, TypeError, ValueError):
            u, v = sorted(self.positions[end] for end in ends)
            return self._edge_positions[u, v]
        return None

    def _edges_spelt(self, edge: Any) -> list[int]:
        """Return the edges that fit a pair, a name, a key, or a pair with its key."""
        called = self.captions.edges_called
        if isinstance(edge, str | int | np.integer):  # "ab" is never the pair of "a" and "b".
            return called(str(edge))
        if not isinstance(edge, bytes | Mapping) and (pair := self._edge_between(edge)) is not None:
            return [pair]
        if not isinstance(edge, tuple | list):
            return []
        if len(edge) == 3 and (pair := self._edge_between(edge[:2])) is not None:
            return [pair] if pair in called(key_text(edge[2])) else []
        return called(key_text(edge)) if len(edge) > 1 else []

    def _edge_index(self, edge: Any, failure: str = "is not an edge of the graph") -> int:
        if len(found := self._edges_spelt(edge)) > 1:
            raise ValueError(f"{len(found)} edges are called {quoted(edge)}; give its two ends")
        if not found:
            raise ValueError(f"{quoted(edge)} {failure}")
        return found[0]

    def query_index(self, query: Any) -> int:
        """Return the index of a query. An edge may be spelt either way, or by its name or key."""
        return self.vertex_index(query) if self.queries == "vertex" else self._edge_index(query)

    def place_index(self, label: Any) -> int:
        """Return the place of a vertex or, failing that, of an edge."""
        try:
            return self.vertex_index(label)
        except ValueError:
            is_name = isinstance(label, str) and self.captions.edges_called(label)
            if not is_name and not isinstance(label, tuple | list | frozenset | set):
                raise
        return len(self.labels) + self._edge_index(
            label, "is not a vertex of the graph, nor an edge"
        )

    def cost_of(self, forest: Forest) -> int | float:
        """Return the cost of ``reduction.tree_of`` some order: exactly, for integers."""
        if not self.is_integral:
            return float((self.cost.astype(float) * forest.mass).sum())
        fits = int(self.cost.sum()) * int(self.target_weight.sum()) < 2**63
        return int(
            (self.cost.astype(self.cost.dtype if fits else object) * self.masses(forest)).sum()
        )

    def masses(self, forest: Forest) -> np.ndarray:
        """Return the weight of the candidates at each query, as exactly as the weights are."""
        weight = self.target_weight
        if are_exact_as_floats(weight):
            return forest.mass if weight.dtype.kind == "f" else forest.mass.astype(np.int64)
        tree = self.place_tree(forest)
        return (subtree_sums(tree.forest, self.places.weight) * tree.is_asked)[self.query_places]
