"""Each step of the packing against brute force."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp_plugins.bounds import buckets, packing
from gsp_plugins.bounds.minor import Minor, contracted, heavy_components
from gsp_plugins.bounds.overloads import after_overloads
from gsp_plugins.bounds.profile import Profile
from gsp_plugins.bounds.rough_trees import grow_tree, network_of, new_frontier, new_tree
from gsp_plugins.common.paths import graph_of
from limited_instances import limited_instance


def minor_of(instance):
    return Minor(graph_of(instance), np.where(instance.queryable, instance.cost, math.inf))


def as_networkx(graph):
    result = nx.empty_graph(len(graph.weight))
    tails = np.arange(len(graph.weight)).repeat(np.diff(graph.indptr))
    result.add_edges_from(zip(tails.tolist(), graph.indices.tolist(), strict=True))
    return result


def subsets(items):
    return (s for size in range(len(items) + 1) for s in itertools.combinations(items, size))


def separator_cost(minor, capacity):
    graph, best = as_networkx(minor.graph), math.inf
    for asked in subsets(np.flatnonzero(minor.cost < math.inf).tolist()):
        if (cost := minor.cost[list(asked)].sum()) < best:
            parts = nx.connected_components(nx.restricted_view(graph, asked, []))
            if all(minor.graph.weight[list(part)].sum() <= capacity for part in parts):
                best = cost
    return best


def test_overloads_are_paid_as_on_paper():
    # At the mark 1, the amount 8 pays 3 for the overload. The worst load alone would prove 2.
    bounds, _ = after_overloads(np.array([8.0, 0.0]), np.array([4.0, *[1] * 9]), np.ones(10), 10)
    assert bounds == pytest.approx([5, 0])


def test_covers_of_no_worth_prove_exactly_nothing():
    for seed in range(100):
        load, cost = np.random.default_rng(seed).random((2, 3))
        assert after_overloads(np.zeros(1), load, cost, 5)[0] == 0


def test_paying_for_overloads_never_exceeds_the_cheapest_set_that_meets_every_cover():
    for seed in range(150):
        rng = np.random.default_rng(seed)
        shares = rng.choice([0, 0, 0.5, 1], (5, 6))
        shares[np.arange(5), rng.integers(6, size=5)] = 1
        amounts, cost = rng.lognormal(0, 1, 5), rng.lognormal(0, 1, 6)
        sets = (list(s) for s in subsets(range(6)))
        best = min(cost[s].sum() for s in sets if shares[:, s].sum(axis=1).min() >= 1)
        load = amounts @ shares / cost
        (bound,), _ = after_overloads(amounts.sum(keepdims=True), load, cost, 5)
        assert amounts.sum() / load.max() * (1 - 1e-9) <= bound <= best, seed


def test_separators_of_a_minor_cost_no_more():
    shrunk = 0
    for seed in range(150):
        whole, rng = minor_of(limited_instance(seed, 7)), np.random.default_rng(seed)
        capacity = rng.random() * whole.graph.weight.sum()
        minor = contracted(whole, capacity * rng.choice([0.1, 0.5, 1]))
        assert minor.graph.weight.sum() == pytest.approx(whole.graph.weight.sum())
        assert nx.is_connected(as_networkx(minor.graph))
        found = separator_cost(heavy_components(minor, capacity), capacity)
        assert found <= separator_cost(whole, capacity) * (1 + 1e-12), seed
        shrunk += len(minor.cost) < len(whole.cost)
    assert shrunk > 100


def test_a_ring_shrinks_to_stretches_and_a_cheap_leaf_does_not_cut_it():
    ring = gsp.Instance([*nx.cycle_graph(12).edges, (0, 12)], [5] * 12 + [1], [1] * 13)
    minor = contracted(minor_of(ring), 3)
    assert minor.graph.weight.tolist() == [3, 3, 3, 3, 1]
    assert minor.cost.tolist() == [5, 5, 5, 5, 1]


def test_the_queue_sorts_to_within_a_bucket():
    queue = buckets.new_buckets(200)
    for search in (1, 2):  # The second search finds the leftovers of the first.
        keys = np.append(0, np.random.default_rng(search).lognormal(0, 30, 199))
        for entry, key in enumerate(keys):
            buckets.push(queue, search, entry, key)
        bucket, popped = 0, []
        for _ in range(100 * search):
            bucket = buckets.next_filled(queue, search, bucket)
            popped.append(buckets.pop(queue, bucket))
        assert len(set(popped)) == len(popped)
        assert keys[popped] == pytest.approx(np.sort(keys)[: len(popped)], rel=1 / 64, abs=0)


def test_rough_trees_span_the_graph_by_nearly_shortest_paths():
    for seed in range(60):
        network, cost = network_of(minor_of(limited_instance(seed, 12, least=2)))
        n, rng = len(network.weight), np.random.default_rng(seed)
        length = np.append(rng.lognormal(0, 3, len(cost) - 1) * (cost[:-1] < math.inf), 0)
        graph = nx.MultiDiGraph({0: {}})
        tails = np.arange(n).repeat(np.diff(network.indptr))
        for tail, head, link in zip(tails, network.head, network.link, strict=True):
            graph.add_edge(tail, head, link, weight=length[link] + length[head])
        tree, frontier = new_tree(n), new_frontier(n, len(tails))
        for source in (0, n - 1):
            assert grow_tree(network, length, source, math.inf, tree, frontier) == n
            exact, found = nx.shortest_path_length(graph, source, weight="weight"), [0.0]
            for vertex, link, parent in list(zip(*tree[:3], strict=True))[1:]:
                found.append(found[parent] + graph[tree.vertex[parent]][vertex][link]["weight"])
            assert found == pytest.approx([exact[v] for v in tree.vertex], rel=0.05)
            assert tree.below[0] == pytest.approx(network.weight.sum())


def test_no_level_claims_more_than_its_cheapest_separator(monkeypatch):
    monkeypatch.setattr(packing, "_CONTRACTED", 0.3)
    monkeypatch.setattr(packing, "_LEAST_WORK", 1000)
    for seed in range(25):
        graph = nx.connected_watts_strogatz_graph(8, 2 + 2 * (seed % 2), 0.4, seed=seed)
        cost, weight = np.random.default_rng(seed).integers(1, 5, (2, 8))
        instance = gsp.Instance(list(graph.edges), cost, weight)
        profile = Profile(instance)
        monkeypatch.setattr(packing, "Profile", lambda _, profile=profile: profile)
        list(itertools.islice(packing.packing_bounds(instance), 20))
        for capacity, known in zip(profile.probes[::2], profile.known[::2], strict=True):
            assert known <= separator_cost(minor_of(instance), capacity), seed
