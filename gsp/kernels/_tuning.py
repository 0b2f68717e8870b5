"""The gate to numba's private interfaces, on which gsp's cache and its compiler pass rest.

Any release of numba may change them. If they cannot be imported, or fail on a trivial kernel,
tuning is off for the rest of the process. Kernels are then compiled by plain ``njit``, and are not
cached, since numba's own cache overlooks changes outside a kernel's file.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from numba.extending import overload

from gsp.kernels._fingerprint import OPTIONS, is_own

_PUBLIC_OPTIONS = ("error_model", "nogil", "inline")


class Tuning:
    """The state of this process."""

    is_on = True


try:
    from gsp.kernels._cache import KernelCache
    from gsp.kernels._unsigned import UnsignedCompiler
except Exception:
    Tuning.is_on = False


def mark(function: Callable[..., Any], **options: Any) -> None:
    """Leave numba's options on a function, where its fingerprint finds them too."""
    options |= {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
    if Tuning.is_on and is_own(function):  # Kernels of other packages may count from the end.
        options["pipeline_class"] = UnsignedCompiler
    setattr(function, OPTIONS, options)


def _options(function: Callable[..., Any], is_tuned: bool) -> dict[str, Any]:
    options = getattr(function, OPTIONS)
    return {name: options[name] for name in options if is_tuned or name in _PUBLIC_OPTIONS}


def register(function: Callable[..., Any]) -> None:
    """Let compiled code call a marked function. Each of two overloads yields to the other."""

    def add_overload(is_tuned: bool) -> None:
        decorator = overload(function, jit_options=_options(function, is_tuned), strict=False)
        decorator(lambda *arguments, **keywords: function if Tuning.is_on == is_tuned else None)

    add_overload(is_tuned=True)
    add_overload(is_tuned=False)


def new_dispatcher(function: Callable[..., Any], kept_in: Any = None) -> Any:
    """Return numba's dispatcher for a marked function, with a `KernelCache` if one is given."""
    dispatcher = numba.njit(**_options(function, Tuning.is_on))(function)
    if kept_in is not None:
        kept_in.attach(dispatcher)
    return dispatcher


def new_cache(function: Callable[..., Any], before_compiling: Callable[[], None]) -> Any:
    """Return a `KernelCache`, or None without tuning."""
    return KernelCache(function, before_compiling) if Tuning.is_on else None


def failed_saves() -> int:
    """Return how many compiled kernels the cache has not kept."""
    return KernelCache.failed_saves if Tuning.is_on else 0


@cache
def check_tuning() -> None:
    """Turn tuning off unless it works on a kernel that cannot be at fault itself."""

    def entry(values: np.ndarray, index: int) -> int:
        return values[index]

    def trial(values: np.ndarray) -> int:
        return entry(values, values[0])

    try:
        mark(entry, forceinline=True)
        register(entry)
        mark(trial, nogil=True)
        nowhere = KernelCache(trial, lambda: None, is_on_disk=False)
        Tuning.is_on = Tuning.is_on and new_dispatcher(trial, nowhere)(np.array([1, 7])) == 7
    except Exception:
        Tuning.is_on = False
