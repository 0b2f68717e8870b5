"""Checking the matrices that users computed, and clearing them of rounding noise."""

import warnings
from typing import Any

import numpy as np
import scipy.sparse as sp

STORED_ZERO = np.finfo(float).tiny  # Sparse arithmetic would drop a real one.
_NOISE = 1e-3  # Of the greatest entry. A root of a difference in float32 is this far off.
_FULL_SHARE = 0.5  # Of the entries. Copies are at the distance 0.
_TRIED_SAMPLES = 60
_TRIANGLE_SLACK = 1e-6
_CLEAR_CORRELATION = 0.3
_LEAST_ENTRIES = 200  # Fewer may correlate by chance.
_TO_AFFINITY = 'for similarities, pass affinity="precomputed" in place of metric="precomputed"'


def _looks_like_distances(X: Any) -> bool:
    """Say whether a square matrix is full, is 0 on its diagonal, and obeys the triangle inequality.

    Squared distances count too. A few samples are tried as the triangle's middle corner.
    """
    n = X.shape[0]
    filled = X.count_nonzero() if sp.issparse(X) else np.count_nonzero(X)
    if n < 3 or X.diagonal().max() > _NOISE * X.max() or filled < _FULL_SHARE * n * (n - 1):
        return False
    some = np.arange(0, n, -(-n // _TRIED_SAMPLES))
    table = X[some][:, some]
    table = table.toarray() if sp.issparse(table) else table
    np.fill_diagonal(table, 0)
    roots = np.sqrt(table) / np.sqrt(table.max() or 1)
    if np.any(roots[:, None, :] > roots[:, :, None] + roots + _TRIANGLE_SLACK):
        return False
    # Nearly equal similarities obey it too. But only among distances do alike rows meet in a
    # small entry.
    apart = ~np.eye(len(some), dtype=bool)
    is_other = apart[:, None, :] & apart
    unlike = (abs(roots[:, None, :] - roots) * is_other).sum(axis=2)
    return bool((roots[apart] - roots[apart].mean()) @ unlike[apart] > _TRIANGLE_SLACK)


def _alike_rows_meet_high(X: Any) -> bool:
    """Say whether a row's greater entries are those for the rows that resemble it."""
    some = np.arange(0, X.shape[0], -(-X.shape[0] // _TRIED_SAMPLES))
    if sp.issparse(X) and X.nnz < _FULL_SHARE * X.shape[0] ** 2:
        stored = sp.csr_array((np.ones(X.nnz), X.indices, X.indptr), X.shape)
        tried = X[some].tocoo()
        row, column, entry = tried.row, tried.col, tried.data
        shared = stored[some[row]].multiply(stored[column]).sum(axis=1)
        alike = shared / np.maximum(1, np.diff(X.indptr)[column] + np.diff(X.indptr)[some[row]])
        is_used = some[row] != column
    else:
        table = X[some][:, some]
        table = table.toarray() if sp.issparse(table) else table
        table = table / (abs(table).max() or 1)
        is_used = ~np.eye(len(some), dtype=bool)
        alike = -(abs(table[:, None] - table) * (is_used[:, None] & is_used)).sum(axis=2).ravel()
        row, entry, is_used = np.arange(len(some)).repeat(len(some)), table.ravel(), is_used.ravel()
    if is_used.sum() < _LEAST_ENTRIES:
        return False
    row, sizes = row[is_used], np.bincount(row[is_used]).clip(1)
    one, other = (
        values - (np.bincount(row, values) / sizes)[row]
        for values in (entry[is_used] / (abs(entry).max() or 1), alike[is_used])
    )
    return bool(one @ other > _CLEAR_CORRELATION * np.sqrt((one @ one) * (other @ other)))


def _looks_like_similarities(X: Any) -> bool:
    """Say whether the diagonal stands out, or else whether alike rows meet in great entries."""
    entries = X.data if sp.issparse(X) else X
    if X.shape[0] < 2 or not entries.any():
        return False
    return bool(X.diagonal().mean() > abs(entries).mean()) or _alike_rows_meet_high(X)


def without_negatives(X: Any, are_distances: bool) -> Any:
    """Return a copy in which entries that were rounded to below 0 are 0. Refuse other negatives."""
    X = sp.csr_array(X, copy=True) if sp.issparse(X) else X.copy()
    entries = X.data if sp.issparse(X) else X
    if (least := entries.min(initial=0)) < -_NOISE * entries.max(initial=0):
        advice = f"; {_TO_AFFINITY}, and make them >= 0" if are_distances else ""
        raise ValueError(
            f"Negative values in data passed to GSPClustering with a precomputed matrix, "
            f"down to {least:g}{advice}"
        )
    np.maximum(entries, 0, out=entries)
    return X


def checked(X: Any, are_distances: bool) -> Any:
    """Return a square matrix without negatives, and warn if it seems to be of the other kind."""
    X = without_negatives(X, are_distances)
    if X.shape[0] != X.shape[1]:
        raise ValueError(f"a precomputed matrix must be square, not {X.shape}")
    if are_distances and _looks_like_similarities(X):
        warnings.warn(f"X looks like similarities, not distances; {_TO_AFFINITY}", stacklevel=3)
    if not are_distances and _looks_like_distances(X):
        warnings.warn(
            "X looks like a matrix of distances, but affinity='precomputed' takes "
            'similarities; for distances, pass metric="precomputed" instead',
            stacklevel=3,
        )
    return X


def symmetric_distances(X: Any) -> Any:
    """Return the mean of the distances in both directions, with none from a sample to itself.

    In a sparse matrix one direction is enough, and a stored 0 becomes the least positive number.
    """
    if not sp.issparse(X):
        X = X / 2 + X.T / 2
        np.fill_diagonal(X, 0)
        return X
    n, stored = X.shape[0], X.tocoo()
    apart = stored.row != stored.col
    row, column = stored.row[apart].astype(np.int64), stored.col[apart].astype(np.int64)
    keys, place = np.unique(np.append(row * n + column, column * n + row), return_inverse=True)
    means = np.bincount(place, np.tile(stored.data[apart], 2)) / np.bincount(place)
    return sp.csr_array((means.clip(STORED_ZERO), np.divmod(keys, n)), shape=(n, n))


def nearest_first(X: Any) -> Any:
    """Return a sparse matrix whose rows store their least entries first."""
    order = np.lexsort((X.data, np.arange(X.shape[0]).repeat(np.diff(X.indptr))))
    return sp.csr_array((X.data[order], X.indices[order], X.indptr), X.shape)
