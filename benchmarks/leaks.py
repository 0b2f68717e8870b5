"""Plans of isolation tests, followed against leaks that EPANET simulates."""

import random
from argparse import Namespace
from collections import defaultdict
from functools import partial
from statistics import fmean

import gsp
from benchmarks.cases import Corpus
from benchmarks.hydraulics import Crew, Night, night
from benchmarks.isolation import Case, cases
from benchmarks.report import Report, geometric_mean
from benchmarks.stepping import StepTest
from benchmarks.water import Outcome, Search, Valves, ends

_LEAKS = 100
_STEPS_PER_ROUND = (2, 3, 4, 8)
_SPREAD = 0.2  # How far each customer's use may be from what the utility expects.


def _follow(case: Case, plan: gsp.IsolationPlan, crew: Crew) -> tuple[Outcome, set[str]]:
    """Return how the search ends, and the ids of the links that it says to inspect."""
    ids, search = defaultdict(list), plan.search()
    for name, link in case.model.links():
        ids[frozenset(ends(link))].append(name)

    def answer(shut: Valves) -> bool:
        return crew.has_stopped([name for valve in shut for name in ids[valve]])

    outcome = case.network.follow(search.run, answer)
    return outcome, {name for edge in search.edges for name in ids[frozenset(edge)]}


def _in_epanet(
    case: Case, plan: gsp.IsolationPlan, leaks: list[str], actual: Night, expected: Night
) -> tuple[float, float]:
    """Return the share of the leaks whose pipe is on the final list, and the mean work."""
    results = []
    for leak in leaks:
        crew = Crew(partial(actual.inflow, leak=leak), actual.inflow(), expected.inflow)
        outcome, listed = _follow(case, plan, crew)
        results.append((leak in listed, outcome.work))
    found, work = map(fmean, zip(*results, strict=True))
    return found, work


def _on_paper(case: Case, search: Search, targets: list[str]) -> tuple[float, float]:
    """Return the mean work and stretch of a search for each target, with true answers."""
    outcomes = [case.network.follow(search, case.network.answers(node)) for node in targets]
    if any(node not in end.candidates for node, end in zip(targets, outcomes, strict=True)):
        raise ValueError("a search with true answers missed its target")
    return fmean(end.work for end in outcomes), fmean(end.stretch for end in outcomes)


def _measure(case: Case) -> tuple[float, ...]:
    plan, wet = case.plan(), case.network.wet()
    lengths = {name: pipe.length for name, pipe in case.model.pipes() if wet >= set(ends(pipe))}
    leaks = random.Random(0).choices(list(lengths), list(lengths.values()), k=_LEAKS)
    with night(case.model, leaks) as expected, night(case.model, leaks, _SPREAD) as actual:
        found, work = _in_epanet(case, plan, leaks, expected, expected)
        found_roughly, _ = _in_epanet(case, plan, leaks, actual, expected)
        targets = [expected.sites[leak].side for leak in leaks]
    ours, stretch = _on_paper(case, lambda test: plan.search().run(test), targets)
    resolution = float(case.row["resolution"])
    rivals = [
        _on_paper(case, StepTest(case.network, resolution, steps).run, targets)
        for steps in (None, *_STEPS_PER_ROUND)
    ]
    best_work, best_stretch = min(rivals)
    return found, found_roughly, work, ours / rivals[0][0], ours / best_work, stretch / best_stretch


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Follow each case's plan against simulated leaks, and compare its work with step testing."""
    report.table(
        *("network", "valves %", "found", "found, rough records", "work"),
        *("/ one pass", "/ best rounds", "stretch / best rounds"),
    )
    rows = []
    for case in cases(arguments):
        rows.append(_measure(case))
        report.row(case.row["file"], case.row["percent"], *rows[-1])
    columns = list(zip(*rows, strict=True))
    report.row("mean", None, *map(fmean, columns[:2]), *map(geometric_mean, columns[2:]))
