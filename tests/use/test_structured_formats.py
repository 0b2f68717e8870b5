"""GraphML, GEXF, GML, Pajek, Matrix Market and DIMACS, as their tools write them."""

import networkx as nx
import pytest

import gsp

AB = '<node id="a"/><node id="b"/>'
PQR = '*Vertices 3\n1 "p"\n2 "q"\n3 "r"\n'
MATRIX = "%%MatrixMarket matrix "


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="graph"):
        (tmp_path / name).write_text(text, "utf-8")
        return gsp.read_graph(tmp_path / name)

    return read_text


def graphml(body, keys="", graph='edgedefault="undirected"'):
    return f"<graphml>{keys}<graph {graph}>{body}</graph></graphml>"


def gexf(edges, nodes=AB + '<node id="c"/>', head="", space="http://www.gexf.net/1.3"):
    body = f"{head}<nodes>{nodes}</nodes><edges>{edges}</edges>"
    return f'<gexf xmlns="{space}"><graph>{body}</graph></gexf>'


def weights(graph):
    return list(graph.edges(data="weight"))


def test_graphml_nests_to_any_depth(read):
    opening = "".join(f'<node id="{depth}"><graph>' for depth in range(3000))
    inner = AB + '<edge source="a" target="b"/>'
    graph = read(
        graphml(opening + inner + "</graph></node>" * 3000 + '<edge source="0" target="a"/>')
    )
    assert len(graph) == 3002 and list(graph.edges) == [("0", "a"), ("a", "b")]


def test_graphml_defaults_and_odd_values(read):
    keys = (
        '<key id="w" for="edge" attr.name="weight" attr.type="int"/>'
        '<key id="w" for="node" attr.name="open" attr.type="boolean"/>'
        '<key id="c" attr.name="cost" attr.type="int"><default>5</default></key>'
    )
    edge = '<edge source="a" target="b"><data key="key">p</data><data key="w">{}</data></edge>'
    graph = read(graphml(AB + edge.format(1) + edge.format("2.0"), keys))
    assert graph["a"]["b"] == {"weight": 3, "cost": 10, "key": "p", "multiplicity": 2}
    graph = read(graphml('<node id="a"><data key="w">True</data></node>', keys))
    assert graph.nodes["a"] == {"cost": 5, "open": True}
    assert weights(read(graphml(AB + edge.format("n/a"), keys))) == [("a", "b", "n/a")]


def test_an_edge_may_have_its_own_direction(read):
    edge = '<edge source="{}" target="{}" directed="true"><data key="weight">{}</data></edge>'
    body = AB + '<node id="c"/><edge source="b" target="c"/>'
    with pytest.warns(UserWarning, match="read as undirected"):
        graph = read(graphml(body + edge.format("a", "b", 2) + edge.format("b", "a", 3)))
    assert weights(graph) == [("a", "b", 3), ("b", "c", None)]


def test_quantities_stored_as_text_are_numbers_but_names_are_not(read):
    streets = nx.MultiGraph()
    streets.add_node("a", x="-1.5", lanes="2", osmid="12", name="66", gate="007")
    for u, v, length in [("a", "b", "9.5"), ("a", "b", "5E1"), ("b", "c", "20.0")]:
        streets.add_edge(u, v, length=length)
    graph = read("".join(nx.generate_graphml(streets)))
    assert graph.nodes["a"] == {"x": -1.5, "lanes": 2, "osmid": "12", "name": "66", "gate": "007"}
    assert gsp.solve(graph, queries="edge", cost="length").cost == 3 * 20 + 2 * 59.5
    streets.add_node("b", floors=3)  # A file with numeric types means its other text.
    graph = read("".join(nx.generate_graphml(streets)))
    assert (graph.nodes["a"]["lanes"], graph["b"]["c"]["length"]) == ("2", 20)


