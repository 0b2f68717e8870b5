import hashlib
import json
import math
import os
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gsp

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture
def path(tmp_path):
    gsp.solve(nx.path_graph(7)).save(tmp_path / "tree.json")
    return tmp_path / "tree.json"


def test_version_1_still_opens():
    tree = gsp.load(FIXTURES / "version-1-vertex.json")
    assert tree.parents == {("pump", 1): None, "well": ("pump", 1), 2.5: ("pump", 1), 7: 2.5}
    assert (tree.cost, tree.optimal) == (1 * 10 + 5 * 4 + 2 * 3 + 3 * 1, True)
    tree = gsp.load(FIXTURES / "version-1-edge.json")
    assert tree.vertices == ("a", math.inf, np.datetime64("2020-02-29"))
    assert (tree.cost, tree.guarantee) == (2.0 * 3 + 0.5 * 2, None)
    assert "at most 1.28 times the optimum" in repr(tree)


def test_version_3_keeps_its_objective():
    """A path of 7 with a heavy end needs 3 queries, of which the end takes all."""
    tree = gsp.load(FIXTURES / "version-3-worst.json")
    assert (tree.objective, tree.worst_cost, tree.cost) == ("worst", 3, 17 + 19 * 3)
    assert tree.optimal and tree.lower_bound() == 3
    assert gsp.load(FIXTURES / "version-3-tree.json").objective == "average"


def test_version_3_still_opens(path):
    """Both come from a lake L and junctions a and b, in a row, with 100 m and 300 m of pipe."""
    tree, plan = (gsp.load(FIXTURES / f"version-3-{kind}.json") for kind in ("tree", "isolation"))
    assert (tree.order[0], tree.cost) == ("a", 400)
    search = plan.search()
    assert (search.shut, plan.expected_cost) == ((("a", "b"),), 1 + 2)
    search.observe(True)
    assert search.done and search.candidates == ("b",)
    for loaded in (tree, plan, pickle.loads(pickle.dumps(tree)), pickle.loads(pickle.dumps(plan))):
        loaded.save(path)
        fields = json.loads(path.read_text())
        assert [fields[name] for name in ("unit", "map_unit", "sources")] == ["m", "m", [2]]
        assert fields["shapes"] == [[0, [[100, 100], [200, 100]]]]


@pytest.mark.parametrize("kind", ["tree", "isolation"])
@pytest.mark.parametrize(
    "change",
    [
        {"kind": "other"},
        {"unit": 7},
        {"map_unit": "miles"},
        {"sources": [3]},
        {"shapes": [[2, [[0, 0]]]]},
        {"shapes": [[0, [0, 0]]]},
        {"shapes": [[0, [[0, None]]]]},
        {"edge_keys": [[1], []]},
    ],
)
def test_the_fields_of_version_3_are_checked(path, kind, change):
    gsp.load(FIXTURES / f"version-3-{kind}.json").save(path)
    check_refusal(path, change, f"damaged: its {next(iter(change))}")


def test_labels_come_back_equal(path):
    labels = ["1", 1, -(2**90), 0.1, -math.inf, (), (1, ("a", 2.5)), '\ud800\0"', False]
    labels += [np.int8(3), np.float32(0.3), np.str_("x"), np.uint64(2**64 - 1), np.bytes_(b"y")]
    labels += [
        np.complex64(2j),
        np.datetime64("2020-01-01T00:00:00.000000001"),
        np.longdouble(9) / 7,
    ]
    tree = gsp.solve(nx.path_graph(labels), queries="edge", cost=2**70)
    tree.save(path)
    again = gsp.load(path)
    assert (again.vertices, again.parents, again.cost) == (tree.vertices, tree.parents, tree.cost)


@pytest.mark.parametrize("label", [frozenset(), b"x", (1, object), math.nan, 1j])
def test_other_labels_are_refused_before_anything_is_written(path, label):
    before = path.read_bytes()
    with pytest.raises(ValueError, match="cannot be saved"):
        gsp.solve(nx.path_graph([0, label])).save(path)
    assert path.read_bytes() == before and os.listdir(path.parent) == [path.name]


