"""Adjacency matrices: scipy sparse in any format, and square numpy arrays."""

import sys
from typing import Any

import numpy as np

from gsp import Backend, GraphData

_ROUNDING = 1e-12  # Two entries this close are one value, computed twice.


def _entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rows, columns and values of the non-zero entries, row by row."""
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(np.ma.filled(matrix, 0))
        rows, columns = np.nonzero(dense != 0)
        return rows, columns, dense[rows, columns]
    tidy = matrix.tocsr(copy=True)
    tidy.sum_duplicates()
    tidy.eliminate_zeros()
    rows = np.arange(tidy.shape[0]).repeat(np.diff(tidy.indptr))
    return rows, tidy.indices.astype(np.int64), tidy.data


def _is_symmetric(pairs: np.ndarray, values: np.ndarray) -> bool:
    mirror = np.argsort(pairs[:, 1], kind="stable")
    if not np.array_equal(pairs[mirror, ::-1], pairs):
        return False
    if values.dtype.kind == "f":
        return np.allclose(values[mirror], values, rtol=_ROUNDING, atol=0)
    return np.array_equal(values[mirror], values)


class MatrixBackend(Backend):
    """The records are the non-zero entries off the diagonal, row by row.

    Of a symmetric matrix, only those above the diagonal count.
    """

    def accepts(self, graph: object) -> bool:
        """Say whether this is a numpy array or a scipy sparse matrix."""
        sparse = sys.modules.get("scipy.sparse")
        return isinstance(graph, np.ndarray) or (sparse is not None and sparse.issparse(graph))

    def read(self, graph: Any) -> GraphData:
        """Return the matrix as a graph whose edge costs are its entries."""
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, but has shape {graph.shape}")
        if graph.dtype.kind not in "biufcO":
            raise ValueError(f"an adjacency matrix must hold numbers, not {graph.dtype}")
        rows, columns, values = _entries(graph)
        pairs, values = np.column_stack([rows, columns])[rows != columns], values[rows != columns]
        is_unknown = values != values
        if values.dtype == object:
            is_unknown |= np.array([not hasattr(value, "__float__") for value in values], bool)
        if is_unknown.any():
            first = is_unknown.argmax()
            raise ValueError(
                f"the matrix entry of edge {tuple(pairs[first].tolist())} is {values[first]}, "
                "which is not a number"
            )
        symmetric = _is_symmetric(pairs, values)
        if symmetric:
            is_upper = pairs[:, 0] < pairs[:, 1]
            pairs, values = pairs[is_upper], values[is_upper]
        return GraphData(range(graph.shape[0]), pairs, directed=not symmetric, edge_cost=values)
