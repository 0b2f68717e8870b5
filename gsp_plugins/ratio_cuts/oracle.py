"""What the ratio-cut oracles do before and after their solvers."""

import math

import numpy as np

from gsp import Answer, Context, Instance
from gsp_plugins.common.components import components_after, induced
from gsp_plugins.common.numbers import is_whole
from gsp_plugins.common.ordering import in_heuristic_order
from gsp_plugins.common.size_caps import SizeCappedOracle
from gsp_plugins.ratio_cuts.cuts import (
    A,
    B,
    RatedCut,
    S,
    better,
    dealt,
    largest_product,
    one_vertex_cut,
    queries_of,
    quotient,
    rated,
)

_TINY = 1e-100  # Scaled values stay above this, so that their products stay normal floats.
_ROUNDING = 1e-12  # A bound is made of sums of positive floats, and lowered by more than they err.


def _next_below(instance: Instance, queries: np.ndarray, ratio: float) -> float:
    """Return a ceiling on every lower ratio than a cut's. Fractions of integers lie apart."""
    if not (ratio and is_whole(instance.cost) and is_whole(instance.weight)):
        return ratio
    return ratio * (1 - 1 / float(instance.cost[queries].sum() * instance.weight.sum() ** 2))


class RatioOracle(SizeCappedOracle):
    """An oracle that finds a cut and a lower bound on the ratio of all cuts."""

    def _solve(self, instance: Instance, context: Context) -> tuple[RatedCut, float]:
        """Return a cut of finite ratio and a lower bound, which is 0 if nothing is proved.

        The instance is connected, its costs are in (0, 1] and its weights add up to 1.
        """
        raise NotImplementedError

    def _solve_scaled(self, instance: Instance, context: Context) -> tuple[np.ndarray, float]:
        """Scale the instance, and cap the costs that are too high for any best cut.

        Lower costs can only lower the best ratio, so the bound holds for the true ones. A cut
        with a capped query may be far dearer than it looks, but it always loses to `simple`.
        """
        if instance.n == 1:
            side = np.array([S])
            return side, rated(instance, side).ratio
        total = float(instance.weight.sum())
        weight = np.where(instance.weight > 0, np.maximum(instance.weight / total, _TINY), 0)
        shares = Instance(instance.edges, instance.cost, weight, instance.queries)
        simple = one_vertex_cut(shares)
        ceiling = min(2 * simple.ratio * largest_product(shares), float(instance.cost.max()))
        cost = np.minimum(instance.cost, ceiling) / ceiling
        scaled = Instance(instance.edges, np.maximum(cost, _TINY), weight, instance.queries)
        cut, bound = self._solve(scaled, context)
        cut = better(cut, rated(scaled, simple.side))
        if cost.min() < _TINY or np.any(weight == _TINY) or not 0 < bound < math.inf:
            return cut.side, 0.0
        return cut.side, quotient([min(bound, cut.ratio), ceiling], [total, total])

    def _find(self, instance: Instance, context: Context) -> tuple[np.ndarray, float]:
        """Free queries never hurt a cut. If they make none, one component has all the weight."""
        free = np.flatnonzero(instance.cost == 0)
        if not len(free):
            return self._solve_scaled(instance, context)
        cut = dealt(instance, free)
        if cut.ratio == 0:
            return cut.side, 0.0
        component = components_after(instance, free)
        is_inside = component == component[instance.weight.argmax()]
        side = np.where(cut.side == S, S, B)
        side[is_inside], bound = self._solve_scaled(induced(instance, is_inside, free), context)
        return side, bound

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return one cut, in the order in which the heuristic would ask its queries."""
        side, bound = self._find(instance, context)
        queries, ratio = queries_of(instance, side), rated(instance, side).ratio
        if len(queries) > 1:
            queries = in_heuristic_order(instance, queries, context)
        bound = bound * (1 - _ROUNDING) if bound < math.inf else 0.0
        if bound > _next_below(instance, queries, ratio):
            bound = ratio
        return Answer(queries, side=np.flatnonzero(side == A), ratio_bound=bound)

    cut_edges = cut
