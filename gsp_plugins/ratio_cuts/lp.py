"""The metric relaxation of the ratio cut, by cutting planes.

Give each query a length, and let D(u, v) be the shortest path, both ends included. The spread Q
is the sum over ordered pairs of w(u) w(v) D(u, v), with the pairs (u, u) counted twice. Length 1
on a separator gives Q >= 2 w(A + S) w(B + S), so twice the least cost per spread bounds the ratio.
Any tree of paths from u gives a linear upper bound on u's share of Q: these are the planes.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Context, Instance, OutOfTime
from gsp.kernels import interruptible, kernel
from gsp_plugins.common.linear import LinearProgram
from gsp_plugins.common.paths import Ball, Graph, graph_of, grow, new_ball, weigh_subtrees
from gsp_plugins.ratio_cuts.cuts import RatedCut, better
from gsp_plugins.ratio_cuts.oracle import RatioOracle
from gsp_plugins.ratio_cuts.rounding import best_threshold, distances_to_random_sets

_MOST_ROUNDS = 60
_GAP = 0.005  # Between the bound and the best lengths, or the best cut, at which to stop.
_STEP = 0.5  # Planes are sought this far from the best lengths towards the program's.
_ROUNDING_EVERY = 4  # Rounds.


class _Metric(NamedTuple):
    """Lengths of spread 1, and what they imply."""

    length: np.ndarray
    cost: float
    distance: np.ndarray  # D between the vertices.
    planes: np.ndarray  # Per vertex and query: the weight of the paths through the query.


@kernel
def _all_paths(
    graph: Graph, length: np.ndarray, ball: Ball, distance: np.ndarray, through: np.ndarray
) -> None:
    for source in range(len(distance)):
        weigh_subtrees(graph, ball, grow(graph, length, source, math.inf, ball))
        ball.below[source] += graph.weight[source]
        for vertex in range(len(length)):
            distance[source, vertex] = ball.distance[vertex]
            through[source, vertex] = ball.below[vertex]


def _measure(instance: Instance, divided: Instance, length: np.ndarray) -> _Metric:
    """Return the metric of some lengths. `divided` is the instance's subdivision."""
    on_vertices = np.zeros(divided.n)
    on_vertices[divided.queryable] = length
    distance, through = np.empty((2, instance.n, divided.n))
    _all_paths(graph_of(divided), on_vertices, new_ball(divided.n), distance, through)
    planes = through[:, divided.queryable]
    spread = float(instance.weight @ planes @ length)
    length = length / spread
    return _Metric(
        length, float(instance.cost @ length), distance[:, : instance.n] / spread, planes
    )


def _round(instance: Instance, metric: _Metric, rng: np.random.Generator) -> RatedCut:
    half, distance = metric.length / 2, metric.distance
    if instance.queries == "vertex":  # From the middle of one vertex to that of the other.
        distance = distance - half[:, None] - half
    return best_threshold(instance, distances_to_random_sets(distance, instance.weight, rng), half)


class _Planes:
    """The program over the lengths and one share of the spread for each weighted source."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._sources = np.flatnonzero(instance.weight)
        count, sources = len(instance.cost), len(self._sources)
        self._program = LinearProgram(np.concatenate([instance.cost, np.zeros(sources)]))
        self._program.add_rows(
            np.append(np.zeros(count), instance.weight[self._sources])[None], [1]
        )
        self._planes, self._owners = np.empty((0, count)), np.empty(0, np.int64)
        self._point = np.append(np.zeros(count), np.ones(sources))

    def add(self, metric: _Metric) -> bool:
        """Add the metric's planes that cut off the last solution, and say if there were any."""
        count, planes = len(metric.length), metric.planes[self._sources]
        owners = np.flatnonzero(planes @ self._point[:count] < self._point[count:] * (1 - 1e-6))
        self._program.add_rows(
            np.hstack([planes[owners], -np.eye(len(planes))[owners]]), np.zeros(len(owners))
        )
        self._planes = np.vstack([self._planes, planes[owners]])
        self._owners = np.append(self._owners, owners)
        return len(owners) > 0

    def solve(self, context: Context) -> tuple[np.ndarray, float]:
        """Return lengths, and a bound that holds whatever errors the solver made.

        The duals only say how to mix each source's planes. Any mix gives Q <= load . length for
        all lengths, so the least cost per load is a bound.
        """
        self._point, duals = self._program.solve(context.time_left)
        mix = duals[1:] + 1e-12 * (duals[1:].max() or 1.0)
        share = self._instance.weight[self._sources] / np.bincount(self._owners, mix)
        load = (mix * share[self._owners]) @ self._planes
        return self._point[: len(load)], 2 / float((load / self._instance.cost).max())


def relaxed_cut(instance: Instance, context: Context) -> tuple[RatedCut, float]:
    """Return the rounded cut of a scaled instance, and the bound that the program proves."""
    rng, planes = np.random.default_rng(context.seed), _Planes(instance)
    measure = partial(_measure, instance, instance.subdivision())
    best = metric = measure(1 / instance.cost)
    cut, bound = RatedCut(np.empty(0), math.inf), 0.0
    for turn in range(_MOST_ROUNDS):
        if context.time_left() == 0:
            raise OutOfTime
        is_progress = planes.add(metric)
        length, proved = planes.solve(context)
        step = _STEP if is_progress else 0.99
        metric = interruptible(partial(measure, step * length + (1 - step) * best.length))
        best, bound = min(best, metric, key=lambda each: each.cost), max(bound, proved)
        if turn % _ROUNDING_EVERY == 0:
            cut = better(cut, _round(instance, metric, rng))
        if min(2 * best.cost, cut.ratio) <= bound * (1 + _GAP):
            break
    return better(cut, _round(instance, best, rng)), bound


class LP(RatioOracle):
    """Linear-programming relaxation of the ratio cut, rounded within O(log n)."""

    name = "lp"

    def __init__(self, max_vertices: int = 400, max_edges: int = 2000) -> None:
        super().__init__(max_vertices=max_vertices, max_edges=max_edges)

    def _solve(self, instance: Instance, context: Context) -> tuple[RatedCut, float]:
        return relaxed_cut(instance, context)
