"""The result of a solve."""

import math
import os
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any, Literal, NoReturn

import numpy as np

from gsp._clusters.by_separation import by_separation
from gsp._clusters.by_weight import by_weight
from gsp._clusters.hierarchy import Hierarchy, flat_labels, linkage
from gsp._engine.bounds import lower_bound
from gsp._engine.run import checked_jobs
from gsp._export.page import write_page
from gsp._export.steps import sheet_of
from gsp._export.table import write_table
from gsp._model.arrays import NONE
from gsp._model.clock import Clock
from gsp._model.forest import forest_of, path_sums, payments
from gsp._model.instance import QueryKind
from gsp._model.naming import short_names
from gsp._model.navigation import Navigator
from gsp._model.plan import Plan
from gsp._model.problem import EXACT_FLOATS, Problem
from gsp._plot.pictures import draw
from gsp._plot.positions import positions
from gsp._storage.document import Saved, write_tree
from gsp._tree import hosts, newick, summary
from gsp._tree.search import Search
from gsp.kernels._choice import working_for

_BOUND_MARGIN = 1e-9  # Bounds are computed in floating point, and lowered by more than it errs.
_EXACT_PROOFS = 10**12  # Up to this integer cost, "optimal" cannot be off by even one.
_SPLIT_ORDERS = {"weight": by_weight, "separation": by_separation}

SplitOrder = Literal["weight", "separation"]


