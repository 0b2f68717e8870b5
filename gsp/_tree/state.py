"""What a decision tree holds, and what a search with it costs."""

from functools import cached_property

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import path_sums
from gsp._model.navigation import Navigator
from gsp._model.plan import Plan
from gsp._model.problem import EXACT_FLOATS, Problem


class TreeState:
    """The base of `DecisionTree`, whose members are grouped by job in the files beside this."""

    def __init__(
        self,
        problem: Problem,
        order: np.ndarray,
        guarantee: float | None = None,
        bound: float | None = None,
    ) -> None:
        self._problem = problem
        self._forest = problem.tree_of(order)
        self._navigator = Navigator(problem.graph, self._forest)
        self._cost = problem.cost_of(self._forest)
        self._guarantee = guarantee
        self._bound = bound

    @property
    def expected_cost(self) -> float:
        """`cost` over the total weight: what one search costs on average. 0 without weight."""
        total = self._problem.total_weight
        return self._cost / total if total else 0.0

    @property
    def worst_cost(self) -> int | float:
        """The cost of the dearest search; exact for integers."""
        cost, forest = self._problem.cost, self._forest
        if cost.dtype.kind == "f" or cost.sum() < EXACT_FLOATS:
            worst = float(path_sums(forest, cost).max(initial=0))
            return worst if cost.dtype.kind == "f" else int(worst)
        spent, parent = {NONE: 0}, forest.parent.tolist()
        for query in forest.order.tolist():
            spent[query] = spent[parent[query]] + cost.item(query)
        return max(spent.values())

    @cached_property
    def _plan(self) -> Plan:
        problem = self._problem
        asked = problem.first_query + self._forest.order
        return Plan(problem.places, len(problem.labels), asked, problem.edge_weight is not None)
