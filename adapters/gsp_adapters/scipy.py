"""gsp for scipy's sparse direct solvers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gsp_adapters._factoring.inputs import permutation, square_copy
from gsp_adapters._factoring.solver import CheckedSolver
from gsp_adapters._ordering.ordering import order_of_rows
from gsp_adapters._ordering.pattern import symmetric_pattern

__all__ = ["elimination_order", "factorized"]


def elimination_order(
    A: Any, *, time_limit: float | None = None, seed: int = 0, n_jobs: int = 1
) -> NDArray[np.intp]:
    """Return an order `p` of the rows and columns, so that `A[p][:, p]` is cheap to factorize.

    The order blends gsp's nested dissection with minimum degree, to lower the sum of the squared
    column counts of a Cholesky factor. It is a postorder of its elimination tree.

    Parameters
    ----------
    A : sparse matrix or array_like
        A square matrix. Only the pattern of `A + A.T` counts, stored zeros included.
    time_limit : float, optional
        Seconds to spend on the separators, as in `gsp.solve`; the other steps come on top.
        0 is fastest. None does a fixed amount of work, so that a seed always gives one order.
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
    The full row of an arrow matrix moves to the end, where it causes no fill.

    >>> arrow = 100 * np.eye(100)
    >>> arrow[0, 1:] = arrow[1:, 0] = 1
    >>> p = elimination_order(arrow)
    >>> [int(np.count_nonzero(np.linalg.cholesky(each))) for each in (arrow, arrow[p][:, p])]
    [5050, 199]
    """
    return order_of_rows(symmetric_pattern(A), time_limit=time_limit, seed=seed, n_jobs=n_jobs)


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
