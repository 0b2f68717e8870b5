import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from sklearn.metrics.pairwise import cosine_similarity, rbf_kernel

import gsp
from gsp._input import graphs

PATH = np.array([[0, 5, 0], [5, 0, 1], [0, 1, 0]])
FRAME = pd.DataFrame(PATH, index=list("abc"), columns=list("abc"))
POINTS = np.random.default_rng(0).normal(size=(30, 5))
VECTORS = {
    "matrix column": lambda values: sp.csr_matrix(np.diag(values)).sum(axis=1),
    "matrix row": lambda values: sp.csr_matrix(np.diag(values)).sum(axis=0),
    "column": lambda values: np.array([values]).T,
    "masked row": lambda values: np.ma.array([values]),
    "sparse column": lambda values: sp.csc_matrix([values]).T,
    "sparse row": lambda values: sp.dok_array(np.array([values])),
    "flat sparse": lambda values: sp.coo_array(np.array(values)),
    "nested column": lambda values: [[value] for value in values],
    "nested row": lambda values: [values],
}


@pytest.mark.parametrize("vector", VECTORS.values(), ids=VECTORS)
def test_columns_and_rows_are_sequences(vector):
    assert gsp.solve(PATH, weight=vector([5, 1, 2])).cost == 8 + 3 + 1
    assert gsp.solve(PATH, cost=vector([1, 9, 1])).cost == 3 + 2 + 9
    assert gsp.solve(PATH, cost=vector([1, 10]), queries="edge").cost == 1 * 3 + 10 * 2
    with pytest.raises(ValueError, match="2 values, but the graph has 3"):
        gsp.solve(PATH, weight=vector([1, 2]))


def test_pandas_values_go_by_label():
    weight = pd.Series({"c": 2, "a": 5, "b": 1})
    for each in (weight, weight.astype("Int64"), weight.to_frame(), weight.to_frame().T):
        assert gsp.solve(FRAME, weight=each).cost == 8 + 3 + 1
    cost = pd.Series({("c", "b"): 10, ("a", "b"): 1})
    for each in (cost, cost.to_frame()):
        assert gsp.solve(FRAME, cost=each, queries="edge").cost == 1 * 3 + 10 * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"weight": pd.Series([1, 2, 3])}, r"weight\.to_numpy"),
        ({"cost": pd.Series([1, 2]), "queries": "edge"}, r"cost\.to_numpy"),
        ({"weight": FRAME}, "one column or row"),
        ({"weight": PATH}, "one column or row"),
        ({"weight": np.ma.masked_equal([[1], [2], [3]], 2)}, "vertex 'b' is missing"),
    ],
)
def test_values_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        gsp.solve(FRAME, **arguments)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME[["c", "a", "b"]],
        *map(FRAME.astype, ["Int64", "Float32", object, "Sparse[int]", {"a": float, "b": "UInt8"}]),
        FRAME.astype("Int64").mask(np.eye(3, dtype=bool)),
        pd.DataFrame.sparse.from_spmatrix(sp.csr_matrix(PATH * 1.0), list("abc"), list("abc")),
    ],
)
def test_a_frame_is_a_graph_with_its_labels(frame):
    before = frame.copy()
    tree = gsp.solve(frame, queries="edge", weight=frame.sum(axis=1))
    assert (tree.vertices, tree.order) == (tuple("abc"), (("b", "c"), ("a", "b")))
    assert tree.cost == 1 * 12 + 5 * 11
    assert frame.equals(before)


@pytest.mark.parametrize("header", [("10", "7", "2"), ("010", "007", "002")])
def test_a_header_of_text_matches_an_index_of_numbers(header):
    text = pd.DataFrame(PATH, header, header).iloc[:, ::-1].to_csv()
    frame = pd.read_csv(io.StringIO(text), index_col=0)
    tree = gsp.solve(frame, queries="edge", weight=frame.sum(axis=1))
    assert (tree.order, tree.cost) == (((7, 2), (10, 7)), 67)


