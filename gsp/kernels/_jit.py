"""The decorators that compile a function with numba."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _CompileNotice(event.Listener):
    """Says once why a first run is slow. numba fires the event only on a cache miss."""

    def __init__(self) -> None:
        self.kernels: set[object] = set()
        self.said = False

    def on_start(self, compilation: Any) -> None:
        if not self.said and compilation.data["dispatcher"] in self.kernels:
            self.said = True
            print("gsp: compiling kernels for their first use (up to 30 s)", file=sys.stderr)

    def on_end(self, compilation: Any) -> None:
        """Do nothing; numba requires the method."""


_NOTICE = _CompileNotice()
event.register("numba:compile", _NOTICE)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls: on first use, cached on disk, without the GIL.

    Examples
    --------
    >>> @kernel
    ... def double(number):
    ...     return 2 * number
    >>> double(21)
    42
    """
    try:
        compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    _NOTICE.kernels.add(compiled)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python.

    Examples
    --------
    >>> @helper
    ... def square(number):
    ...     return number * number
    >>> square(3)
    9
    """
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inline(function: Function) -> Function:
    """Like `helper`, for a short function of a hot loop: it is copied into its callers.

    Examples
    --------
    >>> @inline
    ... def other(side):
    ...     return 1 - side
    >>> other(0)
    1
    """
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def glue(function: Function) -> Function:
    """Like `helper`, for a function that mostly hands large state on to other helpers.

    It is merged into its caller before compilation. Compiled alone, it would take seconds, since
    numba optimises all of a function's callees again at every level of calls.

    Examples
    --------
    >>> @glue
    ... def forward(state):
    ...     return state[0]
    >>> forward((5, 6))
    5
    """
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
