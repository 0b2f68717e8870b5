"""Compiled code on disk. No state of the cache stops a run, and none makes it run stale code.

numba's own cache looks only at a kernel's own file, trusts what it reads, and fails with the
disk. Here an entry carries a checksum of itself and of all that it was compiled from, and whatever
goes wrong counts as a miss.
"""

import contextlib
import hashlib
import os
import pickle
import secrets
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, serialize
from numba.misc.appdirs import AppDirs

from gsp.kernels._fingerprint import fingerprint
from gsp.kernels._history import record_compiling, record_loading

_CHECKSUM_BYTES = 32
# Looked up now, so that a numba without them turns tuning off, where a run would only miss.
_take_apart, _rebuild = compiler.CompileResult._reduce, compiler.CompileResult._rebuild


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _checksum(name: str, digest: str, content: bytes) -> bytes:
    return hashlib.sha256(f"{name} {digest}".encode() + content).digest()


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _folders(source: Path) -> tuple[Path, ...]:
    """Return numba's usual places, up to the first that can be written. All of them are read."""
    own, folders = f"{source.name}-{_short_hash(str(source))}", []
    chosen = [Path(numba.config.CACHE_DIR, own)] if numba.config.CACHE_DIR else []
    users = Path(AppDirs(appname="numba", appauthor=False).user_cache_dir, own)
    for folder in (*chosen, source / "__pycache__", users):
        folders.append(folder)
        if _is_writable(folder):
            break
    return tuple(folders)


class KernelCache(caching.NullCache):
    """One kernel's entries, one for each signature. `before_compiling` may raise to stop numba."""

    failed_saves = 0  # Of all kernels.

    def __init__(
        self, function: Any, before_compiling: Callable[[], None], is_on_disk: bool = True
    ) -> None:
        self._function, self._before_compiling = function, before_compiling
        self._source = Path(function.__code__.co_filename)
        self._name = f"{self._source.stem}.{function.__name__.strip('<>')}"
        self._is_on_disk = is_on_disk and os.path.isfile(self._source)

    def attach(self, dispatcher: Any) -> None:
        """Take the place of a dispatcher's empty cache."""
        if not isinstance(dispatcher._cache, caching.NullCache):
            raise TypeError("numba keeps a dispatcher's cache in another way")
        dispatcher._cache = self

    def _folders(self) -> tuple[Path, ...]:
        return _folders(self._source.parent) if self._is_on_disk else ()

    def has_entries(self) -> bool:
        """Say whether a look is worth the time that numba takes to start."""
        with contextlib.suppress(OSError):
            return any(any(folder.glob(f"{self._name}-*.nbc")) for folder in self._folders())
        return False

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = sys.implementation.cache_tag, numba.__version__, np.__version__
        settings = numba.config.BOUNDSCHECK, int(numba.config.OPT), codegen.magic_tuple()
        key = repr((self._function.__qualname__, signature, versions, settings))
        return f"{self._name}-{_short_hash(key)}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled kernel, or None to have numba compile it."""
        for folder in self._folders():
            with contextlib.suppress(Exception):
                name = self._file_name(signature, context.codegen())
                entry, digest = (folder / name).read_bytes(), fingerprint(self._function).digest
                checksum, content = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
                if digest and checksum == _checksum(name, digest, content):
                    context.refresh()
                    record_loading(self._function, digest)
                    return _rebuild(context, *pickle.loads(content))
        self._before_compiling()
        record_compiling(self._function)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep a compiled kernel if that is possible, and if it is known to match its digest."""
        digest = record_compiling(self._function)
        if result.library.has_dynamic_globals or not self._folders():
            return
        name = self._file_name(signature, result.codegen)
        if not digest or not self._write(name, digest, result):
            KernelCache.failed_saves += 1

    def _write(self, name: str, digest: str, result: Any) -> bool:
        """Say whether the entry was written. Readers see a whole entry or none."""
        draft = self._folders()[-1] / f"{secrets.token_hex(8)}.tmp"
        try:
            content = serialize.dumps(_take_apart(result))
            draft.write_bytes(_checksum(name, digest, content) + content)
            os.replace(draft, draft.with_name(name))
        except Exception:
            return False
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
        return True
