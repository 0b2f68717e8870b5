"""Packing covers by multiplicative weights.

A query's length grows exponentially with its load, and short covers are added again and again.
Overloads are paid for, so the bound is valid whenever the packing stops.

A young level needs many covers soon: it packs every one, and its lengths grow steeply. As its
loads rise it turns to precision, with gentler lengths and only the shortest covers.
"""

import math
import threading
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import helper, inline, interruptible, kernel, new_random, random_below
from gsp_plugins.bounds.minor import Minor, contracted, heavy_components, restricted
from gsp_plugins.bounds.overloads import after_overloads
from gsp_plugins.bounds.profile import Level, Profile
from gsp_plugins.bounds.rough_trees import (
    Frontier,
    Network,
    RoughTree,
    grow_tree,
    network_of,
    new_frontier,
    new_tree,
)
from gsp_plugins.bounds.workers import ALONE, Workers

_LEAST_WORK = 20_000  # Vertices and arcs searched in one step...
_WORK_PER_VERTEX = 200  # ...which grows with the graph...
_MOST_WORK = 1_000_000  # ...up to here.
_WORK_PER_COVER = 30
_LARGE = 20_000  # Vertices and edges, from which there is time for fewer levels...
_RATIO_IF_LARGE = 2.5  # ...this far apart.
_CONTRACTED = 0.02  # Of the level: the weight of a dead end or a stretch of chain.
# A cover adds 1 to the load of its bottleneck, and a level's age is its mark: see `overloads`.
_STEEPEST = 1.5  # The growth of a length's logarithm per load...
_STEEP_AGE = 4.0  # ...which from here falls with the square root of the age.
_CHOOSY_AGE = 7.0  # From here ever fewer covers are packed...
_LEAST_ACCEPTED = 0.25  # ...down to this share.
_LAST_AGE = 10_000.0
_DRIFT = 0.05  # How quickly the threshold for packing follows the lengths.
_WIDEST_EXPONENT = 60.0  # Keeps lengths, and their sums, finite.
_LONGEST = 1e150
_LEAST_TIGHTNESS = 1e-100  # Keeps amounts finite.
_URGENT = 0.5  # A round takes the levels that are at least this urgent, next to the most.


class _Packing(NamedTuple):
    """The covers of one level."""

    capacity: float
    offsets: np.ndarray
    worth: np.ndarray  # Of the packed covers, at each offset.
    load: np.ndarray  # Of each query, over its cost.
    sources: np.ndarray
    random: np.ndarray


class _Step(NamedTuple):
    """How one step packs."""

    rate: np.ndarray  # One over each query's cost, and 0 for other vertices.
    length: np.ndarray
    steepness: float
    accepted: float  # The share of covers to pack.
    work: int


@inline
def _load(packing: _Packing, step: _Step, query: int, amount: float) -> None:
    added = amount * step.rate[query]
    packing.load[query] += added
    growth = step.steepness * added
    step.length[query] = min(_LONGEST, step.length[query] * (1 + growth * (1 + growth / 2)))


@helper
def _pack(packing: _Packing, step: _Step, tree: RoughTree, count: int, excess: float) -> None:
    """Add the cover in `tree`, in the amount that adds 1 to the load of its bottleneck."""
    tightest = 0.0
    for position in range(count):
        rate = max(step.rate[tree.vertex[position]], step.rate[tree.link[position]])
        tree.below[position] = min(1.0, tree.below[position] / excess)  # Now the share.
        tightest = max(tightest, tree.below[position] * rate)
    if tightest < _LEAST_TIGHTNESS:
        return
    amount = 1 / tightest
    for position in range(count):
        _load(packing, step, tree.vertex[position], amount * tree.below[position])
        if tree.link[position] != len(step.rate) - 1:
            _load(packing, step, tree.link[position], amount * tree.below[position])
    for probe in range(len(packing.offsets)):  # At a higher level, less excess remains.
        packing.worth[probe] += amount * (max(0.0, excess - packing.offsets[probe]) / excess)


@helper
def _cover_length(length: np.ndarray, tree: RoughTree, count: int, excess: float) -> float:
    total = 0.0
    for position in range(count):
        both = length[tree.vertex[position]] + length[tree.link[position]]
        total += min(1.0, tree.below[position] / excess) * both
    return total


