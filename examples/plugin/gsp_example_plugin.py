"""A plugin that adds the oracle "hubs", and a backend for dictionaries of neighbours."""

from typing import Any

import numpy as np

import gsp


class Hubs(gsp.Oracle):
    """Ask the vertices with the most neighbours first."""

    def __init__(self, at_once: int = 1) -> None:
        self.at_once = at_once

    def cut(self, instance: gsp.Instance, context: gsp.Context) -> list[int]:
        """Return the busiest vertices that may be asked."""
        allowed = np.flatnonzero(instance.queryable)
        degrees = np.diff(instance.indptr)[allowed]
        return allowed[np.argsort(-degrees, kind="stable")[: self.at_once]].tolist()


class Dictionaries(gsp.Backend):
    """Reads {vertex: neighbours}, in which an edge may be listed from either end or from both."""

    def accepts(self, graph: object) -> bool:
        """Say whether this is a dictionary."""
        return isinstance(graph, dict)

    def read(self, graph: dict[Any, list[Any]]) -> gsp.GraphData:
        """Return the vertices, and the edges as pairs of their positions."""
        vertices = list(dict.fromkeys([*graph, *(v for around in graph.values() for v in around)]))
        position = {vertex: index for index, vertex in enumerate(vertices)}
        pairs = ((position[u], position[v]) for u, around in graph.items() for v in around)
        return gsp.GraphData(vertices, sorted({(min(pair), max(pair)) for pair in pairs}))


@gsp.hookimpl
def gsp_oracles() -> dict[str, type[gsp.Oracle]]:
    """Offer the oracle by name."""
    return {"hubs": Hubs}


@gsp.hookimpl
def gsp_backends() -> dict[str, gsp.Backend]:
    """Offer the backend by name."""
    return {"dict": Dictionaries()}
