import math
import statistics
import subprocess
import sys
from fractions import Fraction
from functools import cache

import igraph as ig
import networkx as nx
import pulp
import pytest

import checker
import gsp
from gsp_plugins.ratio_cuts import ilp, lp, sdp
from instances import KINDS, SCALES, WIDE_SCALES, random_graph, solve

RATIO_FACTOR = 9
PROVING = ["ilp", "lp", "sdp"]


@cache
def cases(queries, count=110, wide=False):
    """Return small graphs that have a cut, each with its best ratio."""
    scales = WIDE_SCALES if wide else SCALES
    graphs = [
        random_graph(seed, 7, "connected" if seed % 5 else "any", scales, 2)
        for seed in range(count)
    ]
    rated = [(graph, checker.best_ratio(graph, queries)) for graph in graphs]
    return [(graph, best) for graph, best in rated if best < math.inf]


def checked_cut(graph, best, queries, oracle, **options):
    cut = gsp.min_ratio_cut(graph, cost="c", weight="w", queries=queries, oracle=oracle, **options)
    assert checker.is_close(cut.ratio, checker.ratio(graph, cut.a, cut.separator, cut.b, queries))
    assert checker.is_at_most(cut.lower_bound or 0, best)
    return cut


@pytest.mark.parametrize("queries", KINDS)
def test_the_ilp_finds_the_best_ratio_and_proves_it(queries):
    for graph, best in cases(queries):
        cut = checked_cut(graph, best, queries, "ilp")
        assert checker.is_close(cut.ratio, best) and checker.is_close(cut.lower_bound, best)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", ["lp", "sdp"])
def test_relaxations_bound_the_best_ratio_and_round_close_to_it(queries, oracle):
    cuts = [(checked_cut(graph, best, queries, oracle), best) for graph, best in cases(queries)]
    assert all(cut.ratio == 0 for cut, best in cuts if best == 0)
    assert statistics.mean(cut.ratio / best for cut, best in cuts if best) <= 1.05
    assert statistics.mean(cut.lower_bound / best for cut, best in cuts if best) >= 2 / 3


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", [*PROVING, "auto", "multilevel"])
def test_extreme_values_never_make_a_bound_false(queries, oracle):
    for graph, best in cases(queries, 40, wide=True):
        checked_cut(graph, best, queries, oracle)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", PROVING)
def test_trees_are_within_their_guarantee(queries, oracle):
    for seed in range(40):
        graph = random_graph(seed, 7)
        tree = solve(graph, queries, oracle=oracle, refine=False)
        allowed = Fraction(tree.guarantee) * checker.optimum(graph, queries)
        assert checker.is_at_most(checker.check(graph, tree), allowed), seed
        assert tree.optimal or tree.guarantee >= RATIO_FACTOR
        assert oracle != "ilp" or tree.guarantee in (1, RATIO_FACTOR)


def test_the_guarantee_is_the_worst_factor_of_any_cut():
    def loose(instance):
        middle = instance.n // 2
        ratio = 1 / ((middle + 1) * (instance.n - middle))
        return gsp.Answer([middle], ratio_bound=ratio / (3 if instance.n == 3 else 2))

    tree = gsp.solve(nx.path_graph(7), oracle=loose, refine=False)
    assert tree.guarantee == pytest.approx(3 * RATIO_FACTOR)


def test_triangle_inequalities_make_the_sdp_beat_the_spectral_bound():
    # Halving a cycle of 12 has ratio 2 / 36. Its eigenvalue proves only 0.268 / 12.
    cut = gsp.min_ratio_cut(nx.cycle_graph(12), queries="edge", oracle="sdp")
    assert cut.ratio == pytest.approx(2 / 36) and cut.lower_bound > 0.9 * 2 / 36


def test_a_clique_is_cut_with_an_empty_side():
    cut = gsp.min_ratio_cut(ig.Graph.Full(5), oracle="ilp")
    assert cut.ratio == pytest.approx(1 / 5) and cut.separator and not (cut.a and cut.b)


@pytest.mark.parametrize("oracle", PROVING)
@pytest.mark.parametrize("values", [{"cost": 1e100, "weight": 1e-110}, {"cost": 5e-324}])
def test_values_at_the_ends_of_floats_still_give_the_best_cut(oracle, values):
    assert gsp.min_ratio_cut(nx.path_graph(5), oracle=oracle, **values).separator == {2}


def test_a_graph_without_weight_has_no_cut():
    with pytest.raises(ValueError, match="no cut has a finite ratio"):
        gsp.min_ratio_cut(nx.path_graph(3), weight=0)


@pytest.mark.parametrize("solver", ["HiGHS", pulp.HiGHS(msg=False)])
def test_the_ilp_takes_a_solver_or_its_name(solver):
    cut = gsp.min_ratio_cut(nx.cycle_graph(8), oracle="ilp", oracle_options={"solver": solver})
    assert cut.ratio == 2 / 25 == pytest.approx(cut.lower_bound)


@pytest.mark.parametrize("settings", [{"timeLimit": 1e-4}, {"mip": False}, {"gapAbs": 1e6}])
def test_a_solver_that_proved_nothing_claims_no_exactness(settings):
    options = {"solver": pulp.HiGHS(msg=False, **settings)}
    cut = gsp.min_ratio_cut(nx.grid_2d_graph(5, 5), oracle="ilp", oracle_options=options)
    assert cut.lower_bound < cut.ratio / 2


