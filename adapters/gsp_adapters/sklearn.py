"""gsp as a scikit-learn estimator."""

import numbers
import warnings
from typing import Any, Literal, Self

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.communities import find_communities
from gsp_adapters._clustering.graphs import components, from_matrix, uses_degrees

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import (
        check_array,
        check_non_negative,
        check_random_state,
        validate_data,
    )
except ImportError as error:
    raise ImportError(
        'GSPClustering needs scikit-learn >= 1.6; in a checkout, run: pip install ".[sklearn]"'
    ) from error

from gsp_adapters._points.hierarchy import Clustering, Samples, cluster_samples
from gsp_adapters._points.similarity import given_graph, neighbour_graph
from gsp_adapters._points.space import Space, first_copies, looks_like_distances

__all__ = ["GSPClustering"]

_STATE_VERSION = 1  # Of a pickle. Those without one hold the same, but may lack parameters.


def _check_count(name: str, value: Any) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value < 1:
        raise ValueError(f"{name} must be an integer >= 1, not {value!r}")


def _aligned(X: Any) -> Any:
    """Put a DataFrame's columns in the order of its rows, if both bear the same labels."""
    if not hasattr(X, "iloc") or X.ndim != 2:
        return X
    rows, column = list(map(str, X.index)), {str(name): at for at, name in enumerate(X.columns)}
    is_square = len(rows) == len(column) == X.shape[1] and set(rows) == column.keys()
    return X.iloc[:, [column[name] for name in rows]] if is_square else X


