"""Finding one's way in a forest: children, and which candidates belong to which query."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE, group_by
from gsp._model.forest import Forest, depths
from gsp._model.instance import Instance
from gsp.kernels import kernel


class Line(NamedTuple):
    """The vertices in a line, in which the candidates of every query stand together."""

    vertices: np.ndarray
    place: np.ndarray  # Of each vertex.
    first: np.ndarray  # The place of each query's first candidate.


@kernel
def _line_up(forest: Forest, last_query: np.ndarray, free: np.ndarray, out: Line) -> None:
    """Give each subtree a stretch of its parent's, and then each vertex a place left over.

    `free` is the next free place in each query's stretch; its last entry serves the roots.
    """
    for position in range(len(forest.order)):
        query = forest.order[position]
        free[query] = out.first[query] = free[forest.parent[query]]
        free[forest.parent[query]] += forest.size[query]
    for vertex in range(len(last_query)):
        out.place[vertex] = free[last_query[vertex]]
        out.vertices[out.place[vertex]] = vertex
        free[last_query[vertex]] += 1


class Navigator:
    """Look-ups over a forest, each prepared when it is first needed. All are in indices."""

    def __init__(self, instance: Instance, forest: Forest) -> None:
        self.instance = instance
        self.forest = forest

    @cached_property
    def _children(self) -> tuple[np.ndarray, np.ndarray]:
        order = self.forest.order
        starts, positions = group_by(self.forest.parent[order] + 1, len(order) + 1)
        return starts, order[positions]

    def children(self, query: int) -> np.ndarray:
        """Return the children of a query, or the roots for NONE, in the order of the line."""
        starts, children = self._children
        return children[starts[query + 1] : starts[query + 2]]

    @cached_property
    def depth(self) -> np.ndarray:
        """How many queries lead to each query, itself included."""
        return depths(self.forest)

    @cached_property
    def last_query(self) -> np.ndarray:
        """The query that finds each vertex; NONE for an isolated one under edge queries."""
        if self.instance.queries == "vertex":
            return np.arange(self.instance.n)
        order = self.forest.order
        latest = np.full(self.instance.n, NONE)
        np.maximum.at(latest, self.instance.edges[order].ravel(), np.arange(len(order)).repeat(2))
        return np.append(order, NONE)[latest]

    @cached_property
    def line(self) -> Line:
        """The candidates of query q are ``vertices[first[q]:first[q] + size[q]]``."""
        n, count = self.instance.n, len(self.forest.order)
        line = Line(np.empty(n, np.int64), np.empty(n, np.int64), np.empty(count, np.int64))
        _line_up(self.forest, self.last_query, np.zeros(count + 1, np.int64), line)
        return line

    def candidates(self, query: int) -> np.ndarray:
        """Return the vertices that may still be the target when a query is asked."""
        first = self.line.first[query]
        return self.line.vertices[first : first + self.forest.size[query]]

    def is_candidate(self, query: int, vertex: int) -> bool:
        """Say whether a vertex is among the `candidates` of a query."""
        return bool(0 <= self.line.place[vertex] - self.line.first[query] < self.forest.size[query])

    def child_towards(self, query: int, vertex: int) -> int:
        """Return the next query for a candidate target, or NONE if `query` finds it."""
        if self.last_query[vertex] == query:
            return NONE
        children = self.children(query)
        return int(
            children[
                np.searchsorted(self.line.first[children], self.line.place[vertex], "right") - 1
            ]
        )

    def path(self, vertex: int) -> list[int]:
        """Return the queries that find a vertex, first to last."""
        path, query = [], int(self.last_query[vertex])
        while query != NONE:
            path.append(query)
            query = int(self.forest.parent[query])
        return path[::-1]
