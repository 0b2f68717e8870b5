"""Finding one's way in a forest."""

from functools import cached_property

import numpy as np

from gsp._model.arrays import group_by
from gsp._model.forest import Forest, path_sums
from gsp._model.instance import Instance


class Navigator:
    """Look-ups over a forest, each prepared when it is first needed. All are in indices."""

    def __init__(self, instance: Instance, forest: Forest) -> None:
        self.instance = instance
        self.forest = forest

    @cached_property
    def _children(self) -> tuple[np.ndarray, np.ndarray]:
        order, parent = self.forest.order, self.forest.parent
        starts, positions = group_by(parent[order] + 1, len(parent) + 1)
        return starts, order[positions]

    def children(self, query: int) -> np.ndarray:
        """Return the children of a query, or the roots for NONE, in the forest's order."""
        starts, children = self._children
        return children[starts[query + 1] : starts[query + 2]]

    @cached_property
    def depth(self) -> np.ndarray:
        """How many queries lead to each query, itself included; 0 if it is never asked."""
        return path_sums(self.forest, np.ones(len(self.forest.parent))).astype(np.int64)
