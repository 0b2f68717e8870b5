"""Cutting a graph, and then its small pieces down to single vertices, in compiled calls."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Context, Instance
from gsp.kernels import glue, inline, interruptible, kernel, new_random
from gsp_plugins.multilevel.cutting import try_cut
from gsp_plugins.multilevel.pieces import Pieces, Source, load, new_pieces, source_of, split
from gsp_plugins.multilevel.scoring import Goal
from gsp_plugins.multilevel.single_vertex import PEELING_SIZE, best_single_vertex
from gsp_plugins.multilevel.workspace import SEPARATOR, Levels, Workspace, new_workspace

_WORK_PER_CALL = 200_000  # Vertices and arcs loaded before a kernel returns to Python.
_LARGEST_WHOLE = 20_000  # Vertices. A larger graph gets one cut, whose tries can share cores...
_LARGEST_SCRAP = 1_000  # ...and only its pieces up to this size are finished in the same call.
_FULL_EFFORT_EDGES = 120_000  # Beyond it pieces get fewer tries, which keeps the time near linear.
_EFFORT_POWERS = {"vertex": 1, "edge": 2}  # Refinement mends a poor edge cut more easily.
_LEAST_EFFORT = 0.2
_GREEDY_SIZE = 24  # Light pieces this small take their best single vertex without a search.
_BRANCHES = 4.0  # Coarse cuts per try, in a piece that holds all the weight.
_BRANCH_POWER = 0.3


class _Plan(NamedTuple):
    """How the pieces of one instance are cut."""

    halvings: int  # See Goal.
    least_progress: float
    tries: float  # For a piece that holds all the weight; they fall as the root of its share.
    unit_share: float = 1.0  # A piece's share, per unit of its weight.
    largest: int = 0  # Pieces with more vertices are left for the caller.
    one_cut: bool = False


_VERTEX_PLAN = _Plan(halvings=0, least_progress=0.25, tries=14.0)
_EDGE_PLAN = _Plan(halvings=1, least_progress=0.2, tries=5.0)
_RATIO_PLAN = _Plan(halvings=0, least_progress=0.0, tries=32.0, one_cut=True)


@inline
def _goal(levels: Levels, plan: _Plan) -> Goal:
    weight = heaviest = 0.0
    for vertex in range(levels.first[1]):
        weight += levels.weight[vertex]
        heaviest = max(heaviest, levels.weight[vertex])
    return Goal(weight, plan.halvings, plan.least_progress * (1 - heaviest / weight))


@inline
def _tries(plan: _Plan, share: float) -> int:
    return max(1, int(plan.tries * math.sqrt(share) + 0.5))


@glue
def _cut_piece(work: Workspace, by_edges: bool, plan: _Plan, share: float) -> float:
    """Leave the best of some cuts of level 0 in ``work.best_side``, and return its score."""
    levels = work.levels
    size, goal, tries = levels.first[1], _goal(levels, plan), _tries(plan, share)
    best = math.inf
    is_tree = levels.start[size] == 2 * (size - 1)
    if not by_edges and (is_tree or size <= PEELING_SIZE or plan.least_progress == 0):
        vertex, best = best_single_vertex(levels, work.cut, work.scratch, goal)
        for other in range(size):
            work.best_side[other] = 0
        work.best_side[vertex] = SEPARATOR
        if is_tree or size <= 3 or (size <= _GREEDY_SIZE and tries <= 2):
            return best
    branches = max(1, int(_BRANCHES * share**_BRANCH_POWER + 0.5))
    for _ in range(tries):
        best = try_cut(work, goal, by_edges, branches, best)
    return best


@kernel
def _cut_stacked(source: Source, pieces: Pieces, work: Workspace, plan: _Plan) -> float:
    """Cut pieces off the stack until one call's work is done; return the last cut's score."""
    done, score = 0, math.inf
    while pieces.counts[0] > 0 and done < _WORK_PER_CALL:
        pieces.counts[0] -= 1
        begin, end = pieces.stack[pieces.counts[0], 0], pieces.stack[pieces.counts[0], 1]
        share = min(1.0, load(source, pieces, begin, end, work.levels) * plan.unit_share)
        score = _cut_piece(work, source.by_edges, plan, share)
        split(source, pieces, begin, plan.largest, work)
        done += end - begin + work.levels.start[end - begin]
        if plan.one_cut:
            break
    return score


class _Try(NamedTuple):
    score: float
    pieces: Pieces  # After the cut.
    side: np.ndarray


def _try_once(
    instance: Instance, plan: _Plan, context: Context, spare: list[Workspace], turn: int
) -> _Try | None:
    """Tries pass their workspaces on, since fresh memory is slow to touch. Only the seed counts."""
    if turn > 0 and context.time_left() == 0:
        return None
    try:
        work = spare.pop()
    except IndexError:
        work = new_workspace(instance.n, len(instance.indices), 0)
    work.random[:] = new_random(context.seed + (turn << 32))
    pieces, source = new_pieces(instance), source_of(instance)
    first_cut = plan._replace(tries=1.0, one_cut=True)
    score = interruptible(partial(_cut_stacked, source, pieces, work, first_cut))
    found = _Try(score, pieces, work.best_side.copy())
    spare.append(work)
    return found


def _best_try(instance: Instance, plan: _Plan, context: Context, tries: int) -> _Try:
    found = context.map(partial(_try_once, instance, plan, context, []), range(tries))
    return min(filter(None, found), key=lambda each: each.score)


def _fitted(plan: _Plan, instance: Instance, share: float) -> _Plan:
    # The floor keeps the quotient finite for weights near the smallest floats.
    return plan._replace(unit_share=share / max(float(instance.weight.sum()), 1e-300))


def ratio_cut(instance: Instance, context: Context) -> np.ndarray:
    """Return the queries of one cut of low ratio, however unbalanced."""
    plan = _fitted(_RATIO_PLAN, instance, 1.0)
    side = _best_try(instance, plan, context, _tries(plan, 1.0)).side
    if instance.queries == "vertex":
        return np.flatnonzero(side == SEPARATOR)
    return np.flatnonzero(side[instance.edges[:, 0]] != side[instance.edges[:, 1]])


def dissect(instance: Instance, context: Context) -> np.ndarray:
    """Return a whole strategy for a small instance, and the start of one for a large one."""
    by_edges = instance.queries == "edge"
    plan = _fitted(_EDGE_PLAN if by_edges else _VERTEX_PLAN, instance, context.share)
    is_certain = not by_edges and len(instance.edges) < instance.n  # Trees need no tries.
    if instance.n <= _LARGEST_WHOLE or is_certain:
        plan, pieces = plan._replace(largest=instance.n), new_pieces(instance)
    else:
        plan = plan._replace(largest=_LARGEST_SCRAP)
        effort = (_FULL_EFFORT_EDGES / len(instance.edges)) ** _EFFORT_POWERS[instance.queries]
        effort = min(1.0, max(_LEAST_EFFORT, effort))
        tries = _tries(plan._replace(tries=plan.tries * effort), context.share)
        tries += tries % 2 if tries > 1 else 0  # An odd one out would leave workers idle.
        pieces = _best_try(instance, plan, context, tries).pieces
    source = source_of(instance)
    work = new_workspace(instance.n, len(instance.indices), context.seed)
    while pieces.counts[0]:
        _cut_stacked(
            source, pieces, work, plan if context.time_left() else plan._replace(tries=1.0)
        )
    return pieces.queries[: pieces.counts[1]]
