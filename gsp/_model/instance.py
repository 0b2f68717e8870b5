"""The immutable arrays that oracles work on."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from gsp._model.arrays import frozen, group_by
from gsp.kernels._stopping import NO_RESOLUTION, goes_on

QueryKind = Literal["vertex", "edge"]
Objective = Literal["average", "worst"]


def check_query_kind(queries: object) -> None:
    """Raise unless `queries` names one of the two kinds of query."""
    if not isinstance(queries, str) or queries not in ("vertex", "edge"):
        raise ValueError(f"queries must be 'vertex' or 'edge', not {queries!r}")


def check_objective(objective: object) -> None:
    """Raise unless `objective` names one of the two objectives."""
    if not isinstance(objective, str) or objective not in ("average", "worst"):
        raise ValueError(f"objective must be 'average' or 'worst', not {objective!r}")


class Instance:
    """A simple undirected graph on the vertices 0..n-1, with costs and weights.

    Every array is read-only. A query is a vertex, or an index into `edges`.

    Parameters
    ----------
    edges : array_like of shape (m, 2)
        Distinct edges, without self-loops.
    cost : array_like
        The cost of each query: n values, or m for edge queries.
    weight : array_like
        The weight of each vertex. Its length is n.
    queries : {"vertex", "edge"}
        What a query is.
    queryable : array_like of bool, optional
        Which queries may be asked; all by default. In a subdivision the original vertices
        may not. gsp never makes two such vertices neighbours.
    resolution : float, optional
        With vertex queries, a search ends once its candidates weigh at most this, or only one
        of them has weight. By default it goes on while a query that may be asked is left.

    Attributes
    ----------
    n : int
        The number of vertices.
    indptr, indices, edge_ids : numpy.ndarray
        The neighbours of v are ``indices[indptr[v]:indptr[v + 1]]``, and the same slice of
        `edge_ids` holds the edges that lead to them.

    Examples
    --------
    >>> import gsp
    >>> path = gsp.Instance([(0, 1), (1, 2)], cost=[1, 1, 1], weight=[5, 1, 1])
    >>> path.neighbors(1).tolist()
    [0, 2]
    """

    n: int
    edges: np.ndarray
    cost: np.ndarray
    weight: np.ndarray
    queries: QueryKind
    queryable: np.ndarray
    resolution: float | None
    # The labels of a larger graph, and the position of each vertex among them.
    _origin: tuple[Sequence[Hashable], np.ndarray] | None = None

    def __init__(
        self,
        edges: ArrayLike,
        cost: ArrayLike,
        weight: ArrayLike,
        queries: QueryKind = "vertex",
        queryable: ArrayLike | None = None,
        resolution: float | None = None,
    ) -> None:
        check_query_kind(queries)
        pairs = np.array(edges).reshape(-1, 2)
        if pairs.size and pairs.dtype.kind not in "iu":
            raise ValueError("edges must be pairs of integers")
        allowed = None if queryable is None else np.array(queryable, bool)
        values = np.array(cost, float), np.array(weight, float)
        self._fill(pairs, *values, queries, allowed, resolution)
        self._validate()

    @classmethod
    def _trusted(
        cls,
        edges: np.ndarray,
        cost: np.ndarray,
        weight: np.ndarray,
        queries: QueryKind,
        queryable: np.ndarray | None = None,
        resolution: float | None = None,
    ) -> Self:
        """Wrap arrays that the core has already checked, without copying them."""
        instance = cls.__new__(cls)
        instance._fill(edges, cost, weight, queries, queryable, resolution)
        return instance

    def _fill(
        self,
        edges: np.ndarray,
        cost: np.ndarray,
        weight: np.ndarray,
        queries: QueryKind,
        queryable: np.ndarray | None,
        resolution: float | None,
    ) -> None:
        vars(self).update(
            n=len(weight),
            edges=frozen(edges, np.int64),
            cost=frozen(cost, np.float64),
            weight=frozen(weight, np.float64),
            queries=queries,
            queryable=frozen(np.ones(len(cost), bool) if queryable is None else queryable, bool),
            resolution=resolution,
        )

    def _validate(self) -> None:
        count = self.n if self.queries == "vertex" else len(self.edges)
        if self.cost.shape != (count,) or self.queryable.shape != (count,):
            raise ValueError(f"cost and queryable need one value per {self.queries}: {count}")
        for name, values in (("cost", self.cost), ("weight", self.weight)):
            if values.ndim != 1 or not np.all(np.isfinite(values) & (values >= 0)):
                raise ValueError(f"{name} must be a sequence of finite, non-negative numbers")
        if self.resolution is not None and not (self.queries == "vertex" and self.resolution >= 0):
            raise ValueError("a resolution must be a number >= 0, and needs vertex queries")
        ends = np.sort(self.edges, axis=1)
        if np.any(ends[:, 0] < 0) or np.any(ends[:, 1] >= self.n):
            raise ValueError(f"edges must join vertices from 0 to {self.n - 1}")
        if np.any(ends[:, 0] == ends[:, 1]) or len(np.unique(ends, axis=0)) < len(ends):
            raise ValueError("edges must be distinct and must not be self-loops")

    @cached_property
    def has_limits(self) -> bool:
        """Whether some query may not be asked, or there is a `resolution`."""
        return self.resolution is not None or not self.queryable.all()

    @property
    def stop_weight(self) -> float:
        """The `resolution` as a number for `gsp.kernels.goes_on`: -1 if there is none."""
        return NO_RESOLUTION if self.resolution is None else float(self.resolution)

    def goes_on(self, weight: Any, holders: Any) -> Any:
        """Say whether a search goes on among candidates of this weight, `holders` with any."""
        return goes_on(weight, holders, self.stop_weight)

    @cached_property
    def least_stakes(self) -> np.ndarray:
        """The weight among which every tree asks each query; 0 if a search can end without it.

        A query and the zones beside it stay together until it is asked.
        """
        if self.queries == "edge":
            return frozen(self.subdivision().least_stakes[self.n :], np.float64)
        tails = self.edges.ravel()
        beside = (self.weight * ~self.queryable)[self.edges[:, ::-1].ravel()]
        weight = self.weight + np.bincount(tails, beside, self.n)
        holders = (self.weight > 0) + np.bincount(tails, beside > 0, self.n)
        return frozen(weight * (self.queryable & self.goes_on(weight, holders)), np.float64)

    def _part(self, edges: np.ndarray, vertices: np.ndarray, queries: np.ndarray) -> Self:
        """Return some vertices and queries, with their limits, under new `edges`."""
        values = self.cost[queries], self.weight[vertices]
        part = self._trusted(edges, *values, self.queries, self.queryable[queries], self.resolution)
        if self._origin is not None:
            vars(part)["_origin"] = self._origin[0], self._origin[1][vertices]
        return part

    def _revalued(self, cost: np.ndarray, weight: np.ndarray, resolution: float | None) -> Self:
        """Return the same graph, with the same labels, under other values."""
        copy = self._trusted(self.edges, cost, weight, self.queries, self.queryable, resolution)
        vars(copy)["_origin"] = self._origin
        return copy

    def _labelled(self, labels: Sequence[Hashable]) -> Self:
        """Return a copy whose vertices, and those of its parts, know their labels."""
        copy = self._revalued(self.cost, self.weight, self.resolution)
        vars(copy)["_origin"] = labels, np.arange(self.n)
        return copy

    @cached_property
    def labels(self) -> Sequence[Hashable]:
        """The user's label of each vertex: a pair for an edge, and one of its places for a zone."""
        if self._origin is None:
            return range(self.n)
        return tuple(map(self._origin[0].__getitem__, self._origin[1].tolist()))

    @cached_property
    def _adjacency(self) -> tuple[np.ndarray, ...]:
        ends = self.edges.ravel()
        indptr, arcs = group_by(ends, self.n)
        return tuple(frozen(array, np.int64) for array in (indptr, ends[arcs ^ 1], arcs >> 1))

    @property
    def indptr(self) -> np.ndarray:
        """Where each vertex's slice of `indices` starts."""
        return self._adjacency[0]

    @property
    def indices(self) -> np.ndarray:
        """The neighbours of every vertex, one vertex after another."""
        return self._adjacency[1]

    @property
    def edge_ids(self) -> np.ndarray:
        """The edge behind each entry of `indices`."""
        return self._adjacency[2]

    def neighbors(self, vertex: int) -> np.ndarray:
        """Return the neighbours of a vertex."""
        return self.indices[self.indptr[vertex] : self.indptr[vertex + 1]]

    def subdivision(self) -> "Instance":
        """Return an instance with vertex queries that is the same problem.

        With edge queries, edge i becomes vertex n + i, of no weight. The original vertices are
        not `queryable`; for oracles that ignore this, each costs what all its edges do.
        """
        if self.queries == "vertex":
            return self
        ends, m = self.edges.ravel(), len(self.edges)
        divided = self._trusted(
            np.column_stack([ends, self.n + np.arange(m).repeat(2)]),
            np.concatenate([np.bincount(ends, self.cost.repeat(2), self.n), self.cost]),
            np.concatenate([self.weight, np.zeros(m)]),
            "vertex",
            np.concatenate([np.zeros(self.n, bool), self.queryable]),
        )
        if self._origin is None:
            return divided
        pairs = [(self.labels[u], self.labels[v]) for u, v in self.edges.tolist()]
        return divided._labelled([*self.labels, *pairs])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an Instance is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        limits = self.queryable, self.resolution
        state = None if self._origin is None else {"_origin": (self.labels, np.arange(self.n))}
        return self._trusted, (self.edges, self.cost, self.weight, self.queries, *limits), state

    def __repr__(self) -> str:
        return f"<Instance: {self.n} vertices, {len(self.edges)} edges, {self.queries} queries>"
