"""Finding one good cut of the piece in level 0."""

import math
from typing import NamedTuple

import numpy as np

from gsp.kernels import helper, inline, random_below
from gsp_plugins.multilevel.coarsening import coarsen
from gsp_plugins.multilevel.edge_cuts import Tally, improve, measure, project
from gsp_plugins.multilevel.scoring import Goal, burden, score
from gsp_plugins.multilevel.separators import cover, improve_separator
from gsp_plugins.multilevel.workspace import NONE, SEPARATOR, Levels, Scratch, Workspace

from gsp_plugins.multilevel.tune import T


@helper
def _copy_sides(source: np.ndarray, destination: np.ndarray, first: int, last: int) -> None:
    for vertex in range(first, last):
        destination[vertex] = source[vertex]


@inline
def _patience(size: int, tune) -> int:
    """Return how many fruitless moves a pass on a level of that size may make."""
    return int(tune[T.PAT0] + tune[T.PAT1] * math.sqrt(size))


@inline
def _seed_cut(work: Workspace, goal: Goal, level: int, seeds: int, tune) -> Tally:
    """Grow a side from each of a few random vertices, and keep the best cut."""
    levels, cut = work.levels, work.cut
    first, last = levels.first[level], levels.first[level + 1]
    best = math.inf
    for _ in range(seeds):
        for vertex in range(first, last):
            cut.side[vertex] = 0
        cut.side[first + random_below(work.random, last - first)] = 1
        tally = measure(levels, cut, goal, level)
        tally = improve(levels, cut, goal, level, tally, _patience(last - first, tune), int(tune[T.GROW]*(last - first)))
        if seeds == 1:
            return tally
        if tally.score < best:
            best = tally.score
            _copy_sides(cut.side, work.scratch.label, first, last)
    _copy_sides(work.scratch.label, cut.side, first, last)
    return measure(levels, cut, goal, level)


@inline
def _descend(work: Workspace, goal: Goal, level: int, finest: int, tally: Tally, tune) -> Tally:
    """Carry a cut from `level` down to `finest`, improving it at each level."""
    for finer in range(level - 1, finest - 1, -1):
        project(work.levels, work.cut, finer)
        size = work.levels.first[finer + 1] - work.levels.first[finer]
        tally = improve(work.levels, work.cut, goal, finer, tally, _patience(size, tune), 0)
    return tally


@inline
def _edge_cut(work: Workspace, goal: Goal, branches: int, tune) -> None:
    """Leave a good edge cut of level 0 in ``work.cut``.

    The fine levels take most of the time, so all branches share them, and only the best cut
    of the level where they part is carried further down.
    """
    levels, cut = work.levels, work.cut
    coarsest_size = int(tune[T.COARSEST])
    fork_size = max(int(levels.first[1] / tune[T.FORK]), int(tune[T.FORKMIN]))
    fork = coarsen(levels, work.scratch, 0, fork_size, work.random)
    first, last = levels.first[fork], levels.first[fork + 1]
    best = math.inf
    for _ in range(branches):
        coarsest = coarsen(levels, work.scratch, fork, coarsest_size, work.random)
        tally = _seed_cut(work, goal, coarsest, int(tune[T.SEEDS]), tune)
        tally = _descend(work, goal, coarsest, fork, tally, tune)
        if tally.score < best:
            best = tally.score
            _copy_sides(cut.side, work.kept_side, first, last)
    _copy_sides(work.kept_side, cut.side, first, last)
    _descend(work, goal, fork, 0, measure(levels, cut, goal, fork), tune)


@helper
def flood(levels: Levels, side: np.ndarray, scratch: Scratch) -> int:
    """Find the components that a cut of level 0 leaves, and return how many there are.

    ``scratch.label`` gets each vertex's component (NONE in the separator), ``scratch.queue``
    their vertices one component after another, ``scratch.link`` where each one starts there,
    and ``scratch.amount`` their weights.
    """
    queue, component = scratch.queue, scratch.label
    for vertex in range(levels.first[1]):
        component[vertex] = NONE
    count = head = tail = scratch.link[0] = 0
    for origin in range(levels.first[1]):
        if component[origin] != NONE or side[origin] == SEPARATOR:
            continue
        component[origin] = count
        queue[tail] = origin
        tail += 1
        weight = 0.0
        while head < tail:
            vertex = queue[head]
            head += 1
            weight += levels.weight[vertex]
            for arc in range(levels.start[vertex], levels.start[vertex + 1]):
                other = levels.target[arc]
                if component[other] == NONE and side[other] == side[origin]:
                    component[other] = count
                    queue[tail] = other
                    tail += 1
        scratch.amount[count] = weight
        count += 1
        scratch.link[count] = tail
    return count


@inline
def _score_components(work: Workspace, goal: Goal, by_edges: bool) -> float:
    """Score the cut of level 0 by the components that it really leaves."""
    levels, cut = work.levels, work.cut
    cost = burdens = heaviest = 0.0
    for vertex in range(levels.first[1]):
        if by_edges:
            cost += cut.crossing[vertex] / 2
        elif cut.side[vertex] == SEPARATOR:
            cost += levels.cost[vertex]
    for component in range(flood(levels, cut.side, work.scratch)):
        burdens += burden(goal, work.scratch.amount[component])
        heaviest = max(heaviest, work.scratch.amount[component])
    return score(goal, cost, burdens, heaviest)


@helper
def _price_arcs(levels: Levels, discount: float, share: np.ndarray) -> None:
    """Make edge cuts imitate separators: an arc costs what its cheaper end does.

    One hub covers many arcs at once, so its cost is divided by a power of its degree.
    """
    for vertex in range(levels.first[1]):
        degree = levels.start[vertex + 1] - levels.start[vertex]
        share[vertex] = np.ceil(levels.cost[vertex] / (1 + discount * (degree - 1)))
    for vertex in range(levels.first[1]):
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            levels.strength[arc] = min(share[vertex], share[levels.target[arc]])


@inline
def try_cut(work: Workspace, goal: Goal, by_edges: bool, turn: int, branches: int, best: float, tune) -> float:
    """Find one more cut. If it beats the score `best`, keep it in ``work.best_side``."""
    levels, cut = work.levels, work.cut
    if not by_edges:
        _price_arcs(levels, tune[T.DISC0 + (turn & 1)], work.scratch.amount)
    _edge_cut(work, goal, branches, tune)
    if not by_edges:
        cover(levels, cut)
        improve_separator(levels, cut, goal, int(tune[T.VPAT]*_patience(levels.first[1], tune)))
    value = _score_components(work, goal, by_edges)
    if value < best:
        _copy_sides(cut.side, work.best_side, 0, levels.first[1])
    return min(value, best)
