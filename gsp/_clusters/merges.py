"""The core's work on dendrograms, for code that ranks or rearranges hierarchies itself."""

import numpy as np
from numpy.typing import ArrayLike

from gsp._clusters.hierarchy import first_merges, labels_after
from gsp._model.dendrogram import merge_pairs
from gsp._model.instance import Instance


def _pairs_below(pairs: ArrayLike, bound: int | np.ndarray, name: str) -> np.ndarray:
    array = np.asarray(pairs).reshape(-1, 2)
    if not np.all((array >= 0) & (array < bound) & (array == array.round())):
        raise ValueError(f"{name} must hold vertices, or clusters that exist by then")
    return array.astype(np.int64)


class Merges:
    """The hierarchy that comes of joining the clusters of each pair in turn.

    Parameters
    ----------
    pairs : array_like of shape (k, 2)
        Vertices from 0 to n - 1, or n + i for the cluster of row i, as in a scipy linkage. A pair
        within one cluster is skipped. In the end all vertices must be joined.
    weight : array_like of shape (n,)

    Attributes
    ----------
    children : numpy.ndarray of shape (n - 1, 2)
        The two nodes of each merge, the lower first. Merge i makes node n + i.
    mass : numpy.ndarray
        The weight of each node.

    Examples
    --------
    >>> import gsp
    >>> merges = gsp.Merges([(0, 1), (3, 2), (1, 2)], weight=[1, 1, 1, 5])
    >>> merges.children.tolist(), merges.mass[4:].tolist()
    ([[0, 1], [2, 3], [4, 5]], [2.0, 6.0, 8.0])
    """

    __module__ = "gsp"

    def __init__(self, pairs: ArrayLike, weight: ArrayLike) -> None:
        self._weight = np.array(weight, float).ravel()
        n = len(self._weight)
        nodes = _pairs_below(pairs, n + np.arange(np.size(pairs) // 2)[:, None], "pairs")
        vertex = np.append(np.arange(n), nodes[:, 0])  # Becomes a vertex within each node.
        while vertex.max(initial=-1) >= n:
            vertex = vertex[vertex]
        self._pairs = vertex[nodes]
        found = merge_pairs(self._graph(nodes[:0]), self._pairs)
        if len(found.children) < n - 1:
            raise ValueError(f"the pairs leave {n - len(found.children)} clusters, not one")
        self.children, self.mass = np.sort(found.children, axis=1), found.mass

    def _graph(self, edges: np.ndarray) -> Instance:
        return Instance._trusted(edges, self._weight, self._weight, "vertex")

    def joining(self, edges: ArrayLike) -> np.ndarray:
        """Return the merge that first joins the ends of each edge, or -1 for a loop.

        Examples
        --------
        >>> import gsp
        >>> gsp.Merges([(0, 1), (1, 2)], [1, 1, 1]).joining([(2, 0), (0, 1)])
        array([1, 0])
        """
        edges = _pairs_below(edges, len(self._weight), "edges")
        return merge_pairs(self._graph(edges), self._pairs).edge_merge

    def labels(self, n_clusters: int) -> np.ndarray:
        """Return each vertex's cluster when so many are left, numbered in order of appearance.

        Examples
        --------
        >>> import gsp
        >>> gsp.Merges([(1, 2), (0, 1)], [1, 1, 1]).labels(2)
        array([0, 1, 1])
        """
        n = len(self._weight)
        return labels_after(n, self.children, first_merges(n, n_clusters))
