import copy
import io
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gsp
from tests.use.fixtures.make_pickles import POINTS, facts, town

pytestmark = pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")

RELEASED = {
    f"{path.stem}-{name}": case
    for path in sorted((Path(__file__).parent / "fixtures").glob("release-*.pickle"))
    for name, case in pickle.loads(path.read_bytes()).items()
}


def cases(kind):
    return [name for name in RELEASED if kind in name]


def opened(name):
    return pickle.loads(RELEASED[name][0])


def use_every_method(tree, folder):
    assert repr(tree) and tree._repr_html_() and tree.to_newick().endswith(";")
    assert set(tree.to_networkx()) == set(tree.order)
    assert tree.worst_cost >= tree.expected_cost
    assert {child for query in tree.order for child in tree.children(query)} == (
        set(tree.order) - set(tree.roots)
    )
    assert repr(tree.search(tree.vertices[0]))
    assert tree.lower_bound(0) <= tree.cost
    tree.save_table(folder / "plan.csv")
    tree.save_page(folder / "plan.html")
    if not isinstance(tree.vertices[0], frozenset):
        tree.save(folder / "plan.json")
        assert facts(gsp.load(folder / "plan.json")) == facts(tree)


def test_both_releases_have_fixtures():
    assert len(cases("43cabcf")) == 13 and len(cases("14fea0e")) == 20


@pytest.mark.parametrize("name", cases("tree"))
def test_released_trees_open_whole(name, tmp_path):
    tree = opened(name)
    for same in (tree, pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree)):
        assert facts(same) == RELEASED[name][1] and repr(same) == repr(tree)
    use_every_method(tree, tmp_path)


@pytest.mark.parametrize("name", cases("tree-bound"))
def test_a_released_tree_keeps_its_bound(name):
    # The best tree of a cycle of 9 costs 9 + 21, and this one 45.
    assert "at most 1.50 times the optimum" in repr(pickle.loads(pickle.dumps(opened(name))))


def test_a_released_tree_keeps_its_names_and_coordinates():
    tree = pickle.loads(pickle.dumps(opened("release-14fea0e-tree-captions")))
    assert tree.children("P9") == tree.children(("g", "h"))
    assert tree.labels(2).tolist() == tree.labels(max_weight=5).tolist()
    pytest.importorskip("matplotlib")
    from matplotlib.figure import Figure

    for name in ("pos", "site"):
        axes = tree.plot(Figure().subplots(), kind="graph", pos=name)
        drawn = {tuple(point) for each in axes.collections for point in each.get_offsets().tolist()}
        assert drawn >= {point for _, point in town().nodes(data=name)}


@pytest.mark.parametrize("name", cases("estimator"))
def test_released_estimators_open_whole(name, tmp_path):
    clone = pytest.importorskip("sklearn.base").clone
    estimator, then = opened(name), RELEASED[name][1]
    for same in (estimator, pickle.loads(pickle.dumps(estimator))):
        assert {key: facts(same)[key] for key in then} == then
    assert repr(estimator) and estimator._repr_html_()
    if "tree_" in then:
        use_every_method(estimator.tree_, tmp_path)
    X = (
        POINTS
        if estimator.affinity != "precomputed"
        else np.exp(-abs(POINTS[:, :1] - POINTS[:, 0]))
    )
    fresh = clone(estimator).fit(X)
    assert "tree_" not in then or facts(fresh).keys() <= facts(estimator).keys()
    assert facts(estimator.fit(X)) == facts(fresh)


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("gsp") or "._" not in f"{module}.{name}"
        return super().find_class(module, name)


@pytest.mark.parametrize("name", RELEASED)
def test_a_new_pickle_names_nothing_private(name):
    if "estimator" in name:
        pytest.importorskip("sklearn")
    stored = opened(name)
    for protocol in (0, pickle.HIGHEST_PROTOCOL):
        again = PublicOnly(io.BytesIO(pickle.dumps(stored, protocol))).load()
        assert facts(again) == facts(stored)


class Site:
    pass


def test_a_label_may_refer_to_its_own_tree():
    labels = [Site(), Site(), Site()]
    labels[1].plan = gsp.solve(nx.path_graph(labels))
    label = pickle.loads(pickle.dumps(labels[1]))
    assert label.plan.roots == (label,) and label.plan.cost == 5


@pytest.mark.parametrize(("kind", "key"), [("tree", "version"), ("estimator", "_gsp_version")])
def test_a_pickle_of_a_later_release_is_refused(kind, key):
    pytest.importorskip("sklearn")
    stored = opened(cases(kind)[0])
    state = stored.__getstate__()
    with pytest.raises(ValueError, match=r"newer format version 4.*upgrade"):
        stored.__setstate__(state | {key: 4})