class _ReadOnlyDict(dict[Any, Any]):
    """Unlike a mapping proxy, this pickles and passes for a dict."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("a tree cannot be changed; dict(tree.parents) makes a copy")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class DecisionTree:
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
        self._hierarchies: dict[str, Hierarchy] = {}

    @property
    def queries(self) -> QueryKind:
        """What a query is: ``"vertex"`` or ``"edge"``."""
        return self._problem.queries

    @property
    def cost(self) -> int | float:
        """The sum over targets of weight times the cost of finding it; exact for integers."""
        return self._cost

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
        """Whether the run proved that no tree is cheaper."""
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
        """The queries that are asked, each before its descendants. Reversed, an elimination order."""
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
            raise ValueError(f"{query!r} is never asked: it is forbidden or not needed")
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
        place = (problem.vertex_index if problem.limits is None else problem.place_index)(target)
        return tuple(map(problem.place_label, self._plan.path(place)))

    @cached_property
    def _plan(self) -> Plan:
        problem = self._problem
        asked = problem.first_query + self._forest.order
        return Plan(problem.places, len(problem.labels), asked, problem.edge_weight is not None)

    def lower_bound(
        self, time_limit: float | None = None, *, n_jobs: int | None = 1
    ) -> int | float:
        """Return a number that is provably at most the cost of every tree of this graph.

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
        clock, instance = Clock(time_limit), self._problem.instance
        n_jobs = checked_jobs(n_jobs)
        if self.optimal and not (self._problem.is_integral and self._cost >= _EXACT_PROOFS):
            self._bound = self._cost
            return self._cost
        found = self._cost / (self._guarantee or math.inf)
        if not self.optimal:
            forest = forest_of(instance, self._problem.to_instance(self._forest.order))
            with working_for(time_limit):
                paid = payments(instance, forest)
                found = max(found, lower_bound(instance, paid, clock, n_jobs))
        found *= 1 - _BOUND_MARGIN
        bound = math.ceil(found) if self._problem.is_integral else found
        self._bound = max(self._bound or bound, bound)
        return self._bound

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
        return Search(self._problem, self._plan, component)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the tree, with its graph, as JSON for `gsp.load`. The file is replaced atomically.

        Raises
        ------
        ValueError
            Before anything is written, if a label is not a string, an integer, a float, a numpy
            scalar or a tuple of these.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save("path.json")
        """
        write_tree(path, self._saved())

    def save_table(self, path: str | os.PathLike[str]) -> None:
        """Write the plan as CSV, with a row for each step and each of its outcomes.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save_table("plan.csv")
        """
        write_table(path, sheet_of(self._problem, self._plan))

    def save_page(self, path: str | os.PathLike[str], *, pos: Any = None) -> None:
        """Write the plan as one HTML file that works offline. `pos` is as for `plot`.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save_page("plan.html")
        """
        sheet, places = sheet_of(self._problem, self._plan), positions(self._problem, pos)
        write_page(path, sheet, places, summary.for_a_crew(self.expected_cost, self.worst_cost))

    def _saved(self) -> Saved:
        return Saved(self._problem, self._forest.order, self._guarantee, self._bound)

    def plot(self, ax: Any = None, *, kind: str = "tree", pos: Any = None, rows: int = 28) -> Any:
        """Draw the tree or the graph, and return the matplotlib axes.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, those of a new figure.
        kind : {"tree", "graph"}
            The decision tree (a dendrogram for edge queries), or the graph coloured by when each
            query is asked.
        pos : mapping or str, optional
            The (x, y) of each vertex, or the attribute that holds them. By default the graph's
            ``pos``, or its ``x`` and ``y``, or else a computed layout.
        rows : int
            The most leaves to draw. A larger tree is folded to its top levels.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.karate_club_graph()).plot().figure.savefig("tree.png")
        """
        return draw(self._problem, self._navigator, self.to_linkage, ax, kind, pos, rows)

    def _written_by(self, backend: str) -> Any:
        plan = None if self._problem.limits is None else self._plan
        return hosts.written_by(backend, self._problem, self._forest, plan)

    def to_networkx(self) -> Any:
        """Return a ``networkx.DiGraph`` with an arc from each query to each of its children.

        Each node has its ``cost``, and the number (``candidates``) and weight
        (``candidate_weight``) of the vertices that are possible when it is asked.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(3)).to_networkx().nodes[1]
        {'cost': 1, 'candidates': 3, 'candidate_weight': 3}
        """
        return self._written_by("networkx")

    def to_igraph(self) -> Any:
        """Return `to_networkx` as a directed ``igraph.Graph``, with the attribute ``query``.

        If every vertex is asked, vertex i of the result is vertex i of the graph.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> sorted(gsp.solve(nx.path_graph(3)).to_igraph().get_edgelist())
        [(1, 0), (1, 2)]
        """
        return self._written_by("igraph")

    def _hierarchy(self, split_by: str = "weight") -> Hierarchy:
        if not isinstance(split_by, str) or split_by not in _SPLIT_ORDERS:
            raise ValueError(f"split_by must be 'weight' or 'separation', not {split_by!r}")
        if self.queries != "edge":
            raise ValueError('only edge queries give clusters; solve with queries="edge"')
        if self._problem.limits is not None:
            raise ValueError(
                "a search with edge_weight, queryable or resolution need not part all vertices, "
                "so it gives no clusters; solve without them"
            )
        if split_by not in self._hierarchies:
            ranked = _SPLIT_ORDERS[split_by](self._problem.instance, self._forest.order)
            self._hierarchies[split_by] = ranked
        return self._hierarchies[split_by]

    def to_linkage(self, *, split_by: SplitOrder = "weight") -> np.ndarray:
        """Return an edge-query tree as a scipy linkage over `vertices`.

        Parameters
        ----------
        split_by : {"weight", "separation"}
            What a merge's height is. "weight" is its cluster's weight, and components are
            joined last. "separation" is log2(1 + s), where s says how much weaker than chance
            the halves are tied. Stray vertices are then moved down the hierarchy.

        Returns
        -------
        numpy.ndarray of shape (n - 1, 4)
            The heights are adjusted just enough to be strictly increasing, so that scipy's cuts
            agree with `labels`.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(4), queries="edge").to_linkage()[-1]
        array([4., 5., 4., 4.])
        """
        return linkage(self._hierarchy(split_by))

    def labels(
        self,
        n_clusters: int | None = None,
        *,
        max_weight: float | None = None,
        split_by: SplitOrder = "weight",
    ) -> np.ndarray:
        """Cut an edge-query tree into flat clusters.

        Parameters
        ----------
        n_clusters : int, optional
            Exactly how many clusters, from 1 to n.
        max_weight : float, optional
            Instead, the most that a cluster may weigh. A heavier vertex stands alone, and
            components stay apart.
        split_by : {"weight", "separation"}
            Which cluster splits first: the heaviest, which gives clusters of similar weight, or
            the one whose halves are best separated, which finds natural groups.

        Returns
        -------
        numpy.ndarray
            The cluster of each of `vertices`, numbered from 0 in order of appearance.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.barbell_graph(3, 0), queries="edge").labels(2)
        array([0, 0, 0, 1, 1, 1])
        """
        if split_by == "separation" and max_weight is not None:
            raise ValueError('max_weight splits by weight; with "separation", give n_clusters')
        return flat_labels(self._hierarchy(split_by), n_clusters, max_weight)

    def to_newick(self) -> str:
        """Return the tree of vertex queries, or the dendrogram of edge queries, as Newick text.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.Graph([("pump", "Joe's tap")]), weight=[2, 1]).to_newick()
        "('Joe''s tap')pump;"
        """
        if self.queries == "edge" and self._problem.limits is None:
            return newick.newick_of_clusters(self._hierarchy(), self._problem.labels)
        return newick.newick_of_queries(self._navigator, short_names(self._problem))

    def _summary(self) -> list[str]:
        facts = [
            summary.counted(len(self._problem.labels), "vertex", "vertices"),
            f"{self.queries} queries",
            f"cost {summary.number(self.cost)}",
            f"{summary.number(self.expected_cost)} a search",
            f"height {self.height}",
            summary.quality(self.cost, self._guarantee, self._bound),
        ]
        return [fact for fact in facts if fact]

    def __repr__(self) -> str:
        return f"<DecisionTree: {', '.join(self._summary())}>"

    def _repr_html_(self) -> str:
        first = (self._problem.first_query + self._navigator.children(NONE)[:1]).tolist()
        return summary.as_html(
            [*self._summary(), *(f"ask {self._problem.shown(place)} first" for place in first)]
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return DecisionTree, tuple(self._saved())
