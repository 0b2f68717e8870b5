"""An instance together with what the kernels never see: labels and exact integers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gsp._model.dendrogram import dendrogram_of
from gsp._model.forest import Forest
from gsp._model.instance import Instance, QueryKind

EXACT_FLOATS = 2**53  # Every whole number below this is a float.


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

    @cached_property
    def instance(self) -> Instance:
        """The same problem in floating point."""
        return Instance._trusted(self.edges, self.cost, self.weight, self.queries)

    @property
    def is_integral(self) -> bool:
        """Whether every cost and weight was given as an integer."""
        return self.cost.dtype.kind != "f" and self.weight.dtype.kind != "f"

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

    def query_index(self, query: Any) -> int:
        """Return the index of a query. An edge may be spelt either way."""
        if self.queries == "vertex":
            return self.vertex_index(query)
        try:
            u, v = sorted(self.positions[end] for end in query)
            return self._edge_positions[u, v]
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"{query!r} is not an edge of the graph") from None

    def cost_of(self, forest: Forest) -> int | float:
        """Return a forest's cost: exactly, if the input is integers."""
        if not self.is_integral:
            return float((self.instance.cost * forest.mass).sum())
        mass = self.masses(forest)
        if int(self.cost.sum()) * int(self.weight.sum()) < 2**63:
            return int((self.cost * mass).sum())
        return int((self.cost.astype(object) * mass.astype(object)).sum())

    def masses(self, forest: Forest) -> np.ndarray:
        """Return the weight of the candidates at each query, as exactly as the weights are."""
        if self.weight.dtype.kind == "f":
            return forest.mass
        if self.weight.sum() < EXACT_FLOATS:
            return forest.mass.astype(np.int64)
        mass = self.weight.tolist()
        if self.queries == "edge":
            dendrogram = dendrogram_of(self.instance, forest.order)
            for left, right in dendrogram.children.tolist():
                mass.append(mass[left] + mass[right])
            return np.array(mass, object)[len(self.weight) + dendrogram.edge_merge]
        parent = forest.parent.tolist()
        for vertex in reversed(forest.order.tolist()):
            if parent[vertex] >= 0:
                mass[parent[vertex]] += mass[vertex]
        return np.array(mass, object)

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.labels, self.edges, self.cost, self.weight, self.queries)
