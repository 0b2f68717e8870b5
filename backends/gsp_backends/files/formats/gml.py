"""GML. Vertices are named by their labels, or by their ids if labels repeat or are missing."""

import re
import sys
from html.entities import name2codepoint
from typing import Any

from gsp import FileFormat
from gsp_backends.files.formats._assembly import (
    Link,
    Vertices,
    add_coordinates,
    by_first_end,
    fill_in,
    listing_of,
)
from gsp_backends.files.formats._values import number_or_text, restore_numbers, typed
from gsp_backends.files.listing import ID, Attributes, Listing, Options

# GML has no escapes, so "C:\" is a whole text. A backslash escapes a quote only if the text then
# ends on the same line, and before a blank or a bracket.
_ESCAPING = r'"(?>(?:[^"\\\n]++|\\.)*)"(?![^\s\]])'
_TOKEN = re.compile(rf'#.*+|{_ESCAPING}|"[^"]*+"?|[\[\]]|[^\s\[\]"]++')
_ENTITY = re.compile(r"&(?:#([0-9]{1,8})|#[xX]([0-9a-fA-F]{1,8})|(\w{1,10}));")
_LIST_MARK = "_networkx_list_start"  # Makes a list of a key that occurs once more.
_DEEPEST = 100  # Python cannot compare or print values that nest without limit.

_Block = dict[str, list[Any]]


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = name2codepoint.get(name) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    return entity[0] if code is None or code > sys.maxunicode else chr(code)


def _scalar(token: str) -> Any:
    if not token.startswith('"'):
        return number_or_text(token)
    if token in ('"()"', '"[]"'):  # How networkx writes an empty tuple or list.
        return () if token == '"()"' else []
    if "\n" in token:
        token = " ".join(line.strip() for line in token.split("\n"))
    text = token[1:-1]
    if '"' in text:
        text = re.sub(r'\\(["\\])', r"\1", text)
    return _ENTITY.sub(_character, text)


def _closed(block: _Block) -> Attributes:
    """A key that is repeated holds a list."""
    return {
        key: found[0] if len(found) == 1 else found[found[0] == _LIST_MARK :]
        for key, found in block.items()
    }


def _fault(token: re.Match[str], cause: str) -> ValueError:
    line = token.string.count("\n", 0, token.start()) + 1
    return ValueError(f"it is not valid GML: line {line} {cause}")


def _parsed(text: str) -> Attributes:
    block: _Block = {}
    around: list[tuple[_Block, str]] = []
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if token[0] == '"' and token.count('"') == 1:
            raise _fault(match, "opens a quotation that never closes")
        if key is None and token == "]" and around:
            inner, (block, name) = block, around.pop()
            block.setdefault(name, []).append(_closed(inner))
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise _fault(match, f"has {token[:40]!r} where a key belongs")
            key = token
        elif token == "]":
            raise _fault(match, f"gives no value for {key[:40]!r}")
        elif token == "[":
            if len(around) == _DEEPEST:
                raise _fault(match, f"nests more than {_DEEPEST} lists")
            around.append((block, key))
            block, key = {}, None
        else:
            block.setdefault(key, []).append(_scalar(token))
            key = None
    if around or key:
        raise ValueError("it is not valid GML: it ends within a list, so it may be cut short")
    return _closed(block)


def _blocks(holder: Attributes, key: str) -> list[Attributes]:
    found = holder.get(key, [])
    blocks = found if isinstance(found, list) else [found]
    if not all(isinstance(block, dict) for block in blocks):
        raise ValueError(f"it is not valid GML: one {key!r} is not followed by a list in [ ]")
    return blocks


def _identity(values: Attributes, key: str, owner: str) -> int | float | str:
    if not isinstance(found := values.pop(key, None), int | float | str):
        raise ValueError(f"it is not valid GML: {owner} needs exactly one {key}")
    return found


def _vertices(graph: Attributes) -> Vertices:
    vertices: Vertices = {}
    for index, values in enumerate(_blocks(graph, "node"), 1):
        name = _identity(values, "id", f"node number {index}")
        if vertices.setdefault(name, values) is not values:
            raise ValueError(f"two nodes have the id {name!r}")
        add_coordinates(values, values.get("graphics"))
    return vertices


def _links(graph: Attributes, vertices: Vertices) -> list[Link]:
    links = []
    for index, values in enumerate(_blocks(graph, "edge"), 1):
        tail, head = (_identity(values, x, f"edge number {index}") for x in ("source", "target"))
        for end in (tail, head):
            if end not in vertices:
                raise ValueError(f"edge number {index} names {end!r}, which is the id of no node")
        if isinstance(key := values.pop("key", None), str):  # networkx numbers edges without names.
            values.setdefault(ID, key)
        links.append(Link(tail, head, values, False))
    is_directed = typed(str(graph.get("directed")), "boolean") is True
    return [link._replace(is_directed=True) for link in links] if is_directed else links


def read(text: str, options: Options) -> Listing:
    """Read the one graph of a file. It may have parallel edges without declaring them."""
    graphs = _blocks(_parsed(text), "graph")
    if len(graphs) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, but a GML file to be read needs one")
    vertices = _vertices(graphs[0])
    links = _links(graphs[0], vertices)
    for owner, items in (("node", list(vertices.values())), ("edge", [x.values for x in links])):
        if isinstance(defaults := graphs[0].get(f"{owner}_default"), dict):
            fill_in(items, defaults)
        restore_numbers(items, is_untyped=False)
    return listing_of(vertices, by_first_end(vertices, links), "label")


FORMAT = FileFormat(
    read,
    suffixes=(".gml",),
    signature=r'^[ \t]*+(?>(\w++[ \t]++("[^"\n]*+"|[\d.]++)[ \t]++)*)graph\s*+\[',
)
