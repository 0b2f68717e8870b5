"""What the XML formats share: a tree without namespaces, and checks of what it declares."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gsp_backends.files.formats._assembly import Link, Vertices
from gsp_backends.files.listing import Attributes, Options

_LONGEST_ENTITY = 100  # Characters: enough for a namespace or a symbol.


def _judge_entity(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
    if is_parameter or value is None or "&" in value or len(value) > _LONGEST_ENTITY:
        raise ValueError(f"its XML entity {name!r} is not short, plain text, so it is not expanded")


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def root_of(text: str, name: str) -> Element:
    """Return a format's root. Tags lose their prefixes, since writers disagree on namespaces."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler = lambda tag, values: builder.start(_local(tag), values)
    parser.EndElementHandler = lambda tag: builder.end(_local(tag))
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = _judge_entity
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        cause = expat.ErrorString(error.code)
        if not body.rstrip().endswith(f"{name.lower()}>"):
            cause += "; the file may be cut short"
        raise ValueError(f"it is not valid {name}: line {line}: {cause}") from error
    return builder.close()


def only_graph(root: Element, name: str) -> Element:
    """Return the one graph of a file."""
    graphs = root.findall("graph")
    if not graphs:
        raise ValueError(f"it is not valid {name}: <{root.tag}> holds no <graph>")
    if len(graphs) > 1:
        raise ValueError(f"it holds {len(graphs)} graphs; save the one to read in its own file")
    return graphs[0]


def required(element: Element, name: str) -> str:
    """Return an XML attribute that the format demands."""
    if (value := element.get(name)) is None:
        raise ValueError(f"one <{element.tag}> has no {name}")
    return value


def check_count(stated: str | None, found: Sequence[int], what: str) -> None:
    """Refuse a stated count that is none of the ways to count what was found."""
    if stated is not None and stated.strip().isdecimal() and int(stated) not in found:
        raise ValueError(f"it promises {int(stated)} {what}, but has {found[0]}")


def vertices_of(
    nodes: Iterable[tuple[str, Attributes]], links: Iterable[Link], options: Options
) -> Vertices:
    """Return the declared vertices, and then those that only an edge names."""
    vertices: Vertices = {}
    repeated = []
    for name, values in nodes:
        known = vertices.setdefault(name, values)
        if known is not values:
            if any(known.setdefault(key, value) != value for key, value in values.items()):
                raise ValueError(f"two different nodes have the id {name!r}")
            repeated.append(name)
    if repeated:
        options.warn(f"nodes with the same id, such as {repeated[0]!r}, are read as one vertex")
    declared = len(vertices)
    for link in links:
        vertices.setdefault(link.tail, {})
        vertices.setdefault(link.head, {})
    if 0 < declared < len(vertices):
        first = list(vertices)[declared]
        options.warn(f"its edges name nodes that it does not declare, such as {first!r}")
    return vertices
