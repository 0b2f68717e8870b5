"""Reading graphs and saved trees."""

import os
from typing import Any

from gsp._model.notices import warn
from gsp._plugin.file_format import FileFormat
from gsp._plugin.registry import collect
from gsp._storage.document import read_tree
from gsp._storage.fields import SavedPlan
from gsp._tree.decision_tree import DecisionTree
from gsp._tree.isolation_plan import IsolationPlan

MOST_VERTICES = 5_000_000
MOST_BYTES = 1_000_000_000


def read_text(
    path: str | os.PathLike[str], encoding: str | None = None, max_bytes: int | None = None
) -> tuple[str, list[str]]:
    """Return a file's text by the rules of `read_graph`, and the warnings to give if it is used."""
    notes: list[str] = []
    limit = max(MOST_BYTES, os.path.getsize(path)) if max_bytes is None else max_bytes
    try:
        text = collect("gsp_backends")["networkx"].read_text(path, encoding, limit, notes.append)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return text, [f"{path}: {note}" for note in notes]


def load(path: str | os.PathLike[str]) -> Any:
    """Return the `DecisionTree` or `IsolationPlan` that this or an earlier release saved.

    Raises
    ------
    ValueError
        If the file is damaged, or comes from a newer format.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.solve(nx.path_graph(7)).save("path.json")
    >>> gsp.load("path.json").cost
    17
    """
    saved = read_tree(path, lambda: read_text(path)[0])  # Its checksum shows a wrong guess.
    return IsolationPlan(*saved) if isinstance(saved, SavedPlan) else DecisionTree(*saved)


def _formats() -> dict[str, FileFormat]:
    formats = {}
    for name, offer in collect("gsp_formats").items():
        if isinstance(offer, FileFormat):
            formats[name] = offer
        else:
            warn(f"a plugin offers the format {name!r} as {offer!r}, not as a gsp.FileFormat")
    return formats


def read_graph(
    path: str | os.PathLike[str],
    *,
    vertices: str | os.PathLike[str] | None = None,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    ends: tuple[str, str] | tuple[int, int] | None = None,
    layer: str | None = None,
    sheet: str | int | None = None,
    tolerance: float | None = None,
    max_vertices: int = MOST_VERTICES,
    max_bytes: int = MOST_BYTES,
) -> Any:
    """Return the graph in a file, which may be packed, as a simple ``networkx.Graph``.

    The file's values become attributes; name them in `gsp.solve` to use them. Self-loops are
    dropped, the numbers of parallel edges are added, and opposite arcs keep the greater.

    Parameters
    ----------
    path : path
    vertices : path, optional
        A table with a row for each vertex, whose columns become attributes. Without a header
        they are the name, ``cost`` and ``weight``. It may be a workbook or a layer of points.
    format : str, optional
        Such as "graphml", "pajek", "epanet", "edgelist" or a plugin's; an unknown one lists them
        all. By default the file's name and contents tell.
    encoding : str, optional
        By default UTF-8, UTF-16 and UTF-32 are detected, and anything else is read as
        Windows-1252 with a warning.
    delimiter : str, optional
        Of an edge list: one character, with " " for any run of blanks.
    decimal : {".", ","}, optional
        The decimal mark of the tables.
    header : bool, optional
        Whether the first row of an edge list names its columns.
    ends : (str, str) or (int, int), optional
        The columns of an edge list that hold the two vertices, by name or by position from 0.
    layer : str, optional
        Of a GeoPackage or a zip archive. By default it is the only layer of lines.
    sheet : str or int, optional
        Of a workbook, by name or by position from 0. By default it is the only sheet of edges.
    tolerance : float, optional
        The distance within which the ends of a map's lines are joined, in metres for longitude
        and latitude or Web Mercator, and else in the map's unit. By default it is a millimetre.
    max_vertices : int
        A header that claims more is refused before memory is taken.
    max_bytes : int
        So is a file that is larger than this when unpacked. A table is also refused if it would
        take more memory than the machine, a cgroup and an rlimit leave to this process. A
        `max_bytes` above both its default and that free memory becomes the limit instead.

    Returns
    -------
    networkx.Graph

    Raises
    ------
    ValueError
        If the file is malformed or ambiguous. The message names the cause and the line.

    Examples
    --------
    >>> import gsp, pathlib
    >>> _ = pathlib.Path("pipes.csv").write_text("From;To;Length\\nwell;pump;2,5\\npump;tap;4\\n")
    >>> list(gsp.read_graph("pipes.csv").edges(data="length"))
    [('well', 'pump', 2.5), ('pump', 'tap', 4)]
    """
    return collect("gsp_backends")["networkx"].read_file(
        path,
        vertices,
        _formats(),
        warn=warn,
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        header=header,
        ends=ends,
        layer=layer,
        sheet=sheet,
        tolerance=tolerance,
        max_vertices=max_vertices,
        max_bytes=max_bytes,
    )
