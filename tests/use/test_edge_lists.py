import gzip
import warnings

import networkx as nx
import pytest

import gsp

CLEAN = "source,target,length\nwell,pump A,2.5\npump A,Café,10\nCafé,tap,1250.5\n"
EDGES = [("well", "pump A", 2.5), ("pump A", "Café", 10), ("Café", "tap", 1250.5)]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
AS_SAVED = {
    "clean": CLEAN.encode(),
    "gzip": gzip.compress(CLEAN.encode()),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "grouped digits": SEMICOLONS.replace("1250", "1.250"),
    "quoted thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "hint": "sep=;\n" + SEMICOLONS,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "comments": "# a, b\n" + CLEAN + "% the end\n",
    "title": "Pipes of the old town\n" + CLEAN,
    "padded title": "Pipes,,\nExported, by night,\n,,\n" + CLEAN,
    "title with a comma": "Pipes, old town\n" + SEMICOLONS,
    "upper case": CLEAN.replace("source,target,length", "SOURCE,Target,LENGTH"),
    "other words": CLEAN.replace("source,target", "hier,dort"),
    "decomposed accent": CLEAN.replace("é", "e\u0301", 1),
    "hard space": CLEAN.replace(" ", "\u00a0", 1),
    "ends swapped": "to,length,from\n" + "".join(f"{v},{x},{u}\n" for u, v, x in EDGES),
    "commented header": "# " + CLEAN,
    "row numbers": "#," + CLEAN.replace("\n", "\n7,").removesuffix("7,"),
    "title that reads like a header": "Pipes from well to tap\n"
    + CLEAN.replace("pump A", '"pump A"').replace(",", " "),
    "padding": CLEAN.replace(",", " , "),
    "quotes": '"' + CLEAN.replace(",", '" , "').replace("\n", '"\n"')[:-1],
    "apostrophes": "'" + CLEAN.replace(",", "', '").replace("\n", "'\n'")[:-1],
    "blanks": CLEAN.replace("pump A", '"pump A"').replace(",", "   "),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "units": CLEAN.replace("length\n", "length\n,,m\n"),
    "units in brackets": CLEAN.replace("length\n", "length\n[-],[-],[m]\n"),
    "total": CLEAN + "Total,,1263\n",
    "bare total": CLEAN + ",,1263\n",
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "repeated header": CLEAN.replace("10\n", "10\nsource,target,length\n"),
    "other columns": "Pipe,Length,From Node,To Node,Note\np1,2.5,well,pump A\n"
    'p2,10,pump A,Café,"two\n# lines"\np3,1250.5,Café,tap,\n',
}


@pytest.fixture
def read(tmp_path):
    def read(content, vertices=None, **options):
        path = tmp_path / "edges.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if vertices is not None:
            options["vertices"] = tmp_path / "vertices.csv"
            options["vertices"].write_text(vertices, "utf-8")
        return gsp.read_graph(path, **options)

    return read


@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_file_as_people_save_it_reads_like_the_clean_one(read, content):
    assert list(read(content).edges(data="length")) == EDGES


def test_a_code_page_is_guessed_aloud_or_given(read):
    with pytest.warns(UserWarning, match="line 3 is not UTF-8"):
        assert list(read(CLEAN.encode("cp1252")).edges(data="length")) == EDGES
    assert list(read(CLEAN.encode("cp850"), encoding="cp850").edges(data="length")) == EDGES


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("1 2\n2\t3 # why\n", [(1, 2), (2, 3)]),
        ("My small network\n1,2\n2,3\n", [(1, 2), (2, 3)]),
        ("one other\n1 2\n2 3\n", [(1, 2), (2, 3)]),
        ("hub,1\n1,2\n", [("hub", "1"), ("1", "2")]),
        ("(0, 0) (0, 1) {}\n", [("(0, 0)", "(0, 1)")]),
        ("007,8\n8,9\n", [("007", "8"), ("8", "9")]),
        ("a,b\nc,d\n", [("a", "b"), ("c", "d")]),
        ("source,target\nsource,x\n", [("source", "target"), ("source", "x")]),
        ("u,v\n", []),
        ('"#1","#2"\n"#2",NA\n', [("#1", "#2"), ("#2", "NA")]),
        (",0,1\n0,x,y\n1,y,z\n", [("x", "y"), ("y", "z")]),
        ("node1,node2\nnode3,node4\n", [("node1", "node2"), ("node3", "node4")]),
    ],
)
def test_first_rows_are_told_apart(read, content, edges):
    assert list(read(content).edges) == edges


