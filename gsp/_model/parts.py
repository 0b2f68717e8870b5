"""What is left of an instance after some queries."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import group_by, label_components
from gsp._model.instance import Instance


class Remainder(NamedTuple):
    """The components that some queries leave. A queried vertex is a component of no weight."""

    component: np.ndarray  # Of each vertex.
    weight: np.ndarray  # Of each component.
    edges: np.ndarray  # Indices of the surviving edges.
    queries: np.ndarray  # Those not yet asked.


class Part(NamedTuple):
    """A connected instance, with the names that its queries have in a larger one."""

    instance: Instance
    queries: np.ndarray


def remainder(instance: Instance, asked: np.ndarray) -> Remainder:
    """Return the components left once the queries `asked` are answered."""
    is_open = np.ones(len(instance.cost), bool)
    is_open[asked] = False
    if instance.queries == "vertex":
        edges = np.flatnonzero(is_open[instance.edges[:, 0]] & is_open[instance.edges[:, 1]])
        weight = instance.weight * is_open
    else:
        edges, weight = np.flatnonzero(is_open), instance.weight
    count, component = label_components(instance.n, instance.edges.take(edges, axis=0))
    weights = np.bincount(component, weight, count)
    return Remainder(component, weights, edges, np.flatnonzero(is_open))


def component_of_queries(instance: Instance, component: np.ndarray) -> np.ndarray:
    """Return the component of each query, given that of each vertex."""
    return component if instance.queries == "vertex" else component[instance.edges[:, 0]]


def split(instance: Instance, left: Remainder, smallest: int = 2) -> tuple[list[Part], np.ndarray]:
    """Return the components with at least `smallest` queries, and the queries of the others."""
    count = len(left.weight)
    if count == 1 and len(left.queries) == len(instance.cost) >= smallest:
        return [Part(instance, left.queries)], left.queries[:0]
    owner = component_of_queries(instance, left.component)[left.queries]
    is_large = np.bincount(owner, minlength=count) >= smallest
    if not is_large.any():
        return [], left.queries
    vertex_start, vertices = group_by(left.component, count)
    edge_start, by_component = group_by(left.component[instance.edges[left.edges, 0]], count)
    edges = left.edges[by_component]
    local = np.empty(instance.n, np.int64)
    local[vertices] = np.arange(instance.n) - vertex_start[left.component[vertices]]
    ends = local[instance.edges.take(edges, axis=0)]
    parts = []
    for component in np.flatnonzero(is_large).tolist():
        members = vertices[vertex_start[component] : vertex_start[component + 1]]
        span = slice(edge_start[component], edge_start[component + 1])
        queries = members if instance.queries == "vertex" else edges[span]
        parts.append(Part(instance._part(ends[span], members, queries), queries))
    return parts, left.queries[~is_large[owner]]


def components(instance: Instance, smallest: int = 2) -> tuple[list[Part], np.ndarray]:
    """Return `split` of the whole instance, before any query."""
    return split(instance, remainder(instance, np.empty(0, np.int64)), smallest)
