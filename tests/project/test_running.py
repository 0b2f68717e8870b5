import os
import signal
import subprocess
import sys
import threading

import joblib
import networkx as nx
import pytest

import gsp
from instances import KINDS
from processes import ROOT, python


def test_importing_loads_no_library():
    python("-c", "import gsp, sys; assert not {'numba', 'numpy', 'networkx'} & set(sys.modules)")


def test_the_tree_does_not_depend_on_the_process():
    script = """
import gsp, networkx as nx
graph = nx.les_miserables_graph()
print([gsp.solve(graph, queries=queries, seed=5).parents for queries in ("vertex", "edge")])
"""
    assert len({python("-c", script, PYTHONHASHSEED=seed).stdout for seed in (1, 2)}) == 1


@pytest.mark.parametrize("queries", KINDS)
def test_the_tree_does_not_depend_on_the_threads(queries):
    graph = nx.disjoint_union(nx.grid_2d_graph(180, 180), nx.petersen_graph())
    one, two = (gsp.solve(graph, queries=queries, n_jobs=jobs) for jobs in (1, 2))
    assert one.order == two.order


def test_subproblems_run_side_by_side():
    meeting = threading.Barrier(2, timeout=60)

    def halve(instance):
        if instance.n == 3:
            meeting.wait()
        return [instance.n // 2]

    assert gsp.solve(nx.path_graph(7), oracle=halve, n_jobs=2).cost == 17


def test_a_dask_cluster_does_the_work_and_gives_the_same_tree():
    from dask.distributed import Client, LocalCluster

    graph, here = nx.grid_2d_graph(5, 5), os.getpid()

    def elsewhere(instance):
        assert instance.n == 7 or os.getpid() != here
        return [instance.n // 2]

    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    settings["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster):
        expected = gsp.solve(graph, oracle="lp").parents
        with joblib.parallel_config(backend="dask"):
            assert gsp.solve(graph, oracle="lp", n_jobs=-1).parents == expected
            assert gsp.solve(nx.path_graph(7), oracle=elsewhere, n_jobs=-1).cost == 17


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize(
    "options",
    ["time_limit=900, n_jobs=2", "oracle='optimal'", "oracle='ilp'", "oracle='sdp', n_jobs=2"],
)
def test_ctrl_c_ends_a_run_that_would_go_on(options):
    script = f"""
import gsp, networkx as nx, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1.5, print, ["running"], {{"flush": True}}).start()
gsp.solve(nx.random_regular_graph(6, 62, seed=1), queries="edge", {options})
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        try:
            assert "KeyboardInterrupt" in process.communicate(timeout=120)[1]
        finally:
            process.kill()


def test_the_benchmark_writes_a_table_and_a_plot(tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs" / "path.csv").write_text("0,1\n1,2\n2,3\n")
    (tmp_path / "known.tsv").write_text("queries\tcase\tmethod\tcost\nedge\tpath\trival\t4\n")
    folders = "--graphs", tmp_path / "graphs", "--output", tmp_path
    python("-m", "benchmarks", *folders, "--recorded", tmp_path / "known.tsv", cwd=ROOT)
    assert "| path | 4 | rival | 2.000 |" in (tmp_path / "peers.md").read_text()
    assert (tmp_path / "peers.png").stat().st_size
