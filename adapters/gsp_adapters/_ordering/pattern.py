"""The graph of a matrix."""

from typing import Any

import numpy as np
import scipy.sparse as sp


def symmetric_pattern(matrix: Any) -> sp.csr_array:
    """Return where the matrix or its transpose stores an entry, the diagonal left out."""
    if not sp.issparse(matrix):
        matrix = np.asarray(matrix).astype(bool)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError("can only factor square matrices")
    entries = sp.coo_array(matrix)
    kept = entries.row != entries.col
    ends = entries.row[kept], entries.col[kept]
    half = sp.csr_array((np.ones(len(ends[0]), bool), ends), shape=matrix.shape)
    return half + half.T
