"""Choosing tests when answers can be wrong, by a probability for each vertex."""

from functools import lru_cache

import numpy as np

from gsp._isolation.choosing import information
from gsp._model.arrays import NONE
from gsp._model.supply import NO, Supply, ValveTree

_SUSPECTS = 6  # The tests on the way to this many of the likeliest ends are compared.
_REMEMBERED_BYTES = 10**8
_LEAST_PRICE = 1e-3  # Of the dearest test on offer. A free test must not be repeated for ever.


class Evidence:
    """What each test of a plan says about each vertex. A belief is a probability for each."""

    def __init__(self, supply: Supply, tree: ValveTree) -> None:
        self.supply, self.tree, self._parent = supply, tree, tree.parents()
        self._ends = tree.ends()
        remembered = max(1, _REMEMBERED_BYTES // len(supply.weight))
        self._is_dry = lru_cache(remembered)(lambda node: ~supply.wet(tree.shut(node)))

    def __reduce__(self) -> tuple[type, tuple[Supply, ValveTree]]:
        return Evidence, (self.supply, self.tree)

    def updated(self, belief: np.ndarray, node: int, stopped: bool, error: float) -> np.ndarray:
        """Return the belief after an answer to the test at a node, by Bayes's rule."""
        belief = belief * np.where(self._is_dry(node) == stopped, 1 - error, error)
        return belief / belief.sum()

    def suspects(self, belief: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the likeliest ends of the plan, and the chance of each."""
        chances = np.add.reduceat(belief[self.tree.line], self.tree.span[self._ends, 0])
        best = np.argsort(-chances, kind="stable")[:_SUSPECTS]
        return self._ends[best], chances[best]

    def _above(self, node: int) -> list[int]:
        path = []
        while (node := int(self._parent[node])) != NONE:
            path.append(node)
        return path

    def region(self, belief: np.ndarray, confidence: float) -> int:
        """Return the lowest node above the likeliest end that holds the target so surely."""
        end, line, span = int(self.suspects(belief)[0][0]), self.tree.line, self.tree.span
        nodes = [end, *self._above(end)]
        return next((n for n in nodes if belief[line[slice(*span[n])]].sum() >= confidence), 0)

    def next_node(self, belief: np.ndarray, shut: np.ndarray, error: float, sure: float) -> int:
        """Return the end that is `sure` enough, or else the test that tells most for its work."""
        ends, chances = self.suspects(belief)
        if chances[0] >= sure or self.tree.children[0, NO] == NONE:
            return int(ends[0])
        tests = sorted({node for end in ends.tolist() for node in self._above(end)})
        cost = self.supply.problem.cost.astype(float)
        cost[shut] = 0
        prices = np.array([2 * cost[self.tree.shut(node)].sum() for node in tests])
        prices += self.supply.test_cost
        dry = np.array([belief[self._is_dry(node)].sum() for node in tests]).clip(0, 1)
        told = [information(yes) - information(error) for yes in error + dry * (1 - 2 * error)]
        return tests[int(np.argmax(told / (prices + _LEAST_PRICE * (prices.max() or 1))))]
