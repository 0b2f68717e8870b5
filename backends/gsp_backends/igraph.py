"""igraph graphs, whose vertices are their indices."""

import sys
from itertools import chain
from typing import Any

import numpy as np

from gsp import Backend, GraphData
from gsp_backends.columns import Columns


class IgraphBackend(Backend):
    """Reads records in the order of ``graph.es``."""

    def accepts(self, graph: object) -> bool:
        """Say whether this is an igraph graph."""
        return "igraph" in sys.modules and isinstance(graph, sys.modules["igraph"].Graph)

    def read(self, graph: Any) -> GraphData:
        """Return the graph's contents."""
        ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64, 2 * graph.ecount())
        return GraphData(
            range(graph.vcount()),
            ends.reshape(-1, 2),
            directed=graph.is_directed(),
            vertex_attributes=Columns(graph.vs.attributes, graph.vs.get_attribute_values),
            edge_attributes=Columns(graph.es.attributes, graph.es.get_attribute_values),
            graph_attributes={name: graph[name] for name in graph.attributes()},
        )

    def write(self, data: GraphData) -> Any:
        """Return a ``Graph`` with the labels in the vertex attribute ``query``."""
        import igraph

        return igraph.Graph(
            n=len(data.vertices),
            edges=np.asarray(data.edges).tolist(),
            directed=data.directed,
            vertex_attrs={"query": list(data.vertices), **data.vertex_attributes},
        )
