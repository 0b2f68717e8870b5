"""A tree as the fields of the saved format, in built-in types and arrays.

A pickle holds these as they are, and a saved file as JSON. docs/saved-trees.md describes them.
"""

from typing import Any, NamedTuple

import numpy as np

from gsp._model.captions import Captions
from gsp._model.problem import Limits, Problem
from gsp._model.supply import Supply, ValveTree

FORMAT = "gsp-tree"
VERSION = 3
TREE, ISOLATION = "tree", "isolation"  # The values of the field "kind".
_CAPTIONS_OF_VERSION_3 = ("unit", "map_unit", "shapes", "sources", "edge_keys")


class Saved(NamedTuple):
    """All that a tree is made from."""

    problem: Problem
    order: np.ndarray
    guarantee: float | None
    bound: float | None


class SavedPlan(NamedTuple):
    """All that a plan of isolation tests is made from."""

    supply: Supply
    tree: ValveTree

    @property
    def problem(self) -> Problem:
        """The graph, with its valves as the queries."""
        return self.supply.problem


def fields_of(saved: Saved | SavedPlan) -> dict[str, Any]:
    """Return the fields of the lowest version that holds a tree or a plan."""
    problem, limits, captions = saved.problem, saved.problem.limits, saved.problem.captions
    _, order, guarantee, bound = saved if isinstance(saved, Saved) else (None, [], None, None)
    fields = {
        "format": FORMAT,
        "version": 1,
        "queries": problem.queries,
        "guarantee": guarantee,
        "lower_bound": bound,
        "vertices": problem.labels,
        "edges": problem.edges,
        "cost": problem.cost,
        "weight": problem.weight,
        "order": order,
    }
    added: dict[str, Any] = {
        "edge_weight": limits.edge_weight,
        "queryable": None if problem.is_ordinary else limits.queryable,
        "resolution": limits.resolution,
        "edge_names": captions.edge_names,
        "coordinates": captions.coordinates_to_save,
    }
    latest = {name: getattr(captions, name) for name in _CAPTIONS_OF_VERSION_3}
    if isinstance(saved, SavedPlan):
        supply = saved.supply
        latest |= {"kind": ISOLATION, "sources": tuple(np.flatnonzero(supply.is_source).tolist())}
        latest |= {"passes": supply.passes, "test_cost": supply.test_cost, **saved.tree._asdict()}
        return fields | added | latest | {"version": 3}
    if any(latest.values()) or problem.objective != "average":
        own = {"kind": TREE, "objective": problem.objective, "version": 3}
        return fields | added | latest | own
    is_plain = problem.is_ordinary and added["edge_names"] is None and not added["coordinates"]
    return fields if is_plain else fields | added | {"version": 2}


def check_version(version: Any, source: object) -> None:
    """Refuse what a later release wrote."""
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"{source} has the newer format version {version}, and this gsp reads up to {VERSION}; "
            "upgrade gsp"
        )


def saved_in(fields: dict[str, Any]) -> Saved | SavedPlan:
    """Undo `fields_of`."""
    values = [fields[name] for name in ("vertices", "edges", "cost", "weight", "queries")]
    if fields["version"] >= 2:
        limits = Limits(fields["edge_weight"], fields["queryable"], fields["resolution"])
        latest = {name: fields[name] for name in _CAPTIONS_OF_VERSION_3 if fields["version"] >= 3}
        captions = Captions(fields["edge_names"], fields["coordinates"], were_stored=True, **latest)
        values += [None if limits.queryable is None else limits, captions]
    if fields["version"] >= 3:
        values.append(fields.get("objective", "average"))
    if fields.get("kind") == ISOLATION:
        is_source = np.isin(np.arange(len(fields["vertices"])), fields["sources"])
        supply = Supply(Problem(*values), is_source, fields["passes"], fields["test_cost"])
        return SavedPlan(supply, ValveTree(*(fields[name] for name in ValveTree._fields)))
    return Saved(Problem(*values), fields["order"], fields["guarantee"], fields["lower_bound"])