def test_a_failed_write_leaves_the_old_file(path, monkeypatch):
    def full(descriptor):
        raise OSError("disk full")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="disk full"):
        gsp.solve(nx.path_graph(3)).save(path)
    assert gsp.load(path).cost == 17 and os.listdir(path.parent) == [path.name]


def test_a_deep_tree_is_saved(path):
    gsp.from_order(nx.path_graph(5000), range(5000)).save(path)
    assert gsp.load(path).height == 5000


def test_no_changed_or_missing_byte_goes_unnoticed(path):
    whole = path.read_bytes().rstrip()
    for at in range(len(whole)):
        changed = whole[:at] + (b"3" if whole[at : at + 1] != b"3" else b"4") + whole[at + 1 :]
        for content in (whole[:at], changed):
            path.write_bytes(content)
            with pytest.raises(ValueError, match=r"damaged|not a saved tree|newer"):
                gsp.load(path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "newer format version 4"),
        ({"order": [0] * 7}, "every query once"),
        ({"edges": [[0, 7]]}, "from 0 to 6"),
        ({"edges": [[1, 2], [0, 1]]}, "not sorted"),
        ({"vertices": [0] * 7}, "distinct label"),
        ({"vertices": [{"dtype": "O", "hex": "00" * 8}] * 7}, "not a label"),
        ({"weight": [-1] * 7}, "negative"),
        ({"guarantee": 0.5}, "guarantee"),
        ({"cost": None}, "damaged"),
    ],
)
def test_a_good_checksum_excuses_nothing(path, change, message):
    check_refusal(path, change, message)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edge_weight": [1, -1]}, "edge_weight 1"),
        ({"edge_weight": [1]}, "list of 2 values"),
        ({"queryable": [1, 0, 2]}, "true and false"),
        ({"resolution": -1}, "resolution"),
        ({"edge_names": [[1], ["b"]]}, "must hold text"),
    ],
)
def test_the_fields_of_version_2_are_checked(path, change, message):
    gsp.solve(nx.path_graph(3), edge_weight=1, resolution=0).save(path)
    check_refusal(path, change, message)


def check_refusal(path, change, message):
    fields = json.loads(path.read_text()) | change
    del fields["sha256"]
    text = json.dumps(fields, sort_keys=True, separators=(",", ":"))
    path.write_text(json.dumps(fields | {"sha256": hashlib.sha256(text.encode()).hexdigest()}))
    with pytest.raises(ValueError, match=message):
        gsp.load(path)


def test_an_order_must_hold_just_the_queries_that_are_asked(path):
    check_refusal(path, {"order": [3, 1, 5]}, "every query once")
    gsp.solve(nx.path_graph(7), resolution=3).save(path)
    check_refusal(path, {"order": [3, 1]}, "that is asked, and no other")


def test_proofs_are_saved(path):
    tree = gsp.solve(nx.path_graph(40), oracle="tree", refine=False)
    bound = tree.lower_bound(0)
    tree.save(path)
    assert gsp.load(path).guarantee == tree.guarantee > 1 and repr(gsp.load(path)) == repr(tree)
    assert json.loads(path.read_text())["lower_bound"] == bound
    check_refusal(path, {"lower_bound": -1}, "lower_bound is -1")


def test_names_of_edges_are_saved(path):
    gsp.solve(
        nx.MultiGraph([(0, 1, "P1", {}), (0, 1, "P2", {}), (1, 2, "P3", {})]), queries="edge"
    ).save(path)
    assert gsp.load(path).children("P2") == gsp.load(path).children((0, 1))
    assert json.loads(path.read_text())["edge_names"] == [["P1", "P2"], ["P3"]]


def test_saving_keeps_links_and_permissions(path):
    path.chmod(0o600)
    link = path.with_name("link.json")
    link.symlink_to(path)
    gsp.solve(nx.path_graph(3)).save(link)
    assert link.is_symlink() and gsp.load(path).cost == 5 and path.stat().st_mode & 0o777 == 0o600