def test_drawings_give_coordinates(read):
    shape = '<y:ShapeNode><y:Geometry x="1.5" y="2"/><y:NodeLabel>A</y:NodeLabel></y:ShapeNode>'
    values = read(graphml(f'<node id="a"><data key="g">{shape}</data></node>')).nodes["a"]
    assert (values["pos"], values["label"]) == ((1.5, 2), "A")
    for text in (
        gexf("", '<node id="a"><viz:position x="1.5" y="2"/></node>'),
        'graph [ node [ id 0 label "a" graphics [ x 1.5 y 2 ] ] ]',
    ):
        values = read(text).nodes["a"]
        assert (values["x"], values["y"]) == (1.5, 2)


@pytest.mark.parametrize("space", ["http://www.gexf.net/1.3", "http://gexf.net/1.3", ""])
def test_gexf_weights_are_one_by_default(read, space):
    edges = '<edge source="a" target="b"/><edge source="b" target="c" weight="3.0"/>'
    assert weights(read(gexf(edges, space=space))) == [("a", "b", 1), ("b", "c", 3)]


def test_gexf_keeps_a_value_that_does_not_fit_its_type(read):
    """Before version 3.7, networkx declared the type of the first value, whatever followed."""
    head = '<attributes class="node"><attribute id="0" title="score" type="long"/></attributes>'
    nodes = "".join(
        f'<node id="{name}"><attvalues><attvalue for="0" value="{value}"/></attvalues></node>'
        for name, value in enumerate([1, 2.5, "high"])
    )
    graph = read(gexf("", nodes, head))
    assert dict(graph.nodes(data="score")) == {"0": 1, "1": 2.5, "2": "high"}


def test_gml_numbers_strings_and_comments(read):
    nodes = 'node [ id 0 label "a &amp; [b] #&#233;" ] # first\nnode [ id 1 label "007" ]'
    graph = read(
        "\n" * 40_000 + f"graph [ {nodes} edge [ source 0 target 1 weight 1e-05 ] ]", "g.gml"
    )
    assert weights(graph) == [("a & [b] #é", "007", 0.00001)]


@pytest.mark.parametrize(
    "text",
    [
        PQR + "\n*Edges\n1 2\n\n% note\n2 3\n",
        "*Partition sides\n*Vertices 3\n1\n1\n2\n\n*Network town\n" + PQR + "*Edges\n1 2\n2 3\n",
        PQR + '*Edges :1 "likes"\n1 2\n*Edges :2 "pays"\n2 3\n*Vector v\n*Vertices 3\n1\n2\n3\n',
        PQR + "*Arcs\n*Edgeslist\n2 1 3\n",
        PQR + "*Edges 2\n1: 1 2 [1-3, 5]\n2: 2 3\n",
    ],
)
def test_pajek_sections(read, text):
    assert weights(read(text)) == [("p", "q", None), ("q", "r", None)]


def test_pajek_mixes_arcs_and_edges(read):
    with pytest.warns(UserWarning, match="read as undirected"):
        graph = read(PQR + '*Arcs :1 "likes"\n1 2 4\n2 1 5\n*Edges\n2 3 c Red\n')
    assert weights(graph) == [("p", "q", 5), ("q", "r", 1)]
    assert graph["q"]["r"]["color"] == "Red"


def test_pajek_two_mode_matrix_and_projects(read):
    assert weights(read("*Vertices 3 1\n*Matrix\n0 2\n")) == [(1, 3, 2)]
    with pytest.warns(UserWarning, match="2 networks, and only the first"):
        assert len(read(PQR + "*Edges\n*Network other\n*Vertices 9\n")) == 3


@pytest.mark.parametrize(
    "body",
    [
        "coordinate real symmetric\n2 2 1\n2 1 1.5D+02\n",
        "coordinate integer symmetric\n2 2 2\n2 1 150\n\n1 2 150\n",
        "array real symmetric\n2 2\n0\n150\n7\n",
        "array integer general\n2 2\n0\n150\n150\n0\n",
    ],
)
def test_matrix_market_layouts(read, body):
    assert weights(read(MATRIX + body)) == [(1, 2, 150)]


