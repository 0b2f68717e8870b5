"""Solving the tiny components of a graph all at once, where there are many."""

import numpy as np

from gsp._model.arrays import group_by
from gsp._model.instance import Instance
from gsp._model.parts import Remainder, component_of_queries
from gsp._plugin.selection import NamedOracle

_FEWEST = 100  # Components.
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


def solve_scraps(instance: Instance, left: Remainder, oracle: NamedOracle) -> np.ndarray:
    """Return the queries of some components, in an optimal order; or none, if that does not pay."""
    count, component = len(left.weight), left.component
    is_allowed = oracle.is_built_in and oracle.offers("_depths_in_tiny") and not instance.has_limits
    if count < _FEWEST or not is_allowed:
        return np.empty(0, np.int64)
    sizes = np.bincount(component)
    is_chosen = (sizes > 1) & (sizes <= oracle.oracle._most_tiny)
    if np.count_nonzero(is_chosen) < _FEWEST:
        return np.empty(0, np.int64)
    is_chosen &= _are_tame(instance, component, count)
    members = group_by(component, count)[1]
    starts = np.append(0, sizes[is_chosen].cumsum())
    depth = oracle.call("_depths_in_tiny", instance, starts, members[is_chosen[component[members]]])
    return np.argsort(depth, kind="stable")[np.count_nonzero(depth < 0) :]
