"""Choosing the reader for a file, and naming the file in whatever it reports."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from gsp_backends.files import libraries, numbered
from gsp_backends.files.edge_lists import read_edge_list, with_integer_names
from gsp_backends.files.epanet import is_epanet, read_epanet
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.simplifying import simple_graph
from gsp_backends.files.text import read_text, salvaged_text
from gsp_backends.files.vertex_tables import add_vertex_table

FilePath = str | os.PathLike[str]

_SAMPLE = 10_000  # Characters in which a format must give itself away.
_UNSUPPORTED = re.compile(r"\s*(<[?!]?\w|\{|\[\s*[\[{\"]|\[TITLE\]|(strict )?(di)?graph\b[^\n]*\{)")


class _Format(NamedTuple):
    read: Callable[[str, Options], Listing]
    suffixes: tuple[str, ...]
    signature: str | None


_FORMATS = {
    "graphml": _Format(libraries.read_graphml, (".graphml",), r"<graphml\b"),
    "gexf": _Format(libraries.read_gexf, (".gexf",), r"<gexf\b"),
    "gml": _Format(libraries.read_gml, (".gml",), r"^\s*graph\s*\["),
    "pajek": _Format(libraries.read_pajek, (".net", ".paj", ".pajek"), r"^\s*\*vertices\s+\d"),
    "mtx": _Format(libraries.read_matrix_market, (".mtx", ".mm"), r"\A\s*%%MatrixMarket"),
    "gr": _Format(numbered.read_gr, (".gr", ".col", ".dimacs"), r"\A(c\b.*\n|\n)*p +\w+ +\d+ +\d+"),
    "metis": _Format(numbered.read_metis, (".graph", ".metis"), None),
    "epanet": _Format(read_epanet, (), None),  # `is_epanet` weighs both suffix and contents.
    "edgelist": _Format(read_edge_list, (".csv", ".tsv"), None),
}


def _suffix(path: FilePath) -> str:
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def _format_of(path: FilePath, text: str) -> str:
    suffix = _suffix(path)
    for name, known in _FORMATS.items():
        if suffix in known.suffixes:
            return name
    if is_epanet(text, suffix):
        return "epanet"
    for name, known in _FORMATS.items():
        if known.signature and re.search(known.signature, text[:_SAMPLE], re.I | re.M):
            return name
    if _UNSUPPORTED.match(text):
        raise ValueError(f"it seems to be in none of the formats {', '.join(_FORMATS)}")
    return "edgelist"


def _text_of(path: FilePath, options: Options) -> str:
    """Stray bytes in the title or comments of an EPANET file must not block its network."""
    notes: list[str] = []
    try:
        text = read_text(path, replace(options, warn=notes.append))
    except ValueError as error:
        if options.encoding is not None or options.format not in (None, "epanet"):
            raise
        text = salvaged_text(path)
        if not is_epanet(text, ""):
            raise
        fault = re.split("[;,]", str(error))[0]
        notes = [f"{fault}, so odd bytes are guessed at; give its encoding if names look wrong"]
    for note in notes:
        options.warn(note)
    return text


@contextmanager
def _about(path: FilePath, options: Options) -> Iterator[Options]:
    """Put the file's name before errors and warnings. Warnings wait until it has been read."""
    notes: list[str] = []
    try:
        yield replace(options, warn=notes.append)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error.__cause__
    for note in notes:
        options.warn(f"{path}: {note}")


def read_file(path: FilePath, vertices: FilePath | None, options: Options) -> Any:
    """Return the graph of `gsp.read_graph`."""
    if options.format is not None and options.format not in _FORMATS:
        raise ValueError(
            f"unknown format {options.format!r}; the formats are {', '.join(_FORMATS)}"
        )
    with _about(path, options) as own:
        text = _text_of(path, own)
        name = options.format or _format_of(path, text)
        listing = _FORMATS[name].read(text, own)
    if vertices is not None:
        with _about(vertices, replace(options, delimiter=None)) as own:
            add_vertex_table(listing, read_text(vertices, own), own)
    with _about(path, options) as own:
        return simple_graph(with_integer_names(listing) if name == "edgelist" else listing, own)
