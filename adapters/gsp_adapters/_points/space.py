"""Samples and the distances between them, free of the data's unit."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.metrics import pairwise_distances
from sklearn.metrics.pairwise import PAIRED_DISTANCES, paired_distances

NORMS = ("euclidean", "l2", "minkowski", "manhattan", "l1", "cityblock", "chebyshev")
ALIASES = {"p": "minkowski", "infinity": "chebyshev"}  # Only the neighbour search knows these.
FITTED = ("seuclidean", "mahalanobis")  # These depend on the spread of all the samples.
_LEAST_VARIANCE = 1e-12  # As a share of the greatest. Less is rounding error.
_KEPT_BITS = 20
_PAIRS_AT_ONCE = 256


def relative(distances: np.ndarray, unit: float | None = None) -> np.ndarray:
    """Return distances as rounded multiples of a `unit`, by default their positive median.

    A change of the data's unit disturbs the last bits, which must not decide ties.
    """
    mantissa, exponent = np.frexp(distances / (unit or typical(distances)))
    return np.ldexp(np.round(mantissa * 2**_KEPT_BITS), exponent - _KEPT_BITS)


def typical(distances: np.ndarray) -> float:
    """Return the median of the positive, finite distances, or 1 if there are none."""
    known = distances[(distances > 0) & (distances < np.inf)]
    return float(np.median(known)) if len(known) else 1.0


def scaling_of(X: np.ndarray, counts: np.ndarray, metric: str) -> tuple[np.ndarray, ...]:
    """Return how to make features whose Euclidean distances are those of a metric fitted to X.

    These are an origin, each feature's unit and, for correlated features, new axes. Directions in
    which the samples do not vary are left out.
    """
    origin, X = X[0].copy(), X - X[0]
    varies = X.any(axis=0)
    extent = np.where(varies, abs(X).max(axis=0), 1)  # So that squares cannot overflow.
    X = X / extent - np.average(X / extent, axis=0, weights=counts)
    spread = np.where(varies, np.sqrt(np.average(X**2, axis=0, weights=counts)), np.inf)
    if metric == "seuclidean" or not varies.any():
        return origin, extent * spread
    X /= spread
    variances, axes = np.linalg.eigh(X.T * (counts / counts.sum()) @ X)
    varies = variances > _LEAST_VARIANCE * variances.max()
    return origin, extent * spread, axes[:, varies] / np.sqrt(variances[varies])


def standardised(X: np.ndarray, scaling: tuple[np.ndarray, ...]) -> np.ndarray:
    """Return the features that a `scaling` makes of X."""
    origin, unit, *axes = scaling
    return (X - origin) / unit @ axes[0] if axes else (X - origin) / unit


class Space:
    """Some `rows` of X under a metric, numbered from 0."""

    def __init__(self, X: Any, rows: np.ndarray, metric: Any, n_jobs: int | None) -> None:
        self.n, self.n_jobs = len(rows), n_jobs
        self.metric = ALIASES.get(metric, metric) if isinstance(metric, str) else metric
        if self.n < X.shape[0]:
            X = X[rows][:, rows] if metric == "precomputed" else X[rows]
        self.is_dense_norm = self.metric in NORMS and not sp.issparse(X)
        if self.is_dense_norm:
            # Squares must neither overflow nor drown in a large offset.
            X = np.ldexp(X, -np.frexp(abs(X).max())[1])
            X -= np.median(X, axis=0)
        self.X = X

    def between(self, some: np.ndarray, others: np.ndarray) -> np.ndarray:
        """Return a table of distances. Those that a sparse table leaves out are infinite."""
        if self.metric != "precomputed":
            table = pairwise_distances(self.X[some], self.X[others], metric=self.metric)
            return np.where(np.isnan(table), np.inf, table)  # Rows with gaps may share no feature.
        if not sp.issparse(self.X):
            return self.X[np.ix_(some, others)]
        stored = self.X[some][:, others].tocoo()
        table = np.full(stored.shape, np.inf)
        table[stored.row, stored.col] = stored.data
        return table

    def along(self, edges: np.ndarray) -> np.ndarray:
        """Return the distance between the ends of each edge."""
        if len(edges) == 0:
            return np.empty(0)
        is_paired = self.metric in PAIRED_DISTANCES or callable(self.metric)
        if is_paired and not sp.issparse(self.X):
            ends = self.X[edges[:, 0]], self.X[edges[:, 1]]
            return paired_distances(*ends, metric=self.metric)
        batches = np.split(edges, range(_PAIRS_AT_ONCE, len(edges), _PAIRS_AT_ONCE))
        return np.concatenate([self.between(*batch.T).diagonal().copy() for batch in batches])
