"""A search by isolation tests under way. `IsolationSearch` and the command both drive one."""

import numbers
from typing import Any, NamedTuple

import numpy as np

from gsp._engine.run import Run, checked_seed
from gsp._engine.starts import find_good_tree
from gsp._isolation.beliefs import Evidence
from gsp._isolation.planning import plan_tests
from gsp._model.clock import Clock
from gsp._tree.walk import History


class Standing(NamedTuple):
    """Where a search stands."""

    evidence: Evidence  # With the network and the plan in use.
    node: int  # The next test, or the end.
    shut: np.ndarray  # The valves as the last test left them.
    spent: int | float
    belief: np.ndarray | None  # None if answers are never wrong.


def _check_chance(name: str, value: Any, is_valid: bool, allowed: str) -> None:
    if not is_valid:
        raise ValueError(f"{name} must be a chance {allowed}, not {value!r}")


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


class ValveWalk(History[Standing]):
    """With true answers it follows the plan. With wrong ones it picks among the plan's tests."""

    def __init__(self, evidence: Evidence, error: float, confidence: float) -> None:
        is_valid = _is_number(error) and 0 <= error < 0.5
        _check_chance("error", error, is_valid, "from 0 to under 0.5, where answers tell nothing")
        is_valid = _is_number(confidence) and (
            0 < confidence < 1 or (confidence == 1 and not error)
        )
        _check_chance("confidence", confidence, is_valid, "above 0 and below 1")
        self.error, self.confidence, weight = (
            float(error),
            float(confidence),
            evidence.supply.weight,
        )
        belief = weight / weight.sum() if error and weight.any() else None
        start = Standing(evidence, 0, np.empty(0, np.int64), 0, belief)
        super().__init__(evidence.supply.problem, self._chosen(start))

    def _chosen(self, standing: Standing) -> Standing:
        evidence, _, shut, _, belief = standing
        if belief is None:
            return standing
        return standing._replace(node=evidence.next_node(belief, shut, self.error, self.confidence))

    @property
    def done(self) -> bool:
        """Whether the search is over."""
        return self.now.evidence.tree.is_end(self.now.node)

    @property
    def cost(self) -> int | float:
        """The work so far. At the end, the valves have been opened again."""
        evidence, _, shut, spent, _ = self.now
        return spent + evidence.supply.turning_cost(shut) if self.done else spent

    def shut(self) -> np.ndarray:
        """Return the edges that are shut during the next test, or none at the end."""
        return self.now.shut[:0] if self.done else self.now.evidence.tree.shut(self.now.node)

    def probability(self) -> float:
        """Return the chance that the likeliest end of the plan holds the target."""
        evidence, node, _, _, belief = self.now
        if belief is None:
            belief, left = np.zeros(len(evidence.supply.weight)), evidence.tree.candidates(node)
            belief[left] = evidence.supply.weight[left]
            return 1.0 if self.done else float(evidence.suspects(belief)[1][0] / belief.sum())
        return min(1.0, float(evidence.suspects(belief)[1][0]))

    def candidates(self) -> list[int]:
        """Return the vertices that are left, or that hold the target with the confidence asked."""
        evidence, node, _, _, belief = self.now
        if belief is not None and not self.done:
            node = evidence.region(belief, self.confidence)
        return evidence.tree.candidates(node).tolist()

    def edges(self) -> list[int]:
        """Return the places of the edges that touch a candidate."""
        edges = self.now.evidence.supply.edges_at(np.array(self.candidates()))
        return (len(self.problem.labels) + edges).tolist()

    def observe(self, stopped: bool) -> None:
        """Turn the valves for the next test, and take its answer."""
        (evidence, node, before, spent, belief), shut = self.now, self.shut()
        spent += evidence.supply.test_cost + evidence.supply.turning_cost(np.setxor1d(shut, before))
        if belief is not None:
            belief = evidence.updated(belief, node, stopped, self.error)
        below = int(evidence.tree.children[node, int(stopped)])
        self.push(self._chosen(Standing(evidence, below, shut, spent, belief)))

    def skip(self, place: int) -> None:
        """Plan again without a valve. From now on it counts as open."""
        (evidence, node, shut, spent, belief), edge = self.now, place - len(self.problem.labels)
        if not evidence.supply.has_valve[edge]:
            raise ValueError(f"{self.problem.shown(place)} has no valve that is still in use")
        supply, run = (
            evidence.supply.without_valve(edge),
            Run(checked_seed(0), Clock(None), 1, find_good_tree),
        )
        left = evidence.tree.candidates(node if belief is None else 0)
        tree = plan_tests(supply, run, left, shut[supply.has_valve[shut]])
        self.push(self._chosen(Standing(Evidence(supply, tree), 0, shut, spent, belief)))
