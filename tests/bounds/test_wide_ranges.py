"""Each method by itself against exact arithmetic, with values up to 1e13 apart."""

import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import gsp
from exact_search import MODELS, ExactSearch, wide_instance
from gsp._engine.bounds import lower_bound
from gsp._model.clock import Clock
from gsp_plugins.bounds import lp, packing, tree
from gsp_plugins.bounds.profile import Profile
from gsp_plugins.optimal.solver import exact_bounds

ROUNDING = 1 + Fraction(1, 10**12)
BY_LEVELS = {
    "tree": (tree, tree.tree_bounds, 100),
    "lp": (lp, lp.lp_bounds, 25),
    "packing": (packing, packing.packing_bounds, 12),
}


def last(bounds, steps):
    return Fraction(max(itertools.islice(bounds, steps)))


def false_levels(instance, name, monkeypatch):
    """Return the probes at which a method claims more than the cheapest separator costs."""
    (module, method, steps), profile = BY_LEVELS[name], Profile(instance)
    monkeypatch.setattr(module, "Profile", lambda _: profile)
    last(method(instance), steps)
    separators, false = sorted(ExactSearch(instance).separators()), []
    # What is known at a probe counts for the step below it, so a sum may reach it by rounding.
    ends = np.flatnonzero(np.diff(profile.known, append=0))
    for probe, known in zip(profile.probes[ends], profile.known[ends], strict=True):
        level = Fraction(probe) / (1 if probe.is_integer() else 1 + Fraction(1, 10**15))
        level = max(level, instance.stop_weight)
        if known > ROUNDING * next(cost for cost, stake in separators if stake <= level):
            false.append(probe)
    return false


@pytest.mark.parametrize("is_tree", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_no_method_exceeds_the_optimum_of_13_to_20_vertices(model, is_tree):
    for seed in range(6):
        instance = wide_instance(seed, model, 13, 20, is_tree)
        best = ExactSearch(instance).optimum()
        assert best / ROUNDING <= last(exact_bounds(instance), 100) <= best * ROUNDING, seed
        assert lower_bound(instance, instance.cost * 1e30, Clock(0)) <= best * ROUNDING, seed
        for name in ["tree"] if is_tree else ["lp", "packing"]:
            _, method, steps = BY_LEVELS[name]
            assert last(method(instance), steps) <= best * ROUNDING, (seed, name)


@pytest.mark.parametrize("name", BY_LEVELS)
@pytest.mark.parametrize("model", MODELS)
def test_no_level_exceeds_its_cheapest_separator(model, name, monkeypatch):
    for seed in range(30):
        instance = wide_instance(seed, model, 4, 7, name == "tree")
        if instance.cost[instance.queryable].any():
            assert not false_levels(instance, name, monkeypatch), seed


@pytest.mark.parametrize("name", ["lp", "packing"])
@pytest.mark.parametrize("light", [0.1, 0.7, 1, 3])
@pytest.mark.parametrize("heavy", [1e8, 3e10, 1e13])
def test_a_light_excess_over_a_heavy_level_is_not_overrated(heavy, light, name, monkeypatch):
    weight = [heavy, light, 0, light, light, 0]
    ring = gsp.Instance(list(nx.cycle_graph(6).edges), [1] * 6, weight, "edge").subdivision()
    ring = gsp.Instance(ring.edges, ring.cost, ring.weight, "vertex", ring.queryable, light)
    assert not false_levels(ring, name, monkeypatch)


def test_a_heavy_vertex_on_a_ring_costs_its_two_cuts():
    weight = [0, 0.1, 0, 0.1, 0.1, 0.1, 0.1, 0, 0, 0.1, 0, 0.1, 0.1, 1e8, 0, 0]
    ring = nx.cycle_graph(16)
    poor = gsp.from_order(ring, ring.edges, queries="edge", weight=weight, resolution=0.1)
    assert 2e8 <= poor.lower_bound() <= 2e8 + 4
