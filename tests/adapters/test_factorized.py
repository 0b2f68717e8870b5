import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse import linalg

from gsp_adapters._factoring import solver, static
from gsp_adapters.scipy import elimination_order, factorized

SIDE = 12


def band(*values):
    return sp.diags_array(values, offsets=(-1, 0, 1), shape=(SIDE, SIDE), dtype=float)


GRID = sp.csc_array(sp.kronsum(band(-1, 2, -1), band(-1, 2, -1)))
EYE = sp.eye_array(SIDE**2)
GRADIENT = sp.vstack(
    [sp.kronsum(band(-1, 1, 0), 0 * band(1, 1, 1)), sp.kronsum(0 * band(1, 1, 1), band(-1, 1, 0))]
)


def saddle(block):
    return sp.csc_array(sp.bmat([[block, GRADIENT], [GRADIENT.T, None]]))


STOKES = saddle(sp.block_diag([GRID, GRID]))


def randomised(matrix, rng):
    matrix = sp.csc_array(matrix, copy=True)
    matrix.eliminate_zeros()
    matrix.data = rng.normal(size=matrix.nnz)
    return matrix


def units(size, digits, rng):
    return sp.diags_array(10 ** rng.uniform(-digits, digits, size))


# The kinds that need no exchange of rows.
STATIC = {
    "definite": lambda rng: GRID,
    "indefinite": lambda rng: GRID - rng.uniform(1, 7) * EYE,
    "cancelling": lambda rng: GRID - 2 * EYE,
    "unsymmetric": lambda rng: randomised(GRID, rng),
    "complex": lambda rng: randomised(GRID, rng) + 1j * randomised(GRID, rng),
    "saddle": lambda rng: STOKES,
    "negated saddle": lambda rng: -STOKES,
    "interior point": lambda rng: saddle(units(2 * SIDE**2, 4, rng)),
    "no diagonal": lambda rng: sp.bmat([[None, GRID], [GRID, None]]),
    "tiny diagonal": lambda rng: STOKES + 1e-17 * sp.eye_array(3 * SIDE**2),
    "badly scaled": lambda rng: units(SIDE**2, 10, rng) @ GRID @ units(SIDE**2, 10, rng),
    "tiny": lambda rng: 1e-150 * STOKES,
}
HARD = {
    **STATIC,
    "shuffled": lambda rng: GRID[rng.permutation(SIDE**2)],
    "wide values": lambda rng: randomised(GRID, rng).power(9),
    "scaled saddle": lambda rng: units(3 * SIDE**2, 8, rng) @ STOKES @ units(3 * SIDE**2, 8, rng),
    "nearly singular": lambda rng: GRID - sp.diags_array(GRID.sum(axis=0) - 1e-14),
    "Hilbert": lambda rng: 1 / (1 + np.add.outer(np.arange(11), np.arange(11))),
}


def backward_error(matrix, x, b):
    scale = abs(matrix).sum(axis=1).max() * abs(x).max() + abs(b).max()
    return abs(b - matrix @ x).max() / scale


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", HARD)
def test_it_is_as_accurate_as_scipy(kind, seed):
    rng = np.random.default_rng(seed)
    matrix = sp.csc_array(HARD[kind](rng))
    size = matrix.shape[0]
    ours = factorized(matrix, rng.permutation(size) if seed else None)
    theirs = linalg.splu(matrix).solve
    for trans, system in {"N": matrix, "T": matrix.T, "H": matrix.conj().T}.items():
        unit = np.eye(1, size, 5)[0]
        sides = np.column_stack(
            [rng.normal(size=size), system @ np.ones(size), unit, system @ unit]
        )
        for b, x, peer in zip(sides.T, ours(sides, trans).T, theirs(sides, trans).T, strict=True):
            assert backward_error(system, x, b) <= max(2e-15, backward_error(system, peer, b))


@pytest.mark.parametrize("kind", STATIC)
def test_the_order_is_kept(kind, monkeypatch):
    made = []

    def recording(*arguments, **options):
        made.append(linalg.splu(*arguments, **options))
        return made[-1]

    rng = np.random.default_rng(0)
    matrix = sp.csc_array(STATIC[kind](rng))
    for module in (solver, static):
        monkeypatch.setattr(module, "splu", recording)
    factorized(matrix)(rng.normal(size=matrix.shape[0]))
    _identity, factors = made
    assert np.array_equal(factors.perm_r, factors.perm_c)


def test_scipy_takes_over_when_refinement_fails(monkeypatch):
    solve, b = factorized(STOKES), np.ones(STOKES.shape[0])
    monkeypatch.setattr(static, "_MOST_STEPS", 0)
    assert np.array_equal(solve(b), linalg.splu(STOKES).solve(b))


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except (TypeError, ValueError, RuntimeError) as error:
        return type(error), str(error)


