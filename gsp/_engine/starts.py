"""First trees: several starts for each component, each refined, and the cheapest kept."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp._engine.polish import polish
from gsp._engine.recursion import Outcome, recurse
from gsp._engine.run import Run
from gsp._model.forest import cost_of, forest_of, is_cheaper
from gsp._model.instance import Instance
from gsp._model.parts import Part
from gsp._plugin.selection import NamedOracle, fast_oracle


class Candidate(NamedTuple):
    """A tree of a connected instance."""

    outcome: Outcome
    cost: float


class _Start(NamedTuple):
    component: int
    attempt: int
    instance: Instance
    run: Run
    given: np.ndarray | None  # The caller's own order, in place of the oracle's.


def build(
    instance: Instance, oracle: NamedOracle, run: Run, refine: bool, given: np.ndarray | None = None
) -> Candidate:
    """Return one tree of a connected instance: the oracle's, unless an order is `given`."""
    outcome = recurse(instance, oracle, run) if given is None else Outcome(given, math.inf, False)
    forest = forest_of(instance, outcome.order)
    if refine and outcome.factor > 1:
        forest = polish(instance, forest, run)
    run.progress.done += refine * len(forest.order)
    cost = cost_of(instance, forest)
    is_free = not np.any((instance.cost > 0) & (forest.mass > 0))
    factor = 1.0 if is_free else outcome.factor
    return Candidate(Outcome(forest.order, factor, outcome.gave_way), cost)


def _try_start(oracle: NamedOracle, refine: bool, start: _Start) -> Candidate | None:
    if start.attempt > 0 and start.run.clock.is_up():
        return None
    return build(start.instance, oracle, start.run, refine, start.given)


def _better(kept: Candidate | None, rival: Candidate) -> Candidate:
    """Return the cheaper tree. Whatever is proved of either holds for it."""
    if kept is None:
        return rival
    winner = rival if is_cheaper(rival.cost, kept.cost) else kept
    factor = min(kept.outcome.factor, rival.outcome.factor)
    gave_way = kept.outcome.gave_way or rival.outcome.gave_way
    return Candidate(Outcome(winner.outcome.order, factor, gave_way), winner.cost)


def best_trees(
    parts: list[Part], oracle: NamedOracle, run: Run, refine: bool, given: np.ndarray | None = None
) -> list[Candidate]:
    """Return the best tree found for each part.

    `given` is the rank of each query in the caller's own tree. That tree wins ties.
    """
    starts = []
    for component, (instance, queries) in enumerate(parts):
        if given is not None:
            starts.append(_Start(component, 0, instance, run, np.argsort(given[queries])))
        for attempt in range(oracle.starts(instance) if refine else 1):
            branch = run.branch(int(queries[0])).branch(attempt)
            starts.append(_Start(component, attempt, instance, branch, None))
    starts = [start._replace(run=start.run.among(len(starts))) for start in starts]
    starts.sort(key=lambda start: start.attempt)  # Every part's first tree comes first.
    run.progress.total += (1 + refine) * sum(len(start.instance.cost) for start in starts)
    best: dict[int, Candidate] = {}
    for start, found in zip(
        starts, run.map(partial(_try_start, oracle, refine), starts), strict=True
    ):
        if found is not None:
            best[start.component] = _better(best.get(start.component), found)
    return [best[component] for component in range(len(parts))]


def find_good_tree(instance: Instance, run: Run) -> tuple[np.ndarray, float]:
    """Return the order and cost that the fast oracle reaches on a connected instance."""
    whole = Part(instance, np.arange(len(instance.cost)))
    (found,) = best_trees([whole], fast_oracle(), run, refine=True)
    return found.outcome.order, found.cost
