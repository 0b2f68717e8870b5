"""Packing covers by multiplicative weights.

A query's length grows exponentially with its load, and short covers are added again and again.
The bound is what was packed over the worst load, so it is valid whenever the packing stops.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import helper, interruptible, kernel, new_random, random_below
from gsp_plugins.bounds.covers import share, shortest_cover
from gsp_plugins.bounds.profile import Level, Profile
from gsp_plugins.common.paths import Ball, Graph, new_ball

_LEAST_WORK = 20_000  # Vertices searched in one step...
_WORK_PER_VERTEX = 100  # ...which grows with the graph...
_MOST_WORK = 600_000  # ...up to here.
_LAST_LOAD = 500.0  # A level is finished here, well before lengths overflow.
_STEP_LOAD = 10.0  # A cover adds this over the worst load so far to its bottleneck, at most 1.
_ACCEPTED = 0.25  # The share of covers that is short enough to be packed.
_DRIFT = 0.05  # How quickly the threshold for that follows the lengths.
_THRESHOLD, _WORST = range(2)  # Entries of _Packing.gauges.


class _Packing(NamedTuple):
    """The state of one level."""

    capacity: float
    offsets: np.ndarray
    worth: np.ndarray  # Of the packed covers, at each offset.
    load: np.ndarray  # Of each query, over its cost.
    gauges: np.ndarray


@helper
def _pack(
    packing: _Packing, rate: np.ndarray, length: np.ndarray, ball: Ball, count: int, excess: float
) -> None:
    """Add the cover in `ball`. `rate` is one over each query's cost, and 0 for other vertices."""
    tightest = 0.0
    for position in range(count):
        vertex = ball.order[position]
        tightest = max(tightest, share(ball, vertex, excess) * rate[vertex])
    amount = min(1.0, _STEP_LOAD / packing.gauges[_WORST]) / tightest
    for position in range(count):
        vertex = ball.order[position]
        added = amount * share(ball, vertex, excess) * rate[vertex]
        packing.load[vertex] += added
        length[vertex] *= 1 + added * (1 + added / 2)
        packing.gauges[_WORST] = max(packing.gauges[_WORST], packing.load[vertex])
    for probe in range(len(packing.offsets)):  # At a higher level, less excess remains.
        packing.worth[probe] += amount * max(0.0, 1 - packing.offsets[probe] / excess)


@kernel
def _pack_covers(
    graph: Graph,
    packing: _Packing,
    rate: np.ndarray,
    length: np.ndarray,
    sources: np.ndarray,
    work: int,
    ball: Ball,
    random: np.ndarray,
) -> bool:
    """Try covers from random `sources`, which are reordered, and say if the level is finished."""
    alive = len(sources)
    while work > 0 and alive > 0 and packing.gauges[_WORST] < _LAST_LOAD:
        pick = random_below(random, alive)
        count, excess, total, searched = shortest_cover(
            graph, length, sources[pick], packing.capacity, ball
        )
        work -= searched
        if total == math.inf:
            alive -= 1
            sources[pick] = sources[alive]
            continue
        if packing.gauges[_THRESHOLD] == 0:
            packing.gauges[_THRESHOLD] = total
        drift = _DRIFT * min(1.0, _STEP_LOAD / packing.gauges[_WORST])
        if total <= packing.gauges[_THRESHOLD]:
            _pack(packing, rate, length, ball, count, excess)
            packing.gauges[_THRESHOLD] *= 1 - drift * (1 - _ACCEPTED)
        else:
            packing.gauges[_THRESHOLD] *= 1 + drift * _ACCEPTED
    return work > 0


class _Packer:
    """Packs any level of one instance, a step at a time."""

    def __init__(self, profile: Profile) -> None:
        self.profile, divided = profile, profile.divided
        self.unit = float(divided.cost.max())
        self.ball, self.random = new_ball(divided.n), new_random(0)
        self.work = min(_MOST_WORK, _LEAST_WORK + _WORK_PER_VERTEX * divided.n)
        self.packings: dict[int, _Packing] = {}

    def step(self, level: Level) -> bool:
        """Pack more covers of a level, and say whether it is finished."""
        divided, offsets = self.profile.divided, level.offsets
        empty = _Packing(level.capacity, offsets, 0 * offsets, np.zeros(divided.n), np.zeros(2))
        packing = self.packings.setdefault(level.probe, empty)
        is_open = divided.queryable & ~level.is_removed
        rate = np.divide(self.unit, divided.cost, out=np.zeros(divided.n), where=is_open)
        length = np.where(level.is_removed, math.inf, np.exp(packing.load - _LAST_LOAD / 2) * rate)
        sources = np.flatnonzero((divided.weight > 0) & ~level.is_removed)
        arguments = rate, length, sources, self.work, self.ball, self.random
        graph = self.profile.graph_at(level)
        is_finished = interruptible(partial(_pack_covers, graph, packing, *arguments))
        if packing.gauges[_WORST] > 0:
            self.profile.note_packing(level, self.unit * (packing.worth / packing.gauges[_WORST]))
        return is_finished


def packing_bounds(instance: Instance) -> Iterator[float]:
    """Yield rising bounds. Each level gets steps in proportion to its part of the bound."""
    profile = Profile(instance)
    packer, levels = _Packer(profile), profile.levels()
    steps = [0] * len(levels)

    def urgency(place: int) -> float:
        stake = levels[place].capacity * profile.known[levels[place].probe]
        return stake / steps[place] if steps[place] else math.inf

    yield profile.total()
    while levels:
        place = max(range(len(levels)), key=urgency)
        steps[place] += 1
        if packer.step(levels[place]):
            del levels[place], steps[place]
        yield profile.total()
