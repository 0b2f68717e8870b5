"""The values of an edge that stands for several records of a file."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from gsp_backends.files.listing import ID, Attributes

_NO = frozenset(["no", "n", "false"])


def _is_cost(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value >= 0


def _says_no(value: Any) -> bool:
    return value is False or (isinstance(value, str) and value.strip().lower() in _NO)


def _all_ids(values: Sequence[Any]) -> Any:
    """Return the only id as it is, or several as one text: networkx cannot save a tuple."""
    distinct = dict.fromkeys(map(str, values))
    return " + ".join(distinct) if len(distinct) > 1 else values[0]


def merged(records: Sequence[Attributes], rule: Callable[[Iterable[Any]], Any]) -> Attributes:
    """Combine numbers by a `rule`, keep every id, and otherwise keep one value.

    A value that is missing or unfit for a cost prevails, so that using it is an error. Among
    those a "no" prevails, since parallel edges may be queried only if all of them may.
    """
    if len(records) == 1:
        return records[0]
    columns: dict[str, list[Any]] = {}
    for record in records:
        for name, value in record.items():
            if value is not None:
                columns.setdefault(name, []).append(value)
    found = {}
    for name, values in columns.items():
        if name == ID:
            found[name] = _all_ids(values)
        elif unfit := [value for value in values if not _is_cost(value)]:
            found[name] = next(filter(_says_no, unfit), unfit[0])
        elif len(values) == len(records):
            found[name] = rule(values)
    return found


def blurred_flag(
    bundles: Iterable[Sequence[Attributes]], records: Iterable[Attributes]
) -> str | None:
    """Return an attribute that holds only 0 and 1 in all `records`, and both in one bundle."""
    mixed = set()
    for bundle in bundles:
        bits = {item for record in bundle for item in record.items() if _is_bit(item[1])}
        mixed |= {name for name, bit in bits if (name, 1 - bit) in bits}
    mixed.discard(ID)
    for record in records if mixed else ():
        mixed.difference_update(name for name, value in record.items() if not _is_bit(value))
    return min(mixed, key=str, default=None)


def _is_bit(value: Any) -> bool:
    return type(value) is int and value in (0, 1)
