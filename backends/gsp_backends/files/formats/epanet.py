"""EPANET input files. Only the sections that describe the graph are looked into."""

import math
import re
from collections.abc import Container, Hashable, Iterator
from typing import Any

from gsp import FileFormat
from gsp_backends.files.formats._map_units import Point, inferred_map_unit
from gsp_backends.files.listing import Attributes, Listing, Options
from gsp_backends.files.simplifying import MULTIPLICITY
from gsp_backends.files.tables.cells import number, unread

_Sections = list[tuple[str, int, str]]  # Each has a singular name, its first line, and its text.
_Link = tuple[Hashable, Hashable, Attributes]

_NODES = ("junction", "reservoir", "tank")
# Where parallel links differ, the kind and the status that come first here prevail.
_LINKS = ("pipe", "pump", "valve")
_STATUSES = ("open", "active", "cv", "closed")
_ONE_WAY_VALVES = ("prv", "psv")
UPSTREAM = "upstream"  # The node from which a link passes, if it passes one way only.
# The unit of flow decides the unit of length. EPANET's default is GPM.
_LENGTH_UNITS = dict.fromkeys(["cfs", "gpm", "mgd", "imgd", "afd"], "ft")
_LENGTH_UNITS |= dict.fromkeys(["lps", "lpm", "mld", "cmh", "cmd", "cms", "si"], "m")
_MAP_UNITS = {"feet": "ft", "meters": "m", "metres": "m", "degrees": "degrees"}
_SWMM = frozenset(["conduit", "subcatchment", "outfall", "xsection", "raingage"])

_SAMPLE = 10_000  # Characters.
_HEADING = re.compile(r"\n[^\S\n]*\[[^\S\n]*(\w*)")
_SIGNATURE = re.compile(r"\n[^\S\n]*\[(junctions|pipes|conduits)\][^\S\n]*(;|$)", re.I | re.M)
_ABAQUS = re.compile(r"^\*(heading|node|element|part|include)[ \t]*(,|$)", re.I | re.M)
_WORD = re.compile(r'"([^"]*)"|([^\s;]+)|;.*')


def _is_epanet(text: str) -> bool:
    """Say whether a text is for `read_epanet` to read, or to refuse by its program's name.

    Many programs call their input ``.inp``, so such a file without sections may be an edge list.
    """
    start = "\n" + text[:_SAMPLE]
    is_titled = start.lstrip().upper().startswith("[TITLE]")
    return bool(is_titled or _SIGNATURE.search("\n" + text) or _ABAQUS.match(start.lstrip()))


def _sections(text: str) -> _Sections:
    before, *pieces = _HEADING.split("\n" + text)
    sections, line = [], before.count("\n") + 1
    for heading, rest in zip(pieces[::2], pieces[1::2], strict=True):
        if heading.lower() == "end":
            break
        name = re.sub("(?<!u)s$", "", heading.lower())
        sections.append((name, line + 1, rest.partition("\n")[2]))
        line += rest.count("\n") + 1
    return sections


def _rows(sections: _Sections, *names: str) -> Iterator[tuple[str, int, list[str]]]:
    """Yield the section, number and words of each line that has any, in the file's order."""
    for name, start, text in sections:
        for line, row in enumerate(text.split("\n") if name in names else (), start):
            data = row.partition(";")[0]
            if '"' in data:
                words = [word[word.lastindex] for word in _WORD.finditer(row) if word.lastindex]
            else:
                words = data.split()
            if words:
                yield name, line, words


def _refuse_strangers(text: str, sections: _Sections) -> None:
    names = {name for name, _, _ in sections}
    if "pipe" not in names and names & _SWMM:
        raise ValueError("it is a SWMM model, not an EPANET network; list its conduits as CSV")
    if names.isdisjoint(_NODES + _LINKS):
        if _ABAQUS.search(text):
            raise ValueError("it is an Abaqus model, not an EPANET network")
        raise ValueError("it has no [JUNCTIONS] or [PIPES], so it is not an EPANET network")


def _number(word: str, options: Options) -> float | None:
    try:
        value = float(word)
    except ValueError:
        spelt = number(word, options.decimal) if options.decimal else None
        return None if spelt is None else float(spelt)
    return value if math.isfinite(value) and "_" not in word else None


