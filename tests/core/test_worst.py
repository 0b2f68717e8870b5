import json
import math
import pickle
import random
from functools import cache, partial, reduce

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gsp
from gsp._cli.main import main
from gsp._engine.worst.lowering import highest_first, lowered
from gsp._engine.worst.ranking import _disjoint_views, _Need

SEEDS = st.integers(0, 2**32)


def worst(graph, **options):
    return gsp.solve(graph, objective="worst", **options)


class Definition:
    """A search on the graph of all places, by brute force."""

    def __init__(self, graph, queries, cost, weight, queryable=None, resolution=None):
        self.places = nx.Graph([(end, edge) for edge in graph.edges for end in edge])
        self.places.add_nodes_from(graph)
        self.cost = {query: each for query, each in cost.items() if query in (queryable or cost)}
        self.weight, self.resolution = weight, resolution
        self.height, self.cheapest = cache(self._height), cache(self._cheapest)
        self.parts = cache(self._parts)
        self.tops = self.parts(frozenset(self.places))

    def _parts(self, places):
        return list(map(frozenset, nx.connected_components(self.places.subgraph(places))))

    def choices(self, part):
        if self.resolution is not None:
            zones = self.parts(part.difference(self.cost)) + [{q} for q in part & self.cost.keys()]
            if self.mass(part) <= self.resolution or sum(self.mass(z) > 0 for z in zones) < 2:
                return []
        return [(query, self.parts(part - {query})) for query in part & self.cost.keys()]

    def mass(self, part):
        return sum(self.weight.get(place, 0) for place in part)

    def _height(self, part):
        heights = (
            self.cost[query] + max(map(self.height, rest), default=0)
            for query, rest in self.choices(part)
        )
        return min(heights, default=0)

    def _cheapest(self, part, budget):
        if self.height(part) > budget:
            return math.inf
        costs = (
            self.cost[query] * self.mass(part)
            + sum(self.cheapest(each, budget - self.cost[query]) for each in rest)
            for query, rest in self.choices(part)
            if self.cost[query] <= budget
        )
        return min(costs, default=0)

    def best(self):
        height = max(map(self.height, self.tops))
        return height, sum(self.cheapest(top, height) for top in self.tops)


def small_search(seed):
    rng = random.Random(seed)
    queries, has_limits = rng.choice(["vertex", "edge"]), rng.random() < 0.5
    # The limits ignore an edge whose ends lie in one zone, which cannot happen in a forest.
    n = rng.randint(2, 7)
    if has_limits and queries == "edge":
        graph = nx.random_labeled_tree(n, seed=seed)
    else:
        graph = nx.gnm_random_graph(n, rng.randint(1, 8), seed=seed)
    asked = list(graph if queries == "vertex" else graph.edges)
    options = {
        "queries": queries,
        "cost": {query: rng.choice([0, 1, 1, 2, 5]) for query in asked},
        "weight": {vertex: rng.choice([0, 1, 3, 20]) for vertex in graph},
    }
    if has_limits:
        options["queryable"] = set(rng.sample(asked, rng.randint(1, len(asked))))
        options["resolution"] = rng.choice([None, 0, 4, 21])
    return graph, options


@given(SEEDS)
def test_few_queries_give_the_least_height_and_then_the_least_cost(seed):
    graph, options = small_search(seed)
    tree = worst(graph, **options)
    assert (tree.worst_cost, tree.cost) == Definition(graph, **options).best()
    assert tree.optimal and tree.lower_bound() == tree.worst_cost


@given(SEEDS)
def test_a_bound_is_below_the_least_height(seed):
    graph, options = small_search(seed)
    tree = worst(graph, **options, refine=False)
    assert tree.guarantee is None
    assert tree.lower_bound() <= Definition(graph, **options).best()[0] <= tree.worst_cost


@pytest.mark.parametrize("seed", range(12))
def test_a_ranking_is_optimal_on_trees_beyond_the_exact_solver(seed):
    rng, queries = random.Random(seed), ["vertex", "edge"][seed % 2]
    graph = nx.Graph((rng.randrange(max(0, v - 1 - seed % 4), v), v) for v in range(1, 16))
    asked = list(graph if queries == "vertex" else graph.edges)
    allowed = set(rng.sample(asked, 13)) if seed % 3 else None
    tree = worst(graph, queries=queries, cost=3, queryable=allowed)
    truth = Definition(graph, queries, dict.fromkeys(asked, 3), {}, allowed)
    assert tree.optimal and tree.worst_cost == truth.height(truth.tops[0])


