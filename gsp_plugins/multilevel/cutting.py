"""Finding one good cut of the piece in level 0."""

import math

import numpy as np

from gsp.kernels import glue, helper, inline, random_below
from gsp_plugins.multilevel.coarsening import coarsen, coarsen_by_thinning
from gsp_plugins.multilevel.edge_cuts import Tally, improve, measure, project
from gsp_plugins.multilevel.effort import Effort
from gsp_plugins.multilevel.fronts import best_front
from gsp_plugins.multilevel.scoring import Goal, burden, score
from gsp_plugins.multilevel.separators import cover, improve_separator
from gsp_plugins.multilevel.workspace import (
    FRONT_CREDIT,
    NONE,
    SEPARATOR,
    Levels,
    Scratch,
    Workspace,
)

_LEAST_FORK_SIZE = 50  # Vertices of the level at which branches part.
_LEAST_PATIENCE = 8
_HUB_DISCOUNT = 0.5
_MOST_FRONTS = 3
_MOST_FRONT_CREDIT = 12
_FRONT_LEEWAY = 1.3  # A front that scores this many times worse than the best cut is given up.


@inline
def _copy_sides(source: np.ndarray, destination: np.ndarray, first: int, last: int) -> None:
    for vertex in range(first, last):
        destination[vertex] = source[vertex]


@inline
def _patience(levels: Levels, level: int, factor: float) -> int:
    """Return how many fruitless moves a pass on a level may make."""
    size = levels.first[level + 1] - levels.first[level]
    return math.ceil(factor * (_LEAST_PATIENCE + int(math.sqrt(size))))


@glue
def _grow_cut(work: Workspace, goal: Goal, effort: Effort, level: int) -> Tally:
    """Grow a side from a random vertex across the whole level, and keep the best cut seen."""
    levels, cut = work.levels, work.cut
    first, last = levels.first[level], levels.first[level + 1]
    for vertex in range(first, last):
        cut.side[vertex] = 0
    cut.side[first + random_below(work.random, last - first)] = 1
    tally = measure(levels, cut, goal, level)
    return improve(
        levels,
        cut,
        goal,
        level,
        tally,
        _patience(levels, level, effort.tactics.patience),
        last - first,
    )


@glue
def _descend(
    work: Workspace, goal: Goal, effort: Effort, level: int, finest: int, tally: Tally
) -> Tally:
    """Carry a cut from `level` down to `finest`, improving it at each level."""
    levels, cut = work.levels, work.cut
    for finer in range(level - 1, finest - 1, -1):
        project(levels, cut, finer)
        tally = improve(
            levels, cut, goal, finer, tally, _patience(levels, finer, effort.tactics.patience), 0
        )
    return tally


@glue
def _coarse_cut(work: Workspace, goal: Goal, effort: Effort, fork: int) -> Tally:
    """Leave the best of some cuts of the level `fork` in ``work.cut``.

    The fine levels take most of the time, so all branches share them, and only the best cut
    of the level where they part is carried further down.
    """
    levels, cut = work.levels, work.cut
    first, last = levels.first[fork], levels.first[fork + 1]
    best = math.inf
    for _ in range(effort.branches):
        coarsest = coarsen(levels, work.scratch, fork, effort.coarsest, work.random)
        tally = _descend(
            work, goal, effort, coarsest, fork, _grow_cut(work, goal, effort, coarsest)
        )
        if tally.score < best:
            best = tally.score
            _copy_sides(cut.side, work.kept_side, first, last)
    _copy_sides(work.kept_side, cut.side, first, last)
    return measure(levels, cut, goal, fork)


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


@glue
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


@inline
def _kept_if_better(work: Workspace, value: float, best: float) -> float:
    if value < best:
        _copy_sides(work.cut.side, work.best_side, 0, work.levels.first[1])
    return min(value, best)


@helper
def _price_arcs(levels: Levels, share: np.ndarray) -> None:
    """Make edge cuts imitate separators: an arc costs what its cheaper end does.

    One hub covers many arcs at once, so its cost is spread over a share of them.
    """
    for vertex in range(levels.first[1]):
        degree = levels.start[vertex + 1] - levels.start[vertex]
        share[vertex] = np.ceil(levels.cost[vertex] / (1 + _HUB_DISCOUNT * (degree - 1)))
    for vertex in range(levels.first[1]):
        for arc in range(levels.start[vertex], levels.start[vertex + 1]):
            levels.strength[arc] = min(share[vertex], share[levels.target[arc]])


@glue
def try_fronts(work: Workspace, goal: Goal, effort: Effort, best: float) -> float:
    """Keep in ``work.best_side`` any front that beats the score `best`; return the best score.

    Each search starts where the last one ended, so all but the first start from a far corner.
    Fronts suit few graphs, so they are given up once they have lost in some pieces in a row.
    """
    levels, cut, rival = work.levels, work.cut, best
    origin, least = random_below(work.random, levels.first[1]), math.inf
    patience = _patience(levels, 0, effort.tactics.separator_patience)
    for turn in range(_MOST_FRONTS):
        front, origin = best_front(levels, cut, work.scratch, goal, origin)
        if front < _FRONT_LEEWAY * best:
            improve_separator(levels, cut, goal, patience)
            value = _score_components(work, goal, False)
            least, best = min(least, value), _kept_if_better(work, value, best)
        elif turn > 0:
            break
    if least < rival:
        work.front_credit[0] = min(work.front_credit[0] + FRONT_CREDIT, _MOST_FRONT_CREDIT)
    else:
        work.front_credit[0] -= 1
    return best


@glue
def try_cuts(
    work: Workspace, goal: Goal, by_edges: bool, effort: Effort, best: float, needs_score: bool
) -> float:
    """Keep in ``work.best_side`` any cut that beats the score `best`, and return the best score.

    A lone try without a rival need not be scored, and then counts as 0.
    """
    levels, cut, tactics = work.levels, work.cut, effort.tactics
    if not by_edges:
        _price_arcs(levels, work.scratch.amount)
    fork_size = max(levels.first[1] // tactics.fork_shrinkage, _LEAST_FORK_SIZE, effort.coarsest)
    fork, best_edge_cut = 0, math.inf
    thinned = 0
    if not by_edges and levels.first[1] > effort.coarsest:
        thinned = coarsen_by_thinning(levels, work.scratch)
    for turn in range(effort.tries):
        kept = min(fork, thinned + 1) if turn % tactics.sharing_tries else thinned
        fork = coarsen(levels, work.scratch, kept, fork_size, work.random)
        edge_cut = _descend(
            work, goal, effort, fork, 0, _coarse_cut(work, goal, effort, fork)
        ).score
        if edge_cut > tactics.leeway * best_edge_cut:
            continue
        best_edge_cut = min(best_edge_cut, edge_cut)
        if not by_edges:
            cover(levels, cut)
            improve_separator(levels, cut, goal, _patience(levels, 0, tactics.separator_patience))
        value = _score_components(work, goal, by_edges) if needs_score else 0.0
        best = _kept_if_better(work, value, best)
    return best
