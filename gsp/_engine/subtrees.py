"""Taking the lower subtrees out of a tree and putting others in.

What a subtree costs depends on its own subgraph alone, so each can be replaced independently.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.forest import Forest, forest_of
from gsp._model.instance import Instance
from gsp._model.parts import Part, remainder, split

_FEWEST_QUERIES = 8  # Local search has left nothing to gain in smaller subtrees.


class Subtrees(NamedTuple):
    """The queries above some size, and the largest subtrees below it, largest first."""

    top: np.ndarray
    parts: list[Part]
    orders: list[np.ndarray]  # Of each part, in its own numbering.
    rest: np.ndarray  # The queries of subtrees too small to take out, in order.


def take_out(
    instance: Instance, forest: Forest, most_vertices: int, fewest: int = _FEWEST_QUERIES
) -> Subtrees:
    """Return the subtrees that have at most that many candidates."""
    top = forest.order[forest.size[forest.order] > most_vertices]
    parts, rest = split(instance, remainder(instance, top), fewest)
    parts.sort(key=lambda part: -part.instance.n)
    rank = np.empty(len(forest.order), np.int64)
    rank[forest.order] = np.arange(len(rank))
    orders = [np.argsort(rank[part.queries]) for part in parts]
    return Subtrees(top, parts, orders, rest[np.argsort(rank[rest])])


def put_back(instance: Instance, subtrees: Subtrees, orders: list[np.ndarray]) -> Forest:
    """Return the whole tree with new orders for its parts."""
    named = [part.queries[order] for part, order in zip(subtrees.parts, orders, strict=True)]
    return forest_of(instance, np.concatenate([subtrees.top, *named, subtrees.rest]))
