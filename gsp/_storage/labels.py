"""Vertex labels as JSON values."""

import json
import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

_RAW_KINDS = "fcSMm"  # numpy scalars that JSON has no equal for, and that hold no pointers.


def _encoded(label: Any) -> Any:
    if isinstance(label, tuple):
        return [_encoded(item) for item in label]
    if isinstance(label, np.generic):
        plain = label.item()
        if label.dtype.kind in "Mm" or not isinstance(plain, str | int | float):
            return {"dtype": label.dtype.str, "hex": label.tobytes().hex()}
        label = plain
    if isinstance(label, float) and not math.isfinite(label):
        return {"float": str(label)}
    if isinstance(label, str | int | float):
        return label
    raise TypeError


def decoded(value: Any) -> Hashable:
    """Return the label that a JSON value stands for."""
    if isinstance(value, list):
        return tuple(map(decoded, value))
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, dict) and value.get("float") in ("inf", "-inf"):
        return float(value["float"])
    if isinstance(value, dict) and np.dtype(str(value.get("dtype"))).kind in _RAW_KINDS:
        (scalar,) = np.frombuffer(bytes.fromhex(value["hex"]), value["dtype"])
        return scalar
    raise ValueError(f"{value!r} is not a label")


def encoded(labels: Sequence[Hashable]) -> list[Any]:
    """Return JSON values, or raise for the first label that would not come back equal."""
    values = []
    for label in labels:
        try:
            value = label if type(label) is int else _encoded(label)
            is_plain = type(label) is int or (type(label) is str and label.isascii())
            is_faithful = is_plain or decoded(json.loads(json.dumps(value))) in {label}
        except (TypeError, ValueError, RecursionError):
            is_faithful = False
        if not is_faithful:
            raise ValueError(
                f"the label {label!r} cannot be saved; labels must be strings, integers, floats "
                "other than NaN, numpy scalars or tuples of these"
            )
        values.append(value)
    return values
