"""Claims hold however a solver errs, and false claims of an oracle are refused."""

import itertools
import math
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pulp
import pytest

import checker
import gsp
from gsp._engine.answers import Reply
from gsp._engine.guarantee import as_bound, cut_factor, step_factor
from gsp._model.parts import remainder
from gsp_plugins.common.linear import LinearProgram
from gsp_plugins.ratio_cuts import certificate, ilp, lp
from gsp_plugins.ratio_cuts.oracle import _next_below
from gsp_plugins.ratio_cuts.semidefinite import Solution
from instances import KINDS, random_graph, valued

NEAR_TIES = {
    "billionths": lambda rng: 1 + rng.randint(0, 9) * 1e-9,
    "trillionths": lambda rng: 1 + rng.randint(0, 9) * 1e-11,
    "specks": lambda rng: rng.choice([1, 1, 1e-9, 3e-10, 1e-13]),
    "large integers": lambda rng: 10**10 + rng.randint(0, 9),
}


def bound_of(graph, queries, oracle):
    return gsp.min_ratio_cut(
        graph, cost="c", weight="w", queries=queries, oracle=oracle
    ).lower_bound


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", ["ilp", "lp", "sdp"])
def test_cuts_that_tie_within_a_solvers_tolerance_get_a_true_bound(oracle, queries):
    for seed in range(25 if oracle == "ilp" else 8):
        graph = random_graph(seed, 7, "connected", NEAR_TIES, 4)
        best = checker.best_ratio(graph, queries)
        assert Fraction(bound_of(graph, queries, oracle)) <= best, seed


def test_vertices_too_light_for_the_solver_do_not_hide_the_even_cut():
    # Without the leaves, neither half of this path has half of the weight.
    graph = nx.path_graph(4)
    graph.add_edges_from((3 * (leaf % 2), leaf) for leaf in range(4, 44))
    weight = np.array([0.25 - 9e-9] * 4 + [9e-10] * 40)
    instance = gsp.Instance(list(graph.edges), [1] * 43, weight, "edge")
    problem = ilp._model(instance, 5, 1).problem
    problem.solve(pulp.HiGHS(msg=False, mip_feasibility_tolerance=1e-9))
    assert problem.objective.value() == pytest.approx(1 - 5 / 4)


@pytest.mark.parametrize(("oracle", "spared"), [("ilp", 2e-12), ("lp", 5e-13)])
def test_only_integers_close_the_last_gap(oracle, spared):
    whole, broken = (
        gsp.min_ratio_cut(nx.path_graph(4), queries="edge", cost=cost, oracle=oracle)
        for cost in (3, 0.3)
    )
    assert whole.lower_bound == whole.ratio == 3 / 4
    assert 1 - 1e-9 < broken.lower_bound / broken.ratio < 1 - spared


def test_the_gap_between_ratios_of_integers_is_not_overrated():
    # Asking both vertices has the ratio 3, and asking the first alone has 2.
    edge = gsp.Instance([(0, 1)], [2, 1], [1, 0])
    assert _next_below(edge, np.arange(2), 3.0) == pytest.approx(2)


def test_a_solver_that_misses_the_cut_in_hand_proves_nothing():
    problem = pulp.LpProblem("positive")
    problem.setObjective(1.0 * problem.add_variable("x", 1, 2, cat="Integer"))
    solver = pulp.HiGHS(msg=False)
    assert ilp._least_value(problem, solver, problem.solve(solver)) == -math.inf


@pytest.mark.parametrize("queries", KINDS)
def test_wrong_duals_cannot_raise_the_bound_of_the_linear_program(queries, monkeypatch):
    solve, rng = LinearProgram.solve, np.random.default_rng(0)

    def careless(program, time_left):
        point, duals = solve(program, time_left)
        return point, duals * rng.uniform(0.01, 0.1, len(duals))

    monkeypatch.setattr(LinearProgram, "solve", careless)
    graph = valued(nx.cycle_graph(6))
    instance = gsp.Instance(list(graph.edges), [1] * 6, [1 / 6] * 6, queries)
    _, bound = lp.relaxed_cut(instance, SimpleNamespace(seed=0, time_left=lambda: math.inf))
    assert bound > 0 and checker.is_at_most(bound, checker.best_ratio(graph, queries) * 6**2)


