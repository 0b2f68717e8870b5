"""A linear program that grows by rows and restarts from its last basis, on HiGHS."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gsp.kernels import interruptible


class LinearProgram:
    """Minimises cost . x subject to rows . x >= sides and x >= 0.

    Results are only as good as the solver's tolerances, and an early stop leaves them rough.
    Callers prove their bounds themselves, from the duals.
    """

    def __init__(self, cost: np.ndarray) -> None:
        import highspy

        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.addVars(len(cost), np.zeros(len(cost)), np.full(len(cost), math.inf))
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        self._rows = 0

    def add_rows(self, rows: Any, sides: ArrayLike) -> None:
        """Add the rows of a dense or sparse matrix."""
        from scipy.sparse import csr_array

        rows = csr_array(rows)
        count, arrays = rows.shape[0], (rows.indptr[:-1], rows.indices, rows.data)
        self._highs.addRows(
            count, np.array(sides, float), np.full(count, math.inf), rows.nnz, *arrays
        )
        self._rows += count

    def solve(self, time_left: Callable[[], float]) -> tuple[np.ndarray, np.ndarray]:
        """Return x and the dual of each row, both finite and non-negative."""
        # The limit counts all runs of this object.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + time_left())
        self._highs.HandleUserInterrupt = True
        interruptible(self._highs.run, self._highs.cancelSolve)
        solution = self._highs.getSolution()
        return _cleaned(solution.col_value, self._highs.getNumCol()), _cleaned(
            solution.row_dual, self._rows
        )


def _cleaned(values: list[float], count: int) -> np.ndarray:
    if len(values) != count:  # The solver failed.
        return np.zeros(count)
    return np.nan_to_num(np.array(values), nan=0, posinf=0).clip(min=0)
