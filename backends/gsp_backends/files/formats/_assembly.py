"""From the vertices and links that a structured file declares to its listing."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from gsp_backends.files.listing import Attributes, Listing

Vertices = dict[Hashable, Attributes]

_FREE_DEFAULTS = 200  # So many defaults are copied to any number of items.
_MOST_COPIES = 10_000_000


class Link(NamedTuple):
    """An edge or an arc."""

    tail: Hashable
    head: Hashable
    values: Attributes
    is_directed: bool


def fill_in(items: Sequence[Attributes], defaults: Attributes) -> None:
    """Give each item the defaults that it lacks, unless a small file would fill the memory."""
    if len(defaults) > _FREE_DEFAULTS and len(defaults) * len(items) > _MOST_COPIES:
        raise ValueError(f"its {len(defaults)} defaults for {len(items)} items are too many")
    for values in items if defaults else ():
        values.update(defaults | values)


def fill_in_unit_weights(links: Sequence[Link]) -> None:
    """In a weighted file, give the weight 1 to the links whose writer left it out."""
    if any("weight" in link.values for link in links):
        fill_in([link.values for link in links], {"weight": 1.0})


def add_coordinates(values: Attributes, drawing: Any) -> None:
    """Copy x and y from a vertex's drawing, unless it has attributes of those names."""
    if not isinstance(drawing, dict) or "x" in values or "y" in values:
        return
    if all(isinstance(drawing.get(axis), int | float) for axis in "xy"):
        values.update(x=drawing["x"], y=drawing["y"])


def by_first_end(vertices: Vertices, links: Iterable[Link]) -> list[Link]:
    """Return the links in the order in which networkx lists them, since order breaks ties."""
    place = {vertex: index for index, vertex in enumerate(vertices)}
    turned = (
        link
        if link.is_directed or place[link.tail] <= place[link.head]
        else Link(link.head, link.tail, link.values, False)
        for link in links
    )
    return sorted(turned, key=lambda link: place[link.tail])


def _tells_apart(labels: Sequence[Any]) -> bool:
    are_names = all(isinstance(label, str | int | float) and label != "" for label in labels)
    return are_names and len(set(labels)) == len(labels)


def listing_of(vertices: Vertices, links: Sequence[Link], label: str | None = None) -> Listing:
    """Return the listing. The attribute `label` names the vertices, if it tells all apart."""
    labels: list[Any] = [values.get(label) for values in vertices.values()] if label else [None]
    name = dict(zip(vertices, labels if _tells_apart(labels) else vertices, strict=True))
    is_directed = bool(links) and all(link.is_directed for link in links)
    listing = Listing(
        {name[vertex]: values for vertex, values in vertices.items()},
        direction="directed" if is_directed else "undirected",
    )
    for tail, head, values, is_arc in links:
        if is_arc and not is_directed:
            listing.add_arc(name[tail], name[head], values)
        else:
            listing.records.append((name[tail], name[head], values))
    return listing
