"""Numbers and truth values as programs write them, and numbers that were stored as text."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from gsp_backends.files.listing import Attributes

_WHOLE = re.compile(r"[-+]?[0-9]{1,4000}")  # Python refuses to convert many more digits.
_REAL = re.compile(
    r"[-+]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[ed][-+]?[0-9]++)?|inf|infinity|nan)", re.I | re.A
)
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")
# What a program prints for a quantity. Codes such as 007, +44 and 12E3 are not among it.
_PRINTED = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]++(?:[eE][-+]?[0-9]++)?|e[-+][0-9]++)?")
_CODE = re.compile(r"0[0-9]|[a-z]|[0-9]+d", re.I)  # Text even under the name of a measure.
_MISSING = frozenset({"", "nan", "na", "n/a", "none", "null"})
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NAMING = frozenset(
    [
        "id",
        "ids",
        "uid",
        "uuid",
        "fid",
        "osmid",
        "key",
        "name",
        "names",
        "label",
        "labels",
        "title",
        "ref",
        "code",
        "zip",
        "zipcode",
        "postcode",
        "phone",
        "version",
        "isbn",
        "class",
        "category",
        "type",
    ]
)
_MEASURING = frozenset(
    [
        "weight",
        "cost",
        "length",
        "distance",
        "capacity",
        "probability",
        "duration",
        "x",
        "y",
        "z",
        "lat",
        "lon",
        "latitude",
        "longitude",
    ]
)
_TRUTHS = {"true": True, "false": False, "1": True, "0": False}
_WHOLE_TYPES = frozenset({"int", "integer", "long", "short", "byte", "biginteger"})
_REAL_TYPES = frozenset({"float", "double", "bigdecimal"})


def real_or_text(text: str) -> Any:
    """Return the float that a text spells, in Fortran's notation too, or else the text."""
    word = text.strip()
    return float(word.translate(_FORTRAN_EXPONENT)) if _REAL.fullmatch(word) else text


def number_or_text(text: str) -> Any:
    """Return the int or float that a text spells, or else the text."""
    return int(text) if _WHOLE.fullmatch(text.strip()) else real_or_text(text)


def typed(text: str, kind: str) -> Any:
    """Return a value of a declared type. One that does not fit stays text, and blocks nothing."""
    if kind == "boolean":
        return _TRUTHS.get(text.strip().lower(), text)
    if kind in _WHOLE_TYPES:
        return number_or_text(text)
    return real_or_text(text) if kind in _REAL_TYPES else text


def _words(name: str) -> set[str]:
    return {word.lower() for word in _WORD.findall(name)}


def _is_measure(name: str) -> bool:
    return bool(_words(name) & _MEASURING) and not _words(name) & _NAMING


def has_only_text(declared: Collection[tuple[str, str]]) -> bool:
    """Say whether a file's writer stores numbers as text, given its attributes' names and types.

    It then declares no types at all, or no numeric one although it has a measure.
    """
    kinds = {kind for _, kind in declared if kind}
    if kinds & (_WHOLE_TYPES | _REAL_TYPES):
        return False
    return not kinds or any(_is_measure(name) for name, _ in declared)


def _is_printed(text: str) -> bool:
    """Say whether a text is a number from which it can be had again, as 1.1 is and 1.10 is not."""
    return bool(_PRINTED.fullmatch(text)) and str(number_or_text(text)) == text


def _holds_quantities(name: str, texts: Iterable[str], is_untyped: bool) -> bool:
    if _is_measure(name):
        return True
    if not is_untyped or _words(name) & _NAMING:
        return False
    return all(_is_printed(text) or text.lower() in _MISSING for text in texts)


def restore_numbers(
    items: Iterable[Attributes], *, is_untyped: bool, spared: Collection[str] = ()
) -> None:
    """Turn quantities stored as text into numbers, in place.

    A file means its text, unless the attribute is named like a measure. Where the writer stores
    all as text, an attribute also counts if every value is a number as a program prints it.
    """
    holders: dict[str, list[Attributes]] = {}
    for values in items:
        for name, value in values.items():
            if isinstance(value, str) and name not in spared:
                holders.setdefault(name, []).append(values)
    for name, column in holders.items():
        if _holds_quantities(name, (values[name] for values in column), is_untyped):
            for values in column:
                if not _CODE.match(values[name].strip()):
                    values[name] = number_or_text(values[name])
