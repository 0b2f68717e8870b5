"""Tables as other tools write them: read as the graph that was meant, or refused by name."""

import networkx as nx
import numpy as np
import pytest

import gsp

PATH = [("a", "b", 2), ("b", "c", 5)]
NUMBERED = [(0, 1, 2), (1, 2, 5)]
BARE = [("a", "b", None), ("b", "c", None)]


@pytest.fixture
def read(tmp_path):
    def read(text, name="graph.txt", table=None, **options):
        (tmp_path / name).write_text(text, "utf-8")
        if table:
            options["vertices"] = tmp_path / "vertices.csv"
            options["vertices"].write_text(table, "utf-8")
        return gsp.read_graph(tmp_path / name, **options)

    return read


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("source,target,note\na,b,ok\nb,c,old; replace\n", BARE),
        ("source,target,note\na,b,x;y\nb,c,z;w\n", BARE),
        ("a,b,2,ok\nb,c,5,old; replace\n", PATH),
        ("a,b,2,x|y\nb,c,5,z|w\n", PATH),
        ("from to note\na b x,y\nb c z,w\n", BARE),
        ('source,target,note\na,b,"x\ny\nz\nw"\nb,c,"p\nq;\nr"\n', BARE),
        pytest.param('u,v,shape\na,b,"' + "1 2, " * 40000 + '"\nb,c,x\n', BARE, id="long field"),
        ('source,target\n"6"" , pipe",b\n', [('6" , pipe', "b", None)]),
        ("0,1\na,b\nb,c\n", BARE),
        ("0,1,2\na,b,2\nb,c,5\n", PATH),
        (",i,j,weight\n0,0,1,2\n1,1,2,5\n", NUMBERED),
        ('"from" "to" "weight"\n"1" "a" "b" 2\n"2" "b" "c" 5\n', PATH),
        ("3 2\na b 2\nb c 5\n", PATH),
        ("from to weight\na b 2\nb c 5\nTotal 7\n", PATH),
        ("from;to;weight;bore\na;b;1.200;0,25\nb;c;4;0,5\n", [("a", "b", 1200), ("b", "c", 4)]),
        (":START_ID(P),weight,:END_ID(P),:TYPE\na,2,b,R\nb,5,c,R\n", PATH),
        ("# Nodes: 3 Edges: 2\na b\nb a\nb c\nc b\n", BARE),
        ("# first\n0 1 2\n# second\n1 2 5\n", NUMBERED),
        ("0 2 0\n2 0 5\n0 5 0\n", NUMBERED),
        ("0,1,2\n0,2,0\n2,0,5\n0,5,0\n", NUMBERED),
        (",0,1,2\n0,0,2,0\n1,2,0,5\n2,0,5,0\n", NUMBERED),
        ("a,b,c\n0,2,0\n2,0,5\n0,5,0\n", PATH),
        ("a,0,2,0\nb,2,0,5\nc,0,5,0\n", PATH),
        (";a;b;c\na;0;2,0;0\nb;2,0;0;5\nc;0;5;0\n", PATH),
        ("Roads\nkm,c,b,a\na,,2,\nb,5,,2\nc,,5,\n", PATH),
        ('"a" "b" "c"\n"a" 0 2 0\n"b" 0 0 5\n"c" 0 0 0\n', PATH),
        ('"","V1","V2","V3"\n"1",0,2,0\n"2",2,0,5\n"3",0,5,0\n', [(1, 2, 2), (2, 3, 5)]),
        (",x,y\nann,1,0\nbob,1,1\n", [("ann", "x", 1), ("bob", "x", 1), ("bob", "y", 1)]),
        ("who,x,y,z\nann,1,0,0\nbob,0,0,1\n", [("ann", "x", 1), ("bob", "z", 1)]),
        ("a pp b\nb pd c\n", BARE),
        ("a: b\nb: a, c\nc: b\n", BARE),
        ("# a\nb 2\n# b\nc 5\n", PATH),
        ("a 1\nb {'weight': 2}\nb 1\nc {'weight': 5}\nc 0\n", PATH),
    ],
)
def test_a_layout_gives_its_edges(read, text, edges):
    assert list(read(text).edges(data="weight")) == edges


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 3\n2 3 4\n3 4 5\n", "may be an adjacency matrix"),
        ("0 0 1 0\n1 0 0 1\n0 1 1 0\n0 0 0 1\n1 1 0 0\n0 1 0 0\n", "two-mode"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", "'c' is not on both"),
        ("1 2 3\n2 3\n3\n", "adjacency list"),
        ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "adjacency list"),
        ("id:ID,name,:LABEL\n1,a,P\n2,b,P\n", "Neo4j's table of nodes"),
        ("_id,_labels,_start,_end,_type\n1,:P,,,\n2,:P,,,\n,,1,2,R\n", "Neo4j's export"),
        (":START_ID(P),:END_ID(Q)\n1,1\n1,2\n", "ID spaces"),
        ("% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "states 3 edges, but it has 2"),
        ("% sym unweighted\n% 2 2 2\n1 2\n2 3\n", "states 2 vertices, but it has 3"),
        ("% bip unweighted\n% 1 999999999 1\n1 1\n", "max_vertices"),
        ("well,pump,3\ntap,inn\ninn,sink\n", "line 1 looks like an edge"),
    ],
)
def test_a_layout_in_doubt_is_refused_by_name(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_the_format_or_the_ends_settle_a_doubt(read):
    text = "1 2 3\n2 3 4\n3 4 5\n"
    assert list(read(text, format="adjacency").edges) == [(0, 1), (0, 2), (1, 2)]
    assert list(read(text, ends=(0, 1)).edges) == [(1, 2), (2, 3), (3, 4)]
    assert list(read("1 0 1\n0 1 0\n", format="incidence").edges) == [(0, 2), (0, 4), (1, 3)]
    assert list(read("1 2 3\n2 3\n3\n", format="adjlist").edges) == [(1, 2), (1, 3), (2, 3)]


def test_a_matrix_that_is_not_symmetric_is_directed(read):
    with pytest.warns(UserWarning, match="greater of their values"):
        assert list(read(",a,b,c\na,0,1,0\nb,2,0,5\nc,0,1,0\n").edges(data="weight")) == PATH


def test_a_matrix_of_pandas_without_its_index(read):
    club = nx.karate_club_graph()
    graph = read(nx.to_pandas_adjacency(club, weight=None, dtype=int).to_csv(index=False))
    assert nx.utils.edges_equal(graph.edges, club.edges)


def test_the_sides_of_konect_stay_apart(read):
    graph = read("% bip unweighted\n% 5 3 3\n1 1\n1 2\n2 1\n2 3\n3 3\n", "out.clubs")
    assert sorted(map(sorted, graph.edges)) == [[1, 4], [1, 5], [2, 4], [2, 6], [3, 6]]
    assert dict(graph.nodes(data="bipartite")) == {1: 0, 2: 0, 3: 0, 4: 1, 5: 1, 6: 1}


def test_a_relation_is_no_vertex(read):
    graph = read("tf A\tbinds\tgX\tgY\ntfB\tpd\tgY\nalone\n", "genes.sif")
    assert list(graph) == ["tf A", "gX", "gY", "tfB", "alone"]
    assert [kind for *_, kind in graph.edges(data="interaction")] == ["binds", "binds", "pd"]


@pytest.mark.parametrize("delimiter", " \t,;")
@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_multiline_adjlist])
def test_dictionaries_are_read_under_any_delimiter(tmp_path, write, delimiter):
    values = {"weight": np.float64(1.5), "n": np.int64(2), "note": 'a, "b"; c', "on": np.True_}
    graph = nx.Graph([("a", "b", values), ("b", "c", {})])
    write(graph, tmp_path / "a.txt", delimiter=delimiter)
    assert list(gsp.read_graph(tmp_path / "a.txt").edges(data=True)) == list(graph.edges(data=True))


@pytest.mark.parametrize(
    "table",
    [
        ",vertex,demand\n,a,1200\n,b,4\n",
        "vertex,demand\n,l/s\na,1200\nb,4\nTotal,1204\n",
        "vertex,demand,cost\n[-],[l/s],[h]\na,1200,1\nb,4,1\n,1204,2\n",
        "vertex;demand;cost\na;1.200;0,25\nb;4;0,5\n",
    ],
)
def test_a_spreadsheet_of_vertices(read, table):
    assert dict(read("a b\n", table=table).nodes(data="demand")) == {"a": 1200, "b": 4}


def test_a_very_wide_table(read):
    header = ",".join(f"c{at}" for at in range(20000))
    assert len(read(f"u,v,{header}\na,b{',1' * 20000}\n")["a"]["b"]) == 20000
