"""``gsp solve``."""

import io
import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import gsp
from gsp._cli.names import Names, listed
from gsp._input.graphs import read_problem
from gsp._model.notices import warn
from gsp._plot.canvas import pyplot
from gsp._storage.atomic import descriptor_of, write_atomically
from gsp._tree.summary import number, quality

_STDOUT = 1
_READING = (
    "vertices",
    "format",
    "encoding",
    "delimiter",
    "decimal",
    "header",
    "ends",
    "max_vertices",
    "max_bytes",
)


def _outputs(arguments: Namespace) -> list[str]:
    return list(filter(None, (arguments.output, arguments.plot, arguments.table, arguments.page)))


def _check_outputs(arguments: Namespace) -> None:
    """Fail before the work, not after it, and never write over the input."""
    taken = [Path(name).resolve() for name in (arguments.file, arguments.vertices) if name]
    taken += [Path(arguments.queryable).resolve()] if arguments.queryable else []
    for name in _outputs(arguments):
        path = Path(name).resolve()
        if path in taken:
            raise ValueError(f"{name} is already in use by this command; choose another name")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {name}: it is a folder, or its folder is missing")
        taken.append(path)
    for suffixes, flag in (((".csv", ".tsv", ".xlsx"), "--table"), ((".html", ".htm"), "--page")):
        if (arguments.output or "").lower().endswith(suffixes):
            warn(f"--output writes JSON, for 'gsp search'; for a plan that people read, use {flag}")
    if arguments.plot:
        kinds = pyplot().FigureCanvasBase.get_supported_filetypes()
        if Path(arguments.plot).suffix[1:].lower() not in kinds:
            raise ValueError(f"{arguments.plot} must end in one of {', '.join(kinds)}")


def _attribute(asked: str | None, rows: Any, default: str | None) -> str | None:
    """Return the attribute to use. Tables keep their column names in lower case."""
    known = {name for *_, values in rows(data=True) for name in values}
    if asked is None:
        return default if default in known else None
    return asked.casefold() if asked not in known and asked.casefold() in known else asked


def _values(arguments: Namespace, graph: Any) -> dict[str, str | None]:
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


def _queryable(arguments: Namespace, graph: Any) -> str | set[Any] | None:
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


def _draw(tree: gsp.DecisionTree, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(14, 6), layout="constrained")
    for kind, axes in zip(("graph", "tree"), figure.subplots(1, 2), strict=True):
        tree.plot(axes, kind=kind)
    picture = io.BytesIO()
    figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=130)
    write_atomically(path, picture.getvalue())


def _as_text(facts: dict[str, Any], tree: gsp.DecisionTree) -> str:
    names, bound = Names(tree._problem), facts["lower_bound"]
    used = {name: facts[f"{name}_from"] for name in ("cost", "weight", "edge_weight")}
    sources = (f"{name} from {attribute!r}" for name, attribute in used.items() if attribute)
    lines = {
        "graph": f"{facts['vertices']} vertices, {facts['edges']} edges",
        "queries": ", ".join([tree.queries, *sources]),
        "cost": number(tree.cost),
        "per search": f"{number(tree.expected_cost)} on average, in at most {tree.height} queries",
        "dearest": number(tree.worst_cost) if tree.worst_cost != tree.height else None,
        "lower bound": None if bound is None else number(bound),
        "quality": quality(tree.cost, tree.guarantee, bound),
        "ask first": listed(map(names.of_query, tree.roots)),
    }
    return "\n".join(f"{name:<12}{text}" for name, text in lines.items() if text)


def run(arguments: Namespace) -> int:
    """Solve a file, write what was asked for, and print a summary."""
    _check_outputs(arguments)
    reading = {name: getattr(arguments, name) for name in _READING}
    graph = gsp.read_graph(arguments.file, **{k: v for k, v in reading.items() if v is not None})
    values = _values(arguments, graph)
    passed = (
        "queries",
        "resolution",
        "oracle",
        "refine",
        "time_limit",
        "seed",
        "n_jobs",
        "progress",
    )
    tree = gsp.solve(
        graph,
        cost=values["cost"],
        weight=values["weight"],
        edge_weight=values["edge_weight"],
        queryable=_queryable(arguments, graph),
        oracle_options=dict(arguments.oracle_option),
        start=gsp.load(arguments.start) if arguments.start else None,
        **{name: getattr(arguments, name) for name in passed},
    )
    bound = None
    try:
        if arguments.bound is not False:
            bound = tree.lower_bound(arguments.bound, n_jobs=arguments.n_jobs)
    finally:  # Ctrl-C during the bound must not lose the tree.
        if arguments.output:
            tree.save(arguments.output)
    if arguments.table:
        tree.save_table(arguments.table)
    if arguments.page:
        tree.save_page(arguments.page)
    if arguments.plot:
        _draw(tree, arguments.plot)
    shown = (
        "queries",
        "cost",
        "expected_cost",
        "worst_cost",
        "height",
        "guarantee",
        "optimal",
        "roots",
    )
    facts = {
        "vertices": len(graph),
        "edges": graph.number_of_edges(),
        **{name: getattr(tree, name) for name in shown},
        "lower_bound": bound,
        **{f"{name}_from": attribute for name, attribute in values.items()},
    }
    # A file that goes to standard output must arrive there alone.
    stream = sys.stderr if _STDOUT in map(descriptor_of, _outputs(arguments)) else sys.stdout
    print(json.dumps(facts) if arguments.json else _as_text(facts, tree), file=stream)
    return 0
