"""Asking a vertex earlier: pricing and making the moves up its own root path.

Without the vertex, its subtree falls into pieces. Each ancestor that it passes adopts the pieces
that it touches and becomes a piece itself. To learn which those are, the edges of every piece
but one are scanned and filed under the ancestors they reach. The edges to that one, the
*unscanned* piece, are what remains of the ancestor's `links`, so a large piece is never walked.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE, find
from gsp._refine.linked_tree import LinkedTree, move, next_in_subtree, waived
from gsp.kernels import helper, inline, random_unit

# Entries of Ascent.counts.
_FILED, _ADOPTED, _PENDING, _PENDING_SIZE, _UNSCANNED, _WORK = range(6)


class Ascent(NamedTuple):
    """Scratch arrays. A piece is named by its top node."""

    counts: np.ndarray
    last_filed: np.ndarray  # Per ancestor: its list of filed edges.
    filed: np.ndarray  # Rows (ancestor, piece at the other end, previous row of the list).
    pending: np.ndarray  # Rows (node, child to leave out): subtrees of the unscanned piece.
    adopted: np.ndarray  # Pieces in the order of their adoption.
    adopter: np.ndarray  # Per adopted piece.
    leader: np.ndarray  # Union-find over the pieces.
    links: np.ndarray  # Per adopted piece: edges to its adopter.
    mass: np.ndarray  # Per piece.
    touches: np.ndarray  # Per ancestor: 1 if it is a neighbour of the rising vertex.


def new_ascent(n: int, m: int) -> Ascent:
    """Return scratch arrays for a graph of n vertices and m edges."""
    return Ascent(
        counts=np.zeros(6, np.int64),
        last_filed=np.full(n, NONE),
        filed=np.empty((m, 3), np.int64),
        pending=np.empty((n, 2), np.int64),
        adopted=np.empty(n, np.int64),
        adopter=np.empty(n, np.int64),
        leader=np.empty(n, np.int64),
        links=np.empty(n, np.int64),
        mass=np.empty(n),
        touches=np.empty(n, np.int64),
    )


@inline
def _file_edges(tree: LinkedTree, ascent: Ascent, node: int, piece: int, above: int) -> None:
    """File a node's edges to the ancestors whose subtrees have more than `above` vertices."""
    ascent.counts[_WORK] += tree.indptr[node + 1] - tree.indptr[node]
    for arc in range(tree.indptr[node], tree.indptr[node + 1]):
        other = tree.indices[arc]
        if tree.size[other] > above:
            row = ascent.counts[_FILED]
            ascent.counts[_FILED] = row + 1
            ascent.filed[row, 0] = other
            ascent.filed[row, 1] = piece
            ascent.filed[row, 2] = ascent.last_filed[other]
            ascent.last_filed[other] = row


@helper
def _scan(tree: LinkedTree, ascent: Ascent, top: int, skipped: int, piece: int, above: int) -> None:
    """File the edges of the subtree of `top`, leaving out that of its child `skipped`."""
    _file_edges(tree, ascent, top, piece, above)
    child = tree.first_child[top]
    while child != NONE:
        node = NONE if child == skipped else child
        while node != NONE:
            _file_edges(tree, ascent, node, piece, above)
            node = next_in_subtree(tree, node, child)
        child = tree.next_sibling[child]


@inline
def _found_piece(
    tree: LinkedTree, ascent: Ascent, top: int, skipped: int, size: int, above: int
) -> None:
    """Account for the new vertices of a piece. The larger of two rivals stays unscanned."""
    counts = ascent.counts
    unscanned = counts[_UNSCANNED]
    if unscanned == NONE or ascent.leader[unscanned] != top:
        if size <= counts[_PENDING_SIZE]:
            _scan(tree, ascent, top, skipped, top, above)
            return
        for row in range(counts[_PENDING]):
            _scan(tree, ascent, ascent.pending[row, 0], ascent.pending[row, 1], unscanned, above)
        counts[_PENDING] = counts[_PENDING_SIZE] = 0
    ascent.pending[counts[_PENDING], 0] = top
    ascent.pending[counts[_PENDING], 1] = skipped
    counts[_PENDING] += 1
    counts[_PENDING_SIZE] += size
    counts[_UNSCANNED] = top


@inline
def _adopt(ascent: Ascent, piece: int, ancestor: int, links: int) -> None:
    if ascent.leader[piece] == piece:
        ascent.leader[piece] = ascent.adopter[piece] = ancestor
        ascent.links[piece] = 0
        ascent.mass[ancestor] += ascent.mass[piece]
        ascent.adopted[ascent.counts[_ADOPTED]] = piece
        ascent.counts[_ADOPTED] += 1
    ascent.links[piece] += links