def _value(word: str, line: int, options: Options) -> Any:
    """An odd demand or diameter blocks nothing until it is used."""
    value = _number(word, options)
    return unread(word, f"on line {line}") if value is None else value


def _refuse_repeat(lines: dict[str, int], name: str, kind: str, line: int) -> None:
    if lines.setdefault(name, line) != line:
        raise ValueError(f"line {line}: {kind} {name!r} repeats the id of line {lines[name]}")


def _warn_ignored(lines: list[int], section: str, expected: str, options: Options) -> None:
    if lines:
        options.warn(
            f"line {lines[0]} in [{section}] is not {expected}, and is ignored "
            f"({len(lines)} in all)"
        )


def _nodes(sections: _Sections, options: Options) -> dict[Hashable, Attributes]:
    nodes: dict[Hashable, Attributes] = {}
    lines: dict[str, int] = {}
    for kind, line, words in _rows(sections, *_NODES):
        _refuse_repeat(lines, words[0], kind, line)
        has_demand = kind == "junction" and len(words) > 2
        demand = _value(words[2], line, options) if has_demand else 0.0
        nodes[words[0]] = {"kind": kind, "demand": demand}
    return nodes


def _set_demands(nodes: dict[Hashable, Attributes], sections: _Sections, options: Options) -> None:
    """A junction's rows, one for each category of use, together replace its first demand."""
    demands: dict[str, list[Any]] = {}
    ignored = []
    for _, line, words in _rows(sections, "demand"):
        if len(words) > 1 and nodes.get(words[0], {}).get("kind") == "junction":
            demands.setdefault(words[0], []).append(_value(words[1], line, options))
        else:
            ignored.append(line)
    for name, parts in demands.items():
        odd = [part for part in parts if isinstance(part, str)]
        nodes[name]["demand"] = odd[0] if odd else sum(parts)
    _warn_ignored(ignored, "DEMANDS", "a junction and its demand", options)


def _points(
    sections: _Sections, section: str, kind: str, known: Container[Any], options: Options
) -> dict[str, list[Point]]:
    """Return the points that a section lists for each known node or link."""
    points: dict[str, list[Point]] = {}
    ignored = []
    for _, line, words in _rows(sections, section):
        is_whole = len(words) > 2 and words[0] in known
        x, y = (_number(word, options) for word in words[1:3]) if is_whole else (None, None)
        if x is None or y is None:
            ignored.append(line)
        else:
            points.setdefault(words[0], []).append((x, y))
    _warn_ignored(ignored, f"{section.upper()}S", f"a {kind} and two numbers", options)
    return points


def _set_map(
    nodes: dict[Hashable, Attributes],
    links: dict[str, _Link],
    sections: _Sections,
    options: Options,
) -> None:
    """A shape holds its ends too, which tell its direction after the graph has forgotten it."""
    for name, points in _points(sections, "coordinate", "node", nodes, options).items():
        nodes[name]["pos"] = points[-1]
    for name, bends in _points(sections, "vertice", "link", links, options).items():
        u, v, link = links[name]
        if "pos" in nodes[u] and "pos" in nodes[v]:
            link["shape"] = (nodes[u]["pos"], *bends, nodes[v]["pos"])


def _unit_in(sections: _Sections, section: str, default: str) -> str:
    rows = (words for _, _, words in _rows(sections, section) if len(words) > 1)
    return [default, *(words[1] for words in rows if words[0].lower().startswith("unit"))][
        -1
    ].lower()


def _units(
    nodes: dict[Hashable, Attributes], links: dict[str, _Link], sections: _Sections
) -> Attributes:
    """Return the units of the lengths and of the coordinates, as far as they are known."""
    length_unit = _LENGTH_UNITS.get(_unit_in(sections, "option", "gpm"))
    map_unit = _MAP_UNITS.get(_unit_in(sections, "backdrop", "none"))
    if length_unit and not map_unit:
        pipes = [
            (link.get("shape") or (nodes[u]["pos"], nodes[v]["pos"]), link["length"])
            for u, v, link in links.values()
            if link["length"] and "pos" in nodes[u] and "pos" in nodes[v]
        ]
        map_unit = inferred_map_unit(pipes, length_unit)
    units = {"length_unit": length_unit, "map_unit": map_unit}
    return {name: unit for name, unit in units.items() if unit}


