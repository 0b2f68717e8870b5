import networkx as nx
import pytest

import gsp
from instances import KINDS, SCALES, WIDE_SCALES, random_graph, solve


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("scales", [SCALES, WIDE_SCALES])
def test_many_tiny_components_cost_what_each_does_alone(queries, scales):
    pieces = [
        random_graph(seed, 12 if seed % 9 == 0 else 7, "connected", scales) for seed in range(160)
    ]
    whole = nx.disjoint_union_all(pieces)
    tree = solve(whole, queries)
    assert tree.optimal
    costs = (
        nx.get_node_attributes(whole, "c")
        if queries == "vertex"
        else nx.get_edge_attributes(whole, "c")
    )
    for piece, vertices in zip(pieces, nx.connected_components(whole), strict=True):
        paid = sum(whole.nodes[v]["w"] * costs[q] for v in vertices for q in tree.queries_for(v))
        assert paid == pytest.approx(solve(piece, queries).cost, rel=1e-9, abs=0)


def test_rare_targets_are_asked_directly():
    # Five targets, far apart in a grid: asking each in turn costs 5 + 4 + 3 + 2 + 1.
    graph, targets = nx.grid_2d_graph(30, 30), [(5, 5), (5, 24), (15, 15), (24, 5), (24, 24)]
    assert gsp.solve(graph, weight=lambda vertex: int(vertex in targets)).cost == 15
