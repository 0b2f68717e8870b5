"""The steps that keep a bound true in floats, each against a value derived on paper."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp._engine import bounds
from gsp._engine.float_safety import scaled_up, with_sure_resolution
from gsp._model.clock import Clock
from gsp_plugins.bounds import lp, tree
from gsp_plugins.bounds.overloads import after_overloads
from gsp_plugins.bounds.profile import Profile
from gsp_plugins.bounds.workers import ALONE


def path(weight, cost=1, resolution=None):
    n = len(weight)
    return gsp.Instance(list(nx.path_graph(n).edges), [cost] * n, weight, resolution=resolution)


@pytest.mark.parametrize(("resolution", "optimum"), [(0, 13), (3, 7), (2.0**900, 0)])
def test_the_resolution_is_scaled_with_tiny_weights(resolution, optimum):
    unit = 2.0**-600
    instance = path([unit] * 7, resolution=resolution * unit)
    bound = bounds.lower_bound(instance, np.ones(7), Clock(None))
    assert bound / unit == pytest.approx(optimum)


def test_values_that_scaling_cannot_save_are_dropped():
    scaled, shift = scaled_up(path([2.0**300, 2.0**-460]))
    assert (scaled.weight.tolist(), shift) == ([2.0**300, 0], 0)


def test_a_search_that_ends_in_one_order_of_adding_ends_in_all():
    assert 0.3 + 0.2 + 0.1 == 0.6 < 0.1 + 0.2 + 0.3
    instance = path([0.1, 0.2, 0.3], resolution=0.6)
    assert bounds.lower_bound(instance, np.ones(3), Clock(None)) == 0
    assert Profile(instance).levels()[0].capacity >= 0.1 + 0.2 + 0.3


def test_the_resolution_is_raised_only_where_sums_are_inexact():
    assert with_sure_resolution(path([2**51, 1], resolution=2**51)).resolution == 2**51
    assert with_sure_resolution(path([2**53, 1], resolution=2**53)).resolution > 2**53


def test_a_product_that_underflows_is_not_rounded_up():
    instance = path([math.ulp(0)], cost=0.75)
    assert bounds.lower_bound(instance, np.ones(1), Clock(0)) == 0


def test_a_bound_just_above_a_real_tree_is_refused(monkeypatch):
    monkeypatch.setattr(bounds, "collect", lambda hook: {"bold": lambda _: iter([6.000001])})
    with pytest.raises(RuntimeError, match="'bold' claimed"):
        bounds.lower_bound(path([1, 1]), np.full(2, 3.0), Clock(None))


@pytest.mark.parametrize(
    ("cost", "value", "known"), [(1, 2 + 1e-13, 2), (1, 2.1, 3), (0.5, 2.1, 2.1)]
)
def test_only_whole_costs_round_a_level_up_and_never_from_a_trace(cost, value, known):
    profile = Profile(path([1] * 9, cost))
    profile.note(2, np.array([value]))
    assert profile.known[1:4].tolist() == [known, known, 0]


def test_what_the_loads_may_err_is_not_left_over_as_a_bound():
    # The first query is all that the covers load, so they prove its cost and no more.
    load, cost = np.array([1 - 1e-10]), np.ones(1)
    (bound,), _ = after_overloads(np.ones(1), load, cost, 10**6)
    assert 0.999 < bound <= 1


def test_coarse_weights_are_never_rounded_up(monkeypatch):
    seen = []

    def too_many(instance, rooted, weight, *rest):
        seen.append(weight)
        raise tree.TooManyStates

    monkeypatch.setattr(tree, "cheapest_separator", too_many)
    profile = Profile(path(np.nextafter(np.arange(1, 200) * 0.007, 0)))
    assert tree._separator_cost(profile, tree.rooted(profile.divided), 7.0, ALONE) == 0
    assert len(seen) == 3 and np.all(seen <= profile.divided.weight)


def test_wrong_duals_cannot_raise_the_linear_program(monkeypatch):
    solve, rng = lp.LinearProgram.solve, np.random.default_rng(0)

    def careless(program, time_left):
        point, duals = solve(program, time_left)
        return point, duals * rng.uniform(1, 9, len(duals)) + 0.1

    monkeypatch.setattr(lp.LinearProgram, "solve", careless)
    ring = gsp.Instance(list(nx.cycle_graph(8).edges), [0.5] * 8, [1] * 8)
    assert Fraction(max(lp.lp_bounds(ring))) <= Fraction(8 + 17, 2)
