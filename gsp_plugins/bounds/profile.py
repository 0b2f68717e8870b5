"""The paper's levels: the optimum is at least the integral of sep(k) over k.

sep(k) is the cost of the cheapest queries that leave no component heavier than k, bar a single
vertex under edge queries. The queries that a tree asks among more than k weight are such a set.
"""

import math
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp_plugins.common.numbers import is_whole

_FINE_RATIO = 1.01  # Between two probes.
_COARSE_RATIO = 1.4  # Between two levels that get a relaxation of their own.
_HIGHEST_LEVEL = 0.85  # Of the total weight.
_LOWEST_PROBE = 1e-9
_NEGLIGIBLE_COST = 1e-100  # Of the dearest query. Treating it as free keeps lengths finite.
_ROUNDING = 1e-9


class Level(NamedTuple):
    """A level k, for the relaxations. What they prove comes on top of the forced queries."""

    probe: int  # Its index among the probes.
    capacity: float
    offsets: np.ndarray  # From k to itself and to the probes below the next level.
    is_removed: np.ndarray  # Forced or free queries, and the heavy vertices that they isolate.


def _steps(weight: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cut [0, W) into steps. Return their widths, and for each a k whose sep is its least."""
    total, lightest = float(weight.sum()), float(weight[weight > 0].min())
    lowest = max(lightest, _LOWEST_PROBE * total)
    ends = np.geomspace(lowest, total, 2 + int(math.log(total / lowest, _FINE_RATIO)))
    if is_whole(weight):  # Then sep changes only at whole numbers.
        ends = np.unique(ends.round())
        return np.diff(ends, prepend=0), ends - 1
    ends = np.unique(ends)
    return np.diff(ends, prepend=0), np.append(0 if lowest == lightest else lowest, ends[1:])


class Profile:
    """What is known of sep at each probe, for an instance with some weight."""

    def __init__(self, instance: Instance) -> None:
        self.divided = instance.subdivision()
        self.widths, self.probes = _steps(instance.weight)
        self._has_whole_costs = is_whole(instance.cost)
        # A query is forced at every level below the weight of the heaviest vertex it touches.
        self._forced_below = self.divided.weight.copy()
        if instance.queries == "edge":
            self._forced_below[instance.n :] = instance.weight[instance.edges].max(axis=1)
        first_spared = np.searchsorted(self.probes, self._forced_below[self.divided.queryable])
        spared = np.bincount(first_spared, instance.cost, len(self.probes) + 1)
        self._forced = spared[:0:-1].cumsum()[::-1]
        self.known = self._forced.copy()

    def levels(self) -> list[Level]:
        """Return a coarse grid of levels, highest first."""
        cost, levels = self.divided.cost, []
        is_free = self.divided.queryable & (cost <= _NEGLIGIBLE_COST * cost.max())
        above, target = len(self.probes), _HIGHEST_LEVEL * float(self.divided.weight.sum())
        while (index := int(np.searchsorted(self.probes, target, "right")) - 1) > 0:
            capacity = float(self.probes[index])
            is_removed = is_free | (self._forced_below > capacity)
            levels.append(Level(index, capacity, self.probes[index:above] - capacity, is_removed))
            above, target = index, capacity / _COARSE_RATIO
        return levels

    def note(self, index: int, values: np.ndarray) -> None:
        """Record bounds on sep from one probe upwards. They hold for all lower probes too."""
        if self._has_whole_costs:
            values = np.ceil(values * (1 - _ROUNDING))
        span = slice(index, index + len(values))
        self.known[span] = np.maximum(self.known[span], values)
        self.known = np.maximum.accumulate(self.known[::-1])[::-1]

    def note_packing(self, level: Level, worth: np.ndarray) -> None:
        """Record what a packing is worth at each of a level's offsets."""
        self.note(level.probe, self._forced[level.probe : level.probe + len(worth)] + worth)

    def total(self) -> float:
        """Return the bound on the optimum."""
        return float((self.widths * self.known).sum())
