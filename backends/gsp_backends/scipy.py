"""Adjacency matrices: scipy sparse in any format, and square numpy arrays."""

import sys
from typing import Any

import numpy as np

from gsp import Backend, GraphData
from gsp_backends.entries import Entries, graph_of, rounding_of


def _entries(matrix: Any) -> Entries:
    """Return the rows, columns and values of the non-zero entries, row by row."""
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(np.ma.filled(matrix, 0))
        rows, columns = np.nonzero(dense != 0)
        return Entries(rows, columns, dense[rows, columns])
    tidy = matrix.tocsr(copy=True)
    tidy.sum_duplicates()
    tidy.eliminate_zeros()
    rows = np.arange(tidy.shape[0]).repeat(np.diff(tidy.indptr))
    return Entries(rows, tidy.indices.astype(np.int64), tidy.data)


class MatrixBackend(Backend):
    """The records are the non-zero entries off the diagonal, row by row.

    A matrix that is symmetric up to rounding has one record for each pair, above the diagonal.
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
        return graph_of(range(graph.shape[0]), _entries(graph), rounding_of(graph.dtype))
