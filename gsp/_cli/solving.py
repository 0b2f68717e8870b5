"""``gsp solve``: read a file, solve it, and print a summary."""

import json
import sys
from argparse import Namespace
from typing import Any

import gsp
from gsp._cli.names import Names, listed
from gsp._cli.outputs import check_outputs, output_names, write_for_people
from gsp._cli.values import allowed_queries, question_resolution, value_attributes
from gsp._storage.atomic import descriptor_of
from gsp._tree.storing import contents_of
from gsp._tree.summary import number, quality

_STDOUT = 1
_READING = (
    "vertices",
    "format",
    "encoding",
    "delimiter",
    "decimal",
    "header",
    "ends",
    "max_vertices",
    "max_bytes",
)
_SOLVING = ("queries", "resolution", "oracle", "refine", "time_limit", "seed", "n_jobs", "progress")
_REPORTED = (
    "queries",
    "cost",
    "expected_cost",
    "worst_cost",
    "height",
    "guarantee",
    "optimal",
    "roots",
)


def _as_text(facts: dict[str, Any], tree: gsp.DecisionTree) -> str:
    names, bound = Names(contents_of(tree).problem), facts["lower_bound"]
    used = {name: facts[f"{name}_from"] for name in ("cost", "weight", "edge_weight")}
    sources = (f"{name} from {attribute!r}" for name, attribute in used.items() if attribute)
    lines = {
        "graph": f"{facts['vertices']} vertices, {facts['edges']} edges",
        "queries": ", ".join([tree.queries, *sources]),
        "cost": number(tree.cost),
        "per search": f"{number(tree.expected_cost)} on average, in at most {tree.height} queries",
        "dearest": number(tree.worst_cost) if tree.worst_cost != tree.height else None,
        "lower bound": None if bound is None else number(bound),
        "quality": quality(tree.cost, tree.guarantee, bound),
        "ask first": listed(map(names.of_query, tree.roots)),
    }
    return "\n".join(f"{name:<12}{text}" for name, text in lines.items() if text)


def _solve(arguments: Namespace, graph: Any, values: dict[str, str | None]) -> gsp.DecisionTree:
    return gsp.solve(
        graph,
        cost=values["cost"],
        weight=values["weight"],
        edge_weight=values["edge_weight"],
        queryable=allowed_queries(arguments, graph),
        oracle_options=dict(arguments.oracle_option),
        start=gsp.load(arguments.start) if arguments.start else None,
        **{name: getattr(arguments, name) for name in _SOLVING},
    )


def run(arguments: Namespace) -> int:
    """Solve a file, write what was asked for, and print a summary."""
    check_outputs(arguments)
    reading = {name: getattr(arguments, name) for name in _READING}
    graph = gsp.read_graph(arguments.file, **{k: v for k, v in reading.items() if v is not None})
    values = value_attributes(arguments, graph)
    tree, bound = _solve(arguments, graph, values), None
    question_resolution(arguments, tree)
    try:
        if arguments.bound is not False:
            bound = tree.lower_bound(arguments.bound, n_jobs=arguments.n_jobs)
    finally:  # Ctrl-C during the bound must not lose the tree.
        if arguments.output:
            tree.save(arguments.output)
    write_for_people(tree, arguments)
    facts = {
        "vertices": len(graph),
        "edges": graph.number_of_edges(),
        **{name: getattr(tree, name) for name in _REPORTED},
        "lower_bound": bound,
        **{f"{name}_from": attribute for name, attribute in values.items()},
    }
    # A file that goes to standard output must arrive there alone.
    stream = sys.stderr if _STDOUT in map(descriptor_of, output_names(arguments)) else sys.stdout
    print(json.dumps(facts) if arguments.json else _as_text(facts, tree), file=stream)
    return 0
