"""Building rivals for the subtrees of a tree, and keeping the cheaper of each."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from gsp._engine.recursion import Strategy
from gsp._engine.run import Run
from gsp._engine.starts import build
from gsp._engine.subtrees import put_back, take_out
from gsp._model.forest import Forest, forest_of, is_cheaper, payments
from gsp._model.instance import Instance
from gsp._plugin.selection import fast_oracle

Rebuild = Callable[[tuple[Instance, Run]], Strategy | None]

_MINOR_COST = 1 / 30  # Subtrees this much cheaper than the dearest wait for a later level.
_REBUILT_VERTICES = 14_000  # In all rivals together, when there is no time limit.
_MOST_RIVALS = 12
_VERTICES_PER_RIVAL = 40  # Small graphs have few good trees to choose from.
_LEVEL_SHARES = (0.5, 0.25, 0.25)  # Of that work.
_LEVEL_SHRINKAGE = 2.5


def rebuild_level(
    instance: Instance, forest: Forest, size: int, run: Run, rebuild: Rebuild, rounds: float
) -> Forest:
    """Give the subtrees of at most `size` vertices rivals, until `rebuild` makes none."""
    subtrees, paid = take_out(instance, forest, size), payments(instance, forest)
    orders, parts = list(subtrees.orders), subtrees.parts
    costs = [float(paid[part.queries].sum()) for part in parts]
    chosen = sorted(
        (index for index, cost in enumerate(costs) if cost > 0), key=lambda index: -costs[index]
    )
    chosen = [index for index in chosen if costs[index] >= _MINOR_COST * costs[chosen[0]]]
    if rounds == math.inf:
        chosen *= math.ceil(run.workers / max(1, len(chosen)))
    inner, attempts = run.among([parts[index].instance.n for index in chosen]), itertools.count(1)
    while rounds > 0:
        tasks = [
            (parts[index].instance, inner.branch(attempt))
            for index, attempt in zip(chosen, attempts, strict=False)
        ]
        rivals = run.map(rebuild, tasks)
        for index, found in zip(chosen, rivals, strict=True):
            if found is not None and is_cheaper(found.cost, costs[index]):
                orders[index], costs[index] = found.order, found.cost
        rounds = rounds - 1 if any(rivals) else 0
    return put_back(instance, subtrees, orders)


def rival(task: tuple[Instance, Run]) -> Strategy:
    """Return a fresh, refined tree."""
    return build(task[0], fast_oracle(), task[1], refine=True)


def rebuilt(instance: Instance, order: np.ndarray, run: Run, whole: int) -> np.ndarray:
    """Improve a component of a graph of `whole` vertices with a fixed amount of work.

    This is for searches with limits. Cuts are scored without the stopping rule, so only finished
    trees show which of them was best.
    """
    forest = forest_of(instance, order)
    rivals = min(_MOST_RIVALS, _REBUILT_VERTICES / whole, 2 + instance.n / _VERTICES_PER_RIVAL)
    for level, share in enumerate(_LEVEL_SHARES):
        if rounds := round(share * rivals):
            size = int(instance.n / _LEVEL_SHRINKAGE**level)
            forest = rebuild_level(instance, forest, size, run.branch(level), rival, rounds)
    return forest.order
