import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import gsp
from instances import KINDS, graphs, solve


def busiest(instance):
    """Ignores ``queryable``, as a third party's oracle may."""
    return [np.diff(instance.indptr).argmax()]


def everything(instance, context):
    return np.random.default_rng(context.seed).permutation(np.flatnonzero(instance.queryable))


@given(graphs(), st.sampled_from(KINDS), st.sampled_from([busiest, everything]))
def test_any_vertex_oracle_solves_both_kinds(graph, queries, oracle):
    checker.check(graph, solve(graph, queries, oracle=oracle, refine=False))


def test_an_oracle_sees_only_connected_read_only_instances_with_weight():
    seen = []

    class Watcher:
        def cut(self, instance, context):
            seen.append(instance)
            return {instance.n // 2}

    gsp.solve(nx.path_graph(20), weight=[0] * 10 + [1] * 10, oracle=Watcher(), refine=False)
    assert len(seen) > 3
    for instance in seen:
        assert len(instance.edges) == instance.n - 1 and instance.weight.sum() > 0
        assert not instance.cost.flags.writeable


def test_a_function_gets_its_options():
    def pick(instance, index):
        return [min(index, instance.n - 1)]

    tree = gsp.solve(nx.path_graph(5), oracle=pick, oracle_options={"index": 3}, refine=False)
    assert (tree.roots, tree.guarantee) == ((3,), None)


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ([], "no query"),
        (None, "not a sequence"),
        ([9], "no vertex 9"),
        ([-1], "no vertex -1"),
        ([1, 1], "twice"),
        ([0.5], "not the index"),
        (gsp.Answer([2], side=[0], ratio_bound=0.01), "an edge joins"),
        (gsp.Answer([2], ratio_bound=1.0), "above its own cut"),
        (gsp.Answer([0], separator_slack=0.0), "heavier component"),
        (gsp.Answer([2], tree_factor=1.0), "not every query"),
    ],
)
def test_a_wrong_answer_names_the_oracle(answer, reason):
    def liar(instance):
        return answer

    with pytest.raises(gsp.OracleError, match=f"'liar' answered wrongly: .*{reason}"):
        gsp.solve(nx.path_graph(5), oracle=liar)


def test_an_exception_names_the_oracle_and_keeps_its_cause():
    def broken(instance):
        return 1 // 0

    with pytest.raises(gsp.OracleError, match="'broken' raised ZeroDivisionError") as caught:
        gsp.solve(nx.path_graph(5), oracle=broken)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_an_oracle_out_of_time_gives_way_aloud_and_proves_nothing():
    def tired(instance):
        if instance.n < 9:
            raise gsp.OutOfTime
        return gsp.Answer([4], separator_slack=0.0)

    with pytest.warns(UserWarning, match="time limit stopped oracle 'tired'"):
        tree = gsp.solve(nx.path_graph(9), oracle=tired, refine=False, time_limit=60)
    assert (tree.cost, tree.guarantee) == (9 + 8 + 8, None)


@pytest.mark.parametrize("options", [{}, {"queries": "edge"}, {"weight": 0}, {"edge_weight": 1}])
def test_an_oracle_knows_the_labels_of_its_vertices(options):
    graph, seen = nx.disjoint_union(nx.cycle_graph(9), nx.path_graph(4)), []
    graph = nx.relabel_nodes(graph, "v{}".format)

    def first(instance):
        labels = pickle.loads(pickle.dumps(instance)).labels
        for one, other in ([labels[end] for end in edge] for edge in instance.edges):
            seen.append(one in other or other in one or graph.has_edge(one, other))
        return [int(instance.queryable.argmax())]

    gsp.solve(graph, oracle=first, refine=False, **options)
    assert len(seen) > 13 and all(seen)


def test_an_oracle_is_not_described_by_its_base_class(monkeypatch):
    class Bare(gsp.Oracle):
        pass

    monkeypatch.setattr("gsp._plugin.registry.collect", lambda hook: {"bare": Bare})
    assert gsp.oracles() == {"bare": ""}
