import itertools
import statistics

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp._engine.bounds import lower_bound
from gsp._model.clock import Clock
from gsp_plugins.bounds.lp import lp_bounds
from gsp_plugins.bounds.packing import packing_bounds
from gsp_plugins.bounds.tree import tree_bounds
from gsp_plugins.optimal.solver import exact_bounds
from limited_instances import limited_instance, true_cost

METHODS = {
    "exact": (exact_bounds, 100),
    "tree": (tree_bounds, 100),
    "lp": (lp_bounds, 14),
    "packing": (packing_bounds, 7),
}


def path(n, resolution):
    return gsp.Instance(list(nx.path_graph(n).edges), [1] * n, [1] * n, resolution=resolution)


@pytest.mark.parametrize("name", METHODS)
def test_each_method_alone_stays_below_the_optimum_and_comes_near(name):
    method, steps = METHODS[name]
    shares = []
    for seed in range(200):
        instance = limited_instance(seed, 7, is_tree=name == "tree")
        if best := true_cost(instance):
            bounds = list(itertools.islice(method(instance), steps))
            assert bounds == sorted(bounds) and bounds[-1] <= best * (1 + 1e-11), seed
            shares.append(bounds[-1] / best)
    assert statistics.mean(shares) > (0.999 if name == "exact" else 0.85)


@pytest.mark.parametrize("resolution", [0, 1, 3, 3.5, 15, np.inf])
def test_the_levels_of_a_path_stop_growing_at_the_resolution(resolution):
    # Components of at most k vertices need floor(15 / (k + 1)) queries, and one may always stay.
    *_, bound = tree_bounds(path(15, resolution))
    assert bound == sum(15 // (max(k, 1, int(min(resolution, 15))) + 1) for k in range(15))


def test_the_first_bound_needs_no_time_and_is_true():
    for seed in range(200):
        instance = limited_instance(seed, 5)
        paid, best = np.full(instance.n, 1e30), true_cost(instance)
        assert lower_bound(instance, paid, Clock(0)) <= best * (1 + 1e-11), seed
        if instance.weight.any():
            assert lower_bound(instance, paid, Clock(None)) == pytest.approx(best, 1e-11), seed


def test_a_plugin_sees_limits_only_if_it_asks_to(monkeypatch):
    def method(instance):
        yield 7

    monkeypatch.setattr("gsp._engine.bounds.collect", lambda hook: {"seven": method})
    paid = np.full(5, 5.0)
    assert lower_bound(path(5, None), paid, Clock(None)) == 7
    assert lower_bound(path(5, 1), paid, Clock(None)) == 0
    method.honours_limits = True
    assert lower_bound(path(5, 1), paid, Clock(None)) == 7
