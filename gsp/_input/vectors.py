"""Columns and rows, as numpy, scipy and pandas hand them out, brought down to one dimension."""

import sys
from typing import Any

import numpy as np


def is_pandas(source: Any, kind: str) -> bool:
    """Say whether this is a pandas "Series" or "DataFrame", without importing pandas."""
    return "pandas" in sys.modules and isinstance(source, getattr(sys.modules["pandas"], kind))


def _is_vector(shape: tuple[int, ...]) -> bool:
    return len(shape) == 1 or (len(shape) == 2 and 1 in shape)


def _flat_list(rows: list[Any] | tuple[Any, ...]) -> Any:
    if not rows or not all(isinstance(row, list) for row in rows):
        return rows
    if len(rows) == 1:
        return rows[0]
    return [row[0] for row in rows] if all(len(row) == 1 for row in rows) else rows


def flattened(source: Any, argument: str) -> Any:
    """Return a single column or row in one dimension, with its labels; anything else as it is."""
    if is_pandas(source, "DataFrame"):
        if not _is_vector(source.shape):
            raise ValueError(
                f"{argument} must be one column or row, but the DataFrame has shape {source.shape}"
            )
        return source.iloc[:, 0] if source.shape[1] == 1 else source.iloc[0]
    sparse = sys.modules.get("scipy.sparse")
    if sparse is not None and sparse.issparse(source) and _is_vector(source.shape):
        return source.toarray().ravel()
    if isinstance(source, np.ndarray) and _is_vector(source.shape):
        # A numpy.matrix stays two-dimensional whatever is done to it.
        flat = np.asarray(source).ravel()
        return np.ma.array(flat, mask=np.ma.getmask(source)) if np.ma.is_masked(source) else flat
    return _flat_list(source) if isinstance(source, list | tuple) else source