@inline
def _pass_ancestor(
    tree: LinkedTree, ascent: Ascent, vertex: int, below: int, ancestor: int
) -> None:
    """Work out what an ancestor would adopt. `below` is its child on the way to the vertex."""
    ascent.leader[ancestor] = ancestor
    ascent.mass[ancestor] = tree.mass[ancestor] - tree.mass[below]
    ascent.touches[ancestor] = 0
    row = ascent.last_filed[ancestor]
    while row != NONE:  # Name the pieces before any of them is adopted.
        ascent.filed[row, 1] = find(ascent.leader, ascent.filed[row, 1])
        row = ascent.filed[row, 2]
    unexplained = tree.links[below]
    row = ascent.last_filed[ancestor]
    while row != NONE:
        if ascent.filed[row, 1] == vertex:
            ascent.touches[ancestor] = 1
        else:
            _adopt(ascent, ascent.filed[row, 1], ancestor, 1)
        unexplained -= 1
        row = ascent.filed[row, 2]
    if unexplained > 0:
        _adopt(ascent, ascent.counts[_UNSCANNED], ancestor, unexplained)
    own_size = tree.size[ancestor] - tree.size[below]
    _found_piece(tree, ascent, ancestor, below, own_size, tree.size[ancestor])


@inline
def _take_out(tree: LinkedTree, ascent: Ascent, vertex: int) -> None:
    """Start afresh, with the subtrees of the vertex's children as the pieces."""
    for entry in range(len(ascent.counts)):
        ascent.counts[entry] = 0
    ascent.counts[_UNSCANNED] = NONE
    ascent.leader[vertex] = vertex
    _file_edges(tree, ascent, vertex, vertex, tree.size[vertex])
    child = tree.first_child[vertex]
    while child != NONE:
        ascent.leader[child] = child
        ascent.mass[child] = tree.mass[child]
        _found_piece(tree, ascent, child, NONE, tree.size[child], tree.size[vertex])
        child = tree.next_sibling[child]


@helper
def price_lifting(
    tree: LinkedTree, ascent: Ascent, vertex: int, noise: float, random: np.ndarray
) -> tuple[int, float, int]:
    """Return how many ancestors the vertex should best pass, the change in cost, and the work.

    Every height gets a random discount of up to `noise`.
    """
    _take_out(tree, ascent, vertex)
    best_steps, best_change = 0, np.inf
    below, steps, saved = vertex, 0, 0.0
    lost = waived(tree, vertex, tree.mass[vertex])
    while tree.parent[below] != len(tree.cost):
        ancestor = tree.parent[below]
        _pass_ancestor(tree, ascent, vertex, below, ancestor)
        below = ancestor
        steps += 1
        saved += tree.cost[ancestor] * (tree.mass[ancestor] - ascent.mass[ancestor])
        change = tree.cost[vertex] * (tree.mass[ancestor] - tree.mass[vertex]) - saved
        lost += waived(tree, ancestor, tree.mass[ancestor])
        lost -= waived(tree, ancestor, ascent.mass[ancestor])
        change += lost - waived(tree, vertex, tree.mass[ancestor])
        if change - noise < best_change:
            offer = change - noise * random_unit(random)
            if offer < best_change:
                best_steps, best_change = steps, offer
        if change > saved + tree.cost[vertex] * tree.mass[vertex]:
            break  # Losing this much, a vertex hardly ever gains further up.
    for row in range(ascent.counts[_FILED]):
        ascent.last_filed[ascent.filed[row, 0]] = NONE
    return best_steps, best_change, ascent.counts[_WORK] + steps


@helper
def lift(tree: LinkedTree, ascent: Ascent, vertex: int, steps: int) -> None:
    """Make a move that `price_lifting` has just priced, one rotation at a time."""
    row = 0
    for _ in range(steps):
        ancestor = tree.parent[vertex]
        size, links = tree.size[ancestor] - tree.size[vertex], ascent.touches[ancestor]
        while row < ascent.counts[_ADOPTED] and ascent.adopter[ascent.adopted[row]] == ancestor:
            piece = ascent.adopted[row]
            size += tree.size[piece]
            links += tree.links[piece]
            tree.links[piece] = ascent.links[piece]
            move(tree, piece, ancestor)
            row += 1
        move(tree, vertex, tree.parent[ancestor])
        move(tree, ancestor, vertex)
        tree.mass[vertex], tree.mass[ancestor] = tree.mass[ancestor], ascent.mass[ancestor]
        tree.size[vertex], tree.size[ancestor] = tree.size[ancestor], size
        tree.links[vertex], tree.links[ancestor] = tree.links[ancestor], links
