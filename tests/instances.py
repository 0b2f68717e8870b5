"""Small instances for the tests, in the form that `checker` takes."""

import itertools
import random

import networkx as nx
from hypothesis import strategies as st

import gsp

KINDS = ("vertex", "edge")
ODD_LABELS = [0, "0", (0, 1), "found", -1, 2.5, frozenset({1}), "", ("a", (1,)), "é\n", 7, b"x"]
SCALES = {
    "unit": lambda rng: 1,
    "ties and zeros": lambda rng: rng.randint(0, 2),
    "integers": lambda rng: rng.randint(1, 20),
    "mostly zeros": lambda rng: rng.choice([0, 0, 0, 5]),
    "skewed": lambda rng: int(rng.lognormvariate(1, 1.5)),
    "fractions": lambda rng: rng.random(),
}
WIDE_SCALES = {
    **SCALES,
    "wide": lambda rng: 10 ** rng.uniform(-30, 30),
    "huge": lambda rng: 2**70 + rng.randint(0, 3),
}


def valued(graph, cost=1, weight=1):
    """Return a copy with the attributes c and w: one number, or a list over the vertices."""
    graph = nx.Graph(graph)
    for name, values in (("c", cost), ("w", weight)):
        values = dict(zip(graph, values, strict=True)) if isinstance(values, list) else values
        nx.set_node_attributes(graph, values, name)
    nx.set_edge_attributes(graph, 1, "c")
    return graph


def random_graph(seed, most, shape="any", scales=SCALES, least=1):
    """Return a seeded graph whose `shape` is "any", "connected", "tree" or "forest"."""
    rng = random.Random(seed)
    graph = nx.empty_graph(rng.randint(least, most))
    kept = {"any": 0.6, "forest": 0.85}.get(shape, 1)
    graph.add_edges_from((rng.randrange(v), v) for v in range(1, len(graph)) if rng.random() < kept)
    if shape in ("any", "connected"):
        density = rng.choice([0, 0.1, 0.3, 0.6, 1])
        pairs = itertools.combinations(graph, 2)
        graph.add_edges_from(pair for pair in pairs if rng.random() < density)
    cost, weight = (scales[rng.choice(list(scales))] for _ in range(2))
    for vertex in graph:
        graph.nodes[vertex].update(c=cost(rng), w=weight(rng))
    for edge in graph.edges:
        graph.edges[edge]["c"] = cost(rng)
    return graph


@st.composite
def graphs(draw, most=9, labels=ODD_LABELS):
    """Graphs with zeros, ties, wide ranges, several components and odd labels."""
    graph = random_graph(draw(st.integers(0, 2**32)), most, scales=WIDE_SCALES, least=0)
    if len(graph) > len(labels):
        return graph
    return nx.relabel_nodes(graph, dict(zip(graph, draw(st.permutations(labels)), strict=False)))


def solve(graph, queries="vertex", **options):
    return gsp.solve(graph, cost="c", weight="w", queries=queries, **options)


def figure_one():
    """The graph of Figure 1 in Szyfelbein's paper."""
    edges = ["ab", "ac", "ad", "ae", "bc", "ej", "eh", "di", "df", "jg", "ij", "ie", "ik", "gl"]
    return valued(nx.Graph(map(tuple, [*edges, "ha", "lk"])))