@pytest.mark.parametrize(
    "settings",
    [
        {"gapRel": 5},
        {"gapRel": 0.9},
        {"mip_rel_gap": 5.0},
        {"mip_abs_gap": 1e6},
        {"objective_target": 1e9},
    ],
)
def test_no_setting_of_a_solver_makes_a_bound_false(settings):
    options = {"solver": pulp.HiGHS(msg=False, **settings)}
    for graph, best in cases("vertex", 15):
        checked_cut(graph, best, "vertex", "ilp", oracle_options=options)


@pytest.mark.parametrize(
    ("settings", "gap"),
    [
        ({"gapRel": 0.5}, 8),
        ({"gapRel": 0, "mip_rel_gap": 0.2}, 2),
        ({"gapAbs": 1, "mip_abs_gap": 3, "threads": 1}, 3),
        ({"gapRel": 1}, math.inf),
        ({"objective_bound": 0}, math.inf),
        ({"mip_feasibility_tolerance": 0.1}, math.inf),
    ],
)
def test_every_way_to_allow_a_gap_is_counted(settings, gap):
    assert ilp._allowed_gap(pulp.HiGHS(**settings), 8) == pytest.approx(gap)


@pytest.mark.parametrize(("dear", "share"), [(10**5, 1), (10**9, 0)])
def test_the_ilp_proves_nothing_where_tolerances_could_hide_a_query(dear, share):
    cut = gsp.min_ratio_cut(
        nx.path_graph(4), cost=[dear] * 3 + [1], weight=[1, 1, 1, 0], oracle="ilp"
    )
    assert cut.lower_bound == pytest.approx(share * cut.ratio)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("oracle", ["lp", "sdp"])
def test_values_that_span_a_million_give_no_wild_cut(queries, oracle):
    scales = {
        "two": lambda rng: rng.choice([1, 10**6]),
        "three": lambda rng: rng.choice([1, 1000, 10**6]),
        "spread": lambda rng: int(10 ** rng.uniform(0, 6)),
        "rare": lambda rng: rng.choice([1, 1, 2, 3, 10**6]),
    }
    for seed in range(80, 110):
        graph = random_graph(seed, 8, "connected", scales, 3)
        best = checker.best_ratio(graph, queries)
        assert checked_cut(graph, best, queries, oracle).ratio <= 2 * best, seed


def test_the_sdp_sees_the_light_vertices_beside_a_heavy_one(monkeypatch):
    monkeypatch.setattr(sdp, "_DOUBTFUL", math.inf)
    values = {"cost": [10**6, 1], "weight": [10**6, 1, 1], "queries": "edge"}
    cut = gsp.min_ratio_cut(nx.path_graph(3), oracle="sdp", **values)
    assert cut.separator == {(1, 2)} and cut.lower_bound > 0.9 / (10**6 + 1)


@pytest.mark.parametrize("module", [lp, sdp], ids=["Bourgain", "Arora-Rao-Vazirani"])
def test_an_embedding_keeps_a_constant_share_of_equal_distances(module, monkeypatch):
    # The distance to one point parts only 2 / n of the pairs. That to a large set parts half.
    seen, rounded = [], module.best_threshold
    monkeypatch.setattr(
        module, "best_threshold", lambda *given: seen.append(given[1]) or rounded(*given)
    )
    gsp.min_ratio_cut(nx.complete_graph(20), queries="edge", oracle=module.__name__.split(".")[-1])
    lines = seen[-1]
    assert max(abs(line[:, None] - line).mean() for line in lines) > 0.3 * lines.max()


@pytest.mark.parametrize("oracle", [*PROVING, "tree"])
def test_a_time_limit_hands_over_with_a_warning(oracle):
    with pytest.warns(UserWarning, match=f"time limit stopped oracle '{oracle}'"):
        tree = gsp.solve(nx.path_graph(31), oracle=oracle, time_limit=0)
    assert (tree.cost, tree.guarantee) == (129, None)


@pytest.mark.parametrize("oracle", [*PROVING, "tree"])
def test_size_limits_apply_to_each_component_and_can_be_lifted(oracle, capfd):
    graph = nx.disjoint_union(nx.path_graph(5), nx.path_graph(3))
    with pytest.raises(ValueError, match=r"up to 4 vertices.*max_vertices=5, or use"):
        gsp.solve(graph, oracle=oracle, oracle_options={"max_vertices": 4})
    assert gsp.solve(graph, oracle=oracle, oracle_options={"max_vertices": 5}).cost == 16
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("oracle", PROVING)
def test_large_graphs_are_refused_by_default(oracle):
    with pytest.raises(ValueError, match="max_vertices=5000"):
        gsp.solve(nx.path_graph(5000), oracle=oracle)


def test_a_missing_solver_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "scs", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[sdp\]"'):
        gsp.solve(nx.path_graph(3), oracle="sdp")
    with pytest.raises(ValueError, match="installed PuLP solver"):
        gsp.solve(nx.path_graph(3), oracle="ilp", oracle_options={"solver": "abacus"})


def test_scs_never_enters_the_process_whose_ctrl_c_it_would_take():
    script = """
import gsp, networkx as nx, sys
assert gsp.solve(nx.path_graph(7), oracle="sdp", n_jobs=2).cost >= 17
assert "scs" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("ending", [gsp.OutOfTime, KeyboardInterrupt])
def test_a_solver_that_never_answers_is_ended(ending, monkeypatch):
    from gsp_plugins.ratio_cuts import scs_process

    class Stuck:
        def __reduce__(self):
            return exec, ("import threading; threading.Event().wait()",)

    class Expired:
        def time_left(self):
            if ending is KeyboardInterrupt:
                raise KeyboardInterrupt
            return 0

    child = scs_process._Child()
    monkeypatch.setattr(scs_process, "_take", lambda: child)
    with pytest.raises(ending):
        scs_process.solve_apart((Stuck(),), Expired())
    assert child._process.poll() is not None
