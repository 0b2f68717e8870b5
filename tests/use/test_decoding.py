"""Every file that the command reads is decoded by the same rules."""

import gzip
from pathlib import Path

import networkx as nx
import pytest

import gsp
from gsp._cli.main import main


@pytest.mark.parametrize(
    ("name", "content", "given"),
    [
        ("Süd", "Süd\r\n".encode("cp1252"), None),
        ("Süd", "Süd\r\x1a".encode("utf-16-le"), None),
        ("Süd", gzip.compress("Süd".encode("utf-32")), None),
        ("Přerov", "Přerov".encode("cp1250"), "cp1250"),
        ("Přerov", "Přerov".encode(), "cp1250"),
        ("Přerov", "Přerov".encode("utf-16"), "cp1250"),
    ],
    ids=range(6),
)
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_a_list_of_queries(tmp_path, monkeypatch, name, content, given):
    monkeypatch.chdir(tmp_path)
    Path("pipes.csv").write_text(f"id,from,to\nMain,a,b\n{name},b,c\n", given or "utf-8")
    Path("valves.txt").write_bytes(content)
    words = [
        "solve",
        "pipes.csv",
        "--queries",
        "edge",
        "--queryable",
        "valves.txt",
        "--output",
        "plan.json",
    ]
    assert main(words + (["--encoding", given] if given else [])) == 0
    assert [set(edge) for edge in gsp.load("plan.json").roots] == [{"b", "c"}]


@pytest.mark.parametrize(
    "saved_again",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(r"\u00fc", "ü").encode("cp1252") + b"\x1a",
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_saved_plan(tmp_path, saved_again):
    path = tmp_path / "plan.json"
    gsp.solve(nx.path_graph(["a", "Süd", "b"])).save(path)
    path.write_bytes(saved_again(path.read_text()))
    assert list(gsp.load(path).roots) == ["Süd"]
