import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import gsp
from instances import KINDS, graphs, solve

SAVABLE = [0, "0", (0, 1), "found", -1, 2.5, "", ("a", (1,)), "é\n", 2**70]


def honest(graph, queries, target, search):
    """Return a function that answers from the graph alone, and checks the search as it goes."""
    left = graph.subgraph(nx.node_connected_component(graph, target))

    def ask(query):
        nonlocal left
        assert set(search.candidates) == set(left)
        rest = checker.without(left, [query], queries)
        sides = list(nx.connected_components(rest))
        assert sorted(len(side.intersection(search.sides)) for side in sides) == [1] * len(sides)
        if query == target and queries == "vertex":
            return query
        left = rest.subgraph(nx.node_connected_component(rest, target))
        return max(left, key=repr)

    return ask


@given(graph=graphs(labels=SAVABLE), queries=st.sampled_from(KINDS))
def test_every_target_is_found_and_the_spending_adds_up(graph, queries, tmp_path_factory):
    tree, path = solve(graph, queries), tmp_path_factory.getbasetemp() / "searched.json"
    tree.save(path)
    for each in (tree, gsp.load(path)):
        spent = 0
        for target in graph:
            search = each.search(max(nx.node_connected_component(graph, target), key=repr))
            assert search.run(honest(graph, queries, target, search)) == target
            assert (search.done, search.query, search.candidates) == (True, None, (target,))
            spent += checker.mass(graph, [target]) * checker.Fraction(search.cost)
        assert checker.is_close(tree.cost, spent)


def test_an_impossible_answer_keeps_the_place_and_undo_goes_back():
    search = gsp.solve(nx.path_graph(7), cost=2).search()
    with pytest.raises(ValueError, match="no answer to undo"):
        search.undo()
    search.answer(4)
    for impossible in (0, 3, 99, [4], None):
        with pytest.raises(ValueError, match=r"no longer a candidate|not a vertex"):
            search.answer(impossible)
        assert (search.query, search.candidates, search.cost) == (5, (4, 5, 6), 2)
    search.answer("found")
    with pytest.raises(ValueError, match="over: the target is 5"):
        search.answer(4)
    search.undo()
    search.undo()
    assert (search.query, search.cost, search.target) == (3, 0, None)


def test_an_edge_is_never_found():
    with pytest.raises(ValueError, match="never the target"):
        gsp.solve(nx.path_graph(3), queries="edge").search().answer("found")


def test_a_search_needs_a_component():
    with pytest.raises(ValueError, match="several components"):
        gsp.solve(nx.empty_graph(2)).search()
    with pytest.raises(ValueError, match="no vertex"):
        gsp.solve(nx.empty_graph(0)).search()


def test_a_search_takes_the_ids_of_edges():
    graph = nx.Graph()
    for u, v, name in [("1", "2", "P1"), ("2", "3", "12"), ("3", "4", 7), ("4", "5", "5")]:
        graph.add_edge(u, v, id=name)
    search = gsp.solve(graph, queries="edge", edge_weight=[1, 9, 1, 1]).search()
    search.answer("12")  # The pipe of that name, not the one from 1 to 2.
    assert search.target == ("2", "3")
    search.undo()
    search.answer("P1")
    assert search.edges == (("1", "2"),)
    search.undo()
    for name in ("12", 7, "5"):
        search.skip(name)
    assert search.query == ("1", "2")
    nx.set_edge_attributes(graph, "same", "id")
    with pytest.raises(ValueError, match="4 edges are called 'same'"):
        gsp.solve(graph, queries="edge").search().skip("same")


@pytest.mark.parametrize("limits", [{"queryable": {(1, 2), (2, 3)}}, {"resolution": 1}])
def test_limits_do_not_make_edges_targets(limits):
    tree = gsp.solve(nx.path_graph(5), queries="edge", **limits)
    search = tree.search()
    for impossible in ("found", search.query):
        with pytest.raises(ValueError, match="never the target"):
            search.answer(impossible)
    assert (search.cost, len(search.candidates)) == (0, 5)
    with pytest.raises(ValueError, match="not a vertex"):
        tree.queries_for((1, 2))


def test_an_unknown_name_is_not_read_as_something_else():
    tree = gsp.solve(nx.path_graph("abcd"), queries="edge")
    for call in (tree.search().skip, tree.search().answer, tree.children):
        for unknown in ("bc", {"b": 1, "c": 1}):
            with pytest.raises(ValueError, match="is not a"):
                call(unknown)
    with pytest.raises(ValueError, match="True is not a vertex"):
        gsp.solve(nx.empty_graph(2)).search(True)


def test_a_step_ends_before_tests_that_are_likely_to_be_spared():
    def step(weight):
        return gsp.from_order(nx.complete_graph(6), range(6), weight=weight).search().step

    assert step([32, 16, 8, 4, 2, 1]) == (0,)
    assert step([1, 1, 1, 1, 1, 1]) == (0, 1)
    assert step([1, 1, 1, 1, 1, 95]) == (0, 1, 2, 3, 4, 5)
    assert len(gsp.solve(nx.cycle_graph(8)).search().step) == 2  # A whole cut.
