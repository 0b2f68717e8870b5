"""One ratio cut of a whole instance, from any oracle."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gsp._engine.answers import Reply, ask
from gsp._engine.guarantee import cut_factor, ratio, sides
from gsp._engine.run import Run
from gsp._model.instance import Instance
from gsp._model.parts import components, remainder
from gsp._plugin.selection import NamedOracle

_NO_QUERIES = np.empty(0, np.int64)
_MOST_PREFIXES = 200


class FoundCut(NamedTuple):
    """A cut, with `side` as `guarantee.sides` gives it."""

    queries: np.ndarray
    side: np.ndarray
    ratio: Fraction | float
    bound: Fraction | float | None


def _cut_of(instance: Instance, oracle: NamedOracle, reply: Reply) -> FoundCut:
    side = sides(oracle, instance, reply, remainder(instance, reply.queries))
    return FoundCut(reply.queries, side, ratio(instance, reply.queries, side), reply.ratio_bound)


def _connected_cut(instance: Instance, oracle: NamedOracle, run: Run) -> FoundCut:
    reply = ask(oracle, instance, run, one_cut=True)
    whole = _cut_of(instance, oracle, reply)
    if reply.ratio_bound is not None:
        cut_factor(oracle, whole.ratio, reply.ratio_bound)
        return whole._replace(bound=min(whole.ratio, reply.ratio_bound))
    # An answer that is a strategy holds a cut in each of its beginnings.
    counts = range(1, min(len(reply.queries), _MOST_PREFIXES))
    beginnings = [_cut_of(instance, oracle, Reply(reply.queries[:count])) for count in counts]
    return min([*beginnings, whole], key=lambda cut: cut.ratio)


def best_cut(instance: Instance, oracle: NamedOracle, run: Run) -> FoundCut:
    """Return the oracle's cut of the one component with weight, or a free cut if there are more."""
    needed = 1 if instance.queries == "vertex" else 2
    if np.count_nonzero(instance.weight) < needed:
        raise ValueError(
            f"no cut has a finite ratio: {instance.queries} queries need positive weight on "
            f"{'a vertex' if needed == 1 else 'two vertices'}"
        )
    apart = _cut_of(instance, oracle, Reply(_NO_QUERIES))
    if apart.ratio < math.inf:
        return apart._replace(bound=0.0)
    part = max(components(instance, 1)[0], key=lambda part: part.instance.weight.sum())
    if part.instance.n == 1:
        alone = _cut_of(instance, oracle, Reply(part.queries))
        return alone._replace(bound=alone.ratio)
    cut = _connected_cut(part.instance, oracle, run)
    members = part.queries if needed == 1 else np.unique(instance.edges[part.queries])
    side = np.ones(instance.n, np.int64)
    side[members] = cut.side
    return cut._replace(queries=part.queries[cut.queries], side=side)
