"""`gsp.isolate`."""

from typing import Any

import numpy as np

from gsp._engine.run import Run, checked_seed
from gsp._engine.starts import find_good_tree
from gsp._input.supplies import read_supply
from gsp._isolation.planning import plan_tests
from gsp._model.clock import Clock
from gsp._tree.isolation_plan import IsolationPlan
from gsp.kernels._choice import working_for


def isolate(
    graph: Any,
    *,
    sources: Any = None,
    weight: Any = None,
    edge_weight: Any = None,
    queryable: Any = None,
    resolution: float | None = None,
    cost: Any = None,
    test_cost: float = 1,
    seed: int | None = 0,
    time_limit: float | None = None,
) -> IsolationPlan:
    """Plan the search for a leak or a fault by shutting valves and watching the sources.

    A test shuts some valves, and tells whether the loss stopped, which it does if no source
    reaches the target. The plan keeps the average work low: tests, and valves shut or opened.

    Parameters
    ----------
    graph : any graph that `gsp.solve` takes
        An arc of a directed graph passes one way. So do the pumps, check valves and pressure
        valves of an EPANET network from `gsp.read_graph`.
    sources : collection of vertices, optional
        What feeds the network. An attribute's name, a mapping or a function may mark them instead.
        An EPANET network has its reservoirs and tanks by default.
    weight, edge_weight : str, mapping, sequence, function or number, optional
        How often each vertex and each edge is the target, as for `gsp.solve`. Half of an edge's
        weight lies on each of its ends.
    queryable : str, mapping, sequence, function or set, optional
        Which edges have a valve. By default all do, except EPANET's pumps and closed links.
    resolution : float, optional
        A search ends once its candidates weigh at most this, or no test can split their weight.
    cost : str, mapping, sequence, function or number, optional
        The work of shutting each valve, and again of opening it; 1 by default.
    test_cost : float
        The work of one test, beside its valves.
    seed : int or None
        Of all random choices. None draws a fresh one.
    time_limit : float, optional
        Seconds to spend on improving the plan. A first plan is always finished. None does a
        fixed amount of work, so that the same input and seed give the same plan.

    Returns
    -------
    IsolationPlan

    Raises
    ------
    ValueError
        If there is no source, or for a bad value or an unknown name.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> plan = gsp.isolate(nx.cycle_graph("sabc"), sources={"s"}, resolution=2)
    >>> plan.expected_cost, len(plan.search().shut)  # A loop takes two valves.
    (5.0, 2)
    """
    run = Run(checked_seed(seed), Clock(time_limit), 1, find_good_tree)
    values = cost, weight, edge_weight, queryable, resolution, test_cost
    supply = read_supply(graph, sources, *values)
    with working_for(time_limit):
        tree = plan_tests(supply, run, np.flatnonzero(supply.is_fed), np.empty(0, np.int64))
    return IsolationPlan(supply, tree)
