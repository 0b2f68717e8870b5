"""EPANET files, with values worked out from the text."""

import gzip
import math
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gsp

TOWN = Path(__file__).parents[2] / "examples" / "town.inp"
SECTIONS = [
    '[TITLE]\nA 12" main; and [more]\n',
    '[JUNCTIONS]\n;ID Elev Demand\n1 10 2.5 day\n007\t11\n"Mill; Lane" 12 4 ;a 6" tap\n',
    "[junctions] ; again\n1.0 9 -1\n",
    "[RESERVOIRS]\nR 50 7\n",
    "  [Tanks]\nT 40 3 0 6 10 0\n",
    '[PIPES]\n1 1 007 100 150 120 0 Closed\n2 007 "Mill; Lane" 2e1 80 120 CV\n',
    "[PIPES]\n3 1 1.0 5.5\n",
    "[PUMPS]\nU R 1 HEAD c\n",
    "[VALVES]\nV 007 T 200 PRV 30 0\n",
    '[DEMANDS]\n"Mill; Lane" 1 day ;homes\n"Mill; Lane" 0.5\n',
    "[STATUS]\n1 OPEN\n2 open\nU 0\n",
    "[COORDINATES]\n1 3 -4.5\n",
    "[RULES]\nIF nonsense\n[PIPE_NOTES]\n;x y z\n[]\n",
]
SMALL = "[JUNCTIONS]\na\nb\n[PIPES]\nP1 a b 10 100 120\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("epanet")

    def read(content, name="net.inp", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return gsp.read_graph(folder / name, **options)

    return read


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.permutations(SECTIONS), st.sampled_from(["\n", "\r\n"]), st.sampled_from(["a.INP", "a"]))
def test_sections_in_any_order(read, sections, newline, name):
    graph = read(("".join(sections) + "[END]\n[PIPES]\nbroken").replace("\n", newline), name)
    assert dict(graph.nodes) == {
        "1": {"kind": "junction", "demand": 2.5, "pos": (3, -4.5)},
        "007": {"kind": "junction", "demand": 0},
        "Mill; Lane": {"kind": "junction", "demand": 1.5},
        "1.0": {"kind": "junction", "demand": -1},
        "R": {"kind": "reservoir", "demand": 0},
        "T": {"kind": "tank", "demand": 0},
    }
    assert {(*sorted(ends), *values.values()) for *ends, values in graph.edges(data=True)} == {
        ("007", "1", "1", "pipe", "open", 150, 100),
        ("007", "Mill; Lane", "2", "pipe", "cv", 80, 20, "007"),
        ("1", "1.0", "3", "pipe", "open", 0, 5.5),
        ("1", "R", "U", "pump", "closed", 0, 0, "R"),
        ("007", "T", "V", "valve", "active", 200, 0, "007"),
    }


def test_parallel_links_add_only_their_lengths(read):
    more = "P2 b a 10 100 120\nP3 b c 1\n[VALVES]\nV a b 150\n[STATUS]\nP1 Closed\n[TANKS]\nc\n"
    graph = read(SMALL + more)
    assert graph["a"]["b"] == {
        "operable": False,
        "id": ("P1", "P2", "V"),
        "kind": "pipe",
        "status": "open",
        "diameter": 150,
        "length": 20,
        "multiplicity": 3,
    }
    assert (graph["b"]["c"]["id"], graph["b"]["c"]["multiplicity"]) == ("P3", 1)


