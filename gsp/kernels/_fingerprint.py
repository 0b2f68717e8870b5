"""What a kernel is made of: its code, all that it reaches, and the compiler that it asks for.

Only objects in memory count. A source file may have changed since it was imported.
"""

import dis
import hashlib
from collections.abc import Callable
from enum import EnumMeta
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.extending import is_jitted

OPTIONS = "_gsp_options"  # The attribute in which a decorator leaves its options for numba.

_OWN_PACKAGES = ("gsp", "gsp_plugins", "gsp_backends", "gsp_adapters")
_STANDARD = ("builtins", "cmath", "math", "operator", "_operator", "random", "typing")
_LIBRARIES = (*_STANDARD, "numba", "numpy")  # Their versions stand for their code.


class Fingerprint(NamedTuple):
    """Two kernels with the same digest compile to the same code."""

    digest: str | None  # None if the kernel reaches something whose content cannot be told.
    size: int  # Bytes of bytecode in the functions that gsp's decorators mark.
    parts: list[Any]  # The functions that it reaches, itself included.


def _package(value: Any) -> str:
    name = (
        value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "numpy")
    )
    return str(name).partition(".")[0]  # The ufuncs of numpy 2.0 name no module.


def is_own(value: Any) -> bool:
    """Say whether a function or a class comes with gsp."""
    return _package(value) in _OWN_PACKAGES


def overloads_of(function: Any) -> list[Any]:
    """Return numba's templates for what it compiles in place of a plain function."""
    registered = numba.core.typing.templates.builtin_registry.globals
    return [each for value, kind in registered if value is function for each in kind.templates]


@cache
def _names(code: CodeType) -> tuple[list[str], list[str]]:
    """Return the globals that some code reads, and all its names. Inner functions count."""
    read = [step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]
    names = list(code.co_names)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            read, names = read + _names(inner)[0], names + _names(inner)[1]
    return list(dict.fromkeys(read)), list(dict.fromkeys(names))


class _Walk:
    def __init__(self) -> None:
        self.hash, self.size, self.is_whole = hashlib.sha256(), 0, True
        self.parts: list[Any] = []
        self._seen: dict[int, tuple[int, Any]] = {}  # It holds each object, so no id is used twice.

    def note(self, *facts: Any) -> None:
        self.hash.update(repr(facts).encode())

    def visit(self, value: Any, names: list[str]) -> None:
        """Take in a value. Of a module, only the attributes among `names` can be in use."""
        if isinstance(value, ModuleType):
            self.note(value.__name__)
            for name in names if _package(value) not in _LIBRARIES else ():
                if name in vars(value):
                    self.visit((name, vars(value)[name]), [each for each in names if each != name])
        elif isinstance(value, dict):
            self.visit(tuple(value.items()), names)
        elif isinstance(value, tuple | frozenset):
            self.note(type(value).__name__, getattr(value, "_fields", len(value)))
            for item in value if isinstance(value, tuple) else sorted(value, key=repr):
                self.visit(item, names)
        elif isinstance(value, np.ndarray | np.generic):
            self.note(type(value), value.dtype, value.shape, value.strides)
            self.hash.update(value.tobytes())
        elif isinstance(value, CodeType):
            self.note(value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames)
            self.visit(value.co_consts, names)
        elif not callable(value) or isinstance(value, numba.types.Type):
            self.note(value)
        elif id(value) in self._seen:
            self.note("again", self._seen[id(value)][0])
        else:
            self._seen[id(value)] = len(self._seen), value
            self._callable(value)

    def _callable(self, value: Any) -> None:
        self.note(_package(value), getattr(value, "__name__", None))
        if _package(value) in _LIBRARIES:
            return
        if isinstance(value, type):
            self._class(value)
        elif isinstance(value, FunctionType):
            self.parts.append(value)
            self._function(value)
        elif hasattr(value, "py_func"):
            self.parts.append(value)
            if is_jitted(value):  # By numba's own decorator.
                self.visit((value.targetoptions, value.locals, value._can_compile), [])
            self._function(value.py_func)
        else:  # An intrinsic. Anything else raises, and so leaves no digest.
            self.visit(value._defn, [])

    def _class(self, value: Any) -> None:
        if isinstance(value, EnumMeta):
            self.note(value.__members__)
        elif issubclass(value, tuple):
            self.visit((value._fields, value._field_defaults), [])
        elif is_own(value):  # The compiler and its pass.
            self.visit(tuple(each for each in vars(value).values() if callable(each)), [])
        elif not issubclass(value, BaseException):
            self.is_whole = False

    def _function(self, function: FunctionType) -> None:
        read, names = _names(function.__code__)
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        used = {name: function.__globals__[name] for name in read if name in function.__globals__}
        defaults = function.__defaults__, function.__kwdefaults__
        self.visit((function.__qualname__, function.__code__, defaults, used, *cells), names)
        if hasattr(function, OPTIONS):
            self.size += len(function.__code__.co_code)
            self.visit(getattr(function, OPTIONS), [])
        else:
            for template in overloads_of(function):
                self.visit((template._overload_func, template._jit_options), [])


def fingerprint(function: Callable[..., Any]) -> Fingerprint:
    """Return the fingerprint of a function as its globals stand now."""
    walk = _Walk()
    try:
        walk.note(numba.config.BOUNDSCHECK)
        walk.visit(function, [])
    except Exception:
        walk.is_whole = False
    return Fingerprint(walk.hash.hexdigest() if walk.is_whole else None, walk.size, walk.parts)
