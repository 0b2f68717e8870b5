"""Attributes that nobody named do no harm, and stay out of what is written."""

import copy
import json
import pickle
from datetime import date
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import gsp


class Touchy:
    def refuse(self, *arguments):
        raise RuntimeError("do not touch")

    __str__ = __float__ = __bool__ = __len__ = __array__ = refuse


ODD = [
    [np.zeros((2, 3)), np.zeros((2, 4))],
    (np.eye(2), np.ones((2, 5))),
    np.eye(2),
    np.array(1.0),
    np.array([1j, 2j]),
    np.ma.masked_all(2),
    np.array([np.finfo(np.longdouble).max, 1], np.longdouble),
    (1.7e308, -1.7e308),
    (10**5000, 1),
    10**5000,
    (Decimal("sNaN"), 1),
    (date(2020, 1, 1), "x"),
    (Touchy(), Touchy()),
    Touchy(),
    {"a": 1},
    "\ud800\0",
    (),
    np.nan,
]


def written(tree, folder):
    tree.save(folder / "plan.json")
    tree.save_table(folder / "plan.csv")
    tree.save_page(folder / "plan.html")
    return b"".join(path.read_bytes() for path in folder.iterdir()) + pickle.dumps(tree)


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("value", ODD, ids=map(str, range(len(ODD))))
def test_any_value_under_any_name_is_harmless(value, first, tmp_path):
    graph = nx.path_graph(3)
    for name in (
        "layers",
        "pos",
        "x",
        "y",
        "id",
        "multiplicity",
        "shape",
        "key",
        "kind",
        "length",
        7,
    ):
        for rows in (graph.nodes, graph.edges):
            for at, key in enumerate(rows):
                rows[key][name] = value if first or at else (0, 1)
    graph.graph.update(format="epanet" if first else value, length_unit=value, map_unit=value)
    tree = gsp.solve(graph, queries="edge")
    assert written(tree, tmp_path) and gsp.load(tmp_path / "plan.json").cost == tree.cost == 5


@pytest.mark.parametrize("value", ODD, ids=map(str, range(len(ODD))))
def test_any_shape_or_length_on_a_good_map_is_harmless(value, tmp_path):
    graph = nx.path_graph(4)
    graph.graph["length_unit"] = "m"
    nx.set_node_attributes(graph, {vertex: (vertex, 0) for vertex in graph}, "pos")
    for edge, shape in zip(graph.edges, (value, [value], [(2, 1), value]), strict=True):
        graph.edges[edge].update(shape=shape, length=value)
    tree = gsp.solve(graph, edge_weight=1)
    assert written(tree, tmp_path) and gsp.load(tmp_path / "plan.json").cost == tree.cost


def test_what_is_no_id_names_no_edge(tmp_path):
    pd = pytest.importorskip("pandas")
    ids = [pd.NA, pd.NaT, np.float32("nan"), {"owner": "Ann"}, np.arange(3), [None, "P1"], 7]
    graph = nx.Graph((at, at + 1, {"id": value}) for at, value in enumerate(ids))
    gsp.solve(graph).save(tmp_path / "plan.json")
    names = json.loads((tmp_path / "plan.json").read_text())["edge_names"]
    assert names == [[], [], [], [], [], ["P1"], ["7"]]


@pytest.mark.parametrize("host", ["networkx", "igraph"])
def test_other_attributes_change_nothing_that_is_written(host, tmp_path):
    def solved(graph):
        is_native = host == "networkx"
        return gsp.solve(
            graph if is_native else pytest.importorskip(host).Graph.from_networkx(graph)
        )

    graph = nx.path_graph(4)
    plain = written(solved(graph), tmp_path)
    nx.set_node_attributes(graph, (73519, 88241), "salary_band")
    nx.set_edge_attributes(graph, "Ann", "owner")
    assert written(solved(graph), tmp_path) == plain


def test_any_points_can_be_drawn_and_only_the_usual_are_saved(tmp_path):
    graph = nx.path_graph(3)
    for name, step in (("site", 5), ("coords", 1), ("lon", 0), ("lat", 0)):
        points = {vertex: (vertex, step * vertex) if step else vertex / 2 for vertex in graph}
        nx.set_node_attributes(graph, points, name)
    tree, page = gsp.solve(graph), tmp_path / "plan.html"
    tree.save_page(page, pos=dict(graph.nodes(data="site")))
    expected = page.read_bytes()
    for same in (tree, copy.copy(tree), copy.deepcopy(tree)):
        same.save_page(page, pos="site")
        same.save(tmp_path / "plan.json")
        assert page.read_bytes() == expected
        assert json.loads((tmp_path / "plan.json").read_text())["coordinates"] == {
            "coords": [[0, 0], [1, 1], [2, 2]],
            "pos": [[0, 0], [0.5, 0.5], [1, 1]],
        }