@pytest.mark.parametrize("queries", KINDS)
def test_any_duals_give_a_true_certificate(queries):
    for seed in range(80):
        graph, rng = valued(nx.path_graph(2 + seed % 4)), np.random.default_rng(seed)
        n, m = len(graph), len(graph.edges)
        cost = np.ones(n if queries == "vertex" else m)
        instance = gsp.Instance(list(graph.edges), cost, np.full(n, 1 / n), queries)
        triangles = np.array(list(itertools.permutations(range(n), 3)), int).reshape(-1, 3)
        duals = rng.lognormal(0, 2, m), rng.lognormal(-3, 1, len(triangles))
        solution = Solution(None, None, None, *duals, True)
        bound = certificate.proved_ratio(instance, triangles, solution)
        assert 0 < bound <= checker.best_ratio(graph, queries) * n**2, seed


def test_a_wrong_eigenvalue_is_caught_by_the_factorisation(monkeypatch):
    assert certificate._largest_multiple(np.eye(2), np.eye(2), np.ones(2)) == pytest.approx(1, 1e-5)
    # Sums of terms this large may err by more than the matrix holds.
    assert certificate._largest_multiple(np.eye(2), np.eye(2), np.full(2, 1e16)) == 0
    monkeypatch.setattr("scipy.linalg.eigh", lambda *given, **options: [0.99])
    assert certificate._largest_multiple(np.eye(2), np.eye(2), np.ones(2)) == 0


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"ratio_bound": 1.000001 / 9}, "above its own cut's ratio"),
        ({"separator_slack": 0.1999}, "heavier component"),
        ({"side": [0, 2], "ratio_bound": 0.01}, "joins its side"),
    ],
)
def test_a_claim_that_its_own_cut_refutes_is_refused(claim, message):
    def second(instance):
        return gsp.Answer([1], **claim)

    options = {"weight": [2, 1, 1, 0, 1] if "separator_slack" not in claim else 1, "oracle": second}
    with pytest.raises(gsp.OracleError, match=message):
        gsp.solve(nx.path_graph(5), refine=False, **options)
    if "separator_slack" not in claim:
        with pytest.raises(gsp.OracleError, match=message):
            gsp.min_ratio_cut(nx.path_graph(5), **options)


def test_a_cut_counts_as_the_best_only_within_rounding():
    assert cut_factor(None, Fraction(1), 1 - 1e-12) == 1
    assert cut_factor(None, Fraction(1), 1 - 1e-6) > 1
    assert as_bound(Fraction(3, 4) * Fraction(math.ulp(0))) == 0


@pytest.mark.parametrize(("resolution", "factor"), [(None, 4), (0, None)])
def test_under_limits_a_separator_proves_no_factor(resolution, factor):
    class Halving(gsp.Oracle):
        name, honours_limits = "halving", True

        def cut(self, instance, context):
            return gsp.Answer([instance.n // 2], separator_slack=0)

    tree = gsp.solve(nx.path_graph(15), oracle=Halving(), resolution=resolution, refine=False)
    assert tree.guarantee == factor


def test_a_strategy_beside_a_heavy_vertex_earns_nothing_from_its_ratio():
    edge = gsp.Instance([(0, 1)], [1], [3, 1], "edge")
    reply = Reply(np.arange(1), tree_factor=50, ratio_bound=1 / 3)
    assert step_factor(None, edge, reply, remainder(edge, reply.queries), True) == 50


def test_a_cut_without_a_claim_has_no_bound():
    assert gsp.min_ratio_cut(nx.path_graph(5), oracle=lambda instance: [0, 2]).lower_bound is None


def test_the_tree_oracle_claims_the_slack_that_it_takes():
    # Vertex 2 is cheap, and leaves 51% in one component. Only a slack above 2% allows that.
    values = {"cost": [9, 9, 1], "weight": [50, 1, 49], "oracle": "tree", "refine": False}
    for epsilon, is_cheap in ((0.05, False), (4, True)):
        tree = gsp.solve(nx.path_graph(3), oracle_options={"epsilon": epsilon}, **values)
        assert (tree.roots == (2,), tree.guarantee) == (is_cheap, 4 + epsilon)
