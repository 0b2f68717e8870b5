import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.cluster import hierarchy
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import NearestNeighbors

from gsp_adapters.sklearn import GSPClustering


def features(rows, _fitted):
    return rows


def nearest(mode):
    def matrix(rows, fitted):
        return NearestNeighbors(n_neighbors=12).fit(fitted).kneighbors_graph(rows, mode=mode)

    return matrix


METRICS = ["euclidean", "cosine", "seuclidean", "mahalanobis", "nan_euclidean", "canberra"]
FORMS = {
    **{metric: ({"metric": metric}, features) for metric in METRICS},
    "function": ({"metric": lambda a, b: abs(a - b).max()}, features),
    "sparse": ({"metric": "manhattan"}, lambda rows, _: sp.csr_array(rows)),
    "distances": ({"metric": "precomputed"}, pairwise_distances),
    "similarities": ({"affinity": "precomputed"}, lambda a, b: rbf_kernel(a, b, gamma=0.3)),
    "sparse distances": ({"metric": "precomputed"}, nearest("distance")),
    "sparse similarities": ({"affinity": "precomputed"}, nearest("connectivity")),
}
each_form = pytest.mark.parametrize(("options", "form"), FORMS.values(), ids=FORMS)


def groups(n):
    return make_blobs(n, centers=[[9, -9], [9, 9], [-9, 1]], random_state=0)


@each_form
def test_weights_are_repeats(options, form):
    random = np.random.default_rng(0)
    points, weight = 5 * random.random((70, 2)), random.integers(0, 4, 70)
    X, rows = form(points, points), np.arange(70).repeat(weight)
    repeated = X[rows] if form is features or X.shape[1] == 2 else X[rows][:, rows]
    expected = GSPClustering(5, **options).fit_predict(repeated)
    model = GSPClustering(5, **options)
    assert model.fit_predict(X, sample_weight=weight)[rows].tolist() == expected.tolist()
    assert model.children_.shape == (69, 2) and len(model.tree_.vertices) == 70
    linkage = np.column_stack([model.children_, model.distances_, np.full(69, 2)])
    assert adjusted_rand_score(model.labels_, hierarchy.fcluster(linkage, 5, "maxclust")) == 1


@each_form
def test_fractions_and_rows_of_no_weight(options, form):
    points, truth = groups(90)
    weight = np.random.default_rng(0).uniform(0.2, 1, 90) * (np.arange(90) % 9 > 0)
    found = GSPClustering(3, **options).fit_predict(form(points, points), sample_weight=weight)
    assert adjusted_rand_score(truth, found) == 1


@each_form
def test_new_rows_join_their_group(options, form):
    points, truth = groups(120)
    X = form(points[:90], points[:90])
    model = GSPClustering(3, **options).fit(X)
    found = np.append(model.labels_, model.predict(form(points[90:], points[:90])))
    assert adjusted_rand_score(truth, found) == 1
    model = GSPClustering(20, **options).fit(X)
    assert model.predict(X).tolist() == model.labels_.tolist()
    assert model.predict(X[5:40]).tolist() == model.labels_[5:40].tolist()


def test_the_cut_avoids_heavy_rows():
    line = np.arange(100.0)[:, None]
    is_middle = abs(line[:, 0] - 50) < 10
    assert len(set(GSPClustering(2).fit_predict(line)[is_middle])) == 2
    found = GSPClustering(2).fit_predict(line, sample_weight=np.where(is_middle, 5, 1))
    assert len(set(found[is_middle])) == 1


@pytest.mark.parametrize("form", [np.array, sp.csr_array])
def test_the_order_of_the_rows_does_not_matter(form):
    random = np.random.default_rng(0)
    points, order = random.integers(-2, 3, (80, 4)), random.permutation(80)
    expected = GSPClustering(6).fit_predict(points)[order]
    assert GSPClustering(6).fit_predict(form(points[order])).tolist() == expected.tolist()


def test_columns_are_matched_by_their_labels():
    table = pd.DataFrame(pairwise_distances(groups(30)[0]))
    model = GSPClustering(3, metric="precomputed").fit(table)
    assert model.predict(table.iloc[:9, ::-1] + 0.01).tolist() == model.labels_[:9].tolist()


@pytest.mark.parametrize("weight", [[1, 1], [1, -1, 1], [0, 0, 0], [1, np.nan, 1], [0, 0, 1]])
def test_bad_weights_are_named(weight):
    with pytest.raises(ValueError, match="sample_weight"):
        GSPClustering(2).fit([[0], [1], [2]], sample_weight=weight)


def test_a_pickle_predicts_unless_it_is_from_before_predict():
    points = groups(30)[0]
    model = GSPClustering(3, metric="mahalanobis").fit(points)
    assert b"_points" not in pickle.dumps(model)
    assert pickle.loads(pickle.dumps(model)).predict(points + 0.01).tolist() == list(model.labels_)
    old = GSPClustering()
    old.__setstate__({name: value for name, value in vars(model).items() if name[0] != "_"})
    with pytest.raises(ValueError, match="fit it again"):
        old.predict(points)
