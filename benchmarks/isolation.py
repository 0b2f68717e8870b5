"""Plans of isolation tests against a table of recorded results, and at the size of a city."""

import csv
import random
import warnings
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import fmean
from typing import Any, NamedTuple

import networkx as nx

import gsp
from benchmarks import ROOT
from benchmarks.cases import Corpus
from benchmarks.networks import MANY_PIPES, city
from benchmarks.report import Report, geometric_mean, peak_gigabytes, timed
from benchmarks.water import Network, read_model

_TARGETS = 200
_ERROR, _CONFIDENCE = 0.1, 0.95
_PIPES_PER_SOURCE = 10_000
_CITY_RESOLUTION = 500
_TOWN = [{"file": "town.inp", "percent": percent, "resolution": "500"} for percent in ("100", "40")]


class Case(NamedTuple):
    """A row of isolation.tsv, with its network as the judge and as gsp read it."""

    row: dict[str, str]
    model: Any
    network: Network
    graph: Any

    def plan(self) -> gsp.IsolationPlan:
        """Plan with the judge's valves."""
        valves = {edge for edge in self.graph.edges if frozenset(edge) in self.network.valves}
        limits = {"queryable": valves, "resolution": float(self.row["resolution"])}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "no source reaches")
            return gsp.isolate(self.graph, edge_weight="length", **limits)


def cases(arguments: Namespace) -> Iterator[Case]:
    """Yield the rows of isolation.tsv in the folder of networks, or else the example town."""
    folder, rows = ROOT / "examples", _TOWN
    if arguments.networks is not None:
        folder = arguments.networks
        with (folder / "isolation.tsv").open(newline="") as stream:
            rows = list(csv.DictReader(stream, delimiter="\t"))
    for row in rows:
        if not arguments.only or row["file"] in arguments.only:
            model = read_model(path := folder / row["file"])
            yield Case(row, model, Network(model, int(row["percent"])), gsp.read_graph(path))


def _judge(plan: gsp.IsolationPlan, network: Network, error: float) -> list[float]:
    """Return the share found, the mean work and the mean stretch, over targets drawn by weight."""
    chance, nodes, results = random.Random(0), sorted(network.wet()), []
    for target in chance.choices(nodes, [network.weight[node] for node in nodes], k=_TARGETS):
        search = plan.search(error=error, confidence=_CONFIDENCE)
        outcome = network.follow(search.run, network.answers(target, error, chance))
        results.append((target in outcome.candidates, outcome.work, outcome.stretch))
    return list(map(fmean, zip(*results, strict=True)))


def _plan_city(pipes: int) -> tuple[int, int, float, float, float]:
    """Return the pipes, sources, work, seconds and peak gigabytes for a city's connected part."""
    for count in (1000, pipes):  # The first loads the kernels.
        graph = city(count)
        graph.remove_nodes_from(set(graph) - max(nx.connected_components(graph), key=len))
        sources = random.Random(0).sample(sorted(graph), max(1, count // _PIPES_PER_SOURCE))
        options = {"sources": sources, "edge_weight": "length", "resolution": _CITY_RESOLUTION}
        plan, seconds = timed(partial(gsp.isolate, graph, **options))
    return graph.size(), len(sources), plan.expected_cost, seconds, peak_gigabytes()


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Judge each case with true and with wrong answers, and then plan a city in a new process."""
    report.table(
        *("network", "valves %", "found", "work", "work / recorded", "stretch / recorded"),
        *("noisy found", "noisy work / recorded", "seconds"),
    )
    rows = []
    for case in cases(arguments):
        if not rows:
            case.plan()  # Loads the kernels.
        plan, seconds = timed(case.plan)
        found, work, stretch = _judge(plan, case.network, 0)
        noisy_found, noisy_work, _ = _judge(plan, case.network, _ERROR)
        ours = {"work": work, "stretch": stretch, "noisy_work": noisy_work}
        ratios = [ours[name] / float(case.row[name]) if name in case.row else None for name in ours]
        rows.append((found, work, *ratios[:2], noisy_found, ratios[2], seconds))
        report.row(case.row["file"], case.row["percent"], *rows[-1])
    columns = (
        [value for value in column if value is not None] for column in zip(*rows, strict=True)
    )
    report.row("mean", None, *map(geometric_mean, columns))
    report.table("pipes", "sources", "work", "seconds", "peak GB")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        report.row(*pool.submit(_plan_city, min(arguments.largest, MANY_PIPES)).result())
