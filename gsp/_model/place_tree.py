"""What a search sees: the places that each answer leaves. All is in indices of places."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import vertex_forest
from gsp._model.instance import Instance
from gsp._model.navigation import Navigator
from gsp._model.zones import Places

_LIKELY = 1 / 3  # A step ends once its queries have this chance of finding the target themselves.


class Side(NamedTuple):
    """What is left after an answer."""

    node: int  # The top of its subtree.
    place: int  # In it, next to the query.


class PlaceTree(Navigator):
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
        super().__init__(vertex_forest(self.graph, order)[0])

    def can_be_target(self, place: int | np.ndarray) -> bool | np.ndarray:
        """Say whether a search may end at a place, or at each of several."""
        return (place < self.n) | self.edges_are_targets

    def path(self, place: int) -> list[int]:
        """Return the queries that are asked if the target is at a place, first to last."""
        path = []
        while place != NONE:
            if self.is_asked[place]:
                path.append(place)
            place = int(self.forest.parent[place])
        return path[::-1]

    def is_side(self, node: int) -> bool:
        """Say whether a subtree can hold the target. An edge between queried vertices may not."""
        return bool(self.can_be_target(node) or self.forest.size[node] > 1)

    def step(self, node: int) -> list[int]:
        """Return the queries from an asked node on that are best made in one go.

        They end with the one that splits the candidates, or before one that may well be spared.
        """
        queries, likely, found = [node], _LIKELY * self.forest.mass[node], 0.0
        while True:
            found += self.graph.weight[node]
            sides = list(filter(self.is_side, self.children(node).tolist()))
            if len(sides) != 1 or not self.is_asked[node := sides[0]] or found >= likely > 0:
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
                if self.is_side(node):
                    sides.setdefault(node, Side(node, place))
        return list(sides.values())
