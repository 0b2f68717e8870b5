"""The modularity of every cut of a dendrogram, in near-linear time."""

import numpy as np


def _joining_merges(linkage: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Return the merge that joins each edge's ends: the latest between them in the leaf order."""
    n = len(linkage) + 1
    size, start = [1] * n + linkage[:, 3].astype(int).tolist(), [0] * (2 * n - 1)
    latest = np.empty(n - 1, np.int64)  # From each gap between leaves, over `span` gaps.
    for merge, (left, right) in reversed(list(enumerate(linkage[:, :2].astype(int).tolist()))):
        start[left], start[right] = start[n + merge], start[n + merge] + size[left]
        latest[start[right] - 1] = merge
    first, last = np.sort(np.array(start)[edges], axis=1).T
    joining, span = np.empty(len(edges), np.int64), 1
    while len(latest):
        fits = (span <= last - first) & (last - first < 2 * span)
        joining[fits] = np.maximum(latest[first[fits]], latest[last[fits] - span])
        latest, span = np.maximum(latest[:-span], latest[span:]), 2 * span
    return joining


def most_modular_count(linkage: np.ndarray, edges: np.ndarray, strengths: np.ndarray) -> int:
    """Return the number of clusters of greatest undirected modularity, the largest of equals."""
    n, total, is_link = len(linkage) + 1, strengths.sum(), edges[:, 0] != edges[:, 1]
    if total == 0:
        return n
    share = np.bincount(edges.ravel(), strengths.repeat(2) / (2 * total), n).tolist()
    gain = np.bincount(_joining_merges(linkage, edges[is_link]), strengths[is_link], n - 1) / total
    for merge, (left, right) in enumerate(linkage[:, :2].astype(int).tolist()):
        gain[merge] -= 2 * share[left] * share[right]
        share.append(share[left] + share[right])
    return n - int(np.append(0, gain.cumsum()).argmax())
