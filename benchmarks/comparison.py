"""Cost against time, for gsp and its peers."""

import csv
from argparse import Namespace
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import SKEW, Case, Corpus
from benchmarks.peers import Peer, installed_peers
from benchmarks.report import Report, geometric_mean, timed

_YARDSTICKS = {"vertex": "metis", "edge": "paris"}
_QUICK = "gsp, time_limit=0"
_NO_PEERS = ("gsp", "study")  # Recorded methods whose names begin so are not rivals.


class Score(NamedTuple):
    """What one method achieved on one case. Recorded costs have no comparable time."""

    cost: float
    seconds: float | None


Scores = dict[str, dict[str, Score]]  # By case and method.


def _recorded(path: Path | None, queries: str) -> Scores:
    scores: Scores = defaultdict(dict)
    if path is not None:
        with path.open(encoding="utf-8-sig", newline="") as stream:
            for row in csv.DictReader(stream, delimiter="\t"):
                if row["queries"] == queries and not row["method"].startswith(_NO_PEERS):
                    scores[row["case"]][row["method"]] = Score(float(row["cost"]), None)
    return scores


def _measure(case: Case, queries: str, peers: dict[str, Peer], limit: float) -> dict[str, Score]:
    scores = {}
    for name, peer in peers.items():
        if call := peer.prepare(case):
            result, seconds = timed(call)
            scores[name] = Score(peer.cost(case, result), seconds)
    for name, time_limit in [
        ("gsp", None),
        (_QUICK, 0),
        *[(f"gsp {limit:g} s", limit)] * (limit > 0),
    ]:
        tree, seconds = timed(partial(case.solve, queries, time_limit=time_limit))
        scores[name] = Score(float(tree.cost), seconds)
    return scores


def _best_peer(scores: dict[str, Score]) -> str:
    rivals = [name for name in scores if not name.startswith("gsp")]
    return min(rivals or scores, key=lambda name: scores[name].cost)


class Summary(NamedTuple):
    """One method over all its cases, as geometric means."""

    method: str
    cases: int
    cost: float | None  # Over the best peer's.
    worst: float
    time: float | None  # Over the yardstick's.


def _summarise(scores: Scores, yardstick: str) -> list[Summary]:
    costs, times = defaultdict(list), defaultdict(list)
    for of_case in scores.values():
        best, unit = of_case[_best_peer(of_case)], of_case.get(yardstick, Score(0, None)).seconds
        for method, score in of_case.items():
            costs[method].append(score.cost / best.cost)
            if score.seconds and unit:
                times[method].append(score.seconds / unit)
    rows = [
        Summary(method, len(each), geometric_mean(each), max(each), geometric_mean(times[method]))
        for method, each in costs.items()
    ]
    return sorted(rows, key=lambda row: row.cost or 0)


def _plot(summaries: dict[str, list[Summary]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(1, len(summaries), squeeze=False)[0]
    for axes, (queries, rows) in zip(panels, summaries.items(), strict=True):
        for at, row in enumerate(row for row in rows if row.time and row.cost):
            side = "bottom" if at % 2 else "top"  # Neighbours in cost write to opposite sides.
            axes.scatter(row.time, row.cost, c="tab:red" if "gsp" in row.method else "tab:gray")
            axes.annotate(
                row.method, (row.time, row.cost), (6, 0), textcoords="offset points", va=side
            )
        axes.axhline(1, color="tab:gray", linestyle=":")
        axes.set(xscale="log", title=f"{queries} queries", ylabel="cost over the best peer's")
        axes.set(xlabel=f"time over that of {_YARDSTICKS[queries]}", xmargin=0.25, ymargin=0.1)
        axes.autoscale_view()
    figure.savefig(path, dpi=110)


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Compare on the recorded cases if there are any, and else on every graph."""
    summaries = {}
    for queries in arguments.queries:
        recorded, peers = _recorded(arguments.recorded, queries), installed_peers(queries)
        skewed = [name + SKEW for name in corpus.names if queries == "vertex"]
        own = ["gsp", _QUICK, *[f"gsp {arguments.time_limit:g} s"] * (arguments.time_limit > 0)]
        report.table(f"{queries} queries", "vertices", "best peer", *own, "seconds")
        scores: Scores = {}
        plain = set()
        for case in corpus.cases(arguments.only or list(recorded) or corpus.names + skewed):
            measured = _measure(case, queries, peers, arguments.time_limit)
            scores[case.name] = found = recorded[case.name] | measured
            values = [case.cost, case.weight] if queries == "vertex" else [case.edge_cost]
            if all(each is None for each in values):
                plain.add(case.name)
            best = _best_peer(found)
            ratios = [found[name].cost / found[best].cost for name in own]
            report.row(case.name, case.n, best, *ratios, found["gsp"].seconds)
        summaries[queries] = _summarise(scores, _YARDSTICKS[queries])
        report.table(
            "method", "cases", "cost / best peer", "worst", f"time / {_YARDSTICKS[queries]}"
        )
        for row in summaries[queries]:
            report.row(*row)
        for title, names in (("unit values", plain), ("costs or weights", set(scores) - plain)):
            for row in _summarise({name: scores[name] for name in names}, _YARDSTICKS[queries]):
                if row.method in own:
                    report.row(f"{row.method}, on cases with {title}", *row[1:])
    _plot(summaries, report.path.with_suffix(".png"))