def test_dimacs_flow_problems(read):
    assert read("p max 2 1\nn 1 s\nn 2 t\na 1 2 4\n").nodes[1] == {"terminal": "s"}
    assert read("p min 2 1\na 1 2 0 4 9\n")[1][2] == {"lower": 0, "capacity": 4, "cost": 9}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml(AB)[:-5], "cut short"),
        (graphml(AB + "</graph><graph>"), "2 graphs"),
        (graphml(AB, graph='parse.nodes="3"'), "promises 3 nodes, but has 2"),
        (graphml("<hyperedge>" + '<endpoint node="a"/>' * 3 + "</hyperedge>"), "hyperedge"),
        (graphml('<node id="a"><graph><locator/></graph></node>'), "another file"),
        (graphml('<edge source="a"/>'), "no target"),
        ('<!DOCTYPE g [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + graphml("&b;"), "entity 'b'"),
        (gexf("").replace("<edges>", '<edges count="1">'), "promises 1 edges, but has 0"),
        (gexf("", '<node id="a" label="x"/><node id="a" label="y"/>'), "two different nodes"),
        ("graph [ node [ id 0 ]", "cut short"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "id of no node"),
        ("graph [" + " a [" * 200, "nests more than"),
        ('*Vertices 3\n1 "p"\n', "promises 3 vertices, but the file has 1"),
        (PQR + "*Edges 2\n1 2\n", "promises 2 edges"),
        (PQR + "*Matrix\n0 1 0\n", "promises 9 entries"),
        (PQR + "1 2\n", "lists vertex 1 again"),
        (MATRIX + "coordinate pattern symmetric\n%4 4 3\n2 1\n3 2\n4 3\n", "size of the matrix"),
        (MATRIX + "coordinate real general\n2 2 2\n1 2 1\n", "promises 2 entries"),
        (MATRIX + "coordinate real general\n2 2 1\n1 2 1,5\n", "'1,5' where a number"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "promises 1 edges, but the file has 2"),
        ("p hs 3 1\n1 2 3\n", "hypergraph"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("ids", "are_kept"),
    [("M7 M8", True), ("17 4", True), ("1 2", True), ("0 0", False), ("e1 e0", False)],
)
def test_graphml_keeps_ids_that_do_more_than_count(read, ids, are_kept):
    edges = '<edge id="{}" source="a" target="b"/><edge id="{}" source="b" target="c"/>'
    graph = read(graphml(edges.format(*ids.split())))
    assert [name for *_, name in graph.edges(data="id") if name] == ids.split() * are_kept


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml])
def test_named_parallel_edges_keep_their_names(read, write):
    pipes = nx.MultiGraph([("a", "b", "P1", {"length": 1}), ("a", "b", "P2", {"length": 2})])
    link = read("\n".join(write(pipes)))["a"]["b"]
    assert (link["id"], link["length"]) == ("P1 + P2", 3)


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gexf, nx.generate_gml])
@pytest.mark.parametrize("more", [{"district": "12"}, {"length": "2.50"}])
def test_declared_text_loses_nothing(read, write, more):
    sites = nx.Graph()
    sites.add_node("a", firmware="1.10", weight_class="1.50", **more)
    sites.add_node("b", firmware="1.1")
    graph = read("\n".join(write(sites)))
    assert dict(graph.nodes(data="firmware")) == {"a": "1.10", "b": "1.1"}
    assert graph.nodes["a"]["weight_class"] == "1.50"
    assert [graph.nodes["a"][name] for name in more] == ["12" if "district" in more else 2.5]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"6\" main", '6" main'),
        (r"a \"b\" #4 \\", 'a "b" #4 \\'),
        ("C:\\", "C:\\"),
        (r"\\host\new", r"\\host\new"),
    ],
)
def test_backslashes_in_gml(read, written, meant):
    graph = read(f'graph [ node [ id 1 label "{written}" ] node [ id 2 label "tap" ] ]')
    assert list(graph) == [meant, "tap"]
