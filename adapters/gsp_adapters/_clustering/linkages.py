"""Cutting and rearranging scipy linkages, in near-linear time and without recursion."""

import numpy as np

from gsp_adapters._clustering.graphs import components


def children_of(linkage: np.ndarray) -> np.ndarray:
    """Return the two nodes of each merge."""
    return linkage[:, :2].astype(np.intp)


def flat_clusters(linkage: np.ndarray, count: int) -> np.ndarray:
    """Return each leaf's cluster once only `count` are left, numbered in order of appearance."""
    n = len(linkage) + 1
    made = np.arange(n - count)
    links = np.column_stack([children_of(linkage)[made].ravel(), n + made.repeat(2)])
    return components(2 * n - count, links)[:n].astype(np.int64)


def spanning_merges(n: int, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Join the clusters of each pair of leaves in turn, unless they are one already.

    Return the linkage, without heights, and the pair that made each of its rows.
    """
    leader, node, size = list(range(n)), list(range(n)), [1] * n
    rows: list[tuple[int, int, int, int]] = []
    used = []

    def find(leaf: int) -> int:
        while leader[leaf] != leaf:
            leader[leaf] = leader[leader[leaf]]
            leaf = leader[leaf]
        return leaf

    for index, (first, second) in enumerate(pairs.tolist()):
        if (first := find(first)) != (second := find(second)):
            low, high = sorted((node[first], node[second]))
            leader[second], node[first] = first, n + len(rows)
            size[first] += size[second]
            rows.append((low, high, 0, size[first]))
            used.append(index)
    return np.array(rows, float).reshape(-1, 4), np.array(used, np.int64)


def pairs_within(linkage: np.ndarray, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return what a linkage does inside each group of leaves: pairs to join, and their rows."""
    members = [{own: leaf} for leaf, own in enumerate(group.tolist())]  # One leaf of each group.
    found = []
    for row, (left, right) in enumerate(children_of(linkage).tolist()):
        fewer, more = sorted((members[left], members[right]), key=len)
        for own, leaf in fewer.items():
            if more.setdefault(own, leaf) != leaf:
                found.append((more[own], leaf, row))
        fewer.clear()
        members.append(more)
    table = np.array(found, np.int64).reshape(-1, 3)
    return table[:, :2], table[:, 2]


def joining_merges(linkage: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Return the merge that joins each edge's ends: the latest between them in the leaf order."""
    n = len(linkage) + 1
    size, start = [1] * n + linkage[:, 3].astype(int).tolist(), [0] * (2 * n - 1)
    latest = np.empty(n - 1, np.int64)  # From each gap between leaves, over `span` gaps.
    for merge, (left, right) in reversed(list(enumerate(children_of(linkage).tolist()))):
        start[left], start[right] = start[n + merge], start[n + merge] + size[left]
        latest[start[right] - 1] = merge
    first, last = np.sort(np.array(start)[edges], axis=1).T
    joining, span = np.empty(len(edges), np.int64), 1
    while len(latest):
        fits = (span <= last - first) & (last - first < 2 * span)
        joining[fits] = np.maximum(latest[first[fits]], latest[last[fits] - span])
        latest, span = np.maximum(latest[:-span], latest[span:]), 2 * span
    return joining


def subtree_sums(linkage: np.ndarray, of_leaves: np.ndarray, of_merges: np.ndarray) -> np.ndarray:
    """Return the total of the values within each node."""
    sums = of_leaves.tolist()
    for (left, right), own in zip(children_of(linkage).tolist(), of_merges.tolist(), strict=True):
        sums.append(sums[left] + sums[right] + own)
    return np.array(sums)
