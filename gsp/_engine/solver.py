"""A whole run on a whole instance, which may be disconnected."""

import math
import time

import numpy as np

from gsp._engine.anytime import improve
from gsp._engine.crowds import solve_crowd
from gsp._engine.rebuilding import rebuilt
from gsp._engine.recursion import Outcome
from gsp._engine.run import Run
from gsp._engine.scraps import solve_scraps
from gsp._engine.starts import Candidate, best_trees
from gsp._model.instance import Instance
from gsp._model.locality import localised
from gsp._model.parts import Part, Remainder, remainder, split
from gsp._plugin.selection import NamedOracle


def _in_bulk(
    instance: Instance, left: Remainder, oracle: NamedOracle, run: Run, refine: bool
) -> Outcome:
    """Return the order of those components that are so many and small that they go together."""
    tiny = solve_scraps(instance, left, oracle)
    small = solve_crowd(instance, left, oracle, run, refine)
    return Outcome(np.concatenate([tiny, small]), math.inf if len(small) else 1.0, False)


def _with_spare_time(
    parts: list[Part], found: list[Candidate], run: Run, pace: float
) -> list[np.ndarray]:
    """Return better orders. Each component gets time in proportion to what it costs."""
    orders = [candidate.outcome.order for candidate in found]
    unproved = [index for index, candidate in enumerate(found) if candidate.outcome.factor > 1]
    unproved.sort(key=lambda index: found[index].cost)
    stakes = np.cumsum([found[index].cost for index in reversed(unproved)])[::-1]
    for index, stake in zip(unproved, stakes, strict=True):
        clock = run.clock.portion(found[index].cost / stake if stake else 1.0)
        own = run.branch(index, clock=clock)
        orders[index] = improve(parts[index].instance, orders[index], own, pace)
    return orders


def solve_instance(
    instance: Instance, oracle: NamedOracle, run: Run, refine: bool, start: np.ndarray | None
) -> Outcome:
    """Return the best order found. `start` is an order to improve on."""
    if start is not None and not refine:
        return Outcome(start, math.inf, False)
    began, bulk = time.perf_counter(), Outcome(np.empty(0, np.int64), 1.0, False)
    left = remainder(instance, bulk.order)
    if start is None:
        bulk = _in_bulk(instance, left, oracle, run, refine)
    parts, forced = split(instance, remainder(instance, bulk.order) if len(bulk.order) else left)
    parts = [localised(part) for part in parts]
    found = best_trees(parts, oracle, run, refine, None if start is None else np.argsort(start))
    outcomes = [candidate.outcome for candidate in found]
    orders = [outcome.order for outcome in outcomes]
    if refine and run.clock.is_limited:
        pace = (time.perf_counter() - began) / max(1, len(instance.cost))
        orders = _with_spare_time(parts, found, run, pace)
    elif refine and instance.has_limits:
        for index, part in enumerate(parts):
            if outcomes[index].factor > 1:
                orders[index] = rebuilt(part.instance, orders[index], run.branch(index), instance.n)
    named = [part.queries[order] for part, order in zip(parts, orders, strict=True)]
    return Outcome(
        np.concatenate([*named, bulk.order, forced]),
        max(outcome.factor for outcome in [bulk, *outcomes]),
        any(outcome.gave_way for outcome in outcomes),
    )
