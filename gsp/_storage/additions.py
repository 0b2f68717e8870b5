"""The fields that version 2 adds: limits, the names of edges, and coordinates."""

from dataclasses import replace
from typing import Any

import numpy as np

from gsp._input.limits import checked_resolution
from gsp._input.numbers import checked
from gsp._model.captions import Captions
from gsp._model.problem import Limits, Problem


def additions(problem: Problem) -> dict[str, Any]:
    """Return the fields as JSON values."""
    limits, names, edge_weight = problem.limits, problem.captions.edge_names, problem.edge_weight
    return {
        "edge_weight": None if edge_weight is None else edge_weight.tolist(),
        "queryable": None if limits is None else limits.queryable.tolist(),
        "resolution": None if limits is None else limits.resolution,
        "edge_names": None if names is None else list(map(list, names)),
        "coordinates": {
            name: [None if x != x else [x, y] for x, y in points.tolist()]
            for name, points in problem.captions.coordinates.items()
        },
    }


def _list_of(values: Any, name: str, count: int) -> list[Any]:
    if not isinstance(values, list) or len(values) != count:
        raise ValueError(f"its {name} must be a list of {count} values")
    return values


def _limits(problem: Problem, fields: dict[str, Any]) -> Limits | None:
    edge_weight, resolution = fields["edge_weight"], checked_resolution(fields["resolution"])
    if edge_weight is None and resolution is None and fields["queryable"] is None:
        return None
    queryable = _list_of(fields["queryable"], "queryable", len(problem.cost))
    if not all(isinstance(flag, bool) for flag in queryable):
        raise ValueError("its queryable must hold true and false")
    if edge_weight is not None:
        edge_weight = _list_of(edge_weight, "edge_weight", len(problem.edges))
        edge_weight = checked(edge_weight, lambda index: f"edge_weight {index}")
    return Limits(edge_weight, np.array(queryable, bool), resolution)


def _captions(problem: Problem, fields: dict[str, Any]) -> Captions:
    names, n = fields["edge_names"], len(problem.labels)
    if names is not None:
        names = list(map(tuple, _list_of(names, "edge_names", len(problem.edges))))
        if not all(isinstance(name, str) for own in names for name in own):
            raise ValueError("its edge_names must hold text")
    coordinates = {}
    for name, points in dict(fields["coordinates"]).items():
        rows = [point or [None, None] for point in _list_of(points, "coordinates", n)]
        coordinates[name] = np.array(rows, float).reshape(n, 2)
    return Captions(names, coordinates)


def with_additions(problem: Problem, fields: dict[str, Any]) -> Problem:
    """Return a problem with the checked fields added."""
    return replace(problem, limits=_limits(problem, fields), captions=_captions(problem, fields))
