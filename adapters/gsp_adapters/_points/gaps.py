"""Gaps in the data, as the shortest spanning tree of the neighbour graph shows them.

The tree is grown as in single linkage. Each merge crosses the shortest way between two groups,
and that way is a gap if it is much longer than the steps within them.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import minimum_spanning_tree

import gsp

_GROUP = 8  # Samples. Fewer often stand apart by chance...
_GROUP_SHARE = 0.025  # ...but in small data this share of the samples is a group too.
_COMPARABLE = 4  # Two groups this close in size are peers, however small.
_DEVIATIONS = 2  # A step is plain up to this many standard deviations above the mean step...
_PLAIN_STEP = 1.5  # ...and in any case up to this many times the mean.
_FADING = 3  # Longer links are weakened by this power of their excess.
_SURE_GAP = 3  # Times the longest step on either side: a gap whatever the groups' sizes.
_ISLAND_GAP = 5  # Times the longest step within a group.


class Gaps(NamedTuple):
    """What the spanning tree says about the edges and the samples."""

    fading: np.ndarray  # A factor for each edge, of at most 1.
    island: np.ndarray  # For each sample, its group if that lies far from all else, or -1.


def _single_linkage(
    n: int, edges: np.ndarray, lengths: np.ndarray
) -> tuple[gsp.Merges, np.ndarray]:
    """Return the merges and their steps, which are positive. Components are joined at infinity."""
    matrix = sp.csr_array((lengths, edges.T.astype(np.int32)), shape=(n, n))  # For older scipy.
    tree = minimum_spanning_tree(matrix).tocoo()
    rising = np.argsort(tree.data, kind="stable")
    star = np.column_stack([np.zeros(n, np.int64), np.arange(n)])
    pairs = np.concatenate([np.column_stack([tree.row, tree.col])[rising], star])
    return gsp.Merges(pairs, np.ones(n)), np.append(tree.data[rising], np.full(n, np.inf))[: n - 1]


def _sums_within(children: np.ndarray, of_merges: np.ndarray) -> np.ndarray:
    """Return the total over the merges within each node."""
    sums = [0.0] * (len(children) + 1)
    for left, right, own in zip(*children.T.tolist(), of_merges.tolist(), strict=True):
        sums.append(sums[left] + sums[right] + own)
    return np.array(sums)


def _fading(merges: gsp.Merges, step: np.ndarray) -> np.ndarray:
    """Return the factor for the edges that each merge is the first to span."""
    n, children, size = len(step) + 1, merges.children, merges.mass
    step = np.where(step < np.inf, step, 0)  # No edge spans those merges.
    mean, square = (
        _sums_within(children, step**power) / np.maximum(1, size - 1) for power in (1, 2)
    )
    deviation = np.sqrt(np.maximum(0, square - mean**2))
    plain = np.maximum(_PLAIN_STEP * mean, mean + _DEVIATIONS * deviation)[children].max(axis=1)
    smaller, larger = np.sort(size[children], axis=1).T
    are_groups = (smaller >= _GROUP) | ((smaller > 1) & (_COMPARABLE * smaller >= larger))
    longest = np.maximum(np.append(np.zeros(n), step)[children].max(axis=1), np.median(step))
    with np.errstate(divide="ignore", invalid="ignore"):
        fading = np.where(are_groups, np.fmin(1, plain / step), 1)
        return (fading * np.fmin(1, _SURE_GAP * longest / step) ** 2) ** _FADING


def _islands(merges: gsp.Merges, step: np.ndarray) -> np.ndarray:
    """Return the smallest island that holds each sample, or -1."""
    n, children, size = len(step) + 1, merges.children, merges.mass
    longest, way_out = np.append(np.zeros(n), step), np.zeros(2 * n - 1)
    way_out[children] = step[:, None]
    is_island = way_out >= _ISLAND_GAP * np.maximum(longest, np.median(step))
    least = max(2, min(_GROUP, _GROUP_SHARE * n))
    is_island &= size >= least
    island = np.where(is_island, np.arange(2 * n - 1), -1).tolist()
    for at, half in zip(range(2 * n - 3, -1, -1), children.ravel()[::-1].tolist(), strict=True):
        if island[half] < 0:
            island[half] = island[n + at // 2]
    # What is left of an island beside the smaller ones in it may be mere outliers.
    _, place, members = np.unique(island[:n], return_inverse=True, return_counts=True)
    return np.where(members[place] >= least, island[:n], -1)


def find_gaps(n: int, edges: np.ndarray, lengths: np.ndarray) -> Gaps:
    """Return the gaps of a graph with at least one edge."""
    merges, step = _single_linkage(n, edges, lengths)
    return Gaps(_fading(merges, step)[merges.joining(edges)], _islands(merges, step))
