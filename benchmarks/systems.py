"""Linear systems to solve: discretised equations, and patterns with values filled in."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import scipy.sparse as sp

from benchmarks.cases import Case


def _band(side: int, *values: float) -> Any:
    return sp.diags_array(values, offsets=(-1, 0, 1), shape=(side, side), dtype=float)


def poisson(side: int, dimensions: int) -> Any:
    """Return the Laplacian of five or seven points."""
    return reduce(sp.kronsum, [_band(side, -1, 2, -1)] * dimensions)


def helmholtz(side: int, dimensions: int) -> Any:
    """Return an indefinite matrix, with ten points to a wavelength."""
    return poisson(side, dimensions) - (2 * np.pi / 10) ** 2 * sp.eye_array(side**dimensions)


def convection(side: int, dimensions: int) -> Any:
    """Return central differences with a cell Peclet number of 10, so the diagonal is weak."""
    return reduce(sp.kronsum, [_band(side, -6, 2, 4)] * dimensions)


def elasticity(side: int, dimensions: int) -> Any:
    """Return Navier's equations on multilinear elements, with both of Lame's constants 1."""
    mass, stiffness = _band(side, 1 / 6, 4 / 6, 1 / 6), _band(side, -1, 2, -1)
    slope, axes = _band(side, -0.5, 0, 0.5), range(dimensions)

    def derivatives(i: int, j: int) -> Any:
        factors = {i: stiffness} if i == j else {i: slope, j: slope.T}
        return reduce(sp.kron, [sp.coo_array(factors.get(axis, mass)).tocsr() for axis in axes])

    shear = sp.kron(sp.eye_array(dimensions), sum(derivatives(i, i) for i in axes))
    matrix = sp.csc_array(shear + 2 * sp.bmat([[derivatives(i, j) for j in axes] for i in axes]))
    matrix.eliminate_zeros()
    return matrix


def stokes(side: int, dimensions: int) -> Any:
    """Return a saddle-point system: velocities, and pressures with zeros on the diagonal."""
    difference, eye = _band(side, -1, 1, 0).tocsr(), sp.eye_array(side, format="csr")
    parts = [[difference if i == j else eye for j in range(dimensions)] for i in range(dimensions)]
    gradient = sp.vstack([reduce(lambda a, b: sp.kron(a, b, "csr"), part) for part in parts])
    viscosity = sp.block_diag([poisson(side, dimensions)] * dimensions)
    return sp.bmat([[viscosity, gradient], [gradient.T, None]])


def filled(case: Case) -> Any:
    """Return a positive definite matrix with a graph's pattern and random values."""
    values = np.random.default_rng(0).uniform(0.5, 1.5, len(case.edges))
    half = sp.coo_array((values, tuple(case.edges.T)), shape=(case.n, case.n))
    links = half + half.T
    return sp.diags_array(links.sum(axis=0) + 0.01) - links


# An equation, its dimensions, and the sides of its grids.
GENERATED: list[tuple[Callable[[int, int], Any], int, tuple[int, ...]]] = [
    (poisson, 1, (100_000,)),
    (poisson, 2, (30, 100, 300, 600)),
    (poisson, 3, (10, 15, 20, 30)),
    (helmholtz, 3, (25,)),
    (convection, 2, (200,)),
    (convection, 3, (25,)),
    (elasticity, 2, (150,)),
    (elasticity, 3, (16,)),
    (stokes, 2, (100,)),
    (stokes, 3, (14,)),
]
