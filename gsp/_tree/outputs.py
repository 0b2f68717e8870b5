"""The members of a decision tree that save, draw or convert it."""

import os
from typing import Any

from gsp._export.chart import chart_of
from gsp._export.page import write_page
from gsp._export.steps import sheet_of
from gsp._export.table import write_table
from gsp._model.naming import short_names
from gsp._plot.pictures import draw
from gsp._storage.fields import Saved
from gsp._tree import hosts, newick, summary
from gsp._tree.clustering import TreeClusters
from gsp._tree.storing import Storable


class TreeOutputs(TreeClusters, Storable[Saved]):
    """Files, pictures and the graphs of host libraries."""

    def save_table(self, path: str | os.PathLike[str]) -> None:
        """Write the plan as CSV, with a row for each step and each of its outcomes.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save_table("plan.csv")
        """
        write_table(path, sheet_of(self._problem, self._place_tree))

    def save_page(self, path: str | os.PathLike[str], *, pos: Any = None) -> None:
        """Write the plan as one HTML file that works offline. `pos` is as for `plot`.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save_page("plan.html")
        """
        sheet, chart = sheet_of(self._problem, self._place_tree), chart_of(self._problem, pos)
        write_page(path, sheet, chart, summary.for_a_crew(self.expected_cost, self.worst_cost))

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
        return hosts.written_by(backend, self._problem, self._forest, self._place_tree)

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

    def to_newick(self) -> str:
        """Return the tree of vertex queries, or the dendrogram of edge queries, as Newick text.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.Graph([("pump", "Joe's tap")]), weight=[2, 1]).to_newick()
        "('Joe''s tap')pump;"
        """
        if self._problem.gives_clusters:
            return newick.newick_of_clusters(self._hierarchy(), self._problem.labels)
        return newick.newick_of_queries(self._navigator, short_names(self._problem))
