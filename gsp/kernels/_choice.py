"""Choosing, call by call, between interpreting a kernel and compiling it.

Cached code is always used. Otherwise a kernel is interpreted until that has taken a share of the
time that compiling would, so that neither a short nor a long run loses much by the guess.
"""

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, update_wrapper
from typing import Any

import numba

from gsp.kernels._cache import KernelCache
from gsp.kernels._fingerprint import Fingerprint, fingerprint
from gsp.kernels._interpreting import arrays_in, interpret

_COMPILING_PACE = 5e-4  # Seconds for each byte of bytecode that a kernel reaches.
_LEAST_COMPILING = 0.3  # Seconds.
_PATIENCE = 0.5  # The share of its compile time for which a kernel is interpreted...
_PATIENCE_OF_LONG_RUNS = 0.03  # ...and the same when much more work is announced.
_LONG_RUN = 15.0  # Seconds.
_LARGEST_INTERPRETED = 60_000  # Entries of one array. One such call may outlast compiling.


class _NotCached(Exception):
    """Stops numba from compiling."""


class _Thread(threading.local):
    may_compile = True  # numba also compiles a kernel when another one calls it.


_THREAD = _Thread()
_announced: list[float] = []  # The seconds of each run under way.
_notice = threading.Lock()  # Taken for good by the first thread that compiles.


@contextmanager
def working_for(seconds: float | None) -> Iterator[None]:
    """Announce a block that means to use this much time. Infinity compiles every kernel at once."""
    _announced.append(seconds or 0.0)
    try:
        yield
    finally:
        _announced.remove(seconds or 0.0)


def _patience() -> float:
    longest = max(_announced[:], default=0.0)
    if longest == math.inf or os.environ.get("GSP_COMPILE") == "always":
        return 0.0
    return _PATIENCE_OF_LONG_RUNS if longest >= _LONG_RUN else _PATIENCE


def _before_compiling() -> None:
    if not _THREAD.may_compile:
        raise _NotCached
    if math.inf not in _announced and _notice.acquire(blocking=False) and sys.stderr is not None:
        print("gsp: compiling kernels for their first use (up to 30 s)", file=sys.stderr)


class Jitted:
    """A function that is plain Python to Python, and numba's `dispatcher` to numba."""

    def __init__(self, function: Callable[..., Any], dispatcher: Any) -> None:
        update_wrapper(self, function)
        self.py_func, self._dispatcher = function, dispatcher

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.py_func(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._dispatcher, name)

    def __reduce__(self) -> str:
        return self.py_func.__qualname__


class Kernel(Jitted):
    """A function that runs compiled or interpreted, whichever gives the answer sooner."""

    def __init__(self, function: Callable[..., Any], dispatcher: Any) -> None:
        super().__init__(function, dispatcher)
        self._cache = KernelCache(function, lambda: self._fingerprint.digest, _before_compiling)
        if not numba.config.DISABLE_JIT:
            dispatcher._cache = self._cache
        # Threads may lose an update of these, which only shifts the moment of compiling.
        self._is_compiled = self._is_missing = False
        self._interpreted_seconds = 0.0

    @cached_property
    def _fingerprint(self) -> Fingerprint:
        return fingerprint(self.py_func)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if self._is_compiled:
            return self._dispatcher(*arguments, **keywords)
        if numba.config.DISABLE_JIT:
            return interpret(self.py_func, arguments, keywords)
        return self._choose(arguments, keywords)

    def _compiled(
        self, arguments: tuple[Any, ...], keywords: dict[str, Any], may_compile: bool
    ) -> Any:
        _THREAD.may_compile = may_compile
        try:
            result = self._dispatcher(*arguments, **keywords)
        finally:
            _THREAD.may_compile = True
        self._is_compiled = True
        return result

    def _choose(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if not self._is_missing:
            try:
                if self._cache.has_entries():
                    return self._compiled(arguments, keywords, may_compile=False)
            except _NotCached:
                pass
            self._is_missing = True
        arrays = list(arrays_in((*arguments, *keywords.values())))
        compiling = _LEAST_COMPILING + _COMPILING_PACE * self._fingerprint.size
        is_large = any(array.size > _LARGEST_INTERPRETED for array in arrays)
        if not is_large and self._interpreted_seconds < _patience() * compiling:
            copies = [(array, array.copy()) for array in arrays if array.flags.writeable]
            began = time.thread_time()
            try:
                return interpret(self.py_func, arguments, keywords)
            except Exception:  # Python refuses some things that compiled code does, such as log(0).
                for array, copy in copies:
                    array[...] = copy
            finally:
                self._interpreted_seconds += time.thread_time() - began
        return self._compiled(arguments, keywords, may_compile=True)
