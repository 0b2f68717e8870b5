"""The decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from gsp.kernels._choice import Jitted, Kernel
from gsp.kernels._tuning import mark, register

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls: on first use, cached on disk, without the GIL.

    Only gsp's own kernels are interpreted at first, for as long as that is quicker.

    Examples
    --------
    >>> @kernel
    ... def double(number):
    ...     return 2 * number
    >>> double(21)
    42
    """
    mark(function, nogil=True)
    return cast(Function, Kernel(function))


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
    mark(function)
    register(function)
    return function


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
    mark(function, forceinline=True)
    register(function)
    return function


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
    mark(function, inline="always")
    return cast(Function, Jitted(function))
