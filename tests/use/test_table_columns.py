"""Which columns of a table are used, and what a long table costs."""

import itertools
import json
import random
import tracemalloc

import networkx as nx
import pytest

import gsp
from gsp._cli.main import main
from gsp_backends.files import memory
from gsp_backends.files.tables import records, rows

PAIRS = [(1, 2), (1, 5), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5), (4, 6)]


def used(graph):
    return json.loads(graph.graph["columns"])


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
    assert used(graph) == {"ends": list(ends)}


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("Rohr,A,B,n\np,x,y,1\nq,y,z,2\n", ["A", "B"]),
        ("Line,Here,There,km\nRed,a,b,1\nRed,b,c,1\n", ["Here", "There"]),
        ("P1,a,b,2\nP2,b,c,3\n", [1, 2]),
        (
            "road,left,right,hours\nE1,depot,F,2\nE2,F,T1,1\nE3,F,T2,2\nE4,T2,T3,1\n",
            ["left", "right"],
        ),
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
    assert used(read(text))["ends"] == ends


def test_a_close_rival_is_named(read):
    with pytest.raises(ValueError, match=r"\('gene1', 'gene2'\) or \('site1', 'site2'\)") as caught:
        read("w,gene1,gene2,site1,site2\n1,a,b,p,q\n1,b,c,p,r\n2,c,a,r,s\n2,c,d,q,r\n")
    assert "no two columns" not in str(caught.value)


@pytest.mark.parametrize(
    "columns",
    [
        {"name": ["P1", "P2", "P3"], "material": ["PE", "PE", "PVC"], "length": [1, 2, 3]},
        {"fid": [1, 2, 3], "start": ["2020-01-01"] * 3, "end": ["2021-01-01", None, None]},
        {"fid": [1, 2, 3, 4], "zone": [2, 1, 1, 2], "length": [1.5, 2, 3, 4]},
        {"name": ["P1", "P2"], "from_node": [None, None], "to_node": [None, None]},
    ],
)
def test_lines_are_joined_if_no_columns_are_ends(read, columns):
    count = len(next(iter(columns.values())))
    lines = [f'"LINESTRING ({at} 0, {at + 1} 0)"' for at in range(count)]
    body = [[*columns, "WKT"], *zip(*columns.values(), lines, strict=True)]
    graph = read("\n".join(",".join(str(cell or "") for cell in row) for row in body))
    assert list(graph.edges) == [(f"{at} 0", f"{at + 1} 0") for at in range(count)]


@pytest.mark.parametrize(
    "top", ["id,WKT", "Pipes,\nid,WKT", "id,WKT\ntext,geometry", "Rohr,Lage\nid,WKT", "id,Verlauf"]
)
def test_the_header_stands_above_the_geometry(read, top):
    graph = read(f'{top}\nP1,"LINESTRING (0 0, 3 4)"\nP2,"LINESTRING (3 4, 3 9)"\n')
    assert list(graph.edges(data="id")) == [("0 0", "3 4", "P1"), ("3 4", "3 9", "P2")]


ROW = [f'"LINESTRING ({at}000 0, {at + 1}000 0)"' for at in range(1, 13)]


def test_the_drawing_prevails_over_columns_that_are_no_ends(read):
    with pytest.warns(UserWarning, match="joined as drawn"):
        assert read("from,to,WKT\n" + "".join(f"Airport,Bay,{x}\n" for x in ROW)).size() == 12
    assert read("from,to,WKT\na,b," + "\n,b,".join(ROW)).size() == 12


def test_a_filler_among_the_ends_gets_a_warning(read):
    body = (f"{at if at % 3 else 0},{at + 1},{line}\n" for at, line in enumerate(ROW, 1))
    with pytest.warns(UserWarning, match="'0' is read as one vertex"):
        read("from,to,WKT\n" + "".join(body))


def test_a_lone_column_of_lines_loses_none(read):
    assert read('WKT\n"LINESTRING (0 0, 3 4)"\n"LINESTRING (3 4, 3 9)"\n').size("length") == 10


@pytest.mark.parametrize("header", ["id,WKT,dn", "name,length,diameter"])
def test_a_lone_header_is_no_edge(read, header):
    assert len(read(header)) == 0


