"""A tree of least height for a graph without cycles whose queries all cost the same.

Such a tree is a ranking: a rank for each query, with a higher one between any two equal ranks.
From the leaves up, each subtree gets the least possible *view*: the ranks that no higher one hides
from above, as the bits of an integer. For vertex queries this is Schäffer's method. The queries
around a zone see each other through it, as the edges at a vertex do in an edge ranking.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.instance import Instance
from gsp._model.locality import breadth_first


class _Need(NamedTuple):
    """The bits that a query's view has yet to reach or pass."""

    bits: int
    query: int


def _disjoint_views(needs: list[_Need]) -> list[tuple[int, int]]:
    """Raise some views until they share no rank, with the least union. Return (query, rank) for
    every rank that is seen, falling.

    The i-th greatest need, from 0, takes at least its own length plus i ranks. The first need at
    which this is most either uses its own top rank, or else all up to it move one rank higher,
    which always succeeds. So only the latest choice with room above it may have to be undone.
    """
    given: list[tuple[int, int]] = []
    room = sum(need.bits.bit_length() + 1 for need in needs)  # The ranks that are still free.
    choice, is_raised = (needs, 0, room), False
    while needs:
        needs = sorted(needs, reverse=True)
        demands = [need.bits.bit_length() + index for index, need in enumerate(needs)]
        ranks = max(demands)
        if ranks > room:
            (needs, kept, room), is_raised = choice, True
            del given[kept:]
            continue
        if not is_raised and ranks < room:
            choice = needs, len(given), room
        served, top = demands.index(ranks) + 1, ranks - 1 + is_raised
        given += [(need.query, top - index) for index, need in enumerate(needs[:served])]
        (bits, query), needs, room = needs[served - 1], needs[served:], top + 1 - served
        if not is_raised and (rest := bits ^ 1 << room):
            needs.append(_Need(rest, query))
        is_raised = False
    return given


def least_ranking(instance: Instance) -> np.ndarray:
    """Return the vertices of a tree with vertex queries, in an order of least height."""
    vertices, place = breadth_first(instance)
    lower, upper = np.sort(place[instance.edges], axis=1)[:, ::-1].T
    parent = np.full(instance.n, instance.n)  # All by places. The root's parent is a stand-in.
    parent[lower] = upper
    is_query: list[bool] = [*instance.queryable[vertices].tolist(), True]
    seen, doubled, rank = ([0] * (instance.n + 1) for _ in range(3))
    needs: dict[int, list[_Need]] = {}
    for node, above in zip(range(instance.n - 1, -1, -1), parent[::-1].tolist(), strict=True):
        if is_query[node]:
            view = (seen[node] | (1 << doubled[node].bit_length()) - 1) + 1
            rank[node], seen[node], doubled[node] = (view & -view).bit_length() - 1, 0, 0
        else:
            view = 0
            for query, bit in _disjoint_views(needs.pop(node, [])):
                rank[query], view = bit, view | 1 << bit
        if is_query[above]:
            doubled[above] |= seen[above] & view
            seen[above] |= view
        else:
            needs.setdefault(above, []).append(_Need(view, node))
    return vertices[np.argsort(-np.array(rank[:-1]), kind="stable")]
