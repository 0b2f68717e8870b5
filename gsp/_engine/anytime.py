"""Spending spare time on a tree: rebuilding it from the top down, and then annealing it.

Whole trees are compared first, then the subtrees of the best, and so on down. Annealing comes
last because no fresh tree could compete with an annealed one, however good its top.
"""

import itertools
import math
from functools import partial

import numpy as np

from gsp._engine.run import Run
from gsp._engine.starts import Candidate, build
from gsp._engine.subtrees import put_back, take_out
from gsp._model.clock import Clock
from gsp._model.forest import Forest, forest_of, is_cheaper, payments
from gsp._model.instance import Instance
from gsp._plugin.selection import fast_oracle
from gsp._refine.schedule import anneal

_REBUILDING_SHARE = 0.7  # Of the time; annealing gets the rest.
_LEAST_LEVEL_SHARE = 0.3  # Of what remains of that, for each level; the top ones matter most.
_LAST_LEVEL_SIZE = 50  # Vertices. Below it local search does better than rebuilding.
_MINOR_COST = 1 / 30  # Subtrees this much cheaper than the dearest wait for a later level.
_REBUILDING_PACE = 0.7  # Smaller trees are quicker per query than the first one was.


def _rebuild(clock: Clock, pace: float, task: tuple[Instance, Run]) -> Candidate | None:
    instance, run = task
    if clock.left() <= pace * len(instance.cost) * _REBUILDING_PACE:
        return None
    return build(instance, fast_oracle(), run, refine=True)


def _rebuild_level(
    instance: Instance, forest: Forest, size: int, run: Run, clock: Clock, pace: float
) -> Forest:
    """Build rivals for the subtrees of at most `size` vertices while `clock` allows."""
    subtrees = take_out(instance, forest, size)
    orders, parts = list(subtrees.orders), subtrees.parts
    paid = payments(instance, forest)
    costs = [float(paid[part.queries].sum()) for part in parts]
    chosen = sorted(
        (index for index, cost in enumerate(costs) if cost > 0), key=lambda index: -costs[index]
    )
    chosen = [index for index in chosen if costs[index] >= _MINOR_COST * costs[chosen[0]]]
    chosen *= math.ceil(run.workers / max(1, len(chosen)))
    inner, attempts = run.among([parts[index].instance.n for index in chosen]), itertools.count(1)
    while True:
        tasks = [
            (parts[index].instance, inner.branch(attempt))
            for index, attempt in zip(chosen, attempts, strict=False)
        ]
        rivals = run.map(partial(_rebuild, clock, pace), tasks)
        for index, rival in zip(chosen, rivals, strict=True):
            if rival is not None and is_cheaper(rival.cost, costs[index]):
                orders[index], costs[index] = rival.outcome.order, rival.cost
        if all(rival is None for rival in rivals):
            return put_back(instance, subtrees, orders)


def improve(instance: Instance, order: np.ndarray, run: Run, pace: float) -> np.ndarray:
    """Return an order of a connected instance that is no dearer, using all of the run's time.

    `pace` is the seconds per query that a first tree took.
    """
    if run.clock.is_up():
        return order
    forest = forest_of(instance, order)
    rebuilding = run.clock.portion(_REBUILDING_SHARE)
    size, level = instance.n, 0
    while not rebuilding.is_up():
        levels_left = 1 + max(0.0, math.log2(size / _LAST_LEVEL_SIZE))
        clock = rebuilding.portion(max(_LEAST_LEVEL_SHARE, 1 / levels_left))
        forest = _rebuild_level(instance, forest, size, run.branch(level), clock, pace)
        if size <= _LAST_LEVEL_SIZE:
            break
        size, level = size // 2, level + 1
    return anneal(instance, forest, run.seed, run.clock).order
