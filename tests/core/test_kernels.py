"""Interpreted and compiled kernels agree, and no state of the cache stops a run."""

import importlib
import math
import os
import random
import sys
from fractions import Fraction
from unittest import mock

import networkx as nx
import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gsp
from gsp.kernels import _unsigned, heap_pop, kernel
from gsp.kernels._cache import KernelCache
from gsp.kernels._choice import Kernel
from gsp.kernels._fingerprint import fingerprint
from gsp.kernels._interpreting import interpret
from gsp.kernels._tuning import Tuning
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


def test_an_own_kernel_compiles_for_large_input_and_what_python_refuses(monkeypatch):
    def run(values):
        def count(values):
            values[0] += 1
            return values[0] + (math.log(values[1]) < 0)

        count.__module__ = "gsp.anywhere"
        own = kernel(count)
        return own(values), bool(own.signatures)

    monkeypatch.delenv("GSP_COMPILE")
    monkeypatch.setattr(KernelCache, "_folders", lambda own: ())
    assert run(np.ones(2)) == (2, False)
    assert run(np.ones(10**6)) == run(np.zeros(2)) == (2, True)


def test_a_plugins_kernel_is_compiled_from_its_first_call(monkeypatch):
    monkeypatch.delenv("GSP_COMPILE")
    monkeypatch.setattr(KernelCache, "_folders", lambda own: ())

    @kernel
    def total(values):
        result = 0
        for value in values:
            result += value  # Interpreted, the sum would stay within 8 bits.
        return result

    assert total(np.full(3, 100, np.int8)) == 300


def test_an_error_of_a_kernel_is_raised_once_and_leaves_tuning_on():
    @kernel
    def refuse(calls):
        calls[0] += 1
        raise ValueError("refused")

    with pytest.raises(ValueError, match="refused"):
        refuse(calls := np.zeros(1))
    assert calls[0] == 1 and Tuning.is_on


def test_a_plugin_may_count_from_the_end_where_gsp_may_not():
    def before(values, index):
        return values[index - 1, index] + values[-1, 0]

    values = np.arange(4.0).reshape(2, 2)
    with mock.patch.object(KernelCache, "_folders", lambda own: ()):
        assert kernel(before)(values, 0) == 4
        before.__module__ = "gsp.anywhere"
        assert kernel(before)(values, 1) == 3
        with pytest.raises(IndexError):
            kernel(before)(values, 0)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (1, 2),
        (1, 1.0),
        (np.float32(1), np.float64(1)),
        (numba.float32, numba.float64),
        (math.floor, np.floor),
        (math, np),
        ((min, max, min), (min, max, max)),
        (np.zeros(1, "i4, f4"), np.zeros(1, "f4, i4")),
        (numba.njit(lambda: 1), numba.njit(fastmath=True)(lambda: 1)),
    ],
)
def test_a_changed_default_changes_the_fingerprint(one, other):
    def digest(default):
        return fingerprint(lambda step=default: step).digest

    assert digest(one) == digest(one) != digest(other)


def test_a_changed_compiler_pass_changes_the_fingerprint(monkeypatch):
    before = fingerprint(heap_pop).digest
    monkeypatch.setattr(_unsigned._is_access, "__code__", (lambda node: False).__code__)
    assert before != fingerprint(heap_pop).digest


def test_what_cannot_be_looked_into_has_no_digest():
    for opaque in (Fraction, Fraction(1).limit_denominator):
        assert fingerprint(lambda step=opaque: step).digest is None


STEPS = {
    "glue": "@glue\ndef step(): return STEP",
    "helper": "@helper\ndef step(): return STEP",
    "inline": "@inline\ndef step(): return STEP",
    "kernel": "@kernel\ndef step(): return STEP",
    "njit": "@numba.njit\ndef step(): return STEP",
    "cached njit": "@numba.njit(cache=True)\ndef step(): return STEP",
    "overload": "def step(): pass\n@overload(step)\ndef compiled(): return lambda: STEP",
}


