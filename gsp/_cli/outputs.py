"""The files that ``gsp solve`` writes."""

import io
import os
from argparse import Namespace
from pathlib import Path

import gsp
from gsp._model.notices import warn
from gsp._plot.canvas import pyplot
from gsp._storage.atomic import write_atomically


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
    inputs = arguments.file, arguments.vertices, arguments.queryable, arguments.start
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


def _draw(tree: gsp.DecisionTree, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(14, 6), layout="constrained")
    for kind, axes in zip(("graph", "tree"), figure.subplots(1, 2), strict=True):
        tree.plot(axes, kind=kind)
    picture = io.BytesIO()
    figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=130)
    write_atomically(path, picture.getvalue())


def write_for_people(tree: gsp.DecisionTree, arguments: Namespace) -> None:
    """Write the table, the page and the picture, as far as they were asked for."""
    if arguments.table:
        tree.save_table(arguments.table)
    if arguments.page:
        tree.save_page(arguments.page)
    if arguments.plot:
        _draw(tree, arguments.plot)
