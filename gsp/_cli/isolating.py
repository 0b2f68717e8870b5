"""``gsp isolate``: read a file, plan isolation tests, and print a summary."""

from argparse import Namespace
from typing import Any

import numpy as np

import gsp
from gsp._cli import inputs
from gsp._cli.names import Names, listed
from gsp._cli.outputs import check_outputs, origins, report, write_for_people
from gsp._input.supplies import is_epanet
from gsp._tree.storing import contents_of
from gsp._tree.summary import counted, number

_PLANNING = ("resolution", "test_cost", "seed", "time_limit")


def _facts(plan: gsp.IsolationPlan) -> dict[str, Any]:
    supply, tree = contents_of(plan)
    mass, ends = tree.masses(supply.weight), tree.ends()
    shares = mass / (mass[0] or 1)
    sources = np.flatnonzero(supply.is_source).tolist()
    return {
        "sources": [supply.problem.labels[vertex] for vertex in sources],
        "valves": int(supply.has_valve.sum()),
        "expected_cost": plan.expected_cost,
        "worst_cost": plan.worst_cost,
        "expected_tests": float(np.delete(shares, ends).sum()),
        "expected_stretch": float(shares[ends] @ mass[ends]),
        "shut": plan.search().shut,
    }


def _lines(
    plan: gsp.IsolationPlan, facts: dict[str, Any], used: list[str]
) -> dict[str, str | None]:
    supply = contents_of(plan).supply
    names, unit = Names(supply.problem), supply.problem.captions.unit
    work, stretch = facts["expected_cost"], facts["expected_stretch"]
    left = f"{stretch:,.0f} {unit} of pipe" if unit else f"a weight of {number(stretch)}"
    return {
        "sources": listed(names.of[vertex] for vertex in np.flatnonzero(supply.is_source)),
        "tests": ", ".join([counted(facts["valves"], "valve", "valves"), *used]),
        "per search": f"work {work:.3g} on average, in {facts['expected_tests']:.2g} tests",
        "dearest": number(plan.worst_cost),
        "ends with": f"{left} on average",
        "shut first": listed(map(names.of_query, facts["shut"])) or "nothing: the plan is empty",
    }


def run(arguments: Namespace) -> int:
    """Plan for a file, write what was asked for, and print a summary."""
    check_outputs(arguments)
    graph = inputs.read_input(arguments)
    if arguments.edge_weight is None and is_epanet(graph.graph):
        arguments.edge_weight = "length"
    values = inputs.value_attributes(arguments, graph)
    plan = gsp.isolate(
        graph,
        sources=inputs.named_sources(arguments, graph),
        queryable=inputs.allowed_queries(arguments, graph),
        cost=values["cost"],
        weight=values["weight"],
        edge_weight=values["edge_weight"],
        **{name: getattr(arguments, name) for name in _PLANNING},
    )
    inputs.question_resolution(arguments, contents_of(plan).supply.problem)
    if arguments.output:
        plan.save(arguments.output)
    write_for_people(plan, arguments)
    facts = _facts(plan)
    report(arguments, graph, values, facts, _lines(plan, facts, origins(values)))
    return 0
