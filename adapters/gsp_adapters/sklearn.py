"""gsp as a scikit-learn estimator."""

import numbers
from typing import Any, Literal, Self

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import components, from_matrix, uses_degrees

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import (
        check_array,
        check_is_fitted,
        check_random_state,
        validate_data,
    )
except ImportError as error:
    raise ImportError(
        'GSPClustering needs scikit-learn >= 1.6; in a checkout, run: pip install ".[sklearn]"'
    ) from error

from gsp_adapters._points.affinity import cluster_graph, with_weightless
from gsp_adapters._points.cleaning import clean_graph
from gsp_adapters._points.hierarchy import Clustering, Samples, cluster_samples
from gsp_adapters._points.matrices import checked, without_negatives
from gsp_adapters._points.neighbours import NeighbourSearch
from gsp_adapters._points.prediction import Anchors, fingerprints, predicted
from gsp_adapters._points.progress import progress_bar
from gsp_adapters._points.samples import all_placed, distinct_samples
from gsp_adapters._points.similarity import given_graph

__all__ = ["GSPClustering"]

_STATE_VERSION = 1  # Of a pickle. Those without one hold the same, but may lack parameters.


def _check_count(name: str, value: Any) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value < 1:
        raise ValueError(f"{name} must be an integer >= 1, not {value!r}")


def _row_names(X: Any) -> list[str] | None:
    return list(map(str, X.index)) if hasattr(X, "iloc") and X.ndim == 2 else None


def _aligned(X: Any, names: list[str] | None) -> Any:
    """Put a DataFrame's columns in the order of the `names`, if these are their labels."""
    if names is None or _row_names(X) is None:
        return X
    column = {str(name): at for at, name in enumerate(X.columns)}
    are_same = len(names) == len(column) == X.shape[1] and set(names) == column.keys()
    return X.iloc[:, [column[name] for name in names]] if are_same else X


def _checked_weights(sample_weight: Any, n: int) -> np.ndarray:
    if sample_weight is None or isinstance(sample_weight, numbers.Real):
        sample_weight = np.full(n, 1 if sample_weight is None else sample_weight)
    weight = check_array(sample_weight, ensure_2d=False, dtype=float, input_name="sample_weight")
    if weight.shape != (n,):
        raise ValueError(f"sample_weight has shape {weight.shape}, for {n} samples")
    if weight.min() < 0 or not weight.any():
        raise ValueError("sample_weight must be >= 0, and the weights must not all be zero")
    return weight


