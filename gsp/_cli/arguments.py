"""What the command line accepts."""

import argparse
import json
from typing import Any, NoReturn

import gsp

_USAGE_ERROR = 2


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(
            _USAGE_ERROR, f"gsp: error: {' '.join(message.split())}; see {self.prog} --help\n"
        )


def _option(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    try:
        return name, json.loads(value)
    except ValueError:
        return name, value


def _seconds(text: str) -> float:
    if not text.replace(".", "", 1).isdigit():
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")
    return float(text)


def _weight(text: str) -> int | float:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _column(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _add_reading(add: Any) -> None:
    add("--vertices", metavar="TABLE", help="a table of vertices; its cost and weight are used")
    add("--format", help="such as graphml, epanet or edgelist; by default the file tells")
    add("--encoding", help="such as cp1250")
    add("--delimiter", type=_delimiter, help="one character, 'tab' or 'space'")
    add("--decimal", metavar="MARK", help="'.' or ','")
    add("--header", action=argparse.BooleanOptionalAction, help="whether an edge list has one")
    add("--ends", type=_column, nargs=2, metavar="COLUMN", help="by name, or by position from 0")
    add("--max-vertices", type=int, metavar="N", help="the most that a header may claim")
    add("--max-bytes", type=int, metavar="N", help="the largest unpacked size to read")


def _add_solving(add: Any) -> None:
    add("--queries", choices=["vertex", "edge"], default="vertex")
    add("--cost", metavar="NAME", help="the attribute or column of query costs (default: all 1)")
    add("--weight", metavar="NAME", help="that of vertex weights (default: all 1)")
    add("--edge-weight", metavar="NAME", help="that of edge weights, if targets lie on edges")
    add("--queryable", metavar="NAME", help="that which allows a query, or a file that lists them")
    add("--resolution", type=_weight, metavar="WEIGHT", help="at which a search stops")
    add("--oracle", default="auto", help="see 'gsp oracles'")
    add(
        "--oracle-option",
        type=_option,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="such as epsilon=0.5; may be repeated",
    )
    add("--refine", action=argparse.BooleanOptionalAction, default=True, help="local search")
    add("--start", metavar="TREE", help="a saved tree to improve")
    add("--time-limit", type=_seconds, metavar="SECONDS", help="time to spend on improving")
    add("--seed", type=int, default=0)
    add("--n-jobs", type=int, default=1, metavar="N", help="threads; -1 is all cores")
    add("--progress", action=argparse.BooleanOptionalAction, help="a progress bar")


def _add_output(add: Any) -> None:
    add("--json", action="store_true", help="print the summary as JSON")
    add("-o", "--output", metavar="TREE", help="save the tree, for 'gsp search'")
    add("--table", metavar="FILE", help="write the plan as CSV")
    add("--page", metavar="FILE", help="write the plan as one HTML file")
    add("--plot", metavar="PICTURE", help="draw the tree and the graph, as .png, .svg or .pdf")
    add(
        "--bound",
        type=_seconds,
        nargs="?",
        default=False,
        metavar="SECONDS",
        help="prove how far from the optimum the tree can be",
    )


def parser() -> argparse.ArgumentParser:
    """Return the parser of all commands."""
    top = _Parser(prog="gsp", description="Find the cheapest way to search a graph.")
    top.add_argument("--version", action="version", version=f"gsp {gsp.__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    # Abbreviations would turn ambiguous, and break scripts, as options are added.
    solve = commands.add_parser("solve", help="build a tree for a graph file", allow_abbrev=False)
    solve.add_argument("file", metavar="FILE")
    _add_output(solve.add_argument_group("output").add_argument)
    _add_solving(solve.add_argument_group("solving").add_argument)
    _add_reading(solve.add_argument_group("reading").add_argument)
    search = commands.add_parser("search", help="run a saved tree", allow_abbrev=False)
    search.add_argument("tree", metavar="TREE")
    search.add_argument(
        "--component", metavar="VERTEX", help="any vertex in the target's component"
    )
    commands.add_parser("oracles", help="list the oracles")
    commands.add_parser("compile", help="fill the cache of compiled code, for images and CI")
    return top