@pytest.mark.parametrize(
    ("content", "message", "remedy"),
    [
        ("Pumpe,Ventil\nwell,tap\ntap,sink\n", "line 1 may be a header", {"header": True}),
        ("a b 1,5\nb c 2\nc d 3,5\n", "line 1 the comma may", {"delimiter": " "}),
        ("Network 2024\nwell pump\npump tap\n", "line 1 may be a header", {"header": True}),
        ("well pump\npump,tap\ntap,inn\n", "line 1 looks like an edge", None),
        ("New York San Jose {}\n", "line 1 has more than two names", None),
        ("from,to,w\na,b,1\nb,c,1,5\n", "line 3 has 4 fields where line 1 has 3", None),
        ("a b\nb c\nNew York b\n", "line 3 has 3 fields", None),
        ("1;2\n2,3\n3,4\n", "line 2 has 2 fields where line 1 has 1", None),
        ("a,b\nb,c\nc\nc,d\n", "line 3 has 1 fields", None),
        ("from,to,w\na,b,1\nc,,1\n", "line 3 has no vertex in field 2", None),
        ('a,b\nb,"c\nc,d\n', "line 2 has a stray or unclosed quote", None),
        ("x,#2\n#2,#3\n", "line 2 may be a comment", None),
        ("from,to,w,W\na,b,1,2\n", "line 1 names the column 'w' twice", None),
        ("é,b\n".encode() + "b,é\n".encode("cp1252"), "line 2 .* mixes encodings", None),
        (gzip.compress(b"1 2\n", mtime=0)[:-5], "gzip data is damaged", None),
        ('{"nodes": [1, 2]}', "none of the formats", None),
        ("# nothing\n", "no rows", None),
    ],
)
def test_doubt_names_the_cause_and_the_line(read, content, message, remedy):
    with pytest.raises(ValueError, match=rf"edges\.txt: .*{message}"):
        read(content)
    assert remedy is None or read(content, **remedy).number_of_edges() >= 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\nB,c\n", "'B' on line 2 and 'b' on line 1"),
        ("1,2\n2.0,3\n", "'2.0' on line 2"),
        ("1,2\n2E+00,3\n", "'2E.00' on line 2"),
        ("1,2\n2,3\n3,end\n", "'end' on line 3 is read as a vertex"),
        ("from,to,w\na,b,1\nb,c,2\n\nVertex,Cost,Weight\n", "line 5 .* unlike the others"),
        ("from to\n==== ==\na b\n", "line 2 .* unlike the others"),
        ("Pipes,old,town\npump,tap\ntap,inn\n", "line 1 does not fit"),
        ("from,to,w\na,b,1\nb,c,2\nTotal,,9\n", "total on line 4 is not the sum"),
        ("0,1,2\n5,6,0.5\n6,7,1.5\n", "may number the columns"),
        ("# Nodes: 4 Edges: 2\n1 2\n2 3\n", "states 4 vertices"),
        ("# Nodes: 9 Edges: 20\n1 2\n2 3\n", "states 9 vertices and 20 edges.*only a part"),
        ("a b road\nb c rail\n", "'road' on line 1 is read as a value"),
        ("#REF!,2\n2,3\n", "line 1 may be a comment"),
        ("a,b\n#b,c\n", "line 2 may be a comment"),
        ("4 3\n0 1\n1 2\n2 3\n", "line 1 is read as an edge"),
        ("a b 1\nb a 2\n", "greater of their values"),
    ],
)
def test_a_guess_is_never_silent(read, content, message):
    with pytest.warns(UserWarning, match=message) as caught:
        read(content)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("content", "message"),
    [("a;b;1.250\nb;c;3\n", "'1.250' .*line 1; give decimal"), ("a,b,1\nb,c,n/a\n", "line 2")],
)
def test_an_unreadable_value_blocks_only_its_use(read, content, message):
    assert gsp.solve(read(content)).cost == 5
    with pytest.raises(ValueError, match=message):
        gsp.solve(read(content), cost="weight", queries="edge")


def test_the_decimal_mark_can_be_given(read):
    assert read("a;b;1.250\n", decimal=",")["a"]["b"] == {"weight": 1250}
    assert read("a;b;1.250\n", decimal=".")["a"]["b"] == {"weight": 1.25}


