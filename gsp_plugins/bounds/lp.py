"""The linear relaxation of each level, by cutting planes over the covers."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp

from gsp import Instance
from gsp.kernels import kernel
from gsp_plugins.bounds.covers import share, shortest_cover
from gsp_plugins.bounds.profile import Level, Profile
from gsp_plugins.bounds.workers import ALONE, Workers
from gsp_plugins.common.linear import LinearProgram
from gsp_plugins.common.paths import Ball, Graph, new_ball

_MOST_ROUNDS = 40
_GAP = 0.01  # Between a level's bound and its best feasible lengths, at which to stop.
_STEP = 0.5  # Covers are sought this far from those lengths towards the program's.
_MOST_ROWS = 60  # Added in one round.
_TOLERANCE = 1e-6


@kernel
def _all_covers(
    graph: Graph,
    length: np.ndarray,
    sources: np.ndarray,
    capacity: float,
    ball: Ball,
    shares: np.ndarray,
    excesses: np.ndarray,
) -> None:
    """Fill a zeroed row of `shares` for each source. Its excess is 0 if it has no cover."""
    for row in range(len(sources)):
        count, excesses[row] = shortest_cover(graph, length, sources[row], capacity, ball)
        for position in range(count):
            shares[row, ball.order[position]] = share(ball, ball.order[position], excesses[row])


def _covers(profile: Profile, level: Level, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the shares of the open queries in each source's cover, and its excess."""
    divided = profile.divided
    is_open = divided.queryable & ~level.is_removed
    length = np.where(level.is_removed, math.inf, 0)
    length[is_open] = lengths
    sources = np.flatnonzero((divided.weight > 0) & ~level.is_removed)
    shares, excesses = np.zeros((len(sources), divided.n)), np.empty(len(sources))
    arguments = sources, level.capacity, new_ball(divided.n), shares, excesses
    _all_covers(profile.graph_at(level), length, *arguments)
    return shares[excesses > 0][:, is_open], excesses[excesses > 0]


def _feasible(duals: np.ndarray, rows: Any, cost: np.ndarray) -> np.ndarray:
    """Scale each cover down by the worst overload in it, whatever errors the solver made."""
    overload = np.maximum(1, rows.T @ duals / cost)
    return duals / np.maximum.reduceat(overload[rows.indices], rows.indptr[:-1])


def _solve_level(profile: Profile, level: Level, workers: Workers) -> Iterator[None]:
    """Run the rounds of one level, pausing after each."""
    divided, unit = profile.divided, profile.dearest
    cost = divided.cost[divided.queryable & ~level.is_removed] / unit
    program, rows, excesses = LinearProgram(cost), sp.csr_array((0, len(cost))), np.empty(0)
    point, best, best_cost, probe = 0 * cost, 1 / cost, math.inf, 1 / cost
    for _ in range(_MOST_ROUNDS):
        shares, excess = _covers(profile, level, probe)
        if not len(shares):
            return
        totals = shares @ probe
        if totals.min() > 0 and cost @ probe / totals.min() < best_cost:
            best = probe / totals.min()
            best_cost = float(cost @ best)
        chosen = np.argsort(totals, kind="stable")
        chosen = chosen[shares[chosen] @ point < 1 - _TOLERANCE][:_MOST_ROWS]
        program.add_rows(shares[chosen], np.ones(len(chosen)))
        rows = sp.vstack([rows, sp.csr_array(shares[chosen])], format="csr")
        excesses = np.append(excesses, excess[chosen])
        point, duals = program.solve(workers.time_left)
        if workers.time_left() == 0:  # Half a solve would make the bound depend on timing.
            return
        packed = _feasible(duals, rows, cost)
        remaining = (excesses[:, None] - level.offsets).clip(0) / excesses[:, None]
        profile.note_packing(level, unit * (packed @ remaining))
        yield
        if best_cost <= packed.sum() * (1 + _GAP):
            return
        step = _STEP if len(chosen) else 0.99
        probe = step * point + (1 - step) * best


def lp_bounds(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """Yield rising bounds, giving each unfinished level a round in turn."""
    profile = Profile(instance)
    waiting = [_solve_level(profile, level, workers) for level in profile.levels()]
    yield profile.total()
    while waiting:
        rounds = waiting.pop(0)
        for _ in rounds:
            waiting.append(rounds)
            yield profile.total()
            break
