"""What each function was made of whenever this process compiled it.

numba fixes a function's constants when it first compiles it, and builds that code into every later
caller. So a new kernel matches its fingerprint only if none of its parts has ever had another.
"""

from typing import Any

from numba.extending import is_jitted

from gsp.kernels._fingerprint import fingerprint, overloads_of

_UNKNOWN = None
_digests: dict[Any, set[str | None]] = {}  # numba's lock on compiling guards it.


def _plain(part: Any) -> Any:
    return getattr(part, "py_func", part)


def _is_compiled(part: Any) -> bool:
    if hasattr(part, "py_func"):
        return bool(part.signatures)
    return any(template._impl_cache for template in overloads_of(part))


def record_loading(function: Any, digest: str) -> None:
    """Note that a kernel came from the cache, which compiles none of its parts."""
    _digests.setdefault(function, set()).add(digest)


def record_compiling(function: Any) -> str | None:
    """Note how a kernel's parts stand. Return its digest if they have always stood so.

    This is called both before and after compiling, since another thread may change a constant.
    """
    whole = fingerprint(function)
    for part in whole.parts:
        was_unseen = _plain(part) not in _digests and _is_compiled(part)
        digests = _digests.setdefault(_plain(part), set())
        digests.add(fingerprint(_plain(part)).digest)
        if was_unseen or (is_jitted(part) and part.stats.cache_hits):  # numba's cache goes stale.
            digests.add(_UNKNOWN)
    return whole.digest if all(len(_digests[_plain(part)]) == 1 for part in whole.parts) else None
