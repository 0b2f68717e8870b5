"""A lower bound on the optimum: the best that any method proves, summed over the components."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from gsp._model.clock import Clock
from gsp._model.instance import Instance
from gsp._model.locality import localised
from gsp._model.parts import components
from gsp._plugin.registry import collect

_FIXED_ROUNDS = 100  # Without a time limit.


def _with_zones_beside(instance: Instance) -> np.ndarray:
    """Return the weight of each query and its zones, or 0 where a search would end among them."""
    from scipy.sparse import csr_array

    is_zone = ~instance.queryable[instance.indices]
    beside = csr_array((is_zone * 1.0, instance.indices, instance.indptr), (instance.n, instance.n))
    weight, is_asked = instance.weight + beside @ instance.weight, instance.queryable
    if instance.resolution is not None:
        has_weight = instance.weight > 0
        is_asked = (
            is_asked & (weight > instance.resolution) & (has_weight + beside @ has_weight > 1)
        )
    return weight * is_asked


def _own_costs(instance: Instance) -> np.ndarray:
    """Every query is asked while its own vertices are candidates, unless the search ends first."""
    weight = instance.weight
    if instance.has_limits:
        return instance.cost * _with_zones_beside(instance)
    return instance.cost * (
        weight if instance.queries == "vertex" else weight[instance.edges].sum(1)
    )


class _Component:
    """The methods at work on one component."""

    def __init__(self, instance: Instance, ceiling: float, bound: float) -> None:
        self.bound, self._ceiling = bound, ceiling
        methods = collect("gsp_bounds").items()
        self.methods: dict[str, Iterator[float]] = {
            name: iter(method(instance))
            for name, method in methods
            if bound < ceiling
            and (not instance.has_limits or getattr(method, "honours_limits", False))
        }

    def advance(self, name: str) -> None:
        """Take one step of a method. A bound above the cost of a real tree shows it is wrong."""
        bound = next(self.methods[name], None)
        if bound is None:
            del self.methods[name]
        elif not bound <= self._ceiling * (1 + 1e-9):
            raise RuntimeError(
                f"bound method {name!r} claimed {bound}, but a tree costs {self._ceiling}"
            )
        else:
            self.bound = max(self.bound, float(bound))


def lower_bound(instance: Instance, paid: np.ndarray, clock: Clock) -> float:
    """Return a bound, up to rounding. `paid` is what some tree spends on each query.

    The steps come in a fixed order and the clock only cuts them short, so more time never
    gives less.
    """
    own = _own_costs(instance)
    parts, single = components(instance)
    parts.sort(key=lambda part: -paid[part.queries].sum())
    states = [
        _Component(localised(part).instance, paid[part.queries].sum(), own[part.queries].sum())
        for part in parts
    ]
    active = states
    for _ in itertools.count() if clock.is_limited else range(_FIXED_ROUNDS):
        active = [state for state in active if state.methods]
        if not active or clock.is_up():
            break
        for state in active:
            for name in list(state.methods):
                if not clock.is_up():
                    state.advance(name)
    return math.fsum([own[single].sum(), *(state.bound for state in states)])
