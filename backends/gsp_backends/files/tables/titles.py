"""What the titles of columns say: which two name the ends of an edge, and which cannot."""

import itertools
import re

from gsp_backends.files.listing import Options

NAMED, LIKELY, PAIRED = 6, 3, 2  # The evidence of from and to, start and end, gene1 and gene2.
NEO4J_END = re.compile(r"\w*+:(START|END)_ID(\([^()]*\))?")

PLACE = "node|vertex|v(?=id)|busbar|bus|junction|junc|station|stop|manhole|mh|point|airport|knoten"
KEY = "uid|id|name|label|number|num|no|nr|code|idx|index"
_NOUNS = re.compile(f"(?:{PLACE}|{KEY})*")
_OPPOSITES = [
    (
        "source src from fr origin orig start begin",
        "target tgt dst dest destination to end sink stop",
    ),
    ("von anfang van desde origen origem origine depart", "nach bis ende naar hasta destino"),
    ("upstream up us upper inlet in", "downstream down dn ds lower outlet out"),
    *[("tail", "head"), ("parent", "child"), ("u", "v"), ("hv", "lv"), ("f", "t"), ("o", "d")],
    *[("0", "1"), ("1", "2"), ("a", "b"), ("i", "j"), ("first", "second")],
    ("left", "right"),
]
_MARKS = [
    (mark, kind, side)
    for kind, sides in enumerate(_OPPOSITES)
    for side, marks in enumerate(sides)
    for mark in marks.split()
]
_ALONE = dict.fromkeys(["start", "begin", "stop", "end", "von", "upstream", "inlet"], LIKELY)
_ALONE |= dict.fromkeys(["source", "src", "from", "origin", "tail", "parent", "u"], NAMED)
_NO_END = re.compile(
    r"weight|cost|length|len|value|capacity|distance|dist|similarity|count|rating|rate|score|time"
    r"|timestamp|date|year|month|day|hour|duration|lat|latitude|lon|lng|long|longitude|[xyz]|km|kv"
    r"|mw|mva|voltage|diameter|diam|width|depth|height|elevation|elev|invert|level|speed|lanes"
    r"|pressure|flow|angle|ratio|min|max|type|kind|class|category|status|material|phases?"
    r"|street|left|right|measure|meas|chainage|wkt|geom|geometry"
)
_WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[A-Z]?[^\W\d_A-Z]+|\d+")
_LONGEST = 60  # Characters.
_MOST_MARKED = 200  # Columns.


def words_of(title: str) -> list[str]:
    """Return the words and numbers of a title, as in "nodeHV" or "from_bus", in lower case."""
    typed = NEO4J_END.fullmatch(title)
    return [word.casefold() for word in _WORD.findall(f"{typed[1]}_id" if typed else title)]


def is_property(title: str) -> bool:
    """Say whether a title is that of a measure or a category."""
    words = words_of(title[:_LONGEST])
    is_key = bool(words) and bool(_NOUNS.fullmatch(words[-1]))
    return not is_key and len(title) > 1 and any(map(_NO_END.fullmatch, words))


def _readings(title: str) -> set[tuple[str, int, int, str]]:
    """Return each way to split a title into the mark of one side and the rest."""
    words, found = words_of(title), set()
    whole = "".join(words)
    for mark, kind, side in _MARKS:
        if mark in whole:
            rests = [
                "".join(words[:at] + words[at + 1 :]) for at, x in enumerate(words) if x == mark
            ]
            before, _, after = whole.partition(mark)
            for parts in ((before, after), whole.rpartition(mark)[::2]):
                if all(map(_NOUNS.fullmatch, parts)) or (len(mark) > 1 and not parts[0]):
                    rests.append("".join(parts))
            found |= {(mark, kind, side, rest) for rest in rests}
    return found


def _strength(mark: str, rest: str, other: str) -> int:
    if not (_NOUNS.fullmatch(rest) and _NOUNS.fullmatch(other)):
        is_directed = mark in ("from", "source", "src") and not _NO_END.fullmatch(rest)
        return (LIKELY if is_directed else PAIRED) * (rest == other)
    if rest == other:
        return NAMED if rest else _ALONE.get(mark, PAIRED * (not mark.isdigit()))
    return LIKELY * (mark in _ALONE)


def paired_titles(titles: list[str]) -> dict[tuple[int, int], int]:
    """Return the pairs of columns whose titles are opposites, with the strength of each."""
    usable = (at for at, x in enumerate(titles) if len(x) <= _LONGEST and not x.isdigit())
    sides: dict[tuple[int, int], list[tuple[int, str, str]]] = {}
    for at in itertools.islice(usable, _MOST_MARKED):
        for mark, kind, side, rest in _readings(titles[at]):
            sides.setdefault((kind, side), []).append((at, mark, rest))
    found: dict[tuple[int, int], int] = {}
    for kind in range(len(_OPPOSITES)):
        taken = {head for (_, head), strength in found.items() if strength == NAMED}
        for (tail, mark, rest), (head, _, other) in itertools.product(
            sides.get((kind, 0), ()), sides.get((kind, 1), ())
        ):
            # Beside bus0 and bus1, bus2 is a further port.
            if tail != head and tail not in taken and (strength := _strength(mark, rest, other)):
                found[tail, head] = max(strength, found.get((tail, head), 0))
    return dict(sorted(found.items()))


def wanted_names(options: Options) -> list[str]:
    """Return the names of the columns that the caller gave as the ends."""
    return [end.casefold() for end in options.ends or () if isinstance(end, str)]


def named_ends(cells: list[str], options: Options) -> tuple[int, int] | None:
    """Return columns that a row would name as the two ends, which makes it a likely header."""
    if wanted := wanted_names(options):
        cells = [cell.casefold() for cell in cells]
        return (cells.index(wanted[0]), cells.index(wanted[1])) if {*wanted} <= {*cells} else None
    pairs = {pair: strength for pair, strength in paired_titles(cells).items() if strength > PAIRED}
    return max(pairs, key=pairs.__getitem__, default=None)
