"""A tree as the fields of the saved format, in built-in types and arrays.

A pickle holds these as they are, and a saved file as JSON. docs/saved-trees.md describes them.
"""

from typing import Any, NamedTuple

import numpy as np

from gsp._model.captions import Captions
from gsp._model.problem import Limits, Problem

FORMAT = "gsp-tree"
VERSION = 2


class Saved(NamedTuple):
    """All that a tree is made from."""

    problem: Problem
    order: np.ndarray
    guarantee: float | None
    bound: float | None


def fields_of(saved: Saved) -> dict[str, Any]:
    """Return the fields of the lowest version that holds a tree."""
    problem, limits = saved.problem, saved.problem.limits
    fields = {
        "format": FORMAT,
        "version": 1,
        "queries": problem.queries,
        "guarantee": saved.guarantee,
        "lower_bound": saved.bound,
        "vertices": problem.labels,
        "edges": problem.edges,
        "cost": problem.cost,
        "weight": problem.weight,
        "order": saved.order,
    }
    added = {
        "edge_weight": limits.edge_weight,
        "queryable": None if problem.is_ordinary else limits.queryable,
        "resolution": limits.resolution,
        "edge_names": problem.captions.edge_names,
        "coordinates": problem.captions.coordinates_to_save,
    }
    is_plain = problem.is_ordinary and added["edge_names"] is None and not added["coordinates"]
    return fields if is_plain else fields | added | {"version": 2}


def check_version(version: Any, source: object) -> None:
    """Refuse what a later release wrote."""
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"{source} has the newer format version {version}, and this gsp reads up to {VERSION}; "
            "upgrade gsp"
        )


def saved_in(fields: dict[str, Any]) -> Saved:
    """Undo `fields_of`."""
    values = [fields[name] for name in ("vertices", "edges", "cost", "weight", "queries")]
    if fields["version"] == 2:
        limits = Limits(fields["edge_weight"], fields["queryable"], fields["resolution"])
        captions = Captions(fields["edge_names"], fields["coordinates"], were_stored=True)
        values += [None if limits.queryable is None else limits, captions]
    return Saved(Problem(*values), fields["order"], fields["guarantee"], fields["lower_bound"])
