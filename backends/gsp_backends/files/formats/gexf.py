"""GEXF 1.0 to 1.3, as Gephi and networkx write it. Vertices are named by their ids."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from gsp import FileFormat
from gsp_backends.files.formats._assembly import (
    Link,
    add_coordinates,
    by_first_end,
    fill_in,
    fill_in_unit_weights,
    listing_of,
)
from gsp_backends.files.formats._values import has_only_text, real_or_text, restore_numbers, typed
from gsp_backends.files.formats._xml import check_count, only_graph, required, root_of, vertices_of
from gsp_backends.files.listing import Attributes, Listing, Options


class _Column(NamedTuple):
    title: str
    kind: str
    is_dynamic: bool = False


class _Schema(NamedTuple):
    """What a file declares for its nodes, or for its edges."""

    columns: dict[str, _Column]
    defaults: Attributes
    time_type: str


def _schema(graph: Element, owner: str) -> _Schema:
    schema = _Schema({}, {}, graph.get("timeformat", "double").lower())
    for group in graph.findall("attributes"):
        for element in group.findall("attribute") if group.get("class", "node") == owner else ():
            identity = element.get("id", "")
            title, kind = element.get("title", identity), element.get("type", "").lower()
            schema.columns[identity] = _Column(title, kind, group.get("mode") == "dynamic")
            if default := element.findtext("default"):
                schema.defaults[title] = typed(default, kind)
    return schema


def _period(element: Element, time_type: str) -> tuple[Any, ...]:
    times = (element.get(end, element.get("timestamp")) for end in ("start", "end"))
    return tuple(None if time is None else typed(time, time_type) for time in times)


def _values(element: Element, schema: _Schema) -> Attributes:
    """A value that changes with time becomes a list of (value, start, end)."""
    values: Attributes = {}
    histories: dict[str, list[Any]] = {}
    for each in element.findall("attvalues/attvalue"):
        identity = each.get("for", each.get("id", ""))  # Version 1.0 says "id".
        undeclared = _Column(identity, "double" if identity == "weight" else "string")
        title, kind, is_dynamic = schema.columns.get(identity, undeclared)
        value, period = typed(each.get("value", ""), kind), _period(each, schema.time_type)
        if is_dynamic and period != (None, None):
            histories.setdefault(title, []).append((value, *period))
        else:
            values[title] = value
    for end in ("start", "end"):
        if end in element.attrib:
            values[end] = typed(element.attrib[end], schema.time_type)
    for tag, time_type in (("spells", schema.time_type), ("slices", "string")):
        if (periods := element.find(tag)) is not None:
            values[tag] = [_period(each, time_type) for each in periods]
    return values | histories


def _drawing(node: Element, has_alpha: bool) -> Attributes:
    drawing: Attributes = {}
    for each in node:
        if each.tag == "color":
            color = {part: typed(each.attrib[part], "int") for part in "rgb" if part in each.attrib}
            alpha = {"a": real_or_text(each.get("a", "1"))} if has_alpha else {}
            drawing["color"] = color | alpha if color else dict(each.attrib)
        elif each.tag in ("size", "thickness"):
            drawing[each.tag] = real_or_text(each.get("value", ""))
        elif each.tag == "shape":
            drawing["shape"] = each.get("uri") or each.get("shape") or each.get("value")
        elif each.tag == "position":
            drawing["position"] = {axis: real_or_text(each.get(axis, "0")) for axis in "xyz"}
    return drawing


def _nodes(graph: Element, schema: _Schema, has_alpha: bool) -> Iterator[tuple[str, Attributes]]:
    """Yield the nodes at every depth, each after those that it holds."""
    stack: list[tuple[Element, str | None, bool]]
    stack = [(node, None, False) for node in graph.findall("nodes/node")[::-1]]
    while stack:
        node, holder, is_opened = stack.pop()
        name = required(node, "id")
        if not is_opened:
            stack.append((node, holder, True))
            stack += [(inner, name, False) for inner in node.findall("nodes/node")[::-1]]
            continue
        values = _values(node, schema)
        values["label"] = node.get("label", values.get("label"))
        if (parent := node.get("pid", holder)) is not None:
            values["pid"] = parent
        if (parents := node.find("parents")) is not None:
            values["parents"] = [each.get("for") for each in parents]
        if drawing := _drawing(node, has_alpha):
            values["viz"] = drawing
        yield name, values


def _link(edge: Element, schema: _Schema, default_type: str) -> Link:
    values = _values(edge, schema)
    values.pop("networkx_key", None)
    values.update({name: edge.attrib[name] for name in ("id", "label") if name in edge.attrib})
    if "weight" in edge.attrib:
        values["weight"] = real_or_text(edge.attrib["weight"])
    is_directed = edge.get("type", default_type).lower() == "directed"
    return Link(required(edge, "source"), required(edge, "target"), values, is_directed)


def read(text: str, options: Options) -> Listing:
    """Read all levels of a hierarchy, and all times of a dynamic graph, as one graph."""
    root = root_of(text, "GEXF")
    graph = only_graph(root, "GEXF")
    of_nodes, of_edges = _schema(graph, "node"), _schema(graph, "edge")
    default_type = graph.get("defaultedgetype", "undirected")
    links = [
        _link(edge, of_edges, default_type)
        for group in graph.iter("edges")
        for edge in group.findall("edge")
    ]
    nodes = list(_nodes(graph, of_nodes, has_alpha=root.get("version") != "1.1"))
    for tag, total in (("node", len(nodes)), ("edge", len(links))):
        for group in graph.iter(f"{tag}s"):
            check_count(group.get("count"), [len(group.findall(tag)), total], f"{tag}s")
    vertices = vertices_of(nodes, links, options)
    columns = [*of_nodes.columns.values(), *of_edges.columns.values()]
    is_untyped = has_only_text([(c.title, c.kind) for c in columns if c.title != "networkx_key"])
    for items, schema in (
        (list(vertices.values()), of_nodes),
        ([x.values for x in links], of_edges),
    ):
        fill_in(items, schema.defaults)
        restore_numbers(items, is_untyped=is_untyped, spared=("pid", "start", "end"))
    fill_in_unit_weights(links)
    for values in vertices.values():
        if isinstance(drawing := values.get("viz"), dict):
            add_coordinates(values, drawing.get("position"))
    return listing_of(vertices, by_first_end(vertices, links))


FORMAT = FileFormat(read, suffixes=(".gexf",), signature=r"<(\w++:)?gexf\b")
