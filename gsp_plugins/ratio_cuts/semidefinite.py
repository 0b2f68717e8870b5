"""The semidefinite program of the ratio cut, in the form that SCS takes.

The variables are the Gram matrix of one point per vertex and a length s for each query, and d is
squared distance. Minimise c . s, where d obeys the triangle inequalities, an edge's d is at most
the s of its two ends (twice its own, with edge queries), and the spread, the sum over ordered
pairs of w(u) w(v) (d(u, v) + 2 s(u) + 2 s(v)), is at least 1.

SCS has absolute tolerances, so the spread is measured in units of the largest product of a cut.
Distances are then near 1, even if one vertex has nearly all the weight.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from gsp import Context, Instance
from gsp_plugins.ratio_cuts.cuts import largest_product
from gsp_plugins.ratio_cuts.scs_process import solve_apart

_TOLERANCE = 1e-4
_VIOLATION = 1e-3  # Of the mean distance. Triangles that fail by less are left alone.
_TRIANGLES_PER_VERTEX = 25  # Added in one round.


class Solution(NamedTuple):
    """An approximate primal and dual solution."""

    points: np.ndarray
    distance: np.ndarray
    length: np.ndarray
    edge_duals: np.ndarray
    triangle_duals: np.ndarray
    is_converged: bool


def cover_matrix(instance: Instance) -> Any:
    """Return the matrix that takes lengths to the most that each edge's d may be."""
    m = len(instance.edges)
    if instance.queries == "edge":
        return 2 * sp.eye_array(m, format="csr")
    entries = (np.ones(2 * m), (np.arange(m).repeat(2), instance.edges.ravel()))
    return sp.csr_array(entries, shape=(m, instance.n))


def own_spread(instance: Instance) -> np.ndarray:
    """Return what a unit of each length adds to the spread directly."""
    return 4 * instance.weight if instance.queries == "vertex" else np.zeros(len(instance.cost))


class Program:
    """The program with the triangles found so far. A row (u, v, x) asks d(u, v) <= via x."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._upper = np.triu_indices(
            instance.n
        )  # The order of SCS, with sqrt(2) off the diagonal.
        self._slot = np.empty((instance.n, instance.n), np.int64)
        self._slot[self._upper] = self._slot.T[self._upper] = np.arange(len(self._upper[0]))
        self._stretch = np.where(self._upper[0] == self._upper[1], 1, math.sqrt(2))
        self.triangles = np.empty((0, 3), np.int64)
        self._last: dict[str, np.ndarray] = {}

    def _distances(self, tails: np.ndarray, heads: np.ndarray) -> Any:
        """Return the rows that take the Gram matrix to the d of some pairs."""
        slot, count = self._slot, len(tails)
        columns = np.column_stack([slot[tails, tails], slot[heads, heads], slot[tails, heads]])
        entries = np.tile([1, 1, -math.sqrt(2)], count), columns.ravel(), 3 * np.arange(count + 1)
        return sp.csr_array(entries, shape=(count, len(self._stretch)))

    def _data(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return b - A x in a cone: the triangles, the edges, the spread, s, and the matrix."""
        instance, (u, v, via) = self._instance, self.triangles.T
        weight, entries, count = instance.weight, len(self._stretch), len(instance.cost)
        ties = np.outer(weight, weight / largest_product(instance))
        np.fill_diagonal(ties, 0)
        pairs = 2 * (np.diag(ties.sum(axis=1)) - ties)[self._upper] * self._stretch
        blocks = [
            [self._distances(u, v) - self._distances(u, via) - self._distances(via, v), None],
            [self._distances(*instance.edges.T), -cover_matrix(instance)],
            [sp.csr_array(-pairs[None]), sp.csr_array(-own_spread(instance)[None])],
            [None, -sp.eye_array(count)],
            [-sp.eye_array(entries), None],
        ]
        matrix = sp.csc_matrix(sp.block_array(blocks))
        sides = np.zeros(matrix.shape[0])
        sides[len(u) + len(instance.edges)] = -1
        data = {"A": matrix, "b": sides, "c": np.append(np.zeros(entries), instance.cost)}
        return data, {"l": len(sides) - entries, "s": [instance.n]}

    def solve(self, iterations: int, context: Context) -> Solution:
        """Go on from the last solution for at most that many iterations."""
        settings = {"verbose": False, "max_iters": iterations}
        accuracy = {"eps_abs": _TOLERANCE, "eps_rel": _TOLERANCE}
        result = solve_apart((*self._data(), settings | accuracy, self._last), context)
        self._last = {name: np.nan_to_num(result[name], posinf=0, neginf=0) for name in "xys"}
        return self._solution(result["info"]["status_val"] == 1)

    def _solution(self, is_converged: bool) -> Solution:
        entries, first_edge = len(self._stretch), len(self.triangles)
        primal, duals = self._last["x"], self._last["y"].clip(min=0)
        values, vectors = np.linalg.eigh((primal[:entries] / self._stretch)[self._slot])
        points = vectors * np.sqrt(values.clip(min=0))
        gram = points @ points.T
        distance = (gram.diagonal()[:, None] + gram.diagonal() - 2 * gram).clip(min=0)
        edge_duals = duals[first_edge : first_edge + len(self._instance.edges)]
        length = primal[entries:].clip(min=0)
        return Solution(points, distance, length, edge_duals, duals[:first_edge], is_converged)

    def tighten(self, solution: Solution) -> bool:
        """Swap slack triangles for the most violated ones, and say whether any was violated."""
        distance, weight = solution.distance, self._instance.weight
        shortest, via = distance.copy(), np.zeros(distance.shape, np.int64)
        for vertex, row in enumerate(distance):
            is_shorter = row[:, None] + row < shortest
            shortest[is_shorter], via[is_shorter] = (row[:, None] + row)[is_shorter], vertex
        excess = np.triu(distance - shortest).ravel()
        worst = np.argsort(-excess, kind="stable")[: _TRIANGLES_PER_VERTEX * len(weight)]
        worst = worst[excess[worst] > _VIOLATION * (weight @ distance @ weight) + 1e-9]
        fresh = np.column_stack([*np.divmod(worst, len(weight)), via.ravel()[worst]])
        is_kept = solution.triangle_duals > 0
        kept, code = self.triangles[is_kept], len(weight) ** np.arange(3)
        fresh = fresh[~np.isin(fresh @ code, kept @ code)]
        self.triangles = np.vstack([fresh, kept])
        for name in "ys":
            old, rest = np.split(self._last[name], [len(is_kept)])
            self._last[name] = np.concatenate([np.zeros(len(fresh)), old[is_kept], rest])
        return len(worst) > 0
