"""Keys such as ("line", np.int64(2)), on graphs of the form that pandapower makes."""

import pickle

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp._model.captions import Captions

SPELLINGS = {
    "key": lambda at: ("line", at),
    "numpy key": lambda at: ("line", np.int64(at)),
    "triple": lambda at: (at + 1, at, ("line", at)),
    "text": lambda at: f"line {at}",
}


def feeder(form="multigraph"):
    buses = np.arange(5)
    lines = [(buses[at], buses[at + 1], ("line", at)) for at in buses[:-1]]
    if form == "simple":
        return nx.Graph((u, v, {"key": key}) for u, v, key in lines)
    return nx.MultiGraph((*line, {"id": f"L{line[0]}"} if form == "ids" else {}) for line in lines)


@pytest.mark.parametrize("form", ["multigraph", "simple", "ids"])
@pytest.mark.parametrize("spelt", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_names_an_edge_everywhere(spelt, form, tmp_path):
    values = {spelt(at): at + 1 for at in range(4)}
    graph, given = feeder(form), {"cost": values, "edge_weight": values}
    tree = gsp.solve(graph, queries="edge", queryable={spelt(1)}, **given)
    assert (tree.order, tree.cost) == (((1, 2),), 2 * 10)
    tree = gsp.solve(graph, queries="edge", edge_weight=1, queryable={spelt(1), spelt(2)})
    plan = gsp.isolate(graph, sources={0}, queryable={spelt(1), spelt(2)}, **given)
    for result in (tree, plan):
        result.save(tmp_path / "plan.json")
        for same in (result, gsp.load(tmp_path / "plan.json"), pickle.loads(pickle.dumps(result))):
            search = same.search()
            search.skip(spelt(1))
            if result is plan:
                assert search.shut == ((2, 3),)
            else:
                assert search.query == (2, 3)
                search.answer(spelt(3))
                assert search.edges == ((3, 4),)


def test_nothing_is_written_as_numpy_does(tmp_path):
    tree = gsp.solve(feeder(), queries="edge", edge_weight=1)
    for write in (tree.save, tree.save_table, tree.save_page):
        write(tmp_path / "file")
        text = (tmp_path / "file").read_text("utf-8")
        assert "line 2" in text and "int64" not in text
    assert "'line " in repr(tree.search()) and "int64" not in repr(tree.search()) + tree.to_newick()
    search = gsp.isolate(feeder(), sources={0}, queryable={"line 2"}).search()
    assert (repr(search.shut), repr(search.candidates)) == ("((2, 3),)", "(0, 1, 2, 3, 4)")


@pytest.mark.parametrize("edge", [("line", np.int64(9)), (np.int64(0), 1, ("line", 2)), "line"])
def test_a_wrong_key_is_refused_in_plain_words(edge):
    search = gsp.solve(feeder(), queries="edge").search()
    for use in (
        search.skip,
        search.answer,
        lambda edge: gsp.solve(feeder(), queries="edge", queryable={edge}),
        lambda edge: gsp.solve(feeder(), queries="edge", cost={edge: 1}),
    ):
        with pytest.raises(ValueError, match="line") as error:
            use(edge)
        assert "int64" not in str(error.value)


def test_a_key_that_edges_share_needs_its_ends():
    graph = nx.MultiGraph((*ends, ("trafo3w", 0), {}) for ends in ("ab", "bc", "ac"))
    search = gsp.solve(graph, queries="edge", queryable={("trafo3w", 0)}).search()
    with pytest.raises(ValueError, match="3 edges are called"):
        search.skip(("trafo3w", 0))
    first = search.query
    search.skip((*first, ("trafo3w", 0)))
    assert search.query != first


def test_two_ends_go_before_a_key_that_looks_the_same():
    graph = nx.MultiGraph([(0, 1, (1, 2), {}), (1, 2, (7, 7), {})])
    assert gsp.solve(graph, queries="edge", queryable={(1, 2)}).order == ((1, 2),)


def test_the_names_that_an_earlier_release_gave_to_keys_still_work():
    old = "('line', np.int64(2))"
    assert Captions([(), (old,)]).edges_called("line 2") == [1]
    assert Captions([(), ("line 2",)]).edges_called(old) == [1]
