"""The pipes, pumps and valves of an EPANET file, and the edges that they make."""

from collections.abc import Hashable
from typing import Any

from gsp_backends.files.formats.epanet.syntax import (
    LINKS,
    Sections,
    keyword,
    number_in,
    refuse_repeat,
    rows,
    value_in,
)
from gsp_backends.files.listing import Attributes, Options
from gsp_backends.files.simplifying import MULTIPLICITY

Connection = tuple[Hashable, Hashable, Attributes]

STATUSES = ("open", "active", "cv", "closed")  # Among parallel links, the first prevails.
UPSTREAM = "upstream"  # The node from which a link passes, if it passes one way only.
_ONE_WAY_VALVES = ("prv", "psv")


def _pipe(words: list[str], line: int, options: Options) -> tuple[str, Any, float]:
    """Read the length, diameter, roughness, minor loss and status. The last four are optional."""
    if len(words) < 4:
        raise ValueError("has no length")
    length = number_in(words[3], options)
    if length is None or length < 0:
        remedy = "; give decimal to say which mark this uses" if "," in words[3] else ""
        raise ValueError(f"has the length {words[3]!r}, not a number of 0 or more{remedy}")
    stated = [status for word in words[5:8] if (status := keyword(word, STATUSES))]
    if not stated and len(words) > 7:
        raise ValueError(f"has the status {words[7]!r}, not Open, Closed or CV")
    status = stated[-1] if stated else "open"
    return status, value_in(words[4], line, options) if len(words) > 4 else 0.0, length


def _link(kind: str, words: list[str], line: int, options: Options) -> Attributes:
    if kind == "pipe":
        status, diameter, length = _pipe(words, line, options)
    elif kind == "valve":
        status, length = "active", 0.0
        diameter = value_in(words[3], line, options) if len(words) > 3 else 0.0
    else:
        settings = zip(words[3::2], words[4::2], strict=False)
        speeds = ["1", *(value for name, value in settings if keyword(name, ["spee"]))]
        is_stopped = number_in(speeds[-1], options) == 0
        status, diameter, length = "closed" if is_stopped else "open", 0.0, 0.0
    link = {"id": words[0], "kind": kind, "status": status, "diameter": diameter, "length": length}
    is_one_way = kind == "valve" and len(words) > 4 and keyword(words[4], _ONE_WAY_VALVES)
    return link | {UPSTREAM: words[1]} if is_one_way or kind == "pump" or status == "cv" else link


def links_of(
    nodes: dict[Hashable, Attributes], sections: Sections, options: Options
) -> dict[str, Connection]:
    """Return the ends and the values of each link, by its id."""
    links: dict[str, Connection] = {}
    lines: dict[str, int] = {}
    for kind, line, words in rows(sections, *LINKS):
        refuse_repeat(lines, words[0], kind, line)
        try:
            if len(words) < 3:
                raise ValueError("needs two nodes")
            for end in words[1:3]:
                if end not in nodes:
                    raise ValueError(f"ends at {end!r}, which is no junction, reservoir or tank")
            links[words[0]] = (words[1], words[2], _link(kind, words, line, options))
        except ValueError as error:
            raise ValueError(f"line {line}: {kind} {words[0]!r} {error}") from None
    if loops := [name for name, (u, v, _) in links.items() if u == v]:
        options.warn(
            f"line {lines[loops[0]]}: {links[loops[0]][2]['kind']} {loops[0]!r} joins a node to "
            f"itself, and is dropped ({len(loops)} in all)"
        )
    return links


def _merged(bundle: list[Attributes]) -> Attributes:
    diameters = [link["diameter"] for link in bundle]
    odd = [diameter for diameter in diameters if isinstance(diameter, str)]
    upstream = {link.get(UPSTREAM) for link in bundle if link["status"] != "closed"}
    is_idle = any(link["kind"] == "pump" or link["status"] == "closed" for link in bundle)
    return {
        **({UPSTREAM: upstream.pop()} if len(upstream) == 1 and None not in upstream else {}),
        **({"operable": False} if is_idle else {}),
        **next(({"shape": link["shape"]} for link in bundle if "shape" in link), {}),
        "id": tuple(link["id"] for link in bundle),
        "kind": min((link["kind"] for link in bundle), key=LINKS.index),
        "status": min((link["status"] for link in bundle), key=STATUSES.index),
        "diameter": odd[0] if odd else max(diameters),
        "length": sum(link["length"] for link in bundle),
        MULTIPLICITY: len(bundle),
    }


def without_parallels(links: dict[str, Connection]) -> list[Connection]:
    """Merge parallel links here, because the common rule would add their diameters."""
    firsts: dict[tuple[Hashable, Hashable], Attributes] = {}
    bundles: dict[tuple[Hashable, Hashable], list[Attributes]] = {}
    for u, v, values in links.values():
        pair = (v, u) if (v, u) in firsts else (u, v)
        if u != v and firsts.setdefault(pair, values) is not values:
            bundles.setdefault(pair, [firsts[pair]]).append(values)
    for values in firsts.values() if bundles else ():
        values[MULTIPLICITY] = 1
    firsts.update((pair, _merged(bundle)) for pair, bundle in bundles.items())
    return [(u, v, values) for (u, v), values in firsts.items()]
