"""Searches with edge_weight, queryable and resolution, against a judge that shares no code."""

import json
import pickle
import random
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gsp
from gsp._engine import rebuilding
from instances import KINDS, random_graph


class Field:
    """A random search on the subdivision of a graph, whose vertices are integers."""

    def __init__(self, seed, most=6):
        rng = random.Random(seed)
        self.graph, self.queries = random_graph(seed, most), rng.choice(KINDS)
        self.places = nx.empty_graph(self.graph)
        self.places.add_edges_from((end, edge) for edge in self.graph.edges for end in edge)
        self.weight = {place: rng.choice([0, 0, 1, 3, 7]) for place in self.places}
        every = list(self.graph if self.queries == "vertex" else self.graph.edges)
        allowed = [query for query in every if rng.random() < 0.7]
        self.cost = {query: rng.randint(0, 4) for query in allowed[: 3 * most // 2]}
        self.resolution = rng.choice([None, 0, 3, 8])
        self.keywords = {"cost": self.cost, "weight": self.weight, "edge_weight": self.weight}
        self.keywords |= {"queries": self.queries, "queryable": set(self.cost)}
        self.keywords["resolution"] = self.resolution

    def parts(self, places):
        return map(frozenset, nx.connected_components(self.places.subgraph(places)))

    def mass(self, places):
        return sum(self.weight[place] for place in places)

    def useful(self, places, skipped=()):
        """Return the queries that may come next; none if the search is over."""
        allowed = (places & self.cost.keys()).difference(skipped)
        zone = {place: part for part in self.parts(places - allowed) for place in part}
        weighted = {zone.get(place, place) for place in places if self.weight[place]}
        if self.resolution is not None and (
            len(weighted) < 2 or self.mass(places) <= self.resolution
        ):
            return set()
        loops = {q for q in allowed if self.queries == "edge" and zone[q[0]] is zone[q[1]]}
        return allowed - {loop for loop in loops if not self.weight[loop]}

    def total(self, choose):
        @cache
        def below(places):
            options = [
                self.cost[query] * self.mass(places) + sum(map(below, self.parts(places - {query})))
                for query in choose(self.useful(places))
            ]
            return min(options, default=0)

        return sum(map(below, self.parts(self.places)))

    def cost_of(self, order):
        return self.total(lambda useful: [next(q for q in order if q in useful)] if useful else [])


seeds = st.integers(0, 2**32)


@given(seeds)
def test_the_default_is_optimal_with_few_queries(seed):
    field = Field(seed)
    tree = gsp.solve(field.graph, **field.keywords)
    assert tree.optimal and tree.cost == field.total(list) == field.cost_of(tree.order)
    unproved = gsp.from_order(field.graph, list(field.cost), **field.keywords)
    assert unproved.lower_bound() <= tree.cost


@pytest.mark.parametrize("oracle", ["multilevel", "lp", lambda instance: [instance.n - 1]])
@given(seed=seeds)
def test_any_oracle_gives_a_valid_plan_and_no_false_claim(oracle, seed):
    field = Field(seed, 7)
    tree = gsp.solve(field.graph, oracle=oracle, **field.keywords)
    assert tree.cost == field.cost_of(tree.order) and set(tree.order) <= field.cost.keys()
    assert tree.guarantee is None or tree.cost == field.total(list)
    assert gsp.from_order(field.graph, tree.order, **field.keywords).parents == tree.parents


@given(seeds)
def test_searches_cost_what_the_tree_says(seed):
    field = Field(seed, 12)
    order = random.Random(seed).sample(list(field.cost), len(field.cost))
    tree, spent = gsp.from_order(field.graph, order, **field.keywords), {}
    assert tree.cost == field.cost_of(order)
    for target in field.places:
        search = tree.search(target)
        search.run(lambda _, target=target: target)
        assert target in search.candidates and not (search.step or search.sides)
        assert search.cost == sum(map(field.cost.get, tree.queries_for(target)))
        spent[target] = search.cost
    assert tree.cost == sum(field.weight[place] * cost for place, cost in spent.items())
    assert tree.worst_cost == max(spent.values())
    assert set(tree.to_networkx()) == set(tree.order) == set(tree.parents)


@given(seeds)
def test_steps_are_whole_cuts_and_skips_keep_what_was_learnt(seed):
    field, rng, skipped = Field(seed, 10), random.Random(seed), []
    target = rng.choice(list(field.places))
    search = gsp.solve(field.graph, **field.keywords).search(target)
    while not search.done:
        left, before = frozenset(search.candidates), (search.query, search.cost, search.candidates)
        assert search.step[0] in field.useful(left, skipped)
        assert len(list(field.parts(left - set(search.step[:-1])))) == 1
        if rng.random() < 0.4:
            skipped.append(search.query)
            search.skip()
            assert (search.cost, search.candidates) == before[1:]
            search.undo()
            assert search.query == before[0]
            search.skip()
        else:
            search.answer(target)
    assert target in search.candidates
    assert len(search.candidates) == 1 or not field.useful(frozenset(search.candidates), skipped)


def test_values_derived_on_paper():
    path = nx.path_graph(4)
    assert gsp.solve(path, queries="edge", resolution=2).cost == 4
    assert gsp.solve(path, queries="edge", queryable={(0, 1), (3, 2)}).cost == 7
    assert gsp.solve(path, queries="edge", edge_weight=1, resolution=0).order == ((1, 2),)
    assert gsp.solve(path, edge_weight=1, queryable=[0, 1, 1, 0], resolution=0).cost == 5
    assert gsp.solve(path, edge_weight=2**70 + 1, queryable={1}).cost == 3 * 2**70 + 3
    assert gsp.solve(path, edge_weight=[0.1, 0.2, 0], resolution=0.3).order == ()
    assert gsp.solve(path, weight=[10**14, 1, 0, 0], resolution=10**14).cost == 10**14 + 1
    nothing = gsp.solve(path, queryable=False)
    assert (nothing.cost, nothing.height, nothing.search().candidates) == (0, 0, (0, 1, 2, 3))


def test_parallel_edges_are_one_place_and_can_be_told_apart():
    graph = nx.MultiGraph([("a", "b", "old"), ("a", "b", "new"), ("b", "c", "main")])
    options = {"queries": "edge", "edge_weight": lambda u, v, key, data: len(key)}
    tree = gsp.solve(graph, cost={"main": 2}, queryable={"old", "main"}, **options)
    assert (tree.order, tree.cost) == ((("b", "c"),), 2 * 10)
    assert "'main'" in repr(tree.search())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cost": float("inf")}, "queryable="),
        ({"weight": "length"}, "edge_weight='length'"),
        ({"edge_weight": [1, -1]}, r"edge 'P2' \(1, 2\) is -1"),
        ({"queryable": {7}}, "7, which is not a vertex"),
        ({"queryable": [0, 1, 2]}, "is 2 for vertex 2"),
        ({"resolution": -1}, "resolution"),
        ({"resolution": 10**400}, "resolution"),
    ],
)
def test_bad_input_is_named(options, message):
    graph = nx.Graph([(0, 1, {"id": "P1", "length": 2}), (1, 2, {"id": "P2", "length": 3})])
    with pytest.raises(ValueError, match=message):
        gsp.solve(graph, **options)


