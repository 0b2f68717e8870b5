"""A proved bound from the rough dual solution of the semidefinite program.

Multipliers y on the edges and z on the triangles give a Laplacian L with <L, X> <= y . cover s
for every feasible point. If L - mu K is positive semidefinite, where K gives the pairs' spread,
then mu <= (cover' y + mu own) . s, and so c . s is at least mu over the worst load per cost.
"""

import numpy as np
import scipy.linalg

from gsp import Instance
from gsp_plugins.common.numbers import EPSILON
from gsp_plugins.ratio_cuts.semidefinite import Solution, cover_matrix, own_spread

_STIFFENINGS = (1e-6, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 1e3)  # Shares of a safe y that are added.
_SHORTFALL = 1e-6  # mu is taken this much below its computed limit, and then verified.
_MOST_MU = 1e13


def _laplacian(n: int, pairs: np.ndarray, strength: np.ndarray) -> np.ndarray:
    ties = np.bincount(pairs[:, 0] * n + pairs[:, 1], strength, n * n).reshape(n, n)
    ties = ties + ties.T
    return np.diag(ties.sum(axis=1)) - ties


def _largest_multiple(laplacian: np.ndarray, spread: np.ndarray, margin: np.ndarray) -> float:
    """Return a mu for which laplacian - mu spread is verified to be positive definite, or 0.

    `margin` is the size of what was added up in each row. A share of it is held back, for the
    worst that these sums and the factorisation can err.
    """
    try:
        largest = scipy.linalg.eigh(spread, laplacian, eigvals_only=True)[-1]
        mu = (1 - _SHORTFALL) / max(largest, 1 / _MOST_MU)  # It is 0 with one weighted vertex.
        spare = 2 * EPSILON * (len(margin) + 10) ** 2 * (margin + mu * spread.diagonal())
        np.linalg.cholesky(laplacian - mu * spread - np.diag(spare))
    except (np.linalg.LinAlgError, ValueError):
        return 0.0
    return float(mu) if 0 < mu < np.inf else 0.0


def proved_ratio(instance: Instance, triangles: np.ndarray, solution: Solution) -> float:
    """Return a lower bound on the best ratio: four times one on the program's optimum."""
    n, weight, cover = instance.n, instance.weight, cover_matrix(instance)
    u, v, via = triangles.T
    pairs = np.vstack([instance.edges, *map(np.column_stack, ([u, v], [u, via], [via, v]))])
    share = instance.cost / cover.sum(axis=0)
    safe = share if instance.queries == "edge" else share[instance.edges].min(axis=1)
    overload = np.maximum(1, cover.T @ solution.edge_duals / instance.cost)
    overload = overload if instance.queries == "edge" else overload[instance.edges].max(axis=1)
    # Both matrices vanish on constants, so one vertex can be pinned to the origin.
    free = np.ix_(*[np.arange(n) != weight.argmax()] * 2)
    spread, z = 2 * (np.diag(weight) - np.outer(weight, weight))[free], solution.triangle_duals
    best = 0.0
    for stiffening in _STIFFENINGS:
        y = solution.edge_duals / overload + stiffening * safe
        strength = np.concatenate([y, z, -z, -z])
        margin = _laplacian(n, pairs, np.abs(strength))[free].diagonal()
        with np.errstate(all="ignore"):
            mu = _largest_multiple(_laplacian(n, pairs, strength)[free], spread, margin)
        best = max(best, 4 * mu / ((cover.T @ y + mu * own_spread(instance)) / instance.cost).max())
    return float(best)