@kernel
def _pack_covers(
    network: Network, packing: _Packing, step: _Step, tree: RoughTree, frontier: Frontier
) -> None:
    """Try covers from random sources until the step's work is done."""
    work, threshold, total = step.work, 0.0, 0.0
    work_per_vertex = 1 + len(network.head) // len(network.weight)
    drift = _DRIFT * min(1.0, step.steepness)
    while work > 0:
        source = packing.sources[random_below(packing.random, len(packing.sources))]
        count = grow_tree(network, step.length, source, packing.capacity, tree, frontier)
        work -= count * work_per_vertex + _WORK_PER_COVER
        excess = tree.below[0] - packing.capacity
        if excess <= 0:
            continue
        if step.accepted < 1:
            total = _cover_length(step.length, tree, count, excess)
            threshold = threshold if threshold > 0 else total
        if total <= threshold:
            _pack(packing, step, tree, count, excess)
            threshold *= 1 - drift * (1 - step.accepted)
        else:
            threshold *= 1 + drift * step.accepted


class _Room(threading.local):
    """Each thread's room for searches, which its levels share."""

    def __init__(self, divided: Instance) -> None:
        self.tree = new_tree(divided.n)
        self.frontier = new_frontier(divided.n, 2 * len(divided.edges))


class _Packer:
    """Packs one level, a step at a time. It changes nothing that other levels read."""

    def __init__(self, profile: Profile, level: Level) -> None:
        self.profile, self.level = profile, level
        self.steps, self.age = 0, 0.0

    @cached_property
    def _network(self) -> tuple[Network, np.ndarray]:
        divided, level = self.profile.divided, self.level
        cost = np.where(divided.queryable, divided.cost, math.inf)
        kept = restricted(Minor(self.profile.graph_at(level), cost), ~level.is_removed)
        minor = contracted(kept, _CONTRACTED * level.capacity)
        return network_of(heavy_components(minor, level.capacity))

    @cached_property
    def _packing(self) -> _Packing:
        (network, cost), level = self._network, self.level
        # The edges around a vertex that is no query share its covers' load, so it can take more.
        is_query = cost[: len(network.weight)] < math.inf
        chances = np.where(is_query, 1, np.diff(network.indptr)) * (network.weight > 0)
        sources, load = np.arange(len(chances)).repeat(chances), np.zeros(len(cost))
        worth, random = 0 * level.offsets, new_random(level.probe)
        return _Packing(level.capacity, level.offsets, worth, load, sources, random)

    def _next_step(self, rate: np.ndarray) -> _Step:
        steepness = _STEEPEST / math.sqrt(max(1, self.age / _STEEP_AGE))
        exponent = steepness * (self._packing.load - self.age)
        length = rate * np.exp(exponent.clip(-_WIDEST_EXPONENT, _WIDEST_EXPONENT))
        accepted = max(_LEAST_ACCEPTED, math.sqrt(_CHOOSY_AGE / max(_CHOOSY_AGE, self.age)))
        work = min(_MOST_WORK, _LEAST_WORK + _WORK_PER_VERTEX * self.profile.divided.n)
        return _Step(rate, length, steepness, accepted, work)

    def step(self, room: _Room) -> np.ndarray:
        """Pack more covers, and return what all of them prove at each of the level's offsets."""
        (network, cost), packing = self._network, self._packing
        unit = self.profile.dearest
        self.steps += 1
        if len(packing.sources):
            step = self._next_step(unit / cost)
            interruptible(partial(_pack_covers, network, packing, step, room.tree, room.frontier))
        if not packing.load.any():
            self.age = math.inf
            return packing.worth
        relative = np.where(cost < math.inf, cost / unit, 0)
        covers = self.steps * (1 + _MOST_WORK // _WORK_PER_COVER)  # At most.
        bounds, self.age = after_overloads(packing.worth, packing.load, relative, covers)
        return unit * bounds

    def urgency(self) -> float:
        """Return the level's part of the bound for each step that it has had."""
        stake = self.level.capacity * self.profile.known[self.level.probe]
        return stake / self.steps if self.steps else math.inf


def packing_bounds(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """Yield rising bounds, the same for any workers. Levels get steps by what is at stake."""
    profile = Profile(instance)
    yield profile.total()
    is_large = instance.n + len(instance.edges) >= _LARGE
    levels = profile.levels(_RATIO_IF_LARGE) if is_large else profile.levels()
    packers, room = [_Packer(profile, level) for level in levels], _Room(profile.divided)
    while packers:
        least = _URGENT * max(packer.urgency() for packer in packers)
        chosen = [packer for packer in packers if packer.urgency() >= least]
        found = workers.map(partial(_Packer.step, room=room), chosen)
        for packer, worth in zip(chosen, found, strict=True):
            profile.note_packing(packer.level, worth)
            yield profile.total()
        packers = [packer for packer in packers if packer.age < _LAST_AGE]
