"""A lower bound on the optimum: the best that any method proves, summed over the components."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from gsp._engine.float_safety import (
    SMALLEST_NORMAL,
    below_underflow,
    scaled_up,
    with_sure_resolution,
)
from gsp._model.clock import Clock
from gsp._model.instance import Instance
from gsp._model.locality import localised
from gsp._model.parts import Part, Remainder, component_of_queries, remainder, split
from gsp._plugin.registry import collect

_FIXED_ROUNDS = 100  # Without a time limit.
_COMPONENTS_AT_ONCE = 2_000  # Are cut out of the graph between two looks at the clock.


class _Workers:
    """What a method with the attribute ``takes_workers`` gets beside the instance."""

    def __init__(self, clock: Clock, n_jobs: int | None) -> None:
        self.time_left, self._pool = clock.left, None
        if n_jobs != 1:
            from joblib import effective_n_jobs

            count = effective_n_jobs(n_jobs)
            self._pool = ThreadPoolExecutor(count) if count > 1 else None

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        """Yield results in order. Without threads, each is computed when it is asked for."""
        return (map if self._pool is None else self._pool.map)(function, items)

    def close(self) -> None:
        """Drop the calls that have not begun, and wait for the others."""
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)


class _Component:
    """The methods at work on one component."""

    def __init__(self, part: Part, ceiling: float, bound: float, workers: _Workers) -> None:
        self.bound, self._ceiling = bound, ceiling
        instance, self._shift = scaled_up(localised(part).instance)
        has_stakes = instance.weight.any() and instance.cost[instance.queryable].any()
        self.methods: dict[str, Iterator[float]] = {}
        for name, method in collect("gsp_bounds").items():
            if has_stakes and (not instance.has_limits or getattr(method, "honours_limits", False)):
                extra = [workers] if getattr(method, "takes_workers", False) else []
                self.methods[name] = iter(method(instance, *extra))

    def advance(self, name: str) -> None:
        """Take one step of a method. A bound above the cost of a real tree shows it is wrong."""
        bound = next(self.methods[name], None)
        if bound is None:
            del self.methods[name]
            return
        if self._shift:
            bound = float(below_underflow(math.ldexp(bound, -self._shift)))
        if not bound <= self._ceiling * (1 + 1e-9) + SMALLEST_NORMAL:
            raise RuntimeError(
                f"bound method {name!r} claimed {bound}, but a tree costs {self._ceiling}"
            )
        self.bound = max(self.bound, float(bound))


def _open_parts(instance: Instance, left: Remainder, room: np.ndarray) -> Iterator[Part]:
    """Yield the components where a bound has `room` to rise, roomiest first, and only on demand."""
    owner = component_of_queries(instance, left.component)
    rank = np.empty(len(room), np.int64)
    rank[np.argsort(-room, kind="stable")] = np.arange(len(room))
    batch = np.where(room > 0, rank // _COMPONENTS_AT_ONCE, -1)[owner]
    for number in range(batch.max(initial=-1) + 1):
        parts, _ = split(instance, left._replace(queries=np.flatnonzero(batch == number)))
        yield from sorted(parts, key=lambda part: rank[owner[part.queries[0]]])


def _take_rounds(waiting: Iterable[_Component], clock: Clock) -> None:
    """Give each method of each component a step in turn."""
    for _ in itertools.count() if clock.is_limited else range(_FIXED_ROUNDS):
        unfinished = []
        for state in waiting:
            for name in list(state.methods):
                if not clock.is_up():
                    state.advance(name)
            if clock.is_up():
                return
            if state.methods:
                unfinished.append(state)
        if not (waiting := unfinished):
            return


def lower_bound(
    instance: Instance, paid: np.ndarray, clock: Clock, n_jobs: int | None = 1
) -> float:
    """Return a bound, up to relative rounding. `paid` is what some tree spends on each query.

    The steps come in a fixed order and the clock only cuts them short, so more time never
    gives less.
    """
    instance = with_sure_resolution(instance)
    own = below_underflow(instance.cost * instance.least_stakes)
    if clock.is_up():
        return float(own.sum())
    left = remainder(instance, np.empty(0, np.int64))
    owner = component_of_queries(instance, left.component)
    bounds, ceilings = (np.bincount(owner, values, len(left.weight)) for values in (own, paid))
    workers, states = _Workers(clock, n_jobs), {}

    def begun() -> Iterator[_Component]:
        for part in _open_parts(instance, left, ceilings - bounds):
            number = owner[part.queries[0]]
            states[number] = _Component(part, ceilings[number], bounds[number], workers)
            yield states[number]

    try:
        _take_rounds(begun(), clock)
    finally:
        clock.stop()  # After Ctrl-C, too, work in the background must wind down.
        workers.close()
    bounds[list(states)] = [state.bound for state in states.values()]
    return math.fsum(bounds)
