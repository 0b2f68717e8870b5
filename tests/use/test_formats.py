import gzip

import networkx as nx
import pytest

import gsp

# Each is the path 1-2-3 with weights 5 and 7, beside the isolated vertex 4.
SAMPLES = {
    "g.gr": "c roads\np sp 4 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 7\n",
    "g.graph": "% mesh\n4 2 001\n2 5\n1 5 3 7\n2 7\n\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n"
    "4 4 4\n2 1 5\n3 2 7\n4 4 -1\n4 1 0\n",
    "g.net": "*Vertices 4\n*Edges\n1 2 5\n2 3 7\n",
    "g.gml": "graph [\n"
    + "".join(f'node [ id {v} label "same" ]\n' for v in range(1, 5))
    + "edge [ source 1 target 2 weight 2 ] edge [ source 2 target 1 weight 3 ]\n"
    "edge [ source 2 target 3 weight 7 ] ]\n",
}


def read(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return gsp.read_graph(folder / name)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_reads_however_it_is_packed(tmp_path, name):
    text = SAMPLES[name]
    forms = {
        name: text,
        name.upper() + ".gz": gzip.compress(text.encode()),
        "wide" + name: text.replace("\n", "\r\n").encode("utf-16"),
        "unnamed.graph" if name == "g.graph" else "unnamed": text,
    }
    for each, content in forms.items():
        graph = read(tmp_path, each, content)
        assert type(graph) is nx.Graph and list(graph) == [1, 2, 3, 4]
        assert list(graph.edges(data="weight")) == [(1, 2, 5), (2, 3, 7)]


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "pajek"])
def test_what_networkx_writes_keeps_names_and_values(tmp_path, kind):
    graph = nx.Graph([("Café", "b c", {"weight": 2.5}), ("b c", "d", {"weight": -1.0})])
    getattr(nx, f"write_{kind}")(graph, tmp_path / "file")
    again = gsp.read_graph(tmp_path / "file")
    assert list(again.edges(data="weight")) == list(graph.edges(data="weight"))
    assert gsp.solve(again).roots == ("b c",)


def test_pace_and_metis_vertex_weights(tmp_path):
    assert list(read(tmp_path, "g.gr", "p tdp 3 2\n1 2\n3 2\n").edges) == [(1, 2), (2, 3)]
    graph = read(tmp_path, "g.graph", "2 1 010\n8 2\n9 1\n")
    assert dict(graph.nodes(data="weight")) == {1: 8, 2: 9}


def test_a_directed_file_warns_once(tmp_path):
    with pytest.warns(UserWarning, match="read as undirected") as caught:
        graph = read(tmp_path, "g.net", "*Vertices 2\n*Arcs\n1 2 5\n2 1 7\n")
    assert len(caught) == 1 and graph[1][2]["weight"] == 7


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.gr", "p tdp 99999999999 1\n1 2\n"),
        ("g.graph", "99999999999 1\n2\n1\n"),
        ("g.net", "*Vertices 99999999999\n*Edges\n1 2\n"),
        ("g.mtx", "%%MatrixMarket matrix array real general\n99999999999 99999999999\n1\n"),
    ],
)
def test_a_huge_header_is_refused(tmp_path, name, content):
    with pytest.raises(ValueError, match="99999999999 vertices, above the limit of 5000000"):
        read(tmp_path, name, content)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.gr", "p tdp 3 2\n1 2\n", "line 1 promises 2 edges, but the file has 1"),
        ("g.gr", "p tdp 3 1\n0 2\n", "line 2 names vertex 0"),
        ("g.gr", "1 2\n", "line 1 should be a header"),
        ("g.graph", "3 1\n2\n3\n\n", "line 2 joins vertex 1 to 2, but 2 does not list 1"),
        ("g.graph", "2 1 1\n2\n1\n", "line 2 lacks a weight"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 0\n", "not square"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate real general\n2 2 9999999999\n",
            "more entries",
        ),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n", "line 3"),
        ("g.graphml", "<graphml>\n<graph", "not valid GraphML.*line 2"),
        ("g.net", "*Vertices 2\n*Edges\n1 x\n", "not valid Pajek.*line 3"),
    ],
)
def test_a_broken_file_is_named_with_its_fault(tmp_path, name, content, message):
    with pytest.raises(ValueError, match=f"{name}: .*{message}"):
        read(tmp_path, name, content)
