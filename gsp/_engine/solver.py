"""A whole run on a whole instance, which may be disconnected."""

import math
import time

import numpy as np

from gsp._engine.anytime import improve
from gsp._engine.bulk import solve_in_bulk
from gsp._engine.rebuilding import rebuilt
from gsp._engine.recursion import Strategy
from gsp._engine.run import Run
from gsp._engine.starts import best_trees
from gsp._engine.worst.lowering import lowered
from gsp._engine.worst.pressing import SLOWNESS
from gsp._model.instance import Instance, Objective
from gsp._model.locality import localised
from gsp._model.parts import Part, remainder, split
from gsp._plugin.selection import NamedOracle


def _with_spare_time(
    parts: list[Part], found: list[Strategy], run: Run, pace: float
) -> list[np.ndarray]:
    """Return better orders. Each component gets time in proportion to what it costs."""
    orders = [tree.order for tree in found]
    unproved = [index for index, tree in enumerate(found) if tree.factor > 1]
    unproved.sort(key=lambda index: found[index].cost)
    stakes = np.cumsum([found[index].cost for index in reversed(unproved)])[::-1]
    for index, stake in zip(unproved, stakes, strict=True):
        clock = run.clock.portion(found[index].cost / stake if stake else 1.0)
        own = run.branch(index, clock=clock)
        orders[index] = improve(parts[index].instance, orders[index], own, pace)
    return orders


def solve_instance(
    instance: Instance,
    oracle: NamedOracle,
    run: Run,
    refine: bool,
    start: np.ndarray | None,
    objective: Objective = "average",
) -> Strategy:
    """Return the best order found. `start` is an order to improve on."""
    if objective == "average":
        return _cheapest(instance, oracle, run, refine, start, spends_time=True)
    run.progress.total += refine * SLOWNESS * len(instance.cost)
    found = _cheapest(instance, oracle, run, refine, start, spends_time=False)
    return lowered(instance, found, run, start) if refine else found._replace(factor=math.inf)


def _cheapest(
    instance: Instance,
    oracle: NamedOracle,
    run: Run,
    refine: bool,
    start: np.ndarray | None,
    spends_time: bool,
) -> Strategy:
    """Return the order of least average cost that was found."""
    if start is not None and not refine:
        return Strategy(start, math.inf, False)
    began, bulk = time.perf_counter(), Strategy(np.empty(0, np.int64), 1.0, False)
    left = remainder(instance, bulk.order)
    if start is None:
        bulk = solve_in_bulk(instance, left, oracle, run, refine)
    parts, forced = split(instance, remainder(instance, bulk.order) if len(bulk.order) else left)
    parts = [localised(part) for part in parts]
    found = best_trees(parts, oracle, run, refine, None if start is None else np.argsort(start))
    orders = [tree.order for tree in found]
    if refine and run.clock.is_limited and spends_time:
        pace = (time.perf_counter() - began) / max(1, len(instance.cost))
        orders = _with_spare_time(parts, found, run, pace)
    elif refine and instance.has_limits and not run.clock.is_limited:
        for index, part in enumerate(parts):
            if found[index].factor > 1:
                orders[index] = rebuilt(part.instance, orders[index], run.branch(index), instance.n)
    named = [part.queries[order] for part, order in zip(parts, orders, strict=True)]
    return Strategy(
        np.concatenate([*named, bulk.order, forced]),
        max(tree.factor for tree in [bulk, *found]),
        any(tree.gave_way for tree in found),
    )
