"""The graph of a matrix, and the smaller graphs that stand in for it."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

_DENSE_OVER_ROOT = 3  # A dense row has this many times the square root of n entries...
_DENSE_OVER_MEAN = 20  # ...and this many times as many as the average row.


class Pattern(NamedTuple):
    """A graph without loops, in which a vertex stands for `size` rows that go together."""

    indptr: np.ndarray
    indices: np.ndarray
    size: np.ndarray

    def matrix(self) -> sp.csr_array:
        """Return the adjacency matrix."""
        entries = np.ones(len(self.indices), bool), self.indices, self.indptr
        return sp.csr_array(entries, shape=(len(self.size),) * 2)


def pattern_of(adjacency: sp.csr_array, size: np.ndarray) -> Pattern:
    """Return a symmetric matrix with an empty diagonal in the types that kernels take."""
    arrays = adjacency.indptr, adjacency.indices, size
    return Pattern(*(np.ascontiguousarray(array, np.int64) for array in arrays))


def _off_diagonal(matrix: Any) -> sp.csr_array:
    entries = sp.coo_array(matrix)
    kept = entries.row != entries.col
    ends = entries.row[kept], entries.col[kept]
    return sp.csr_array((np.ones(len(ends[0]), bool), ends), shape=matrix.shape)


def symmetric_pattern(matrix: Any) -> sp.csr_array:
    """Return where the matrix or its transpose stores an entry, the diagonal left out."""
    if not sp.issparse(matrix):
        matrix = np.asarray(matrix).astype(bool)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError("can only factor square matrices")
    half = _off_diagonal(matrix)
    return half + half.T


def dense_rows(adjacency: sp.csr_array) -> np.ndarray:
    """Say which rows are so full that they go last in any good order, and would slow every step."""
    n = adjacency.shape[0]
    most = max(_DENSE_OVER_ROOT * n**0.5, _DENSE_OVER_MEAN * adjacency.nnz / max(n, 1))
    return np.diff(adjacency.indptr) > most


def induced(adjacency: sp.csr_array, kept: np.ndarray) -> sp.csr_array:
    """Return the graph on the vertices of a mask."""
    return adjacency if kept.all() else adjacency[kept][:, kept]


def merge_twins(adjacency: sp.csr_array) -> tuple[Pattern, np.ndarray]:
    """Merge the rows that are equal, given a full diagonal. Also return each row's vertex.

    Rows are compared by a hash of 64 bits. A collision could only make the order dearer.
    """
    n = adjacency.shape[0]
    own = np.random.default_rng(0).integers(2**64, size=n, dtype=np.uint64)
    _, first, group = np.unique(own + adjacency @ own, return_index=True, return_inverse=True)
    is_first = np.zeros(n, bool)
    is_first[first] = True
    group = (is_first.cumsum() - 1)[first[group]]  # In the rows' order, which keeps locality.
    return pattern_of(induced(adjacency, is_first), np.bincount(group)), group


def remainder(pattern: Pattern, gone: np.ndarray) -> Pattern:
    """Return the graph that is left, fill included, once the vertices of a mask are eliminated."""
    if not gone.any():
        return pattern
    adjacency = pattern.matrix()
    rows = adjacency[gone]
    count, component = connected_components(rows[:, gone], directed=False)
    links = rows[:, ~gone].tocoo()
    border = sp.csr_array((links.data, (component[links.row], links.col)), (count, links.shape[1]))
    left = induced(adjacency, ~gone) + _off_diagonal(border.T @ border)
    return pattern_of(left, pattern.size[~gone])
