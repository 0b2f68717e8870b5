"""Blending a tree of separators with greedy orders.

The columns of a subtree depend only on its own order, and those above it not on that order at all.
So each subtree, and each component, can take whichever order needs the least work there.
"""

from collections.abc import Iterator

import numpy as np

from gsp_adapters._ordering.greedy import greedy_columns
from gsp_adapters._ordering.pattern import Pattern
from gsp_adapters._ordering.symbolic import NONE, CountedOrder, EliminationTree, columns_of


def _subtrees(tree: EliminationTree, limit: int) -> np.ndarray:
    """Number the largest subtrees of at most `limit` vertices. The rest gets the next number."""
    n = len(tree.order)
    is_inside = np.arange(n) - tree.first < limit
    is_root = is_inside & ((tree.parent == NONE) | ~is_inside[tree.parent])
    part = np.empty(n, np.int64)
    part[tree.order] = np.where(is_inside, is_root.cumsum() - is_root, is_root.sum())
    return part


def _cheaper(
    one: CountedOrder, other: CountedOrder, sizes: np.ndarray, part: np.ndarray
) -> CountedOrder:
    """Take each part from the order in which it needs less work, and put the parts in sequence."""
    takes_other = (np.bincount(part, other.work(sizes) - one.work(sizes)) < 0)[part]
    kept, taken = one.order[~takes_other[one.order]], other.order[takes_other[other.order]]
    order = np.concatenate([kept, taken])
    counts = np.where(takes_other, other.counts, one.counts)
    return CountedOrder(order[np.argsort(part[order], kind="stable")], counts)


def _rivals(pattern: Pattern, tree: EliminationTree, limits: list[int]) -> Iterator[CountedOrder]:
    """Yield an order for each limit, and last the tree's own, all with the best subtrees so far.

    The order for a limit takes the separators above its subtrees greedily. That is multisection,
    as in Ashcraft and Liu (1998), and suits long domains better than nested dissection does.
    """
    nested = columns_of(pattern, tree)
    for limit in limits:
        part = _subtrees(tree, limit)
        in_parts = tree.order[np.argsort(part[tree.order], kind="stable")]
        greedy = greedy_columns(pattern, in_parts, np.bincount(part))
        yield _cheaper(nested, greedy, pattern.size, part)
        # Larger subtrees reach into the top, so there the tree's own order must stay.
        is_top = part == part.max()
        nested = _cheaper(nested, greedy, pattern.size * ~is_top, part)
    yield nested


def blended(
    pattern: Pattern, greedy: CountedOrder, tree: EliminationTree, limits: list[int]
) -> CountedOrder:
    """Return an order that needs no more work than the greedy one or the tree's.

    `limits` are the rising sizes of the subtrees in which a greedy order is tried.
    """
    best, component = greedy, _subtrees(tree, len(tree.order))
    for rival in _rivals(pattern, tree, limits):
        best = _cheaper(best, rival, pattern.size, component)
    return best
