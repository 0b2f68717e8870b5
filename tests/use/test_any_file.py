"""What holds for files of every format: packing, limits, strangers and plugins."""

import bz2
import gzip
import lzma
import pickle
import tracemalloc

import pytest

import gsp
from processes import declare_plugin, python

PACKERS = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return gsp.read_graph(tmp_path / name, **options)

    return read


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_packed_file_is_read_within_its_limit(read, suffix):
    packed = PACKERS[suffix](b"3 2\n2\n1 3\n2\n")
    assert list(read(f"a.metis{suffix}", packed, max_bytes=12).edges) == [(1, 2), (2, 3)]
    with pytest.raises(ValueError, match="limit of 11 bytes; raise max_bytes"):
        read(f"a.metis{suffix}", packed, max_bytes=11)
    with pytest.raises(ValueError, match="data is damaged"):
        read(f"a.metis{suffix}", packed[:-9])


@pytest.mark.parametrize(
    ("start", "message"), [(b"p tw 999999999 9\n", "max_vertices"), (b"p tw 2 9\n", "max_bytes")]
)
def test_a_bomb_is_refused_in_little_memory(read, start, message):
    bomb = gzip.compress(start) + gzip.compress(b"1 2\n" * 2**20) * 100
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            read("a.gr.gz", bomb, max_bytes=300_000_000)
        assert tracemalloc.get_traced_memory()[1] < 60_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('{"nodes": [], "links": []}', "JSON"),
        ("// by hand\ndigraph G {\na -> b\n}\n", "DOT"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "DL"),
        ("nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n", "GDF"),
        ("1 one\n2 two\n#\n1 2 road\n", "Trivial"),
        ("LEDA.GRAPH\nvoid\nvoid\n-2\n2\n", "LEDA"),
        ("IheA@GUAo\n", "graph6"),
        ("((a, b), (c, d));\n", "Newick"),
        (pickle.dumps([(0, 1)]), "pickle"),
        (gzip.compress(bz2.compress(b"1 2\n"), mtime=0), "packed twice"),
    ],
)
def test_other_formats_are_refused_by_name(read, content, kind):
    with pytest.raises(ValueError, match=kind):
        read("graph.txt", content)


def test_contents_go_before_a_misleading_suffix_but_not_before_a_table(read):
    assert list(read("a.gml", '*Vertices 2\n1 "p"\n2 "q"\n*Edges\n1 2\n').edges) == [("p", "q")]
    assert read("a.csv", "from,to,note\na,b,<graphml>\n")["a"]["b"] == {"note": "<graphml>"}


def test_a_plugin_adds_a_format(tmp_path):
    (tmp_path / "routes.py").write_text(
        "import gsp\n"
        "def read(text):\n"
        "    return gsp.GraphData(text.split()[1:], [(0, 1), (1, 2)], edge_cost=[4, 5])\n"
        "@gsp.hookimpl\n"
        "def gsp_formats():\n"
        "    return {'route': gsp.FileFormat(read, suffixes=['.route'], signature='^ROUTE')}\n"
    )
    declare_plugin(tmp_path, "routes")
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(b"ROUTE x y z"))
    options = "--queries", "edge", "--cost", "weight"
    done = python("-m", "gsp", "solve", "a.txt.gz", *options, cwd=tmp_path, PYTHONPATH=tmp_path)
    assert "cost        22\n" in done.stdout
