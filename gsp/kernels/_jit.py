"""The decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from gsp.kernels._choice import Jitted, Kernel
from gsp.kernels._fingerprint import ROLE

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _marked(function: Function, role: str) -> Function:
    setattr(function, ROLE, (role, _OPTIONS))
    return function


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
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(_marked(function, "kernel"))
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
    return cast(Function, register_jitable(**_OPTIONS)(_marked(function, "helper")))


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
    return cast(
        Function, register_jitable(forceinline=True, **_OPTIONS)(_marked(function, "inline"))
    )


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
    inlined = numba.njit(inline="always", **_OPTIONS)(_marked(function, "glue"))
    return cast(Function, Jitted(function, inlined))