@pytest.mark.parametrize(
    ("graph", "queries", "height"),
    [
        (nx.path_graph(1023), "vertex", 10),
        (nx.path_graph(1024), "vertex", 11),
        (nx.path_graph(1024), "edge", 10),
        (nx.path_graph(1025), "edge", 11),
        (nx.star_graph(3000), "edge", 3000),
        (nx.balanced_tree(2, 8), "vertex", 9),
        (nx.disjoint_union(nx.path_graph(40), nx.star_graph(99)), "vertex", 6),
    ],
)
def test_forests_of_any_size_are_optimal(graph, queries, height):
    tree = worst(graph, queries=queries, weight=lambda vertex: 1 + vertex**4, time_limit=0)
    assert (tree.worst_cost, tree.optimal) == (height, True)


def test_a_ranking_proves_nothing_under_a_resolution():
    """One query can part the only two targets, but a ranking asks them late."""
    tree = worst(nx.path_graph(31), weight=[1, 0, 1] + [0] * 28, resolution=0, refine=False)
    assert tree.lower_bound() == 1


def test_known_treedepths():
    petersen, karate = worst(nx.petersen_graph()), worst(nx.karate_club_graph())
    assert (petersen.worst_cost, petersen.optimal) == (6, True)
    assert (karate.worst_cost, karate.guarantee) == (8, None) and 4 <= karate.lower_bound() <= 8


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_claimed_without_a_proof_and_bounds_hold(seed):
    rng, graph = random.Random(seed), nx.path_graph(14)
    graph.add_edges_from([(0, 13), (3, 9)][: seed % 3])
    values = {name: {v: rng.randint(1, 9) for v in graph} for name in ("cost", "weight")}
    options = values | {"queries": "vertex", "resolution": [None, 12][seed % 2]}
    tree, truth = worst(graph, **options), Definition(graph, **options)
    assert not tree.optimal and tree.guarantee is None
    assert 0 < tree.lower_bound() <= truth.height(truth.tops[0]) <= tree.worst_cost


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"time_limit": 0},
        {"queries": "edge"},
        {"queries": "edge", "edge_weight": 1, "resolution": 4},
        {"queryable": lambda vertex: sum(vertex) % 3 > 0, "cost": lambda v: 0.1 + v[0] % 3},
        {"oracle": lambda instance: [0]},
    ],
)
def test_the_worst_case_beats_that_of_the_default(options):
    graph = nx.grid_2d_graph(6, 7)
    options = {"weight": lambda vertex: 2 ** sum(vertex), "seed": 3} | options
    assert worst(graph, **options).worst_cost < gsp.solve(graph, **options).worst_cost


def test_a_start_is_not_lost_and_threads_change_nothing():
    graph = nx.les_miserables_graph()
    good = worst(graph, time_limit=0.3, n_jobs=2)
    assert worst(graph, start=good, time_limit=0).worst_cost <= good.worst_cost
    assert worst(graph, start=good, refine=False).parents == good.parents
    assert worst(graph, n_jobs=2).parents == worst(graph).parents


def test_a_lower_component_gets_its_least_average_from_any_oracle():
    graph = nx.disjoint_union(nx.complete_graph(2), nx.gnm_random_graph(10, 16, seed=11))
    cost = {v: 1 + v * 5 % 7 if v > 1 else 99 for v in graph}
    options = {"queries": "vertex", "cost": cost, "weight": {v: 1 + v * 3 % 11 for v in graph}}
    tree = worst(graph, **options, oracle=lambda instance: [0])
    with pytest.warns(UserWarning, match="finished the tree$"):
        hurried = worst(graph, **options, oracle=lambda instance: [0], time_limit=0)
    best = Definition(graph, **options).best()
    assert (tree.worst_cost, tree.cost) == (hurried.worst_cost, hurried.cost) == best


def test_a_component_may_have_no_allowed_query():
    tree = worst(nx.Graph([(0, 1), (2, 3)]), queryable={0})
    assert (tree.worst_cost, tree.optimal) == (1, True)


