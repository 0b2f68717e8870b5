"""Finding the delimiter that explains a table."""

import re
from collections import Counter

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import is_number
from gsp_backends.files.tables.records import APOSTROPHED, BLANKS, QUOTED, is_content, line_end
from gsp_backends.files.tables.titles import named_ends

DELIMITERS = "\t;|,"  # A comma last, since it also occurs in the numbers of the others.
MOST_TITLE_ROWS = 10

_SAMPLE = 200  # Records.
_FIELD_IN_QUOTES = rf"(?<![^\s;|,])(?:{QUOTED}|{APOSTROPHED}(?![^\s;|,]))"
_RECORD = re.compile(rf"""(?>(?:[^"'\n]++|{_FIELD_IN_QUOTES}|["'])*)""")
_ENCLOSED = re.compile(rf"{_FIELD_IN_QUOTES}|\([^()]*+\)")
_DICTIONARY = re.compile(r"""\s\{|(?<=[;|,])\{(?:\}|['"\d])""")
_COMMENT = re.compile(r"\s# [^,;|\t#]*+$")
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,]++\s++[^\s,]++(?>(\s++[-+]?\d++(,\d++)?)+)")

Sample = dict[int, str]


def _masked(record: str) -> str:
    record = _ENCLOSED.sub(lambda found: re.sub(r"[\s;|,\"{}#]", "_", found[0]), record)
    if record.rstrip().endswith("}") and (values := _DICTIONARY.search(record)):
        record = record[: values.start()] + ("" if values[0][0].isspace() else "_")
    return _COMMENT.sub("", record).strip(" ")


def sample_of(text: str) -> Sample:
    """Return the first records by their line, without the delimiters that stand in quotes."""
    sample: Sample = {}
    at, number = 0, 1
    while at < len(text) and len(sample) < _SAMPLE:
        end = line_end(text, at)
        if is_content(text[at:end]) and (record := _RECORD.match(text, at)):
            sample[number], end = _masked(record[0]), record.end()
        at, number = end + 1, number + 1 + text.count("\n", at, end)
    return sample


def _of_header(lines: list[str], options: Options) -> str | None:
    """Return the delimiter under which a header names the ends, if the rows below have it."""
    for at, line in enumerate(lines[:MOST_TITLE_ROWS]):
        below = lines[at + 1 :]
        for delimiter in filter(line.__contains__, DELIMITERS):
            cells = [cell.strip(" _'") for cell in line.split(delimiter)]
            if named_ends(cells, options) and 2 * sum(delimiter in x for x in below) >= len(below):
                return delimiter
        is_spaced = not re.search(r"[\t;|,]", line) and named_ends(line.split(), options)
        if is_spaced and all(
            len(other.split()) == len(line.split()) and not re.search(r"\t|[;|,] ", other)
            for other in below
        ):
            return BLANKS
    return None


def _joins_up(lines: list[str], delimiter: str) -> bool:
    """Say whether a name at the start of a line recurs as an end, as it does in a graph."""
    rows = [[cell.strip() for cell in line.split(delimiter)[:2]] for line in lines]
    uses = Counter(cell for row in rows for cell in row)
    return any(uses[row[0]] > 1 for row in rows)


def _explains_more(rival: str, delimiter: str, lines: list[str]) -> bool:
    """Say whether `delimiter` is only text in the cells of a table that `rival` delimits."""
    first = next((at for at, line in enumerate(lines) if rival in line), len(lines))
    body, split = lines[first:], [line for line in lines if delimiter in line]
    if len({line.count(rival) for line in body}) != 1 or len(body) < len(split):
        return False
    cells = (cell.strip() for line in split for cell in line.split(delimiter))
    if all(is_number(cell) for cell in cells if rival in cell):
        return False
    if _joins_up(split, delimiter):
        return len(body) > len(split) and _joins_up(body, rival) and body[-1] != split[-1]
    return len(body) > len(split) or _joins_up(body, rival)


def _of_most_rows(sample: Sample) -> str:
    """Return the first delimiter that most lines have, or all that follow some titles."""
    lines = list(sample.values())
    for at, delimiter in enumerate(DELIMITERS):
        split = [number for number, line in sample.items() if delimiter in line.strip()]
        ends_split = bool(split) and split == list(sample)[-len(split) :]
        if 2 * len(split) <= len(sample) and not (ends_split and split[0] <= MOST_TITLE_ROWS):
            continue
        if all(_DECIMAL_COMMA_ROW.fullmatch(sample[number]) for number in split):
            if delimiter == ",":
                raise ValueError(
                    f"on line {split[0]} the comma may end a name or mark decimals; "
                    "give the delimiter"
                )
            return BLANKS
        if not any(_explains_more(rival, delimiter, lines) for rival in DELIMITERS[at + 1 :]):
            return delimiter
    return BLANKS


def find_delimiter(text: str, options: Options) -> str:
    """Return the delimiter. A header that names the ends settles it."""
    sample = sample_of(text)
    lines = list(sample.values())
    delimiter = _of_header(lines, options) or _of_most_rows(sample)
    is_mixed = delimiter == "\t" and len({len(line.split()) for line in lines}) == 1
    is_ragged = len({line.strip().count("\t") for line in lines}) > 1
    return BLANKS if is_mixed and is_ragged else delimiter
