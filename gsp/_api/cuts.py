"""Single cuts: `gsp.min_ratio_cut` and `gsp.separator`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gsp._engine.guarantee import as_bound, as_float
from gsp._engine.one_cut import best_cut
from gsp._engine.run import Run, checked_seed
from gsp._engine.starts import find_good_tree
from gsp._input.graphs import read_problem
from gsp._input.numbers import is_number
from gsp._model.clock import Clock
from gsp._model.instance import QueryKind
from gsp._plugin.selection import select_oracle


@dataclass(frozen=True)
class RatioCut:
    """A cut (A, S, B), in which every path from A to B meets S.

    Attributes
    ----------
    a, separator, b : frozenset
        A and B are vertices, and either may be empty. S is vertices, or edges.
    ratio : float
        c(S) / (w(A + S) w(B + S)). It is 0 only if S is free, and infinite if no float holds it.
    lower_bound : float or None
        The oracle's proof that no cut has a lower ratio than this, if it gave one.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> gsp.min_ratio_cut(nx.path_graph(3)).separator
    frozenset({1})
    """

    __module__ = "gsp"

    a: frozenset[Any]
    separator: frozenset[Any]
    b: frozenset[Any]
    ratio: float
    lower_bound: float | None


def _named(labels: Sequence[Any], indices: np.ndarray) -> frozenset[Any]:
    return frozenset(labels[index] for index in indices.tolist())


def min_ratio_cut(
    graph: Any,
    *,
    cost: Any = None,
    weight: Any = None,
    queries: QueryKind = "vertex",
    oracle: Any = "auto",
    oracle_options: Mapping[str, Any] | None = None,
    seed: int | None = 0,
) -> RatioCut:
    """Return one oracle's cut (A, S, B) of least c(S) / (w(A + S) w(B + S)).

    The cut is proved best if its ``lower_bound`` equals its ratio, which ``"ilp"`` reaches for
    modest integers. For other values its bound stays a trace below. ``"lp"`` and ``"sdp"`` bound
    how far off they are. If the weight is already in two components, S is empty and the ratio
    is 0.

    Parameters
    ----------
    graph, cost, weight, queries, oracle, oracle_options, seed
        As for `gsp.solve`.

    Returns
    -------
    RatioCut

    Raises
    ------
    ValueError
        Also if no cut has weight on both sides.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> cut = gsp.min_ratio_cut(nx.path_graph(7), oracle="ilp")
    >>> set(cut.separator), cut.ratio, round(cut.lower_bound, 9)
    ({3}, 0.0625, 0.0625)
    """
    chosen = select_oracle(oracle, oracle_options)
    problem = read_problem(graph, cost, weight, queries)
    instance = chosen.checked_instance(problem)
    cut = best_cut(instance, chosen, Run(checked_seed(seed), Clock(None), 1, find_good_tree))
    a, b = (_named(problem.labels, np.flatnonzero(cut.side == side)) for side in (0, 1))
    bound = None if cut.bound is None else as_bound(cut.bound)
    return RatioCut(a, _named(problem.query_labels, cut.queries), b, as_float(cut.ratio), bound)


def separator(
    graph: Any,
    *,
    alpha: float = 2,
    delta: float = 0,
    cost: Any = None,
    weight: Any = None,
    queries: QueryKind = "vertex",
) -> set[Any]:
    """Return the cheapest queries of a forest that leave components of weight W / alpha at most.

    Parameters
    ----------
    graph, cost, weight, queries
        As for `gsp.solve`. With edge queries, a single vertex is allowed whatever it weighs.
    alpha : float
        At least 1.
    delta : float
        0 is exact, in pseudo-polynomial time. Otherwise this is the paper's bicriteria FPTAS:
        the set is no dearer than the exact one, components weigh at most (1 + delta) W / alpha,
        and the time is O(n^3 / delta^2). Both are far quicker in practice.

    Returns
    -------
    set

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> sorted(gsp.separator(nx.path_graph(8), alpha=4))
    [2, 5]
    """
    for name, value, least in (("alpha", alpha, 1), ("delta", delta, 0)):
        if not is_number(value) or not least <= float(value) < math.inf:
            raise ValueError(f"{name} must be a finite number >= {least}, not {value!r}")
    problem, oracle = read_problem(graph, cost, weight, queries), select_oracle("tree")
    divided = oracle.checked_instance(problem).subdivision()
    chosen = oracle.oracle.separator(divided, float(alpha), float(delta))
    return set(_named(problem.query_labels, chosen - (divided.n - len(problem.cost))))
