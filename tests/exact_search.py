"""Instances whose values lie far apart, with optima and separators in exact arithmetic."""

import random
from fractions import Fraction
from functools import cache

import networkx as nx

import gsp

MODELS = ("vertex", "edge", "vertex with limits", "edge with limits")


def _values(rng, count):
    """Return mostly light values, some zeros, and a few that are up to 1e13 times as large."""
    light = rng.choice([[1], [1, 2, 3], [0.1], [0.1, 0.2, 0.3, 0.7], [rng.random(), rng.random()]])
    zeros, far = rng.choice([0, 0.2, 0.5]), 10 ** rng.choice([0, 3, 6, 8, 9, 10, 11, 12, 13])
    values = [0 if rng.random() < zeros else rng.choice(light) for _ in range(count)]
    if rng.random() < 0.15 and any(values):
        return [value * far ** rng.random() for value in values]
    for index in rng.sample(range(count), rng.choice([1, 1, 2, 3])):
        values[index] = rng.choice(light) * far
    return values


def wide_instance(seed, model, least, most, is_tree=False):
    """Return a connected instance on a sparse graph of `least` to `most` vertices."""
    rng = random.Random(f"{seed} {model}")
    n, reach = rng.randint(least, most), rng.choice([1, 2, 4])
    graph = nx.Graph((rng.randrange(max(0, v - reach), v), v) for v in range(1, n))
    if not is_tree:
        graph.add_edges_from([(0, n - 1), rng.sample(range(n), 2)][: rng.randint(1, 2)])
    edges, queries = list(graph.edges), model.split()[0]
    count = n if queries == "vertex" else len(edges)
    cost = [1] * count if rng.random() < 0.4 else _values(rng, count)
    instance = gsp.Instance(edges, cost, _values(rng, n), queries)
    if model == queries:
        return instance
    instance = instance.subdivision()
    weight, allowed = instance.weight.tolist(), instance.queryable.copy()
    if queries == "vertex":
        for vertex in rng.sample(range(n), rng.randint(0, n // 2)):
            allowed[vertex] = not allowed[instance.neighbors(vertex)].all()
    elif rng.random() < 0.3:
        weight[n:] = _values(rng, count)
    ties = [sum(rng.sample(weight, size)) for size in (1, 2, 3)]
    resolution = rng.choice([None, 0, min(filter(None, weight)), *ties])
    return gsp.Instance(instance.edges, instance.cost, weight, "vertex", allowed, resolution)


def _integers(values):
    unit = max(Fraction(value).denominator for value in values)
    return [int(Fraction(value) * unit) for value in values], unit


class ExactSearch:
    """The definition of a search, on sets of vertices as bits and with values as integers."""

    def __init__(self, instance):
        graph = instance.subdivision()
        self.around = [sum(1 << u for u in graph.neighbors(v).tolist()) for v in range(graph.n)]
        self.allowed = [v for v in range(graph.n) if graph.queryable[v]]
        self.weight, self.weight_unit = _integers(graph.weight.tolist())
        self.cost, self.cost_unit = _integers(graph.cost.tolist())
        self.resolution, self.everything = instance.resolution, (1 << graph.n) - 1

    def parts(self, left):
        while left:
            part = fresh = left & -left
            while fresh:
                vertex = fresh.bit_length() - 1
                fresh = (fresh ^ 1 << vertex) | self.around[vertex] & left & ~part
                part |= fresh
            left ^= part
            yield part

    def stake(self, part):
        """Return the weight among which a query is asked next, or 0 if the search has ended."""
        weights = [weight for v, weight in enumerate(self.weight) if weight and part >> v & 1]
        if self.resolution is not None and (
            len(weights) < 2 or Fraction(sum(weights), self.weight_unit) <= self.resolution
        ):
            return 0
        return sum(weights) * any(part >> v & 1 for v in self.allowed)

    def optimum(self):
        @cache
        def best(part):
            stake = self.stake(part)
            return stake and min(
                self.cost[v] * stake + sum(map(best, self.parts(part ^ 1 << v)))
                for v in self.allowed
                if part >> v & 1
            )

        return Fraction(best(self.everything), self.weight_unit * self.cost_unit)

    def separators(self):
        """Return the cost of each set of queries, and the highest stake that it leaves."""
        sets, stake = [(0, self.everything)], cache(self.stake)
        for v in self.allowed:
            sets += [(cost + self.cost[v], left ^ 1 << v) for cost, left in sets]
        return [
            (
                Fraction(cost, self.cost_unit),
                Fraction(max(map(stake, self.parts(left)), default=0), self.weight_unit),
            )
            for cost, left in sets
        ]
