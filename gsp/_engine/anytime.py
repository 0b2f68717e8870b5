"""Spending spare time on a tree: rebuilding it from the top down, and then annealing it.

Whole trees are compared first, then the subtrees of the best, and so on down. Annealing comes
last because no fresh tree could compete with an annealed one, however good its top.
"""

import math
from functools import partial

import numpy as np

from gsp._engine.rebuilding import rebuild_level, rival
from gsp._engine.recursion import Strategy
from gsp._engine.run import Run
from gsp._model.clock import Clock
from gsp._model.forest import forest_of
from gsp._model.instance import Instance
from gsp._refine.schedule import anneal

_REBUILDING_SHARE = 0.7  # Of the time; annealing gets the rest.
_LEAST_LEVEL_SHARE = 0.3  # Of what remains of that, for each level; the top ones matter most.
_LAST_LEVEL_SIZE = 50  # Vertices. Below it local search does better than rebuilding.
_REBUILDING_PACE = 0.7  # Smaller trees are quicker per query than the first one was.


def _rebuild(clock: Clock, pace: float, task: tuple[Instance, Run]) -> Strategy | None:
    if clock.left() <= pace * len(task[0].cost) * _REBUILDING_PACE:
        return None
    return rival(task)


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
        rebuild = partial(_rebuild, clock, pace)
        forest = rebuild_level(instance, forest, size, run.branch(level), rebuild, math.inf)
        if size <= _LAST_LEVEL_SIZE:
            break
        size, level = size // 2, level + 1
    return anneal(instance, forest, run.seed, run.clock).order
