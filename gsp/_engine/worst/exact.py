"""Every best trade of height against cost, for a few queries, by dynamic programming over sets."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from gsp._model.instance import Instance

MOST_QUERIES = 12


class _Option(NamedTuple):
    """A way to search a connected set of queries."""

    height: float
    cost: float
    asked: tuple[int, ...]


def _undominated(options: list[_Option]) -> list[_Option]:
    """Return the options than which none is both lower and cheaper, from the lowest."""
    kept, least = [], math.inf
    for option in sorted(options):
        if option.cost < least:
            kept.append(option)
            least = option.cost
    return kept


def _side_by_side(some: list[_Option], others: list[_Option]) -> list[_Option]:
    return _undominated(
        [
            _Option(max(one.height, other.height), one.cost + other.cost, one.asked + other.asked)
            for one in some
            for other in others
        ]
    )


class _Sets:
    """Sets of queries as bit masks. The candidates of a set are its queries and their zones."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self.queries = instance, np.flatnonzero(instance.queryable)
        self._cost: list[float] = instance.cost[self.queries].tolist()
        own = np.zeros(instance.n, np.int64)
        own[self.queries] = 1 << np.arange(len(self.queries))
        around = self._spread(own)
        self._keeps = np.where(instance.queryable, own, around)  # Who keeps a vertex a candidate.
        self._around: list[int] = self._spread(self._keeps)[self.queries].tolist()
        self.options = cache(self._options)
        self._after = cache(self._options_of_parts)

    def _spread(self, masks: np.ndarray) -> np.ndarray:
        spread, edges = masks.copy(), self._instance.edges
        np.bitwise_or.at(spread, edges.ravel(), masks[edges[:, ::-1].ravel()])
        return spread

    def _options_of_parts(self, members: int) -> list[_Option]:
        """Return the options for a set that may have fallen apart."""
        if not members:
            return [_Option(0.0, 0.0, ())]
        part = fresh = members & -members
        while fresh:
            query = fresh.bit_length() - 1
            fresh = fresh ^ 1 << query | self._around[query] & members & ~part
            part |= fresh
        if part == members:
            return self.options(part)
        return _side_by_side(self.options(part), self._after(members ^ part))

    def _options(self, members: int) -> list[_Option]:
        weight = self._instance.weight[self._keeps & members > 0]
        mass = float(weight.sum())
        if not self._instance.goes_on(mass, np.count_nonzero(weight)):
            return self._after(0)
        return _undominated(
            [
                _Option(cost + rest.height, cost * mass + rest.cost, (query, *rest.asked))
                for query, cost in enumerate(self._cost)
                if members >> query & 1
                for rest in self._after(members ^ 1 << query)
            ]
        )


def best_trades(instance: Instance) -> tuple[float, list[np.ndarray]]:
    """Return the least height of a connected instance with vertex queries, and the asked queries
    of the cheapest tree for that and each greater height.
    """
    sets = _Sets(instance)
    options = sets.options((1 << len(sets.queries)) - 1)
    return options[0].height, [sets.queries[list(option.asked)] for option in options]
