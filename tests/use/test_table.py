import csv
import io
import re

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import gsp


def save(tree, folder):
    tree.save_table(folder / "plan.csv")
    content = (folder / "plan.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    return content.decode("utf-8-sig")


def rows_of(tree, folder):
    return list(csv.DictReader(io.StringIO(save(tree, folder), newline="")))


def items(cell):
    return cell.split(" ", 1)[1].split(" | ") if cell else []


def pairs(outcome):
    """Each numbered test that an outcome names, with each vertex that it points to."""
    numbers = [re.findall(r"\d+", phrase) for phrase in items(outcome)]
    return {(named[-1], vertex) for named in numbers for vertex in named[:-1] or named}


def test_a_path_of_three_has_one_step(tmp_path):
    tree = gsp.solve(nx.path_graph(["007", "b", "1-2"]), resolution=0)
    header, *rows = save(tree, tmp_path).splitlines()
    assert header == "step,test,outcome,next step,inspect,weight"
    assert sorted(rows) == [
        "1,Test b,Target found at b,,Inspect b,1",
        "1,Test b,Target towards 007 from b,,Inspect 007,1",
        "1,Test b,Target towards 1-2 from b,,Inspect 1-2,1",
    ]


@pytest.mark.parametrize("seed", range(4))
def test_a_crew_that_follows_the_table_reaches_every_target(tmp_path, seed):
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(30, 4, 0.3, seed=seed), str)
    rows = rows_of(gsp.solve(graph, resolution=3), tmp_path)
    for target in graph:
        step, left = "1", graph
        while step:
            choices = [row for row in rows if row["step"] == step]
            tests = items(choices[0]["test"])
            if target in tests:
                seen = {(target, target)}
            else:
                side = nx.node_connected_component(left.subgraph(set(left) - set(tests)), target)
                seen = {(q, v) for q in tests for v in left[q] if v in side}
                left = graph.subgraph(side)
            (row,) = [row for row in choices if pairs(row["outcome"]) == seen]
            step = row["next step"]
        stretch = items(row["inspect"])
        assert target in stretch and len(stretch) == float(row["weight"]) <= 3


def test_each_pipe_is_in_one_stretch_of_the_right_length(tmp_path):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5))
    lengths = {}
    for number, (u, v) in enumerate(graph.edges):
        graph.edges[u, v].update(id=f"P{number}", length=10 + number)
        lengths[f"P{number}"] = 10 + number
    tree = gsp.solve(graph, queries="edge", edge_weight="length", resolution=120)
    for row in rows_of(tree, tmp_path):
        assert bool(row["inspect"]) != bool(row["next step"])
        if pipes := re.findall(r"P\d+", row["inspect"]):
            assert sum(lengths.pop(pipe) for pipe in pipes) == float(row["weight"]) <= 120
    assert not lengths


def test_components_have_rows_to_start_from(tmp_path):
    graph = nx.path_graph("abc")
    graph.add_node("alone")
    rows = rows_of(gsp.solve(graph, resolution=0), tmp_path)
    starts = [(r["next step"], r["inspect"], r["weight"]) for r in rows if r["step"] == "start"]
    assert starts == [("1", "", "3"), ("", "Inspect alone", "1")]


def test_a_long_stretch_overflows_into_rows_and_loses_no_name(tmp_path):
    names = [f"{number}" + "\N{DROPLET}" * 40 for number in range(1500)]
    rows = rows_of(gsp.solve(nx.path_graph(names), queryable=set()), tmp_path)
    assert [row["weight"] for row in rows] == ["1500"] + [""] * (len(rows) - 1)
    assert sorted(name for row in rows for name in items(row["inspect"])) == sorted(names)
    assert max(len(row["inspect"].encode("utf-16-le")) for row in rows) <= 2 * 32_767


def test_a_name_longer_than_a_cell_is_continued(tmp_path):
    rows = rows_of(gsp.solve(nx.empty_graph(["Z" * 70_000]), queryable=set()), tmp_path)
    assert sum(row["inspect"].count("Z") for row in rows) == 70_000
    assert max(len(cell) for row in rows for cell in row.values()) <= 32_767


def test_a_large_cut_takes_linear_space(tmp_path):
    tree = gsp.solve(nx.complete_bipartite_graph(2, 400), queries="edge", resolution=1)
    assert len(save(tree, tmp_path)) < 300 * 800
    trees = (gsp.solve(nx.complete_graph(n), resolution=1, refine=False) for n in (120, 240))
    small, large = (len(save(tree, tmp_path)) for tree in trees)
    assert large < 2.3 * small


@given(st.lists(st.text("=+-@;,\"' \t\r\n\xa0a1", max_size=6), min_size=3, max_size=3, unique=True))
@example(["=1+1", 'a;"=1+1"', "b\n@SUM(1)"])
@example(["\ud800", "-3", "; +1"])
def test_no_cell_is_a_formula_however_the_file_is_split(tmp_path, names):
    text = save(gsp.solve(nx.path_graph(names)), tmp_path)
    for delimiter in ",;\t":
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter):
            for cell in row:
                assert not re.match(r'[\t\r]|[\s"]*[-=+@]', cell)
