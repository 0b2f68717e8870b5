"""Elimination orders, judged by eliminating a dense pattern row by row."""

from unittest import mock

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.linalg import splu

import gsp
from gsp.kernels._choice import Kernel
from gsp.kernels._interpreting import interpret
from gsp_adapters._ordering.blending import blended
from gsp_adapters._ordering.greedy import greedy_columns
from gsp_adapters._ordering.pattern import merge_twins, pattern_of, remainder, symmetric_pattern
from gsp_adapters._ordering.symbolic import columns_of, elimination_tree
from gsp_adapters.scipy import elimination_order


def factor(matrix, order):
    """Return the pattern of the upper Cholesky factor."""
    assert sorted(order) == list(range(matrix.shape[0]))
    filled = (matrix.toarray() != 0)[np.ix_(order, order)]
    filled |= filled.T | np.eye(len(order), dtype=bool)
    for row in range(len(order)):
        later = row + np.flatnonzero(filled[row, row:])
        filled[np.ix_(later, later)] = True
    return np.triu(filled)


def work(matrix, order):
    return (factor(matrix, order).sum(axis=1) ** 2).sum()


def is_postorder(upper):
    below = [{row} for row in range(len(upper))]
    for row, later in enumerate(map(np.flatnonzero, np.triu(upper, 1))):
        if len(later):
            below[later[0]] |= below[row]
    return all(min(rows) == row + 1 - len(rows) for row, rows in enumerate(below))


def grid(*sides):
    return nx.to_scipy_sparse_array(nx.grid_graph(sides))


@st.composite
def patterns(draw):
    """Draw a graph whose vertices stand for up to three rows, and an order of it."""
    random, n = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(1, 60))
    adjacency = symmetric_pattern(random.random((n, n)) < draw(st.sampled_from([0.5, 1, 2, 6])) / n)
    sizes = random.integers(1, 1 + draw(st.sampled_from([1, 3])), n)
    return pattern_of(adjacency, sizes), random.permutation(n)


def checked_work(pattern, columns):
    """Compare the counts and the work with those of the matrix that has every row."""
    vertex = columns.order.repeat(pattern.size[columns.order])
    full = pattern.matrix().toarray() | np.eye(len(pattern.size), dtype=bool)
    counts = factor(sp.csr_array(full[np.ix_(vertex, vertex)]), range(len(vertex))).sum(axis=1)
    assert np.array_equal(columns.counts, counts[np.unique(vertex, return_index=True)[1]])
    assert columns.work(pattern.size).sum() == pytest.approx((counts**2).sum())
    return (counts**2).sum()


@given(patterns())
def test_the_tree_keeps_the_fill_and_its_counts_are_exact(drawn):
    pattern, order = drawn
    tree = elimination_tree(pattern, order)
    checked_work(pattern, columns_of(pattern, tree))
    assert work(pattern.matrix(), tree.order) == work(pattern.matrix(), order)
    assert is_postorder(factor(pattern.matrix(), tree.order))


@given(patterns(), st.lists(st.integers(0, 60), max_size=4))
def test_a_greedy_order_stays_in_its_ranges_and_its_counts_are_exact(drawn, cuts):
    pattern, order = drawn
    cuts = np.minimum(sorted(cuts), len(order)).astype(int)
    columns = greedy_columns(pattern, order, np.diff([0, *cuts, len(order)]))
    checked_work(pattern, columns)
    assert [*map(set, np.split(columns.order, cuts))] == [*map(set, np.split(order, cuts))]


@given(patterns(), st.sets(st.integers(0, 60), max_size=4))
def test_a_blend_is_no_dearer_than_either_order(drawn, limits):
    pattern, order = drawn
    one, other = (elimination_tree(pattern, each) for each in (order, order[::-1].copy()))
    blend = blended(pattern, columns_of(pattern, one), other, sorted(limits))
    rivals = [checked_work(pattern, columns_of(pattern, tree)) for tree in (one, other)]
    assert checked_work(pattern, blend) <= min(rivals)


@given(patterns())
def test_the_remainder_holds_the_fill(drawn):
    pattern, order = drawn
    gone = order < len(order) // 2
    filled = pattern.matrix().toarray()
    for vertex in np.flatnonzero(gone):
        filled |= np.outer(filled[vertex], filled[vertex])
    np.fill_diagonal(filled, False)
    assert np.array_equal(remainder(pattern, gone).matrix().toarray(), filled[~gone][:, ~gone])


