"""The part of a network that matters to the candidates of a search.

Whatever lies outside the candidates is merged into a few vertices, as far as that changes no
test's answer. So the work for a test follows the number of candidates, not the size of the network.
A valve that drops out of the district is opened for good.
"""

from typing import NamedTuple

import numpy as np

from gsp._isolation.flooding import SOURCE, Pipes, drying
from gsp._model.arrays import NONE, group_by, label_components
from gsp._model.supply import Supply


class District(NamedTuple):
    """Some candidates and their surroundings. Vertex SOURCE stands for all that is always wet."""

    pipes: Pipes
    edge: np.ndarray  # The network's edge behind each of the pipes.
    zone: np.ndarray  # Of each vertex that is a candidate; see `zones_of`.
    demand: np.ndarray  # Each vertex's share.
    line: np.ndarray  # The candidates, in the order of a guide.
    gap: np.ndarray  # How early the guide parts each of them from the next; higher is earlier.


def zones_of(supply: Supply) -> np.ndarray:
    """Number the groups of vertices that no test can part. What is never wet gets NONE."""
    edges, is_fixed = supply.problem.edges, ~supply.has_valve
    always = np.flatnonzero(supply.reached(supply.passes & is_fixed[:, None]))
    group = (
        1 + label_components(len(supply.is_source), edges[is_fixed & supply.passes.all(axis=1)])[1]
    )
    group[always] = SOURCE
    zone = np.full(len(group), NONE)
    zone[supply.is_fed] = np.unique(group[supply.is_fed], return_inverse=True)[1]
    return zone


def district_of(supply: Supply, zone: np.ndarray, left: np.ndarray, shut: np.ndarray) -> District:
    """Return the district of some vertices while some edges are shut. It has no guide yet."""
    count, fed, ends = zone.max() + 1, supply.is_fed, zone[supply.problem.edges]
    is_kept = (ends.min(axis=1) != NONE) & (ends[:, 0] != ends[:, 1]) & supply.passes.any(axis=1)
    edge, ends = np.flatnonzero(is_kept), ends[is_kept].ravel()
    price = np.where(supply.has_valve, 2 * supply.problem.cost.astype(float), np.inf)[edge]
    weight = np.bincount(zone[left], supply.weight[left], count)
    demand = np.full(count, np.nan)
    if supply.demand is not None and supply.demand[fed].any():
        demand = np.bincount(zone[fed], supply.demand[fed] / supply.demand[fed].sum(), count)
    arrays = ends, supply.passes[edge].ravel(), price, np.isin(edge, shut)
    pipes, every = (
        Pipes(*group_by(ends, count), *arrays, weight, np.ones(count, bool)),
        np.arange(count),
    )
    whole = District(pipes, edge, every, demand, every, np.zeros(count, np.int64))
    return narrowed(whole, pipes.is_shut, np.isin(every, zone[left]))


def _merged(pipes: Pipes, is_left: np.ndarray) -> np.ndarray:
    """Return the vertex of the narrowed district that each vertex goes into.

    Vertices that feed the candidates without a valve stay apart, since a test must dry them too.
    """
    _, is_supplied, is_apart = drying(pipes._replace(is_candidate=is_left), is_left)
    ends = pipes.ends.reshape(-1, 2)
    is_outer = ~(is_apart | is_supplied)[pipes.ends] & pipes.passes
    links = ends[is_outer[::2] & is_outer[1::2] & ~pipes.is_shut]
    count, group = label_components(len(is_left), links)
    group[is_supplied] = SOURCE
    # A group with one neighbour is wet whenever that is, once the valves between them are open.
    tails, heads = group[pipes.ends], group[ends[:, ::-1].ravel()]
    tails, heads = tails[tails != heads], heads[tails != heads]
    neighbour = np.arange(count)
    neighbour[tails] = heads
    stays = np.zeros(count, bool)
    stays[tails[neighbour[tails] != heads]] = stays[group[is_apart]] = stays[SOURCE] = True
    return (stays.cumsum() - 1)[np.where(stays[group], group, neighbour[group])]


def narrowed(district: District, is_shut: np.ndarray, is_left: np.ndarray) -> District:
    """Return the district of some candidates, after a test with these valves shut."""
    pipes = district.pipes._replace(is_shut=is_shut)
    vertex = _merged(pipes, is_left)
    count, ends = vertex.max() + 1, vertex[pipes.ends].reshape(-1, 2)
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    positions = np.flatnonzero(is_left[district.line])
    old = district.line[positions]
    line, ends = vertex[old], ends[kept].ravel()
    weight, zone, is_candidate = np.zeros(count), np.full(count, NONE), np.zeros(count, bool)
    weight[line], zone[line], is_candidate[line] = pipes.weight[old], district.zone[old], True
    arrays = ends, pipes.passes.reshape(-1, 2)[kept].ravel(), pipes.price[kept], is_shut[kept]
    return District(
        Pipes(*group_by(ends, count), *arrays, weight, is_candidate),
        district.edge[kept],
        zone,
        np.bincount(vertex, district.demand, count),
        line,
        np.maximum.reduceat(district.gap, positions),
    )
