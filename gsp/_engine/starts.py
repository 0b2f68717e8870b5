"""First trees: the oracle's and the caller's for each component, refined, and the cheaper kept."""

import math
from functools import partial

import numpy as np

from gsp._engine.polish import polish
from gsp._engine.recursion import Strategy, recurse
from gsp._engine.run import Run
from gsp._engine.twins import twins_of
from gsp._model.forest import Forest, cost_of, forest_of, is_cheaper, stakes
from gsp._model.instance import Instance
from gsp._model.parts import Part
from gsp._plugin.selection import NamedOracle, fast_oracle

_UNDERFLOW = 1e-280  # Below this cost, floats cannot tell trees apart, so nothing is proved.
_LARGE_TOTAL = 20_000  # Vertices in all components...
_SMALL_SHARE = 0.02  # ...of which those with less than this share get less work.


def _finished(instance: Instance, forest: Forest, factor: float, gave_way: bool) -> Strategy:
    cost = cost_of(instance, forest)
    is_free = not np.any((instance.cost > 0) & (stakes(instance, forest) > 0))
    factor = 1.0 if is_free else factor if cost > _UNDERFLOW else math.inf
    return Strategy(forest.order, factor, gave_way, cost)


def build(instance: Instance, source: NamedOracle | np.ndarray, run: Run, refine: bool) -> Strategy:
    """Return an oracle's tree of a connected instance, or that of an order of any instance."""
    if isinstance(source, np.ndarray):
        first = Strategy(source, math.inf, False)
    elif source.in_bulk and (twins := twins_of(instance)):
        order = build(twins.merged, source, run, refine).order
        run.progress.done += (1 + refine) * (instance.n - len(order))
        return _finished(instance, forest_of(instance, twins.expanded(order)), math.inf, False)
    else:
        first = recurse(instance, source, run)
    forest = forest_of(instance, first.order)
    if refine and first.factor > 1:
        forest = polish(instance, forest, run)
    run.progress.done += refine * len(forest.order)
    return _finished(instance, forest, first.factor, first.gave_way)


def _better(kept: Strategy, rival: Strategy) -> Strategy:
    """Return the cheaper tree. Whatever is proved of either holds for it."""
    if rival.factor == 1 < kept.factor:
        # To be called optimal in its place, a tree must be no dearer, and by a cost that can tell.
        winner = kept if _UNDERFLOW < kept.cost <= rival.cost else rival
    else:
        winner = rival if is_cheaper(rival.cost, kept.cost) else kept
    factor = min(kept.factor, rival.factor)
    gave_way = kept.gave_way or rival.gave_way
    return winner._replace(factor=factor, gave_way=gave_way)


def share_among_many(size: int, total: int) -> float:
    """Return how many times a lone graph's work so many vertices of small components may get."""
    return size / (_SMALL_SHARE * total) if total > _LARGE_TOTAL else size


def _build_part(
    oracle: NamedOracle, run: Run, refine: bool, total: int, start: tuple[Part, np.ndarray | None]
) -> Strategy:
    (instance, queries), given = start
    # A small graph gets much work for its size, which many of them cannot afford.
    share = min(1.0, share_among_many(instance.n, total)) if oracle.is_built_in else 1.0
    source = oracle if given is None else given
    return build(instance, source, run.branch(int(queries[0]), share=share), refine)


def best_trees(
    parts: list[Part], oracle: NamedOracle, run: Run, refine: bool, given: np.ndarray | None
) -> list[Strategy]:
    """Return the best tree found for each part.

    `given` is the rank of each query in the caller's own tree. That tree wins ties.
    """
    starts: list[tuple[Part, np.ndarray | None]] = [(part, None) for part in parts]
    if given is not None:
        starts += [(part, np.argsort(given[part.queries])) for part in parts]
    run.progress.total += (1 + refine) * sum(len(part.queries) for part, _ in starts)
    sizes = [len(part.queries) for part, _ in starts]
    total = sum(part.instance.n for part in parts)
    found = run.map(partial(_build_part, oracle, run.among(sizes), refine, total), starts)
    return found if given is None else list(map(_better, found[len(parts) :], found))


def find_good_tree(instance: Instance, run: Run) -> tuple[np.ndarray, float]:
    """Return the order and cost that the fast oracle reaches on a connected instance."""
    found = build(instance, fast_oracle(), run, refine=True)
    return found.order, found.cost
