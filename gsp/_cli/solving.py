"""``gsp solve``: read a file, solve it, and print a summary."""

from argparse import Namespace
from typing import Any

import gsp
from gsp._cli.inputs import (
    Values,
    allowed_queries,
    question_resolution,
    read_input,
    value_attributes,
)
from gsp._cli.names import Names, listed
from gsp._cli.outputs import check_outputs, origins, report, write_for_people
from gsp._tree.storing import contents_of
from gsp._tree.summary import number, quality

_SOLVING = (
    "queries",
    "objective",
    "resolution",
    "oracle",
    "refine",
    "time_limit",
    "seed",
    "n_jobs",
    "progress",
)
_REPORTED = (
    "queries",
    "objective",
    "cost",
    "expected_cost",
    "worst_cost",
    "height",
    "guarantee",
    "optimal",
    "roots",
)


def _lines(tree: gsp.DecisionTree, bound: float | None, values: Values) -> dict[str, str | None]:
    names = Names(contents_of(tree).problem)
    is_worst = tree.objective == "worst"
    return {
        "queries": ", ".join([tree.queries, *origins(values)]),
        "objective": "the dearest search" if is_worst else None,
        "cost": number(tree.cost),
        "per search": f"{number(tree.expected_cost)} on average, in at most {tree.height} queries",
        "dearest": number(tree.worst_cost) if is_worst or tree.worst_cost != tree.height else None,
        "lower bound": None if bound is None else number(bound),
        "quality": quality(tree.worst_cost if is_worst else tree.cost, tree.guarantee, bound),
        "ask first": listed(map(names.of_query, tree.roots)),
    }


def _start(path: str) -> gsp.DecisionTree:
    if not isinstance(tree := gsp.load(path), gsp.DecisionTree):
        raise ValueError(
            f"{path} is a plan of isolation tests; --start takes a tree of 'gsp solve'"
        )
    return tree


def _solve(arguments: Namespace, graph: Any, values: Values) -> gsp.DecisionTree:
    return gsp.solve(
        graph,
        cost=values["cost"],
        weight=values["weight"],
        edge_weight=values["edge_weight"],
        queryable=allowed_queries(arguments, graph),
        oracle_options=dict(arguments.oracle_option),
        start=_start(arguments.start) if arguments.start else None,
        **{name: getattr(arguments, name) for name in _SOLVING},
    )


def run(arguments: Namespace) -> int:
    """Solve a file, write what was asked for, and print a summary."""
    check_outputs(arguments)
    graph = read_input(arguments)
    values = value_attributes(arguments, graph)
    tree, bound = _solve(arguments, graph, values), None
    question_resolution(arguments, contents_of(tree).problem)
    try:
        if arguments.bound is not False:
            bound = tree.lower_bound(arguments.bound, n_jobs=arguments.n_jobs)
    finally:  # Ctrl-C during the bound must not lose the tree.
        if arguments.output:
            tree.save(arguments.output)
    write_for_people(tree, arguments)
    facts = {name: getattr(tree, name) for name in _REPORTED} | {"lower_bound": bound}
    report(arguments, graph, values, facts, _lines(tree, bound, values))
    return 0
