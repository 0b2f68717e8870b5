import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp_plugins.auto import Auto
from gsp_plugins.optimal import Optimal
from limited_instances import limited_instance, true_cost


def context(seconds=math.inf):
    def in_given_order(instance):
        return np.arange(instance.n), true_cost(instance, range(instance.n))

    return SimpleNamespace(time_left=lambda: seconds, heuristic=in_given_order)


def subdivided(graph, resolution):
    edges = list(nx.convert_node_labels_to_integers(graph).edges)
    whole = gsp.Instance(edges, [1] * len(edges), [1] * len(graph), "edge").subdivision()
    return gsp.Instance(
        whole.edges, whole.cost, whole.weight, "vertex", whole.queryable, resolution
    )


@pytest.mark.parametrize(
    ("oracle", "least", "most", "seeds"),
    [(Auto, 1, 7, 400), (Auto, 12, 12, 4), (Optimal, 13, 13, 4)],
)
def test_the_answer_is_the_optimum(oracle, least, most, seeds):
    for seed in range(seeds):
        instance = limited_instance(seed, most, least)
        answer = oracle().cut(instance, context())
        assert answer.tree_factor == 1
        assert sorted(answer.queries) == np.flatnonzero(instance.queryable).tolist()
        assert true_cost(instance, answer.queries) == pytest.approx(true_cost(instance), 1e-11)


def test_zones_do_not_count_towards_the_size():
    # 64 vertices in a row: three rounds of halving leave stretches of 8.
    instance = subdivided(nx.path_graph(64), 8)
    Optimal().check(instance, range(instance.n))
    answer = Optimal().cut(instance, context())
    assert answer.tree_factor == 1 and true_cost(instance, answer.queries) == 3 * 64
    with pytest.raises(ValueError, match="up to 63 allowed queries, and this graph has one of 64"):
        Optimal().check(subdivided(nx.path_graph(65), 8), range(129))


def test_thousands_of_zones_are_weighed():
    # Both queries touch every zone, so both are asked among all of them, the cheap one first.
    edges = [(query, zone) for query in (0, 1) for zone in range(2, 3000)]
    instance = gsp.Instance(edges, [2] + [1] * 2999, [1] * 3000, "vertex", np.arange(3000) < 2, 0)
    assert Auto().cut(instance, context()).queries.tolist() == [1, 0]


@pytest.mark.parametrize(("seconds", "memory"), [(0, 3e9), (math.inf, 1e5)])
def test_a_search_that_is_cut_short_claims_nothing(seconds, memory):
    instance = subdivided(nx.grid_2d_graph(6, 6), 2)
    answer = Optimal(memory).cut(instance, context(seconds))
    assert answer.tree_factor is None and len(answer.queries) == 60