class GSPClustering(ClusterMixin, BaseEstimator):
    """Hierarchical clustering of low Dasgupta cost, in place of ``AgglomerativeClustering``.

    Parameters
    ----------
    n_clusters : int, "auto" or None
        How many clusters to find. "auto" chooses the number, and None leaves it to
        `distance_threshold`.
    affinity : {"nearest_neighbors", "precomputed"}
        Whether `X` holds features or similarities (not distances). An asymmetric matrix of
        similarities is averaged with its transpose.
    n_neighbors : int
        Each sample is linked to at least this many of the nearest, and in larger data to up to
        three times as many. A link is the weaker, the longer it is.
    metric : str or callable
        The distance between samples. With "precomputed", `X` holds the distances.
    connectivity : array_like, sparse matrix or callable, optional
        The pairs of samples that may be linked, in place of the nearest neighbours; or a function
        that makes this matrix of `X`. Clusters are then connected in it.
    distance_threshold : float, optional
        Clusters are not merged at this height or above. `n_clusters` must then be None.
    memory : any
    compute_full_tree : "auto" or bool
    compute_distances : bool
        Accepted as in ``AgglomerativeClustering``, and without effect. Nothing is cached, and
        the whole tree and its heights always exist.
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
        The strictly increasing height of each merge. It is log2(1 + s), where s says how much
        weaker than chance the two halves are linked, so it has no unit. Groups without
        any link between them join above all others, the nearest first.
    tree_ : gsp.DecisionTree
        The cheapest tree found for the graph of similarities, from which the hierarchy was made.

    Examples
    --------
    >>> points = [[0], [1], [2], [1000], [1001], [1002]]
    >>> GSPClustering(n_clusters=2).fit_predict(points)
    array([0, 0, 0, 1, 1, 1])
    >>> GSPClustering(n_clusters="auto").fit(points).n_clusters_
    2
    """

    def __init__(
        self,
        n_clusters: int | Literal["auto"] | None = 2,
        *,
        affinity: str = "nearest_neighbors",
        n_neighbors: int = 10,
        metric: Any = "euclidean",
        connectivity: Any = None,
        distance_threshold: float | None = None,
        memory: Any = None,
        compute_full_tree: bool | Literal["auto"] = "auto",
        compute_distances: bool = False,
        vertex_weight: str = "degree",
        time_limit: float | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.connectivity = connectivity
        self.distance_threshold = distance_threshold
        self.memory = memory
        self.compute_full_tree = compute_full_tree
        self.compute_distances = compute_distances
        self.vertex_weight = vertex_weight
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs

    def __getstate__(self) -> dict[str, Any]:
        """Return parameters and fitted attributes. None may be of a private class."""
        return {**super().__getstate__(), "_gsp_version": _STATE_VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Give their defaults to the parameters that are newer than the pickle."""
        state = GSPClustering().get_params() | state
        if (version := state.pop("_gsp_version", 0)) > _STATE_VERSION:
            raise ValueError(f"this estimator has the newer format version {version}; upgrade gsp")
        super().__setstate__(state)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        is_pairwise = "precomputed" in (self.affinity, self.metric)
        tags.input_tags.pairwise = tags.input_tags.positive_only = is_pairwise
        return tags

    def _check_parameters(self) -> None:
        threshold = self.distance_threshold
        if (self.n_clusters is None) == (threshold is None):
            raise ValueError("exactly one of n_clusters and distance_threshold must be None")
        if threshold is not None and not (
            isinstance(threshold, numbers.Real) and float(threshold) >= 0
        ):
            raise ValueError(f"distance_threshold must be a number >= 0, not {threshold!r}")
        if self.n_clusters not in (None, "auto"):
            _check_count("n_clusters", self.n_clusters)
        _check_count("n_neighbors", self.n_neighbors)
        for name, allowed in (
            ("affinity", ("nearest_neighbors", "precomputed")),
            ("compute_full_tree", ("auto", True, False)),
            ("compute_distances", (True, False)),
        ):
            if (value := getattr(self, name)) not in allowed:
                raise ValueError(f"{name} must be {' or '.join(map(repr, allowed))}, not {value!r}")

    def _allowed_pairs(self, X: Any) -> Any:
        """Return `connectivity` as a symmetric matrix of booleans."""
        given = _aligned(self.connectivity(X) if callable(self.connectivity) else self.connectivity)
        matrix = sp.csr_array(check_array(given, accept_sparse=True, input_name="connectivity"))
        if matrix.shape != (X.shape[0],) * 2:
            raise ValueError(f"connectivity has shape {matrix.shape}, for {X.shape[0]} samples")
        # A stored zero is a link too: graphs of distances hold them for equal samples.
        matrix = sp.csr_array(
            (np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), matrix.shape
        )
        return matrix + matrix.T

    def _cluster_graph(self, X: Any, options: dict[str, Any]) -> Clustering:
        if looks_like_distances(X):
            warnings.warn(
                "X looks like a matrix of distances, but affinity='precomputed' takes "
                'similarities; for distances, pass metric="precomputed" instead',
                stacklevel=3,
            )
        matrix = sp.csr_array(X)
        matrix = (matrix + matrix.T) / 2
        if self.connectivity is not None:
            matrix = matrix * self._allowed_pairs(X)
        graph = from_matrix(matrix)
        found = find_communities(matrix, graph, self.vertex_weight, **options)
        return Clustering(*found, int(components(graph.n, graph.edges).max()) + 1)

    def _cluster_features(self, X: Any, options: dict[str, Any]) -> Clustering:
        by_degree = uses_degrees(self.vertex_weight)
        # Equal samples may differ in their connections, or in the distances that are stored.
        keeps_copies = self.connectivity is not None or (
            self.metric == "precomputed" and sp.issparse(X)
        )
        copied = np.arange(X.shape[0]) if keeps_copies else first_copies(X)
        rows, vertex = np.unique(copied, return_inverse=True)
        space = Space(X, rows, self.metric, self.n_jobs)
        if self.connectivity is None:
            graph, links = neighbour_graph(space, self.n_neighbors)
        else:
            graph, links = given_graph(space, from_matrix(self._allowed_pairs(X)).edges)
        weight = links if by_degree else np.ones(space.n)
        return cluster_samples(Samples(space, graph, weight, vertex), **options)

    def fit(self, X: Any, y: Any = None) -> Self:
        """Build the hierarchy of the samples in `X`, and cut it. `y` is ignored."""
        self._check_parameters()
        is_pairwise = "precomputed" in (self.affinity, self.metric)
        X = _aligned(X) if is_pairwise else X
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64)
        n, seed, count = X.shape[0], self.random_state, self.n_clusters
        if count is not None and count != "auto" and count > n:
            raise ValueError(f"n_clusters={count} is more than n_samples={n}")
        if is_pairwise:
            check_non_negative(X, "GSPClustering with a precomputed matrix")
            if X.shape[1] != n:
                raise ValueError(f"a precomputed matrix must be square, not {X.shape}")
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        cluster = self._cluster_graph if self.affinity == "precomputed" else self._cluster_features
        found = cluster(X, {"time_limit": self.time_limit, "seed": seed, "n_jobs": self.n_jobs})
        self.children_, self.distances_ = found.merges.children, found.heights
        if count is None:
            count = 1 + int(np.count_nonzero(self.distances_ >= self.distance_threshold))
        self.n_clusters_ = found.best_count if count == "auto" else count
        self.labels_ = found.merges.labels(self.n_clusters_)
        self.tree_, self.n_leaves_, self.n_connected_components_ = found.tree, n, found.components
        return self
