"""The paper's algorithm for trees: bicriteria separators, within 4 + epsilon of the optimum."""

import math
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from gsp import Answer, Context, Instance
from gsp_plugins.common.ordering import in_heuristic_order
from gsp_plugins.common.size_caps import SizeCappedOracle, positive
from gsp_plugins.tree.rooting import NONE, Rooted, edge_on_cycle, rooted
from gsp_plugins.tree.separators import MOST_STATES, cheapest_separator

_FINEST_DELTA = 1e-12  # Finer rounding would be lost in that of floats.
_COARSEST_DELTA = 0.99


def _in_good_order(
    instance: Instance, tree: Rooted, separator: np.ndarray, context: Context
) -> np.ndarray:
    """Ask first what takes most weight off the heaviest side for its cost (Smith's rule).

    Free queries come before all others, as the heuristic would ask them, to keep the tree shallow.
    """
    cost = instance.cost[separator]
    if len(separator) == 1:
        return separator
    total, has_parent = tree.below[tree.order[0]], tree.parent != NONE
    heaviest = total - tree.below
    np.maximum.at(heaviest, tree.parent[has_parent], tree.below[has_parent])
    free, paid = separator[cost == 0], separator[cost > 0]
    if len(free) > 2:
        free = in_heuristic_order(instance, free, context)
    with np.errstate(over="ignore"):
        rate = (total - heaviest[paid]) / instance.cost[paid]
    return np.concatenate([free, paid[np.argsort(-rate, kind="stable")]])


class Tree(SizeCappedOracle):
    """Forests only: the separator FPTAS, within 4 + epsilon of the optimum."""

    name = "tree"

    def __init__(
        self, epsilon: float = 0.1, max_vertices: int = 1_000_000, max_states: int = MOST_STATES
    ) -> None:
        super().__init__(max_vertices=max_vertices)
        self._most_states = positive("max_states", max_states)
        epsilon = 0.0 if epsilon == 0 else float(positive("epsilon", epsilon))
        self._delta = min(_COARSEST_DELTA, epsilon / (4 + epsilon))

    def check(self, instance: Instance, labels: Sequence[Hashable]) -> None:
        """Refuse a graph that has a cycle or is too large."""
        if (edge := edge_on_cycle(instance)) is not None:
            raise ValueError(
                f"the graph must be a forest for oracle 'tree' and for separators, but the edge "
                f"{(labels[edge[0]], labels[edge[1]])!r} lies on a cycle; 'auto' takes any graph"
            )
        super().check(instance, labels)

    def _separate(
        self,
        instance: Instance,
        tree: Rooted,
        alpha: float,
        delta: float,
        time_left: Callable[[], float],
    ) -> np.ndarray:
        """Round weights down to multiples of delta W / (alpha n), which bounds the lists.

        The best separator stays feasible, and no component gains more than delta W / alpha.
        """
        weight, total = instance.weight, float(instance.weight.sum())
        capacity = total / alpha
        if delta >= _FINEST_DELTA and total > 0:
            capacity = np.count_nonzero(weight) / delta
            weight = np.floor(weight / total * (alpha * capacity))
            capacity *= 1 + _FINEST_DELTA
        return cheapest_separator(instance, tree, weight, capacity, time_left, self._most_states)

    def separator(self, instance: Instance, alpha: float, delta: float) -> np.ndarray:
        """Return the vertices of a forest that `gsp.separator` asks for."""
        return self._separate(instance, rooted(instance), alpha, delta, lambda: math.inf)

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a separator that is no dearer than the best one into halves."""
        tree = rooted(instance)
        separator = self._separate(instance, tree, 2, self._delta, context.time_left)
        ordered = _in_good_order(instance, tree, separator, context)
        return Answer(ordered, separator_slack=self._delta)
