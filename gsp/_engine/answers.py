"""Asking an oracle about either kind of query, and checking what comes back."""

import math
import numbers
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from gsp._model.instance import Instance
from gsp._plugin.oracle import Answer, Context
from gsp._plugin.selection import NamedOracle


class Reply(NamedTuple):
    """A checked answer, in terms of the instance that the core asked about."""

    queries: np.ndarray
    side: np.ndarray | None = None
    ratio_bound: float | None = None
    separator_slack: float | None = None
    tree_factor: float | None = None


def _indices(oracle: NamedOracle, given: Any, count: int, kind: str) -> np.ndarray:
    """Return distinct indices below `count`. A set is sorted, so that its order is fixed."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise oracle.wrong(f"it returned {given!r}, not a sequence of {kind} indices")
    if not (isinstance(given, np.ndarray) and given.ndim == 1 and given.dtype.kind in "iu"):
        items = (
            given.reshape(-1, *given.shape[1:]) if isinstance(given, np.ndarray) else list(given)
        )
        for item in items:
            if isinstance(item, bool) or not isinstance(item, numbers.Integral):
                raise oracle.wrong(f"{item!r} is not the index of a {kind}")
        given = np.array(sorted(items) if isinstance(given, set | frozenset) else items, object)
    if len(given) and not 0 <= given.min() <= given.max() < count:
        stray = given[(given < 0) | (given >= count)][0]
        raise oracle.wrong(f"there is no {kind} {stray}; the instance has {count}")
    indices = given.astype(np.int64)
    uses = np.bincount(indices)
    if uses.max(initial=0) > 1:
        raise oracle.wrong(f"it chose {kind} {uses.argmax()} twice")
    return indices


def _claim(oracle: NamedOracle, answer: Answer, name: str, low: float, high: float) -> float | None:
    value = getattr(answer, name)
    if value is not None and not (isinstance(value, numbers.Real) and low <= float(value) < high):
        raise oracle.wrong(f"its {name} is {value!r}, which is not in [{low}, {high})")
    return None if value is None else float(value)


def _checked(oracle: NamedOracle, instance: Instance, answer: Any) -> Reply:
    if not isinstance(answer, Answer):
        answer = Answer(answer)
    queries = _indices(oracle, answer.queries, len(instance.cost), instance.queries)
    if not len(queries):
        raise oracle.wrong("it chose no query")
    reply = Reply(
        queries,
        None if answer.side is None else _indices(oracle, answer.side, instance.n, "vertex"),
        _claim(oracle, answer, "ratio_bound", 0, math.inf),
        _claim(oracle, answer, "separator_slack", 0, 1),
        _claim(oracle, answer, "tree_factor", 1, math.inf),
    )
    if reply.tree_factor is not None and len(queries) < instance.queryable.sum():
        raise oracle.wrong("it gave a tree_factor, but not every query")
    return reply


def _from_subdivision(instance: Instance, reply: Reply) -> Reply:
    """Translate a reply about the subdivision, in which vertex n + i stands for edge i.

    An oracle that ignores ``queryable`` may choose an original vertex. That means all of its
    edges, which is what it was priced at, but no proof carries over.
    """
    n = instance.n
    if reply.queries.min() >= n:
        side = None if reply.side is None else reply.side[reply.side < n]
        return reply._replace(queries=reply.queries - n, side=side)
    rank = np.full(n + len(instance.edges), len(reply.queries))
    rank[reply.queries] = np.arange(len(reply.queries))
    edge_rank = np.minimum(rank[n:], rank[instance.edges].min(axis=1))
    chosen = np.flatnonzero(edge_rank < len(reply.queries))
    return Reply(chosen[np.argsort(edge_rank[chosen], kind="stable")])


def _within_limits(oracle: NamedOracle, instance: Instance, reply: Reply) -> Reply:
    """Put the queries around each chosen zone in its place. Only a whole tree's proof holds.

    The proofs about single steps need the paper's model.
    """
    if instance.queryable[reply.queries].all():
        queries = reply.queries
    else:
        unchosen = len(reply.queries)
        rank = np.full(instance.n, unchosen)
        rank[reply.queries] = np.arange(unchosen)
        of_zones = np.where(instance.queryable, unchosen, rank)
        np.minimum.at(rank, instance.edges.ravel(), of_zones[instance.edges[:, ::-1]].ravel())
        queries = np.flatnonzero(instance.queryable & (rank < unchosen))
        queries = queries[np.argsort(rank[queries], kind="stable")]
    is_faithful = np.array_equal(queries, reply.queries[instance.queryable[reply.queries]])
    is_proved = is_faithful and oracle.honours_limits
    return Reply(queries, tree_factor=reply.tree_factor if is_proved else None)


def ask(oracle: NamedOracle, instance: Instance, context: Context, one_cut: bool = False) -> Reply:
    """Return an oracle's answer for a connected instance of positive weight."""
    method = "ratio_cut" if one_cut and oracle.offers("ratio_cut") else "cut"
    if instance.queries == "edge" and not oracle.offers("cut_edges"):
        subdivision = instance.subdivision()
        answer = oracle.call(method, subdivision, context)
        return _from_subdivision(instance, _checked(oracle, subdivision, answer))
    if instance.queries == "edge" and method == "cut":
        method = "cut_edges"
    reply = _checked(oracle, instance, oracle.call(method, instance, context))
    return _within_limits(oracle, instance, reply) if instance.has_limits else reply