def test_an_order_must_be_allowed_and_complete():
    with pytest.raises(ValueError, match="vertex 0, which may not be queried"):
        gsp.from_order(nx.path_graph(3), [0, 1], queryable={1})
    with pytest.raises(ValueError, match="leaves out the vertex"):
        gsp.from_order(nx.path_graph(5), [0], resolution=1)


def test_members_work_or_give_the_reason():
    tree = gsp.solve(nx.path_graph(4), queries="edge", edge_weight=1, resolution=0)
    assert tree.to_newick() == "'1 -- 2';" and tree.to_igraph().vs["candidates"] == [7]
    assert tree.plot().texts and tree.plot(kind="graph").collections
    assert gsp.solve(nx.path_graph(4), queries="edge", start=tree).cost == 8
    with pytest.raises(ValueError, match="gives no clusters"):
        tree.labels(2)
    with pytest.raises(ValueError, match="never asked"):
        tree.children((0, 1))


@pytest.mark.parametrize("answer", [True, False])
def test_yes_and_no_are_not_vertices(answer):
    with pytest.raises(ValueError, match=r"such as one of \(3, 4\)"):
        gsp.solve(nx.path_graph(8), queries="edge").search().answer(answer)
    search = gsp.solve(nx.path_graph(4), edge_weight=1).search()
    with pytest.raises(ValueError, match="does not say where"):
        search.answer((answer, not answer))
    with pytest.raises(ValueError, match="is not a query"):
        search.skip(answer)


@given(seed=seeds)
def test_a_plan_is_saved_whole(tmp_path_factory, seed):
    field, path = Field(seed, 8), tmp_path_factory.getbasetemp() / "plan.json"
    nx.set_node_attributes(field.graph, {0: (1.5, 2)}, "pos")
    tree = gsp.solve(field.graph, **field.keywords)
    tree.save(path)
    first = path.read_bytes()
    for copy in (gsp.load(path), pickle.loads(pickle.dumps(tree))):
        assert (copy.parents, copy.cost) == (tree.parents, tree.cost)
        copy.save(path)
        assert path.read_bytes() == first and json.loads(first)["version"] == 2


def test_the_fixture_of_version_2_opens():
    tree = gsp.load(Path(__file__).parents[1] / "use" / "fixtures" / "version-2-edge.json")
    assert (tree.cost, tree.order) == (9, (("b", "c"),))
    assert "'P2'" in repr(tree.search())
    assert tree.plot(kind="graph", pos="pos").collections[-2].get_offsets()[3].tolist() == [3, 1]


def test_a_dearer_rival_replaces_no_subtree(monkeypatch):
    def from_one_end(task):
        return rebuilding.build(task[0], np.arange(task[0].n), task[1], False)

    monkeypatch.setattr(rebuilding, "rival", from_one_end)
    # Halving 127 vertices takes 6 queries, and the last candidate needs none.
    assert gsp.solve(nx.path_graph(127), resolution=0).worst_cost <= 7


