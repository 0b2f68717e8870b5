"""What a plugin's reader returns, as a listing."""

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from gsp import GraphData
from gsp_backends.files.listing import Attributes, Listing


def _rows(columns: Mapping[Any, Sequence[Any]], count: int) -> list[Attributes]:
    rows: list[Attributes] = [{} for _ in range(count)]
    for name, column in columns.items():
        if len(column) != count:
            raise ValueError(f"its reader gave {len(column)} values of {name!r}, not {count}")
        for row, value in zip(rows, column, strict=True):
            if value is not None:
                row[name] = value.item() if isinstance(value, np.generic) else value
    return rows


def _from_data(data: GraphData) -> Listing:
    labels, pairs = list(data.vertices), np.asarray(data.edges, np.int64).reshape(-1, 2)
    if len(set(labels)) < len(labels) or not np.isin(pairs, np.arange(len(labels))).all():
        raise ValueError("its reader gave a vertex twice, or edges that are not pairs of positions")
    columns = {} if data.edge_cost is None else {"weight": data.edge_cost}
    values = _rows({**columns, **data.edge_attributes}, len(pairs))  # type: ignore[dict-item]
    return Listing(
        dict(zip(labels, _rows(data.vertex_attributes, len(labels)), strict=True)),
        [(labels[u], labels[v], row) for (u, v), row in zip(pairs.tolist(), values, strict=True)],
        "directed" if data.directed else "undirected",
    )


def as_listing(result: Any) -> Listing:
    """Return a `GraphData` or a networkx graph in the form that the built-in readers give."""
    if isinstance(result, Listing):
        return result
    if isinstance(result, GraphData):
        return _from_data(result)
    if not isinstance(result, nx.Graph):
        raise ValueError(
            f"its reader gave {type(result).__name__}, not GraphData or a networkx graph"
        )
    return Listing(
        {vertex: dict(values) for vertex, values in result.nodes(data=True)},
        [(u, v, dict(values)) for u, v, values in result.edges(data=True)],
        "directed" if result.is_directed() else "undirected",
    )
