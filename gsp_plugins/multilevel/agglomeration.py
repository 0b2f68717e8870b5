"""An order of edge queries from the bottom up: average linkage, many merges a round.

Two clusters are as similar as the cost of the edges between them over the product of their
weights. Each round makes the merges that are nearly the best for both of their clusters.
"""

from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import helper, inline, kernel
from gsp_plugins.multilevel.coarsening import contract
from gsp_plugins.multilevel.pieces import Pieces, Source, load, new_pieces, source_of
from gsp_plugins.multilevel.workspace import NONE, Levels, Scratch, new_levels, new_scratch
from gsp_plugins.multilevel.tune import T, TUNE

_WORK_PER_CALL = 20_000_000  # Arcs scanned before the kernel returns to Python.


class _History(NamedTuple):
    """A cluster is named by one of its vertices; a name ends when its cluster joins another."""

    name: np.ndarray  # Of each current cluster.
    joined: np.ndarray  # The name that each name joined.
    joined_at: np.ndarray  # The number of that merge.
    merges: np.ndarray  # One entry: how many there have been.


@inline
def _find_favourites(clusters: Levels, scratch: Scratch) -> None:
    favourite, similarity = scratch.queue, scratch.amount
    for cluster in range(clusters.first[1]):
        best = 0.0
        for arc in range(clusters.start[cluster], clusters.start[cluster + 1]):
            rating = clusters.strength[arc] / clusters.weight[clusters.target[arc]]
            if rating > best:
                best, favourite[cluster] = rating, clusters.target[arc]
        similarity[cluster] = best / clusters.weight[cluster]
        scratch.label[cluster] = cluster
        scratch.other_amount[cluster] = 0.0


@inline
def _merge_round(clusters: Levels, scratch: Scratch, history: _History, tune) -> None:
    """Set ``scratch.label`` to the cluster that each joins. The most similar pair always merges."""
    favourite, leader = scratch.queue, scratch.label
    similarity, gained = scratch.amount, scratch.other_amount
    for cluster in range(clusters.first[1]):
        host = favourite[cluster]
        if gained[cluster] > 0 or leader[host] != host:
            continue
        is_full = gained[host] > (tune[T.AGROW] - 1) * clusters.weight[host]
        if is_full or similarity[cluster] * tune[T.AGG] < similarity[host]:
            continue
        leader[cluster] = host
        gained[host] += clusters.weight[cluster]
        history.joined[history.name[cluster]] = history.name[host]
        history.joined_at[history.name[cluster]] = history.merges[0]
        history.merges[0] += 1


@kernel
def _merge_rounds(clusters: Levels, spare: Levels, scratch: Scratch, history: _History, tune) -> bool:
    """Run rounds for one call's work, and say whether the two sets of levels traded places."""
    done, traded = 0, False
    while clusters.first[1] > 1 and done < _WORK_PER_CALL:
        count = clusters.first[1]
        done += clusters.start[count]
        _find_favourites(clusters, scratch)
        _merge_round(clusters, scratch, history, tune)
        spare.first[1] = contract(clusters, 0, count, scratch, spare, 0)
        for cluster in range(count):
            if scratch.label[cluster] == cluster:
                history.name[clusters.coarse[cluster]] = history.name[cluster]
        clusters, spare, traded = spare, clusters, not traded
    return traded


@kernel
def _date_edges(edges: np.ndarray, history: _History, date: np.ndarray) -> None:
    """Set the merge that joins each edge's ends. Dates rise along `joined`."""
    for edge in range(len(edges)):
        first, second = edges[edge, 0], edges[edge, 1]
        while first != second:
            if history.joined_at[first] > history.joined_at[second]:
                first, second = second, first
            date[edge] = history.joined_at[first]
            first = history.joined[first]


@kernel
def _load_whole(source: Source, pieces: Pieces, levels: Levels) -> None:
    load(source, pieces, 0, len(pieces.members), levels)


def agglomerate(instance: Instance) -> np.ndarray:
    """Return all edges of a connected instance, those of the last merge first."""
    n, arcs = instance.n, len(instance.indices)
    clusters, spare, scratch = new_levels(n, arcs), new_levels(n, arcs), new_scratch(n)
    _load_whole(source_of(instance), new_pieces(instance), clusters)
    history = _History(np.arange(n), np.full(n, NONE), np.full(n, n), np.zeros(1, np.int64))
    while clusters.first[1] > 1:
        if _merge_rounds(clusters, spare, scratch, history, TUNE):
            clusters, spare = spare, clusters
    date = np.empty(len(instance.edges), np.int64)
    _date_edges(instance.edges, history, date)
    return np.argsort(-date, kind="stable")
