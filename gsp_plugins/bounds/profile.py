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
from gsp_plugins.common.numbers import is_whole
from gsp_plugins.common.paths import Graph, graph_of
from gsp_plugins.common.zones import least_candidates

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


def _stopped_steps(weight: np.ndarray, resolution: float) -> tuple[np.ndarray, np.ndarray]:
    """Return `_steps`, with those in which sep is as at the resolution merged into one."""
    widths, probes = _steps(weight)
    stop = min(resolution, float(weight.sum()))
    stop = math.floor(stop) if is_whole(weight) else stop * (1 + _ROUNDING)
    # Up to the lightest weight, sep parts all weighted vertices. A cap of 0 would hide them.
    lowest = max(stop, weight[weight > 0].min())
    probes, step = np.unique(np.maximum(probes, lowest), return_inverse=True)
    return np.bincount(step, widths), probes


def _with_free_zones(instance: Instance) -> Instance:
    """Drop the costs that zones only pretend to have, which would upset the scale."""
    cost = instance.cost * instance.queryable
    return Instance(instance.edges, cost, instance.weight, "vertex", instance.queryable)


class Profile:
    """What is known of sep at each probe, for an instance with some weight."""

    def __init__(self, instance: Instance) -> None:
        self.divided = _with_free_zones(instance) if instance.has_limits else instance.subdivision()
        self._has_resolution = instance.resolution is not None
        if instance.resolution is None:
            self.widths, self.probes = _steps(instance.weight)
        else:
            self.widths, self.probes = _stopped_steps(instance.weight, instance.resolution)
        cost = self.divided.cost[self.divided.queryable]
        self._has_whole_costs = is_whole(cost)
        # A query is forced at every level below the weight of the heaviest vertex it touches.
        self._forced_below = self.divided.weight.copy()
        if instance.queries == "edge":
            self._forced_below[instance.n :] = instance.weight[instance.edges].max(axis=1)
        elif instance.has_limits:  # A heavy zone is isolated only if the search never stops early.
            is_kept = instance.queryable | self._has_resolution
            self._forced_below[is_kept] = least_candidates(instance)[is_kept]
        first_spared = np.searchsorted(self.probes, self._forced_below[self.divided.queryable])
        spared = np.bincount(first_spared, cost, len(self.probes) + 1)
        self._forced = spared[:0:-1].cumsum()[::-1]
        self.known = self._forced.copy()

    def levels(self, ratio: float = _COARSE_RATIO) -> list[Level]:
        """Return a grid of levels that lie `ratio` apart, highest first."""
        cost, levels = self.divided.cost, []
        is_free = self.divided.queryable & (cost <= _NEGLIGIBLE_COST * cost.max())
        above, target = len(self.probes), _HIGHEST_LEVEL * float(self.divided.weight.sum())
        lowest = 0 if self._has_resolution else 1  # Without one, the first is all forced queries.
        while above > 0:
            index = max(0, int(np.searchsorted(self.probes, target, "right")) - 1)
            if index < lowest:
                break
            capacity = float(self.probes[index])
            is_removed = is_free | (self._forced_below > capacity)
            levels.append(Level(index, capacity, self.probes[index:above] - capacity, is_removed))
            above, target = index, capacity / ratio
        return levels

    def capped(self, weight: np.ndarray, capacity: float) -> np.ndarray:
        """Return weights as they count at a level."""
        return np.minimum(weight, capacity) if self._has_resolution else weight

    def graph_at(self, level: Level) -> Graph:
        """Return the graph in which to seek a level's covers."""
        weight = self.capped(self.divided.weight, level.capacity)
        weight.flags.writeable = False  # As an instance's is, so that kernels compile once.
        return graph_of(self.divided)._replace(weight=weight)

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