def test_many_components_are_lowered_as_time_allows():
    """A path of 7 needs 3 queries, and takes 4 if its heavy end comes first."""
    graph = nx.disjoint_union_all([nx.path_graph(7)] * 300 + [nx.path_graph(2)] * 20)
    solve = partial(worst, graph, weight=lambda vertex: 1 if vertex % 7 else 20)
    best, hurried = solve(), solve(time_limit=0)
    assert (best.worst_cost, best.optimal) == (3, True)
    assert (hurried.worst_cost, hurried.guarantee, hurried.lower_bound()) == (4, None, 3)
    assert solve(time_limit=0, start=best).worst_cost == 3


def test_time_is_shared_among_the_high_components_only():
    graph = nx.disjoint_union_all([nx.path_graph(2)] * 40 + [*map(nx.complete_graph, (6, 9))])
    instance = gsp.Instance(list(graph.edges), [1] * 95, [1] * 95)
    found = [(own.height, share) for _, own, share in highest_first(instance, np.arange(95))]
    assert found == [(9, 9 / 15), (6, 1), *((2, 1 / left) for left in range(40, 0, -1))]


def test_the_progress_waits_for_the_lowering(monkeypatch):
    seen = []

    def record(instance, first, run, start):
        seen.append(run.progress.done / run.progress.total)
        found = lowered(instance, first, run, start)
        seen.append(run.progress.done / run.progress.total)
        return found

    monkeypatch.setattr("gsp._engine.solver.lowered", record)
    worst(nx.grid_2d_graph(21, 21))
    assert seen[0] < 0.5 and seen[1] > 0.9


def test_a_small_component_proves_nothing_of_a_higher_one():
    """Its weights make the path the highest at first, but it needs only 4 queries."""
    graph = nx.disjoint_union(nx.path_graph(12), nx.circular_ladder_graph(7))
    tree = worst(graph, weight=lambda vertex: 4**vertex if vertex < 12 else 1)
    assert tree.worst_cost > 4 and tree.guarantee is None


@given(SEEDS)
def test_bounds_and_proofs_hold_without_the_exact_solver(seed):
    graph, options = small_search(seed)
    least = Definition(graph, **options).best()[0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gsp._engine.worst.lowering.MOST_QUERIES", 0)
        tree = worst(graph, **options, time_limit=0)
        assert tree.lower_bound() <= least <= tree.worst_cost
    assert tree.worst_cost == least or not tree.optimal


def test_a_guarantee_for_the_average_is_not_passed_on():
    graph = nx.cycle_graph(14)
    assert gsp.solve(graph, oracle="optimal").optimal
    assert worst(graph, oracle="optimal").guarantee is None


def test_a_search_plans_again_for_the_worst_case():
    search = worst(nx.path_graph(8), weight=[99, 1, 1, 1, 1, 1, 1, 1], queries="edge").search()
    search.skip((6, 7))
    assert search.query != (0, 1)  # That would leave six stretches, for three more queries.


def test_the_objective_is_kept(tmp_path):
    tree = worst(nx.path_graph(7), weight=[20, 1, 1, 1, 1, 1, 1])
    tree.lower_bound(), tree.save(tmp_path / "t.json")
    for copy in (gsp.load(tmp_path / "t.json"), pickle.loads(pickle.dumps(tree))):
        assert (copy.objective, copy.optimal, copy.lower_bound()) == ("worst", True, 3)
        assert repr(copy) == repr(tree)
    assert gsp.solve(nx.path_graph(7), start=tree).objective == "average"


def test_an_unknown_objective_lists_the_two():
    with pytest.raises(ValueError, match="'average' or 'worst', not 'height'"):
        gsp.solve(nx.path_graph(3), objective="height")


def test_the_command_takes_the_objective(tmp_path, capsys):
    nx.write_edgelist(nx.petersen_graph(), tmp_path / "g.txt", data=False)
    assert (
        main(["solve", str(tmp_path / "g.txt"), "--objective", "worst", "--json", "--bound"]) == 0
    )
    facts = json.loads(capsys.readouterr().out)
    assert (facts["objective"], facts["worst_cost"], facts["lower_bound"]) == ("worst", 6, 6)


@given(st.lists(st.integers(1, 15), min_size=1, max_size=3))
def test_views_around_a_zone_have_the_least_union(needs):
    views = [0] * len(needs)
    for query, rank in _disjoint_views([_Need(bits, query) for query, bits in enumerate(needs)]):
        views[query] += 1 << rank
    unions = {0}
    for need in needs:
        unions = {used | view for used in unions for view in range(need, 64) if not used & view}
    assert all(view >= need for view, need in zip(views, needs, strict=True))
    assert sum(views) == reduce(int.__or__, views) == min(unions)
