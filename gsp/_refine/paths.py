"""The union of some root paths of a forest, which is all that a local move has to look at."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp.kernels import inline


class Paths(NamedTuple):
    """`nodes` lists the union with every node after its parent, if that is in the union too."""

    nodes: np.ndarray
    is_on: np.ndarray


def new_paths(size: int) -> Paths:
    """Return an empty union for a forest of that many nodes."""
    return Paths(np.empty(size, np.int64), np.zeros(size, bool))


@inline
def add_path(paths: Paths, count: int, parent: np.ndarray, node: int) -> int:
    """Add the path up from `node` to a union of `count` nodes, and return its new size."""
    low = count
    while node != NONE and not paths.is_on[node]:
        paths.is_on[node] = True
        paths.nodes[count] = node
        count += 1
        node = parent[node]
    high = count - 1
    while low < high:
        paths.nodes[low], paths.nodes[high] = paths.nodes[high], paths.nodes[low]
        low += 1
        high -= 1
    return count
