"""Groups that touch, as those in real features do. No jump shows them, but modularity does.

Modularity also cuts shapes and even clouds into patches, so it is not asked about the first, and
its answer is checked against the second. It counts the plain links: their strengths would make
every tight pocket of samples look like a group.
"""

import igraph as ig
import numpy as np
import scipy.sparse as sp

import gsp
from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._clustering.modularity import most_modular_count

_HALVED = 2 / 3  # A cluster is halved once no part holds more than this share of it.
_TINY = 1e-300
_LEAST_CONTRAST = 2.2  # Clouds of 1,500 samples reach 2 if they are a few times longer than wide.


def _halving_cut(merges: gsp.Merges, cut: np.ndarray, cluster: int) -> float:
    """Return what the hierarchy cuts to halve a cluster, as if it did so evenly."""
    n, mass, node, total = len(cut) + 1, merges.mass, cluster, 0.0
    while node >= n and mass[node] > _HALVED * mass[cluster]:
        total += cut[node - n]
        node = max(merges.children[node - n], key=mass.__getitem__)
    share = mass[node] / mass[cluster] if total else 0.5
    return total / (4 * share * (1 - share) or 1)


def touching_count(graph: Similarities, plain: Similarities, pairs: np.ndarray, apart: int) -> int:
    """Return the most modular number of clusters if they are real and more than `apart`, else 0.

    In a cloud without groups, the parts are about as easy to halve as the whole was to cut. So the
    splits after the first `apart` clusters are real if their halves would leak far more than they
    do themselves. Strengths are squared, since weak links lie between groups and within them alike.
    """
    n, count = graph.n, most_modular_count(plain.merges(pairs), plain)
    if count <= apart:
        return 0
    graph = graph._replace(strengths=graph.strengths**2)
    merges = graph.merges(pairs)
    cut = graph.cuts(merges)
    splits = slice(n - count, n - apart)
    halves = merges.children[splits]
    clusters, mass = halves[halves < 2 * n - count], merges.mass[halves]
    # A leak is a cut over ab / (a + b), for the volumes a and b of the halves.
    between = cut[splits].sum(), (mass.prod(axis=1) / mass.sum(axis=1).clip(_TINY)).sum()
    halving = sum(_halving_cut(merges, cut, cluster) for cluster in clusters.tolist())
    within = halving, merges.mass[clusters].sum() / 4
    return count if within[0] * between[1] > _LEAST_CONTRAST * between[0] * within[1] else 0


def modular_top(plain: Similarities, group: np.ndarray) -> np.ndarray:
    """Return pairs of samples that merge linked groups, each time losing the least modularity.

    By separation alone, a few tight pockets would get clusters before large groups that touch.
    """
    member, ends = np.unique(group, return_index=True)[1].tolist(), np.sort(group[plain.edges]).T
    table = sp.csr_array((plain.strengths, ends), (len(member), len(member))).tocoo()
    linked = ig.Graph(len(member), np.column_stack([table.row, table.col]).tolist())
    steps = linked.community_fastgreedy(table.data.tolist()).merges
    for left, _ in steps:
        member.append(member[left])
    return np.array(member)[np.array(steps, np.int64).reshape(-1, 2)]
