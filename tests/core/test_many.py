import random
from unittest import mock

import networkx as nx
import pytest

import gsp
from checker import check
from gsp._engine import bulk
from gsp_plugins.auto import Auto
from instances import KINDS, SCALES, WIDE_SCALES, random_graph, solve


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("scales", [SCALES, WIDE_SCALES])
def test_many_tiny_components_cost_what_each_does_alone(queries, scales):
    pieces = [
        random_graph(seed, 12 if seed % 9 == 0 else 7, "connected", scales) for seed in range(160)
    ]
    whole = nx.disjoint_union_all(pieces)
    tree = solve(whole, queries)
    assert tree.optimal
    costs = (
        nx.get_node_attributes(whole, "c")
        if queries == "vertex"
        else nx.get_edge_attributes(whole, "c")
    )
    for piece, vertices in zip(pieces, nx.connected_components(whole), strict=True):
        paid = sum(whole.nodes[v]["w"] * costs[q] for v in vertices for q in tree.queries_for(v))
        assert paid == pytest.approx(solve(piece, queries).cost, rel=1e-9, abs=0)


def test_rare_targets_are_asked_directly():
    # Five targets, far apart in a grid: asking each in turn costs 5 + 4 + 3 + 2 + 1.
    graph, targets = nx.grid_2d_graph(30, 30), [(5, 5), (5, 24), (15, 15), (24, 5), (24, 24)]
    assert gsp.solve(graph, weight=lambda vertex: int(vertex in targets)).cost == 15


def test_heavy_targets_are_asked_first_and_the_light_rest_is_cut():
    # Above 30,000 vertices, refinement alone would not lift the 40 heavy ones to the top.
    graph, heavy = nx.grid_2d_graph(180, 180), 10**9
    weight = {v: heavy if v[0] % 36 == 9 and v[1] % 23 == 9 else 1 for v in graph}
    assert sum(value == heavy for value in weight.values()) == 40
    tree = gsp.solve(graph, weight=weight, time_limit=0)
    assert {weight[vertex] for vertex in tree.order[:40]} == {heavy}
    assert tree.height < 1000  # Asking the light ones in turn would make it 32,400.


def test_targets_in_a_row_are_halved():
    # Each of 31 neighbours in turn would cost 496. Halving the row costs 129 on a path.
    graph = nx.path_graph(2000)
    assert gsp.solve(graph, weight=lambda vertex: int(1000 <= vertex < 1031)).cost == 129


def small_components(scales):
    rng = random.Random(0)
    pieces = [nx.gnm_random_graph(rng.randint(15, 22), 36, seed=seed) for seed in range(130)]
    whole = nx.disjoint_union_all([*pieces, nx.grid_2d_graph(11, 11), nx.path_graph(3)])
    for name, kind in ("c", whole.nodes), ("w", whole.nodes), ("c", whole.edges):
        for item in kind:
            kind[item][name] = scales(rng)
    return whole


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("scale", [lambda rng: 1, lambda rng: rng.choice([0, 0, 1, 7])])
def test_bundled_components_cost_little_more_than_each_alone(queries, scale):
    whole = small_components(scale)
    with mock.patch.object(bulk, "_solve_bundle", wraps=bulk._solve_bundle) as spy:
        tree = solve(whole, queries)
    assert spy.called and tree.guarantee is None
    check(whole, tree)
    pieces = (whole.subgraph(part).copy() for part in nx.connected_components(whole))
    assert tree.cost <= 1.03 * sum(solve(piece, queries).cost for piece in pieces)
    assert solve(whole, queries, n_jobs=2).order == tree.order
    check(whole, solve(whole, queries, time_limit=0))


def test_a_subclass_of_a_built_in_oracle_is_asked_about_every_component():
    class Counting(Auto):
        calls = 0

        def cut(self, instance, context):
            self.calls += 1
            return super().cut(instance, context)

    oracle = Counting()
    gsp.solve(nx.disjoint_union_all([nx.path_graph(n) for n in [3, 13] * 100]), oracle=oracle)
    assert oracle.calls == 200


def test_components_in_bulk_claim_only_what_is_proved():
    pairs, paths = (nx.disjoint_union_all([nx.path_graph(n)] * 110) for n in (2, 13))
    assert gsp.solve(pairs).optimal
    assert gsp.solve(paths).guarantee is None  # They are cut, not searched.
    assert gsp.solve(pairs, cost=1e-200, weight=1e-200).guarantee is None  # Products underflow.