@pytest.fixture(params=STEPS)
def load(request, tmp_path, monkeypatch):
    """Return a function that imports a plugin afresh, as a later run would."""
    (tmp_path / "stepping.py").write_text(
        "import numba\nfrom numba.extending import overload\nfrom gsp.kernels import *\n"
        f"STEP = 1\n{STEPS[request.param]}\n"
        "@kernel\ndef first(): return step()\n"
        "@kernel\ndef second(): return step()\n"
        "@numba.njit\ndef outside(): return step()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")  # The cache then lies beside the plugin.

    def load_with(step):
        sys.modules.pop("stepping", None)
        module = importlib.import_module("stepping")
        module.STEP = step
        return module

    yield load_with
    del sys.modules["stepping"]


@pytest.mark.parametrize("earlier", ["first", "outside"])
def test_a_constant_that_changes_during_a_run_misleads_no_later_run(load, earlier, tmp_path):
    plugin = load(step=2)
    assert getattr(plugin, earlier)() == 2
    plugin.STEP = 1
    plugin.second()  # numba may well build the earlier code into it.
    plugin = load(step=1)
    for index in tmp_path.rglob("*.nbi"):  # numba's own cache is stale, and beyond gsp's reach.
        index.unlink()
    assert (plugin.second(), plugin.first()) == (1, 1)


def test_a_kernel_is_cached_whatever_it_calls(load):
    assert load(step=1).first() == 1
    plugin = load(step=1)
    assert plugin.first() == 1 and plugin.first.stats.cache_hits


CHANGES_TO_NUMBA = {
    "a missing module": "sys.modules['numba.misc.appdirs'] = None",
    "a missing method": "del core.compiler.CompileResult._rebuild",
    "a missing pass": "del core.typed_passes.NopythonRewrites",
    "a missing option": "del core.cpu.CPUTargetOptions.__mro__[1]._nrt",
    "a changed cache": "core.caching.NullCache = type('NullCache', (), {})",
    "a changed call": """
former = core.dispatcher.Dispatcher.compile
core.caching.NullCache.load_overload = lambda *arguments: None
core.dispatcher.Dispatcher.compile = lambda own, types: (
    own._cache.load_overload(types, own.targetctx, "more") or former(own, types)
)""",
}


@pytest.mark.parametrize("change", CHANGES_TO_NUMBA)
def test_plain_njit_takes_over_from_private_interfaces(tmp_path, change):
    script = f"""
import sys, numba, numpy as np
from numba import core
numba.njit(lambda: 0)()  # numba itself has now imported all that it needs.
{CHANGES_TO_NUMBA[change]}
import gsp, networkx as nx
from gsp._cli.main import main
from gsp.kernels import glue, heap_pop, heap_set, kernel, new_heap
@glue
def fill(heap):
    heap_set(heap, 0, 1.0)
    heap_set(heap, 1, 5.0)
@kernel
def largest(heap):
    fill(heap)
    return heap_pop(heap)
print(largest(new_heap(2)), len(largest.signatures), gsp.solve(nx.path_graph(7)).cost)
from gsp._cli import compiling
compiling._tasks = lambda: [(int, 1)]
assert main(["compile"]) != 0
"""
    (tmp_path / "script.py").write_text(script)
    done = python("-W", "error", tmp_path / "script.py", NUMBA_CACHE_DIR=tmp_path, GSP_COMPILE=None)
    assert done.stdout == "1 1 17\n"
    assert "in every run" in done.stderr and "does not let gsp cache kernels" in done.stderr
    assert not list(tmp_path.rglob("*.nbc"))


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
from gsp.kernels._choice import Kernel
assert main(["compile"]) == 0
for package in gsp, gsp_plugins:
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        importlib.import_module(module.name.removesuffix(".__main__"))
print([each.__name__ for each in gc.get_objects() if type(each) is Kernel and not each.signatures])
"""
    assert python("-c", script).stdout.endswith("cached.\n[]\n")
