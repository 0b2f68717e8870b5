import ast
import doctest
import importlib
import inspect
import re
import runpy
import shlex
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import gsp
import gsp.kernels
from gsp._cli.main import main
from gsp._plugin import hookspecs
from processes import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PACKAGES = {"gsp": ".", "gsp_plugins": ".", "gsp_backends": "backends", "gsp_adapters": "adapters"}
SOURCES = {
    ".".join(path.relative_to(ROOT / base).with_suffix("").parts).removesuffix(".__init__"): path
    for package, base in PACKAGES.items()
    for path in sorted((ROOT / base / package).glob("**/*.py"))
}
PUBLIC = [
    "gsp",
    "gsp.kernels",
    *(f"gsp_adapters.{host}" for host in ("networkx", "igraph", "scipy", "sklearn")),
]
LAYERS = ["kernels", "_model", "_plugin", "_input", "_refine", "_engine", "_isolation"]
LAYERS += ["_storage", "_plot", "_clusters", "_export", "_tree", "_api", "_cli", "__main__"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    plt.close("all")


def run_examples(text, name, names):
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    assert doctest.DocTestRunner(optionflags=flags).run(test).failed == 0


@pytest.mark.parametrize(
    "name", [name for name, path in SOURCES.items() if ">>>" in path.read_text()]
)
def test_docstring_examples(name):
    for node in ast.walk(ast.parse(SOURCES[name].read_text())):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            run_examples(
                ast.get_docstring(node), node.name, vars(importlib.import_module(name)).copy()
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets_and_links_of_a_page(page):
    text = page.read_text("utf-8")
    run_examples("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)), page.name, {})
    names = {}
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, names)
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link


def test_the_commands_of_the_readme(capsys, monkeypatch):
    lines = re.findall(
        r"(?:^|&& )gsp ((?:solve|isolate) .*)$",
        (ROOT / "README.md").read_text("utf-8"),
        re.MULTILINE,
    )
    assert lines
    for line in lines:
        words = [str(ROOT / word) if "/" in word else word for word in shlex.split(line, True)]
        assert main(words) == 0


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_an_example_runs(path, capsys):
    runpy.run_path(str(path))
    assert capsys.readouterr().out
    assert all(Path(name).stat().st_size for name in re.findall(r'"(\w+\.png)"', path.read_text()))


@pytest.mark.parametrize("module", PUBLIC)
def test_public_names_have_examples_and_are_in_the_manual(module):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    for name in importlib.import_module(module).__all__:
        assert re.search(rf"[`.]{name}\b", manual), name
        item = getattr(importlib.import_module(module), name)
        assert name == "hookimpl" or ">>>" in inspect.getdoc(item), name


def test_every_hook_is_documented():
    hooks = [name for name in vars(hookspecs) if name.startswith("gsp_")]
    page = (ROOT / "docs" / "plugins.md").read_text("utf-8")
    assert hooks and all(getattr(hookspecs, name).__doc__ and name in page for name in hooks)


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from [node.module] if hasattr(node, "module") else [n.name for n in node.names]


def test_imports_run_one_way():
    foreign = {*PACKAGES, "networkx", "igraph", "pulp", "highspy", "scs"} - {"gsp"}
    for name, path in SOURCES.items():
        package, layer = [*name.split("."), None][:2]
        for other in (module.split(".") for module in imported_by(path)):
            if package != "gsp":
                assert other[0] != "gsp" or other[1:] in ([], ["kernels"]), name
            elif layer:
                assert other[0] not in foreign, name
                is_inner = other[0] == "gsp" and len(other) > 1
                assert not is_inner or LAYERS.index(other[1]) <= LAYERS.index(layer), name


def test_the_package_lists_what_it_loads():
    assert sorted(n for names in gsp._NAMES_BY_MODULE.values() for n in names) == sorted(
        gsp.__all__
    )


def test_no_two_classes_share_a_name():
    trees = [ast.parse(path.read_text()) for path in SOURCES.values()]
    names = [node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)]
    shared = [name for name in names if not name.startswith("_") and names.count(name) > 1]
    assert not shared
