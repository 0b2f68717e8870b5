"""Finding the fitted sample that a new row belongs with."""

from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from sklearn.metrics import pairwise_distances_chunked
from sklearn.neighbors import NearestNeighbors

from gsp_adapters._points.copies import row_keys
from gsp_adapters._points.matrices import nearest_first
from gsp_adapters._points.space import ALIASES, NORMS, standardised

_VOTERS = 10
_TABLE_MEGABYTES = 64


class Anchors(NamedTuple):
    """The distinct samples that were clustered. All fields are fit for a pickle."""

    metric: Any  # None for similarities.
    rows: np.ndarray  # Among those that were fitted.
    counts: np.ndarray
    features: Any = None  # None if the metric is precomputed.
    scaling: tuple[np.ndarray, ...] | None = None  # Already applied to the features.


def fingerprints(X: Any) -> np.ndarray:
    """Return a number for each row, by which to know it again without keeping it."""
    digests = b"".join(blake2b(key, digest_size=8).digest() for key in row_keys(X))
    return np.frombuffer(digests, "<u8").copy()


def in_form_of(X: Any, features: Any) -> Any:
    """Return `X` as sparse or dense as the fitted `features`, if there are any."""
    if features is None or sp.issparse(X) == sp.issparse(features):
        return X
    return X.toarray() if sp.issparse(X) else sp.csr_array(X)


def _least(table: Any, _start: int = 0) -> np.ndarray:
    """Return the column of each row's least distance, or -1 if it has none."""
    if sp.issparse(table):
        first = np.append(nearest_first(table).indices, -1)[table.indptr[:-1]]
        return np.where(np.diff(table.indptr) > 0, first, -1)
    table = np.where(np.isnan(table), np.inf, table)
    return np.where(table.min(axis=1) < np.inf, table.argmin(axis=1), -1)


def _nearest(anchors: Anchors, X: Any) -> np.ndarray:
    known, metric = anchors.features, anchors.metric
    if anchors.scaling is not None:
        X = standardised(X, anchors.scaling)
    if metric in NORMS and not sp.issparse(X):
        # Squares must neither overflow nor drown in a large offset.
        known, X = (np.ldexp(each, -np.frexp(abs(known).max())[1]) for each in (known, X))
        middle = np.median(known, axis=0)
        known, X = known - middle, X - middle
    if metric != "nan_euclidean":
        index = NearestNeighbors(n_neighbors=1, metric=ALIASES.get(metric, metric)).fit(known)
        return index.kneighbors(X, return_distance=False)[:, 0]
    chunks = pairwise_distances_chunked(
        X, known, reduce_func=_least, metric=metric, working_memory=_TABLE_MEGABYTES
    )
    return np.concatenate(list(chunks))


def _voted(similarities: Any, counts: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return each row's most similar sample in the cluster that its strongest links vote for."""
    table = nearest_first(-sp.csr_array(similarities))
    table.eliminate_zeros()
    chosen = np.full(table.shape[0], -1)
    for row in np.flatnonzero(np.diff(table.indptr)):
        span = slice(*table.indptr[row : row + 2])
        others, strengths = table.indices[span], -table.data[span]
        is_voter = strengths >= strengths[:_VOTERS][-1]
        votes = np.bincount(labels[others], strengths * counts[others] * is_voter)
        chosen[row] = others[np.argmax(labels[others] == votes.argmax())]
    return chosen


def closest(anchors: Anchors, X: Any, groups: np.ndarray) -> np.ndarray:
    """Return the anchor for each row. One that is near to none joins the heaviest of the groups."""
    if X.shape[0] == 0:
        return np.empty(0, np.int64)
    if anchors.metric is None:
        found = _voted(X[:, anchors.rows], anchors.counts, groups)
    elif anchors.features is None:
        found = _least(X[:, anchors.rows])
    else:
        found = _nearest(anchors, X)
    fallback = np.argmax(groups == np.bincount(groups, anchors.counts).argmax())
    return np.where(found < 0, fallback, found)


def predicted(anchors: Anchors, fitted: np.ndarray, labels: np.ndarray, X: Any) -> np.ndarray:
    """Return the cluster of each row. Those among the `fitted` fingerprints keep their `labels`."""
    X = in_form_of(X, anchors.features)
    prints = fingerprints(X)
    if np.array_equal(prints, fitted):  # Even equal rows may have been parted.
        return labels.copy()
    known, rows = np.unique(fitted, return_index=True)
    place = np.searchsorted(known, prints).clip(max=len(known) - 1)
    found, new = labels[rows[place]], np.flatnonzero(known[place] != prints)
    groups = labels[anchors.rows]
    found[new] = groups[closest(anchors, X[new], groups)]
    return found
