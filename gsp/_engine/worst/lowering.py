"""From a tree of low average cost to one whose dearest search is cheap.

Only the highest component decides the worst case. So components are lowered from the highest on,
and each only as far as the others can follow. Each then takes its cheapest tree of that height.
"""

import math
from collections.abc import Iterator

import numpy as np

from gsp._engine.recursion import Strategy
from gsp._engine.run import Run
from gsp._engine.subtrees import put_back, take_out
from gsp._engine.worst.exact import MOST_QUERIES, best_trades
from gsp._engine.worst.heights import Rated, lowest, rated, spent_at_queries
from gsp._engine.worst.pressing import pressed
from gsp._engine.worst.ranking import least_ranking
from gsp._model.forest import ROUNDING, forest_of, is_cheaper
from gsp._model.instance import Instance
from gsp._model.parts import Part, component_of_queries, remainder, split
from gsp._refine.schedule import sweep_once

_PRESSING_SHARE = 0.95  # Of the time; the rest is for the average cost.
_RIVAL = 0.5  # No time is kept for components with less than this share of the height.
_BATCH = 16  # Components that are taken out at first, and lowered even if the time is up.
_SETTLED_SHARE = 1 / 8  # Of the vertices, in the largest subtrees that are made cheaper...
_LEAST_SETTLED_SHARE = 1 / 100  # ...and in the smallest.


def _completed(instance: Instance, asked: np.ndarray) -> np.ndarray:
    """Return an order of all queries that begins with some vertices of the subdivision."""
    if instance.queries == "edge":
        asked = asked[asked >= instance.n] - instance.n
    return np.concatenate([asked, np.delete(np.arange(len(instance.cost)), asked)])


def proved_trees(instance: Instance) -> tuple[float, list[Rated]] | None:
    """Return the least height of a connected instance, and trees among which one has it; or None
    if no exact method applies.
    """
    costs = instance.cost[instance.queryable]
    if len(costs) <= MOST_QUERIES:
        height, orders = best_trades(instance.subdivision())
        return height, [rated(instance, _completed(instance, order)) for order in orders]
    if len(instance.edges) < instance.n and instance.resolution is None and not np.ptp(costs):
        tree = rated(instance, _completed(instance, least_ranking(instance.subdivision())))
        return tree.height, [tree]
    return None


def highest_first(instance: Instance, order: np.ndarray) -> Iterator[tuple[Part, Rated, float]]:
    """Yield each component, its tree, and its share of the queries that may yet need lowering."""
    forest, left = forest_of(instance, order), remainder(instance, order[:0])
    owner, heights = component_of_queries(instance, left.component), np.zeros(len(left.weight))
    np.maximum.at(heights, owner, spent_at_queries(instance, forest))
    falling, rank = np.argsort(-heights, stable=True), np.argsort(forest.order)
    place = np.argsort(falling)[owner]
    before = np.append(0, np.bincount(place, minlength=len(falling)).cumsum())
    rivals_end = np.searchsorted(-heights[falling], -_RIVAL * heights[falling], "right")
    first, end = 0, _BATCH
    while first < len(falling):  # Most callers stop early, and taking out a component is slow.
        others = np.flatnonzero((place < first) | (place >= end))
        parts = split(instance, remainder(instance, others) if len(others) else left, 1)[0]
        for at, part in sorted((place[part.queries[0]], part) for part in parts):
            own = rated(part.instance, np.argsort(rank[part.queries]))
            yield part, own, len(part.queries) / (before[rivals_end[at]] - before[at])
        first, end = end, end * _BATCH


def _settled(instance: Instance, tree: Rated, height: float, run: Run) -> Rated:
    """Lower a tree's average cost in the subtrees that have height to spare."""
    forest, fewest = forest_of(instance, tree.order), int(_LEAST_SETTLED_SHARE * instance.n)
    subtrees = take_out(instance, forest, int(_SETTLED_SHARE * instance.n), max(3, fewest))
    spent, orders = spent_at_queries(instance, forest), list(subtrees.orders)
    for index, (part, queries) in enumerate(subtrees.parts):
        if run.clock.is_up():
            break
        old = forest_of(part, orders[index])
        new = sweep_once(part, old, run.seed, run.clock)[0]
        growth = spent_at_queries(part, new).max() - spent_at_queries(part, old).max()
        if spent[queries].max() + growth <= height:
            orders[index] = new.order
    found = rated(instance, put_back(instance, subtrees, orders).order)
    return found if found.height <= height and is_cheaper(found.cost, tree.cost) else tree


def lowered(instance: Instance, first: Strategy, run: Run, start: np.ndarray | None) -> Strategy:
    """Return a tree that is no higher than the first one, nor than `start`."""
    height = floor = 0.0  # What has been reached, and what is proved to be needed.
    ceiling, choices = rated(instance, first.order).height, []
    start_rank = None if start is None else np.argsort(start)
    is_small = instance.queryable.sum() <= MOST_QUERIES  # Then every average is made the least.
    for number, (part, own, share) in enumerate(highest_first(instance, first.order)):
        if own.height <= (0 if is_small else height):
            break
        trees = [own]
        if start_rank is not None:
            trees.append(rated(part.instance, np.argsort(start_rank[part.queries])))
        has_time = number < _BATCH or not run.clock.is_up()
        if has_time and (proved := proved_trees(part.instance)):
            floor, trees = max(floor, proved[0]), trees + proved[1]
        elif has_time:
            clock = run.clock.portion(share * _PRESSING_SHARE)
            own_run = run.branch(number, clock=clock)
            trees.append(pressed(part.instance, lowest(trees), height, own_run))
        height = max(height, lowest(trees).height)
        choices.append((part, trees))
    ceiling = ceiling if start is None else min(ceiling, rated(instance, start).height)
    # Heights that differ only by rounding are equal.
    allowed, order = max(height, min(ceiling, height * (1 + ROUNDING))), first.order.copy()
    rank = np.argsort(first.order)
    for part, trees in choices:
        best = min((tree for tree in trees if tree.height <= allowed), key=lambda tree: tree.cost)
        is_exact = part.instance.queryable.sum() <= MOST_QUERIES
        if not (best is trees[0] or is_exact or run.clock.is_up()):
            best = _settled(part.instance, best, allowed, run)
        order[np.sort(rank[part.queries])] = part.queries[best.order]
    is_proved = height <= floor * (1 + ROUNDING)
    return Strategy(order, 1.0 if is_proved else math.inf, first.gave_way)
