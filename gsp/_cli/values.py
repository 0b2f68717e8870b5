"""The costs, weights and allowed queries that the flags of ``gsp solve`` name."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import gsp
from gsp._cli.names import Names
from gsp._input.graphs import read_problem
from gsp._model.notices import warn
from gsp._tree.storing import contents_of


def _attribute(asked: str | None, rows: Any, default: str | None) -> str | None:
    """Return the attribute to use. Tables keep their column names in lower case."""
    known = {name for *_, values in rows(data=True) for name in values}
    if asked is None:
        return default if default in known else None
    return asked.casefold() if asked not in known and asked.casefold() in known else asked


def value_attributes(arguments: Namespace, graph: Any) -> dict[str, str | None]:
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


def allowed_queries(arguments: Namespace, graph: Any) -> str | set[Any] | None:
    """Return the attribute that was named, or the queries that a file lists, one to a line."""
    asked, rows = arguments.queryable, graph.edges if arguments.queries == "edge" else graph.nodes
    if asked is None or _attribute(None, rows, asked) or not Path(asked).is_file():
        return asked and _attribute(asked, rows, None)
    names = Names(read_problem(graph, 0, 0, arguments.queries))
    content, allowed = Path(asked).read_bytes(), set()
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    for line, text in enumerate(content.decode(encoding, "replace").splitlines(), 1):
        try:
            allowed |= {names.label(names.query(text.strip()))} if text.strip() else set()
        except ValueError as error:
            raise ValueError(f"{asked}: line {line}: {error}") from None
    return allowed


def question_resolution(arguments: Namespace, tree: gsp.DecisionTree) -> None:
    """Warn of a resolution that leaves nothing to plan. It is often a length without lengths."""
    resolution = arguments.resolution
    if (
        resolution is not None
        and 0 < (total := contents_of(tree).problem.total_weight) <= resolution
    ):
        warn(
            f"the plan is empty, since all places together weigh {total:g}, which is within the "
            "resolution; if that is a length, name the lengths with --edge-weight"
        )