def test_repeats_add_up_but_a_pair_listed_both_ways_is_one_edge(read):
    graph = read("a b 1\na b 2\nb c 5\nc b 5\nd d 9\n")
    assert list(graph) == list("abcd")
    assert list(graph.edges(data="weight")) == [("a", "b", 3), ("b", "c", 5)]
    assert list(graph.edges(data="multiplicity")) == [("a", "b", 2), ("b", "c", 1)]


def test_what_networkx_writes_is_read(read):
    graph = nx.karate_club_graph()
    assert nx.utils.edges_equal(
        read("\n".join(nx.generate_edgelist(graph))).edges(data=True), graph.edges(data=True)
    )


@pytest.mark.parametrize(
    "table",
    [
        "1,2,0.5\n2,3,7\n",
        "Junctions\nID;Weight;Cost\n2;7;3\n1;0,5;2\n",
        "# vertex,weight,cost\n1,0.5,2\n2,7,3\n",
        "cost weight node\n2 0.5 1\n3 7 2\n",
    ],
)
def test_a_table_gives_the_vertices_their_values(read, table):
    graph = read("1 2\n", vertices=table)
    assert dict(graph.nodes) == {1: {"cost": 2, "weight": 0.5}, 2: {"cost": 3, "weight": 7}}


@pytest.mark.parametrize("header", ["#,Node,Cost", "No.,Junction,Cost", "id,vertex,cost"])
def test_row_numbers_are_not_taken_for_vertices(read, header):
    graph = read("1 2\n", vertices=f"{header}\n1,2,10\n2,1,20\n")
    assert dict(graph.nodes(data="cost")) == {1: 20, 2: 10}
    assert read("a b\n", vertices="id,name,cost\n1,a,5\n2,b,6\n").nodes["b"]["cost"] == 6


def test_a_doubtful_table_is_named(read):
    with pytest.raises(ValueError, match="'row' and 'site' may both hold the vertices"):
        read("1 2\n", vertices="row,site,cost\n1,2,10\n2,1,20\n")
    with pytest.raises(ValueError, match=r"vertices\.csv: line 3 repeats the vertex '1' of line 2"):
        read("1 2\n", vertices="id,cost\n1,2\n1,3\n")
    with pytest.raises(ValueError, match="add a header"):
        read("1 2\n", vertices="1,2\n2,3\n")
    with pytest.warns(UserWarning, match="'9' on line 3 is not in the graph"):
        assert list(read("1 2\n", vertices="id,cost\n1,2\n9,3\n")) == [1, 2, 9]


@pytest.mark.parametrize("ids", [(1, 2, 3), ("P1", "P2", "P3"), ("007", "1.10", "7")])
@pytest.mark.parametrize("flags", [("yes", "no"), ("no", "yes"), ("TRUE", "FALSE")])
def test_parallel_pipes_keep_their_ids_and_one_forbids_the_test(read, ids, flags):
    rows = zip(["a,b", "a,b", "b,c"], ids, [*flags, "yes"], strict=True)
    graph = read("from,to,id,ok,length\n" + "".join(f"{e},{i},{ok},5\n" for e, i, ok in rows))
    assert list(graph.edges(data="id")) == [("a", "b", f"{ids[0]} + {ids[1]}"), ("b", "c", ids[2])]
    assert repr(graph["b"]["c"]["id"]) == repr(ids[2]) and graph["a"]["b"]["length"] == 10
    for allowed in ("ok", {ids[2]}):
        plan = gsp.solve(graph, queries="edge", edge_weight="length", queryable=allowed)
        assert plan.order == (("b", "c"),)
    assert gsp.solve(graph, queries="edge", queryable={ids[1]}).order == (("a", "b"),)
    assert nx.parse_graphml("".join(nx.generate_graphml(graph)))["a"]["b"]["length"] == 10


@pytest.mark.parametrize(
    ("rows", "length"),
    [("abP baQ", 200), ("abP baP", 100), ("abP baP abQ baR", 300), ("abP baQ baP abQ", 200)],
)
def test_each_id_is_one_pipe_whichever_way_it_is_drawn(read, rows, length):
    text = "from,to,id,length\n" + "".join(",".join(row) + ",100\n" for row in rows.split())
    with warnings.catch_warnings(action="ignore" if "R" in rows else "error"):
        assert read(text)["a"]["b"]["length"] == length


def test_adding_what_may_be_flags_gets_a_warning(read):
    with pytest.warns(UserWarning, match="0 and 1 as 'ok'"):
        read("from,to,ok\na,b,1\na,b,0\nb,c,1\n")
    assert read("from,to,calls\na,b,1\na,b,0\nb,c,2\n")["a"]["b"]["calls"] == 1
