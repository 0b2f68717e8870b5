"""Writing the fields of a tree as a JSON document, and reading them back."""

import hashlib
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gsp._storage.atomic import write_atomically
from gsp._storage.checks import checked_contents
from gsp._storage.fields import (
    FORMAT,
    VERSION,
    Saved,
    SavedPlan,
    check_version,
    fields_of,
)
from gsp._storage.labels import encoded


def _digest(fields: dict[str, Any]) -> str:
    text = json.dumps(fields, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def write_tree(path: str | os.PathLike[str], saved: Saved | SavedPlan) -> None:
    """Write a document with one field to a line."""
    fields = {
        name: value.tolist() if isinstance(value, np.ndarray) else value
        for name, value in fields_of(saved).items()
    }
    fields["vertices"] = encoded(fields["vertices"])
    for name, points in fields.get("coordinates", {}).items():
        fields["coordinates"][name] = [None if x != x else [x, y] for x, y in points.tolist()]
    if "shapes" in fields:
        fields["shapes"] = [
            [edge, bends.tolist()] for edge, bends in sorted(fields["shapes"].items())
        ]
    if "dry" in fields:
        fields["dry"] = [None if share != share else share for share in fields["dry"]]
    fields["sha256"] = _digest(fields)
    lines = [
        f'"{name}": {json.dumps(value, separators=(",", ":"))}' for name, value in fields.items()
    ]
    write_atomically(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode())


def _checked_document(fields: dict[str, Any]) -> Saved | SavedPlan:
    if fields.get("version") not in range(1, VERSION + 1):
        raise ValueError(f"its version is {fields.get('version')!r}")
    if fields.pop("sha256") != _digest(fields):
        raise ValueError("its contents do not match its checksum")
    return checked_contents(fields)


def _parsed(path: str | os.PathLike[str], decoded: Callable[[], str]) -> Any:
    content = Path(path).read_bytes()
    try:
        return json.loads(content)
    except ValueError:
        if not Path(path).is_file():  # A pipe cannot be read twice.
            raise
    return json.loads(decoded())


def read_tree(path: str | os.PathLike[str], decoded: Callable[[], str]) -> Saved | SavedPlan:
    """Read a document of any version up to this one.

    `decoded` gives its text if another program has packed it or changed its encoding.
    """
    try:
        fields = _parsed(path, decoded)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is damaged or is not a saved tree: bad JSON ({error})") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise ValueError(f"{path} is not a saved tree: its format is not {FORMAT!r}")
    check_version(fields.get("version"), path)
    try:
        return _checked_document(fields)
    except KeyError as error:
        raise ValueError(f"{path} is damaged: it has no field {error}") from None
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise ValueError(f"{path} is damaged: {error}") from None
