"""Running a decision tree, one answer at a time."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from gsp._engine.replanning import without_query
from gsp._model.arrays import NONE
from gsp._model.plan import Plan
from gsp._model.problem import Problem

FOUND = "found"


class _State(NamedTuple):
    plan: Plan
    node: int  # The top of the candidates' subtree.
    is_found: bool  # Whether the query at `node` has met the target.
    cost: int | float


class Search:
    """A search under way. `DecisionTree.search` starts one.

    With vertex queries it ends when a query finds the target, so the last candidate is asked
    too. With edge queries it ends when one candidate is left. Under ``queryable`` or a
    ``resolution``, or after a `skip`, it may end with several `candidates` to inspect.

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

    def __init__(self, problem: Problem, plan: Plan, component: Hashable) -> None:
        self._problem = problem
        if not len(problem.labels):
            raise ValueError("the graph has no vertex to find")
        if component is None and len(plan.children(NONE)) > 1:
            raise ValueError(
                "the graph has several components, and no query tells them apart; "
                "name any vertex of the target's as the component"
            )
        place = 0 if component is None else problem.place_index(component)
        self._states = [_State(plan, plan.towards(NONE, place), False, 0)]

    @property
    def done(self) -> bool:
        """Whether the search is over."""
        plan, node, is_found, _ = self._states[-1]
        return is_found or not plan.is_asked[node]

    @property
    def query(self) -> Any:
        """The vertex or edge to ask about next, or None when done."""
        return None if self.done else self._problem.place_label(self._states[-1].node)

    @property
    def step(self) -> tuple[Any, ...]:
        """The queries to make before the candidates next split, beginning with `query`."""
        return self._labels(self._step())

    def _step(self) -> list[int]:
        return [] if self.done else self._states[-1].plan.step(self._states[-1].node)

    def _labels(self, places: list[int]) -> tuple[Any, ...]:
        return tuple(map(self._problem.place_label, places))

    @property
    def target(self) -> Any:
        """Where the target is. None until the end, and then if several candidates could hold it."""
        place = self._target()
        return None if place == NONE else self._problem.place_label(place)

    def _target(self) -> int:
        places = self._candidates() if self.done else []
        if len(places) > 1:
            places = [place for place in places if self._problem.place_weight[place] > 0]
        return places[0] if len(places) == 1 else NONE

    @property
    def cost(self) -> int | float:
        """What the answered queries have cost."""
        return self._states[-1].cost

    def _places(self) -> np.ndarray:
        plan, node, is_found, _ = self._states[-1]
        return np.array([node]) if is_found else plan.candidates(node)

    def _candidates(self) -> list[int]:
        places, plan = self._places(), self._states[-1].plan
        is_vertex = places < plan.n
        lists_edges = plan.edges_are_targets or not is_vertex.any()
        return (places if lists_edges else places[is_vertex]).tolist()

    @property
    def candidates(self) -> tuple[Any, ...]:
        """The vertices that may still be the target and, with ``edge_weight``, the edges."""
        return self._labels(self._candidates())

    @property
    def edges(self) -> tuple[tuple[Any, Any], ...]:
        """The edges that no answer has ruled out, whether or not they can be the target."""
        places = self._places()
        return self._labels(places[places >= len(self._problem.labels)].tolist())

    @property
    def sides(self) -> tuple[Any, ...]:
        """One place next to the query for each side that can hold the target: a vertex if any."""
        plan, node = self._states[-1][:2]
        return () if self.done else self._labels([side.place for side in plan.sides(node)])

    def _check_open(self) -> None:
        if self.done:
            known = self._target() != NONE
            ending = f"the target is {self.target!r}" if known else "inspect the candidates"
            raise ValueError(f"the search is over: {ending}")

    def _place_of(self, side: Any) -> int:
        problem = self._problem
        if isinstance(side, str) and side == FOUND and side not in problem.positions:
            return self._states[-1].node
        if self._is_yes_or_no(side):
            raise ValueError(
                f"{side} does not say where the target is; answer with a vertex on its side, "
                f"such as one of {self.sides!r}" + ', or with "found"' * self._can_find()
            )
        return problem.place_index(side)

    def _is_yes_or_no(self, value: Any) -> bool:
        """Say whether a truth value, or a pair with one, would pass for the vertex 0 or 1."""
        positions = self._problem.positions
        if (
            isinstance(value, tuple)
            and len(value) == 2
            and all(isinstance(end, Hashable) for end in value)
        ):
            return value not in positions and any(map(self._is_yes_or_no, value))
        if not isinstance(value, bool | np.bool_):
            return False
        label = self._problem.labels[positions[value]] if value in positions else None
        return not isinstance(label, bool | np.bool_)

    def _can_find(self) -> bool:
        return self._problem.queries == "vertex" or self._problem.limits is not None

    def answer(self, side: Hashable) -> None:
        """Answer the current query.

        Parameters
        ----------
        side : vertex, edge or "found"
            Any candidate on the target's side, or one of the remaining `edges`, as a pair or as
            the text of its ``id``. A vertex goes before an edge that is spelt the same. The query
            itself means "found" too, and is the way to say it if a vertex is named "found".

        Raises
        ------
        ValueError
            If the answer is impossible, or is True or False. The search stays where it was.
        """
        self._check_open()
        self._answer(self._place_of(side), repr(side))

    def _answer(self, place: int, shown: str) -> None:
        plan, node, _, cost = self._states[-1]
        if not plan.holds(node, place):
            raise ValueError(f"{shown} is no longer a candidate, so it names no side")
        below = node if place == node else plan.towards(node, place)
        is_bare_edge = place >= plan.n and (place == node or plan.forest.size[below] == 1)
        if is_bare_edge and self._problem.limits is None:
            raise ValueError("an edge is never the target; name a vertex on the target's side")
        cost += self._problem.cost.item(node - self._problem.first_query)
        self._states.append(_State(plan, below, place == node, cost))

    def skip(self, query: Any = None) -> None:
        """Give up a query that cannot be made, and plan again for the candidates that are left.

        The cost so far stays, and `undo` takes the skip back.

        Parameters
        ----------
        query : vertex or edge, optional
            By default the current one. Another of the `step`, or any later one, may be named.
            An edge may be given by its ``id``.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> search = gsp.solve(nx.path_graph(3), weight=[2, 3, 1]).search()
        >>> search.query
        1
        >>> search.skip()
        >>> search.query
        0
        """
        self._check_open()
        if self._is_yes_or_no(query):
            raise ValueError(f"{query} is not a query; call skip() to skip the current one")
        problem, node = self._problem, self._states[-1].node
        self._skip(node if query is None else problem.first_query + problem.query_index(query))

    def _skip(self, place: int) -> None:
        plan, node, _, cost = self._states[-1]
        if not (plan.holds(node, place) and plan.places.queryable[place]):
            raise ValueError(f"{self._problem.place_label(place)!r} is not a query that is left")
        fresh = without_query(plan, node, place)
        top = fresh.towards(int(plan.forest.parent[node]), node)
        self._states.append(_State(fresh, top, False, cost))

    def undo(self) -> None:
        """Take back the last answer, with its cost, or the last skip."""
        if len(self._states) == 1:
            raise ValueError("there is no answer to undo")
        self._states.pop()

    def run(self, ask: Callable[[Any], Hashable]) -> Any:
        """Answer every query with ``ask(query)``, and return the `target`.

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
        left, shown = len(self._candidates()), self._problem.shown
        if not self.done:
            query = shown(self._states[-1].node)
            return f"<Search: ask {query} next, {left} left, cost {self.cost} so far>"
        if self._target() == NONE:
            return f"<Search: ended with {left} candidates at cost {self.cost}>"
        return f"<Search: found {shown(self._target())} at cost {self.cost}>"
