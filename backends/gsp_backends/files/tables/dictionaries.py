"""The values of an edge as networkx writes them: a Python dictionary. Nothing is evaluated."""

import ast
import re
from typing import Any

from gsp_backends.files.listing import Attributes

_SCALAR = re.compile(r"(np|numpy)\.(float|u?int|longdouble|str_|bool)\w*")
_CONSTANTS = {"np.True_": True, "np.False_": False}
_OBJECT = re.compile(r"(?<=': )<[^<>]*+>")
_FAULTS = (ValueError, TypeError, SyntaxError, RecursionError, MemoryError)


def is_dictionary(cell: str) -> bool:
    """Say whether a cell looks like a dictionary."""
    return cell.startswith("{") and cell.endswith("}")


def _value(node: ast.expr) -> Any:
    """Return a literal or a numpy scalar as such, and anything else as its text."""
    if isinstance(node, ast.Call) and node.args and _SCALAR.fullmatch(ast.unparse(node.func)):
        return _value(node.args[0])
    if isinstance(node, ast.Tuple | ast.List):
        items = list(map(_value, node.elts))
        return tuple(items) if isinstance(node, ast.Tuple) else items
    try:
        return ast.literal_eval(node)
    except _FAULTS:
        text = ast.unparse(node)
    return float(text) if text in ("nan", "inf", "-inf") else _CONSTANTS.get(text, text)


def _parsed(cell: str) -> Attributes | None:
    try:
        node = ast.parse(cell, mode="eval").body
        if isinstance(node, ast.Dict):
            pairs = zip(node.keys, node.values, strict=True)
            return {_value(key): _value(value) for key, value in pairs if key is not None}
    except _FAULTS:
        pass
    return None


def dictionary(cell: str) -> Attributes:
    """Return the values, or the text under the name "data" if it is no dictionary."""
    values = _parsed(cell)
    if values is None:
        values = _parsed(_OBJECT.sub(lambda found: repr(found[0]), cell))
    return {"data": cell} if values is None else values
