"""Lower bounds on the optimum. Each method yields rising bounds for the instances that suit it."""

from collections.abc import Iterator

from gsp import Instance
from gsp_plugins.optimal import TINY

_MOST_FOR_EXACT = 30  # Vertices.
_MOST_FOR_LP = 1_000  # Vertices and edges.


def _needs_levels(instance: Instance, of_tree: bool) -> bool:
    return instance.n > TINY and of_tree == (len(instance.edges) < instance.n)


def by_exact_search(instance: Instance) -> Iterator[float]:
    """The optimum itself, for tiny graphs."""
    if instance.n <= _MOST_FOR_EXACT:
        from gsp_plugins.optimal.solver import exact_bounds

        yield from exact_bounds(instance)


def by_tree_separators(instance: Instance) -> Iterator[float]:
    """The exact separator of each level, for trees."""
    if _needs_levels(instance, of_tree=True):
        from gsp_plugins.bounds.tree import tree_bounds

        yield from tree_bounds(instance)


def by_linear_programs(instance: Instance) -> Iterator[float]:
    """The linear relaxation of each level, for small graphs."""
    if _needs_levels(instance, of_tree=False) and instance.n + len(instance.edges) <= _MOST_FOR_LP:
        from gsp_plugins.bounds.lp import lp_bounds

        yield from lp_bounds(instance)


def by_packing(instance: Instance) -> Iterator[float]:
    """A feasible dual of that relaxation, for graphs of any size."""
    if _needs_levels(instance, of_tree=False):
        from gsp_plugins.bounds.packing import packing_bounds

        yield from packing_bounds(instance)
