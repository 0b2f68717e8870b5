"""Interpreted and compiled kernels agree, and no state of the cache stops a run."""

import os
import random
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gsp
from gsp.kernels import kernel
from gsp.kernels._cache import KernelCache
from gsp.kernels._choice import Kernel
from gsp.kernels._fingerprint import fingerprint
from gsp.kernels._interpreting import interpret
from instances import KINDS, WIDE_SCALES, random_graph, solve
from processes import python

EXTREMES = {
    **WIDE_SCALES,
    "zero": lambda rng: 0,
    "tiny": lambda rng: rng.choice([5e-324, 1e-300, 0.0]),
    "widest": lambda rng: rng.choice([1e-200, 1.0, 1e100]),
}


def interpreted():
    """Without the way back to compiled code, so that an exception shows."""
    return mock.patch.object(Kernel, "__call__", lambda own, *a, **k: interpret(own.py_func, a, k))


@settings(max_examples=80)
@given(st.integers(0, 2**32), st.sampled_from(KINDS), st.booleans())
def test_both_ways_give_the_same_tree(seed, queries, has_limits):
    rng = random.Random(seed)
    graph = random_graph(seed, rng.choice([6, 20]), rng.choice(["any", "forest"]), EXTREMES)
    options = {"seed": seed}
    if has_limits and graph.size() < 30:
        options |= {"edge_weight": "c", "resolution": rng.choice([None, 0, 2])}

    def result():
        tree = solve(graph, queries, **options)
        is_clustering = queries == "edge" and len(options) == 1
        return (
            tree.parents,
            tree.cost,
            is_clustering and tree.to_linkage(split_by="separation").tolist(),
        )

    with interpreted():
        plain = result()
    assert plain == result()


@pytest.mark.parametrize("queries", KINDS)
def test_both_ways_agree_where_there_are_several_levels(queries):
    graph = nx.barabasi_albert_graph(130, 2, seed=1)
    with interpreted():
        plain = gsp.solve(graph, queries=queries)
    assert plain.order == gsp.solve(graph, queries=queries).order


@pytest.mark.parametrize("variables", [{"GSP_COMPILE": None}, {"NUMBA_DISABLE_JIT": 1}])
def test_a_first_answer_compiles_nothing(tmp_path, variables):
    script = "import gsp, networkx as nx\n"
    script += "print([gsp.solve(g).cost for g in (nx.karate_club_graph(), nx.path_graph(7))])"
    done = python("-W", "error", "-c", script, NUMBA_CACHE_DIR=tmp_path, **variables)
    assert (done.stdout, done.stderr) == ("[172, 17]\n", "")
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.fixture
def plugin(tmp_path):
    """Return a function that runs a plugin's kernel, and tells its result and if it compiled."""
    (tmp_path / "parts.py").write_text(
        "from gsp.kernels import inline\nSTEP = 1\n@inline\ndef step(): return STEP\n"
    )
    (tmp_path / "whole.py").write_text(
        "import math, numpy as np, parts\nfrom gsp.kernels import kernel\n"
        "@kernel\ndef count(values):\n"
        "    values[0] += parts.step()\n"
        "    return values[0] + (math.log(values[1]) < 0)\n"
    )

    def run(values="np.ones(2)", before="", **variables):
        script = f"{before}\nfrom whole import *; print(count({values}))"
        variables = {"NUMBA_CACHE_DIR": tmp_path / "cache", "GSP_COMPILE": "always"} | variables
        done = python("-B", "-c", script, cwd=tmp_path, **variables)
        return float(done.stdout), "compiling" in done.stderr

    return run


def test_a_kernel_compiles_for_large_input_and_what_python_refuses(plugin, tmp_path):
    assert plugin(GSP_COMPILE=None) == (2, False)
    assert plugin("np.ones(10**6)", GSP_COMPILE=None) == (2, True)
    assert plugin("np.zeros(2)", GSP_COMPILE=None, NUMBA_CACHE_DIR=tmp_path / "new") == (2, True)


def test_a_plugin_may_count_from_the_end_where_gsp_may_not():
    def before(values, index):
        return values[index - 1, index] + values[-1, 0]

    values = np.arange(4.0).reshape(2, 2)
    with mock.patch.object(KernelCache, "_folders", lambda own: ()):
        assert kernel(before)._dispatcher(values, 0) == 4
        before.__module__ = "gsp.anywhere"
        assert kernel(before)._dispatcher(values, 1) == 3
        with pytest.raises(IndexError):
            kernel(before)._dispatcher(values, 0)


def test_a_changed_default_changes_the_fingerprint():
    def digest(default):
        return fingerprint(lambda step=default: step).digest

    assert digest(1) == digest(1) != digest(2)


def test_a_stale_or_damaged_cache_is_replaced(plugin, tmp_path):
    assert [plugin(), plugin()] == [(2, True), (2, False)]
    (tmp_path / "parts.py").write_text((tmp_path / "parts.py").read_text().replace("= 1", "= 5"))
    assert plugin() == (6, True)
    (entry,) = (tmp_path / "cache").rglob("*.nbc")
    content = bytearray(entry.read_bytes())
    content[len(content) // 2] ^= 1
    entry.write_bytes(content)
    assert [plugin(), plugin()] == [(6, True), (6, False)]
    read_only = "import tempfile; tempfile.TemporaryFile = lambda dir: open(dir)"
    assert plugin(before=read_only) == (6, False)


@pytest.mark.skipif(os.name != "posix", reason="limits the size of files")
def test_a_full_disk_stops_nothing(plugin, tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    assert plugin(before=full) == (2, True)
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]


def test_the_command_compiles_every_kernel_of_the_core():
    script = """
import gc, pkgutil, importlib, gsp, gsp_plugins
from gsp._cli.main import main
from gsp.kernels import kernel
from gsp.kernels._cache import KernelCache
from gsp.kernels._choice import Kernel
assert main(["compile"]) == 0
for package in gsp, gsp_plugins:
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        importlib.import_module(module.name.removesuffix(".__main__"))
print([each.__name__ for each in gc.get_objects() if type(each) is Kernel and not each.signatures])
"""
    assert python("-c", script).stdout.endswith("cached.\n[]\n")
