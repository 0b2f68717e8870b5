"""Running a decision tree, one answer at a time."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.navigation import Navigator
from gsp._model.problem import Problem

FOUND = "found"


class _Place(NamedTuple):
    query: int  # NONE once the target is known.
    witness: int  # A candidate; at the end, the target.
    cost: int | float


class Search:
    """A search under way. `DecisionTree.search` starts one.

    With vertex queries it ends when a query finds the target, so the last candidate is asked
    too. With edge queries it ends when one candidate is left.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> search = gsp.solve(nx.path_graph("abcdefg")).search()
    >>> search.query
    'd'
    >>> search.answer("e")
    >>> search.query, search.candidates, search.cost
    ('f', ('e', 'f', 'g'), 1)
    >>> search.answer("found")
    >>> search.done, search.target, search.cost
    (True, 'f', 2)
    """

    __module__ = "gsp"

    def __init__(self, problem: Problem, navigator: Navigator, component: Hashable) -> None:
        self._problem, self._navigator = problem, navigator
        if not len(problem.labels):
            raise ValueError("the graph has no vertex to find")
        witness = 0 if component is None else problem.vertex_index(component)
        root = (navigator.path(witness) or [NONE])[0]
        self._places = [_Place(root, witness, 0)]
        if component is None and len(self._candidates()) < len(problem.labels):
            raise ValueError(
                "the graph has several components, and no query tells them apart; "
                "name any vertex of the target's as the component"
            )

    @property
    def done(self) -> bool:
        """Whether the target is known."""
        return self._places[-1].query == NONE

    @property
    def query(self) -> Any:
        """The vertex or edge to ask about next, or None when done."""
        return None if self.done else self._problem.query_labels[self._places[-1].query]

    @property
    def target(self) -> Any:
        """The vertex that was found, or None until then."""
        return self._problem.labels[self._places[-1].witness] if self.done else None

    @property
    def cost(self) -> int | float:
        """What the answered queries have cost."""
        return self._places[-1].cost

    def _candidates(self) -> np.ndarray:
        query, witness, _ = self._places[-1]
        return np.array([witness]) if self.done else self._navigator.candidates(query)

    @property
    def candidates(self) -> tuple[Any, ...]:
        """The vertices that may still be the target, in the graph's order."""
        return tuple(self._problem.labels[v] for v in np.sort(self._candidates()).tolist())

    @property
    def sides(self) -> tuple[Any, ...]:
        """One vertex next to the query for each side that can hold the target."""
        if self.done:
            return ()
        query, navigator = self._places[-1].query, self._navigator
        instance = navigator.instance
        near = instance.neighbors(query) if instance.queries == "vertex" else instance.edges[query]
        first_of_side: dict[int, int] = {}
        for vertex in near.tolist():
            if navigator.is_candidate(query, vertex):
                child = navigator.child_towards(query, vertex)
                first_of_side.setdefault(~vertex if child == NONE else child, vertex)
        return tuple(self._problem.labels[vertex] for vertex in first_of_side.values())

    def answer(self, side: Hashable) -> None:
        """Answer the current query.

        Parameters
        ----------
        side : vertex or "found"
            Any candidate on the target's side. The queried vertex itself means "found" too,
            and is the way to say it in a graph that has a vertex named "found".

        Raises
        ------
        ValueError
            If the answer is impossible. The search stays where it was.
        """
        problem, (query, _, cost) = self._problem, self._places[-1]
        if self.done:
            raise ValueError(f"the search is over: the target is {self.target!r}")
        if isinstance(side, str) and side == FOUND and side not in problem.positions:
            if problem.queries == "edge":
                raise ValueError("an edge is never the target; name a vertex on the target's side")
            vertex = query
        else:
            vertex = problem.vertex_index(side)
        if not self._navigator.is_candidate(query, vertex):
            raise ValueError(f"{side!r} is no longer a candidate, so it names no side")
        cost += problem.cost.item(query)
        self._places.append(_Place(self._navigator.child_towards(query, vertex), vertex, cost))

    def undo(self) -> None:
        """Take back the last answer, and its cost."""
        if len(self._places) == 1:
            raise ValueError("there is no answer to undo")
        self._places.pop()

    def run(self, ask: Callable[[Any], Hashable]) -> Any:
        """Answer every query with ``ask(query)``, and return the target.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> search = gsp.solve(nx.path_graph(7)).search()
        >>> search.run(lambda v: "found" if v == 4 else v + 1 if v < 4 else v - 1)
        4
        """
        while not self.done:
            self.answer(ask(self.query))
        return self.target

    def __repr__(self) -> str:
        if self.done:
            return f"<Search: found {self.target!r} at cost {self.cost}>"
        left = len(self._candidates())
        return f"<Search: ask {self.query!r} next, {left} left, cost {self.cost} so far>"
