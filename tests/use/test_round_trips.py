"""Random graphs, written by every writer of the host libraries, come back or are refused."""

import random
import re
import warnings
from functools import partial

import igraph as ig
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import gsp

WORDS = ["well", "pump", "Müller", "東京", "a.b", "x_1", "J-7", "NA", "1st", "o'neil", "R&D", "<b>"]
PHRASES = [*WORDS, "old town", "a,b", "a;b", '6" pipe', "[x]", "50%", "a|b", "graph"]
ASCII = [word for word in WORDS if word.isascii()]
VALUES = [1, 2, 1200, 0.5, 1e-05, 2.5e20, 1 / 3]


def made_up(seed, names):
    """Return a connected graph with a cycle. Without `names`, the vertices are 0, 1, 2 and on."""
    rng = random.Random(seed)
    n = rng.randint(5, 9)
    graph = nx.empty_graph(n)
    graph.add_edges_from((rng.randrange(v), v) for v in range(1, n))
    graph.add_edges_from([(0, 1), (1, 2), (0, 2), rng.sample(range(n), 2)])
    nx.set_edge_attributes(graph, {edge: rng.choice(VALUES) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(rng.sample(names, n)))) if names else graph


def by_igraph(method, attribute="name", **options):
    def write(graph, path):
        host = ig.Graph.from_networkx(graph, vertex_attr_hashable=attribute)
        host.vs[attribute] = list(map(str, graph))
        getattr(host, method)(path, **options)

    return write


def as_pajek_by_igraph(graph, path):
    host = ig.Graph.from_networkx(graph, vertex_attr_hashable="name")
    host.vs["id"] = host.vs["name"]  # igraph 0.11 writes the ids as names.
    host.write_pajek(path)


def by_pandas(table, **options):
    return lambda graph, path: table(graph).to_csv(path, **options)


def by_scipy(dense=False, **options):
    def write(graph, path):
        matrix = nx.to_scipy_sparse_array(graph)
        scipy.io.mmwrite(path, matrix.toarray() if dense else matrix, **options)

    return write


def as_json(graph, path):
    nx.to_pandas_edgelist(graph).to_json(path, orient="records")


# The file's name, its writer, the names that the format can hold, and what comes back.
NAMES, NUMBERS, SHAPE = "names and values", "numbered in order", "names without values"
WRITERS = [
    ("nx.graphml", nx.write_graphml, PHRASES, NAMES),
    ("nx.gexf", nx.write_gexf, PHRASES, NAMES),
    ("nx.gml", nx.write_gml, PHRASES, NAMES),
    ("nx.net", nx.write_pajek, [*WORDS, "old town"], NAMES),
    ("nx.edgelist", nx.write_edgelist, WORDS, NAMES),
    ("nx.csv", partial(nx.write_edgelist, delimiter=","), WORDS, NAMES),
    ("nx-bare.txt", partial(nx.write_edgelist, data=False), None, SHAPE),
    ("nx-weighted.txt.gz", nx.write_weighted_edgelist, WORDS, NAMES),
    ("nx-weighted.tsv.bz2", partial(nx.write_weighted_edgelist, delimiter="\t"), None, NAMES),
    ("nx.adjlist", nx.write_adjlist, WORDS, SHAPE),
    ("nx-adjlist.txt", nx.write_adjlist, None, SHAPE),
    ("nx-multiline.txt", nx.write_multiline_adjlist, WORDS, NAMES),
    ("nx.g6", nx.write_graph6, None, "graph6"),
    ("nx.s6", nx.write_sparse6, None, "sparse6"),
    ("ig.graphml", by_igraph("write_graphml"), PHRASES, NUMBERS),
    ("ig.graphmlz", by_igraph("write_graphmlz"), PHRASES, NUMBERS),
    ("ig.gml", by_igraph("write_gml", "label"), PHRASES, NAMES),
    ("ig.net", as_pajek_by_igraph, [*WORDS, "old town"], NAMES),
    ("ig.ncol", by_igraph("write_ncol"), ASCII, NAMES),
    ("ig.lgl", by_igraph("write_lgl"), ASCII, NAMES),
    ("ig.edges", by_igraph("write_edgelist"), None, SHAPE),
    ("ig.adjacency", by_igraph("write_adjacency"), None, SHAPE),
    ("ig.dimacs", by_igraph("write_dimacs", source=0, target=1, capacity="weight"), None, NUMBERS),
    ("ig.dot", by_igraph("write_dot"), WORDS, "DOT"),
    ("ig.gw", by_igraph("write_leda"), WORDS, "LEDA"),
    ("ig.pickle", by_igraph("write_pickle"), WORDS, "pickle"),
    ("sp.mtx", by_scipy(), None, NUMBERS),
    ("sp-general.mtx", by_scipy(symmetry="general"), None, NUMBERS),
    ("sp-dense.mtx", by_scipy(dense=True), None, NUMBERS),
    ("sp.npz", lambda g, path: sp.save_npz(path, nx.to_scipy_sparse_array(g)), None, "zip"),
    ("np.txt", lambda g, path: np.savetxt(path, nx.to_numpy_array(g)), None, NUMBERS),
    ("pd.csv", by_pandas(nx.to_pandas_edgelist), PHRASES, NAMES),
    ("pd-plain.csv", by_pandas(nx.to_pandas_edgelist, index=False), PHRASES, NAMES),
    ("pd-de.csv", by_pandas(nx.to_pandas_edgelist, sep=";", decimal=","), PHRASES, NAMES),
    ("pd-quoted.tsv", by_pandas(nx.to_pandas_edgelist, sep="\t", quoting=1), PHRASES, NAMES),
    ("pd-matrix.csv", by_pandas(nx.to_pandas_adjacency), PHRASES, NAMES),
    ("pd-headed.csv", by_pandas(nx.to_pandas_adjacency, index=False), PHRASES, NAMES),
    ("pd-numbered.csv", by_pandas(nx.to_pandas_adjacency), None, NAMES),
    ("pd.json", as_json, PHRASES, "JSON"),
]
# Layouts that gsp may refuse, if it says what they are.
MAY_REFUSE = {"adjlist": "adjacency list", "multiline": "adjacency list", "lgl": "LGL"}


def contents(graph, with_values):
    return {
        frozenset((str(u), str(v))): pytest.approx(value, rel=1e-5) if with_values else None
        for u, v, value in graph.edges(data="weight")
    }


@pytest.mark.parametrize(("name", "write", "names", "kept"), WRITERS, ids=[w[0] for w in WRITERS])
@settings(max_examples=25)
@given(seed=st.integers(0, 2**32))
def test_a_file_is_the_same_graph_or_is_refused(tmp_path_factory, name, write, names, kept, seed):
    graph, path = made_up(seed, names), str(tmp_path_factory.getbasetemp() / name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        write(graph, path)
        try:
            found = gsp.read_graph(path)
        except ValueError as error:
            causes = [kept, *(cause for part, cause in MAY_REFUSE.items() if part in name)]
            assert re.search("|".join(causes), str(error).replace(path, ""))
            return
    if kept == NUMBERS:
        found = nx.relabel_nodes(found, dict(zip(found, graph, strict=True)))
    assert kept in (NAMES, NUMBERS, SHAPE) and len(found) == len(graph)
    weights = {frozenset((str(u), str(v))): x for u, v, x in found.edges(data="weight")}
    assert (dict.fromkeys(weights) if kept == SHAPE else weights) == contents(graph, kept != SHAPE)
