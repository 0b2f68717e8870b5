"""The result of `gsp.isolate`, and a search with it."""

import os
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from gsp._export.chart import chart_of
from gsp._export.page import write_page
from gsp._export.table import write_table
from gsp._export.valve_steps import sheet_of_valves
from gsp._isolation.beliefs import Evidence
from gsp._model.forest import path_sums
from gsp._model.supply import Supply, ValveTree
from gsp._plot.pictures import draw_plan
from gsp._storage.fields import SavedPlan
from gsp._tree import summary
from gsp._tree.search import Searching
from gsp._tree.storing import Storable
from gsp._tree.valve_walk import ValveWalk


class IsolationSearch(Searching[ValveWalk]):
    """A search by isolation tests under way. `IsolationPlan.search` starts one.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> search = gsp.isolate(nx.path_graph("sabc"), sources={"s"}).search()
    >>> search.shut
    (('a', 'b'),)
    >>> search.observe(True)  # The loss stopped.
    >>> search.candidates, search.shut
    (('b', 'c'), (('b', 'c'),))
    >>> search.observe(False)
    >>> search.done, search.candidates, search.edges, search.cost
    (True, ('b',), (('a', 'b'), ('b', 'c')), 6)
    """

    __module__ = "gsp"

    @property
    def shut(self) -> tuple[tuple[Any, Any], ...]:
        """All edges that are shut during the next test. Every other valve is open."""
        return self._labels((self._problem.first_query + self._walk.shut()).tolist())

    @property
    def probability(self) -> float:
        """How sure the search is: the chance that its likeliest final stretch holds the target."""
        return self._walk.probability()

    def observe(self, stopped: bool) -> None:
        """Answer the test: True if the loss stopped while `shut` was shut, and False if not.

        Raises
        ------
        ValueError
            For any other answer, or if the search is over. The search stays where it was.
        """
        self._check_open()
        if not isinstance(stopped, bool | np.bool_):
            raise ValueError(
                f"the answer must be True, if the loss stopped, or False, not {stopped!r}"
            )
        self._walk.observe(bool(stopped))

    def skip(self, edge: Any) -> None:
        """Give up a valve that is stuck, and plan again with that edge open.

        The edge is a pair or its name. The cost so far stays, and `undo` takes the skip back.
        """
        self._check_open()
        self._walk.skip(self._query_place(edge))

    def run(self, test: Callable[[tuple[tuple[Any, Any], ...]], bool]) -> tuple[Any, ...]:
        """Answer every test with ``test(shut)``, and return the final `candidates`."""
        while not self.done:
            self.observe(test(self.shut))
        return self.candidates

    def __repr__(self) -> str:
        left = summary.counted(len(self._walk.candidates()), "candidate", "candidates")
        state = "ended" if self.done else f"test with {len(self._walk.shut())} shut next"
        sure = f", {self.probability:.0%} sure" if self._walk.error else ""
        return f"<IsolationSearch: {state}, {left}{sure}, work {summary.number(self.cost)}>"


class IsolationPlan(Storable[SavedPlan]):
    """Which valves to shut first, and which next after each answer.

    `gsp.isolate` and `gsp.load` make these; the constructor is private.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.isolate(nx.path_graph("sabc"), sources={"s"})
    <IsolationPlan: 4 vertices, 3 tests, work 6 a search, 6 at most>
    """

    __module__ = "gsp"

    def __init__(self, supply: Supply, tree: ValveTree) -> None:
        self._supply, self._tree = supply, tree

    def _saved(self) -> SavedPlan:
        return SavedPlan(self._supply, self._tree)

    @cached_property
    def _charges(self) -> np.ndarray:
        return self._tree.charges(self._supply)

    @property
    def expected_cost(self) -> float:
        """The work of an average search: its tests, and every shutting and opening of a valve."""
        mass = self._tree.masses(self._supply.weight)
        return float((self._charges * mass).sum() / mass[0]) if mass[0] else 0.0

    @property
    def worst_cost(self) -> int | float:
        """The work of the dearest search."""
        return path_sums(self._tree.as_forest(), self._charges).max(keepdims=True).item()

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self._supply, self._tree)

    def search(self, error: float = 0, confidence: float = 0.95) -> IsolationSearch:
        """Start a search, to be answered test by test.

        Parameters
        ----------
        error : float
            The chance that an answer is wrong, below 0.5. Above 0, the search keeps a probability
            for each vertex, and repeats tests or goes back as the answers call for.
        confidence : float
            With an `error`, the search ends once one final stretch is this likely.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> search = gsp.isolate(nx.path_graph("sa"), sources={"s"}).search(error=0.1)
        >>> search.observe(True)
        >>> search.done, search.probability
        (False, 0.9)
        >>> search.observe(True)
        >>> search.done, search.candidates
        (True, ('a',))
        """
        return IsolationSearch(ValveWalk(self._evidence, error, confidence))

    def save_table(self, path: str | os.PathLike[str]) -> None:
        """Write the plan as CSV, with a row for each test and each of its two answers.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.isolate(nx.path_graph("sabc"), sources={"s"}).save_table("plan.csv")
        """
        chart = chart_of(self._supply.problem, None)
        write_table(path, sheet_of_valves(self._supply, self._tree, chart))

    def save_page(self, path: str | os.PathLike[str], pos: Any = None) -> None:
        """Write the plan as one HTML file that works offline. `pos` is as for `DecisionTree.plot`.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.isolate(nx.path_graph("sabc"), sources={"s"}).save_page("plan.html")
        """
        chart = chart_of(self._supply.problem, pos)
        sheet = sheet_of_valves(self._supply, self._tree, chart)
        write_page(path, sheet, chart, summary.for_a_crew(self.expected_cost, self.worst_cost))

    def plot(self, ax: Any = None, *, pos: Any = None) -> Any:
        """Draw the final stretches, and when each valve is first shut. Return the matplotlib axes.

        `ax` and `pos` are as for `DecisionTree.plot`.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.isolate(nx.path_graph("sabc"), sources={"s"}).plot().figure.savefig("plan.png")
        """
        return draw_plan(self._supply, self._tree, ax, pos)

    def __repr__(self) -> str:
        facts = (
            summary.counted(len(self._supply.problem.labels), "vertex", "vertices"),
            summary.counted(len(self._tree.span) // 2, "test", "tests"),
            f"work {summary.number(self.expected_cost)} a search",
            f"{summary.number(self.worst_cost)} at most",
        )
        return f"<IsolationPlan: {', '.join(facts)}>"
