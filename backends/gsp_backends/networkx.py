"""networkx graphs of all four classes, and their views."""

import sys
from collections.abc import Callable, Iterable, Mapping
from itertools import chain, compress
from typing import Any

import numpy as np

from gsp import Backend, GraphData
from gsp_backends.columns import Columns


def _columns(rows: Callable[[], Iterable[Mapping[Any, Any]]]) -> Columns:
    return Columns(
        lambda: dict.fromkeys(chain.from_iterable(rows())),
        lambda name: [row.get(name) for row in rows()],
    )


class NetworkxBackend(Backend):
    """Reads records in the order of ``graph.edges``."""

    def accepts(self, graph: object) -> bool:
        """Say whether this is a networkx graph."""
        return "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph)

    def read(self, graph: Any) -> GraphData:
        """Walk the adjacency dictionaries, which is several times quicker than the edge view."""
        vertices = list(graph)
        position = dict(zip(vertices, range(len(vertices)), strict=True))
        adjacency = dict(graph.adjacency())
        around = list(adjacency.values())
        degrees = np.fromiter(map(len, around), np.int64, len(around))
        owners = np.fromiter(map(position.__getitem__, adjacency), np.int64, len(around))
        heads = np.fromiter(map(position.__getitem__, chain.from_iterable(around)), np.int64)
        pairs = np.column_stack([owners.repeat(degrees), heads])
        # An undirected edge is stored at both ends; the edge view lists it at the first.
        turn = owners.argsort()
        is_listed = (turn[pairs[:, 0]] <= turn[pairs[:, 1]]) | graph.is_directed()
        pairs = pairs.compress(is_listed, axis=0)

        def entries() -> Iterable[Any]:
            stored = chain.from_iterable(neighbours.values() for neighbours in around)
            return compress(stored, is_listed.tolist())

        def edge_rows() -> Iterable[Any]:
            if graph.is_multigraph():
                return chain.from_iterable(bundle.values() for bundle in entries())
            return entries()

        keys = None
        if graph.is_multigraph():
            pairs = pairs.repeat(np.fromiter(map(len, entries()), np.int64), axis=0)
            keys = list(chain.from_iterable(entries()))
        return GraphData(
            vertices,
            pairs,
            directed=graph.is_directed(),
            vertex_attributes=_columns(lambda: (row for _, row in graph.nodes(data=True))),
            edge_attributes=_columns(edge_rows),
            edge_keys=keys,
            graph_attributes=graph.graph,
        )

    def write(self, data: GraphData) -> Any:
        """Return a ``DiGraph`` or a ``Graph`` whose nodes are the labels."""
        import networkx as nx

        graph = nx.DiGraph() if data.directed else nx.Graph()
        labels, columns = data.vertices, data.vertex_attributes.items()
        graph.add_nodes_from(
            (label, {name: column[row] for name, column in columns})
            for row, label in enumerate(labels)
        )
        graph.add_edges_from((labels[u], labels[v]) for u, v in np.asarray(data.edges).tolist())
        return graph

    def read_text(self, path: Any, encoding: str | None, max_bytes: int, warn: Any) -> str:
        """Return the text of any other file, unpacked and decoded as a graph's file is."""
        from gsp_backends.files.text import decode
        from gsp_backends.files.unpacking import read_bytes

        return decode(read_bytes(path, max_bytes, lambda _: None), encoding, warn)

    def read_file(self, path: Any, vertices: Any, formats: Any, **options: Any) -> Any:
        """Return the graph in a file, for `gsp.read_graph`."""
        from gsp_backends.files.listing import Options
        from gsp_backends.files.reading import read_file

        return read_file(path, vertices, formats, Options(**options))
