import shutil
import subprocess

import pytest

from processes import ROOT, declare_plugin, pip, python

SHIPPED = ["gsp", "gsp_plugins", "backends", "adapters", "pyproject.toml", "README.md"]
# Compiling at a new place would take half a minute each time, and prove nothing about packaging.
UNCOMPILED = {"NUMBA_DISABLE_JIT": "1"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in SHIPPED:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def quick_start(site, cwd, **variables):
    script = (
        "import runpy, gsp, gsp_plugins, gsp_backends, gsp_adapters\n"
        "for package in gsp, gsp_plugins, gsp_backends, gsp_adapters:\n"
        f"    assert package.__file__.startswith({str(site)!r})\n"
        f"runpy.run_path({str(ROOT / 'examples' / 'quickstart_igraph.py')!r})\n"
    )
    done = python("-c", script, cwd=cwd, PYTHONPATH=site, **variables)
    assert "<DecisionTree: 34 vertices" in done.stdout
    return done


@pytest.mark.skipif(shutil.which("git") is None, reason="needs git")
def test_it_installs_from_a_git_url(source, tmp_path):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        subprocess.run(["git", *identity, *command], cwd=source, check=True, capture_output=True)
    pip("install", "--target", tmp_path / "site", f"git+{source.as_uri()}")
    quick_start(tmp_path / "site", tmp_path, **UNCOMPILED)


def test_a_wheel_works_where_nothing_can_be_cached(source, tmp_path):
    pip("wheel", "--wheel-dir", tmp_path, source)
    (wheel,) = tmp_path.glob("gsp_plugins-*-py3-none-any.whl")
    pip("install", "--no-compile", "--target", tmp_path / "site", wheel)
    # Permissions do not bind an administrator, so files stand where the cache folders would go.
    for package in (tmp_path / "site").glob("**/__init__.py"):
        (package.parent / "__pycache__").touch()
    nowhere = {"HOME": wheel / "home", "XDG_CACHE_HOME": None, "NUMBA_CACHE_DIR": None}
    done = quick_start(tmp_path / "site", tmp_path, GSP_COMPILE=None, **nowhere)
    assert "compiling" not in done.stderr


def test_a_separate_package_adds_an_oracle_and_a_backend(tmp_path):
    pip("install", "--target", tmp_path, ROOT / "examples" / "plugin")
    script = """
import gsp
assert gsp.oracles()["hubs"] == "Ask the vertices with the most neighbours first."
graph = {"a": ["b"], "b": ["a", "c", "d"], "d": ["e"]}
tree = gsp.solve(graph, oracle="hubs", oracle_options={"at_once": 2}, refine=False)
assert (tree.roots, tree.cost) == (("b",), 5 + 1 + 1 + 2 + 1)
assert len(gsp.solve(graph, oracle="hubs", queries="edge").order) == 4
"""
    python("-W", "error::UserWarning", "-c", script, PYTHONPATH=tmp_path)


@pytest.mark.parametrize(
    "code",
    [
        "raise ImportError('no licence')",
        "import gsp\n@gsp.hookimpl\ndef gsp_oracle(): pass",
        "import gsp\n@gsp.hookimpl\ndef gsp_oracles(): return 1 / 0",
        "import gsp\n@gsp.hookimpl\ndef gsp_oracles(): return {'auto': None}",
    ],
)
def test_a_broken_plugin_is_named_and_the_rest_works(tmp_path, code):
    (tmp_path / "shaky.py").write_text(code)
    declare_plugin(tmp_path, "shaky")
    script = "import gsp, numpy; print(gsp.solve(numpy.ones((3, 3))).cost)"
    done = python("-c", script, PYTHONPATH=tmp_path)
    assert done.stdout == "6\n" and done.stderr.count("UserWarning: the plugin") == 1
    assert "shaky" in done.stderr


def test_a_plugin_offers_any_kind_of_oracle_and_displaces_none(tmp_path):
    (tmp_path / "late.py").write_text(
        "import gsp\n"
        "def at(instance, place=0): return [min(place, instance.n - 1)]\n"
        "class At:\n"
        "    def __init__(self, place): self.place = place\n"
        "    def cut(self, instance, context): return at(instance, self.place)\n"
        "@gsp.hookimpl(trylast=True)\n"
        "def gsp_oracles():\n"
        "    return {'auto': at, 'plain': at, 'built': At(1), 'made': lambda place: At(place)}\n"
    )
    declare_plugin(tmp_path, "late")
    script = """
import gsp, networkx as nx
for name, options in ("auto", {}), ("plain", {}), ("built", {}), ("made", {"place": 4}):
    print(*gsp.solve(nx.path_graph(7), oracle=name, oracle_options=options, refine=False).roots)
"""
    done = python("-c", script, PYTHONPATH=tmp_path)
    assert done.stdout.split() == ["3", "0", "1", "4"] and "name is taken" in done.stderr
