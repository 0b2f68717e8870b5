import itertools
import sys

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import dendrogram

import gsp
from gsp._plot.positions import positions
from instances import KINDS

SHAPES = {
    "empty": nx.empty_graph(0),
    "one vertex": nx.empty_graph(1),
    "scattered": nx.empty_graph(300),
    "star": nx.star_graph(1500),
    "clique": nx.complete_graph(40),
    "long names": nx.relabel_nodes(nx.ladder_graph(40), "pumping station {}".format),
    "grid": nx.grid_2d_graph(30, 30),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def texts(axes):
    axes.figure.canvas.draw()
    return [*axes.texts, *(axes.get_yticklabels() if axes.axison else [])]


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("graph", SHAPES.values(), ids=SHAPES)
def test_large_trees_fold_until_no_labels_overlap(graph, queries):
    tree = gsp.solve(graph, queries=queries)
    boxes = [text.get_window_extent() for text in texts(tree.plot())]
    assert bool(boxes) == bool(graph)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert len(texts(tree.plot(kind="graph"))) <= 40


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("kind", ["tree", "graph"])
def test_labels_are_drawn_as_plain_text(queries, kind):
    labels = [r"$\nope{$", "_hidden", "<b>", "50% & more"]
    axes = plt.subplots()[1]
    assert gsp.solve(nx.path_graph(labels), queries=queries).plot(axes, kind=kind) is axes
    assert {text.get_text() for text in texts(axes)} == set(labels)


def test_the_graph_is_coloured_by_depth_at_the_given_places():
    tree = gsp.solve(nx.path_graph(7))
    dots = tree.plot(kind="graph", pos={v: (v, 0) for v in range(7)}).collections[0]
    depth = dict(zip(dots.get_offsets()[:, 0], dots.get_array(), strict=True))
    assert [depth[v] for v in range(7)] == [3, 2, 3, 1, 3, 2, 3]
    with pytest.raises(ValueError, match="for the vertex 1"):
        tree.plot(kind="graph", pos={0: (0, 0)})


@pytest.mark.parametrize("rows", [2, 7, 34, 100])
def test_the_dendrogram_has_the_shape_that_scipy_gives(rows):
    tree = gsp.solve(nx.karate_club_graph(), queries="edge")
    shape = dendrogram(tree.to_linkage(), rows, "lastp", no_plot=True)
    axes = tree.plot(rows=rows)
    drawn = [(*line.get_xdata(), *(10 * np.array(line.get_ydata()) + 5)) for line in axes.lines]
    assert sorted(drawn) == sorted(map(tuple, np.hstack([shape["dcoord"], shape["icoord"]])))
    names = [f"{name[1:-1]} vertices" if "(" in name else name for name in shape["ivl"]]
    assert [label.get_text() for label in axes.get_yticklabels()] == names


def test_a_dendrogram_deeper_than_the_stack_is_drawn():
    axes = gsp.solve(nx.star_graph(1500), queries="edge").plot(rows=1100)
    assert (len(axes.get_yticks()), len(axes.lines)) == (1100, 1099)


def test_a_tree_of_queries_deeper_than_the_stack_is_drawn():
    depth = 1050
    comb = nx.path_graph(depth)
    comb.add_edges_from((v, depth + v) for v in range(depth))
    axes = plt.subplots(figsize=(2000, 6), dpi=10)[1]
    gsp.from_order(comb, range(2 * depth)).plot(axes, rows=2 * depth)
    assert sorted(int(text.get_text().split(",")[0]) for text in axes.texts) == [
        *range(2 * depth - 1)
    ]


def test_a_notebook_gets_an_escaped_summary():
    html = gsp.solve(nx.path_graph(["a", "<i>", "c"]))._repr_html_()
    assert "cost 5" in html and "&lt;i&gt;" in html and "<i>" not in html


def test_a_missing_matplotlib_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[plot\]"'):
        gsp.solve(nx.path_graph(3)).plot()


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(3000),
        nx.random_labeled_tree(500, seed=0),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)),
        nx.barabasi_albert_graph(500, 4, seed=0),
        nx.disjoint_union_all([nx.star_graph(4), nx.cycle_graph(9), nx.empty_graph(2)]),
    ],
)
def test_a_vertex_without_coordinates_stands_amid_its_neighbours(graph):
    known = {0: (0, 0), 3: (900, 0), len(graph) - 1: (0, 300)}
    nx.set_node_attributes(graph, known, "pos")
    places = positions(gsp.from_order(graph, graph)._problem, None)
    reached = set().union(*(nx.node_connected_component(graph, vertex) for vertex in known))
    for vertex in graph:
        if vertex in known:
            assert tuple(places[vertex]) == known[vertex]
        elif vertex in reached:
            assert places[vertex] == pytest.approx(places[list(graph[vertex])].mean(0), abs=1e-4)
        else:
            assert places[vertex] == pytest.approx((300, 100))