def _pipe(words: list[str], line: int, options: Options) -> tuple[str, Any, float]:
    """Read the length, diameter, roughness, minor loss and status. The last four are optional."""
    if len(words) < 4:
        raise ValueError("has no length")
    length = _number(words[3], options)
    if length is None or length < 0:
        remedy = "; give decimal to say which mark this uses" if "," in words[3] else ""
        raise ValueError(f"has the length {words[3]!r}, not a number of 0 or more{remedy}")
    status = "open"
    for word in words[5:8]:
        if word.lower() in _STATUSES:
            status = word.lower()
    if status == "open" and len(words) > 7 and words[7].lower() != "open":
        raise ValueError(f"has the status {words[7]!r}, not Open, Closed or CV")
    return status, _value(words[4], line, options) if len(words) > 4 else 0.0, length


def _link(kind: str, words: list[str], line: int, options: Options) -> Attributes:
    if kind == "pipe":
        status, diameter, length = _pipe(words, line, options)
    elif kind == "valve":
        status, length = "active", 0.0
        diameter = _value(words[3], line, options) if len(words) > 3 else 0.0
    else:
        settings = dict(zip(map(str.lower, words[3::2]), words[4::2], strict=False))
        is_stopped = _number(settings.get("speed", "1"), options) == 0
        status, diameter, length = "closed" if is_stopped else "open", 0.0, 0.0
    link = {"id": words[0], "kind": kind, "status": status, "diameter": diameter, "length": length}
    is_one_way = kind == "valve" and len(words) > 4 and words[4].lower() in _ONE_WAY_VALVES
    return link | {UPSTREAM: words[1]} if is_one_way or kind == "pump" or status == "cv" else link


def _links(
    nodes: dict[Hashable, Attributes], sections: _Sections, options: Options
) -> dict[str, _Link]:
    links: dict[str, _Link] = {}
    lines: dict[str, int] = {}
    for kind, line, words in _rows(sections, *_LINKS):
        _refuse_repeat(lines, words[0], kind, line)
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


def _new_status(link: Attributes, word: str, options: Options) -> str | None:
    """A number is a pump's speed or a valve's setting. An open check valve is still one."""
    if word in _STATUSES:
        return "cv" if (link["status"], word) == ("cv", "open") else word
    setting = _number(word, options)
    if setting is None or link["kind"] == "pipe":
        return None
    if link["kind"] == "valve":
        return "active"
    return "open" if setting else "closed"


def _set_statuses(links: dict[str, _Link], sections: _Sections, options: Options) -> None:
    ignored = []
    for _, line, words in _rows(sections, "status"):
        link = links[words[0]][2] if len(words) == 2 and words[0] in links else None
        if link and (status := _new_status(link, words[1].lower(), options)):
            link["status"] = status
        else:
            ignored.append(line)
    for _, _, link in links.values():
        if (link["kind"], link["status"]) == ("valve", "open"):  # It is then a plain pipe.
            link.pop(UPSTREAM, None)
    _warn_ignored(ignored, "STATUS", "a link and its status", options)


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
        "kind": min((link["kind"] for link in bundle), key=_LINKS.index),
        "status": min((link["status"] for link in bundle), key=_STATUSES.index),
        "diameter": odd[0] if odd else max(diameters),
        "length": sum(link["length"] for link in bundle),
        MULTIPLICITY: len(bundle),
    }


def _without_parallels(links: dict[str, _Link]) -> list[_Link]:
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


def read_epanet(text: str, options: Options) -> Listing:
    """Vertices are the junctions, reservoirs and tanks; edges are the pipes, pumps and valves."""
    sections = _sections(text)
    _refuse_strangers(text, sections)
    nodes = _nodes(sections, options)
    links = _links(nodes, sections, options)
    if not nodes:
        raise ValueError("it lists no junction, reservoir or tank")
    _set_demands(nodes, sections, options)
    _set_map(nodes, links, sections, options)
    _set_statuses(links, sections, options)
    attributes = {"format": "epanet", **_units(nodes, links, sections)}
    return Listing(nodes, _without_parallels(links), "simple", attributes=attributes)


FORMAT = FileFormat(read_epanet, signature=_is_epanet)
