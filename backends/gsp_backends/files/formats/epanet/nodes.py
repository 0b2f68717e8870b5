"""The junctions, reservoirs and tanks of an EPANET file, and their demands."""

from collections.abc import Hashable
from typing import Any

from gsp_backends.files.formats.epanet.syntax import (
    NODES,
    Sections,
    keyword,
    number_in,
    refuse_repeat,
    rows,
    value_in,
    warn_ignored,
)
from gsp_backends.files.listing import Attributes, Options


def _kind(section: str, words: list[str], options: Options) -> str:
    """EPANET tells a tank from a reservoir by its diameter, whichever section lists it."""
    diameter = number_in(words[5], options) if len(words) > 5 else None
    if section == "junction":
        return section
    if len(words) in (2, 3) or diameter == 0:
        return "reservoir"
    return "tank" if diameter else section


def nodes_of(sections: Sections, options: Options) -> dict[Hashable, Attributes]:
    """Return the kind and the demand of each node, by its id."""
    nodes: dict[Hashable, Attributes] = {}
    lines: dict[str, int] = {}
    for kind, line, words in rows(sections, *NODES):
        refuse_repeat(lines, words[0], kind, line)
        has_demand = kind == "junction" and len(words) > 2
        demand = value_in(words[2], line, options) if has_demand else 0.0
        nodes[words[0]] = {"kind": _kind(kind, words, options), "demand": demand}
    return nodes


def set_demands(nodes: dict[Hashable, Attributes], sections: Sections, options: Options) -> None:
    """A junction's rows, one for each category of use, together replace its first demand."""
    demands: dict[str, list[Any]] = {}
    ignored = []
    for _, line, words in rows(sections, "demand"):
        if len(words) > 1 and nodes.get(words[0], {}).get("kind") == "junction":
            demands.setdefault(words[0], []).append(value_in(words[1], line, options))
        elif not keyword(words[0], ["mult"]):  # MULTIPLY scales all demands.
            ignored.append(line)
    for name, parts in demands.items():
        odd = [part for part in parts if isinstance(part, str)]
        nodes[name]["demand"] = odd[0] if odd else sum(parts)
    warn_ignored(ignored, "DEMANDS", "a junction and its demand", options)
