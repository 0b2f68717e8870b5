"""Units, bends and sources, from a file or a graph to what is saved and drawn."""

import itertools
import json

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import gsp
from gsp._plot.pictures import draw_plan
from gsp._tree.storing import contents_of

# The pipe leaves a eastwards, passes b and comes back, so each bend is nearer to the other end.
HOOK = [(0, 0), (9, 1), (1, 2), (10, 0)]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "net.inp").write_text(text)
        return gsp.read_graph(tmp_path / "net.inp")

    return read


@pytest.fixture
def saved(tmp_path):
    def saved(result):
        result.save(tmp_path / "plan.json")
        return json.loads((tmp_path / "plan.json").read_text())

    return saved


def one_pipe(length, a, b, more=""):
    nodes = f"[JUNCTIONS]\na\n[TANKS]\nb\n[COORDINATES]\na {a[0]} {a[1]}\nb {b[0]} {b[1]}\n"
    return f"{nodes}[PIPES]\nP a b {length}\n{more}"


def drawn_lines(axes):
    collections = (each for each in axes.collections if hasattr(each, "get_segments"))
    return [list(map(tuple, line)) for each in collections for line in each.get_segments()]


@pytest.mark.parametrize(
    ("length", "a", "b", "more", "units"),
    [
        (500, (0, 0), (300, 400), "", ("ft", "ft")),
        (500, (0, 0), (300, 400), "[OPTIONS]\nunits lps\n", ("m", "m")),
        (1000, (0, 0), (304.8, 0), "[OPTIONS]\nUnits MGD\n", ("ft", "m")),
        (700, (0, 0), (300, 400), "[VERTICES]\nP 300 0\n", ("ft", "ft")),
        (556, (10, 60), (10.01, 60), "[OPTIONS]\nUNITS CMH\n", ("m", "degrees")),
        (5280, (20, 70), (30, 70), "[BACKDROP]\nUNITS None\n", ("ft", None)),
        (5280, (20, 70), (30, 70), "[BACKDROP]\nUNITS Meters\n", ("ft", "m")),
        (500, (0, 0), (300, 400), "[OPTIONS]\nUnits buckets\nUnits\n", (None, None)),
    ],
)
def test_units_of_an_epanet_file(read, length, a, b, more, units):
    attributes = read(one_pipe(length, a, b, more)).graph
    assert (attributes.get("length_unit"), attributes.get("map_unit")) == units


def test_a_bad_bend_is_ignored_with_a_warning(read):
    with pytest.warns(UserWarning, match=r"line 12 in \[VERTICES\] is not a link.*2 in all"):
        graph = read(one_pipe(1, (0, 0), (2, 0), "[VERTICES]\nP 1 1\nQ 1 1\nP 1 x\n"))
    assert graph["a"]["b"]["shape"] == ((0, 0), (1, 1), (2, 0))


@pytest.mark.parametrize("host", [nx.Graph, nx.MultiGraph, "igraph"])
def test_bends_run_from_the_first_vertex_however_the_edge_is_listed(read, saved, host):
    original = read(one_pipe(1, HOOK[0], HOOK[-1], "[VERTICES]\nP 9 1\nP 1 2\n"))
    for order, ends in itertools.product(["ab", "ba"], repeat=2):
        graph = (nx.Graph if host == "igraph" else host)(**original.graph)
        graph.add_nodes_from((vertex, original.nodes[vertex]) for vertex in order)
        graph.add_edge(*ends, **original["a"]["b"])
        if host == "igraph":
            graph = pytest.importorskip("igraph").Graph.from_networkx(graph)
        fields = saved(gsp.solve(graph))
        assert fields["shapes"] == [[0, [[9, 1], [1, 2]][:: 1 if order == "ab" else -1]]]
        assert fields["sources"] == [order.index("b")]


def test_a_shape_needs_no_ends_but_must_lie_on_the_map(saved):
    graph = nx.Graph([(0, 1, {"shape": [(8, 1), (2, 1)]}), (1, 2, {"shape": [(5e5, 4e6)]})])
    nx.set_node_attributes(graph, {vertex: (10 * vertex, 0) for vertex in graph}, "pos")
    assert saved(gsp.solve(graph))["shapes"] == [[0, [[2, 1], [8, 1]]]]


def test_only_lengths_have_a_unit(read, saved):
    graph = read(one_pipe(500, (0, 0), (1, 1)))
    assert saved(gsp.solve(graph, edge_weight="length"))["unit"] == "ft"
    assert saved(gsp.solve(graph, edge_weight={"P": 500}))["unit"] == "ft"
    for other in ({}, {"edge_weight": 1}, {"edge_weight": "length", "weight": 1}):
        assert saved(gsp.solve(graph, **other))["unit"] is None


def test_pictures_follow_bends_and_do_not_stretch_degrees():
    graph = nx.Graph([("a", "b", {"shape": [(10, 61), (12, 61)]})])
    graph.add_nodes_from([("a", {"lon": 10, "lat": 60}), ("b", {"lon": 12, "lat": 60})])
    tree, plan = gsp.solve(graph), contents_of(gsp.isolate(graph, sources="a"))
    axes = tree.plot(Figure().subplots(), kind="graph")
    assert drawn_lines(axes) == [[(10, 60), (10, 61), (12, 61), (12, 60)]]
    assert axes.get_aspect() == pytest.approx(2)  # At 60 degrees, the cosine is a half.
    axes = draw_plan(*plan, Figure().subplots(), None)
    assert drawn_lines(axes) == [[(10, 60), (10, 61), (11, 61)], [(11, 61), (12, 61), (12, 60)]]
    assert axes.get_aspect() == pytest.approx(2)
    axes = tree.plot(Figure().subplots(), kind="graph", pos={"a": (0, 0), "b": (1, 0)})
    assert (drawn_lines(axes), axes.get_aspect()) == ([[(0, 0), (1, 0)]], 1)


def test_the_picture_of_a_plan_shows_stretches_valves_and_sources():
    pos = {vertex: (vertex, 0) for vertex in range(8)}
    plan = gsp.isolate(nx.path_graph(8), sources={0}, queryable={(1, 2), (3, 4), (5, 6)})
    axes = draw_plan(*contents_of(plan), Figure().subplots(), pos)
    _, vertices, valves, sources = axes.collections
    colours = vertices.get_facecolors()
    assert np.any(colours[1:] != colours[:-1], axis=1).nonzero()[0].tolist() == [1, 3, 5]
    expected, search = {}, plan.search()

    def follow(number):
        for u, v in search.shut:
            expected[(u + v) / 2] = min(number, expected.get((u + v) / 2, number))
        for stopped in () if search.done else (False, True):
            search.observe(stopped)
            if not search.done:
                follow(number + 1)
            search.undo()

    follow(1)
    assert dict(zip(valves.get_offsets()[:, 0], valves.get_array(), strict=True)) == expected
    assert len(expected) == 3 and sources.get_offsets().tolist() == [[0, 0]]


@pytest.mark.filterwarnings("ignore:no source reaches")
@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(3), nx.path_graph(50)])
def test_an_empty_plan_can_be_drawn(graph):
    plan = gsp.isolate(graph, sources={0}, queryable=set())
    axes = draw_plan(*contents_of(plan), Figure().subplots(), None)
    axes.figure.draw_without_rendering()
    assert [len(dots.get_offsets()) for dots in axes.collections[1:]] == [len(graph), 0, 1]