def test_ids_stay_text_with_a_table_of_vertices(read, tmp_path):
    (tmp_path / "sites.csv").write_text("node,cost\n7,2\n007,3\n")
    graph = read("[JUNCTIONS]\n7\n007\n[PIPES]\n7 7 007 1\n", vertices=tmp_path / "sites.csv")
    assert dict(graph.nodes(data="cost")) == {"7": 2, "007": 3}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("P2 a", "pipe 'P2' needs two nodes"),
        ("P2 a B 1", "pipe 'P2' ends at 'B'"),
        ("P2 a b", "pipe 'P2' has no length"),
        ("P2 a b -1", "pipe 'P2' has the length '-1'"),
        ("P2 a b nan", "pipe 'P2' has the length 'nan'"),
        ("P2 a b 1,5", "pipe 'P2' has the length '1,5'.*give decimal"),
        ("P2 a b 1 1 1 0 Shut", "pipe 'P2' has the status 'Shut'"),
        ("P1 b a 1", "pipe 'P1' repeats the id of line 5"),
    ],
)
def test_errors_name_the_file_line_and_pipe(read, row, message):
    with pytest.raises(ValueError, match=f"net.inp: line 6: {message}"):
        read(SMALL + row)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMALL + "[TANKS]\na\n", "line 7: tank 'a' repeats the id of line 2"),
        ("[JUNCTIONS]\na 1\n[OUTFALLS]\nb 0\n[CONDUITS]\nc a b 9\n", "SWMM"),
        ("*Heading\n*Node\n1, 0., 0.\n*Element, type=T2D2\n1, 1, 2\n", "Abaqus"),
        ("[TITLE]\nnothing\n", "not an EPANET network"),
        ("[JUNCTIONS]\n[PIPES]\n", "no junction"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize(
    "section",
    [
        "[COORDINATES]\na 1",
        "[COORDINATES]\nz 1 2",
        "[COORDINATES]\na x 2",
        "[DEMANDS]\nz 1",
        "[STATUS]\nP9 Closed",
        "[STATUS]\nP1 ajar",
        "[PIPES]\nP2 a a 5",
    ],
)
def test_rows_that_cannot_be_applied_only_warn(read, section):
    with pytest.warns(UserWarning, match="line 7"):
        graph = read(SMALL + section)
    assert nx.utils.graphs_equal(graph, read(SMALL))


def test_an_odd_demand_blocks_only_its_use(read):
    graph = read(SMALL + "[DEMANDS]\na 1\na lots\n")
    with pytest.raises((TypeError, ValueError), match=r"lots.*line 8"):
        gsp.solve(graph, weight="demand")


@pytest.mark.parametrize("title", [b"caf\xe9", b"\x81\x8d", b"\xc3\xa9 \xe9", b"\0"])
def test_stray_bytes_block_nothing(read, title):
    with pytest.warns(UserWarning, match="line 2"):
        graph = read(b"[TITLE]\n" + title + b"\n" + SMALL.replace("b", "é").encode("cp1252"))
    assert list(graph) == ["a", "é"]


def test_options_and_packing(read):
    text = SMALL.replace("b", "ř").replace("10 ", "10,5 ")
    options = {"format": "epanet", "encoding": "cp1250", "decimal": ","}
    graph = read(gzip.compress(text.encode("cp1250")), "net.csv.gz", **options)
    assert graph["a"]["ř"]["length"] == 10.5


def test_an_edge_list_may_have_the_suffix(read):
    assert list(read("1 2\n2 3\n").edges) == [(1, 2), (2, 3)]


def test_the_example_is_drawn_to_scale():
    graph = gsp.read_graph(TOWN)
    assert nx.is_connected(graph)
    for u, v, link in graph.edges(data=True):
        span = math.dist(graph.nodes[u]["pos"], graph.nodes[v]["pos"]) * link["multiplicity"]
        assert link["length"] == pytest.approx(span * (link["kind"] == "pipe"), abs=0.1)


NUMBERED = "[JUNCTIONS]\na\nb\nc\nd\ne\nf\ng\n[PIPES]\n" + "".join(
    f"{name} a {end} 1 1 1 0 {'CV' if name == '3' else 'Open'}\n"
    for name, end in zip(["2", "3", "9x", "10", "P1", "P10"], "bcdefg", strict=True)
)


@pytest.mark.parametrize(
    ("rows", "closed"),
    [
        ("2 9 Closed", {"2", "9x"}),
        ("1 99 CLOSED\n9 9 opened", {"2", "10"}),
        ("P1 P3 closed", {"P1", "P10"}),
        ("0 2 Closed", {"2", "10"}),
    ],
)
def test_a_status_for_a_range_of_links(read, rows, closed):
    links = [link for *_, link in read(f"{NUMBERED}[STATUS]\n{rows}").edges(data=True)]
    assert {link["id"] for link in links if link["status"] == "closed"} == closed


@pytest.mark.parametrize("heading", ["PUMPZ", "Pipse", "VAVLES", "RESEVOIRS"])
def test_a_misspelt_section_of_the_network_is_refused(read, heading):
    with pytest.raises(ValueError, match=f"line 6: EPANET has no section .{heading}.; is it"):
        read(f"{SMALL}[{heading}]\nU a b 1\n")


def test_an_unknown_section_is_named(read):
    with pytest.warns(UserWarning, match=r"line 6: .* ignored: \[PIPE_NOTES\], \[STATSU\]"):
        graph = read(SMALL + "[PIPE_NOTES]\nx y z\n[STATSU]\nP1 Closed\n")
    assert nx.utils.graphs_equal(graph, read(SMALL))


def test_short_headings_and_long_keywords(read):
    nodes = "[JUNC]\na\n[TANK]\nb 5\n[RESE]\nc 5 1 0 2 9\n[DEMA]\nMULTIPLY 2\n"
    links = "[PIPE]\nP a b 1 1 1 0 Closed.\n[PUMP]\nU b c POWER 1 SPEE 0\n"
    graph = read(nodes + links + "[OPTI]\nUnits LPS(SI)\n")
    assert dict(graph.nodes(data="kind")) == {"a": "junction", "b": "reservoir", "c": "tank"}
    assert [status for *_, status in graph.edges(data="status")] == ["closed", "closed"]
    assert graph.graph["length_unit"] == "m"


def test_a_no_break_space_is_a_letter_if_it_can_be(read):
    assert list(read(SMALL.replace("b", "b\xa01"))) == ["a", "b\xa01"]
    with pytest.warns(UserWarning, match="no-break spaces"):
        assert nx.utils.graphs_equal(read(SMALL.replace(" ", "\xa0")), read(SMALL))
