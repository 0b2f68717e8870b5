"""gsp for scipy's sparse direct solvers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import gsp
from gsp_adapters._ordering.pattern import symmetric_pattern

__all__ = ["elimination_order"]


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
