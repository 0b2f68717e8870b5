"""The problem by its definitions, in exact arithmetic and without any of gsp's code.

Graphs are networkx graphs with the vertex attributes ``c`` and ``w`` and the edge attribute ``c``.
"""

import itertools
import math
from fractions import Fraction
from functools import cache

import networkx as nx


def mass(graph, vertices):
    return sum(Fraction(graph.nodes[vertex]["w"]) for vertex in vertices)


def price(graph, query, queries):
    return Fraction((graph.nodes if queries == "vertex" else graph.edges)[query]["c"])


def without(graph, asked, queries):
    rest = nx.Graph(graph)
    (rest.remove_nodes_from if queries == "vertex" else rest.remove_edges_from)(asked)
    return rest


def replayed_cost(graph, tree):
    """Play the tree on the graph, asserting that it is a valid strategy, and return its cost."""
    total, played = 0, 0
    waiting = [(graph, tree.roots, None)]
    while waiting:
        rest, offered, parent = waiting.pop()
        parts = [rest.subgraph(part) for part in nx.connected_components(rest)]
        parts = [part for part in parts if tree.queries == "vertex" or len(part) > 1]
        assert len(parts) == len(offered)
        for part in parts:
            holds = part.has_node if tree.queries == "vertex" else lambda e, p=part: p.has_edge(*e)
            (query,) = filter(holds, offered)
            assert tree.parents[query] == parent
            total += price(graph, query, tree.queries) * mass(graph, part)
            played += 1
            waiting.append((without(part, [query], tree.queries), tree.children(query), query))
    assert played == len(tree.parents) == len(tree.order)
    return total


def is_close(found, exact):
    return abs(Fraction(found) - exact) <= abs(exact) / 10**9


def is_at_most(low, high):
    return Fraction(low) <= Fraction(high) * (1 + Fraction(1, 10**9))


def check(graph, tree):
    """Assert that a tree is valid and costs what it says."""
    exact = replayed_cost(graph, tree)
    assert tree.cost == exact if isinstance(tree.cost, int) else is_close(tree.cost, exact)
    return exact


def dasgupta(graph, linkage):
    clusters = [{vertex} for vertex in graph]
    total = 0
    for left, right in linkage[:, :2].astype(int):
        clusters.append(clusters[left] | clusters[right])
        between = nx.edge_boundary(graph, clusters[left], clusters[right])
        total += sum(price(graph, edge, "edge") for edge in between) * mass(graph, clusters[-1])
    return total


def _pieces(around, vertices):
    left = set(vertices)
    while left:
        piece, frontier = set(), {left.pop()}
        while frontier:
            piece |= frontier
            frontier = set().union(*map(around.get, frontier)) & left
            left -= frontier
        yield frozenset(piece)


def optimum(graph, queries):
    """Return the least cost of any tree, by trying all of them."""
    around = {vertex: set(graph[vertex]) for vertex in graph}
    weigh = cache(lambda part: mass(graph, part))
    edges = [(u, v, Fraction(cost)) for u, v, cost in graph.edges(data="c")]

    def splits(part):
        if queries == "vertex":
            for vertex in part:
                yield price(graph, vertex, queries), _pieces(around, part - {vertex})
            return
        _, *others = part
        inside = [edge for edge in edges if edge[0] in part and edge[1] in part]
        for size in range(1, len(part)):
            for side in map(frozenset, itertools.combinations(others, size)):
                cut = sum(cost for u, v, cost in inside if (u in side) != (v in side))
                yield cut, [side, part - side]

    @cache
    def best(part):
        options = (cost * weigh(part) + sum(map(best, rest)) for cost, rest in splits(part))
        return min(options, default=0)

    return sum(map(best, _pieces(around, graph)))


def _subsets(items):
    return (chosen for k in range(len(items) + 1) for chosen in itertools.combinations(items, k))


def ratio(graph, a, separator, b, queries):
    """Return the ratio of a cut, asserting that it is one."""
    shared = set(separator) if queries == "vertex" else set()
    assert sorted([*a, *shared, *b], key=repr) == sorted(graph, key=repr)
    assert not list(nx.edge_boundary(without(graph, separator, queries), a, b))
    product = mass(graph, set(a) | shared) * mass(graph, set(b) | shared)
    cost = sum(price(graph, query, queries) for query in separator)
    return cost / product if product else math.inf


def best_ratio(graph, queries):
    """Return the least ratio of any cut. Given A, the least S is best unless more adds weight."""
    best, total = math.inf, mass(graph, graph)
    for a in _subsets(list(graph)):
        rest = [vertex for vertex in graph if vertex not in a]
        if queries == "edge":
            cut = list(nx.edge_boundary(graph, a))
            options = [(sum(price(graph, edge, queries) for edge in cut), 0)]
        else:
            needed = nx.node_boundary(graph, a)
            free = [vertex for vertex in rest if vertex not in needed]
            cuts = ([*needed, *more] for more in _subsets(free))
            options = [(sum(price(graph, v, queries) for v in s), mass(graph, s)) for s in cuts]
        weight = mass(graph, a)
        for cost, shared in options:
            if product := (weight + shared) * (total - weight):
                best = min(best, cost / product)
    return best


def heaviest(graph, asked):
    """Return the weight of the heaviest component that some vertex queries leave."""
    around = {vertex: set(graph[vertex]) for vertex in graph}
    return max((mass(graph, part) for part in _pieces(around, {*graph} - {*asked})), default=0)


def cheapest_separator(graph, capacity):
    return min(
        sum(price(graph, vertex, "vertex") for vertex in asked)
        for asked in _subsets(list(graph))
        if heaviest(graph, asked) <= capacity
    )
