"""GraphML, with nested graphs and yEd's labels. Vertices are named by their ids."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gsp import FileFormat
from gsp_backends.files.formats._assembly import Link, by_first_end, fill_in, listing_of
from gsp_backends.files.formats._values import NUMBER_TYPES, real_or_text, restore_numbers, typed
from gsp_backends.files.formats._xml import check_count, only_graph, required, root_of, vertices_of
from gsp_backends.files.listing import Attributes, Listing, Options


class _Key(NamedTuple):
    name: str
    kind: str


_Keys = dict[str, _Key]


def _declared(root: Element, owner: str) -> tuple[_Keys, Attributes]:
    """Return the keys and defaults of nodes or edges. Some writers use one id for both."""
    own: _Keys = {}
    others: _Keys = {}
    defaults = {}
    for element in root.findall("key"):
        identity = element.get("id", "")
        name = element.get("yfiles.type") or element.get("attr.name", identity)
        is_list = "attr.list" in element.attrib  # Neo4j gives the type of a list's items.
        key = _Key(name, "string" if is_list else element.get("attr.type", "string").lower())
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


def read(text: str, options: Options) -> Listing:
    """Read nested graphs as one graph, in which a group is a vertex too."""
    root = root_of(text, "GraphML")
    node_keys, node_defaults = _declared(root, "node")
    edge_keys, edge_defaults = _declared(root, "edge")
    nodes, links = [], []
    for element, is_directed in _all_members(only_graph(root, "GraphML")):
        if element.tag == "node":
            nodes.append((required(element, "id"), _values(element, node_keys)))
        elif element.tag in ("edge", "hyperedge"):
            links.append(_link(element, edge_keys, is_directed))
    vertices = vertices_of(nodes, links, options)
    of_nodes, of_edges = list(vertices.values()), [link.values for link in links]
    fill_in(of_nodes, node_defaults)
    fill_in(of_edges, edge_defaults)
    is_untyped = not any(key.kind in NUMBER_TYPES for key in (node_keys | edge_keys).values())
    is_drawn = next(root.iter("Geometry"), None) is not None  # Then the numbers are in "pos".
    restore_numbers(of_nodes, is_untyped=is_untyped, spared=("x", "y") if is_drawn else ())
    restore_numbers(of_edges, is_untyped=is_untyped)
    return listing_of(vertices, by_first_end(vertices, links))


FORMAT = FileFormat(read, suffixes=(".graphml",), signature=r"<(\w++:)?graphml\b")
