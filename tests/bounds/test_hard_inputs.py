"""Bounds at the limits of floats, of memory and of time, and on several threads."""

import itertools
import math
import random
import threading
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import checker
import gsp
from gsp._engine import bounds
from gsp._model.clock import Clock
from gsp_plugins.bounds import tree as tree_method
from gsp_plugins.bounds.workers import ALONE
from gsp_plugins.optimal import solver
from instances import KINDS, random_graph

EXTREMES = (
    [1.7e-162, 2.3e-162],
    [5e-324, 1.5e-323, 0.7],
    [1e-300, 3e-170, 1e-20],
    [1e100, 1.0, 1e-310],
    [1e100, 7e99],
    [10**99 + 1, 10**99, 2**53 + 3, 1],
)


def path(n, weight=None):
    return gsp.Instance(list(nx.path_graph(n).edges), [1] * n, weight or [1] * n)


@pytest.mark.parametrize("queries", KINDS)
def test_extreme_values_get_a_true_bound(queries):
    for seed, (costs, weights) in enumerate(itertools.product(EXTREMES, repeat=2)):
        graph, rng = random_graph(seed, 6, "connected", least=3), random.Random(seed)
        for values in (*graph.nodes.values(), *graph.edges.values()):
            values.update(c=rng.choice(costs), w=rng.choice(weights))
        order = graph if queries == "vertex" else graph.edges
        tree = gsp.from_order(graph, order, cost="c", weight="w", queries=queries)
        assert 0 <= Fraction(tree.lower_bound()) <= checker.optimum(graph, queries), seed


def test_tiny_values_get_the_bound_of_ordinary_ones():
    graph, unit = nx.path_graph(15), 2.0**-500
    bound = gsp.from_order(graph, graph, cost=unit, weight=unit).lower_bound()
    assert 0.9 * 49 < bound / unit**2 <= 49


def test_a_guarantee_is_not_taken_for_optimality():
    class Boastless(gsp.Oracle):
        name = "first"

        def cut(self, instance, context):
            return gsp.Answer(np.arange(instance.n), tree_factor=2.0)

    tree = gsp.solve(nx.path_graph(7), oracle=Boastless(), refine=False)
    assert (tree.cost, tree.guarantee, tree.lower_bound()) == (28, 2, 17)


def test_coarser_weights_never_raise_a_level(monkeypatch):
    exact = tree_method.cheapest_separator

    def only_when_coarse(instance, tree, weight, *rest):
        if np.array_equal(weight, instance.weight):
            raise tree_method.TooManyStates
        return exact(instance, tree, weight, *rest)

    monkeypatch.setattr(tree_method, "cheapest_separator", only_when_coarse)
    profile = tree_method.Profile(path(7, [1001] * 7))
    # Three vertices fit exactly, so the middle one separates. Rounded up, they would not fit.
    rooted = tree_method.rooted(profile.divided)
    assert tree_method._separator_cost(profile, rooted, 3003.0, ALONE) == 1


def test_a_search_without_memory_claims_only_what_every_tree_pays(monkeypatch):
    edges = list(nx.random_regular_graph(4, 24, seed=0).edges)
    instance = gsp.Instance(edges, [1] * 24, [1] * 24)
    monkeypatch.setattr(solver, "SMALL_MEMORY", 0)
    assert set(solver.exact_bounds(instance)) <= {24 + len(edges)}


def test_the_tree_method_stops_within_a_level():
    class Hurried:
        looks = 0

        def time_left(self):
            self.looks += 1
            return float(self.looks < 2)

    star = gsp.Instance(list(nx.star_graph(3000).edges), [1] * 3000, [1] * 3001, "edge")
    forced = tree_method.Profile(star).total()
    assert list(tree_method.tree_bounds(star, Hurried())) == [forced]


def test_a_level_that_cannot_be_stopped_is_not_waited_for(monkeypatch):
    clock, may_end = Clock(1000), threading.Event()

    def stubborn(*arguments):
        clock.stop()
        may_end.wait(10)
        return 1e9

    monkeypatch.setattr(tree_method, "_separator_cost", stubborn)
    instance = gsp.Instance([(0, 1), (1, 2)], [0.5] * 3, [0.5] * 3)
    (bound,) = tree_method.tree_bounds(instance, bounds._Workers(clock, 1))
    may_end.set()
    assert bound == pytest.approx(0.75)


def test_components_are_only_prepared_while_there_is_time(monkeypatch):
    clock, seen = Clock(1000), []

    def method(instance):
        seen.append(instance.n)
        clock.stop()
        return iter([])

    monkeypatch.setattr(bounds, "collect", lambda hook: {"slow": method})
    edges = [(0, 1), (2, 3), (3, 4), (5, 6)]
    instance = gsp.Instance(edges, [1] * 7, [1] * 7)
    assert bounds.lower_bound(instance, np.full(7, 3.0), clock) == 7
    assert seen == [3]


def test_every_batch_of_components_counts(monkeypatch):
    monkeypatch.setattr(bounds, "_COMPONENTS_AT_ONCE", 2)
    graph = nx.disjoint_union_all(nx.path_graph(n) for n in (3, 1, 7, 2, 3, 7))
    assert gsp.from_order(graph, graph).lower_bound() == 5 + 1 + 17 + 3 + 5 + 17


@pytest.mark.parametrize("queries", KINDS)
def test_threads_give_the_same_bound(queries, monkeypatch):
    monkeypatch.setattr(bounds, "_FIXED_ROUNDS", 25)
    graph = nx.grid_2d_graph(20, 20)
    found = {gsp.solve(graph, queries=queries).lower_bound(n_jobs=n) for n in (1, 3)}
    assert len(found) == 1


def test_only_a_method_that_asks_gets_workers(monkeypatch):
    def side_by_side(instance, workers):
        assert workers.time_left() == math.inf
        yield sum(workers.map(abs, [-4, -5]))

    side_by_side.takes_workers = True
    methods = {"plain": lambda instance: iter([8]), "side": side_by_side}
    monkeypatch.setattr(bounds, "collect", lambda hook: methods)
    assert bounds.lower_bound(path(5), np.full(5, 5.0), Clock(None), 2) == 9
    with pytest.raises(ValueError, match="n_jobs must be"):
        gsp.solve(nx.path_graph(3)).lower_bound(n_jobs=0)
