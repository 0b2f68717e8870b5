"""How long, and how boldly, local search runs. Neither function returns a dearer tree."""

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


def _local_search(instance: Instance, forest: Forest, seed: int) -> LocalSearch:
    kind = Reinsertion if instance.queries == "vertex" else Regrafting
    return kind(instance, forest.order, seed)


def _cheaper(instance: Instance, forest: Forest, search: LocalSearch) -> Forest:
    """Compare freshly computed costs: the running totals of a search drift with rounding."""
    found = forest_of(instance, search.order())
    return found if is_cheaper(cost_of(instance, found), cost_of(instance, forest)) else forest


def _heat(hottest: float, elapsed: float) -> float:
    """Cool steadily as `elapsed` goes from 0 to 1."""
    return hottest * max(0.0, 1 - elapsed / _WARM_SHARE)


def _is_plain_tree(instance: Instance) -> bool:
    """Say whether it is a tree whose vertices cost the same. Its first cuts are hard to beat."""
    is_tree = instance.queries == "vertex" and len(instance.edges) < instance.n
    return is_tree and not instance.has_limits and instance.cost.min() == instance.cost.max()


def refine(
    instance: Instance,
    forest: Forest,
    seed: int,
    clock: Clock,
    near: np.ndarray | None = None,
    share: float = 1.0,
) -> Forest:
    """Improve the tree of a connected instance with a fixed amount of work.

    If the mask `near` is given, only moves that involve its vertices are tried. A piece of a
    larger graph gets its `share` of the work that the whole would.
    """
    if clock.is_up():
        return forest
    search = _local_search(instance, forest, seed)
    movers = search.movers(np.ones(instance.n, bool) if near is None else near)
    size = round((instance.n + len(instance.edges)) / share)
    least = _TOP_SWEEPS if near is not None else _PIECE_SWEEPS if share < 1 else _LEAST_SWEEPS
    least = 1 if _is_plain_tree(instance) else least
    sweeps = min(_MOST_SWEEPS, size, max(least, _SWEPT_SIZE // size))
    budget, work = share * search.effort * size**_SIZE_POWER, 0
    for sweep in range(sweeps):
        waiting = movers
        while len(waiting) and work < budget and not clock.is_up():
            elapsed = max((sweep + 1) / sweeps, work / budget)
            swept = search.sweep(
                waiting, _heat(_HEAT_UNDER_LIMITS if instance.has_limits else _HEAT, elapsed)
            )
            waiting, work = waiting[swept.visited :], work + swept.work
    return _cheaper(instance, forest, search)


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
