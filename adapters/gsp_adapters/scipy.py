"""gsp for scipy's sparse direct solvers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import gsp
from gsp_adapters._factoring.inputs import permutation, square_copy
from gsp_adapters._factoring.solver import CheckedSolver
from gsp_adapters._ordering.pattern import symmetric_pattern

__all__ = ["elimination_order", "factorized"]


def elimination_order(
    A: Any, *, time_limit: float | None = None, seed: int = 0, n_jobs: int = 1
) -> NDArray[np.intp]:
    """Return an order `p` of the rows and columns, so that `A[p][:, p]` is cheap to factorize.

    Parameters
    ----------
    A : sparse matrix or array_like
        A square matrix. Only the pattern of `A + A.T` counts, stored zeros included.
    time_limit : float, optional
        The seconds for the search for separators, as in `gsp.solve`. 0 is fastest.
    seed : int
        The seed of the random choices.
    n_jobs : int
        The number of workers, as in `gsp.solve`.

    Returns
    -------
    numpy.ndarray
        A permutation. Row `p[0]` is eliminated first.

    Raises
    ------
    ValueError
        If the matrix is not square.

    Examples
    --------
    The full row of an arrow matrix goes last, where it causes no fill.

    >>> arrow = np.eye(5)
    >>> arrow[0, :] = arrow[:, 0] = 1
    >>> int(elimination_order(arrow)[-1])
    0
    """
    pattern = symmetric_pattern(A)
    if pattern.shape[0] == 0:
        return np.empty(0, np.intp)
    tree = gsp.solve(pattern, time_limit=time_limit, seed=seed, n_jobs=n_jobs)
    return np.array(tree.order[::-1], np.intp)


def factorized(A: Any, order: Any = None) -> Callable[..., NDArray[Any]]:
    """Factorize a matrix and return its solver, as `scipy.sparse.linalg.factorized` does.

    Pivots stay on the diagonal, in the given order, and each solution is refined until its
    backward error is of rounding size. Where that fails, scipy's own factors take over.

    Parameters
    ----------
    A : sparse matrix or array_like
        A square matrix, real or complex, best in CSC format. It is not changed.
    order : array_like of int, optional
        A result of `elimination_order`, which serves all matrices of one pattern.
        The default is `elimination_order(A, time_limit=0)`.

    Returns
    -------
    callable
        `solve(rhs, trans="N")`, for a vector or the columns of an array. With "T" or "H" it
        solves with the transpose or the conjugate transpose.

    Raises
    ------
    ValueError
        If the matrix is not square, or `order` is not a permutation of its rows.
    TypeError
        If `order` does not hold integers.
    RuntimeError
        If the matrix is exactly singular.

    Examples
    --------
    >>> from scipy.sparse import csc_array
    >>> solve = factorized(csc_array([[2.0, 1.0], [1.0, 0.0]]))
    >>> solve(np.array([4.0, 1.0]))
    array([1., 2.])
    """
    matrix = square_copy(A)
    if order is None:
        return CheckedSolver(matrix, lambda: elimination_order(matrix, time_limit=0)).solve
    rows = permutation(order, matrix.shape[0])
    return CheckedSolver(matrix, lambda: rows).solve
