"""What the command line accepts."""

import argparse
import json
from collections.abc import Callable
from functools import partial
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
    add("--layer", metavar="NAME", help="of a GeoPackage or a zip archive")
    add("--sheet", metavar="NAME", help="of a workbook, by name or by position from 0")
    add("--tolerance", type=float, metavar="DISTANCE", help="within which lines' ends are joined")
    add("--max-vertices", type=int, metavar="N", help="the most that a header may claim")
    add("--max-bytes", type=int, metavar="N", help="the largest unpacked size to read")


def _add_model(add: Any) -> None:
    add("--cost", metavar="NAME", help="the attribute or column of query costs (default: all 1)")
    add("--weight", metavar="NAME", help="that of vertex weights (default: all 1)")
    add("--edge-weight", metavar="NAME", help="that of edge weights, if targets lie on edges")
    add("--queryable", metavar="NAME", help="that which allows a query, or a file that lists them")
    add("--resolution", type=_weight, metavar="WEIGHT", help="at which a search stops")
    add("--time-limit", type=_seconds, metavar="SECONDS", help="time to spend on improving")
    add("--seed", type=int, default=0)


def _add_solving(add: Any) -> None:
    add("--queries", choices=["vertex", "edge"], default="vertex")
    add("--objective", choices=["average", "worst"], default="average", help="the cost to minimise")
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
    add("--n-jobs", type=int, default=1, metavar="N", help="threads; -1 is all cores")
    add("--progress", action=argparse.BooleanOptionalAction, help="a progress bar")
    add(
        "--bound",
        type=_seconds,
        nargs="?",
        default=False,
        metavar="SECONDS",
        help="prove how far from the optimum the tree can be",
    )


def _add_isolating(add: Any) -> None:
    add(
        "--sources",
        nargs="+",
        action="extend",
        metavar="VERTEX",
        help="what feeds the network, or an attribute or a file that tells "
        "(default: EPANET's reservoirs and tanks)",
    )
    add("--test-cost", type=_weight, default=1, metavar="WORK", help="of one test (default: 1)")


def _add_output(add: Any) -> None:
    add("--json", action="store_true", help="print the summary as JSON")
    add("-o", "--output", metavar="PLAN", help="save the plan, for 'gsp search'")
    add("--table", metavar="FILE", help="write the plan as CSV")
    add("--page", metavar="FILE", help="write the plan as one HTML file")
    add("--plot", metavar="PICTURE", help="draw the plan, as .png, .svg or .pdf")


def _add_planning(command: argparse.ArgumentParser, add_method: Callable[[Any], None]) -> None:
    command.add_argument("file", metavar="FILE")
    groups = {"output": _add_output, "problem": _add_model, "method": add_method}
    for title, fill in (groups | {"reading": _add_reading}).items():
        fill(command.add_argument_group(title).add_argument)


def _add_searching(add: Any) -> None:
    add("tree", metavar="PLAN")
    add("--component", metavar="VERTEX", help="any vertex in the target's component")
    add(
        "--error", type=_weight, metavar="CHANCE", help="that an isolation test is answered wrongly"
    )
    add("--confidence", type=_weight, metavar="CHANCE", help="at which to stop (default: 0.95)")


def parser() -> argparse.ArgumentParser:
    """Return the parser of all commands."""
    top = _Parser(prog="gsp", description="Find the cheapest way to search a graph.")
    top.add_argument("--version", action="version", version=f"gsp {gsp.__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    # Abbreviations would turn ambiguous, and break scripts, as options are added.
    command = partial(commands.add_parser, allow_abbrev=False)
    _add_planning(command("solve", help="build a tree for a graph file"), _add_solving)
    isolate = command(
        "isolate",
        help="plan which valves to shut to find a leak",
        description="Plan isolation tests. A query is a valve, and --cost prices turning it once. "
        "The --edge-weight of an EPANET file is its length.",
    )
    _add_planning(isolate, _add_isolating)
    isolate.set_defaults(queries="edge")
    _add_searching(command("search", help="run a saved tree or plan").add_argument)
    commands.add_parser("oracles", help="list the oracles")
    commands.add_parser("compile", help="fill the cache of compiled code, for images and CI")
    return top
