"""Cutting a graph, and then its small pieces down to single vertices, in compiled calls."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Context, Instance
from gsp.kernels import inline, kernel
from gsp_plugins.multilevel.cutting import try_cut
from gsp_plugins.multilevel.pieces import Pieces, Source, load, new_pieces, source_of, split
from gsp_plugins.multilevel.scoring import Goal
from gsp_plugins.multilevel.single_vertex import best_single_vertex
from gsp_plugins.multilevel.workspace import NONE, SEPARATOR, Levels, Workspace, new_workspace
from gsp_plugins.multilevel.tune import T, TUNE

_WORK_PER_CALL = 1_000_000  # Vertices and arcs loaded before a kernel returns to Python.


@inline
def _goal(levels: Levels, halvings: int, tune) -> Goal:
    weight = heaviest = 0.0
    for vertex in range(levels.first[1]):
        weight += levels.weight[vertex]
        heaviest = max(heaviest, levels.weight[vertex])
    return Goal(weight, halvings, tune[T.PROG] * (1 - heaviest / weight))


@inline
def _tries(share: float, tune) -> int:
    return max(1, int(tune[T.TRIES] * share ** tune[T.TPOW] + 0.5))


@inline
def _cut_piece(work: Workspace, by_edges: bool, halvings: int, share: float, first_turn: int, turns: int, tune) -> float:
    """Leave the best of some cuts of level 0 in ``work.best_side``, and return its score."""
    levels = work.levels
    size = levels.first[1]
    goal = _goal(levels, halvings, tune)
    best = math.inf
    is_tree = levels.start[size] == 2 * (size - 1)
    if not by_edges and (is_tree or size <= tune[T.SINGLE]):
        vertex, best = best_single_vertex(levels, work.cut, work.scratch, goal)
        for other in range(size):
            work.best_side[other] = 0
        work.best_side[vertex] = SEPARATOR
        if is_tree or size <= tune[T.TINY]:
            return best
    branches = max(1, int(tune[T.BR] * share ** tune[T.BPOW] + 0.5))
    for turn in range(first_turn, first_turn + turns):
        best = try_cut(work, goal, by_edges, turn, branches, best, tune)
    return best


class _Plan(NamedTuple):
    """How one compiled call cuts."""

    halvings: int
    unit_share: float  # Of the whole component's weight, per unit of weight.
    largest: int  # Pieces with more vertices are left for the caller.
    only_turn: int  # If not NONE, cut one piece with this one try, and stop.


@kernel
def _cut_stacked(source: Source, pieces: Pieces, work: Workspace, plan: _Plan, tune) -> float:
    """Cut pieces off the stack until one call's work is done; return the last cut's score."""
    done, score = 0, math.inf
    while pieces.counts[0] > 0 and done < _WORK_PER_CALL:
        pieces.counts[0] -= 1
        begin, end = pieces.stack[pieces.counts[0], 0], pieces.stack[pieces.counts[0], 1]
        share = load(source, pieces, begin, end, work.levels) * plan.unit_share
        turns = _tries(share, tune) if plan.only_turn == NONE else 1
        score = _cut_piece(work, source.by_edges, plan.halvings, share, max(plan.only_turn, 0), turns, tune)
        split(source, pieces, begin, plan.largest, work)
        done += end - begin + work.levels.start[end - begin]
        if plan.only_turn != NONE:
            break
    return score


def _one_try(instance, seed, plan, turn):
    work = new_workspace(instance.n, len(instance.indices), seed + turn + 1)
    pieces = new_pieces(instance)
    return _cut_stacked(source_of(instance), pieces, work, plan._replace(only_turn=turn), TUNE), pieces


def dissect(instance: Instance, context: Context) -> np.ndarray:
    plan = _Plan(int(TUNE[T.HALV]), context.share / float(instance.weight.sum()), instance.n, NONE)
    if instance.n > TUNE[T.PIECE]:
        plan = plan._replace(largest=int(TUNE[T.PIECE]) // 16)
        tries = context.map(partial(_one_try, instance, context.seed, plan), range(_tries(context.share, TUNE)))
        pieces = min(tries, key=lambda found: found[0])[1]
    else:
        pieces = new_pieces(instance)
    work = new_workspace(instance.n, len(instance.indices), context.seed)
    while pieces.counts[0]:
        _cut_stacked(source_of(instance), pieces, work, plan, TUNE)
    return pieces.queries[: pieces.counts[1]]
