"""Hanging a forest from roots."""

from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import kernel

NONE = -1
_UNSEEN = -2


class Rooted(NamedTuple):
    """A spanning forest, breadth first."""

    order: np.ndarray
    parent: np.ndarray
    below: np.ndarray  # Weight of each subtree; it starts as that of each vertex.


@kernel
def _hang(indptr: np.ndarray, indices: np.ndarray, out: Rooted) -> None:
    head = tail = 0
    # Last vertex first: in a subdivision that is an edge, whose cost keeps the root's list short.
    for root in range(len(out.order) - 1, -1, -1):
        if out.parent[root] == _UNSEEN:
            out.parent[root], out.order[tail] = NONE, root
            tail += 1
        while head < tail:
            vertex = out.order[head]
            head += 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                if out.parent[indices[arc]] == _UNSEEN:
                    out.parent[indices[arc]], out.order[tail] = vertex, indices[arc]
                    tail += 1
    for position in range(tail - 1, -1, -1):
        vertex = out.order[position]
        if out.parent[vertex] != NONE:
            out.below[out.parent[vertex]] += out.below[vertex]


def rooted(instance: Instance) -> Rooted:
    """Return a spanning forest of any instance."""
    out = Rooted(
        np.empty(instance.n, np.int64), np.full(instance.n, _UNSEEN), instance.weight.copy()
    )
    _hang(instance.indptr, instance.indices, out)
    return out


def edge_on_cycle(instance: Instance) -> np.ndarray | None:
    """Return the ends of an edge that lies on a cycle, if there is one."""
    parent, (tails, heads) = rooted(instance).parent, instance.edges.T
    spare = instance.edges[(parent[tails] != heads) & (parent[heads] != tails)]
    return spare[0] if len(spare) else None
