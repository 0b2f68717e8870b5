"""The members of a decision tree that treat it as a hierarchy of clusters."""

from functools import cached_property
from typing import Literal

import numpy as np

from gsp._clusters.by_separation import by_separation
from gsp._clusters.by_weight import by_weight
from gsp._clusters.hierarchy import Hierarchy, flat_labels, linkage
from gsp._tree.state import TreeState

_SPLIT_ORDERS = {"weight": by_weight, "separation": by_separation}

SplitOrder = Literal["weight", "separation"]


class TreeClusters(TreeState):
    """Cuts and linkages."""

    @cached_property
    def _hierarchies(self) -> dict[str, Hierarchy]:
        return {}

    def _hierarchy(self, split_by: str = "weight") -> Hierarchy:
        if not isinstance(split_by, str) or split_by not in _SPLIT_ORDERS:
            raise ValueError(f"split_by must be 'weight' or 'separation', not {split_by!r}")
        if self._problem.queries != "edge":
            raise ValueError('only edge queries give clusters; solve with queries="edge"')
        if not self._problem.gives_clusters:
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
            the halves are tied. Outliers are then moved down the hierarchy.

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
