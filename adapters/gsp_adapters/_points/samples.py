"""From the rows that were given to the distinct samples that are clustered."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from gsp_adapters._points.copies import Copies, distinct_rows
from gsp_adapters._points.matrices import STORED_ZERO, nearest_first, symmetric_distances
from gsp_adapters._points.prediction import Anchors, closest
from gsp_adapters._points.space import FITTED, Space, scaling_of, standardised

_LEAST_PIECE = 0.05  # Of the largest piece of a sparse matrix...
_SURE_PIECE = 10  # ...but this many samples are always a group.
_LEAST_KNOWN = 0.5  # Of the features that a typical row has.


class Distinct(NamedTuple):
    """The samples that are clustered."""

    anchors: Anchors
    vertex: np.ndarray  # For each row that was given, its place among them, or -1 if left out.
    space: Space


def _part(X: Any, rows: np.ndarray, metric: Any) -> Any:
    if np.array_equal(rows, np.arange(X.shape[0])):
        return X
    return X[rows][:, rows] if metric == "precomputed" else X[rows]


def _is_placed(X: Any, weight: np.ndarray, metric: Any) -> np.ndarray:
    """Say of each row whether enough is known of its distances to let it shape the clusters."""
    if metric == "precomputed" and sp.issparse(X):
        piece = connected_components(X, directed=False)[1]
        sizes = np.bincount(piece, weight)
        is_group = np.bincount(piece) >= _SURE_PIECE
        return (is_group | (sizes >= _LEAST_PIECE * sizes.max()))[piece] & (np.diff(X.indptr) > 0)
    if metric == "nan_euclidean":
        known = np.isfinite(X).sum(axis=1)
        usual = np.quantile(known, 0.5, weights=weight, method="inverted_cdf")
        return known > _LEAST_KNOWN * usual
    return np.ones(len(weight), bool)


def _comparable(X: Any, metric: Any) -> Any:
    """Return a matrix in which copies have equal rows, though they store their distance of 0."""
    if metric != "precomputed" or not sp.issparse(X):
        return X
    return X + sp.diags_array(STORED_ZERO * ((X == STORED_ZERO).sum(axis=1) > 0))


def distinct_samples(
    X: Any, weight: np.ndarray, metric: Any, least: int, keeps_rows: bool, n_jobs: int | None
) -> Distinct:
    """Return the samples to cluster.

    Rows of which too little is known are left out, if `least` others remain. With `keeps_rows`,
    only those of weight 0 are, and equal rows stay apart.
    """
    rows = np.flatnonzero(weight)
    X = _part(X, rows, metric)
    X = symmetric_distances(X) if metric == "precomputed" else X
    first = place = np.arange(len(rows))
    if not keeps_rows:
        is_placed = _is_placed(X, weight[rows], metric)
        if is_placed.sum() >= least:
            rows, X = rows[is_placed], _part(X, np.flatnonzero(is_placed), metric)
        first, place = distinct_rows(_comparable(X, metric), sort=metric != "precomputed")
    vertex = np.full(len(weight), -1)
    vertex[rows] = place
    anchors = Anchors(metric, rows[first], np.bincount(place, weight[rows]))
    X = _part(X, first, metric)
    if metric == "precomputed":
        return Distinct(anchors, vertex, _space_of(X, metric, n_jobs))
    if metric in FITTED and not sp.issparse(X):
        scaling = scaling_of(X, anchors.counts, metric)
        anchors, X = anchors._replace(metric="euclidean", scaling=scaling), standardised(X, scaling)
    return Distinct(
        anchors._replace(features=X.copy()), vertex, _space_of(X, anchors.metric, n_jobs)
    )


def _space_of(X: Any, metric: Any, n_jobs: int | None) -> Space:
    X = nearest_first(X) if metric == "precomputed" and sp.issparse(X) else X
    return Space(X, np.arange(X.shape[0]), metric, n_jobs)


def reduced(samples: Distinct, stand_in: np.ndarray) -> Distinct:
    """Replace each sample by the one that stands in for it, or leave it out if that is -1."""
    anchors, space = samples.anchors, samples.space
    kept = np.unique(stand_in[stand_in >= 0])
    place = np.where(stand_in >= 0, np.searchsorted(kept, stand_in), -1)
    counts = np.bincount(place[place >= 0], anchors.counts[place >= 0])
    X = _part(space.X if anchors.features is None else anchors.features, kept, anchors.metric)
    features = None if anchors.features is None else X
    anchors = anchors._replace(rows=anchors.rows[kept], counts=counts, features=features)
    vertex = np.append(place, -1)[samples.vertex]
    return Distinct(anchors, vertex, _space_of(X, anchors.metric, space.n_jobs))


def all_placed(
    anchors: Anchors, vertex: np.ndarray, X: Any, weight: np.ndarray, groups: np.ndarray
) -> Copies:
    """Give the rows that were left out the nearest vertex, to which they add no weight."""
    left_out = np.flatnonzero(vertex < 0)
    vertex, weight = vertex.copy(), np.where(vertex < 0, 0, weight)
    vertex[left_out] = closest(anchors, X[left_out], groups)
    return Copies(anchors.rows, vertex, weight)
