"""Reading a matrix as scipy's solvers do, and checking an order."""

import warnings
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray


def square_copy(A: Any) -> Any:
    """Return a copy in floating point and CSC format, with the warning and error of `splu`."""
    if hasattr(A, "to_scipy_sparse"):  # An array of the package `sparse`.
        A = A.to_scipy_sparse().tocsc()
    matrix = sp.csc_array(A, copy=True)
    if not (sp.issparse(A) and A.format == "csc"):
        message = "splu converted its input to CSC format"
        warnings.warn(message, sp.SparseEfficiencyWarning, stacklevel=3)
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError("can only factor square matrices")
    matrix.sum_duplicates()
    return matrix.astype(np.result_type(matrix.dtype, np.float32), copy=False)


def permutation(order: Any, size: int) -> NDArray[np.intp]:
    """Return a copy of an order that names each row once."""
    rows = np.asarray(order)
    if rows.shape != (size,):
        raise ValueError(f"order must list the matrix's {size} rows, but has shape {rows.shape}")
    if size and rows.dtype.kind not in "iu":
        raise TypeError(f"order must hold integers, not {rows.dtype}")
    missing = np.flatnonzero(~np.isin(np.arange(size), rows))
    if len(missing):
        raise ValueError(f"order must be a permutation of 0 to {size - 1}, but lacks {missing[0]}")
    return rows.astype(np.intp)
