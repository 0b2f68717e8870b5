"""Finding one's way in a forest."""

from bisect import bisect_right
from functools import cached_property

import numpy as np

from gsp._model.arrays import NONE, group_by
from gsp._model.forest import Forest, path_sums
from gsp.kernels import kernel


@kernel
def _line_up(forest: Forest, free: np.ndarray, position: np.ndarray) -> None:
    """``free[node + 1]`` is the next free position in a node's stretch, or among the roots."""
    for turn in range(len(forest.order)):
        node = forest.order[turn]
        position[node] = free[forest.parent[node] + 1]
        free[forest.parent[node] + 1] += forest.size[node]
        free[node + 1] = position[node] + 1


class Navigator:
    """Look-ups over a forest whose sizes count its nodes. Each is prepared when first needed."""

    def __init__(self, forest: Forest) -> None:
        self.forest = forest

    @cached_property
    def _children(self) -> tuple[np.ndarray, np.ndarray]:
        order, parent = self.forest.order, self.forest.parent
        starts, positions = group_by(parent[order] + 1, len(parent) + 1)
        return starts, order[positions]

    def children(self, node: int) -> np.ndarray:
        """Return the children of a node, or the roots for NONE, in the forest's order."""
        starts, children = self._children
        return children[starts[node + 1] : starts[node + 2]]

    @cached_property
    def depth(self) -> np.ndarray:
        """How many nodes lead to each node, itself included; 0 if it is not in the forest."""
        return path_sums(self.forest, np.ones(len(self.forest.parent), np.int64))

    @cached_property
    def position(self) -> np.ndarray:
        """Where each node stands in the `line`."""
        position = np.full(len(self.forest.parent), NONE)
        _line_up(self.forest, np.zeros(len(position) + 1, np.int64), position)
        return position

    @cached_property
    def line(self) -> np.ndarray:
        """The nodes, each just before the rest of its subtree."""
        line = np.empty_like(self.forest.order)
        line[self.position[self.forest.order]] = self.forest.order
        return line

    def span(self, node: int) -> tuple[int, int]:
        """Return where a node's subtree begins and ends in the line."""
        first = int(self.position[node])
        return first, first + int(self.forest.size[node])

    def subtree(self, node: int) -> np.ndarray:
        """Return a node and all below it, in rising order."""
        return np.sort(self.line[slice(*self.span(node))])

    def holds(self, node: int, other: int) -> bool:
        """Say whether a node's subtree holds another node."""
        return bool(0 <= self.position[other] - self.position[node] < self.forest.size[node])

    def towards(self, node: int, other: int) -> int:
        """Return the child of a node, or the root for NONE, whose subtree holds another node."""
        children = self.children(node)
        after = bisect_right(children, self.position[other], key=self.position.__getitem__)
        return int(children[after - 1])
