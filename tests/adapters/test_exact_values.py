"""Heights, weights and cuts of hierarchies, against values derived on paper."""

import math

import networkx as nx
import numpy as np
import pytest

import gsp
from gsp_adapters.sklearn import GSPClustering


def fitted(line, count=2):
    return GSPClustering(count).fit(np.array(line, float)[:, None])


def test_a_cut_by_weight_keeps_components_apart():
    tree = gsp.solve(nx.Graph([(0, 1), (2, 3)]), queries="edge")
    assert tree.labels(max_weight=99).tolist() == [0, 0, 1, 1]
    for bad in (-1, math.nan, "9"):
        with pytest.raises(ValueError, match="max_weight must be"):
            tree.labels(max_weight=bad)


def test_the_lightest_components_join_first_and_above_all_clusters():
    graph = nx.disjoint_union(nx.path_graph(2), nx.empty_graph(3))
    tree = gsp.solve(graph, weight=[3, 3, 4, 5, 7], queries="edge")
    # 4 + 5, then 6 + 7, then 9 + 13, each on top of the 6 of the only edge.
    expected = [[0, 1, 6, 2], [2, 3, 15, 2], [4, 5, 19, 3], [6, 7, 28, 5]]
    assert tree.to_linkage() == pytest.approx(np.array(expected))


def test_unlinked_groups_stand_well_above_the_rest():
    graph = nx.disjoint_union_all(map(nx.complete_graph, [9, 5, 1]))
    tree = gsp.solve(graph, queries="edge")
    heights = tree.to_linkage(split_by="separation")[:, 2]
    assert heights[-1] == pytest.approx(heights[-2]) and heights[-2] >= heights[-3] + 1


def test_a_light_component_stays_with_the_heaviest():
    tree = gsp.solve(nx.empty_graph(3), weight=[1000, 1, 800], queries="edge")
    assert tree.labels(2, split_by="separation").tolist() == [0, 0, 1]


def test_no_split_stands_above_the_one_that_made_its_cluster():
    # Chance would put 2 * 4/8 * 4/8 * 13 = 6.5 between the halves, and their real cut is 2.
    graph = nx.path_graph(4)
    tree = gsp.from_linkage(graph, [[0, 1], [2, 3], [4, 5]], cost=[0.5, 2, 10.5], weight=2)
    heights = tree.to_linkage(split_by="separation")[:, 2]
    assert heights[1:] == pytest.approx([math.log2(1 + 6.5 / 2 - 1)] * 2)


def test_an_outlier_stays_with_its_closest_neighbour():
    graph = nx.barbell_graph(20, 0)
    graph.add_weighted_edges_from([(40, 0, 0.001), (40, 39, 0.002)])
    halves = [[0 if v == 1 else 39 + v, v] for v in range(1, 20)]
    halves += [[20 if v == 21 else 38 + v, v] for v in range(21, 40)]
    cost = [value for *_, value in graph.edges(data="weight", default=1)]
    tree = gsp.from_linkage(
        graph, [*halves, [59, 78], [79, 40]], cost=cost, weight=[1] * 40 + [0.5]
    )
    assert tree.labels(2, split_by="separation").tolist() == [0] * 20 + [1] * 21


def test_copies_count_in_the_weights_and_in_the_links():
    # The link of 0 and 1 has strength s. With a and b copies, the solver must see s * sqrt(a * b).
    seen = []

    def spy(matrix, *, weight, **options):
        seen.append((matrix[0, 1], weight.tolist()))
        return solve(matrix, weight=weight, **options)

    solve = gsp.solve
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gsp, "solve", spy)
        fitted([0, 1]), fitted([0] * 4 + [1] * 9)
    assert seen[1] == (pytest.approx(6 * seen[0][0]), [4, 9]) and seen[0][1] == [1, 1]


def test_every_copy_weighs_as_much_as_the_first_in_the_tree():
    # Each of three distinct samples has two links.
    assert fitted([0, 1, 3, 3, 3]).tree_.to_linkage()[-1, 2] == pytest.approx(5 * 2)


def test_copies_can_make_a_small_group_count_as_a_whole_one():
    large, small = np.linspace(0, 1, 200), np.linspace(0, 1, 12)
    for copies, expected in ((1, [0, 1, 1]), (10, [0, 0, 1])):
        # A group of less than an eighth counts as four times nearer: 50 away, and not 200.
        model = fitted([*large, *large + 100, *small.repeat(copies) + 300])
        assert model.labels_[[0, 200, 400]].tolist() == expected


def test_components_rise_by_one_when_their_distance_doubles():
    group = np.linspace(0, 1, 40)
    model = fitted([*group, *group + 101, *group + 902])
    assert model.n_connected_components_ == 3
    assert np.diff(model.distances_[-3:]) == pytest.approx([1, math.log2(800 / 100)], rel=1e-4)


def test_similarities_are_averaged_and_kept_to_the_connectivity():
    similarities = np.array([[0, 2, 50], [4, 0, 1], [50, 1, 0]])
    path = nx.to_numpy_array(nx.path_graph(3))
    options = {"affinity": "precomputed", "vertex_weight": "uniform", "connectivity": path}
    model = GSPClustering(**options).fit(similarities)
    assert model.labels_.tolist() == [0, 0, 1] and model.tree_.cost == 1 * 3 + 3 * 2


def test_vertices_weigh_their_degree():
    model = GSPClustering(affinity="precomputed").fit(nx.to_numpy_array(nx.path_graph(4)))
    assert model.tree_.cost == 6 + 3 + 3
