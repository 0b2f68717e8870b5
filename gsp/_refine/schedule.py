"""How long, and how boldly, local search runs. No function returns a dearer tree."""

from typing import NamedTuple

import numpy as np

from gsp._model.clock import Clock
from gsp._model.forest import Forest, cost_of, forest_of, is_cheaper
from gsp._model.instance import Instance
from gsp._refine.regrafting import Regrafting
from gsp._refine.reinsertion import Reinsertion
from gsp._refine.sweeps import LocalSearch

_LEAST_SWEEPS = 5
_PIECE_SWEEPS = 4  # Of the pieces of a large tree...
_TOP_SWEEPS = 2  # ...and of its top, which cannot share cores.
_MOST_SWEEPS = 40
_SWEPT_SIZE = 8000  # Vertices and edges times sweeps. Small graphs get more, for they cost little.
_SIZE_POWER = 0.7  # Work grows slower than size: in large graphs each step misses the cache.
_HEAT = 0.6  # The share of its stake that a move may lose, at the start of a short search...
_ANNEALING_HEAT = 1.5  # ...and of a long one.
_HEAT_UNDER_LIMITS = 1.2  # The stopping rule makes costs jump, so moves must be bolder.
_WARM_SHARE = 0.85  # Of a search; the rest is plain descent.
# Nearly all gain comes from the vertices on which a tree spends most. The others stay in place:
_SLIGHT = 0.1  # those with less than this share of the average...
_SLIGHT_IN_A_HURRY = 1.0  # ...or this, once the time is up.
_HURRIED_WORK = 10  # For each vertex and edge. A sweep of a real network takes 4 to 8.


def _local_search(
    instance: Instance, forest: Forest, seed: int, slight: float = 0.0
) -> LocalSearch:
    if instance.queries == "edge":
        return Regrafting(instance, forest.order, seed)
    least_stake = slight * cost_of(instance, forest) / instance.n
    return Reinsertion(instance, forest.order, seed, least_stake)


def _cheaper(instance: Instance, forest: Forest, search: LocalSearch) -> Forest:
    """Compare freshly computed costs: the running totals of a search drift with rounding."""
    found = forest_of(instance, search.order())
    return found if is_cheaper(cost_of(instance, found), cost_of(instance, forest)) else forest


def _heat(hottest: float, elapsed: float) -> float:
    """Cool steadily as `elapsed` goes from 0 to 1."""
    return hottest * max(0.0, 1 - elapsed / _WARM_SHARE)


class _Temper(NamedTuple):
    """How a fixed amount of work is best spent on one kind of instance."""

    heat: float
    slight: float
    is_near_best: bool  # Whether its first cuts are hard to beat.


def _temper(instance: Instance) -> _Temper:
    if instance.has_limits:
        return _Temper(_HEAT_UNDER_LIMITS, 0.0, False)
    is_tree = instance.queries == "vertex" and len(instance.edges) < instance.n
    return _Temper(_HEAT, _SLIGHT, is_tree and instance.cost.min() == instance.cost.max())


def refine(
    instance: Instance,
    forest: Forest,
    seed: int,
    clock: Clock,
    near: np.ndarray | None = None,
    share: float = 1.0,
) -> Forest:
    """Improve a tree with a fixed amount of work.

    If the mask `near` is given, only moves that involve its vertices are tried. A piece of a
    larger graph gets its `share` of the work that the whole would.
    """
    if clock.is_up():
        return forest
    size = round((instance.n + len(instance.edges)) / share)
    is_small, temper = size * _LEAST_SWEEPS <= _SWEPT_SIZE, _temper(instance)
    search = _local_search(instance, forest, seed, 0.0 if is_small else temper.slight)
    movers = search.movers(np.ones(instance.n, bool) if near is None else near)
    least = _TOP_SWEEPS if near is not None else _PIECE_SWEEPS if share < 1 else _LEAST_SWEEPS
    least = 1 if temper.is_near_best else least
    sweeps = min(_MOST_SWEEPS, size, max(least, _SWEPT_SIZE // size))
    budget, work = share * search.effort * size**_SIZE_POWER, 0
    for sweep in range(sweeps):
        waiting = movers
        while len(waiting) and work < budget and not clock.is_up():
            elapsed = max((sweep + 1) / sweeps, work / budget)
            swept = search.sweep(waiting, _heat(temper.heat, elapsed))
            waiting, work = waiting[swept.visited :], work + swept.work
    return _cheaper(instance, forest, search)


def touch_up(instance: Instance, forest: Forest, seed: int) -> Forest:
    """Make the moves that pay most, in about a tenth of the time that a hurried tree takes."""
    if instance.queries == "edge" or _temper(instance).is_near_best:
        return forest
    search = _local_search(instance, forest, seed, _SLIGHT_IN_A_HURRY)
    waiting = forest.order[instance.queryable[forest.order]]  # From the top, in case work runs out.
    budget = _HURRIED_WORK * (instance.n + len(instance.edges))
    while len(waiting) and budget > 0:
        swept = search.sweep(waiting, 0.0)
        waiting, budget = waiting[swept.visited :], budget - swept.work
    return _cheaper(instance, forest, search)


def sweep_once(
    instance: Instance, forest: Forest, seed: int, clock: Clock, heat: float = 0.0
) -> tuple[Forest, float]:
    """Move what matters under these weights once. Also return the share of the usual work."""
    search = _local_search(instance, forest, seed, _SLIGHT)
    matters = instance.weight >= _SLIGHT * instance.weight.mean()
    waiting, work = search.movers(matters | (instance.queries == "vertex")), 0
    budget = search.effort * (instance.n + len(instance.edges)) ** _SIZE_POWER
    while len(waiting) and work < budget:
        swept = search.sweep(waiting, heat)
        waiting, work = waiting[swept.visited :], work + swept.work
        if clock.is_up():
            break
    return forest_of(instance, search.order()), work / budget


def anneal(instance: Instance, forest: Forest, seed: int, clock: Clock) -> Forest:
    """Improve the tree of a connected instance until the clock runs out."""
    seconds = clock.left()
    if seconds == 0:
        return forest
    search = _local_search(instance, forest, seed)
    movers = waiting = search.movers(np.ones(instance.n, bool))
    while not clock.is_up():
        swept = search.sweep(waiting, _heat(_ANNEALING_HEAT, 1 - clock.left() / seconds))
        waiting = waiting[swept.visited :] if swept.visited < len(waiting) else movers
    return _cheaper(instance, forest, search)
