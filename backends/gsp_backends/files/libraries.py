"""Formats that networkx, igraph and scipy read for us."""

import io
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import networkx as nx

from gsp_backends.files.listing import Attributes, Listing, Options

_XML_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_GML_GRAPH = re.compile(r"^(\s*graph\s*\[)", re.MULTILINE)
_PAJEK_SIZE = re.compile(r"^\s*\*vertices\s+(\d+)", re.MULTILINE | re.IGNORECASE)
_MATRIX_SIZE = re.compile(r"^[ \t]*(\d+)[ \t]+(\d+)(?:[ \t]+(\d+))?", re.MULTILINE)


@contextmanager
def _parsing(name: str) -> Iterator[None]:
    """The libraries report a bad file with exceptions of every type."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise ValueError(f"it is not valid {name}: {type(error).__name__}: {error}") from error


def _listing(graph: Any) -> Listing:
    vertex_default, edge_default = (graph.graph.get(f"{of}_default", {}) for of in ("node", "edge"))
    return Listing(
        {vertex: {**vertex_default, **values} for vertex, values in graph.nodes(data=True)},
        [(u, v, {**edge_default, **values}) for u, v, values in graph.edges(data=True)],
        "directed" if graph.is_directed() else "undirected",
    )


def _renamed(listing: Listing, names: Sequence[Any]) -> Listing:
    """Use the file's names for its vertices, if they tell all of them apart."""
    if not all(isinstance(name, str | int | float) and name != "" for name in names):
        return listing
    if len(set(names)) < len(names):
        return listing
    name = dict(zip(listing.vertices, names, strict=True))
    vertices = {name[vertex]: values for vertex, values in listing.vertices.items()}
    return Listing(
        vertices, [(name[u], name[v], x) for u, v, x in listing.records], listing.direction
    )


def _xml(text: str) -> io.BytesIO:
    return io.BytesIO(_XML_DECLARATION.sub("", text).encode())


def read_graphml(text: str, options: Options) -> Listing:
    """Vertices are named by their ids."""
    with _parsing("GraphML"):
        return _listing(nx.read_graphml(_xml(text), force_multigraph=True))


def read_gexf(text: str, options: Options) -> Listing:
    """Vertices are named by their ids."""
    with _parsing("GEXF"):
        return _listing(nx.read_gexf(_xml(text)))


def read_gml(text: str, options: Options) -> Listing:
    """Vertices are named by their labels, or by their ids if labels repeat."""
    with _parsing("GML"):  # Files have parallel edges without declaring it.
        listing = _listing(nx.parse_gml(_GML_GRAPH.sub(r"\1 multigraph 1 ", text, 1), label=None))
    return _renamed(listing, [values.get("label") for values in listing.vertices.values()])


def _present(values: Attributes) -> Attributes:
    return {name: value for name, value in values.items() if value == value and value != ""}


def read_pajek(text: str, options: Options) -> Listing:
    """Vertices are named by their labels, or by their numbers if labels repeat."""
    import igraph

    for claimed in _PAJEK_SIZE.findall(text):
        options.admit(int(claimed))
    with tempfile.TemporaryDirectory() as folder, _parsing("Pajek"):
        path = Path(folder, "graph.net")  # igraph reads only real files.
        path.write_text(text + "\n", "utf-8")
        graph = igraph.Graph.Read_Pajek(str(path))
    listing = Listing(
        {vertex.index + 1: _present(vertex.attributes()) for vertex in graph.vs},
        [(edge.source + 1, edge.target + 1, _present(edge.attributes())) for edge in graph.es],
        "directed" if graph.is_directed() else "undirected",
    )
    return _renamed(
        listing, [each.get("name", each.get("id")) for each in listing.vertices.values()]
    )


def read_matrix_market(text: str, options: Options) -> Listing:
    """Vertices are the row numbers from 1, and the entries are the attribute ``weight``."""
    import scipy.io
    import scipy.sparse

    if size := _MATRIX_SIZE.search(text):
        n = options.admit(max(int(size[1]), int(size[2])))
        if int(size[1]) != int(size[2]):
            raise ValueError(f"its matrix is {size[1]} by {size[2]}, not square")
        if int(size[3] or n * (n - 1) // 2) > len(text):
            raise ValueError("its header claims more entries than the file has room for")
    with _parsing("Matrix Market"):
        stream = io.BytesIO(text.strip().encode() + b"\n")
        matrix = scipy.sparse.csr_array(scipy.io.mmread(stream, spmatrix=False))
    matrix.eliminate_zeros()
    entries = matrix.tocoo()
    rows = zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)
    return Listing(
        {vertex: {} for vertex in range(1, matrix.shape[0] + 1)},
        [(u + 1, v + 1, {"weight": value}) for u, v, value in rows],
        "directed" if (matrix != matrix.T).nnz else "unstated",
    )