def _renumbered(labels: np.ndarray, first: np.ndarray) -> np.ndarray:
    """Number the clusters as they appear among the rows `first`, and then among the others."""
    appearance = np.unique(np.append(labels[first], labels), return_index=True)[1]
    return np.argsort(np.argsort(appearance))[labels]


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
    neighbor_search : {"auto", "exact", "approximate"}
        The approximate search needs dense features and the Euclidean or cosine metric. "auto"
        takes it for more than 20,000 distinct samples, unless the exact one is about as quick.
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
    progress : bool, optional
        Whether to show a progress bar. By default it appears on a terminal or in a notebook,
        once a step has taken two seconds.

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
        neighbor_search: str = "auto",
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
        progress: bool | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.neighbor_search = neighbor_search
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
        self.progress = progress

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
        is_pairwise = "precomputed" in (self.affinity, self.metric)
        tags.input_tags.pairwise = tags.input_tags.positive_only = is_pairwise
        tags.input_tags.allow_nan = self.metric == "nan_euclidean" and not is_pairwise
        tags.input_tags.sparse = not tags.input_tags.allow_nan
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
            ("neighbor_search", ("auto", "exact", "approximate")),
            ("progress", (None, True, False)),
            ("compute_full_tree", ("auto", True, False)),
            ("compute_distances", (True, False)),
        ):
            if (value := getattr(self, name)) not in allowed:
                raise ValueError(f"{name} must be {' or '.join(map(repr, allowed))}, not {value!r}")
        is_given = "precomputed" in (self.affinity, self.metric) or self.connectivity is not None
        if self.neighbor_search == "approximate" and is_given:
            raise ValueError('neighbor_search="approximate" needs features, and no connectivity')

    def _allowed_pairs(self, X: Any) -> Any:
        """Return `connectivity` as a symmetric matrix of booleans."""
        given = self.connectivity(X) if callable(self.connectivity) else self.connectivity
        given = _aligned(given, _row_names(given))
        matrix = sp.csr_array(check_array(given, accept_sparse=True, input_name="connectivity"))
        if matrix.shape != (X.shape[0],) * 2:
            raise ValueError(f"connectivity has shape {matrix.shape}, for {X.shape[0]} samples")
        # A stored zero is a link too: graphs of distances hold them for equal samples.
        matrix = sp.csr_array(
            (np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), matrix.shape
        )
        return matrix + matrix.T

    def _count(self, found: Clustering) -> int:
        if self.n_clusters is None:
            return 1 + int(np.count_nonzero(found.heights >= self.distance_threshold))
        return found.best_count if self.n_clusters == "auto" else self.n_clusters

    def _cluster_graph(
        self, X: Any, weight: np.ndarray, options: dict[str, Any]
    ) -> tuple[Clustering, Anchors]:
        matrix, rows = sp.csr_array(X), np.flatnonzero(weight)
        matrix = (matrix + matrix.T) / 2
        if self.connectivity is not None:
            matrix = matrix * self._allowed_pairs(X)
        matrix, anchors = matrix[rows][:, rows], Anchors(None, rows, weight[rows])
        found = cluster_graph(matrix, weight[rows], self.vertex_weight, **options)
        if not weight.all():
            vertex = np.where(weight > 0, np.cumsum(weight > 0) - 1, -1)
            copies = all_placed(anchors, vertex, X, weight, found.merges.labels(self._count(found)))
            found = with_weightless(found, matrix, copies, uses_degrees(self.vertex_weight))
        return found, anchors

    def _cluster_features(
        self, X: Any, weight: np.ndarray, options: dict[str, Any]
    ) -> tuple[Clustering, Anchors]:
        by_degree, is_free = uses_degrees(self.vertex_weight), self.connectivity is None
        least = 1 if self.n_clusters is None or self.n_clusters == "auto" else self.n_clusters
        kept = distinct_samples(X, weight, self.metric, least, not is_free, self.n_jobs)
        if is_free:
            with progress_bar(self.progress) as report:
                search = NeighbourSearch(self.neighbor_search, options["seed"], report)
                kept, links = clean_graph(kept, self.n_neighbors, least, search)
        else:
            allowed = self._allowed_pairs(X)[kept.anchors.rows][:, kept.anchors.rows]
            links = given_graph(kept.space, from_matrix(allowed).edges)
        graph = links.graph
        copies = all_placed(kept.anchors, kept.vertex, X, weight, components(graph.n, graph.edges))
        samples = Samples(
            kept.space, links, links.counts() if by_degree else np.ones(graph.n), copies
        )
        return cluster_samples(samples, **options), kept.anchors

    def _validated(self, X: Any, reset: bool) -> Any:
        has_gaps = self.__sklearn_tags__().input_tags.allow_nan
        return validate_data(
            self,
            X,
            reset=reset,
            accept_sparse=False if has_gaps else "csr",
            dtype=np.float64,
            ensure_all_finite="allow-nan" if has_gaps else True,
        )

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> Self:
        """Build the hierarchy of the samples in `X`, and cut it. `y` is ignored.

        A row counts as many times as its `sample_weight` says, which may be a fraction. A row of
        weight 0 has no effect, and gets the label that `predict` would give it.
        """
        self._check_parameters()
        is_pairwise = "precomputed" in (self.affinity, self.metric)
        is_graph, names = self.affinity == "precomputed", _row_names(X) if is_pairwise else None
        X = self._validated(_aligned(X, names), reset=True)
        n, seed, count = X.shape[0], self.random_state, self.n_clusters
        weight = _checked_weights(sample_weight, n)
        if count is not None and count != "auto" and count > (used := np.count_nonzero(weight)):
            which = "" if used == n else " with a sample_weight above zero"
            raise ValueError(f"n_clusters={count} is more than n_samples={used}{which}")
        X = checked(X, are_distances=not is_graph) if is_pairwise else X
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        cluster = self._cluster_graph if is_graph else self._cluster_features
        options = {"time_limit": self.time_limit, "seed": seed, "n_jobs": self.n_jobs}
        found, anchors = cluster(X, weight, options | {"progress": self.progress})
        self.children_, self.distances_ = found.merges.children, found.heights
        self.n_clusters_ = self._count(found)
        self.labels_ = _renumbered(found.merges.labels(self.n_clusters_), anchors.rows)
        self.tree_, self.n_leaves_, self.n_connected_components_ = found.tree, n, found.components
        self._anchors, self._fingerprints, self._names = anchors._asdict(), fingerprints(X), names
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Return for each row the cluster of the nearest sample that was fitted.

        If the metric or the affinity is precomputed, `X` has a column for each fitted row. Among
        similarities, the ten strongest vote. The rows that were fitted get their `labels_`.
        """
        check_is_fitted(self)
        if not hasattr(self, "_anchors"):
            raise ValueError(
                "this estimator was fitted by an earlier gsp, which kept no samples to compare "
                "new rows with; fit it again to use predict"
            )
        anchors = Anchors(**self._anchors)
        X = self._validated(_aligned(X, self._names), reset=False)
        if anchors.features is None:
            X = without_negatives(X, are_distances=anchors.metric is not None)
        return predicted(anchors, self._fingerprints, self.labels_, X)
