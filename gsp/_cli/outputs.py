"""The files and the summary that ``gsp solve`` and ``gsp isolate`` write."""

import io
import json
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import gsp
from gsp._cli.inputs import Values
from gsp._model.notices import warn
from gsp._plot.canvas import pyplot
from gsp._storage.atomic import descriptor_of, write_atomically

_STDOUT = 1
_ROLES = {
    "ends": "ends from",
    "geometry": "lines from",
    "id": "names from",
    "sheet": "in the sheet",
    "vertices": "vertices from",
}


def output_names(arguments: Namespace) -> list[str]:
    """Return the names of the files that were asked for."""
    return list(filter(None, (arguments.output, arguments.plot, arguments.table, arguments.page)))


def _identity(name: str) -> object:
    """Return what all names of one file have in common, links and other spellings included."""
    path = os.path.realpath(name)
    try:
        status = os.stat(path)
    except OSError:
        return os.path.normcase(path)
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(path)


def check_outputs(arguments: Namespace) -> None:
    """Fail before the work, not after it, and never write over an input or another output."""
    own = (arguments.sources or []) if arguments.command == "isolate" else [arguments.start]
    inputs = arguments.file, arguments.vertices, arguments.queryable, *own
    taken = {_identity(name) for name in inputs if name}
    for name in output_names(arguments):
        path = Path(name).resolve()
        if _identity(name) in taken:
            raise ValueError(f"{name} is already in use by this command; choose another name")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {name}: it is a folder, or its folder is missing")
        taken.add(_identity(name))
    for suffixes, flag in (((".csv", ".tsv", ".xlsx"), "--table"), ((".html", ".htm"), "--page")):
        if (arguments.output or "").lower().endswith(suffixes):
            warn(f"--output writes JSON, for 'gsp search'; for a plan that people read, use {flag}")
    if arguments.plot:
        kinds = pyplot().FigureCanvasBase.get_supported_filetypes()
        if Path(arguments.plot).suffix[1:].lower() not in kinds:
            raise ValueError(f"{arguments.plot} must end in one of {', '.join(kinds)}")


def _draw(plan: gsp.DecisionTree | gsp.IsolationPlan, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(14, 6), layout="constrained")
    if isinstance(plan, gsp.IsolationPlan):
        plan.plot(figure.subplots())
    else:
        for kind, axes in zip(("graph", "tree"), figure.subplots(1, 2), strict=True):
            plan.plot(axes, kind=kind)
    picture = io.BytesIO()
    figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=130)
    write_atomically(path, picture.getvalue())


def write_for_people(plan: gsp.DecisionTree | gsp.IsolationPlan, arguments: Namespace) -> None:
    """Write the table, the page and the picture, as far as they were asked for."""
    if arguments.table:
        plan.save_table(arguments.table)
    if arguments.page:
        plan.save_page(arguments.page)
    if arguments.plot:
        _draw(plan, arguments.plot)


def origins(values: Values) -> list[str]:
    """Say which attributes gave the costs and weights."""
    return [f"{name} from {attribute!r}" for name, attribute in values.items() if attribute]


def _columns_used(graph: Any) -> dict[str, Any]:
    """Return what a table's reader chose. A file of another format may use the name otherwise."""
    try:
        columns = json.loads(graph.graph.get("columns"))
    except (TypeError, ValueError, RecursionError):
        return {}
    return columns if isinstance(columns, dict) and columns.keys() <= _ROLES.keys() else {}


def _in_words(columns: dict[str, Any]) -> str:
    both = {role: each if isinstance(each, list) else [each] for role, each in columns.items()}
    return ", ".join(f"{_ROLES[role]} {' and '.join(map(repr, both[role]))}" for role in both)


def report(
    arguments: Namespace,
    graph: Any,
    values: Values,
    facts: dict[str, Any],
    lines: dict[str, str | None],
) -> None:
    """Print what was read, and then a result's `facts` as JSON or its `lines` as text."""
    size = {"vertices": len(graph), "edges": graph.number_of_edges()}
    columns = _columns_used(graph)
    if arguments.json:
        used = {f"{name}_from": attribute for name, attribute in values.items()}
        text = json.dumps(size | facts | used | ({"columns": columns} if columns else {}))
    else:
        read = "{vertices} vertices, {edges} edges".format(**size)
        lines = {"graph": read, "columns": _in_words(columns), **lines}
        text = "\n".join(f"{name:<12}{line}" for name, line in lines.items() if line)
    # A file that goes to standard output must arrive there alone.
    is_taken = _STDOUT in map(descriptor_of, output_names(arguments))
    print(text, file=sys.stderr if is_taken else sys.stdout)
