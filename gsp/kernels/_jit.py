"""The decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from gsp.kernels._choice import Jitted, Kernel
from gsp.kernels._fingerprint import ROLE
from gsp.kernels._unsigned import UnsignedCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# No computed index in these is negative. Kernels of other packages may count from the end.
_OWN_PACKAGES = ("gsp", "gsp_plugins", "gsp_adapters")


def _mark(function: Callable[..., Any], role: str) -> dict[str, Any]:
    """Return numba's options for a function, and leave them on it for its fingerprint."""
    is_own = str(function.__module__).partition(".")[0] in _OWN_PACKAGES
    options = {**_OPTIONS, "pipeline_class": UnsignedCompiler} if is_own else _OPTIONS
    setattr(function, ROLE, (role, options))
    return options


def kernel(function: Function) -> Function:
    """Mark a function that Python calls, to be compiled once that pays, and cached on disk.

    Until then it is interpreted, with numpy's numbers as its arguments. Compiled, it runs without
    the GIL.

    Examples
    --------
    >>> @kernel
    ... def double(number):
    ...     return 2 * number
    >>> double(21)
    42
    """
    dispatcher = numba.njit(nogil=True, **_mark(function, "kernel"))(function)
    return cast(Function, Kernel(function, dispatcher))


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
    return cast(Function, register_jitable(**_mark(function, "helper"))(function))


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
    return cast(Function, register_jitable(forceinline=True, **_mark(function, "inline"))(function))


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
    inlined = numba.njit(inline="always", **_mark(function, "glue"))(function)
    return cast(Function, Jitted(function, inlined))
