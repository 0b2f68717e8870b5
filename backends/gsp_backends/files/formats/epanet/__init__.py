"""EPANET input files. Only the sections that describe the graph are looked into."""

import re
from dataclasses import replace

from gsp import FileFormat
from gsp_backends.files.formats.epanet.links import links_of, without_parallels
from gsp_backends.files.formats.epanet.maps import set_map, units_of
from gsp_backends.files.formats.epanet.nodes import nodes_of, set_demands
from gsp_backends.files.formats.epanet.statuses import set_statuses
from gsp_backends.files.formats.epanet.syntax import (
    LINKS,
    NODES,
    ODD_BLANK,
    Sections,
    check_headings,
    sections_of,
)
from gsp_backends.files.listing import Listing, Options

_SWMM = frozenset(["conduits", "subcatchments", "outfalls", "xsections", "raingages"])
_SAMPLE = 10_000  # Characters.
_SIGNATURE = re.compile(
    r"\n[^\S\n]*\[(junc(?:tions?)?|pipes?|conduits)\][^\S\n]*(;|$)", re.I | re.M
)
_ABAQUS = re.compile(r"^\*(heading|node|element|part|include)[ \t]*(,|$)", re.I | re.M)


def _is_epanet(text: str) -> bool:
    """Say whether a text is for `read_epanet` to read, or to refuse by its program's name.

    Many programs call their input ``.inp``, so such a file without sections may be an edge list.
    """
    start = "\n" + text[:_SAMPLE]
    is_titled = start.lstrip().upper().startswith("[TITLE]")
    return bool(is_titled or _SIGNATURE.search("\n" + text) or _ABAQUS.match(start.lstrip()))


def _refuse_strangers(text: str, sections: Sections) -> None:
    names = {name.lower() for name, _, _ in sections}
    if "pipe" not in names and names & _SWMM:
        raise ValueError("it is a SWMM model, not an EPANET network; list its conduits as CSV")
    if names.isdisjoint(NODES + LINKS):
        if _ABAQUS.search(text):
            raise ValueError("it is an Abaqus model, not an EPANET network")
        raise ValueError("it has no [JUNCTIONS] or [PIPES], so it is not an EPANET network")


def _network(text: str, options: Options) -> Listing:
    sections = sections_of(text)
    _refuse_strangers(text, sections)
    check_headings(sections, options)
    nodes = nodes_of(sections, options)
    links = links_of(nodes, sections, options)
    if not nodes:
        raise ValueError("it lists no junction, reservoir or tank")
    set_demands(nodes, sections, options)
    set_map(nodes, links, sections, options)
    set_statuses(links, sections, options)
    attributes = {"format": "epanet", **units_of(nodes, links, sections)}
    return Listing(nodes, without_parallels(links), "simple", attributes=attributes)


def read_epanet(text: str, options: Options) -> Listing:
    """Vertices are the junctions, reservoirs and tanks; edges are the pipes, pumps and valves."""
    if not text.isascii() and ODD_BLANK.search(text):
        try:
            _network(text, replace(options, warn=lambda _: None))
        except ValueError:  # They are no part of ids then, as in text copied from a web page.
            options.warn("its no-break spaces and their like are read as blanks, unlike in EPANET")
            text = ODD_BLANK.sub(" ", text)
    return _network(text, options)


FORMAT = FileFormat(read_epanet, signature=_is_epanet)
