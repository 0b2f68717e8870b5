"""What the searches of a tree cost. Here the dearest of them is called the tree's height."""

from typing import NamedTuple

import numpy as np

from gsp._model.forest import Forest, asked_in, cost_of, forest_of, path_sums
from gsp._model.instance import Instance


class Rated(NamedTuple):
    """A tree with both of its costs."""

    height: float
    cost: float
    order: np.ndarray


def spent_at_queries(instance: Instance, forest: Forest) -> np.ndarray:
    """Return what a search has cost once it is past each query, or has ended before it."""
    return path_sums(forest, instance.cost * asked_in(instance, forest))


def spent_on_vertices(instance: Instance, forest: Forest) -> np.ndarray:
    """Return the cost of the search for each vertex."""
    spent = spent_at_queries(instance, forest)
    if instance.queries == "vertex":
        return spent
    last = np.zeros(instance.n)
    np.maximum.at(last, instance.edges.ravel(), spent.repeat(2))
    return last


def rated(instance: Instance, order: np.ndarray) -> Rated:
    """Return the tree of an order of all queries."""
    forest = forest_of(instance, order)
    height = float(spent_at_queries(instance, forest).max(initial=0))
    return Rated(height, cost_of(instance, forest), forest.order)


def lowest(trees: list[Rated]) -> Rated:
    """Return the tree of least height, and of those the cheapest."""
    return min(trees, key=lambda tree: (tree.height, tree.cost))
