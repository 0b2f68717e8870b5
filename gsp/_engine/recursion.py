"""The paper's recursion: ask the oracle's queries, then do the same in each component left."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp._engine.answers import Reply, ask
from gsp._engine.guarantee import edges_of_heaviest, must_isolate, step_factor
from gsp._engine.run import Run
from gsp._model.forest import is_over
from gsp._model.instance import Instance
from gsp._model.parts import Part, remainder, split
from gsp._plugin.oracle import OutOfTime
from gsp._plugin.selection import NamedOracle, fast_oracle


class Strategy(NamedTuple):
    """Queries in the order of asking, and what is proved about them."""

    order: np.ndarray
    factor: float  # From the optimum; infinite if nothing is proved.
    gave_way: bool  # Whether the fast oracle had to stand in.
    cost: float = math.nan  # Known once the tree of a whole component is built.


def _reply_in_time(oracle: NamedOracle, instance: Instance, run: Run) -> Reply | None:
    if run.clock.is_up() and not oracle.fast:
        return None
    try:
        return ask(oracle, instance, run)
    except OutOfTime:
        return None


def _is_forced(instance: Instance) -> bool:
    """Say whether one vertex has all the weight. Its edges must be asked, and no others cost."""
    return instance.queries == "edge" and int(np.count_nonzero(instance.weight)) == 1


def _decide(oracle: NamedOracle, instance: Instance, run: Run) -> tuple[Reply, bool]:
    """Return the next queries, and whether the fast oracle chose them instead."""
    if _is_forced(instance):  # No cut has a finite ratio.
        return Reply(edges_of_heaviest(instance)), False
    if not instance.weight.any():  # Any tree is free here, but it should still be shallow.
        instance = instance._revalued(instance.cost, np.ones(instance.n), None)
    reply = _reply_in_time(oracle, instance, run)
    return (ask(fast_oracle(), instance, run), True) if reply is None else (reply, False)


def _step(
    oracle: NamedOracle, whole: Instance, total: float, run: Run, part: Part
) -> tuple[Strategy, list[Part]]:
    """Cut one part of `whole`, which weighs `total`, and return the parts that remain."""
    instance = part.instance
    if is_over(instance):
        return Strategy(part.queries, 1.0, False), []
    weight = float(instance.weight.sum())
    share = run.share * weight / total if weight else 0.0
    run = run.branch(int(part.queries[0]) * 2**16 + instance.n, share=share)
    reply, gave_way = _decide(oracle, instance, run)
    is_claimed = any(claim is not None for claim in reply[2:])
    if len(reply.queries) == len(instance.cost) and weight and not is_claimed:  # Nothing to check.
        run.progress.done += len(reply.queries)
        factor = 1.0 if _is_forced(instance) else math.inf
        return Strategy(part.queries[reply.queries], factor, gave_way), []
    asked, left = reply.queries, remainder(instance, reply.queries)
    if weight == 0 or _is_forced(instance):
        factor = 1.0
    else:
        factor = step_factor(oracle, instance, reply, left, instance is whole)
        if must_isolate(instance, reply, left, factor):
            asked = edges_of_heaviest(instance)
            left = remainder(instance, asked)
    parts, forced = split(instance, left)
    order = part.queries[np.concatenate([asked, forced])]
    run.progress.done += len(order)
    remaining = [Part(inner, part.queries[queries]) for inner, queries in parts]
    return Strategy(order, math.inf if gave_way else factor, gave_way), remaining


def recurse(instance: Instance, oracle: NamedOracle, run: Run) -> Strategy:
    """Return an oracle's tree for a connected instance.

    The parts wait in an explicit list, one generation at a time, so that depth costs no stack
    and the parts of a generation can be cut side by side.
    """
    total = float(instance.weight.sum())
    waiting = [Part(instance, np.arange(len(instance.cost)))]
    decided: list[Strategy] = []
    while waiting:
        waiting.sort(key=lambda part: -part.instance.n)
        inner = run.among([part.instance.n for part in waiting])
        steps = run.map(partial(_step, oracle, instance, total, inner), waiting)
        decided.extend(each for each, _ in steps)
        waiting = [part for _, parts in steps for part in parts]
    return Strategy(
        np.concatenate([each.order for each in decided]),
        max(each.factor for each in decided),
        any(each.gave_way for each in decided),
    )
