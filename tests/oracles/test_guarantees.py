import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import checker
import gsp
from gsp._engine.answers import Reply
from gsp._engine.guarantee import step_factor
from gsp._model.parts import remainder
from gsp._tree.summary import quality
from instances import KINDS, random_graph, solve

EXTREMES = {
    "ordinary": lambda rng: rng.randint(1, 9),
    "largest": lambda rng: rng.randint(1, 9) * 1e99,
    "tiny": lambda rng: rng.randint(1, 9) * 1e-161,
    "subnormal": lambda rng: rng.randint(0, 9) * 5e-324,
    "mixed": lambda rng: rng.choice([0, 5e-324, 1e-250, 1e-100, 1, 1e100]),
}


class SparsestEdge:
    """Exact ratio cuts of a tree under edge queries, where a single edge is always best."""

    def cut(self, instance, context):
        raise AssertionError("only edges are asked")

    def cut_edges(self, instance, context):
        graph, ratios = nx.Graph(instance.edges.tolist()), []
        for edge, cost in zip(instance.edges.tolist(), instance.cost, strict=True):
            side = nx.node_connected_component(
                nx.restricted_view(graph, [], [tuple(edge)]), edge[0]
            )
            weight = instance.weight[list(side)].sum()
            ratios.append(cost / weight / (instance.weight.sum() - weight))
        return gsp.Answer([int(np.argmin(ratios))], ratio_bound=min(ratios))


def test_a_separator_into_halves_is_a_cut_with_two_ninths_of_the_square():
    least = math.inf
    for asked, *parts in itertools.product(range(4), repeat=5):
        total = asked + sum(parts)
        if total and 2 * max(parts) <= total:
            sides = {sum(itertools.compress(parts, is_in)) for is_in in np.ndindex(2, 2, 2, 2)}
            product = max((side + asked) * (total - side) for side in sides)
            least = min(least, Fraction(product, total**2))
    assert least == 1 / Fraction(gsp.solve(nx.path_graph(5), oracle="ilp").guarantee / 2)


def test_exact_cuts_beside_a_heavy_vertex_stay_within_nine():
    # Each best cut takes off the heaviest leaf. Asking all 30 beside vertex 1 would cost 13 times
    # as much as asking the one edge of vertex 1 first.
    graph = nx.star_graph(31)
    values = {"cost": [100] + [45] * 30, "weight": [1, 2**45, *(2**i for i in range(1, 31))]}
    tree = gsp.solve(graph, queries="edge", oracle=SparsestEdge(), refine=False, **values)
    known = gsp.from_order(graph, list(graph.edges), queries="edge", **values)
    assert tree.guarantee == 9 and tree.cost <= 9 * known.cost


@pytest.mark.parametrize(("heavy", "root"), [(42, (1, 2)), (44, (0, 1))])
def test_a_heavy_vertex_is_isolated_only_if_its_edges_do_not_cover_the_cut(heavy, root):
    # The cut pays heavy + 2, and the edge of vertex 0 covers 4.5 x 10 of that.
    values = {"cost": [10, 1], "weight": [heavy, 1, 1], "queries": "edge"}
    tree = gsp.solve(nx.path_graph(3), oracle=SparsestEdge(), refine=False, **values)
    assert tree.roots == (root,)


@pytest.mark.parametrize(("claim", "factor"), [(1, 4), (3, 6)])
def test_a_strategy_below_another_step_counts_twice(claim, factor):
    def halve_and_finish(instance):
        if instance.n == 7:
            return gsp.Answer([3], separator_slack=0)
        return gsp.Answer([1, 0, 2], tree_factor=claim)

    assert gsp.solve(nx.path_graph(7), oracle=halve_and_finish, refine=False).guarantee == factor


@pytest.mark.parametrize(("is_first", "factor"), [(True, 1), (False, 2)])
def test_an_exact_step_has_the_factor_one_only_at_the_top(is_first, factor):
    edge, reply = gsp.Instance([(0, 1)], [1, 1], [1, 1]), Reply(np.arange(2), tree_factor=1)
    assert step_factor(None, edge, reply, remainder(edge, reply.queries), is_first) == factor


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", ["ilp", "lp", "sdp"])
def test_the_ends_of_floats_never_make_the_bound_of_a_cut_false(queries, oracle):
    for seed in range(40):
        graph = random_graph(seed, 5, "connected" if seed % 3 else "any", EXTREMES, 2)
        if (best := checker.best_ratio(graph, queries)) < math.inf:
            cut = gsp.min_ratio_cut(graph, cost="c", weight="w", queries=queries, oracle=oracle)
            found = checker.ratio(graph, cut.a, cut.separator, cut.b, queries)
            assert checker.is_at_most(cut.lower_bound, best), seed
            assert (cut.ratio == 0) == (found == 0) == (best == 0), seed
            assert cut.lower_bound < cut.ratio or checker.is_close(found, best), seed


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", ["auto", "tree", "ilp", "lp"])
def test_the_ends_of_floats_never_make_a_guarantee_false(queries, oracle):
    for seed in range(40):
        graph = random_graph(seed, 6, "forest" if oracle == "tree" else "any", EXTREMES, 2)
        order = list(graph if queries == "vertex" else graph.edges)
        start = gsp.from_order(graph, order, cost="c", weight="w", queries=queries)
        options = {"start": start} if seed % 2 else {"refine": False}
        tree = solve(graph, queries, oracle=oracle, **options)
        if tree.guarantee is not None:
            allowed = Fraction(tree.guarantee) * checker.optimum(graph, queries)
            assert checker.is_at_most(checker.replayed_cost(graph, tree), allowed), seed


def test_weight_in_two_components_has_the_ratio_zero_however_small_it_is():
    cut = gsp.min_ratio_cut(nx.Graph(["ab", "cd"]), weight=[1e-100] * 2 + [1e-250] * 2)
    assert (cut.separator, cut.ratio, cut.lower_bound) == (set(), 0, 0)


def test_a_ratio_that_underflows_proves_nothing():
    def first(instance):
        return gsp.Answer([0], ratio_bound=0)

    values = {"cost": 1e-200, "weight": 1e100, "oracle": first}
    assert gsp.solve(nx.path_graph(200), refine=False, **values).guarantee is None
    cut = gsp.min_ratio_cut(nx.path_graph(200), **values)
    assert cut.lower_bound < cut.ratio


def test_a_factor_beyond_floats_can_be_written():
    assert quality(2.0**300, None, 2.0**-900) == f"at most {2**1200}.00 times the optimum"
