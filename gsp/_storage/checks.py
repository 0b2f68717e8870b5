"""Checking the fields of a JSON document, and turning them into those of a tree or a plan."""

import math
from typing import Any

import numpy as np

from gsp._input.limits import checked_resolution
from gsp._input.numbers import LARGEST_VALUE, checked
from gsp._model.captions import MAP_UNITS, is_unit
from gsp._model.instance import Instance, check_objective
from gsp._storage.fields import ISOLATION, TREE, Saved, SavedPlan, saved_in
from gsp._storage.labels import decoded


def _indices(fields: dict[str, Any], name: str) -> np.ndarray:
    array = np.array(fields[name])
    if array.size and array.dtype.kind != "i":
        raise ValueError(f"{name} must hold integers")
    return array.astype(np.int64)


def _list_of(values: Any, name: str, count: int) -> list[Any]:
    if not isinstance(values, list) or len(values) != count:
        raise ValueError(f"its {name} must be a list of {count} values")
    return values


def _checked_version_1(fields: dict[str, Any]) -> dict[str, Any]:
    labels = tuple(map(decoded, fields["vertices"]))
    edges, order = _indices(fields, "edges").reshape(-1, 2), _indices(fields, "order")
    cost = checked(fields["cost"], lambda index: f"cost {index}")
    weight = checked(fields["weight"], lambda index: f"weight {index}")
    Instance(edges, cost, weight, fields["queries"])  # Checks them against each other.
    if not len(set(labels)) == len(labels) == len(weight):
        raise ValueError("it needs one distinct label for each weight")
    if np.any(edges[:, 0] > edges[:, 1]) or np.any(np.diff(edges @ [len(labels), 1]) < 0):
        raise ValueError("its edges are not sorted")
    for name, least in (("guarantee", 1), ("lower_bound", 0)):
        value = fields[name]
        if value is not None and not (type(value) in (int, float) and least <= value < math.inf):
            raise ValueError(f"its {name} is {value!r}")
    return {"vertices": labels, "edges": edges, "cost": cost, "weight": weight, "order": order}


def _checked_limits(fields: dict[str, Any]) -> dict[str, Any]:
    edge_weight, resolution = fields["edge_weight"], checked_resolution(fields["resolution"])
    if edge_weight is None and resolution is None and fields["queryable"] is None:
        return {}
    flags = _list_of(fields["queryable"], "queryable", len(fields["cost"]))
    if not all(isinstance(flag, bool) for flag in flags):
        raise ValueError("its queryable must hold true and false")
    if edge_weight is not None:
        edge_weight = _list_of(edge_weight, "edge_weight", len(fields["edges"]))
        edge_weight = checked(edge_weight, lambda index: f"edge_weight {index}")
    return {"edge_weight": edge_weight, "queryable": np.array(flags, bool)}


def _names(fields: dict[str, Any], field: str) -> list[tuple[str, ...]] | None:
    if fields[field] is None:
        return None
    names = list(map(tuple, _list_of(fields[field], field, len(fields["edges"]))))
    if not all(isinstance(name, str) for own in names for name in own):
        raise ValueError(f"its {field} must hold text")
    return names


def _checked_captions(fields: dict[str, Any]) -> dict[str, Any]:
    coordinates, n = {}, len(fields["vertices"])
    for name, points in dict(fields["coordinates"]).items():
        rows = [point or [None, None] for point in _list_of(points, "coordinates", n)]
        coordinates[name] = np.array(rows, float).reshape(n, 2)
    return {"edge_names": _names(fields, "edge_names"), "coordinates": coordinates}


def _checked_version_3(fields: dict[str, Any]) -> dict[str, Any]:
    is_valid = {
        "kind": fields["kind"] in (TREE, ISOLATION),
        "unit": fields["unit"] is None or is_unit(fields["unit"]),
        "map_unit": fields["map_unit"] in (None, *MAP_UNITS),
    }
    for name in is_valid:
        if not is_valid[name]:
            raise ValueError(f"its {name} is {fields[name]!r}")
    sources = _indices(fields, "sources")
    if sources.ndim != 1 or np.any((sources < 0) | (sources >= len(fields["vertices"]))):
        raise ValueError("its sources are out of range")
    shapes = {edge: np.array(bends, float) for edge, bends in fields["shapes"]}
    for edge, bends in shapes.items():
        is_edge = type(edge) is int and 0 <= edge < len(fields["edges"])
        if not (is_edge and bends.shape[1:] == (2,) and np.all(abs(bends) <= LARGEST_VALUE)):
            raise ValueError("its shapes must each be an edge and a list of points")
    keys = _names(fields, "edge_keys")
    return {"sources": tuple(sources.tolist()), "shapes": shapes, "edge_keys": keys}


def _checked_plan(fields: dict[str, Any]) -> dict[str, Any]:
    n, m, nodes = len(fields["vertices"]), len(fields["edges"]), len(fields["dry"])
    limits = {"line": n, "valves": m, "children": nodes, "span": len(fields["line"]) + 1}
    plan = {name: _indices(fields, name) for name in (*limits, "starts")}
    for name, limit in limits.items():
        if np.any((plan[name] >= limit) | (plan[name] < -(name == "children"))):
            raise ValueError(f"its {name} are out of range")
    children, starts = plan["children"].reshape(nodes, 2), plan["starts"].reshape(nodes + 1)
    tests = np.flatnonzero(children[:, 0] >= 0)
    is_tree = np.array_equal(np.sort(children[tests].ravel()), np.arange(1, nodes))
    if not (
        nodes and is_tree and np.all(tests < children[tests].T) and np.all(np.diff(starts) >= 0)
    ):
        raise ValueError("its tests do not form a tree")
    if np.any(np.diff(plan["span"].reshape(nodes, 2)) <= 0) or starts[-1] != len(plan["valves"]):
        raise ValueError("its tests do not fit their candidates and valves")
    return plan | {
        "passes": np.array(fields["passes"], bool).reshape(m, 2),
        "test_cost": checked([fields["test_cost"]], lambda _: "test_cost").item(),
        "dry": np.array(fields["dry"], float),
    }


def checked_contents(fields: dict[str, Any]) -> Saved | SavedPlan:
    """Return what the fields hold. A fault in them raises a built-in error of some kind."""
    fields |= _checked_version_1(fields)
    if fields["version"] >= 2:
        fields |= _checked_limits(fields) | _checked_captions(fields)
    if fields["version"] >= 3:
        check_objective(fields.get("objective", "average"))
        fields |= _checked_version_3(fields)
    if fields.get("kind") == ISOLATION:
        fields |= _checked_plan(fields)
    if isinstance(saved := saved_in(fields), SavedPlan):
        return saved
    order = np.sort(fields["order"])
    if not np.array_equal(np.intersect1d(order, np.arange(len(fields["cost"]))), order):
        raise ValueError("its order does not hold every query once")
    reduction = saved.problem.reduction
    # A file may stem from a release that rounded huge integers, and so asked other queries.
    asked = order if reduction.exact else np.sort(reduction.tree_of(saved.order).order)
    if not np.array_equal(asked, order):
        raise ValueError("its order does not hold every query once that is asked, and no other")
    return saved
