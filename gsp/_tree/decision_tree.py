"""The result of a solve: its queries, its proofs, and the start of a search."""

import math
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any, NoReturn

from gsp._engine.bounds import lower_bound
from gsp._engine.run import checked_jobs
from gsp._engine.worst.bound import least_height
from gsp._model.arrays import NONE
from gsp._model.clock import Clock
from gsp._model.forest import forest_of, payments
from gsp._model.instance import Objective, QueryKind
from gsp._model.spelling import quoted
from gsp._tree import summary
from gsp._tree.outputs import TreeOutputs
from gsp._tree.search import Search
from gsp.kernels._choice import working_for

_BOUND_MARGIN = 1e-9  # Bounds are computed in floating point, and lowered by more than it errs.
_EXACT_PROOFS = 10**12  # Up to this integer cost, "optimal" cannot be off by even one.


class _ReadOnlyDict(dict[Any, Any]):
    """Unlike a mapping proxy, this pickles and passes for a dict."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("a tree cannot be changed; dict(tree.parents) makes a copy")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class DecisionTree(TreeOutputs):
    """A strategy that finds any target: one tree of queries for each component of the graph.

    `gsp.solve`, `gsp.from_order`, `gsp.from_linkage` and `gsp.load` make these; the constructor
    is private. A query is a vertex, or an edge ``(u, v)`` with u before v in `vertices`.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> tree = gsp.solve(nx.path_graph("abcdefg"))
    >>> tree.cost, tree.height, tree.roots
    (17, 3, ('d',))
    >>> tree.queries_for("a")
    ('d', 'b', 'a')
    """

    __module__ = "gsp"

    @property
    def queries(self) -> QueryKind:
        """What a query is: ``"vertex"`` or ``"edge"``."""
        return self._problem.queries

    @property
    def objective(self) -> Objective:
        """What was minimised, and what the proofs speak of: ``"average"`` or ``"worst"``."""
        return self._problem.objective

    @property
    def cost(self) -> int | float:
        """The sum over targets of weight times the cost of finding it; exact for integers."""
        return self._cost

    @property
    def height(self) -> int:
        """The most queries that any target takes."""
        return int(self._navigator.depth.max(initial=0))

    @property
    def guarantee(self) -> float | None:
        """The factor from the optimum that the run proved, or None."""
        return self._guarantee

    @property
    def optimal(self) -> bool:
        """Whether the run proved that no tree is cheaper, by its `objective`."""
        return self._guarantee == 1

    @property
    def vertices(self) -> tuple[Any, ...]:
        """The labels of the vertices, in the graph's order."""
        return self._vertices

    @cached_property
    def _vertices(self) -> tuple[Any, ...]:
        return tuple(self._problem.labels)

    @property
    def order(self) -> tuple[Any, ...]:
        """The asked queries, each before its descendants. Reversed, an elimination order."""
        return self._order

    @cached_property
    def _order(self) -> tuple[Any, ...]:
        return self._named(self._forest.order.tolist())

    @property
    def parents(self) -> Mapping[Any, Any]:
        """From each query to the one before it, or to None for a first query."""
        return self._parents

    @cached_property
    def _parents(self) -> Mapping[Any, Any]:
        names = [*self._problem.query_labels, None]
        above = self._forest.parent[self._forest.order].tolist()
        return _ReadOnlyDict(zip(self.order, map(names.__getitem__, above), strict=True))

    @property
    def roots(self) -> tuple[Any, ...]:
        """The first query of each component that needs one."""
        return self._named(self._navigator.children(NONE).tolist())

    def _named(self, queries: list[int]) -> tuple[Any, ...]:
        return tuple(map(self._problem.query_labels.__getitem__, queries))

    def children(self, query: Any) -> tuple[Any, ...]:
        """Return the queries that can come right after one.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> sorted(gsp.solve(nx.path_graph(7)).children(3))
        [1, 5]
        """
        index = self._problem.query_index(query)
        if not self._forest.size[index]:
            raise ValueError(f"{quoted(query)} is never asked: it is forbidden or not needed")
        return self._named(self._navigator.children(index).tolist())

    def queries_for(self, target: Hashable) -> tuple[Any, ...]:
        """Return the queries that find a target, first to last.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(4), queries="edge").queries_for(0)
        ((1, 2), (0, 1))
        """
        problem = self._problem
        place = (problem.place_index if problem.edges_are_targets else problem.vertex_index)(target)
        return tuple(map(problem.place_label, self._place_tree.path(place)))

    def lower_bound(
        self, time_limit: float | None = None, *, n_jobs: int | None = 1
    ) -> int | float:
        """Return a number that is provably at most the cost of every tree of this graph.

        With the objective "worst", it is at most the `worst_cost` of every tree instead.
        The tree remembers its best bound, and from then on shows it in its summary.

        Parameters
        ----------
        time_limit : float, optional
            Seconds to spend. More never gives a weaker bound. None does a fixed amount of
            work, which takes a few seconds.
        n_jobs : int or None
            Threads that work on a graph with cycles; -1 uses every core. They give the same
            bounds as one thread, sooner.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> tree = gsp.from_order(nx.path_graph(7), range(7))
        >>> tree.lower_bound()
        17
        >>> tree
        <DecisionTree: 7 vertices, ... cost 28, ... at most 1.65 times the optimum>
        """
        clock, n_jobs, reached = Clock(time_limit), checked_jobs(n_jobs), self._minimised
        is_integral = isinstance(reached, int)
        if self.optimal and not (is_integral and reached >= _EXACT_PROOFS):
            self._bound = reached
            return reached
        found = reached / (self._guarantee or math.inf)
        if not self.optimal:
            with working_for(time_limit):
                found = max(found, self._proved_bound(clock, n_jobs))
        found *= 1 - _BOUND_MARGIN
        bound = math.ceil(found) if is_integral else found
        self._bound = max(self._bound or bound, bound)
        return self._bound

    @property
    def _minimised(self) -> int | float:
        return self.worst_cost if self.objective == "worst" else self.cost

    def _proved_bound(self, clock: Clock, n_jobs: int | None) -> float:
        instance = self._problem.labelled_instance()
        order = self._problem.reduction.inner_order(self._forest.order)
        if self.objective == "worst":
            return least_height(instance, order, clock, n_jobs)
        return lower_bound(instance, payments(instance, forest_of(instance, order)), clock, n_jobs)

    def search(self, component: Hashable = None) -> Search:
        """Start a search, to be answered step by step.

        Parameters
        ----------
        component : vertex, optional
            Any vertex of the target's component. A disconnected graph needs it.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).search()
        <Search: ask 3 next, 7 left, cost 0 so far>
        """
        return Search(self._problem, self._place_tree, component)

    def _summary(self) -> list[str]:
        facts = [
            summary.counted(len(self._problem.labels), "vertex", "vertices"),
            f"{self.queries} queries",
            f"cost {summary.number(self.cost)}",
            f"{summary.number(self.expected_cost)} a search",
            f"height {self.height}",
            self.objective == "worst" and f"worst cost {summary.number(self.worst_cost)}",
            summary.quality(self._minimised, self._guarantee, self._bound),
        ]
        return [fact for fact in facts if fact]

    def __repr__(self) -> str:
        return f"<DecisionTree: {', '.join(self._summary())}>"

    def _repr_html_(self) -> str:
        first = (self._problem.first_query + self._navigator.children(NONE)[:1]).tolist()
        return summary.as_html(
            [*self._summary(), *(f"ask {self._problem.shown(place)} first" for place in first)]
        )
