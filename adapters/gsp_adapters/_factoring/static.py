"""Factors with their pivots on the diagonal, and the refinement that makes them accurate.

An exchange of rows undoes an elimination order: on a saddle-point system it multiplies the fill.
So weak diagonal entries are shifted instead. The factors then belong to a nearby matrix, and
iterative refinement against the true one removes the difference.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu

from gsp_adapters._factoring.scaling import balancing_scales

_EPSILON = float(np.finfo(float).eps)
# Among entries near 1. A larger pivot changes the matrix more, and a smaller one rounds worse.
_LEAST_PIVOT = 1e-10
_DOMINANT_SHARE = 0.499  # A half, less a margin for rounding.
# Rows are exchanged only where cancellation has left a pivot this far below its column.
_EXCHANGE_BELOW = 1e-13
# A row is lopsided if no product a[i, j] * a[j, i] reaches this, with j = i or any other.
_LEAST_MIRRORED = 1e-6
_MOST_LOPSIDED_SHARE = 0.25
_GOAL = 4 * _EPSILON
_MOST_STEPS = 12
_UNDERFLOW = float(np.finfo(float).tiny) / _EPSILON
# A singular matrix leaves at least one normal deviate of a random right-hand side unexplained.
_MOST_PROBE_RESIDUAL = 1e-5


class StaticFactors(NamedTuple):
    """A matrix in double precision, and the factors of it scaled, permuted and perturbed."""

    matrix: Any
    sizes: Any  # The absolute values of the matrix.
    row_scales: NDArray[np.float64]
    column_scales: NDArray[np.float64]
    order: NDArray[np.intp]
    lu: Any
    trans: str = "N"

    def transposed(self) -> "StaticFactors":
        """Return the factors of the transpose, which share these arrays."""
        scales = self.column_scales, self.row_scales
        return StaticFactors(self.matrix.T, self.sizes.T, *scales, self.order, self.lu, "T")

    def solve(self, rhs: NDArray[Any]) -> NDArray[Any] | None:
        """Return the solution for finite columns, or None if it cannot be made accurate.

        Refinement aims at a backward error of rounding size in each entry of the matrix. That is
        out of reach where the solution has exact zeros, so a column that stops improving passes
        if its error is of rounding size in each row.
        """
        solution = self._substitute(rhs)
        last = np.full(rhs.shape[1], np.inf)
        active = np.arange(rhs.shape[1])
        for _ in range(_MOST_STEPS):
            x, b = solution[:, active], rhs[:, active]
            residual = b - self.matrix @ x
            errors = self._relative(residual, abs(x), b).max(axis=0)
            unfinished = ~(errors <= _GOAL)
            stalled = unfinished & ~(errors < last[active] / 2)
            if stalled.any():
                unfinished &= ~(stalled & self._is_stable(residual, x, b))
            last[active] = errors
            active = active[unfinished]
            if not len(active):
                return solution
            solution[:, active] += self._substitute(residual[:, unfinished])
        x, b = solution[:, active], rhs[:, active]
        return solution if self._is_stable(b - self.matrix @ x, x, b).all() else None

    def _substitute(self, rhs: NDArray[Any]) -> NDArray[Any]:
        solution = np.empty_like(rhs)
        scaled = self.row_scales[:, None] * rhs
        solution[self.order] = self.lu.solve(scaled[self.order], self.trans)
        solution *= self.column_scales[:, None]
        return solution

    def _relative(self, residual: Any, magnitudes: Any, rhs: Any) -> Any:
        return abs(residual) / (self.sizes @ magnitudes + abs(rhs) + _UNDERFLOW)

    def _is_stable(self, residual: Any, solution: Any, rhs: Any) -> Any:
        """Tell which columns have rounding errors only, in the user's units and in scaled ones."""
        sizes, scales = abs(solution), self.column_scales[:, None]
        largest = np.minimum(sizes.max(axis=0), scales * (sizes / scales).max(axis=0))
        # The residual of a long row has a larger rounding error of its own.
        allowed = _GOAL + _EPSILON * np.sqrt(self.sizes.count_nonzero(axis=1))
        return (self._relative(residual, largest, rhs) <= allowed[:, None]).all(axis=0)


def static_factors(matrix: Any, find_order: Callable[[], NDArray[np.intp]]) -> StaticFactors | None:
    """Return factors of a square CSC matrix, or None if it needs exchanges of rows.

    That includes matrices that are singular, nearly so, or not finite.
    """
    matrix = matrix.astype(np.result_type(matrix.dtype, float))
    matrix.eliminate_zeros()
    sizes = abs(matrix)
    sums = np.concatenate([sizes.sum(axis=0), sizes.sum(axis=1)])
    if not (len(sums) and sums.all() and np.isfinite(sums).all()):
        return None
    row_scales, column_scales = balancing_scales(sizes)
    scaled = sp.csc_array(sp.diags_array(row_scales) @ matrix @ sp.diags_array(column_scales))
    if not np.isfinite(scaled.data).all() or _is_lopsided(scaled):
        return None
    order = find_order()
    permuted = sp.csc_array(scaled + sp.diags_array(_shifts(scaled, sizes)))[order][:, order]
    try:
        lu = splu(permuted, permc_spec="NATURAL", diag_pivot_thresh=_EXCHANGE_BELOW)
    except RuntimeError:  # A column without any pivot.
        return None
    factors = StaticFactors(matrix, sizes, row_scales, column_scales, order, lu)
    return factors if _solves_probe(factors) else None


def _shifts(scaled: Any, sizes: Any) -> NDArray[Any]:
    """Return small changes of the diagonal that keep the pivots away from zero.

    A tiny entry turns negative, which makes the usual saddle-point system quasi-definite, so that
    any order factors it. An entry that dominates neither its row nor its column changes at random,
    because round numbers often cancel to a pivot of exactly zero.
    """
    diagonal = scaled.diagonal()
    sums = np.minimum(sizes.sum(axis=0), sizes.sum(axis=1))
    is_weak = sizes.diagonal() < _DOMINANT_SHARE * sums
    noise = np.random.default_rng(0).uniform(-_LEAST_PIVOT, _LEAST_PIVOT, len(diagonal))
    return np.where(abs(diagonal) < _LEAST_PIVOT / 2, -_LEAST_PIVOT, is_weak * noise * diagonal)


def _is_lopsided(scaled: Any) -> bool:
    """Tell whether the large entries lie neither on the diagonal nor in pairs around it.

    Shuffled equations are an example. The pattern of A + A.T says nothing about their fill.
    """
    mirrored = abs(scaled.multiply(scaled.T)).sum(axis=0)
    return bool(np.mean(mirrored < _LEAST_MIRRORED) > _MOST_LOPSIDED_SHARE)


def _solves_probe(factors: StaticFactors) -> bool:
    """Tell whether a random system is solved, so that shifted pivots hide no singularity."""
    scales = factors.row_scales[:, None]
    rhs = (np.random.default_rng(0).normal(size=scales.shape) / scales).astype(factors.matrix.dtype)
    solution = factors.solve(rhs)
    if solution is None:
        return False
    return bool(np.linalg.norm(scales * (rhs - factors.matrix @ solution)) < _MOST_PROBE_RESIDUAL)
