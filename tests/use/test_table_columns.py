"""Which columns of a table are used, and what a long table costs."""

import itertools
import random
import tracemalloc

import networkx as nx
import pytest

import gsp
from gsp_backends.files import listing
from gsp_backends.files.tables import records, rows
from gsp_backends.files.tables.edges import NoEnds, listing_of_columns

PAIRS = [(1, 2), (1, 5), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5), (4, 6)]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "edges.csv").write_text(text, "utf-8")
        return gsp.read_graph(tmp_path / "edges.csv", **options)

    return read


@pytest.mark.parametrize(
    "ends",
    [
        ("bus0", "bus1"),
        ("nodeHV", "nodeLV"),
        ("bus_i", "bus_j"),
        ("F_BUS", "T_BUS"),
        ("US_MH", "DS_MH"),
        ("start", "stop"),
        ("from_stop_id", "to_stop_id"),
        ("gene1", "gene2"),
    ],
    ids=str,
)
@pytest.mark.parametrize("seed", range(4))
def test_the_ends_are_found_among_other_columns_in_any_order(read, ends, seed):
    columns = {
        **dict(zip(ends, zip(*PAIRS, strict=True), strict=True)),
        "row": range(1, 9),
        "km": [3, 1, 4, 1, 5, 2, 6, 5],
        "start_time": range(8),
        "end_time": range(1, 9),
        "kind": "abababab",
        "shape": [f'"LINESTRING ({u} 0, {v} 0)"' for u, v in PAIRS],
    }
    titles = random.Random(seed).sample(list(columns), len(columns))
    body = zip(*map(columns.get, titles), strict=True)
    graph = read("\n".join(",".join(map(str, row)) for row in [titles, *body]))
    assert nx.utils.edges_equal(graph.edges, PAIRS)
    assert graph.graph["columns"] == {"ends": list(ends)}


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("Rohr,A,B,n\np,x,y,1\nq,y,z,2\n", ["A", "B"]),
        ("Line,Here,There,km\nRed,a,b,1\nRed,b,c,1\n", ["Here", "There"]),
        ("P1,a,b,2\nP2,b,c,3\n", [1, 2]),
        ("a -> b\nb -> c\n", [0, 2]),
        ("name,bus0,bus1,km\nL,bus0,bus1,2\nM,bus1,bus2,3\n", ["bus0", "bus1"]),
        ("person,club,weight\nann,x,1\nbob,x,2\nann,y,3\n", ["person", "club"]),
        (
            "from_name,to_name,from_id,to_id\nInn,Mill,1,2\nMill,Inn,2,3\nInn,Bay,3,4\n",
            ["from_id", "to_id"],
        ),
    ],
)
def test_values_show_the_ends(read, text, ends):
    assert read(text).graph["columns"]["ends"] == ends


def test_a_close_rival_is_named(read):
    with pytest.raises(ValueError, match=r"\('gene1', 'gene2'\) or \('site1', 'site2'\)") as caught:
        read("w,gene1,gene2,site1,site2\n1,a,b,p,q\n1,b,c,p,r\n2,c,a,r,s\n2,c,d,q,r\n")
    assert "no two columns" not in str(caught.value)


@pytest.mark.parametrize(
    "columns",
    [
        {"name": ["P1", "P2", "P3"], "material": ["PE", "PE", "PVC"], "length": [1, 2, 3]},
        {"id": [1, 2, 3], "WKT": ["LINESTRING (0 0, 1 1)"] * 3},
        {"fid": [1, 2, 3], "start": ["2020-01-01"] * 3, "end": ["2021-01-01", None, None]},
        {"fid": [1, 2, 3, 4], "zone": [2, 1, 1, 2], "length": [1.5, 2, 3, 4]},
        {"name": ["P1", "P2"], "from_node": [None, None], "to_node": [None, None]},
        {},
    ],
)
def test_a_table_without_ends_is_handed_back(columns):
    with pytest.raises(NoEnds) as caught:
        listing_of_columns(list(columns), list(columns.values()))
    assert dict(zip(caught.value.titles, caught.value.columns, strict=True)) == columns


@pytest.mark.parametrize("null", ["", "NULL", "<Null>", "#N/A", "NA"])
def test_a_missing_end_joins_nothing(read, null):
    with pytest.warns(UserWarning, match="line 3 has no vertex in field 2.*2 of 5 rows"):
        graph = read(f"from,to\n1,2\n2,{null}\n3,4\n5,{null}\n4,6\n")
    assert list(graph) == [1, 2, 3, 4, 5, 6]
    assert list(graph.edges) == [(1, 2), (3, 4), (4, 6)]


@pytest.mark.parametrize("title", ["name", "Pipe ID", "link_id", ""])
def test_a_column_of_distinct_names_gives_the_ids(read, title):
    graph = read(f"{title},from,to\nP1,a,b\nP2,b,c\n")
    assert list(graph.edges(data="id")) == [("a", "b", "P1"), ("b", "c", "P2")]
    assert graph.graph.get("columns")["id"] == (title or 0)
    assert "id" not in read(f"{title},from,to\nHigh St,a,b\nHigh St,b,c\n")["a"]["b"]


def test_an_apostrophe_in_a_name_is_no_quote(read):
    graph = read("from,to,note\n's-Hertogenbosch,'t Zand,'l'eau, 6'' deep'\n")
    assert graph["'s-Hertogenbosch"]["'t Zand"] == {"note": "l'eau, 6' deep"}


@pytest.mark.parametrize("form", ["{},{},{}", '"{}",{},{}', ",{},{},{}", "{},{},{},P{}"])
def test_small_blocks_give_the_same_graph(read, monkeypatch, form):
    rng = random.Random(0)
    body = [(*sorted(rng.sample(range(9), 2)), rng.randrange(9), at) for at in range(900)]
    lines = itertools.starmap(form.format, [("from", "to", "km", "ipe"), *body])
    text = "\n".join(lines)
    whole = read(text)
    monkeypatch.setattr(rows, "_BLOCK", 1)
    assert list(read(text).edges(data=True)) == list(whole.edges(data=True))
    assert whole.size("multiplicity") == 900
    assert whole.size("km") == sum(row[2] for row in body)


def test_memory_follows_the_graph(read, monkeypatch):
    monkeypatch.setattr(rows, "_BLOCK", 2000)
    monkeypatch.setattr(records, "_CHUNK", 2000)
    text = "from,to\n" + "a,b\nb,c\n" * 20_000
    read("a,b\nb,c\n")
    tracemalloc.start()
    try:
        assert read(text).size("multiplicity") == 40_000
        assert tracemalloc.get_traced_memory()[1] < 20 * len(text)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("format", [None, "adjlist"])
def test_what_cannot_fit_is_refused(read, monkeypatch, format):
    monkeypatch.setattr(listing, "_LEAST_MEMORY", 0)
    text = "".join(f"{at} {at + 1}\n" for at in range(1000))
    with pytest.raises(ValueError, match="limit of 300000 bytes of memory; raise max_bytes"):
        read(text, max_bytes=200_000, format=format)
    assert read(text, max_bytes=2_000_000, format=format).size() == 1000
