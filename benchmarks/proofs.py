"""What can be proved, and how quickly: the oracles, exact optima and lower bounds."""

import statistics
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

from benchmarks.cases import Case, Corpus, from_networkx
from benchmarks.report import Report, timed

_ORACLE_CASES = {
    "tree": ["tree-4900+skew", "tree-phylo-mammals+skew", "tree-wordnet"],
    "ilp": ["karate", "water-net3", "grid-case118"],
    "lp": ["karate", "les-miserables", "grid-case118", "social-football"],
    "sdp": ["karate", "les-miserables", "grid-case118"],
}
_MOST_FOR_EXACT = 63
_EXACT_SECONDS = 60
_BOUND_SECONDS = 20
_SMALL_GRAPHS = 1000
_PROVED_SMALL_GRAPHS = 120


def oracles(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Build whole trees without refinement, as the paper does."""
    report.table("oracle", "case", "vertices", "queries", "seconds", "cost / default", "guarantee")
    for oracle, names in _ORACLE_CASES.items():
        for case in corpus.cases(arguments.only or names):
            for queries in arguments.queries:
                from_networkx("warm-up", nx.path_graph(20)).solve(queries, oracle=oracle)
                tree, seconds = timed(partial(case.solve, queries, oracle=oracle, refine=False))
                ratio = tree.cost / case.solve(queries).cost
                report.row(oracle, case.name, case.n, queries, seconds, ratio, tree.guarantee)


def exact(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Prove the optimum of every graph that is small enough to try."""
    report.table("case", "vertices", "edges", "queries", "seconds", "optimum", "default / optimum")
    for case in corpus.cases(arguments.only or list(dict.fromkeys(["karate", *corpus.names]))):
        for queries in arguments.queries if case.n <= _MOST_FOR_EXACT else ():
            call = partial(case.solve, queries, oracle="optimal", time_limit=_EXACT_SECONDS)
            tree, seconds = timed(call)
            found = (
                [tree.cost, case.solve(queries).cost / tree.cost] if tree.optimal else [None] * 2
            )
            report.row(case.name, case.n, len(case.edges), queries, seconds, *found)


def bounds(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Divide the default's cost by its lower bound."""
    report.table("case", "vertices", *(f"{queries} queries" for queries in arguments.queries))
    for case in corpus.cases(arguments.only):
        trees = (case.solve(queries) for queries in arguments.queries)
        gaps = (tree.cost / tree.lower_bound(_BOUND_SECONDS) for tree in trees)
        report.row(case.name, case.n, *gaps)


def _small_cases(count: int, least: int) -> Iterator[Case]:
    """Trees, sparse, geometric and attachment graphs of up to 30 vertices, half of them skewed."""
    for seed, n in enumerate(np.random.default_rng(0).integers(least, 31, count).tolist()):
        graph = nx.random_labeled_tree(n, seed=seed)
        if seed % 4 == 1:
            graph.update(nx.gnm_random_graph(n, n // 2, seed))
        elif seed % 4 == 2:
            graph = nx.random_geometric_graph(n, 0.25, seed=seed)
        elif seed % 4 == 3:
            graph = nx.barabasi_albert_graph(n, 2, seed)
        case = from_networkx("small", graph)
        yield case.skewed() if seed % 8 >= 4 else case


def small(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Time many graphs of 30 vertices, and compare those of 13 to 30 with their optima."""
    report.table("queries", f"{_SMALL_GRAPHS} graphs (s)", "proved", "mean excess", "worst excess")
    cases = [case for case in _small_cases(_SMALL_GRAPHS, 30) if case.matrix.nnz]
    for queries in arguments.queries:
        excesses = []
        for case in _small_cases(_PROVED_SMALL_GRAPHS, 13):
            if (best := case.solve(queries, oracle="optimal", time_limit=5)).optimal:
                excesses.append(case.solve(queries).cost / best.cost - 1)
        seconds = timed(lambda queries=queries: [case.solve(queries) for case in cases])[1]
        mean, worst = statistics.mean(excesses), max(excesses)
        report.row(queries, seconds, len(excesses), f"{mean:.2%}", f"{worst:.2%}")
