"""A whole run on a whole instance, which may be disconnected."""

import math
import time

import numpy as np

from gsp._engine.anytime import improve
from gsp._engine.rebuilding import rebuilt
from gsp._engine.recursion import Outcome
from gsp._engine.run import Run
from gsp._engine.scraps import solve_scraps
from gsp._engine.starts import best_trees
from gsp._model.instance import Instance
from gsp._model.locality import localised
from gsp._model.parts import remainder, split
from gsp._plugin.selection import NamedOracle


def solve_instance(
    instance: Instance, oracle: NamedOracle, run: Run, refine: bool, start: np.ndarray | None
) -> Outcome:
    """Return the best order found. `start` is an order to improve on."""
    if start is not None and not refine:
        return Outcome(start, math.inf, False)
    began = time.perf_counter()
    solved = solve_scraps(instance, oracle) if start is None else np.empty(0, np.int64)
    parts, forced = split(instance, remainder(instance, solved))
    parts = [localised(part) for part in parts]
    found = best_trees(parts, oracle, run, refine, None if start is None else np.argsort(start))
    outcomes = [candidate.outcome for candidate in found]
    orders = [outcome.order for outcome in outcomes]
    if refine and run.clock.is_limited:
        pace = (time.perf_counter() - began) / max(1, len(instance.cost))
        unproved = [index for index, outcome in enumerate(outcomes) if outcome.factor > 1]
        unproved.sort(key=lambda index: found[index].cost)
        stakes = np.cumsum([found[index].cost for index in reversed(unproved)])[::-1]
        for index, stake in zip(unproved, stakes, strict=True):
            # Each component gets time in proportion to what it costs.
            clock = run.clock.portion(found[index].cost / stake if stake else 1.0)
            orders[index] = improve(
                parts[index].instance, orders[index], run.branch(index, clock=clock), pace
            )
    elif refine and instance.has_limits:
        for index, part in enumerate(parts):
            if outcomes[index].factor > 1:
                orders[index] = rebuilt(part.instance, orders[index], run.branch(index), instance.n)
    named = [part.queries[order] for part, order in zip(parts, orders, strict=True)]
    return Outcome(
        np.concatenate([*named, solved, forced]),
        max((outcome.factor for outcome in outcomes), default=1.0),
        any(outcome.gave_way for outcome in outcomes),
    )
