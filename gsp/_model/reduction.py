"""The instance that the engine solves for a search, and the way there and back.

Outer queries are the caller's, and inner ones are those of the instance.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import Forest, asked_in, forest_of, subtree_sums
from gsp._model.instance import Instance
from gsp.kernels import goes_on


class Reduction(NamedTuple):
    """An instance, and what its vertices and queries stand for."""

    instance: Instance
    place: np.ndarray  # Of each vertex of the instance. A zone has the first of its places.
    inner: np.ndarray  # Of each outer query; NONE if it is forbidden or of no use.
    outer: np.ndarray  # Of each inner query; NONE for a zone.
    # The instance's weights and resolution, if they are integers that its floats cannot hold.
    exact: tuple[np.ndarray, int | float] | None = None

    def inner_order(self, order: np.ndarray) -> np.ndarray:
        """Return some outer queries as inner ones, followed by all the other inner ones."""
        queries = self.inner[order]
        queries = queries[queries != NONE]
        is_left = np.ones(len(self.outer), bool)
        is_left[queries] = False
        return np.concatenate([queries, np.flatnonzero(is_left)])

    def outer_order(self, order: np.ndarray) -> np.ndarray:
        """Return the outer queries in an order of inner ones."""
        queries = self.outer[order]
        return queries[queries != NONE]

    def _asked_in(self, forest: Forest) -> np.ndarray:
        if self.exact is None:
            return asked_in(self.instance, forest)
        weight, resolution = self.exact
        is_open = goes_on(
            subtree_sums(forest, weight), subtree_sums(forest, weight > 0), resolution
        )
        return self.instance.queryable & is_open.astype(bool)

    def is_faithful(self, order: np.ndarray) -> bool:
        """Say whether the instance's floats end each search of an order where the integers do.

        They never end one later. So only then does a proof about the instance hold outside it.
        """
        if self.exact is None:
            return True
        forest = forest_of(self.instance, self.inner_order(order))
        return np.array_equal(self._asked_in(forest), asked_in(self.instance, forest))

    def tree_of(self, order: np.ndarray) -> Forest:
        """Return the outer queries that an order asks. A size counts those in the subtree."""
        forest = forest_of(self.instance, self.inner_order(order))
        is_asked = self._asked_in(forest)
        inner = np.where(np.append(is_asked, False)[self.inner], self.inner, NONE)

        def outward(values: np.ndarray, absent: int) -> np.ndarray:
            return np.append(values, absent)[inner]

        return Forest(
            self.outer[forest.order[is_asked[forest.order]]],
            np.append(self.outer, NONE)[outward(forest.parent, NONE)],
            outward(forest.mass, 0),
            outward(subtree_sums(forest, is_asked), 0),
        )


class _Identity(Reduction):
    """The fast path of an ordinary search. It saves a tenth of the time on tiny components."""

    def tree_of(self, order: np.ndarray) -> Forest:
        """Every query is asked. With edge queries, a size counts the vertices instead."""
        is_whole = len(order) == len(self.outer)
        return forest_of(self.instance, order if is_whole else self.inner_order(order))


def as_it_is(instance: Instance) -> Reduction:
    """Return the reduction that changes nothing."""
    queries = np.arange(len(instance.cost))
    return _Identity(instance, np.arange(instance.n), queries, queries)
