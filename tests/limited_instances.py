"""Random instances with limits, and their costs by the definition."""

import math
import random
from functools import cache

import networkx as nx

import gsp

SCALES = (
    [0, 1],
    [0, 0, 1, 2, 3, 7],
    [1],
    [0, 0.125, 0.5, 1.75, 3.25],
    [0, 1, 2, 500],
    [0, 0.1, 0.37, 1e-4, 2.9, 1e4],
)


def limited_instance(seed, most, least=1, is_tree=False):
    """Return a connected instance with `least` to `most` allowed queries, and some zones."""
    rng = random.Random(seed)
    count = rng.randint(least, most)
    graph = nx.empty_graph(count)
    links = [(rng.randrange(v), v) for v in range(1, count)]
    if not is_tree and count > 1:
        links += [rng.sample(range(count), 2) for _ in range(rng.randint(0, count))]
    for u, v in links:
        zones = [z for z in graph[u] if z >= count]
        if zones and rng.random() < 0.3:
            graph.add_edge(rng.choice(zones), v)
        else:
            nx.add_path(graph, [u, len(graph), v] if rng.random() < 0.6 else [u, v])
    for _ in range(rng.randint(1, count)):
        graph.add_edge(rng.randrange(count), len(graph))
    names = rng.sample(range(len(graph)), len(graph))
    edges = [(names.index(u), names.index(v)) for u, v in graph.edges]
    costs, on_queries, on_zones = rng.choice(SCALES), rng.choice([[0], *SCALES]), rng.choice(SCALES)
    weight = [rng.choice(on_queries if name < count else on_zones) for name in names]
    cost = [rng.choice(costs) if name < count else rng.choice([0, 1e6]) for name in names]
    some = sum(rng.sample(weight, min(3, len(weight)))) * (1 + 1e-12)
    resolution = rng.choice([None, 0, some, rng.random() ** 2 * sum(weight)])
    return gsp.Instance(edges, cost, weight, "vertex", [name < count for name in names], resolution)


def true_cost(instance, order=None):
    """Return the cost of an order of the queries or, without one, the least of any."""
    around = [set(instance.neighbors(v).tolist()) for v in range(instance.n)]
    weight, cost = instance.weight.tolist(), instance.cost.tolist()

    def parts(vertices):
        left = set(vertices)
        while left:
            part = [left.pop()]
            for vertex in part:
                part += around[vertex] & left
                left -= around[vertex]
            yield frozenset(part)

    @cache
    def best(vertices):
        weights = [weight[v] for v in vertices if weight[v]]
        mass, choices = math.fsum(weights), [v for v in vertices if instance.queryable[v]]
        if instance.resolution is not None and (len(weights) < 2 or mass <= instance.resolution):
            return 0
        if order is not None:
            choices = sorted(choices, key=list(order).index)[:1]
        costs = (cost[v] * mass + sum(map(best, parts(vertices - {v}))) for v in choices)
        return min(costs, default=0)

    return sum(map(best, parts(range(instance.n))))