def test_a_frame_gives_the_tree_of_its_graph():
    graph = nx.les_miserables_graph()
    frame = nx.to_pandas_adjacency(graph, dtype=int).sample(frac=1, axis=1, random_state=0)
    expected = gsp.solve(graph, cost="weight", queries="edge")
    assert gsp.solve(frame, queries="edge").parents == expected.parents
    assert gsp.solve(pd.DataFrame()).cost == 0


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (nx.to_pandas_edgelist(nx.path_graph(9)), "square.*from_pandas_edgelist"),
        (nx.to_pandas_edgelist(nx.path_graph(3)), "'source' has no row.*from_pandas_edgelist"),
        (FRAME.reset_index(), "set_index"),
        (FRAME.rename(columns={"b": "x"}), "'x' has no row"),
        (FRAME.rename(index={"b": "a"}), "'a' occurs twice in the DataFrame's index"),
        (FRAME.rename(columns={"b": "a"}), "'a' occurs twice in the DataFrame's columns"),
        (FRAME.rename(index={"b": None}), "label is missing"),
        (FRAME.astype("Int64").mask(FRAME == 1), r"edge \('b', 'c'\).*not a number"),
        (FRAME.astype(str), "not a number"),
        (FRAME.astype("datetime64[s]"), "must hold numbers"),
    ],
)
def test_frames_that_are_no_adjacency_matrix_are_refused(frame, message):
    with pytest.raises(ValueError, match=message):
        gsp.solve(frame)


def test_a_plugin_that_reads_frames_goes_first(monkeypatch):
    class EdgeLists(gsp.Backend):
        def accepts(self, graph):
            return isinstance(graph, pd.DataFrame)

        def read(self, graph):
            return gsp.GraphData(range(3), graph.to_numpy())

    backends = {**graphs.collect("gsp_backends"), "pandas": EdgeLists()}
    monkeypatch.setattr(graphs, "collect", lambda hook: backends)
    assert gsp.solve(pd.DataFrame([(0, 1), (1, 2)])).cost == 5


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_rounding_is_no_asymmetry(dtype):
    matrix = np.array([[0, 4, 0, 0], [4, 0, 1, 0], [0, 1, 0, 2], [0, 0, 2, 0]], dtype)
    matrix[1, 0] = np.nextafter(dtype(4), dtype(5))
    matrix[0, 2] = matrix[3, 1] = np.finfo(dtype).eps
    sparse = [] if dtype == np.float16 else [sp.csr_array(matrix)]
    for each in [matrix, matrix.T, pd.DataFrame(matrix).astype({3: float}), *sparse]:
        tree = gsp.solve(each, queries="edge", cost=[1] * 5)
        assert sorted(tree.order) == [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
        exact = gsp.solve(np.maximum(matrix, matrix.T), queries="edge")
        assert gsp.solve(each, queries="edge").cost == exact.cost


@pytest.mark.parametrize(
    "matrix",
    [
        np.corrcoef(POINTS),
        np.corrcoef(POINTS, dtype=np.float32),
        rbf_kernel(POINTS + 30, gamma=2),
        cosine_similarity(POINTS, POINTS.copy()),
    ],
)
def test_computed_similarities_give_one_edge_for_each_pair(matrix):
    assert len(gsp.solve(abs(matrix), queries="edge", cost=[1] * 435).order) == 435


@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[0, 1], [1 + 1e-9, 0]]),
        np.array([[0, 1], [1.0001, 0]], np.float32),
        np.array([[0, 1], [1.05, 0]], np.float16),
        np.array([[0, 2**60], [2**60 + 1, 0]]),
        np.array([[0, 1e-30], [0, 0]]),
        np.array([[0, np.inf], [1, 0]]),
        np.array([[0, 1e30, 0], [1e30, 0, 1], [0, 0, 0]]),
    ],
)
def test_more_than_rounding_is_asymmetry(matrix):
    for each in (matrix, pd.DataFrame(matrix)):
        with pytest.warns(UserWarning, match="asymmetric"):
            gsp.solve(each)
