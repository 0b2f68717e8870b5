"""Lower bounds on the optimum. Each method yields rising bounds for the instances that suit it."""

from collections.abc import Callable, Iterator

from gsp import Instance
from gsp_plugins.bounds.workers import ALONE, Workers
from gsp_plugins.common.zones import search_size
from gsp_plugins.optimal import TINY

_MOST_FOR_EXACT = 30  # Vertices, zones apart.
_MOST_FOR_LP = 1_000  # Vertices and edges.
_MOST_FOR_LP_ALONE = 150  # Up to here it ends soon, and the packing is not worth compiling.

Method = Callable[..., Iterator[float]]


def _honours_limits(method: Method) -> Method:
    vars(method)["honours_limits"] = True
    return method


def _takes_workers(method: Method) -> Method:
    vars(method)["takes_workers"] = True
    return method


def _size(instance: Instance) -> int:
    if instance.has_limits:  # It is subdivided already, so its vertices stand for both.
        return max(instance.n, len(instance.edges) // 2)
    return instance.n + len(instance.edges)


def _needs_levels(instance: Instance, of_tree: bool) -> bool:
    return search_size(instance) > TINY and of_tree == (len(instance.edges) < instance.n)


@_honours_limits
def by_exact_search(instance: Instance) -> Iterator[float]:
    """The optimum itself, for tiny graphs."""
    if search_size(instance) <= _MOST_FOR_EXACT:
        from gsp_plugins.optimal.solver import exact_bounds

        yield from exact_bounds(instance)


@_honours_limits
@_takes_workers
def by_tree_separators(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """The exact separator of each level, for trees."""
    if _needs_levels(instance, of_tree=True):
        from gsp_plugins.bounds.tree import tree_bounds

        yield from tree_bounds(instance, workers)


@_honours_limits
@_takes_workers
def by_linear_programs(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """The linear relaxation of each level, for small graphs."""
    if _needs_levels(instance, of_tree=False) and _size(instance) <= _MOST_FOR_LP:
        from gsp_plugins.bounds.lp import lp_bounds

        yield from lp_bounds(instance, workers)


@_honours_limits
@_takes_workers
def by_packing(instance: Instance, workers: Workers = ALONE) -> Iterator[float]:
    """A feasible dual of that relaxation, for all but the smallest graphs."""
    if _needs_levels(instance, of_tree=False) and _size(instance) > _MOST_FOR_LP_ALONE:
        from gsp_plugins.bounds.packing import packing_bounds

        yield from packing_bounds(instance, workers)
