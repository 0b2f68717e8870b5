"""A solver that behaves as scipy's does, and turns to scipy's where static pivots fail."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu

from gsp_adapters._factoring.static import static_factors


class CheckedSolver:
    """The factors of a square CSC matrix, which the solver keeps and nobody else may change."""

    def __init__(self, matrix: Any, find_order: Callable[[], NDArray[np.intp]]) -> None:
        self._matrix = matrix
        # Solving with the identity converts and refuses arguments by scipy's own rules.
        identity = sp.eye_array(matrix.shape[0], dtype=matrix.dtype, format="csc")
        self._identity = splu(identity, permc_spec="NATURAL", relax=1, panel_size=1)
        with np.errstate(all="ignore"):  # An overflow fails the checks.
            self._static = static_factors(matrix, find_order)
        if self._static is None:
            self._pivoted = splu(matrix)  # A singular matrix raises now, not in the first solve.

    @cached_property
    def _pivoted(self) -> Any:
        return splu(self._matrix)

    def solve(self, rhs: Any, trans: str = "N") -> NDArray[Any]:
        """Solve for a vector, or for each column of an array.

        `trans` is "N" for the matrix, "T" for its transpose and "H" for its conjugate transpose.
        """
        if self._static is None:
            return self._pivoted.solve(rhs, trans)
        result = self._identity.solve(rhs, trans)
        columns = result[:, None] if result.ndim == 1 else result
        kind = (trans.decode() if isinstance(trans, bytes) else trans).upper()
        factors = self._static if kind == "N" else self._static.transposed()
        conjugate = np.conj if kind == "H" else np.asarray
        is_finite = np.isfinite(columns).all(axis=0)
        with np.errstate(all="ignore"):
            finite = conjugate(columns[:, is_finite]).astype(factors.matrix.dtype, copy=False)
            solution = factors.solve(finite)
            if solution is None:
                return self._pivoted.solve(rhs, trans)
            columns[:, is_finite] = conjugate(solution)
        columns[:, ~is_finite] = np.nan
        return result
