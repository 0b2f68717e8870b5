"""Writing and checking the JSON document. docs/saved-trees.md describes it."""

import hashlib
import json
import math
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gsp._input.numbers import checked
from gsp._model.instance import Instance
from gsp._model.problem import Problem
from gsp._storage.additions import additions, with_additions
from gsp._storage.atomic import write_atomically
from gsp._storage.labels import decoded, encoded

FORMAT = "gsp-tree"
VERSION = 2


class Saved(NamedTuple):
    """All that a tree is made from."""

    problem: Problem
    order: np.ndarray
    guarantee: float | None
    bound: float | None


def _digest(fields: dict[str, Any]) -> str:
    text = json.dumps(fields, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def write_tree(path: str | os.PathLike[str], saved: Saved) -> None:
    """Write a document with one field to a line."""
    problem = saved.problem
    fields = {
        "format": FORMAT,
        "version": 1 if problem.limits is None and not problem.captions else 2,
        "queries": problem.queries,
        "guarantee": saved.guarantee,
        "lower_bound": saved.bound,
        "vertices": encoded(problem.labels),
        "edges": problem.edges.tolist(),
        "cost": problem.cost.tolist(),
        "weight": problem.weight.tolist(),
        "order": saved.order.tolist(),
    }
    if fields["version"] == 2:
        fields |= additions(problem)
    fields["sha256"] = _digest(fields)
    lines = [
        f'"{name}": {json.dumps(value, separators=(",", ":"))}' for name, value in fields.items()
    ]
    write_atomically(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode())


def _indices(fields: dict[str, Any], name: str) -> np.ndarray:
    array = np.array(fields[name])
    if array.size and array.dtype.kind != "i":
        raise ValueError(f"{name} must hold integers")
    return array.astype(np.int64)


def _claim(fields: dict[str, Any], name: str, least: int) -> float | None:
    value = fields[name]
    if value is not None and not (type(value) in (int, float) and least <= value < math.inf):
        raise ValueError(f"its {name} is {value!r}")
    return value


def _read_fields(fields: dict[str, Any]) -> Saved:
    if fields.pop("sha256") != _digest(fields):
        raise ValueError("its contents do not match its checksum")
    labels = tuple(map(decoded, fields["vertices"]))
    edges, order = _indices(fields, "edges").reshape(-1, 2), _indices(fields, "order")
    cost = checked(fields["cost"], lambda index: f"cost {index}")
    weight = checked(fields["weight"], lambda index: f"weight {index}")
    Instance(edges, cost, weight, fields["queries"])  # Checks them against each other.
    if not len(set(labels)) == len(labels) == len(weight):
        raise ValueError("it needs one distinct label for each weight")
    if np.any(edges[:, 0] > edges[:, 1]) or np.any(np.diff(edges @ [len(labels), 1]) < 0):
        raise ValueError("its edges are not sorted")
    problem = Problem(labels, edges, cost, weight, fields["queries"])
    if fields["version"] == 2:
        problem = with_additions(problem, fields)
    are_queries = np.isin(order, np.arange(len(cost))).all() and len(set(order.tolist())) == len(
        order
    )
    if not are_queries or (problem.limits is None and len(order) < len(cost)):
        raise ValueError("its order does not hold every query once")
    if problem.limits is not None and not np.array_equal(problem.tree_of(order).order, order):
        raise ValueError("its order does not hold just the queries that are asked")
    return Saved(problem, order, _claim(fields, "guarantee", 1), _claim(fields, "lower_bound", 0))


def read_tree(path: str | os.PathLike[str]) -> Saved:
    """Read a document of any version up to this one."""
    try:
        fields = json.loads(Path(path).read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is damaged or is not a saved tree: bad JSON ({error})") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise ValueError(f"{path} is not a saved tree: its format is not {FORMAT!r}")
    version = fields.get("version")
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"{path} has the newer format version {version}, and this gsp reads up to {VERSION}; "
            "upgrade gsp"
        )
    try:
        if version not in (1, 2):
            raise ValueError(f"its version is {version!r}")
        return _read_fields(fields)
    except KeyError as error:
        raise ValueError(f"{path} is damaged: it has no field {error}") from None
    except (ValueError, TypeError, RecursionError) as error:
        raise ValueError(f"{path} is damaged: {error}") from None
