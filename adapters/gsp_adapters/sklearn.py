"""gsp as a scikit-learn estimator."""

import numbers
from typing import Any, Self

import numpy as np
import scipy.sparse as sp

import gsp
from gsp_adapters._clustering import component_count, vertex_weights

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.neighbors import kneighbors_graph
    from sklearn.utils.validation import check_non_negative, check_random_state, validate_data
except ImportError as error:
    raise ImportError(
        'GSPClustering needs scikit-learn >= 1.6; in a checkout, run: pip install ".[sklearn]"'
    ) from error

__all__ = ["GSPClustering"]


def _check_count(name: str, value: Any) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value < 1:
        raise ValueError(f"{name} must be an integer >= 1, not {value!r}")


class GSPClustering(ClusterMixin, BaseEstimator):
    """Hierarchical clustering of low Dasgupta cost, in place of ``AgglomerativeClustering``.

    Parameters
    ----------
    n_clusters : int
    affinity : {"nearest_neighbors", "precomputed"}
        Whether `X` holds features or similarities (not distances). An asymmetric matrix of
        similarities is averaged with its transpose.
    n_neighbors : int
        Of each sample in the graph of the features, or all others if there are fewer.
    metric : str or callable
        For finding those neighbours.
    vertex_weight : {"degree", "uniform"}
        What a cluster's weight is made of. "uniform" is plain Dasgupta cost, whose top splits
        tend to peel off tiny groups.
    time_limit : float, optional
        Seconds to spend on improving the hierarchy.
    random_state : int, RandomState or None
    n_jobs : int, optional

    Attributes
    ----------
    labels_, children_, n_clusters_, n_leaves_, n_connected_components_, n_features_in_
        As in ``AgglomerativeClustering``.
    distances_ : numpy.ndarray
        The strictly increasing height of each merge, which is its cluster's weight.
    tree_ : gsp.DecisionTree
        For other cuts, the linkage and the cost.

    Examples
    --------
    >>> points = [[0], [1], [2], [10], [11], [12]]
    >>> GSPClustering(n_clusters=2, n_neighbors=2).fit_predict(points)
    array([0, 0, 0, 1, 1, 1])
    """

    def __init__(
        self,
        n_clusters: int = 2,
        *,
        affinity: str = "nearest_neighbors",
        n_neighbors: int = 10,
        metric: Any = "euclidean",
        vertex_weight: str = "degree",
        time_limit: float | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.vertex_weight = vertex_weight
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags

    def _similarities(self, X: Any) -> Any:
        n = X.shape[0]
        if self.affinity == "precomputed":
            check_non_negative(X, "GSPClustering with affinity='precomputed'")
            if X.shape[1] != n:
                raise ValueError(f"a precomputed affinity must be square, not {X.shape}")
        elif self.affinity != "nearest_neighbors":
            raise ValueError(
                f"affinity must be 'nearest_neighbors' or 'precomputed', not {self.affinity!r}"
            )
        elif n == 1:
            X = np.zeros((1, 1))
        else:
            count = min(self.n_neighbors, n - 1)
            X = kneighbors_graph(X, count, metric=self.metric, n_jobs=self.n_jobs)
        matrix = sp.csr_array(X)
        return (matrix + matrix.T) / 2

    def fit(self, X: Any, y: Any = None) -> Self:
        """Build the hierarchy of the samples in `X`, and cut it. `y` is ignored."""
        _check_count("n_clusters", self.n_clusters)
        _check_count("n_neighbors", self.n_neighbors)
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64)
        n, seed = X.shape[0], self.random_state
        if self.n_clusters > n:
            raise ValueError(f"n_clusters={self.n_clusters} is more than n_samples={n}")
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        matrix = self._similarities(X)
        upper = sp.triu(matrix, format="coo")
        edges = np.column_stack([upper.row, upper.col])
        self.tree_ = gsp.solve(
            matrix,
            weight=vertex_weights(self.vertex_weight, n, edges, upper.data),
            queries="edge",
            time_limit=self.time_limit,
            seed=seed,
            n_jobs=self.n_jobs,
        )
        linkage = self.tree_.to_linkage()
        self.children_, self.distances_ = linkage[:, :2].astype(np.intp), linkage[:, 2]
        self.labels_ = self.tree_.labels(self.n_clusters)
        self.n_clusters_, self.n_leaves_ = self.n_clusters, n
        self.n_connected_components_ = component_count(self.tree_)
        return self
