"""The levels of a tree, each from the separator's dynamic program."""

import heapq
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from gsp import Instance, OutOfTime
from gsp_plugins.bounds.profile import Profile
from gsp_plugins.bounds.workers import ALONE, Workers
from gsp_plugins.common.numbers import is_whole
from gsp_plugins.tree.rooting import Rooted, rooted
from gsp_plugins.tree.separators import TooManyStates, cheapest_separator

_VERTICES_PER_STEP = 200_000
_STATES_PER_VERTEX = 50
_LEAST_STATES = 2_000_000
_SHORT_LIST = 3_000  # Two such lists merge in a blink.
_POLL = 0.02  # Seconds.
_COARSENINGS = (1e-3, 1e-2)  # Of the capacity: units to round weights down to, if lists explode.


def _separator_cost(profile: Profile, tree: Rooted, capacity: float, workers: Workers) -> float:
    """Return sep(capacity), or less if that is too much work. Lighter vertices only lower it."""
    divided = profile.divided
    most_states = _LEAST_STATES + _STATES_PER_VERTEX * divided.n
    capped = np.maximum(profile.uncapped, np.minimum(divided.weight, capacity))
    for unit in (0, *(capacity * share for share in _COARSENINGS)):
        # Rounding to a power of two is exact, so no weight grows.
        grain = 2.0 ** math.frexp(unit)[1] / 2
        weight = np.floor(capped / grain) * grain if unit else capped
        try:
            chosen = cheapest_separator(
                divided, tree, weight, capacity, workers.time_left, most_states
            )
        except TooManyStates:
            continue
        return float(divided.cost[chosen].sum())
    return 0.0


def _punctual_cost(profile: Profile, tree: Rooted, capacity: float, workers: Workers) -> float:
    """Return `_separator_cost`, or raise OutOfTime without waiting for it.

    One merge of two long lists can take seconds and cannot be stopped. It ends in the background.
    """
    divided = profile.divided
    has_short_lists = (capacity < _SHORT_LIST and is_whole(divided.weight)) or (
        divided.cost.max() < _SHORT_LIST and is_whole(divided.cost)
    )
    if has_short_lists or workers.time_left() == math.inf:
        return _separator_cost(profile, tree, capacity, workers)
    pool = ThreadPoolExecutor(1)
    result = pool.submit(_separator_cost, profile, tree, capacity, workers)
    pool.shutdown(wait=False)
    while not wait([result], _POLL).done:
        if workers.time_left() == 0:
            raise OutOfTime
    return result.result()


def tree_bounds(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """Yield rising bounds, always halving the run of probes in which most could be gained."""
    profile = Profile(instance)
    tree, ends = rooted(profile.divided), np.append(0, profile.widths.cumsum())
    runs, work = [(-np.inf, 0, len(profile.probes))], 0
    while runs and workers.time_left() > 0:
        _, first, last = heapq.heappop(runs)
        middle = (first + last) // 2
        try:
            value = _punctual_cost(profile, tree, float(profile.probes[middle]), workers)
        except OutOfTime:
            break
        profile.note(middle, np.array([value]))
        for begin, end in ((first, middle), (middle + 1, last)):
            if begin < end:
                high = profile.known[begin - 1] if begin else instance.cost.sum()
                if (room := (high - profile.known[end - 1]) * (ends[end] - ends[begin])) > 0:
                    heapq.heappush(runs, (-room, begin, end))
        work += profile.divided.n + len(profile.probes)
        if work >= _VERTICES_PER_STEP:
            work = 0
            yield profile.total()
    yield profile.total()
