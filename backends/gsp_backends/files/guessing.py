"""Telling a file's format from its name and contents, or refusing it by name.

What is left over is taken for a table, whose reader must then explain every row.
"""

import os
import re
from collections.abc import Mapping

from gsp import FileFormat
from gsp_backends.files.unpacking import PACKED_SUFFIXES

FALLBACK = "edgelist"

_SAMPLE = 10_000  # Characters in which a format must give itself away.
_TABLE_SUFFIXES = (".csv", ".tsv")
_COMMENTS = r"\A(?>(?:\s|(?:#|//).*+|/\*(?s:.*?)\*/)*)"
_GRAPH6 = r"[?-~]++"

# Formats that are not read: the suffixes of each, and what gives it away.
_FOREIGN: dict[str, tuple[tuple[str, ...], str | None]] = {
    "a tree that gsp saved, for gsp.load or 'gsp search'": (
        (),
        r'\A\s*+\{\s*+"format":\s*"gsp-tree"',
    ),
    "JSON": (
        (".json", ".cyjs", ".jsonl"),
        r'\A\s*+(\[\s*+)?\{\s*+("[^"\n]*"\s*:|\})|\A\s*+\[\s*+[\["]',
    ),
    "Graphviz's DOT": (
        (".dot", ".gv"),
        _COMMENTS + r'(strict\s++)?(di)?graph(\s++("[^"]*"|[\w.]+))?\s*+\{',
    ),
    "XGMML": ((".xgmml",), r"<graph\b[^>]*XGMML"),
    "XML or HTML": ((".xml", ".html", ".osm", ".gxl"), r"\A\s*+<(\?xml\b|!--|!doctype\b|html\b)"),
    "UCINET's DL": ((".dl",), r"\A\s*+dl\b[\s,]++(n|nr|nc|nm|format)\b\s*+=?\s*+\w"),
    "GUESS's GDF": ((".gdf",), r"^(node|edge)def>"),
    "Netdraw's VNA": ((".vna",), r"^\*(node|tie) data"),
    "Tulip's TLP": ((".tlp",), r"\A\s*+\(tlp\b"),
    "LEDA's format": ((".gw", ".leda", ".lgr"), r"^LEDA\.GRAPH"),
    "LEMON's LGF": ((".lgf",), r"^@(nodes|arcs|edges)[ \t]*$"),
    "the Trivial Graph Format": ((), r"\A(?>(\d++( .*+)?\n)+)#[ \t]*\n(?>(\d++ \d++.*+\n?)*)\Z"),
    "graph6 or sparse6": (
        (".g6", ".s6", ".d6"),
        rf"\A(>>(graph|sparse|digraph)6<<|[:&]?{_GRAPH6}\n?\Z)",
    ),
    "a Newick tree": ((".nwk", ".newick"), r"\A\s*+\([^\n]*\)[^\n()]*;\s*+\Z"),
    "a NEXUS file": ((".nex", ".nexus"), r"\A\s*+#nexus\b"),
    "Mermaid": ((".mmd",), r"\A\s*+(graph|flowchart) +(TD|TB|BT|LR|RL);?[ \t]*$"),
    "RDF": ((".ttl", ".nt", ".n3"), r"^@prefix |\A<\w+://[^>\s]*> <\w+://[^>\s]*> .* \.$"),
    "a MATPOWER case": ((), r"^function mpc\b"),
    "a Steiner tree problem (STP)": ((".stp",), r"\A33D32945|^section graph[ \t]*$"),
    "TSPLIB": ((".tsp", ".hcp"), r"^(node_coord|edge_weight|edge_data)_section"),
    "a DIMACS formula": ((".cnf",), r"^p cnf \d"),
    "a Harwell-Boeing matrix": (
        (".hb", ".rb", ".rua", ".rsa"),
        r"\A.*\n[\d ]++\n[RCPI][SUHZR][AE] ++\d",
    ),
    "a hypergraph of hMETIS": ((".hgr",), None),
    "YAML": ((".yaml", ".yml"), r"\A(%YAML|!!python/)"),
}
_OPENING_TAG = r"<[?!]\w|<[\w:.-]++(\s++[\w:.-]++=|>\s*+<|>[ \t]*+\n)"  # Not a name such as <b>.
_MARKUP = re.compile(rf"\s*+({_OPENING_TAG}|\{{|\[\s*+[\[{{\"]|\[TITLE\])")


def _name_of(path: str | os.PathLike[str]) -> str:
    name = os.path.basename(path).lower()
    return name.rpartition(".")[0] if name.endswith(PACKED_SUFFIXES) else name


def _shows(signature: object, text: str) -> bool:
    if callable(signature):
        return bool(signature(text))
    return isinstance(signature, str) and bool(re.search(signature, text[:_SAMPLE], re.I | re.M))


def _refuse_foreign(name: str, text: str, formats: Mapping[str, FileFormat]) -> None:
    named = [kind for kind, (suffixes, _) in _FOREIGN.items() if name.endswith(suffixes)]
    named += ["the Trivial Graph Format"] * name.endswith(".tgf")
    shown = [kind for kind, (_, signature) in _FOREIGN.items() if _shows(signature, text)]
    if name.endswith(_TABLE_SUFFIXES):  # One word, or a row of numbers, is no evidence there.
        shown = [
            kind for kind in shown if kind not in ("graph6 or sparse6", "the Trivial Graph Format")
        ]
    known = f"none of the formats {', '.join(formats)}"
    if kinds := shown or named:
        raise ValueError(
            f"it seems to be {kinds[0]}, which is {known}; convert it, or, if it is one of "
            "these, give its format"
        )
    if _MARKUP.match(text) and not name.endswith(_TABLE_SUFFIXES):
        raise ValueError(f"it seems to be in {known}")


def format_of(path: str | os.PathLike[str], text: str, formats: Mapping[str, FileFormat]) -> str:
    """Return the format's name. The suffix decides, unless only another's signature is there."""
    name = _name_of(path)
    named = [
        key
        for key, each in formats.items()
        if name.endswith(tuple(suffix.lower() for suffix in each.suffixes))
    ]
    for key in named:
        signature = formats[key].signature
        if key != FALLBACK and (signature is None or _shows(signature, text)):
            return key
    # Any text may stand in the cells of a table, so there only the first line gives evidence.
    evidence = text[: text.find("\n") + 1 or None] if FALLBACK in named else text
    for key, each in formats.items():
        if _shows(each.signature, evidence):
            return key
    if named and named[0] != FALLBACK:
        return named[0]
    _refuse_foreign(name, evidence if "," in evidence[:_SAMPLE] and named else text, formats)
    return FALLBACK
