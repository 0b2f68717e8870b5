"""GraphML, with nested graphs and yEd's labels. Vertices are named by their ids."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gsp import FileFormat
from gsp_backends.files.formats._assembly import Link, by_first_end, fill_in, listing_of
from gsp_backends.files.formats._values import has_only_text, real_or_text, restore_numbers, typed
from gsp_backends.files.formats._xml import check_count, only_graph, required, root_of, vertices_of
from gsp_backends.files.listing import ID, Attributes, Listing, Options


class _Key(NamedTuple):
    name: str
    kind: str


_Keys = dict[str, _Key]

_COUNTED = re.compile(r"((?:n[0-9]+::)*e|)(0|[1-9][0-9]{0,17})")  # As by networkx and yEd.


def _declared(root: Element, owner: str) -> tuple[_Keys, Attributes]:
    """Return the keys and defaults of nodes or edges. Some writers use one id for both."""
    own: _Keys = {}
    others: _Keys = {}
    defaults = {}
    for element in root.findall("key"):
        identity = element.get("id", "")
        name = element.get("yfiles.type") or element.get("attr.name", identity)
        is_list = "attr.list" in element.attrib  # Neo4j gives the type of a list's items.
        key = _Key(name, "string" if is_list else element.get("attr.type", "").lower())
        is_own = element.get("for", "all") in (owner, "all")
        (own if is_own else others)[identity] = key
        default = element.find("default")
        if is_own and default is not None and default.text and not len(default):
            defaults[name] = typed(default.text, key.kind)
    return others | own, defaults


def _drawn(data: Element) -> Attributes:
    """Return what yEd keeps in a drawing: the label, the shape and the place."""
    values: Attributes = {}
    if (generic := data.find("GenericNode")) is not None:
        values["shape_type"] = generic.get("configuration")
    if (shape := data.find("*/Shape")) is not None:
        values["shape_type"] = shape.get("type")
    if (geometry := next(data.iter("Geometry"), None)) is not None:
        values.update(x=geometry.get("x"), y=geometry.get("y"))
        place = tuple(real_or_text(geometry.get(axis, "")) for axis in "xy")
        if all(isinstance(each, float) for each in place):
            values["pos"] = place
    for tag in ("NodeLabel", "EdgeLabel"):
        if (label := next(data.iter(tag), None)) is not None:
            values["label"] = label.text
    return values


def _values(element: Element, keys: _Keys) -> Attributes:
    values: Attributes = {}
    drawn: Attributes = {}
    for data in element.findall("data"):
        identity = data.get("key", "")
        if len(data):
            drawn.update(_drawn(data))
        else:
            name, kind = keys.get(identity, (identity, "string"))
            values[name] = typed(data.text or "", kind)
    return drawn | values


def _members(graph: Element, is_directed: bool) -> Iterator[tuple[Element, bool]]:
    """Yield what a graph holds, each with the direction that edges have there by default."""
    if graph.find("locator") is not None:
        raise ValueError("a <locator> says that part of its graph is in another file")
    for tag in ("node", "edge"):
        check_count(graph.get(f"parse.{tag}s"), [len(graph.findall(tag))], f"{tag}s")
    if stated := graph.get("edgedefault"):
        is_directed = stated.lower() == "directed"
    return ((member, is_directed) for member in graph)


def _all_members(graph: Element) -> Iterator[tuple[Element, bool]]:
    """Yield the members of a graph and of those nested in it, in the file's order."""
    stack = [_members(graph, False)]
    while stack:
        if (member := next(stack[-1], None)) is None:
            stack.pop()
        else:
            yield member
            stack += [_members(inner, member[1]) for inner in member[0].findall("graph")[::-1]]


def _link(element: Element, keys: _Keys, is_directed: bool) -> Link:
    if element.tag == "edge":
        ends = [required(element, "source"), required(element, "target")]
        if stated := element.get("directed"):
            is_directed = typed(stated, "boolean") is True
    else:
        points = element.findall("endpoint")
        ends = [required(point, "node") for point in points]
        is_directed = {point.get("type") for point in points} == {"in", "out"}
        if len(ends) != 2:
            raise ValueError(f"it has a hyperedge with {len(ends)} ends, but an edge has two")
    return Link(ends[0], ends[1], _values(element, keys), is_directed)


def _only_count(ids: list[str]) -> bool:
    """Say whether a program numbered the edges from 0: all of them, or those of each pair."""
    counts: dict[str, set[int]] = {}
    for identity in ids:
        if not (match := _COUNTED.fullmatch(identity)):
            return False
        counts.setdefault(match[1], set()).add(int(match[2]))
    return all(max(numbers) == len(numbers) - 1 for numbers in counts.values())


def _name_links(links: list[Link], ids: list[str | None]) -> None:
    """Give the links their ids, unless these say nothing or the file has an attribute for them."""
    if any(ID in link.values for link in links) or _only_count([each for each in ids if each]):
        return
    for link, identity in zip(links, ids, strict=True):
        if identity:
            link.values[ID] = identity


def read(text: str, options: Options) -> Listing:
    """Read nested graphs as one graph, in which a group is a vertex too."""
    root = root_of(text, "GraphML")
    node_keys, node_defaults = _declared(root, "node")
    edge_keys, edge_defaults = _declared(root, "edge")
    nodes, links, ids = [], [], []
    for element, is_directed in _all_members(only_graph(root, "GraphML")):
        if element.tag == "node":
            nodes.append((required(element, "id"), _values(element, node_keys)))
        elif element.tag in ("edge", "hyperedge"):
            links.append(_link(element, edge_keys, is_directed))
            ids.append(element.get("id"))
    _name_links(links, ids)
    vertices = vertices_of(nodes, links, options)
    of_nodes, of_edges = list(vertices.values()), [link.values for link in links]
    fill_in(of_nodes, node_defaults)
    fill_in(of_edges, edge_defaults)
    is_untyped = has_only_text([*node_keys.values(), *edge_keys.values()])
    is_drawn = next(root.iter("Geometry"), None) is not None  # Then the numbers are in "pos".
    restore_numbers(of_nodes, is_untyped=is_untyped, spared=("x", "y") if is_drawn else ())
    restore_numbers(of_edges, is_untyped=is_untyped)
    return listing_of(vertices, by_first_end(vertices, links))


FORMAT = FileFormat(read, suffixes=(".graphml",), signature=r"<(\w++:)?graphml\b")
