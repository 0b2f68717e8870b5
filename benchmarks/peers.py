"""Other tools, as calls that can be timed. Converting the input for them is not timed."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, NamedTuple

import igraph as ig
import numpy as np
import scipy.sparse as sp

import gsp
from benchmarks.cases import Case

_MOST_FOR_IGRAPH = 25_000  # Vertices. Walktrap and fastgreedy take minutes beyond.

Call = Callable[[], Any]


def metis(case: Case) -> Call:
    """Return the call that gives METIS's order of queries."""
    import pymetis

    adjacency = pymetis.CSRAdjacency(case.matrix.indptr, case.matrix.indices)
    return lambda: np.array(pymetis.nested_dissection(adjacency)[0])[::-1]


def _paris(case: Case, weights: str = "degree") -> Call:
    from sknetwork.hierarchy import Paris

    matrix = sp.csr_matrix(case.matrix)
    return lambda: Paris(weights=weights, reorder=False).fit_predict(matrix)


def _igraph(case: Case, method: str) -> Call | None:
    if case.n > _MOST_FOR_IGRAPH:
        return None
    graph = ig.Graph(case.n, case.edges)
    weights = None if case.edge_cost is None else case.edge_cost.tolist()
    return lambda: getattr(graph, method)(weights=weights).merges


class Peer(NamedTuple):
    """A tool that gives an order of vertex queries, or a linkage."""

    queries: str
    package: str
    prepare: Callable[[Case], Call | None]

    def cost(self, case: Case, result: Any) -> float:
        """Score a result. A linkage's broken clusters are mended first, in the peer's favour."""
        if self.queries == "edge":
            return float(gsp.from_linkage(case.matrix, result).cost)
        return float(gsp.from_order(case.matrix, result.tolist(), **case.arguments("vertex")).cost)


_PEERS = {
    "metis": Peer("vertex", "pymetis", metis),
    "paris": Peer("edge", "sknetwork", _paris),
    "average-linkage": Peer("edge", "sknetwork", lambda case: _paris(case, "uniform")),
    "igraph-fastgreedy": Peer("edge", "igraph", lambda case: _igraph(case, "community_fastgreedy")),
    "igraph-walktrap": Peer("edge", "igraph", lambda case: _igraph(case, "community_walktrap")),
}


def installed_peers(queries: str) -> dict[str, Peer]:
    """Return the peers for one kind of query, and name those that are not installed."""
    peers = {name: peer for name, peer in _PEERS.items() if peer.queries == queries}
    for name in [name for name, peer in peers.items() if find_spec(peer.package) is None]:
        print(f'{name} is left out; to add it, run: pip install ".[bench]"')
        del peers[name]
    return peers
