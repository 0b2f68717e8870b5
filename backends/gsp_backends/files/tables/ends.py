"""The words by which a header names the two ends of an edge."""

import re

from gsp_backends.files.listing import Options

_NOUN = r"(?:node|vertex|bus|junction|station|id|name|label|no)*"
_PAIRS = [
    (re.compile(f"{_NOUN}(?:{first}){_NOUN}"), re.compile(f"{_NOUN}(?:{second}){_NOUN}"))
    for first, second in [
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end|sink"),
        ("von", "nach"),
        ("upstream", "downstream"),
        ("tail", "head"),
        ("parent", "child"),
        ("u", "v"),
        ("(?:node|vertex|bus|station|id|name)[1a]", "(?:node|vertex|bus|station|id|name)[2b]"),
        ("fbus", "tbus"),
    ]
]
_LONGEST_WORD = 60
_ANY_END = re.compile("|".join(each.pattern for pair in _PAIRS for each in pair))
NEO4J_END = re.compile(r"\w*+:(START|END)_ID(\([^()]*\))?")


def wanted_names(options: Options) -> list[str]:
    """Return the names of the columns that the caller gave as the ends."""
    return [end.casefold() for end in options.ends or () if isinstance(end, str)]


def _word(cell: str) -> str:
    if cell.isalnum():
        return cell.casefold()
    typed = NEO4J_END.fullmatch(cell)
    return re.sub(r"[\W_]", "", (typed[1] if typed else cell).casefold())


def named_ends(cells: list[str], options: Options) -> tuple[int, int] | None:
    """Return the columns that a row would name as the two ends, if it is a header."""
    if wanted := wanted_names(options):
        cells = [cell.casefold() for cell in cells]
        return (cells.index(wanted[0]), cells.index(wanted[1])) if {*wanted} <= {*cells} else None
    words = {at: _word(cell) for at, cell in enumerate(cells) if not cell.isdigit()}
    words = {
        at: word
        for at, word in words.items()
        if len(word) <= _LONGEST_WORD and _ANY_END.fullmatch(word)
    }
    for patterns in _PAIRS:
        first, second = ([at for at in words if each.fullmatch(words[at])] for each in patterns)
        if first and second:
            return first[0], second[0]
    return None
