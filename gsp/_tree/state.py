"""What a decision tree holds, and what a search with it costs."""

from functools import cached_property

import numpy as np

from gsp._model.forest import path_sums
from gsp._model.navigation import Navigator
from gsp._model.place_tree import PlaceTree
from gsp._model.problem import Problem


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
        self._forest = problem.reduction.tree_of(order)
        self._navigator = Navigator(self._forest)
        self._cost = problem.cost_of(self._forest)
        self._guarantee = guarantee if problem.reduction.is_faithful(order) else None
        self._bound = bound

    @property
    def expected_cost(self) -> float:
        """`cost` over the total weight: what one search costs on average. 0 without weight."""
        total = self._problem.total_weight
        return self._cost / total if total else 0.0

    @property
    def worst_cost(self) -> int | float:
        """The cost of the dearest search; exact for integers."""
        spent = path_sums(self._forest, self._problem.cost)
        return spent.max(initial=0, keepdims=True).item()

    @cached_property
    def _place_tree(self) -> PlaceTree:
        return self._problem.place_tree(self._forest)
