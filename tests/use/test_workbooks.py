import json
import sys

import openpyxl
import pytest

import gsp
from gsp._cli.main import main

PIPES = [["Water mains"], [], ["From", "To", "Length"], [1.0, 2.0, 1.234], [2, "3", "2,5"]]
NODES = [["id", "weight", "zone"], [1, 5.5, "north"], [2, 6.5, "north"], [3, 7.5, "south"]]


def book(folder, **sheets):
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(folder / "net.xlsx")
    return folder / "net.xlsx"


def test_the_sheets_of_edges_and_vertices_are_found(tmp_path):
    path = book(tmp_path, About=[["Surveyed in May"]], Nodes=NODES, Pipes=PIPES)
    graph = gsp.read_graph(path, vertices=path)
    assert list(graph.edges(data="length")) == [(1, 2, 1.234), (2, 3, 2.5)]
    assert dict(graph.nodes(data="weight")) == {1: 5.5, 2: 6.5, 3: 7.5}


def test_a_sheet_that_is_only_a_guess_gives_way(tmp_path):
    path = book(tmp_path, Nodes=[["site", "demand"], ["a", 5], ["b", 7]], Pipes=PIPES)
    assert list(gsp.read_graph(path).edges) == [(1, 2), (2, 3)]


def test_the_command_names_the_sheet_and_the_columns(tmp_path, capsys):
    path = str(book(tmp_path, Nodes=NODES, Pipes=PIPES))
    assert main(["solve", path, "--vertices", path]) == 0
    words = "ends from 'From' and 'To', in the sheet 'Pipes', vertices from 'id'"
    assert f"columns     {words}\n" in capsys.readouterr().out
    assert main(["solve", path, "--vertices", path, "--json"]) == 0
    used = {"ends": ["From", "To"], "sheet": "Pipes", "vertices": "id"}
    assert json.loads(capsys.readouterr().out)["columns"] == used


def test_a_sheet_is_chosen(tmp_path):
    path = book(tmp_path, Water=PIPES, Gas=[["from", "to"], ["#1", 'a, "b"']])
    for sheet in ("gas", 2, "2"):
        assert list(gsp.read_graph(path, sheet=sheet)) == ["#1", 'a, "b"']
    for sheet in (None, "Heat"):
        with pytest.raises(ValueError, match="'Water', 'Gas'"):
            gsp.read_graph(path, sheet=sheet)


def test_a_sheet_with_wkt(tmp_path):
    rows = [["id", "wkt"], ["a", "LINESTRING (0 0, 3 4)"], ["b", "LINESTRING (3 4, 3 9)"]]
    edges = gsp.read_graph(book(tmp_path, Pipes=rows)).edges(data="length")
    assert list(edges) == [("0 0", "3 4", 5), ("3 4", "3 9", 5)]


def test_the_unpacked_size_is_limited(tmp_path):
    path = book(tmp_path, Pipes=PIPES)
    with pytest.raises(ValueError, match="max_bytes"):
        gsp.read_graph(path, max_bytes=path.stat().st_size)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    path = book(tmp_path, Pipes=PIPES)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[excel\]"'):
        gsp.read_graph(path)
