"""What a kernel is made of: its own code, and every function and constant that it reaches."""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

ROLE = "_gsp_role"  # The attribute in which a decorator leaves its name.

_LIBRARIES = ("builtins", "math", "cmath", "operator", "numpy", "numba")  # Their versions count.


class Fingerprint(NamedTuple):
    """Two kernels with the same digest compile to the same code."""

    digest: str
    size: int  # Bytes of bytecode in all.


def _is_library(module: Any) -> bool:
    return str(module).partition(".")[0] in _LIBRARIES


class _Walk:
    def __init__(self) -> None:
        self.hash, self.size = hashlib.sha256(), 0
        self._seen: dict[int, Any] = {}  # It holds each object, so that no id is used twice.

    def _note(self, *facts: Any) -> None:
        self.hash.update(repr(facts).encode())

    def _code(self, code: CodeType) -> list[str]:
        """Return the names that some code uses, its inner functions included."""
        self._note(code.co_code, code.co_names, code.co_varnames)
        self.size += len(code.co_code)
        names = list(code.co_names)
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                names += self._code(constant)
            else:
                self.visit(constant, [])
        return names

    def _function(self, function: FunctionType) -> None:
        self._note(function.__module__, function.__qualname__, getattr(function, ROLE, None))
        names = self._code(function.__code__)
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        used = [function.__globals__[name] for name in names if name in function.__globals__]
        for value in (function.__defaults__, *cells, *used):
            self.visit(value, names)

    def _file_of(self, value: Any) -> None:
        """What numba compiles for an overload or an intrinsic shows only in its source file."""
        module = sys.modules.get(getattr(value, "__module__", None) or "")
        with contextlib.suppress(OSError, TypeError):
            self.hash.update(Path(getattr(module, "__file__", None) or "").read_bytes())

    def visit(self, value: Any, names: list[str]) -> None:
        """Take in a value. Of a module, only the attributes among `names` can be in use."""
        if isinstance(value, ModuleType):
            for name in names if not _is_library(value.__name__) else ():
                if name in vars(value):
                    self.visit(vars(value)[name], [other for other in names if other != name])
        elif isinstance(value, tuple | frozenset):
            self._note(type(value).__name__, getattr(value, "_fields", len(value)))
            for item in value if isinstance(value, tuple) else sorted(value, key=repr):
                self.visit(item, names)
        elif isinstance(value, np.ndarray):
            self.hash.update(pickle.dumps((value.dtype.str, value.shape, value.tobytes())))
        elif not callable(value):
            self._note(value)
        elif id(value) not in self._seen:
            self._seen[id(value)] = value
            self._callable(value)

    def _callable(self, value: Any) -> None:
        function = getattr(value, "py_func", value)
        self._note(getattr(value, "__name__", None), getattr(value, "_fields", None))
        self._note(getattr(value, "_field_defaults", None))
        if _is_library(getattr(function, "__module__", "builtins")):
            return
        if isinstance(function, FunctionType):
            self._function(function)
        if not hasattr(function, ROLE) and not hasattr(function, "_fields"):
            self._file_of(function)


def fingerprint(function: Callable[..., Any]) -> Fingerprint:
    """Return the fingerprint of a function as its globals stand now."""
    walk = _Walk()
    walk.visit(function, [])
    return Fingerprint(walk.hash.hexdigest(), walk.size)
