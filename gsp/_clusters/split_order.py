"""Ranking the splits of a tree, so that outliers do not use up clusters.

The best rated split goes first, unless one of its halves is an outlier: far lighter than the
average cluster. An outlier waits, and the other half splits in its place. It goes ahead once there
are so many clusters that it is light no longer. A remote outlier, which is separated far better
than the rest can be, goes ahead sooner, the less of a gap there is in the group that would be
halved instead.
"""

import math
from typing import NamedTuple

import numpy as np

from gsp.kernels import Heap, heap_pop, heap_set, helper, inline, kernel, new_heap

_OUTLIER_SHARE = 0.05  # Of the average cluster's weight.
# The contrast of a split is how much better its halves hold together than they hold to each other.
_NO_GAP = 1.2  # Even a path has contrasts of 1.
_CLEAR_GAP = 10.0
_REMOTE = 5.0  # Ratings are binary logarithms, so this is 32 times the separation of the rest.


class Splits(NamedTuple):
    """Split i undoes merge i of a dendrogram that joins all vertices."""

    children: np.ndarray
    share: np.ndarray  # Of the whole weight, for each node.
    cut: np.ndarray  # The cost of the edges between the halves.
    rating: np.ndarray  # Greater is better.


class _Survey(NamedTuple):
    """What lies within each node, and what follows for each split. All start as zeros."""

    hold: np.ndarray  # The greatest cut within each node.
    parted: np.ndarray  # The weight that the gaps within each node part.
    main_rating: np.ndarray  # Of each node's first split that sheds no outlier.
    gap: np.ndarray  # How clear a gap each split's cluster has, from 0 to 1.
    is_remote: np.ndarray  # Whether each split's light half would be a remote outlier.


class _Queues(NamedTuple):
    """The splits that could be made next. Each is in one heap at a time."""

    offered: Heap  # By rating.
    waiting: Heap  # Outliers that were rated best and held back, by their weight.
    remote: Heap  # The same for remote outliers.
    released: Heap  # Outliers that go before any offered split, by rating.
    was_offered: np.ndarray


@inline
def _lighter_half(splits: Splits, split: int) -> float:
    return min(splits.share[splits.children[split, 0]], splits.share[splits.children[split, 1]])


@inline
def _heavier_node(splits: Splits, split: int) -> int:
    left, right = splits.children[split, 0], splits.children[split, 1]
    return left if splits.share[left] >= splits.share[right] else right


@inline
def _gap_width(hold: float, cut: float) -> float:
    """Return a split's contrast on a logarithmic scale from no gap (0) to a clear one (1)."""
    if hold >= _CLEAR_GAP * cut:
        return 1.0
    return math.log(max(1.0, hold / cut / _NO_GAP)) / math.log(_CLEAR_GAP / _NO_GAP)


@kernel
def _take_survey(splits: Splits, survey: _Survey) -> None:
    """A cluster's gap may lie between its halves, or among the groups inside them."""
    hold, parted = survey.hold, survey.parted
    n = len(splits.children) + 1
    for split in range(n - 1):
        left, right, node = splits.children[split, 0], splits.children[split, 1], n + split
        width = _gap_width(min(hold[left], hold[right]), splits.cut[split])
        hold[node] = max(hold[left], hold[right], splits.cut[split])
        parted[node] = parted[left] + parted[right] + 2 * width * _lighter_half(splits, split)
        inside = parted[node] / splits.share[node] if splits.share[node] > 0 else 0.0
        survey.gap[split] = min(1.0, max(width, inside))
        rating, rest = splits.rating[split], survey.main_rating[_heavier_node(splits, split)]
        survey.is_remote[split] = rating >= rest + _REMOTE or rest <= 0
        sheds_outlier = _lighter_half(splits, split) < _OUTLIER_SHARE * splits.share[node]
        survey.main_rating[node] = rest if sheds_outlier else rating


@helper
def _offer(splits: Splits, queues: _Queues, node: int, floor: float) -> None:
    """Offer a node's split, and those of the heavy halves that outliers below `floor` hide."""
    n = len(splits.children) + 1
    while node >= n and not queues.was_offered[node - n]:
        split = node - n
        queues.was_offered[split] = True
        heap_set(queues.offered, split, splits.rating[split])
        if _lighter_half(splits, split) >= floor:
            break
        node = _heavier_node(splits, split)


@inline
def _beats_chance(offered: Heap) -> bool:
    return offered.size[0] > 0 and offered.key[0] > 0


@inline
def _release(splits: Splits, outliers: Heap, least: float, released: Heap) -> None:
    while outliers.size[0] > 0 and outliers.key[0] >= least:
        outlier = heap_pop(outliers)
        heap_set(released, outlier, splits.rating[outlier])


@helper
def _next_split(splits: Splits, survey: _Survey, queues: _Queues, floor: float) -> int:
    offered, released = queues.offered, queues.released
    while _beats_chance(offered) and _lighter_half(splits, offered.item[0]) < floor:
        outlier = heap_pop(offered)
        outliers = queues.remote if survey.is_remote[outlier] else queues.waiting
        heap_set(outliers, outlier, _lighter_half(splits, outlier))
    # Once no split is left that beats chance, nothing is worth waiting for.
    is_over = not _beats_chance(offered)
    _release(splits, queues.waiting, 0.0 if is_over else floor, released)
    least = 0.0 if is_over else floor * survey.gap[offered.item[0]]
    _release(splits, queues.remote, least, released)
    return heap_pop(released if released.size[0] > 0 else offered)


@kernel
def _rank(splits: Splits, survey: _Survey, queues: _Queues, order: np.ndarray) -> None:
    _offer(splits, queues, 2 * len(order), _OUTLIER_SHARE / 2)
    for made in range(len(order)):
        clusters = made + 2
        order[made] = _next_split(splits, survey, queues, _OUTLIER_SHARE / clusters)
        for half in range(2):
            _offer(
                splits, queues, splits.children[order[made], half], _OUTLIER_SHARE / (clusters + 1)
            )


def split_order(splits: Splits) -> np.ndarray:
    """Return all splits, from the first to make to the last."""
    count = len(splits.children)
    hold, parted, main_rating = np.zeros((3, 2 * count + 1))
    survey = _Survey(hold, parted, main_rating, np.zeros(count), np.zeros(count, bool))
    _take_survey(splits, survey)
    heaps = new_heap(count), new_heap(count), new_heap(count), new_heap(count)
    queues, order = _Queues(*heaps, np.zeros(count, bool)), np.empty(count, np.int64)
    _rank(splits, survey, queues, order)
    return order
