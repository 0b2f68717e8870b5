"""The coordinates, bends and units of an EPANET file."""

from collections.abc import Container, Hashable
from typing import Any

from gsp_backends.files.formats.epanet.links import Connection
from gsp_backends.files.formats.epanet.map_units import Point, inferred_map_unit
from gsp_backends.files.formats.epanet.syntax import (
    Sections,
    keyword,
    number_in,
    rows,
    warn_ignored,
)
from gsp_backends.files.listing import Attributes, Options

# The unit of flow decides the unit of length. EPANET's default is GPM.
_LENGTH_UNITS = dict.fromkeys(["cfs", "gpm", "mgd", "imgd", "afd"], "ft")
_LENGTH_UNITS |= dict.fromkeys(["lps", "lpm", "mld", "cmh", "cmd", "cms", "si"], "m")
_MAP_UNITS = {"feet": "ft", "meters": "m", "metres": "m", "degrees": "degrees"}


def _points(
    sections: Sections, section: str, kind: str, known: Container[Any], options: Options
) -> dict[str, list[Point]]:
    """Return the points that a section lists for each known node or link."""
    points: dict[str, list[Point]] = {}
    ignored = []
    for _, line, words in rows(sections, section):
        is_whole = len(words) > 2 and words[0] in known
        x, y = (number_in(word, options) for word in words[1:3]) if is_whole else (None, None)
        if x is None or y is None:
            ignored.append(line)
        else:
            points.setdefault(words[0], []).append((x, y))
    warn_ignored(ignored, f"{section.upper()}S", f"a {kind} and two numbers", options)
    return points


def set_map(
    nodes: dict[Hashable, Attributes],
    links: dict[str, Connection],
    sections: Sections,
    options: Options,
) -> None:
    """A shape holds its ends too, which tell its direction after the graph has forgotten it."""
    for name, points in _points(sections, "coordinate", "node", nodes, options).items():
        nodes[name]["pos"] = points[-1]
    for name, bends in _points(sections, "vertice", "link", links, options).items():
        u, v, link = links[name]
        if "pos" in nodes[u] and "pos" in nodes[v]:
            link["shape"] = (nodes[u]["pos"], *bends, nodes[v]["pos"])


def _unit_in(sections: Sections, section: str, units: dict[str, str], default: str) -> str | None:
    stated = default
    for _, _, words in rows(sections, section):
        if len(words) > 1 and keyword(words[0], ["unit"]):
            stated = words[1]
    return units.get(keyword(stated, units) or "")


def units_of(
    nodes: dict[Hashable, Attributes], links: dict[str, Connection], sections: Sections
) -> Attributes:
    """Return the units of the lengths and of the coordinates, as far as they are known."""
    length_unit = _unit_in(sections, "option", _LENGTH_UNITS, "gpm")
    map_unit = _unit_in(sections, "backdrop", _MAP_UNITS, "none")
    if length_unit and not map_unit:
        pipes = [
            (link.get("shape") or (nodes[u]["pos"], nodes[v]["pos"]), link["length"])
            for u, v, link in links.values()
            if link["length"] and "pos" in nodes[u] and "pos" in nodes[v]
        ]
        map_unit = inferred_map_unit(pipes, length_unit)
    units = {"length_unit": length_unit, "map_unit": map_unit}
    return {name: unit for name, unit in units.items() if unit}