def test_the_weight_of_a_self_loop_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="self-loops, such as the one at 'b', are ignored"):
        tree = gsp.solve(nx.Graph(["ab", "bb", "bc"]), edge_weight=1)
    assert tree.cost == gsp.solve(nx.Graph(["ab", "bc"]), edge_weight=1).cost


def test_many_tiny_components_keep_their_limits():
    # Three of four vertices may be asked. Asking the second leaves stretches of at most two.
    graph = nx.disjoint_union_all([nx.path_graph(4)] * 120)
    tree = gsp.solve(graph, queryable=lambda v: v % 4 != 2, weight=[1, 1, 1, 1] * 120, resolution=2)
    assert (tree.cost, tree.optimal) == (4 * 120, True)
    # Here the ordinary optimum begins with the heavy end, after which nothing has ended.
    tree = gsp.solve(graph, weight=[4, 1, 1, 1] * 120, cost=[2, 3, 9, 9] * 120, resolution=2)
    assert (tree.cost, tree.optimal) == (3 * 7 * 120, True)


def claiming(order, **flags):
    def oracle(instance):
        return gsp.Answer(order(instance), tree_factor=50.0)

    vars(oracle).update(flags)
    return oracle


def test_a_proof_counts_only_if_it_honours_the_limits_and_is_followed():
    def guarantee(order, **flags):
        limits = {"queryable": set(range(1, 20)), "resolution": 1, "refine": False}
        return gsp.solve(nx.path_graph(20), oracle=claiming(order, **flags), **limits).guarantee

    assert guarantee(lambda instance: range(1, 20), honours_limits=True) == 50
    assert guarantee(lambda instance: range(1, 20)) is None
    # The zone 0 stands for the query 1, which this oracle meant to ask last.
    assert guarantee(lambda instance: [0, *range(19, 0, -1)], honours_limits=True) is None


def test_a_proof_about_a_part_counts_for_nothing_under_limits():
    def oracle(instance):
        every = np.arange(instance.n)
        if instance.n == 21:
            return gsp.Answer([10], separator_slack=0.0)
        return gsp.Answer(every, tree_factor=1.0)

    oracle.honours_limits = True
    assert gsp.solve(nx.path_graph(21), oracle=oracle, refine=False).guarantee == 4
    assert gsp.solve(nx.path_graph(21), oracle=oracle, refine=False, resolution=1).guarantee is None


def test_a_function_can_be_fast():
    oracle = claiming(lambda instance: range(instance.n), fast=True)
    assert gsp.solve(nx.path_graph(20), oracle=oracle, time_limit=0, refine=False).guarantee == 50


@given(seeds)
def test_integers_stay_exact_against_the_resolution(tmp_path_factory, seed):
    field, rng, big = (
        Field(seed),
        random.Random(seed),
        2 ** random.Random(seed).choice([53, 60, 90]),
    )
    field.weight.update({place: rng.choice([0, big, big + 1]) for place in field.weight})
    field.resolution = field.keywords["resolution"] = rng.randint(1, 3) * big + rng.randint(0, 2)
    tree = gsp.solve(field.graph, **field.keywords)
    assert tree.cost == field.cost_of(tree.order)
    assert tree.lower_bound() <= field.total(list)
    assert not tree.optimal or tree.cost == pytest.approx(field.total(list), rel=1e-12)
    tree.save(path := tmp_path_factory.getbasetemp() / "huge.json")
    assert gsp.load(path).cost == tree.cost
    for target in field.places:
        search, skipped = tree.search(target), []
        if not search.done:
            skipped.append(search.query)
            search.skip()
        search.run(lambda _, target=target: target)
        assert not field.useful(frozenset(search.candidates), skipped) or search.target == target


def test_optimal_is_not_claimed_where_floats_hid_a_query():
    big = 2**60  # Floats take the last two vertices for light enough, and they are not.
    options = {"queries": "edge", "weight": [big, big, big + 1, big + 1], "cost": [1, 1, 100]}
    tree = gsp.solve(nx.path_graph(4), resolution=2 * big + 1, **options)
    assert (tree.guarantee, tree.cost) == (None, 4 * big + 2 + 100 * (2 * big + 2))
    assert gsp.solve(nx.path_graph(4), resolution=2 * big + 2, **options).optimal


def test_queryable_takes_the_views_of_networkx():
    graph = nx.MultiGraph(nx.path_graph(6))
    graph.add_edges_from([(4, 5)])
    nx.set_node_attributes(graph, {v: v in (2, 4) for v in graph}, "ok")
    nx.set_edge_attributes(graph, {e: e[0] in (2, 4) and not e[2] for e in graph.edges}, "ok")
    some = graph.subgraph([2, 4])
    for view in (some.nodes, some, some.nodes(data=True), graph.nodes(data="ok"), graph[3]):
        assert set(gsp.solve(graph, queryable=view).order) == {2, 4}
    some = graph.subgraph([2, 3])
    for view in (some.edges, some.edges(), some.edges(data=True), graph.edges(data="ok")):
        assert gsp.solve(graph, queries="edge", queryable=view).order == ((2, 3),)
