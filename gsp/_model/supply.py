"""A network that sources feed, and a plan of isolation tests for it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from gsp._model.arrays import NONE, group_by
from gsp._model.forest import Forest, subtree_sums
from gsp._model.problem import Problem
from gsp.kernels import kernel

NO, YES = 0, 1  # The answers to "did the loss stop?", as columns of `ValveTree.children`.


@kernel
def _reach(
    first: np.ndarray,
    arcs: np.ndarray,
    ends: np.ndarray,
    is_open: np.ndarray,
    is_reached: np.ndarray,
    queue: np.ndarray,
) -> None:
    tail = 0
    for vertex in range(len(is_reached)):
        if is_reached[vertex]:
            queue[tail] = vertex
            tail += 1
    head = 0
    while head < tail:
        for index in range(first[queue[head]], first[queue[head] + 1]):
            other = ends[arcs[index] ^ 1]
            if is_open[arcs[index]] and not is_reached[other]:
                is_reached[other] = True
                queue[tail] = other
                tail += 1
        head += 1


@dataclass(frozen=True, eq=False)
class Supply:
    """A problem with edge queries, in which a query is a valve and its cost that of turning it."""

    problem: Problem
    is_source: np.ndarray  # Of each vertex.
    passes: np.ndarray  # Shape (edges, 2): from the first end to the second, and back.
    test_cost: int | float
    demand: np.ndarray | None = None  # Of each vertex. It only tells what a test shuts off.

    @property
    def has_valve(self) -> np.ndarray:
        """Whether each edge can be shut."""
        return self.problem.limits.queryable

    @cached_property
    def _adjacency(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        ends = self.problem.edges.ravel().copy()
        return *group_by(ends, len(self.is_source)), ends

    def reached(self, is_open: np.ndarray) -> np.ndarray:
        """Return which vertices the sources reach, along the directions of edges that are open."""
        is_reached, queue = self.is_source.copy(), np.empty(len(self.is_source), np.int64)
        _reach(*self._adjacency, is_open.ravel(), is_reached, queue)
        return is_reached

    def wet(self, shut: np.ndarray) -> np.ndarray:
        """Return which vertices the sources reach while some edges are shut."""
        is_open = self.passes.copy()
        is_open[shut] = False
        return self.reached(is_open)

    @cached_property
    def is_fed(self) -> np.ndarray:
        """Whether each vertex is wet with every valve open. Only those can be the target."""
        return self.reached(self.passes.copy())

    @cached_property
    def weight(self) -> np.ndarray:
        """How often each vertex is the target.

        A valve stands somewhere along its edge, so half of the edge's weight lies on each end.
        """
        weight, of_edges = self.problem.weight.astype(float), self.problem.limits.edge_weight
        if of_edges is not None:
            halves = of_edges.astype(float).repeat(2) / 2
            weight += np.bincount(self.problem.edges.ravel(), halves, len(weight))
        return weight * self.is_fed

    def edges_at(self, vertices: np.ndarray) -> np.ndarray:
        """Return the edges that touch some vertices, in rising order."""
        first, arcs, _ = self._adjacency
        counts = first[vertices + 1] - first[vertices]
        offsets = (first[vertices] - counts.cumsum() + counts).repeat(counts)
        return np.unique(arcs[offsets + np.arange(len(offsets))] >> 1)

    def turning_cost(self, edges: np.ndarray) -> int | float:
        """Return what it costs to turn some valves once."""
        return sum(self.problem.cost[edges].tolist())

    def without_valve(self, edge: int) -> Self:
        """Return the same network, in which one edge stays open."""
        has_valve = self.has_valve.copy()
        has_valve[edge] = False
        limits = self.problem.limits._replace(queryable=has_valve)
        return replace(self, problem=replace(self.problem, limits=limits))


class ValveTree(NamedTuple):
    """A plan. Node 0 is its start, and each node comes after its parent.

    A node is a test, or the end of a search. Its candidates are ``line[slice(*span[node])]``.
    """

    children: np.ndarray  # Shape (nodes, 2): where NO and YES lead; NONE at an end.
    span: np.ndarray
    line: np.ndarray  # Vertices.
    starts: np.ndarray  # Of each node's slice of `valves`, and the end of the last.
    valves: np.ndarray
    dry: np.ndarray  # The share of the demand that each node's valves shut off; NaN if unknown.

    def is_end(self, node: int) -> bool:
        """Say whether a search is over at a node."""
        return bool(self.children[node, NO] == NONE)

    def shut(self, node: int) -> np.ndarray:
        """Return the edges that are shut in a test, in rising order.

        At an end they isolate the candidates, which confirms the result. There are none if a
        candidate cannot go dry.
        """
        return self.valves[self.starts[node] : self.starts[node + 1]]

    def candidates(self, node: int) -> np.ndarray:
        """Return the vertices that the answers on the way to a node leave, in rising order."""
        return np.sort(self.line[slice(*self.span[node])])

    def parents(self) -> np.ndarray:
        """Return the test before each node, or NONE."""
        parent, tests = np.full(len(self.span), NONE), np.flatnonzero(self.children[:, NO] != NONE)
        parent[self.children[tests]] = tests[:, None]
        return parent

    def ends(self) -> np.ndarray:
        """Return the nodes at which searches end, in the order of the line."""
        ends = np.flatnonzero(self.children[:, NO] == NONE)
        return ends[np.argsort(self.span[ends, 0])]

    def masses(self, weight: np.ndarray) -> np.ndarray:
        """Return what each node's candidates weigh."""
        ends, mass = self.ends(), np.zeros(len(self.span))
        mass[ends] = np.add.reduceat(weight[self.line], self.span[ends, 0])
        return subtree_sums(self.as_forest(), mass)

    def as_forest(self) -> Forest:
        """Return the nodes as a forest, for sums along it. Its masses are 0."""
        count = len(self.span)
        return Forest(np.arange(count), self.parents(), np.zeros(count), np.ones(count, np.int64))

    def charges(self, supply: Supply) -> np.ndarray:
        """Return the work that each test adds to a search; 0 at an end.

        Every valve that is shut gets opened again, so a test pays twice for those that it shuts.
        """
        parent, count = self.parents(), len(supply.problem.edges)
        node = np.arange(len(parent)).repeat(np.diff(self.starts))
        is_new = ~np.isin(parent[node] * count + self.valves, node * count + self.valves)
        cost = supply.problem.cost[self.valves]
        charge = np.zeros(len(parent), cost.dtype)
        np.add.at(charge, node[is_new], 2 * cost[is_new])
        return (charge + supply.test_cost) * (self.children[:, NO] != NONE)