@pytest.mark.parametrize(
    ("last", "count"), [("Total,6,9,18", 3), (",6,9,18", 3), (",4,5,8", 4), ("Total,1,4,2", 4)]
)
def test_a_total_may_add_up_the_ends(read, last, count):
    assert read(f"id,from,to,km\nP1,1,2,5\nP2,2,3,6\nP3,3,4,7\n{last}\n").size() == count


@pytest.mark.parametrize(
    "text", ["leaf,hub,note,w\nwell,pump,x,1\ntap,pump,y,2", "kid,boss,n\n1,0,5\n2,0,7\n3,0,9"]
)
def test_a_star_with_unfamiliar_titles_is_read_as_a_guess(read, text):
    with pytest.warns(UserWarning, match="are a guess"):
        graph = read(text)
    assert nx.is_isomorphic(graph, nx.star_graph(text.count("\n")))


def test_the_command_names_the_columns(tmp_path, capsys):
    (path := tmp_path / "edges.csv").write_text("pipe,upper,lower\nP1,a,b\nP2,b,c\n")
    assert main(["solve", str(path)]) == 0
    assert "ends from 'upper' and 'lower', names from 'pipe'\n" in capsys.readouterr().out
    assert main(["solve", str(path), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert facts["columns"] == {"ends": ["upper", "lower"], "id": "pipe"}


def test_the_columns_survive_saving(read, tmp_path):
    graph = read("from,to\na,b\n")
    nx.write_graphml(graph, tmp_path / "saved.graphml")
    assert used(nx.read_graphml(tmp_path / "saved.graphml")) == {"ends": ["from", "to"]}


@pytest.mark.parametrize("null", ["", "NULL", "<Null>", "#N/A", "NA", "UNKNOWN"])
def test_a_missing_end_joins_nothing(read, null):
    with pytest.warns(UserWarning, match="line 3 has no vertex in field 2.*2 of 5 rows"):
        graph = read(f"from,to\n1,2\n2,{null}\n3,4\n5,{null}\n4,6\n")
    assert list(graph) == [1, 2, 3, 4, 5, 6]
    assert list(graph.edges) == [(1, 2), (3, 4), (4, 6)]


@pytest.mark.parametrize("title", ["name", "Pipe ID", "link_id", ""])
def test_a_column_of_distinct_names_gives_the_ids(read, title):
    graph = read(f"{title},from,to\nP1,a,b\nP2,b,c\n")
    assert list(graph.edges(data="id")) == [("a", "b", "P1"), ("b", "c", "P2")]
    assert used(graph)["id"] == (title or 0)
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


LIMITS = {
    "machine": {"proc/meminfo": "MemAvailable: 200 kB\nSwapFree: 100 kB\n"},
    "cgroup 1": {
        "proc/self/cgroup": "4:memory:/jobs/7\n",
        "sys/fs/cgroup/memory/jobs/7/memory.limit_in_bytes": "307200\n",
    },
    "cgroup 2": {
        "proc/self/cgroup": "0::/jobs/7\n",
        "proc/self/status": "VmRSS: 100 kB\n",
        "sys/fs/cgroup/jobs/7/memory.max": "max\n",
        "sys/fs/cgroup/jobs/memory.max": "409600\n",
    },
}


@pytest.mark.parametrize("format", [None, "adjlist"])
@pytest.mark.parametrize("limit", LIMITS)
def test_what_cannot_fit_is_refused(read, monkeypatch, tmp_path, format, limit):
    text = "".join(f"{at} {at + 1}\n" for at in range(1000))
    assert read(text, max_bytes=len(text), format=format).size() == 1000
    monkeypatch.setattr(memory, "_ROOT", tmp_path)
    for name, content in LIMITS[limit].items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    with pytest.raises(ValueError, match=r"limit of 307200 bytes of memory.*max_bytes"):
        read(text, format=format)
    assert read(text, max_bytes=2_000_000_000, format=format).size() == 1000


def test_an_rlimit_counts(monkeypatch, tmp_path):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(memory, "_ROOT", tmp_path)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (5000, resource.RLIM_INFINITY))
    assert memory.free_memory() == 5000
