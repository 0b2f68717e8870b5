"""Solving hundreds of small components together. One at a time, Python would take most time.

The tiny ones, which the oracle solves exactly, go in one call. The others go in bundles.
"""

import math
from functools import partial

import numpy as np

from gsp._engine.recursion import Strategy
from gsp._engine.run import Run
from gsp._engine.starts import build, share_among_many
from gsp._model.arrays import group_by, label_components
from gsp._model.instance import Instance
from gsp._model.parts import Part, Remainder, component_of_queries, split
from gsp._plugin.oracle import BulkOracle
from gsp._plugin.selection import NamedOracle

_FEWEST = 100  # Components.
_LARGEST = 100  # Vertices of a component...
_BUNDLE = 5_000  # ...and of a bundle.
# Within this range, differences of sums of costs keep the digits that a proof needs.
_WIDEST_SPREAD = 1e4
_LEAST_VALUE = 1e-100


def _are_tame(instance: Instance, component: np.ndarray, count: int) -> np.ndarray:
    """Return which components have values that floating point handles without care."""
    owner, is_tame = component_of_queries(instance, component), np.ones(count, bool)
    for values, of in ((instance.cost, owner), (instance.weight, component)):
        is_tame[of[(values > 0) & (values < _LEAST_VALUE)]] = False
    if instance.queries == "edge":
        total = np.bincount(owner, instance.cost, count)[owner]
        is_tame[owner[(instance.cost > 0) & (instance.cost * _WIDEST_SPREAD < total)]] = False
    return is_tame


def _solve_tiny(instance: Instance, left: Remainder, oracle: BulkOracle) -> np.ndarray:
    """Return the queries of the tiny components in an optimal order, if there are enough."""
    count, component, sizes = len(left.weight), left.component, np.bincount(left.component)
    is_chosen = (sizes > 1) & (sizes <= oracle.exact_size)
    if np.count_nonzero(is_chosen) < _FEWEST:
        return left.queries[:0]
    is_chosen &= _are_tame(instance, component, count)
    members = group_by(component, count)[1]
    starts = np.append(0, sizes[is_chosen].cumsum())
    return oracle.solve_components(instance, starts, members[is_chosen[component[members]]])


def _members(instance: Instance, left: Remainder, smallest: int) -> np.ndarray:
    """Return which components to bundle. None is taken where that could lose a proof."""
    sizes, weighted = np.bincount(left.component), np.bincount(left.component, instance.weight > 0)
    is_member = (sizes >= smallest) & (sizes <= _LARGEST)
    if instance.queries == "edge":
        is_member &= weighted != 1  # Its best tree is known at once.
    return is_member & (np.count_nonzero(is_member) >= _FEWEST and weighted[is_member].max() > 1)


def _bundles(instance: Instance, left: Remainder, is_member: np.ndarray) -> list[Part]:
    """Return the members in groups of about equal size, each as one disconnected part."""
    filled = (np.bincount(left.component) * is_member).cumsum()
    bundle = np.where(is_member, 1 + filled // _BUNDLE, 0)
    queries = left.queries[is_member[component_of_queries(instance, left.component)[left.queries]]]
    joined = Remainder(
        bundle[left.component], np.bincount(bundle, left.weight), left.edges, queries
    )
    return split(instance, joined)[0]


def _solve_bundle(
    oracle: BulkOracle, run: Run, refine: bool, total: int, bundle: Part
) -> np.ndarray:
    instance, queries = bundle
    starts, members = group_by(*label_components(instance.n, instance.edges)[::-1])
    run = run.branch(int(queries[0]), share=instance.n / total)
    context = run.branch(0, share=share_among_many(instance.n, total))
    order = oracle.cut_components(instance, context, starts, members)
    run.progress.done += len(order)
    return queries[build(instance, order, run, refine).order]


def solve_in_bulk(
    instance: Instance, left: Remainder, named: NamedOracle, run: Run, refine: bool
) -> Strategy:
    """Return the queries of the components that go together; none, if that does not pay."""
    if len(left.weight) < _FEWEST or instance.has_limits or (oracle := named.in_bulk) is None:
        return Strategy(left.queries[:0], 1.0, False)
    tiny = _solve_tiny(instance, left, oracle)
    if run.clock.is_limited and not run.clock.is_up():  # Spare time goes to each in turn.
        return Strategy(tiny, 1.0, False)
    bundles = _bundles(instance, left, _members(instance, left, oracle.exact_size + 1))
    run.progress.total += (1 + refine) * sum(len(bundle.queries) for bundle in bundles)
    solve = partial(_solve_bundle, oracle, run.among([1] * len(bundles)), refine, instance.n)
    order = np.concatenate([tiny, *run.map(solve, bundles)])
    return Strategy(order, math.inf if bundles else 1.0, False)
