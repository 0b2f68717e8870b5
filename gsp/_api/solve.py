"""`gsp.solve`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gsp._engine.progress import shown
from gsp._engine.run import Run, checked_jobs, checked_seed
from gsp._engine.solver import solve_instance
from gsp._engine.starts import find_good_tree
from gsp._input.graphs import read_problem
from gsp._input.orders import order_from_labels, query_indices
from gsp._model.clock import Clock
from gsp._model.instance import Objective, QueryKind, check_objective
from gsp._model.notices import warn
from gsp._model.problem import Problem
from gsp._plugin.selection import FAST_ORACLE, select_oracle
from gsp._tree.decision_tree import DecisionTree
from gsp._tree.storing import contents_of
from gsp.kernels._choice import working_for


def _start_order(problem: Problem, start: Any) -> np.ndarray:
    if not isinstance(start, DecisionTree):
        raise TypeError(
            f"start must be a DecisionTree, not {type(start).__name__}; "
            "gsp.from_order and gsp.from_linkage make one"
        )
    if start.queries != problem.queries:
        raise ValueError(f"start has {start.queries} queries; pass queries={start.queries!r}")
    is_whole = (
        problem.is_ordinary and contents_of(start).problem.is_ordinary
    )  # Limits leave queries out.
    order = (order_from_labels if is_whole else query_indices)(problem, start.order, "start")
    return problem.reduction.inner_order(order)


def solve(
    graph: Any,
    *,
    cost: Any = None,
    weight: Any = None,
    queries: QueryKind = "vertex",
    objective: Objective = "average",
    edge_weight: Any = None,
    queryable: Any = None,
    resolution: float | None = None,
    oracle: Any = "auto",
    oracle_options: Mapping[str, Any] | None = None,
    refine: bool = True,
    start: DecisionTree | None = None,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = 1,
    progress: bool | None = None,
) -> DecisionTree:
    """Return the cheapest decision tree that can be found for searching a graph.

    The cost of a tree is the sum over its queries of the query's cost times the weight of the
    vertices that are still possible when it is asked. With edge queries that is Dasgupta's cost.

    Parameters
    ----------
    graph : networkx graph, igraph graph, scipy sparse matrix, square array or DataFrame
        Plugins add more types. The graph is not changed.
    cost : str, mapping, sequence, function or number, optional
        The cost of querying each vertex, or each edge. A string names an attribute, and a
        sequence is in the graph's order. The default is 1, or a matrix's entries for edges.
    weight : str, mapping, sequence, function or number, optional
        How often each vertex is the target; 1 by default.
    queries : {"vertex", "edge"}
        What a query is.
    objective : {"average", "worst"}
        Whether to minimise the tree's ``cost`` or its ``worst_cost``. Of trees with the same worst
        case, the one with the lower ``cost`` is preferred.
    edge_weight : str, mapping, sequence, function or number, optional
        How often each edge is the target. With it, `weight` is 0 by default.
    queryable : str, mapping, sequence, function or set, optional
        Which queries may be asked; all by default. The others need no cost.
    resolution : float, optional
        A search ends once its candidates weigh at most this, or once no query can part their
        weight. By default it goes on while a query that may be asked is left.
    oracle : str, Oracle or function
        What chooses the cuts: a name from `gsp.oracles`, an object with a ``cut`` method, or a
        function from an `Instance` to the vertices to query next.
    oracle_options : mapping, optional
        Keyword arguments of a named oracle or a function, such as ``{"epsilon": 0.1}``.
    refine : bool
        Whether to improve the oracle's tree by local search. False gives the paper's algorithm.
    start : DecisionTree, optional
        A tree of the same graph to improve. The result is no dearer under this call's costs
        and weights. With ``refine=False`` it is only scored.
    time_limit : float, optional
        Seconds to spend on improving the tree. A first tree is always finished. None does a
        fixed amount of work, so that the same input and seed give the same tree.
    seed : int or None
        Of all random choices. None draws a fresh one.
    n_jobs : int or None
        Workers, as joblib counts them: -1 is all cores, and None follows
        ``joblib.parallel_config``. They are threads unless that says otherwise.
    progress : bool, optional
        Whether to show a bar. None shows one in a terminal or notebook after two seconds.

    Returns
    -------
    DecisionTree

    Raises
    ------
    ValueError
        For a bad value, an unknown name, or a graph that the oracle refuses.
    TypeError
        If no backend reads the graph.
    OracleError
        If the oracle raises an exception or answers wrongly.

    References
    ----------
    M. Szyfelbein, Approximating the Average-Case Graph Search Problem with Non-Uniform Costs,
    arXiv:2511.06564.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.solve(nx.path_graph(7))
    <DecisionTree: 7 vertices, vertex queries, cost 17, 2.42857 a search, height 3, optimal>
    >>> gsp.solve(nx.path_graph(7), weight=[20, 1, 1, 1, 1, 1, 1]).roots
    (0,)
    >>> gsp.solve(nx.petersen_graph(), objective="worst").worst_cost
    6
    """
    run = Run(checked_seed(seed), Clock(time_limit), checked_jobs(n_jobs), find_good_tree)
    check_objective(objective)
    chosen = select_oracle(oracle, oracle_options)
    problem = read_problem(graph, cost, weight, queries, edge_weight, queryable, resolution)
    problem = problem if objective == problem.objective else replace(problem, objective=objective)
    given = None if start is None else _start_order(problem, start)
    instance = chosen.checked_instance(problem)
    with shown(run.progress, run.clock, progress), working_for(time_limit):
        found = solve_instance(instance, chosen, run, bool(refine), given, objective)
    if found.gave_way:
        loss = "" if found.factor == 1 else ", and nothing is guaranteed"
        warn(
            f"the time limit stopped oracle {chosen.name!r}; "
            f"{FAST_ORACLE!r} finished the tree{loss}"
        )
    return DecisionTree(
        problem,
        problem.reduction.outer_order(found.order),
        found.factor if found.factor < math.inf else None,
    )