@given(patterns(), st.sampled_from([None, 0]))
def test_the_result_is_a_postorder(drawn, time_limit):
    matrix = drawn[0].matrix()
    assert is_postorder(factor(matrix, elimination_order(matrix, time_limit=time_limit)))


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(200),
        nx.star_graph(300),
        nx.random_labeled_tree(200, seed=0),
        nx.windmill_graph(30, 5),
        nx.complete_graph(30),
        nx.empty_graph(5),
    ],
)
def test_what_needs_no_fill_gets_none(graph):
    shuffle = np.random.default_rng(0).permutation(len(graph))
    matrix = nx.to_scipy_sparse_array(graph)[shuffle][:, shuffle]
    assert factor(matrix, elimination_order(matrix)).sum() == len(graph) + len(graph.edges)


def test_each_component_beats_the_tree_and_the_greedy_order():
    parts = [grid(9, 9, 9), grid(3, 100)]
    order = elimination_order(sp.block_diag(parts))
    cube, strip = work(parts[0], order[order < 729]), work(parts[1], order[order >= 729] - 729)
    greedy = greedy_columns(pattern_of(parts[0], np.ones(729)), np.arange(729), np.array([729]))
    assert cube < 0.95 * work(parts[0], greedy.order)
    assert strip < 0.8 * work(parts[1], gsp.solve(parts[1]).order[::-1])


def test_the_unknowns_of_a_node_are_merged():
    nodes = grid(6, 7) + sp.eye_array(42)
    pattern, vertex = merge_twins(symmetric_pattern(sp.kron(nodes, np.ones((3, 3)))))
    assert np.array_equal(vertex, np.arange(42).repeat(3)) and set(pattern.size) == {3}
    assert np.array_equal(pattern.matrix().toarray(), grid(6, 7).toarray())


def test_dense_rows_go_last_and_leave_the_rest_alone():
    mesh = grid(25, 25)
    border = np.ones((2, 625))
    border[1, ::2] = 0
    order = elimination_order(sp.block_array([[sp.eye_array(2), border], [None, mesh]]))
    assert order[-2:].tolist() == [1, 0]
    assert work(mesh, order[:-2] - 2) == work(mesh, elimination_order(mesh))


@pytest.mark.parametrize("kind", [sp.coo_array, sp.coo_matrix])
@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"])
def test_only_the_pattern_counts(kind, form):
    mesh = grid(8, 9)
    matrix = kind(1j * sp.triu(mesh) + sp.eye_array(72)).asformat(form)
    assert np.array_equal(elimination_order(matrix), elimination_order(mesh))


def test_stored_zeros_and_entries_that_cancel_count_and_stay():
    mesh = grid(8, 9)
    expected = elimination_order(mesh)
    skew = (sp.triu(mesh) - sp.tril(mesh)).toarray()
    assert np.array_equal(elimination_order(skew.tolist()), expected)
    twice = np.zeros(2 * mesh.nnz), mesh.indices.repeat(2), 2 * mesh.indptr
    matrix = sp.csr_array(twice, copy=True)
    assert np.array_equal(elimination_order(matrix), expected)
    assert all(map(np.array_equal, (matrix.data, matrix.indices, matrix.indptr), twice))


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_matrices(n):
    for matrix in (sp.csr_array((n, n)), np.ones((n, n))):
        order = elimination_order(matrix)
        assert sorted(order) == list(range(n)) and order.dtype == np.intp


def test_a_matrix_that_is_not_square_gets_scipys_error():
    with pytest.raises(ValueError) as scipys:
        splu(sp.csc_array(np.ones((2, 3))))
    for matrix in (sp.csc_array((2, 3)), np.ones((3, 2)), np.ones(3)):
        with pytest.raises(ValueError, match=str(scipys.value)):
            elimination_order(matrix)


@pytest.mark.parametrize("option", [{"time_limit": -1}, {"seed": "one"}, {"n_jobs": 0}])
def test_bad_options_are_refused_whatever_the_matrix(option):
    for matrix in (np.eye(3), grid(9, 9)):
        with pytest.raises((TypeError, ValueError), match=next(iter(option))):
            elimination_order(matrix, **option)


def test_interpreting_and_workers_do_not_change_the_order():
    mesh = grid(9, 9)
    expected = elimination_order(mesh)
    assert np.array_equal(elimination_order(mesh, n_jobs=2), expected)
    with mock.patch.object(Kernel, "__call__", lambda own, *a, **k: interpret(own.py_func, a, k)):
        assert np.array_equal(elimination_order(mesh), expected)