SMALL = np.array([[0, 2, 0], [1, 3, 1], [0, 1, 4]])
SIDES = [np.arange(3).astype(kind) for kind in "?bifdFD"]
SIDES += [[1, 2, 3], np.ones((3, 1)), np.eye(3)[:, ::2], np.ones((3, 0)), np.zeros(3), np.ones(4)]
SIDES += [np.ones((3, 1, 1)), 1.0, None, ["a", "b", "c"], sp.eye_array(3)]


@pytest.mark.parametrize("kind", "?bilfdFD")
def test_the_solver_takes_what_scipy_takes(kind):
    matrix = sp.csc_array(SMALL.astype(kind))
    ours, theirs = factorized(matrix), linalg.splu(matrix).solve
    for b in SIDES:
        for trans in ("N", "T", "H", "t", b"T", "X", "", None):
            x, peer = outcome(ours, b, trans), outcome(theirs, b, trans)
            if isinstance(peer, tuple):
                assert x == peer
            else:
                np.testing.assert_allclose(x, peer, atol=1e-5, strict=True)


def test_a_column_that_is_not_finite_spoils_no_other():
    x = factorized(sp.csc_array(SMALL))(np.array([[2, np.nan], [5, 1], [5, np.inf]]))
    assert np.allclose(x[:, 0], 1) and np.isnan(x[:, 1]).all()


@pytest.mark.parametrize(
    "rows",
    [
        np.ones((2, 3)),
        np.zeros((3, 3)),
        [[1, 0], [1, 0]],
        [[1, 2], [2, 4]],
        [[0, 1, 1], [1, 0, 0], [1, 0, 0]],
        [[1, 1, 1], [1, 0, 0], [1, 0, 0]],
        [[1, -1, 0], [-1, 2, -1], [0, -1, 1]],
        [[3, 7, 1], [3, 7, 1], [1, 5, 9]],
        [[np.nan, 1], [1, 1]],
        np.eye(2, dtype=np.clongdouble),
    ],
)
def test_a_bad_matrix_gets_the_error_of_scipy(rows):
    matrix = sp.csc_array(rows)
    error = outcome(linalg.splu, matrix)
    assert isinstance(error, tuple) and outcome(factorized, matrix) == error


def test_small_matrices_are_singular_when_scipy_says_so():
    rng = np.random.default_rng(0)
    verdicts = set()
    for _ in range(150):
        matrix = sp.csc_array(rng.choice([-1.0, 0, 1, 3], (4, 4)))
        is_refused = isinstance(outcome(linalg.splu, matrix), tuple)
        assert isinstance(outcome(factorized, matrix, rng.permutation(4)), tuple) == is_refused
        verdicts.add(is_refused)
    assert verdicts == {False, True}


@pytest.mark.parametrize("convert", [np.array, sp.csr_array, sp.coo_matrix, np.ndarray.tolist])
def test_other_formats_get_the_warning_of_scipy(convert):
    with pytest.warns(sp.SparseEfficiencyWarning, match="converted its input to CSC") as caught:
        solve = factorized(convert(SMALL))
    assert [warning.filename for warning in caught] == [__file__]
    assert np.allclose(solve(np.array([2, 5, 5])), 1)


def test_an_empty_matrix():
    assert factorized(sp.csc_array((0, 0)))(np.empty(0)).shape == (0,)


@pytest.mark.parametrize(
    ("order", "error", "message"),
    [
        ([0, 1], ValueError, "3 rows"),
        ([[0, 1, 2]], ValueError, "3 rows"),
        ("COLAMD", ValueError, "3 rows"),
        ([0, 1, 1], ValueError, "lacks 2"),
        ([1, 2, 3], ValueError, "lacks 0"),
        ([0, 1, -1], ValueError, "lacks 2"),
        ([0.0, 1.0, 2.0], TypeError, "integers"),
    ],
)
def test_a_bad_order(order, error, message):
    with pytest.raises(error, match=message):
        factorized(sp.csc_array(SMALL), order=order)


def test_one_order_serves_many_matrices():
    order, x = elimination_order(GRID), np.arange(SIDE**2)
    for shift in (0.5, 2j):
        matrix = GRID + shift * EYE
        assert np.allclose(factorized(matrix, order=order)(matrix @ x), x)


def test_the_arguments_are_neither_changed_nor_kept():
    # Unsorted rows, a repeated entry and a stored zero: [[2, 0], [1, 4]].
    arrays = [1.0, 1.0, 1.0, 4.0, 0.0], [1, 0, 0, 1, 0], [0, 3, 5]
    matrix, order, b = sp.csc_array(arrays), np.array([1, 0]), np.array([2.0, 9.0])
    solve = factorized(matrix, order)
    assert (matrix.data.tolist(), matrix.indices.tolist(), matrix.indptr.tolist()) == arrays
    matrix.data[:] = order[:] = 0
    assert np.allclose(solve(b), [1, 2]) and b.tolist() == [2, 9]
