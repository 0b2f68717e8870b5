"""What a search sees: the places that each answer leaves. All is in indices of places."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import Forest, vertex_forest
from gsp._model.instance import Instance
from gsp._model.navigation import Navigator
from gsp._model.zones import Places
from gsp.kernels import kernel


class Line(NamedTuple):
    """The places in a line, in which each node stands just before the rest of its subtree."""

    places: np.ndarray
    position: np.ndarray


class Side(NamedTuple):
    """What is left after an answer."""

    node: int  # The top of its subtree.
    place: int  # In it, next to the query.


@kernel
def _line_up(forest: Forest, free: np.ndarray, out: Line) -> None:
    """``free[node + 1]`` is the next free position in a node's stretch, or among the roots."""
    for turn in range(len(forest.order)):
        node = forest.order[turn]
        position = out.position[node] = free[forest.parent[node] + 1]
        out.places[position] = node
        free[forest.parent[node] + 1] += forest.size[node]
        free[node + 1] = position + 1


class Plan:
    """A forest over all places, with the queries that are `asked` above all others.

    The candidates at a node are its subtree. A search ends at the first node that is not asked.
    The first `n` places are vertices.
    """

    def __init__(self, places: Places, n: int, asked: np.ndarray, edges_are_targets: bool) -> None:
        self.places, self.n, self.edges_are_targets = places, n, edges_are_targets
        self.is_asked = np.zeros(len(places.weight), bool)
        self.is_asked[asked] = True
        self.graph = Instance._trusted(places.links, places.cost, places.weight, "vertex")
        order = np.concatenate([asked, np.flatnonzero(~self.is_asked)])
        self.forest = vertex_forest(self.graph, order)[0]
        self._navigator = Navigator(self.graph, self.forest)

    @cached_property
    def line(self) -> Line:
        """The candidates of all nodes."""
        count = len(self.is_asked)
        line = Line(np.empty(count, np.int64), np.empty(count, np.int64))
        _line_up(self.forest, np.zeros(count + 1, np.int64), line)
        return line

    def span(self, node: int) -> tuple[int, int]:
        """Return where a node's candidates begin and end in the line."""
        first = int(self.line.position[node])
        return first, first + int(self.forest.size[node])

    def candidates(self, node: int) -> np.ndarray:
        """Return the places in a node's subtree, in rising order."""
        return np.sort(self.line.places[slice(*self.span(node))])

    def holds(self, node: int, place: int) -> bool:
        """Say whether a place is among the candidates of a node."""
        return bool(
            0 <= self.line.position[place] - self.line.position[node] < self.forest.size[node]
        )

    def children(self, node: int) -> np.ndarray:
        """Return the children of a node, or the roots for NONE, in the order of the line."""
        return self._navigator.children(node)

    def towards(self, node: int, place: int) -> int:
        """Return the child of a node, or the root for NONE, whose subtree holds a place."""
        children, position = self.children(node), self.line.position
        low, high = 0, len(children)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (
                (middle, high) if position[children[middle]] <= position[place] else (low, middle)
            )
        return int(children[low])

    def path(self, place: int) -> list[int]:
        """Return the queries that are asked if the target is at a place, first to last."""
        path = []
        while place != NONE:
            if self.is_asked[place]:
                path.append(place)
            place = int(self.forest.parent[place])
        return path[::-1]

    def _is_side(self, node: int) -> bool:
        """A bare edge between two queried vertices is no side, unless edges can be targets."""
        return self.edges_are_targets or node < self.n or self.forest.size[node] > 1

    def step(self, node: int) -> list[int]:
        """Return the queries from an asked node on, up to the one that splits the candidates."""
        queries = [node]
        while True:
            sides = [child for child in self.children(node).tolist() if self._is_side(child)]
            if len(sides) != 1 or not self.is_asked[node := sides[0]]:
                return queries
            queries.append(node)

    def sides(self, query: int) -> list[Side]:
        """Return what a query leaves, each part by a vertex next to it if there is one."""
        sides: dict[int, Side] = {}
        for near in self.graph.neighbors(query).tolist():
            if self.holds(query, near):
                node = self.towards(query, near)
                beyond = self.graph.neighbors(near).tolist() if near >= self.n else []
                place = next((end for end in beyond if self.holds(node, end)), near)
                if self._is_side(node):
                    sides.setdefault(node, Side(node, place))
        return list(sides.values())
