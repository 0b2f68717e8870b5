"""Pajek's networks and projects. Vertices are named by their labels, if distinct, else 1..n."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gsp import FileFormat
from gsp_backends.files.formats._assembly import Link, Vertices, fill_in_unit_weights, listing_of
from gsp_backends.files.formats._lines import check_total, count_of, vertex_of
from gsp_backends.files.formats._values import real_or_text, restore_numbers
from gsp_backends.files.listing import Attributes, Listing, Options

_WORD = re.compile(r'".*?(?:"(?!\S)|$)|\[[-\d\s,*]*+\]|\S++')
_PERIOD = re.compile(r"\[[-\d\s,*]*+\]")
_SIZE = re.compile(r"^[ \t]*+\*vertices[ \t]++([0-9]{1,100})", re.I | re.M)
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "cluster", "permutation", "hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")

# Pajek's parameters, under the names that igraph gives them.
_VERTEX_TEXTS = {
    "ic": "color",
    "bc": "framecolor",
    "lc": "labelcolor",
    "font": "font",
    "url": "url",
}
_VERTEX_NUMBERS = {
    "x_fact": "xfact",
    "y_fact": "yfact",
    "lr": "labeldist",
    "lphi": "labeldegree2",
    "bw": "framewidth",
    "fos": "fontsize",
    "phi": "rotation",
    "r": "radius",
    "q": "diamondratio",
    "la": "labeldegree",
    "size": "size",
}
_EDGE_TEXTS = {
    "c": "color",
    "l": "label",
    "lc": "labelcolor",
    "p": "linepattern",
    "a": "arrowtype",
    "font": "font",
}
_EDGE_NUMBERS = {
    "w": "edgewidth",
    "s": "arrowsize",
    "h1": "hook1",
    "h2": "hook2",
    "a1": "angle1",
    "a2": "angle2",
    "k1": "velocity1",
    "k2": "velocity2",
    "ap": "arrowpos",
    "lp": "labelpos",
    "lr": "labelangle",
    "lphi": "labelangle2",
    "la": "labeldegree",
    "fos": "fontsize",
}


class _Section(NamedTuple):
    kind: str
    line: int
    arguments: list[str]
    rows: list[tuple[int, str]]


def _sections(text: str) -> Iterator[_Section]:
    section = _Section("preamble", 0, [], [])
    for line, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        row = match[0].strip()
        if row.startswith("*"):
            yield section
            kind, *arguments = row[1:].replace(":", " :").split() or [""]
            section = _Section(kind.lower(), line, arguments, [])
        elif row and not row.startswith(("%", "#", "/*")):
            section.rows.append((line, row))
    yield section


def _networks(text: str) -> list[list[_Section]]:
    """Return each network's sections. A project's other objects have a *Vertices line too."""
    networks: list[list[_Section]] = []
    previous = ""
    for section in _sections(text):
        if section.kind == "vertices":
            if previous not in _OTHER_OBJECTS:
                networks.append([section])
        elif section.kind in _LINKS:
            if not networks:
                raise ValueError(f"line {section.line} comes before any *Vertices")
            networks[-1].append(section)
        elif section.rows and section.kind not in ("preamble", "network", *_OTHER_OBJECTS):
            raise ValueError(f"line {section.line} begins *{section.kind}, which is not read")
        previous = section.kind
    if not networks:
        raise ValueError("it has no network that begins with *Vertices")
    return networks


def _words(row: str, line: int) -> list[str]:
    if '"' not in row and "[" not in row:
        return row.split()
    words: list[str] = _WORD.findall(row)
    if words[-1][0] == '"' and not words[-1][1:].endswith('"'):
        raise ValueError(f"line {line} opens a quotation that never closes")
    return words


def _unquoted(word: str) -> str:
    return (word[1:-1] if word[0] == '"' else word).replace("&#34;", '"')


def _parameters(words: list[str], texts: dict[str, str], numbers: dict[str, str]) -> Attributes:
    values: Attributes = {}
    words = [word for word in words if not _PERIOD.fullmatch(word)]
    for key, word in zip(words[::2], map(_unquoted, words[1::2]), strict=False):
        if key.lower() in numbers:
            values[numbers[key.lower()]] = real_or_text(word)
        elif word:
            values[texts.get(key.lower(), _unquoted(key))] = word
    return values


def _vertex_values(words: list[str], line: int) -> Attributes:
    """Read a label, up to three coordinates, a shape, and pairs of a key and a value."""
    values: Attributes = {"name": _unquoted(words[0])} if words and words[0] != '""' else {}
    rest = words[1:]
    if rest and any(word[0] != '"' and word[-1] == '"' for word in rest[:2]):
        raise ValueError(f"line {line} has quotation marks that leave its label unclear")
    for axis in "xyz":
        if rest and isinstance(place := real_or_text(rest[0]), float):
            values[axis], rest = place, rest[1:]
    count = sum(not _PERIOD.fullmatch(word) for word in rest)
    if count and (_unquoted(rest[0]).lower() in _SHAPES or count % 2):
        values["shape"], rest = _unquoted(rest[0]), rest[1:]
    return _parameters(rest, _VERTEX_TEXTS, _VERTEX_NUMBERS) | values


def _vertices(section: _Section, n: int, first_mode: int) -> Vertices:
    vertices: Vertices = {
        v: {"type": v > first_mode} if first_mode else {} for v in range(1, n + 1)
    }
    listed = set()
    for line, row in section.rows:
        number, *words = _words(row, line)
        if (vertex := vertex_of(number, line, n)) in listed:
            raise ValueError(f"line {line} lists vertex {vertex} again; is *Edges missing?")
        listed.add(vertex)
        vertices[vertex].update(_vertex_values(words, line))
    restore_numbers(vertices.values(), is_untyped=False)
    return vertices


def _listed_links(section: _Section, n: int) -> Iterator[Link]:
    is_directed = section.kind.startswith("arcs")
    for line, row in section.rows:
        words = _words(row, line)
        if words[0].endswith(":"):  # The number of a relation.
            del words[0]
        if section.kind.endswith("list"):
            ends = [vertex_of(word.removeprefix("-"), line, n) for word in words]
            yield from (Link(ends[0], head, {}, is_directed) for head in ends[1:])
            continue
        if len(words) < 2:
            raise ValueError(f"line {line} lacks an end of its edge")
        values, rest = {}, [word for word in words[2:] if not _PERIOD.fullmatch(word)]
        if rest and (isinstance(weight := real_or_text(rest[0]), float) or len(rest) % 2):
            values["weight"], rest = weight, rest[1:]
        if rest:
            values = _parameters(rest, _EDGE_TEXTS, _EDGE_NUMBERS) | values
        yield Link(vertex_of(words[0], line, n), vertex_of(words[1], line, n), values, is_directed)


def _matrix_links(section: _Section, n: int, first_mode: int) -> Iterator[Link]:
    """A two-mode matrix has a row for each vertex of one mode and a column for each other."""
    width, cell = n - first_mode, 0
    for line, row in section.rows:
        for word in row.split():
            if not isinstance(weight := real_or_text(word), float):
                raise ValueError(f"line {line} has {word[:40]!r} where a number belongs")
            if weight and width:
                tail, head = divmod(cell, width)
                yield Link(tail + 1, first_mode + head + 1, {"weight": weight}, not first_mode)
            cell += 1
    check_total(cell, (first_mode or n) * width, "entries", section.line)


def _network(head: _Section, sections: list[_Section], options: Options) -> Listing:
    n = options.admit(count_of("".join(head.arguments[:1]), head.line))
    second = "".join(head.arguments[1:2])
    if (first_mode := count_of(second, head.line) if second.isdigit() else 0) > n:
        raise ValueError(f"line {head.line} has more vertices in one mode than in all")
    vertices = _vertices(head, n, first_mode)
    if head.rows and not sections:  # Vertices may go unlisted, but here the file seems cut short.
        check_total(len(head.rows), n, "vertices", head.line)
    links: list[Link] = []
    for section in sections:
        is_matrix = section.kind == "matrix"
        links += _matrix_links(section, n, first_mode) if is_matrix else _listed_links(section, n)
        if section.kind in ("edges", "arcs") and (stated := "".join(section.arguments)).isdigit():
            check_total(len(section.rows), count_of(stated, section.line), "edges", section.line)
    restore_numbers((link.values for link in links), is_untyped=False)
    fill_in_unit_weights(links)
    return listing_of(vertices, links, "name")


def read(text: str, options: Options) -> Listing:
    """Read the first network of a file, with all its relations."""
    options.admit(claimed_vertices(text) or 0)
    try:
        (head, *sections), *others = _networks(text)
        if others:
            options.warn(f"it holds {len(others) + 1} networks, and only the first is read")
        return _network(head, sections, options)
    except ValueError as error:
        raise ValueError(f"it is not valid Pajek: {error}") from None


def claimed_vertices(text: str) -> int | None:
    """Return the greatest number that follows *Vertices."""
    return max(map(int, _SIZE.findall(text)), default=None)


FORMAT = FileFormat(
    read,
    suffixes=(".net", ".paj", ".pajek"),
    signature=_SIZE.pattern,
    claimed_vertices=claimed_vertices,
)
