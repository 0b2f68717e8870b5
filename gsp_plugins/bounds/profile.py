"""The paper's levels: the optimum is at least the integral of sep(k) over k.

sep(k) is the cost of the cheapest queries that leave no component heavier than k, bar a single
vertex under edge queries. The queries that a tree asks among more than k weight are such a set.

A zone, too, may be heavier on its own. With a resolution, so may any component with one weighted
vertex, which is to say that weights are capped at k. Below the resolution sep grows no further.
"""

import math
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp_plugins.common.numbers import EPSILON, is_whole, sum_error
from gsp_plugins.common.paths import Graph, graph_of

_FINE_RATIO = 1.01  # Between two probes.
_COARSE_RATIO = 1.4  # Between two levels that get a relaxation of their own.
_HIGHEST_LEVEL = 0.85  # Of the total weight.
_LOWEST_PROBE = 1e-9
_NEGLIGIBLE_COST = 1e-100  # Of the dearest query. Treating it as free keeps lengths finite.
_ROUNDING = 1e-11  # Covers the sums over a program's rows. Those over vertices come on top.


class Level(NamedTuple):
    """A level k, for the relaxations. What they prove comes on top of the forced queries."""

    probe: int  # Its index among the probes.
    capacity: float  # k, plus what a sum of weights may err. No excess is then overrated.
    offsets: np.ndarray  # From the capacity to itself and to those below the next level.
    is_removed: np.ndarray  # Forced or free queries.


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


def _stopped_steps(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Return `_steps`, with those in which sep is as at the resolution merged into one."""
    weight = instance.weight
    widths, probes = _steps(weight)
    stop, lightest = min(instance.stop_weight, float(weight.sum())), weight[weight > 0].min()
    stop = math.floor(stop) if is_whole(weight) else stop * (1 + sum_error(weight))
    if not instance.goes_on(lightest, 1):  # Below it sep is the same, and a cap of 0 hides weights.
        stop = max(stop, lightest)
    probes, step = np.unique(np.maximum(probes, stop), return_inverse=True)
    return np.bincount(step, widths), probes


class Profile:
    """What is known of sep at each probe, for an instance with some weight."""

    def __init__(self, instance: Instance) -> None:
        divided = self.divided = instance.subdivision()
        self.widths, self.probes = _stopped_steps(instance)
        # A weight at which the search ends by itself counts only up to the level.
        self.uncapped = divided.weight * divided.goes_on(divided.weight, 1)
        cost = divided.cost[divided.queryable]
        self.dearest, self._has_whole_costs = float(cost.max(initial=0)), is_whole(cost)
        # A query is forced at every level below the weight among which it is surely asked.
        first_spared = np.searchsorted(self.probes, divided.least_stakes[divided.queryable])
        spared = np.bincount(first_spared, cost, len(self.probes) + 1)
        self._forced = spared[:0:-1].cumsum()[::-1]
        self.known = self._forced.copy()

    def levels(self, ratio: float = _COARSE_RATIO) -> list[Level]:
        """Return a grid of levels that lie `ratio` apart, highest first."""
        divided, weight, levels = self.divided, self.divided.weight, []
        is_free = divided.queryable & (divided.cost <= _NEGLIGIBLE_COST * self.dearest)
        capacities = self.probes * (1 + sum_error(weight))
        above, target = len(self.probes), _HIGHEST_LEVEL * float(weight.sum())
        lowest = np.searchsorted(self.probes, weight[weight > 0].min())  # Below, all is forced.
        while above > 0:
            index = max(0, int(np.searchsorted(self.probes, target, "right")) - 1)
            if index < lowest:
                break
            capacity = float(capacities[index])
            is_removed = is_free | (divided.least_stakes > self.probes[index])
            levels.append(Level(index, capacity, capacities[index:above] - capacity, is_removed))
            above, target = index, self.probes[index] / ratio
        return levels

    def graph_at(self, level: Level) -> Graph:
        """Return the graph in which to seek a level's covers. No vertex is one on its own."""
        weight = np.minimum(self.divided.weight, self.probes[level.probe])
        weight.flags.writeable = False  # As an instance's is, so that kernels compile once.
        return graph_of(self.divided)._replace(weight=weight)

    def note(self, index: int, values: np.ndarray) -> None:
        """Record bounds on sep from one probe upwards. They hold for all lower probes too.

        They may err only as sums and products of positive floats do, never by a difference.
        """
        if self._has_whole_costs:
            values = np.ceil(values * (1 - _ROUNDING - 4 * EPSILON * self.divided.n))
        span = slice(index, index + len(values))
        self.known[span] = np.maximum(self.known[span], values)
        self.known = np.maximum.accumulate(self.known[::-1])[::-1]

    def note_packing(self, level: Level, worth: np.ndarray) -> None:
        """Record what a packing is worth at each of a level's offsets."""
        self.note(level.probe, self._forced[level.probe : level.probe + len(worth)] + worth)

    def total(self) -> float:
        """Return the bound on the optimum."""
        return float((self.widths * self.known).sum())
