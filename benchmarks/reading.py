"""The time to read a long edge list, beside networkx's."""

import gc
import tempfile
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import gsp
from benchmarks.cases import Corpus
from benchmarks.report import Report, timed

_EDGES = 1_000_000
_VERTICES = 200_000
# The prefix of the names, the delimiter, and the type that networkx is asked to give the names.
_CASES = {"numbers": ("", " ", int), "names": ("v", ",", str)}


def _edge_list(prefix: str, delimiter: str) -> str:
    """Return random pairs with weights. A few are loops or repeats."""
    rng = np.random.default_rng(0)
    pairs = np.sort(rng.integers(_VERTICES, size=(_EDGES, 2))).tolist()
    weights = rng.uniform(1, 100, _EDGES).round(4).tolist()
    return "".join(
        f"{prefix}{u}{delimiter}{prefix}{v}{delimiter}{weight}\n"
        for (u, v), weight in zip(pairs, weights, strict=True)
    )


def _seconds(read: Callable[[], Any]) -> float:
    """Time one reading, with no earlier graph left in memory."""
    gc.collect()
    return timed(read, enough=1e-9)[1]


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Read a million weighted edges with `gsp.read_graph` and ``read_weighted_edgelist``."""
    report.table("vertices", "edges", "gsp (s)", "networkx (s)", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for name in arguments.only or _CASES:
            prefix, delimiter, kind = _CASES[name]
            path.write_text(_edge_list(prefix, delimiter))
            peer = partial(nx.read_weighted_edgelist, path, delimiter=delimiter, nodetype=kind)
            ours, theirs = (_seconds(call) for call in (partial(gsp.read_graph, path), peer))
            report.row(name, _EDGES, ours, theirs, ours / theirs)
