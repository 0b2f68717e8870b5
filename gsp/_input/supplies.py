"""Any supported graph as a `Supply`: its sources, its valves, and which way its edges pass."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from gsp._input.graphs import problem_of, records_of
from gsp._input.limits import flags_of
from gsp._input.numbers import checked
from gsp._input.values import Records, listed_for_vertices
from gsp._model.notices import warn
from gsp._model.problem import Problem
from gsp._model.spelling import plain_label, quoted
from gsp._model.supply import Supply
from gsp._plugin.backend import GraphData


def is_epanet(graph_attributes: Mapping[Any, Any]) -> bool:
    """Say whether a graph's attributes mean what they do in one that was read from EPANET."""
    return isinstance(name := graph_attributes.get("format"), str) and name == "epanet"


def is_operable(link: Mapping[Any, Any]) -> bool:
    """Say whether a crew can work at a link of an EPANET network: no pump, and not closed."""
    is_idle = link.get("kind") == "pump" or link.get("status") == "closed"
    return not is_idle and link.get("operable") is not False


def _is_vertex(problem: Problem, value: Any) -> bool:
    return isinstance(value, Hashable) and value in problem.positions


def _listed_sources(problem: Problem, data: GraphData, sources: Any) -> np.ndarray:
    """Take one vertex, a collection of them, or flags that are spelt as other values are."""
    is_view = type(sources).__module__.startswith("networkx.")
    is_lookup = isinstance(sources, str) or hasattr(sources, "keys") or callable(sources)
    if _is_vertex(problem, sources) or not (is_lookup or isinstance(sources, Iterable)):
        sources = [sources]
    elif is_view or not is_lookup:
        sources = list(sources)
    elif isinstance(sources, str) and sources not in data.vertex_attributes:
        raise ValueError(f"sources={sources!r} is neither a vertex nor an attribute of vertices")
    if not isinstance(sources, list) or {*map(type, sources)} & {bool, np.bool_}:
        values = [value or False for value in listed_for_vertices(data, "sources", sources)]
        return flags_of("sources", values, lambda index: f"vertex {quoted(data.vertices[index])}")
    is_source = np.zeros(len(problem.labels), bool)
    for source in sources:
        if not _is_vertex(problem, source):
            raise ValueError(f"the source {quoted(source)} is not a vertex of the graph")
        is_source[problem.positions[source]] = True
    return is_source


def _sources(problem: Problem, data: GraphData, sources: Any) -> np.ndarray:
    if sources is not None:
        is_source = _listed_sources(problem, data, sources)
    else:
        is_source = np.isin(np.arange(len(problem.labels)), problem.captions.sources)
    if not is_source.any():
        raise ValueError("the network has no source; name the vertices that feed it as the sources")
    return is_source


def _leaves(upstream: Any, ends: list[Any]) -> list[bool]:
    if upstream not in ends:
        raise ValueError(
            f"the edge {quoted(tuple(ends))} has upstream={quoted(upstream)}, which is neither of "
            "its ends; if the vertices were renamed, rename that attribute's values too"
        )
    return [end == upstream for end in ends]


def _passes(records: Records, count: int) -> np.ndarray:
    """Return whether each edge passes from its earlier vertex to its later one, and back."""
    data, pairs = records.data, records.pairs
    passes = np.tile([True, not data.directed], (len(pairs), 1))
    if is_epanet(data.graph_attributes):
        for row, upstream in enumerate(data.edge_attributes.get("upstream", ())):
            if upstream is not None:
                passes[row] &= _leaves(upstream, [data.vertices[end] for end in pairs[row]])
        statuses = data.edge_attributes.get("status", ())
        passes[[row for row, status in enumerate(statuses) if status == "closed"]] = False
    passes = np.where(pairs[:, :1] < pairs[:, 1:], passes, passes[:, ::-1])[records.rows]
    of_edges = np.zeros((count, 2), bool)
    np.logical_or.at(of_edges, records.edges(), passes)
    return of_edges


def _demand(data: GraphData) -> np.ndarray | None:
    """Return the attribute ``demand`` if it holds numbers. Nobody named it, so it may not."""
    with suppress(Exception):
        values = [0 if value is None else value for value in data.vertex_attributes["demand"]]
        demand = np.array(values, float).reshape(len(data.vertices)).clip(0)
        return demand if 0 < demand.sum() < np.inf else None
    return None


def read_supply(
    graph: Any,
    sources: Any,
    cost: Any,
    weight: Any,
    edge_weight: Any,
    queryable: Any,
    resolution: Any,
    test_cost: Any,
) -> Supply:
    """Apply the input rules. Parallel valves are turned in one operation, at the highest cost."""
    records = records_of(graph)
    data, test_cost = records.data, checked([test_cost], lambda _: "test_cost").item()
    if queryable is None and is_epanet(data.graph_attributes):
        queryable = lambda u, v, link: is_operable(link)  # noqa: E731
    problem = problem_of(
        records, cost, weight, "edge", edge_weight, queryable, resolution, np.maximum
    )
    if not isinstance(problem.labels, range):  # A crew reads `search.shut` as Python prints it.
        problem = replace(problem, labels=tuple(map(plain_label, problem.labels)))
    is_source, passes = _sources(problem, data, sources), _passes(records, len(problem.edges))
    captions = replace(problem.captions, sources=tuple(np.flatnonzero(is_source).tolist()))
    supply = Supply(
        replace(problem, captions=captions), is_source, passes, test_cost, _demand(data)
    )
    if len(unfed := np.flatnonzero(~supply.is_fed)):
        warn(
            f"no source reaches {quoted(problem.labels[unfed[0]])} even with every valve open, "
            f"so it is left out of the search ({len(unfed)} such vertices in all)"
        )
    return supply
