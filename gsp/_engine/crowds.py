"""Solving hundreds of small components in bundles. One at a time, Python would take most time."""

from functools import partial

import numpy as np

from gsp._engine.run import Run
from gsp._engine.starts import build, share_in_crowd
from gsp._model.arrays import group_by, label_components
from gsp._model.instance import Instance
from gsp._model.parts import Part, Remainder, component_of_queries, split
from gsp._plugin.selection import NamedOracle

_FEWEST = 100  # Components.
_LARGEST = 100  # Vertices of a component...
_BUNDLE = 5_000  # ...and of a bundle.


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
    oracle: NamedOracle, run: Run, refine: bool, total: int, bundle: Part
) -> np.ndarray:
    instance, queries = bundle
    starts, members = group_by(*label_components(instance.n, instance.edges)[::-1])
    run = run.branch(int(queries[0]), share=instance.n / total)
    context = run.branch(0, share=share_in_crowd(instance.n, total))
    order = oracle.call("_cut_each", instance, context, starts, members)
    run.progress.done += len(order)
    return queries[build(instance, oracle, run, refine, order).outcome.order]


def solve_crowd(
    instance: Instance, left: Remainder, oracle: NamedOracle, run: Run, refine: bool
) -> np.ndarray:
    """Return the queries of some components, in a good order; or none, if that does not pay."""
    has_spare_time = run.clock.is_limited and not run.clock.is_up()  # It goes to each in turn.
    is_allowed = oracle.is_built_in and oracle.offers("_cut_each") and not instance.has_limits
    if len(left.weight) < _FEWEST or has_spare_time or not is_allowed:
        return left.queries[:0]
    bundles = _bundles(instance, left, _members(instance, left, oracle.oracle._most_tiny + 1))
    run.progress.total += (1 + refine) * sum(len(bundle.queries) for bundle in bundles)
    solve = partial(_solve_bundle, oracle, run.among([1] * len(bundles)), refine, instance.n)
    return np.concatenate([left.queries[:0], *run.map(solve, bundles)])
