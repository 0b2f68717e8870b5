"""What an order makes of a Cholesky factor: its elimination tree and its columns' counts.

Both take near-linear time. The tree follows Liu (1986), and the counts Gilbert, Ng and Peyton
(1994). In the kernels, a vertex is known by its position in the order.
"""

from typing import NamedTuple

import numpy as np

from gsp.kernels import inline, kernel
from gsp_adapters._ordering.pattern import Pattern

NONE = -1


class EliminationTree(NamedTuple):
    """A postorder. The subtree of position i fills the positions from `first[i]` to i."""

    order: np.ndarray
    parent: np.ndarray  # NONE for a root.
    first: np.ndarray


class CountedOrder(NamedTuple):
    """An order, and the factor that it gives."""

    order: np.ndarray
    counts: np.ndarray  # By vertex: the entries of its first column, the diagonal included.

    def work(self, sizes: np.ndarray) -> np.ndarray:
        """Return the sum of squared counts for each vertex, whose columns shorten one by one."""
        return sizes * ((self.counts - (sizes - 1) / 2) ** 2 + (sizes * sizes - 1) / 12)


def _positions(order: np.ndarray) -> np.ndarray:
    position = np.empty_like(order)
    position[order] = np.arange(len(order))
    return position


@inline
def _top(above: np.ndarray, item: int) -> int:
    """Return the root of an item's set, and halve the path to it."""
    while above[item] != item:
        above[item] = above[above[item]]
        item = above[item]
    return item


@kernel
def _find_parents(
    pattern: Pattern, order: np.ndarray, position: np.ndarray, above: np.ndarray, parent: np.ndarray
) -> None:
    """Make each vertex the parent of the earlier subtrees that it touches."""
    for here, vertex in enumerate(order):
        above[here], parent[here] = here, NONE
        for arc in range(pattern.indptr[vertex], pattern.indptr[vertex + 1]):
            other = position[pattern.indices[arc]]
            if other < here:
                root = _top(above, other)
                if root != here:
                    above[root] = parent[root] = here


@kernel
def _lay_out(
    order: np.ndarray,
    parent: np.ndarray,
    span: np.ndarray,
    moved: np.ndarray,
    tree: EliminationTree,
) -> None:
    """Fill in `tree`, with siblings in their old order. `span` comes in as ones."""
    for here in range(len(order)):
        if parent[here] != NONE:
            span[parent[here]] += span[here]
    # From the top down, each subtree takes the last free positions in the range of its parent.
    end_of_roots = len(order)
    for here in range(len(order) - 1, -1, -1):
        above = parent[here]
        if above == NONE:
            new, new_parent = end_of_roots - 1, NONE
            end_of_roots -= span[here]
        else:
            new, new_parent = moved[above] - span[above], moved[above]
            span[above] += span[here]
        tree.order[new], tree.parent[new] = order[here], new_parent
        tree.first[new] = new + 1 - span[here]
        moved[here], span[here] = new, 1  # From now on, `span` counts the positions given out.


def elimination_tree(pattern: Pattern, order: np.ndarray) -> EliminationTree:
    """Return the tree of an order. Its postorder gives the same fill."""
    parent, scratch = np.empty_like(order), np.empty_like(order)
    _find_parents(pattern, order, _positions(order), scratch, parent)
    tree = EliminationTree(*(np.empty_like(order) for _ in range(3)))
    _lay_out(order, parent, np.ones_like(order), scratch, tree)
    return tree


@kernel
def _count_changes(
    pattern: Pattern,
    tree: EliminationTree,
    position: np.ndarray,
    above: np.ndarray,
    latest: np.ndarray,
    change: np.ndarray,
) -> None:
    """Add up in `change` the terms whose sum over a subtree is the count of its root's column.

    A row of the factor covers the tree's paths from the row's entries in the matrix up to its
    diagonal. So each entry adds the row, and the row is taken off again where that path meets the
    one from its `latest` entry, and above the diagonal.
    """
    for here, vertex in enumerate(tree.order):
        if latest[here] == NONE:
            change[here] += pattern.size[vertex]
        for arc in range(pattern.indptr[vertex], pattern.indptr[vertex + 1]):
            row, size = position[pattern.indices[arc]], pattern.size[pattern.indices[arc]]
            if row > here:
                change[here] += size
                if latest[row] != NONE:
                    change[_top(above, latest[row])] -= size
                latest[row] = here
        if tree.parent[here] != NONE:
            change[tree.parent[here]] -= pattern.size[vertex]
            above[here] = tree.parent[here]


def subtree_sums(tree: EliminationTree, values: np.ndarray) -> np.ndarray:
    """Return the sum of the values in each subtree."""
    before = np.concatenate([[0], np.cumsum(values)])
    return before[1:] - before[tree.first]


def columns_of(pattern: Pattern, tree: EliminationTree) -> CountedOrder:
    """Count the columns of a tree's order."""
    n, position = len(tree.order), _positions(tree.order)
    change = np.zeros(n, np.int64)
    _count_changes(pattern, tree, position, np.arange(n), np.full(n, NONE), change)
    return CountedOrder(tree.order, subtree_sums(tree, change)[position])
