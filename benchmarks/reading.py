"""The time to read a long edge list, beside networkx's, and a large map layer."""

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
_LAYERS = ("geojson", "gpkg", "shp")
_LINES, _SIDE = 100_000, 225


def _edge_list(prefix: str, delimiter: str) -> str:
    """Return random pairs with weights. A few are loops or repeats."""
    rng = np.random.default_rng(0)
    pairs = np.sort(rng.integers(_VERTICES, size=(_EDGES, 2))).tolist()
    weights = rng.uniform(1, 100, _EDGES).round(4).tolist()
    return "".join(
        f"{prefix}{u}{delimiter}{prefix}{v}{delimiter}{weight}\n"
        for (u, v), weight in zip(pairs, weights, strict=True)
    )


def _write_streets(path: Path) -> None:
    """Write the lines of a square grid in degrees, each with a bend and no names for its ends."""
    import pyogrio
    import shapely

    ends = np.array(nx.grid_2d_graph(_SIDE, _SIDE).edges, float)[:_LINES]
    points = np.stack([ends[:, 0], ends.mean(axis=1) + 0.1, ends[:, 1]], axis=1) / 1000 + (10, 50)
    values = [np.arange(_LINES), np.random.default_rng(0).choice([80, 100, 150], _LINES)]
    lines = shapely.to_wkb(shapely.linestrings(points))
    pyogrio.raw.write(
        str(path), lines, values, ["id", "diameter"], geometry_type="LineString", crs="EPSG:4326"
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
        for name in filter(_CASES.__contains__, arguments.only or _CASES):
            prefix, delimiter, kind = _CASES[name]
            path.write_text(_edge_list(prefix, delimiter))
            peer = partial(nx.read_weighted_edgelist, path, delimiter=delimiter, nodetype=kind)
            ours, theirs = (_seconds(call) for call in (partial(gsp.read_graph, path), peer))
            report.row(name, _EDGES, ours, theirs, ours / theirs)
        report.table("layer", "lines", "gsp (s)")
        for name in filter(_LAYERS.__contains__, arguments.only or _LAYERS):
            _write_streets(path := Path(folder, f"streets.{name}"))
            report.row(name, _LINES, _seconds(partial(gsp.read_graph, path)))
