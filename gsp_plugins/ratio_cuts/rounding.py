"""From a relaxation's metric to a cut: embed it in the line, and try every threshold.

A vertex at f(v) with length s(v) covers the interval f(v) +- s(v), and an edge query covers the
stretch between its ends. At a threshold, S is what covers it, and A and B lie to either side.
"""

import math

import numpy as np

from gsp import Instance
from gsp_plugins.ratio_cuts.cuts import A, B, RatedCut, S, rated

_SETS_PER_SIZE = 8
_PROJECTIONS = 24
_BALL_RADIUS = 1 / 4  # Of the mean distance.
_BALL_WEIGHT = 1 / 4
_END_WEIGHTS = (0.1, 0.25, 0.4)  # Of each end of a projection.
_SEPARATION = 1 / 2  # Times the mean distance over sqrt(log n).


def distances_to_random_sets(
    distance: np.ndarray, weight: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Return Bourgain's embeddings, a row each. The best loses O(log n) on average."""
    sizes = [2**power for power in range(1, math.ceil(math.log2(len(weight))) + 1)]
    sets = [rng.choice(len(weight), size, p=weight) for size in sizes * _SETS_PER_SIZE]
    return np.array([*distance, *(distance[chosen].min(axis=0) for chosen in sets)])


def _separated_end(
    distance: np.ndarray, left: np.ndarray, right: np.ndarray, gap: float
) -> np.ndarray:
    """Delete close pairs across the two ends, and return what remains of the left one."""
    is_close, kept = distance[np.ix_(left, right)] < gap, np.ones(len(left), bool)
    for row in np.flatnonzero(is_close.any(axis=1)).tolist():
        if is_close[row].any():
            kept[row] = is_close[:, is_close[row].argmax()] = False
    return left[kept] if kept.any() else left


def arora_rao_vazirani(
    points: np.ndarray, distance: np.ndarray, weight: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Return embeddings of squared Euclidean distances. The best loses O(sqrt(log n)).

    They are the distances to a small heavy ball, where there is one, and to one of two well
    separated sets from a random projection. Single points and the whole set are balls too.
    """
    mean = float(weight @ distance @ weight)
    balls = distance <= _BALL_RADIUS * mean
    sets = [np.flatnonzero(ball) for ball in balls if weight[ball].sum() >= _BALL_WEIGHT]
    gap = _SEPARATION * mean / math.sqrt(math.log(len(weight) + 1))
    for share in _END_WEIGHTS * (_PROJECTIONS // len(_END_WEIGHTS)):
        line = np.argsort(points @ rng.standard_normal(points.shape[1]))
        passed = np.cumsum(weight[line])
        left = line[: np.searchsorted(passed, share) + 1]
        right = line[max(len(left), int(np.searchsorted(passed, 1 - share))) :]
        sets.append(_separated_end(distance, left, right, gap))
    rows = [distance[chosen].min(axis=0) for chosen in sets if len(chosen)]
    return np.array([*distance, np.zeros(len(weight)), *rows])


def _intervals(
    instance: Instance, lines: np.ndarray, length: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return where each query's interval starts and ends in each line."""
    if instance.queries == "edge":
        ends = lines[:, instance.edges]
        return ends.min(axis=2), ends.max(axis=2)
    # Neighbours' intervals must meet, which a solver's tolerance can spoil.
    high = lines + length
    reach = np.minimum.reduceat(high[:, instance.indices], instance.indptr[:-1], axis=1)
    return np.minimum(lines - length, reach), high


def best_threshold(instance: Instance, lines: np.ndarray, length: np.ndarray) -> RatedCut:
    """Return the best cut at any threshold of any embedding. `length` is s, for each query."""
    low, high = _intervals(instance, lines, length)
    cost, weight, count = instance.cost, instance.weight, len(instance.cost)
    # Events: a query enters S, a vertex that is no query passes, a query leaves. Ties fall in
    # that order, so that a cut lies between any two events.
    if instance.queries == "vertex":
        passing, enters = lines[:, :0], np.arange(count)
        leaves = enters + count
    else:
        passing = lines
        enters = leaves = count + np.arange(instance.n)
    events = np.argsort(np.hstack([low, passing, high]), axis=1, kind="stable")
    change, entering, leaving = np.zeros((3, events.shape[1]))
    change[:count], change[-count:] = cost, -cost
    entering[enters] = leaving[leaves] = weight
    # The floor hides the rounding of running sums: no separator is cheaper than one query.
    paid = np.maximum(change[events].cumsum(axis=1)[:, :-1], cost.min())
    to_leave = leaving[events[:, :0:-1]].cumsum(axis=1)[:, ::-1]
    worth = entering[events].cumsum(axis=1)[:, :-1] * to_leave / paid
    line, last = np.unravel_index(worth.argmax(), worth.shape)
    has_happened = np.argsort(events[line]) <= last
    return rated(instance, np.where(has_happened[leaves], A, np.where(has_happened[enters], S, B)))
