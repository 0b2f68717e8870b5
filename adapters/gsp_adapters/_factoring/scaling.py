"""Scales for rows and columns, so that a small pivot does not depend on the user's units."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

_SWEEPS = 10


def balancing_scales(sizes: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return powers of two for the rows and the columns, which bring their sums near 1.

    `sizes` is a CSC matrix of positive entries, with no empty row or column. The first sweeps
    balance geometric means, which undoes units of any range quickly. The later ones balance sums,
    which tiny entries do not sway, and favour the entries of a heavy matching.
    """
    structure = sizes.indices, sizes.indptr
    logs = sp.csc_array((np.log2(sizes.data), *structure), shape=sizes.shape)
    ones = sp.csc_array((np.ones(sizes.nnz), *structure), shape=sizes.shape)
    row_logs, row_counts = logs.sum(axis=1), ones.sum(axis=1)
    column_logs, column_counts = logs.sum(axis=0), ones.sum(axis=0)
    columns = np.zeros(sizes.shape[0])
    for _ in range(_SWEEPS):
        rows = -(row_logs + ones @ columns) / row_counts
        columns = -(column_logs + rows @ ones) / column_counts
    columns = np.exp2(columns)
    for _ in range(_SWEEPS):
        rows = 1 / (sizes @ columns)
        columns = 1 / (rows @ sizes)
    return np.exp2(np.round(np.log2(rows))), np.exp2(np.round(np.log2(columns)))
