"""Running a search, one answer at a time."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.place_tree import PlaceTree
from gsp._model.problem import Problem
from gsp._model.spelling import quoted
from gsp._tree.valve_walk import ValveWalk
from gsp._tree.walk import Walk

FOUND = "found"


AnyWalk = TypeVar("AnyWalk", Walk, ValveWalk)


class Searching(Generic[AnyWalk]):
    """What searches of both kinds offer, in the caller's labels."""

    def __init__(self, walk: AnyWalk) -> None:
        self._walk: AnyWalk = walk
        self._problem = walk.problem

    @property
    def done(self) -> bool:
        """Whether the search is over."""
        return self._walk.done

    @property
    def cost(self) -> int | float:
        """What the search has cost so far."""
        return self._walk.cost

    @property
    def candidates(self) -> tuple[Any, ...]:
        """The places that may still be the target."""
        return self._labels(self._walk.candidates())

    @property
    def edges(self) -> tuple[tuple[Any, Any], ...]:
        """The edges that no answer has ruled out, whether or not they can be the target."""
        return self._labels(self._walk.edges())

    def undo(self) -> None:
        """Take back the last answer, with its cost, or the last skip."""
        self._walk.undo()

    def _labels(self, places: list[int]) -> tuple[Any, ...]:
        return tuple(map(self._problem.place_label, places))

    def _ending(self) -> str:
        return "inspect the candidates"

    def _check_open(self) -> None:
        if self.done:
            raise ValueError(f"the search is over: {self._ending()}")

    def _query_place(self, query: Any) -> int:
        if self._is_yes_or_no(query):
            raise ValueError(f"{query} is not a query, so it cannot be skipped")
        return self._problem.first_query + self._problem.query_index(query)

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


class Search(Searching[Walk]):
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

    def __init__(self, problem: Problem, tree: PlaceTree, component: Hashable) -> None:
        self._problem = problem
        if self._is_yes_or_no(component):
            raise ValueError(f"{component} is not a vertex, so it names no component")
        start = None if component is None else problem.place_index(component)
        super().__init__(Walk(problem, tree, start))

    @property
    def query(self) -> Any:
        """The vertex or edge to ask about next, or None when done."""
        return None if self.done else self._problem.place_label(self._walk.now.node)

    @property
    def step(self) -> tuple[Any, ...]:
        """The queries to make in one go, beginning with `query`.

        They go on until the candidates split, or until there is one chance in three that those
        so far find the target themselves, which would spare the rest.
        """
        return self._labels(self._walk.step())

    @property
    def target(self) -> Any:
        """Where the target is. None until the end, and then if several candidates could hold it."""
        place = self._walk.target()
        return None if place == NONE else self._problem.place_label(place)

    @property
    def sides(self) -> tuple[Any, ...]:
        """One place next to the query for each side that can hold the target: a vertex if any."""
        tree, node, _, _ = self._walk.now
        return () if self.done else self._labels([side.place for side in tree.sides(node)])

    def _ending(self) -> str:
        is_known = self._walk.target() != NONE
        return f"the target is {quoted(self.target)}" if is_known else super()._ending()

    def _place_of(self, side: Any) -> int:
        problem, (tree, node, _, _) = self._problem, self._walk.now
        if isinstance(side, str) and side == FOUND and side not in problem.positions:
            return node
        if self._is_yes_or_no(side):
            raise ValueError(
                f"{side} does not say where the target is; answer with a vertex on its side, "
                f"such as one of {quoted(self.sides)}"
                + ', or with "found"'
                * tree.can_be_target(node)
            )
        return problem.place_index(side)

    def answer(self, side: Hashable) -> None:
        """Answer the current query.

        Parameters
        ----------
        side : vertex, edge or "found"
            Any candidate on the target's side, or one of the remaining `edges`, as a pair, as its
            key or as the text of its ``id``. A vertex goes before an edge that is spelt the same.
            The query itself means "found" too, and says so even if a vertex is named "found".

        Raises
        ------
        ValueError
            If the answer is impossible, or is True or False. The search stays where it was.
        """
        self._check_open()
        self._walk.answer(self._place_of(side), quoted(side))

    def skip(self, query: Any = None) -> None:
        """Give up a query that cannot be made, and plan again for the candidates that are left.

        The cost so far stays, and `undo` takes the skip back.

        Parameters
        ----------
        query : vertex or edge, optional
            By default the current one. Another of the `step`, or any later one, may be named.
            An edge may be given by its ``id`` or its key.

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
        self._walk.skip(self._walk.now.node if query is None else self._query_place(query))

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
        left, shown = len(self._walk.candidates()), self._problem.shown
        if not self.done:
            query = shown(self._walk.now.node)
            return f"<Search: ask {query} next, {left} left, cost {self.cost} so far>"
        if self._walk.target() == NONE:
            return f"<Search: ended with {left} candidates at cost {self.cost}>"
        return f"<Search: found {shown(self._walk.target())} at cost {self.cost}>"
