"""Samples and the distances between them, free of the data's unit."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.metrics import pairwise_distances
from sklearn.metrics.pairwise import PAIRED_DISTANCES, paired_distances

_NORMS = ("euclidean", "l2", "minkowski", "manhattan", "l1", "cityblock", "chebyshev")
_ALIASES = {"p": "minkowski", "infinity": "chebyshev"}  # Only the neighbour search knows these.
_FITTED = ("seuclidean", "mahalanobis")  # These depend on the spread of all the samples.
_LEAST_VARIANCE = 1e-12  # As a share of the greatest. Less is rounding error.
_KEPT_BITS = 20
_PAIRS_AT_ONCE = 256
_FULL_SHARE = 0.5  # Of the entries. Copies are at the distance 0.
_TRIED_SAMPLES = 60
_TRIANGLE_SLACK = 1e-6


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


def first_copies(X: Any) -> np.ndarray:
    """Return, for each row, the first row that equals it."""
    if sp.issparse(X):
        X = sp.csr_array(X, copy=True)
        X.sum_duplicates()
        X.eliminate_zeros()
        spans = map(slice, X.indptr, X.indptr[1:])
        keys = (X.indices[span].tobytes() + X.data[span].tobytes() for span in spans)
    else:
        keys = ((row + 0.0).tobytes() for row in X)  # Adding 0 turns -0.0 into 0.0.
    first: dict[bytes, int] = {}
    return np.array([first.setdefault(key, row) for row, key in enumerate(keys)], np.int64)


def looks_like_distances(X: Any) -> bool:
    """Say whether a square matrix is full, is 0 on its diagonal, and obeys the triangle inequality.

    Squared distances count too. A few samples are tried as the triangle's middle corner.
    """
    n = X.shape[0]
    filled = X.count_nonzero() if sp.issparse(X) else np.count_nonzero(X)
    if n < 3 or X.diagonal().any() or filled < _FULL_SHARE * n * (n - 1):
        return False
    some = np.arange(0, n, -(-n // _TRIED_SAMPLES))
    table = X[some][:, some]
    table = table.toarray() if sp.issparse(table) else table
    roots = np.sqrt(table) / np.sqrt(table.max() or 1)
    if np.any(roots[:, None, :] > roots[:, :, None] + roots + _TRIANGLE_SLACK):
        return False
    # Nearly equal similarities obey it too. But only among distances do alike rows meet in a
    # small entry.
    apart = ~np.eye(len(some), dtype=bool)
    is_other = apart[:, None, :] & apart
    unlike = (abs(roots[:, None, :] - roots) * is_other).sum(axis=2)
    return bool((roots[apart] - roots[apart].mean()) @ unlike[apart] > _TRIANGLE_SLACK)


def _standardised(X: np.ndarray, metric: str) -> np.ndarray:
    """Return features whose Euclidean distances are those of a metric fitted to all of X.

    Directions in which the samples do not vary are left out.
    """
    X = X - X[0]
    X /= np.where(X.any(axis=0), abs(X).max(axis=0), 1)  # So that squares cannot overflow.
    X = (X - X.mean(axis=0)) / np.where(X.any(axis=0), X.std(axis=0), 1)
    if metric == "seuclidean" or not X.any():
        return X
    variances, axes = np.linalg.eigh(X.T @ X)
    varies = variances > _LEAST_VARIANCE * variances.max()
    return X @ (axes[:, varies] / np.sqrt(variances[varies]))


class Space:
    """Some `rows` of X under a metric, numbered from 0."""

    def __init__(self, X: Any, rows: np.ndarray, metric: Any, n_jobs: int | None) -> None:
        self.n, self.n_jobs = len(rows), n_jobs
        if metric in _FITTED and not sp.issparse(X):
            X, metric = _standardised(X, metric), "euclidean"
        self.metric = _ALIASES.get(metric, metric) if isinstance(metric, str) else metric
        if self.n < X.shape[0]:
            X = X[rows][:, rows] if metric == "precomputed" else X[rows]
        self.is_dense_norm = self.metric in _NORMS and not sp.issparse(X)
        if self.is_dense_norm:
            # Squares must neither overflow nor drown in a large offset.
            X = np.ldexp(X, -np.frexp(abs(X).max())[1])
            X -= np.median(X, axis=0)
        self.X = X

    def between(self, some: np.ndarray, others: np.ndarray) -> np.ndarray:
        """Return a table of distances. Those that a sparse table leaves out are infinite."""
        if self.metric != "precomputed":
            return pairwise_distances(self.X[some], self.X[others], metric=self.metric)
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
