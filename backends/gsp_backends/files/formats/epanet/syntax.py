"""The sections, rows, words and numbers of an EPANET file."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import number, unread

Sections = list[tuple[str, int, str]]  # Each has a singular name, its first line, and its text.

NODES = ("junction", "reservoir", "tank")
LINKS = ("pipe", "pump", "valve")
ODD_BLANK = re.compile(r"[^\S \t\n]")  # To EPANET, a no-break space or its like is a letter.

_READ = (*NODES, *LINKS, "demand", "status", "coordinate", "vertice", "option", "backdrop")
_HYDRAULICS = ("pattern", "curve", "control", "rule", "emitter", "leakage", "roughness", "energy")
_QUALITY = ("quality", "source", "reaction", "mixing")
_KNOWN = (*_READ, *_HYDRAULICS, *_QUALITY, "title", "time", "report", "tag", "label")
_SHORTEST = 4  # Letters of a heading that is cut short.
_ALIKE = 0.75  # One wrong letter in four.
_HEADING = re.compile(r"\n[^\S\n]*\[[^\S\n]*(\w*)")
_WORD = re.compile(r'"([^"]*)"|"([^;]*)|([^ \t;]+)|;.*')


def _section_name(heading: str) -> str:
    name = re.sub("(?<!u)s$", "", heading.lower())
    meant = (known for known in _KNOWN if len(name) >= _SHORTEST and known.startswith(name))
    return next(meant, name)


def sections_of(text: str) -> Sections:
    """Return the sections before ``[END]``. One that is unknown keeps its heading as its name."""
    before, *pieces = _HEADING.split("\n" + text)
    sections, line = [], before.count("\n") + 1
    for heading, rest in zip(pieces[::2], pieces[1::2], strict=True):
        if heading.lower() == "end":
            break
        name = _section_name(heading)
        sections.append((name if name in _KNOWN else heading, line + 1, rest.partition("\n")[2]))
        line += rest.count("\n") + 1
    return sections


def rows(sections: Sections, *names: str) -> Iterator[tuple[str, int, list[str]]]:
    """Yield the section, number and words of each line that has any, in the file's order."""
    for name, start, text in sections:
        for line, row in enumerate(text.split("\n") if name in names else (), start):
            data = row.partition(";")[0]
            if '"' in data or not data.isascii():
                words = [word[word.lastindex] for word in _WORD.finditer(row) if word.lastindex]
                words = [word for word in words if not word.isspace()]
            else:
                words = data.split()
            if words:
                yield name, line, words


def check_headings(sections: Sections, options: Options) -> None:
    """Refuse a file that would lose nodes or links to a typing error, and warn of other rows."""
    unknown = [each for each in sections if each[0] not in _KNOWN and any(rows([each], each[0]))]
    for heading, start, _ in unknown:
        if meant := difflib.get_close_matches(_section_name(heading), NODES + LINKS, 1, _ALIKE):
            raise ValueError(
                f"line {start - 1}: EPANET has no section [{heading}]; is it [{meant[0].upper()}S]?"
            )
    if unknown:
        headings = ", ".join(dict.fromkeys(f"[{heading}]" for heading, _, _ in unknown))
        options.warn(
            f"line {unknown[0][1] - 1}: sections that EPANET does not have are ignored: {headings}"
        )


def keyword(word: str, keywords: Iterable[str]) -> str | None:
    """Return the keyword with which a word begins, in any case. That is enough for EPANET."""
    return next(filter(word.lower().startswith, keywords), None)


def number_in(word: str, options: Options) -> float | None:
    """Return the finite number that a word spells, if any."""
    try:
        value = float(word)
    except ValueError:
        spelt = number(word, options.decimal) if options.decimal else None
        return None if spelt is None else float(spelt)
    return value if math.isfinite(value) and "_" not in word else None


def value_in(word: str, line: int, options: Options) -> Any:
    """An odd demand or diameter blocks nothing until it is used."""
    value = number_in(word, options)
    return unread(word, f"on line {line}") if value is None else value


def refuse_repeat(lines: dict[str, int], name: str, kind: str, line: int) -> None:
    """Note the line of an id in `lines`, unless it has one already."""
    if lines.setdefault(name, line) != line:
        raise ValueError(f"line {line}: {kind} {name!r} repeats the id of line {lines[name]}")


def warn_ignored(lines: list[int], section: str, expected: str, options: Options) -> None:
    """Warn once of all the rows of a section that could not be applied."""
    if lines:
        options.warn(
            f"line {lines[0]} in [{section}] is not {expected}, and is ignored "
            f"({len(lines)} in all)"
        )
