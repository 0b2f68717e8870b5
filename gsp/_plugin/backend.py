"""The contract between the core and a graph library."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class GraphData:
    """A graph as its library stores it. The core applies the input rules, so backends need not.

    Parameters
    ----------
    vertices : sequence
        The distinct labels, in the graph's order.
    edges : array_like of shape (records, 2)
        Positions in `vertices`. Self-loops, parallel edges and opposite arcs may occur.
    directed : bool
        Whether the records are arcs.
    vertex_attributes, edge_attributes : mapping, optional
        From a name to one value per vertex or record, ``None`` where it is missing. Only the
        entries in use are looked up, so the mapping may be lazy.
    edge_cost : sequence, optional
        The cost of each record when the caller gives none; 1 by default.
    edge_keys : sequence, optional
        What tells parallel records apart, for mappings keyed by ``(u, v, key)``.
    graph_attributes : mapping, optional
        What the graph says about itself as a whole, such as the unit of its lengths.

    Examples
    --------
    >>> GraphData(["a", "b"], [(0, 1)], edge_attributes={"length": [2.5]}).directed
    False
    """

    vertices: Sequence[Hashable]
    edges: Sequence[tuple[int, int]] | np.ndarray
    _: KW_ONLY
    directed: bool = False
    vertex_attributes: Mapping[Any, Sequence[Any]] = field(default_factory=dict)
    edge_attributes: Mapping[Any, Sequence[Any]] = field(default_factory=dict)
    edge_cost: Sequence[Any] | np.ndarray | None = None
    edge_keys: Sequence[Hashable] | None = None
    graph_attributes: Mapping[Any, Any] = field(default_factory=dict)


class Backend:
    """Base class of graph backends: graphs in, trees out.

    Examples
    --------
    >>> class Pairs(Backend):
    ...     def accepts(self, graph):
    ...         return isinstance(graph, frozenset)
    ...     def read(self, graph):
    ...         return GraphData(range(max(map(max, graph)) + 1), sorted(graph))
    >>> Pairs().read(frozenset({(0, 1)})).edges
    [(0, 1)]
    """

    #: If true, every backend without this flag is offered a graph first.
    last_resort: bool = False

    def accepts(self, graph: object) -> bool:
        """Say whether `read` takes this object, without importing a library to find out."""
        raise NotImplementedError("a backend needs a method accepts(graph)")

    def read(self, graph: Any) -> GraphData:
        """Return the graph's contents, leaving it unchanged."""
        raise NotImplementedError("a backend needs a method read(graph)")

    def write(self, data: GraphData) -> Any:
        """Return a new graph with these vertices, arcs and vertex attributes. Optional."""
        raise NotImplementedError("this backend only reads graphs")
