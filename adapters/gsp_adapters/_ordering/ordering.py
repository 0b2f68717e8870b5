"""From a pattern to its order: what is set aside first, and what is left for `gsp.solve`."""

from typing import Any

import numpy as np
import scipy.sparse as sp

import gsp
from gsp_adapters._ordering.blending import blended
from gsp_adapters._ordering.greedy import greedy_columns
from gsp_adapters._ordering.pattern import (
    Pattern,
    dense_rows,
    induced,
    merge_twins,
    pattern_of,
    remainder,
)
from gsp_adapters._ordering.symbolic import CountedOrder, elimination_tree, subtree_sums

_NEAR_FLOOR = 2.0  # No separators are sought if the greedy work is within this factor of a bound.
_CHAIN_COUNT = 3  # Eliminating a column of this many entries only contracts an edge.
_SMALL_SUBTREE = 60  # Vertices. Greedy orders are tried in subtrees of this size...
_FRACTIONS = (256, 64, 16, 4)  # ...and in those that are this many times smaller than the graph.
_HURRIED_FRACTIONS = (16,)


def _is_near_floor(pattern: Pattern, greedy: CountedOrder) -> bool:
    """Compare with a factor that has no fill and equal columns, which no order can beat."""
    sizes = pattern.size.astype(float)
    entries = (sizes @ (pattern.matrix() @ sizes) + sizes @ (sizes + 1)) / 2
    return bool(greedy.work(sizes).sum() * sizes.sum() <= _NEAR_FLOOR * entries**2)


def _chains(pattern: Pattern, greedy: CountedOrder) -> np.ndarray:
    """Say which vertices go first as dead ends and chains, in subtrees of short columns only."""
    tree = elimination_tree(pattern, greedy.order)
    is_chain = np.empty(len(tree.order), bool)
    is_chain[tree.order] = subtree_sums(tree, greedy.counts[tree.order] > _CHAIN_COUNT) == 0
    return is_chain


def _dissection(pattern: Pattern, options: dict[str, Any]) -> np.ndarray:
    """Return the order of gsp's tree. Refinement saves little work, so it only gets spare time."""
    tree = gsp.solve(
        pattern.matrix(),
        cost=pattern.size,
        weight=pattern.size,
        refine=bool(options["time_limit"]),
        progress=False,
        **options,
    )
    return np.array(tree.order[::-1], np.int64)


def _order_of_vertices(pattern: Pattern, options: dict[str, Any]) -> np.ndarray:
    n = len(pattern.size)
    greedy = greedy_columns(pattern, np.arange(n), np.array([n]))
    if _is_near_floor(pattern, greedy) or (is_chain := _chains(pattern, greedy)).all():
        gsp.solve(np.zeros((1, 1)), progress=False, **options)  # Refuses bad options all the same.
        return greedy.order
    rest = np.flatnonzero(~is_chain)[_dissection(remainder(pattern, is_chain), options)]
    tree = elimination_tree(pattern, np.concatenate([greedy.order[is_chain[greedy.order]], rest]))
    fractions = _HURRIED_FRACTIONS if options["time_limit"] == 0 else _FRACTIONS
    smallest = min(_SMALL_SUBTREE, n // fractions[-1])
    limits = [smallest, *(n // each for each in fractions if n // each > smallest)]
    return blended(pattern, greedy, tree, limits).order


def order_of_rows(adjacency: sp.csr_array, **options: Any) -> np.ndarray:
    """Return a postorder of a symmetric pattern. The options are those of `gsp.solve`."""
    is_dense = dense_rows(adjacency)
    pattern, vertex = merge_twins(induced(adjacency, ~is_dense))
    position = np.argsort(_order_of_vertices(pattern, options))
    # Dense rows come after all others, and the fuller ones last.
    rank = len(position) + np.diff(adjacency.indptr).astype(np.int64)
    rank[~is_dense] = position[vertex]
    rows = pattern_of(adjacency, np.ones_like(rank))
    return elimination_tree(rows, np.argsort(rank, kind="stable")).order
