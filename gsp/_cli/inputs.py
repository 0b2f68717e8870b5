"""The graph, and the costs, weights, allowed queries and sources that the flags name."""

from argparse import Namespace
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any

import gsp
from gsp._api.files import read_text
from gsp._cli.names import Names
from gsp._input.graphs import read_problem
from gsp._input.supplies import is_epanet, is_operable
from gsp._model.notices import warn
from gsp._model.problem import Problem

Values = dict[str, str | None]  # The attribute behind each of cost, weight and edge_weight.

_READING = (
    "vertices",
    "format",
    "encoding",
    "delimiter",
    "decimal",
    "header",
    "ends",
    "layer",
    "sheet",
    "tolerance",
    "max_vertices",
    "max_bytes",
)


def read_input(arguments: Namespace) -> Any:
    """Return the graph in the file."""
    reading = {name: getattr(arguments, name) for name in _READING}
    return gsp.read_graph(arguments.file, **{k: v for k, v in reading.items() if v is not None})


def _attribute(asked: str | None, rows: Any, default: str | None) -> str | None:
    """Return the attribute to use. Tables keep their column names in lower case."""
    known = {name for *_, values in rows(data=True) for name in values}
    if asked is None:
        return default if default in known else None
    return asked.casefold() if asked not in known and asked.casefold() in known else asked


def value_attributes(arguments: Namespace, graph: Any) -> Values:
    """Values in the graph's file are used only when named. Those of a table are by default."""
    by_edges, has_table = arguments.queries == "edge", arguments.vertices is not None
    rows, default = (
        (graph.edges, None) if by_edges else (graph.nodes, "cost" if has_table else None)
    )
    cost = _attribute(arguments.cost, rows, default)
    weight = _attribute(arguments.weight, graph.nodes, "weight" if has_table else None)
    unused = _attribute(None, rows, "cost") or (by_edges and _attribute(None, rows, "weight"))
    if cost is None and unused:
        warn(f"every query costs 1; pass --cost {unused} to use the values in the file")
    if has_table and cost is None and weight is None:
        warn(f"{arguments.vertices} has no column cost or weight; name one with --cost or --weight")
    edge_weight = arguments.edge_weight and _attribute(arguments.edge_weight, graph.edges, None)
    return {"cost": cost, "weight": weight, "edge_weight": edge_weight}


def _listed_as(
    path: str, encoding: str | None, max_bytes: int | None, label_of: Callable[[str], Hashable]
) -> set[Hashable]:
    (content, notes), labels = read_text(path, encoding, max_bytes), set()
    for line, text in enumerate(content.split("\n"), 1):
        try:
            labels |= {label_of(text.strip())} if text.strip() else set()
        except ValueError as error:
            raise ValueError("; ".join([f"{path}: line {line}: {error}", *notes])) from None
    for note in notes:
        warn(note)
    return labels


def _listed_in(
    path: str, arguments: Namespace, label_of: Callable[[str], Hashable]
) -> set[Hashable]:
    """Return the places that a file names, one to a line."""
    try:
        return _listed_as(path, arguments.encoding, arguments.max_bytes, label_of)
    except ValueError:
        if arguments.encoding:  # It may be that of the graph alone.
            with suppress(ValueError):
                return _listed_as(path, None, arguments.max_bytes, label_of)
        raise


def allowed_queries(arguments: Namespace, graph: Any) -> Any:
    """Return the attribute that was named, or the queries that a file lists.

    By default, the search for a fault in an EPANET network sends nobody to a pump or a closed link.
    """
    asked, by_edges = arguments.queryable, arguments.queries == "edge"
    rows = graph.edges if by_edges else graph.nodes
    if asked is None:
        seeks_fault = arguments.edge_weight is not None or arguments.resolution is not None
        if by_edges and seeks_fault and is_epanet(graph.graph):
            return lambda u, v, link: is_operable(link)
        return None
    if _attribute(None, rows, asked) or not Path(asked).is_file():
        return _attribute(asked, rows, None)
    names = Names(read_problem(graph, 0, 0, arguments.queries))
    return _listed_in(asked, arguments, lambda text: names.label(names.query(text)))


def named_sources(arguments: Namespace, graph: Any) -> str | set[Hashable] | None:
    """Return the vertices that were named, or else the attribute or the file's list."""
    if (words := arguments.sources) is None:
        return None
    names = Names(read_problem(graph, 0, 0, "vertex"))

    def vertex(text: str) -> Hashable:
        if not names.is_vertex(text):
            raise ValueError(f"the source {text!r} is not a vertex of the graph")
        return names.label(names.place(text))

    if len(words) == 1 and not names.is_vertex(word := words[0]):
        if _attribute(None, graph.nodes, attribute := _attribute(word, graph.nodes, None)):
            return attribute
        if Path(word).is_file():
            return _listed_in(word, arguments, vertex)
    groups = ([word] if names.is_vertex(word) else word.split(",") for word in words)
    return {vertex(text.strip()) for group in groups for text in group}


def question_resolution(arguments: Namespace, problem: Problem) -> None:
    """Warn of a resolution that leaves nothing to plan. It is often a length without lengths."""
    resolution = arguments.resolution
    if resolution is not None and 0 < (total := problem.total_weight) <= resolution:
        warn(
            f"the plan is empty, since all places together weigh {total:g}, which is within the "
            "resolution; if that is a length, name the lengths with --edge-weight"
        )
