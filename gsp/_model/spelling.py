"""Labels and keys as people write them, without numpy's wrapping."""

import ast
import re
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

_NUMPY_CALL = re.compile(r"np\.\w+(?=\()")


def plain(value: Any) -> Any:
    """Return a value for showing, with Python's own numbers and text in place of numpy's."""
    if type(value) in (tuple, list, set, frozenset):
        return type(value)(map(plain, value))
    if isinstance(value, tuple) and hasattr(value, "_make"):
        return value._make(map(plain, value))
    if isinstance(value, np.floating):
        return float(str(value))  # The shortest digits of its own precision.
    return value.item() if isinstance(value, np.generic) and value.dtype.kind in "biuSU" else value


def plain_label(label: Hashable) -> Hashable:
    """Return the `plain` form of a label if that finds the same vertex in a graph."""
    simple: Hashable = plain(label)
    return simple if simple in {label} else label


def quoted(value: Any) -> str:
    """Write a value for a message, as one would type it in Python."""
    return repr(plain(value))


def key_text(key: Any) -> str:
    """Write the key of an edge, so that ``("line", 2)`` becomes "line 2"."""
    return " ".join(map(key_text, key)) if isinstance(key, tuple | list) else str(key)


def modern_name(name: str) -> str:
    """Return the `key_text` of a key that is written as a tuple, as release 14fea0e named edges."""
    if name.startswith("("):
        with suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            return key_text(ast.literal_eval(_NUMPY_CALL.sub("", name)))
    return name
