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

_CHECKSUM_BYTES = 32


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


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
        self, function: Any, digest: Callable[[], str], before_compiling: Callable[[], None]
    ) -> None:
        self._source, self._digest = Path(function.__code__.co_filename), digest
        self._name = f"{self._source.stem}.{function.__name__.strip('<>')}"
        self._qualified, self._before_compiling = function.__qualname__, before_compiling

    def _folders(self) -> tuple[Path, ...]:
        return _folders(self._source.parent) if os.path.isfile(self._source) else ()

    def has_entries(self) -> bool:
        """Say whether a look is worth the time that numba takes to start."""
        with contextlib.suppress(OSError):
            return any(any(folder.glob(f"{self._name}-*.nbc")) for folder in self._folders())
        return False

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = sys.implementation.cache_tag, numba.__version__, np.__version__
        settings = numba.config.BOUNDSCHECK, int(numba.config.OPT), codegen.magic_tuple()
        key = repr((self._qualified, signature, versions, settings))
        return f"{self._name}-{_short_hash(key)}.nbc"

    def _checksum(self, name: str, content: bytes) -> bytes:
        return hashlib.sha256(f"{name} {self._digest()}".encode() + content).digest()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled kernel, or None to have numba compile it."""
        for folder in self._folders():
            with contextlib.suppress(Exception):
                name = self._file_name(signature, context.codegen())
                entry = (folder / name).read_bytes()
                if entry[:_CHECKSUM_BYTES] == self._checksum(name, entry[_CHECKSUM_BYTES:]):
                    context.refresh()
                    parts = pickle.loads(entry[_CHECKSUM_BYTES:])
                    return compiler.CompileResult._rebuild(context, *parts)
        self._before_compiling()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep a compiled kernel if that is possible. Readers see a whole entry or none."""
        if not self._folders() or result.library.has_dynamic_globals:
            return
        folder, name = self._folders()[-1], self._file_name(signature, result.codegen)
        draft = folder / f"{secrets.token_hex(8)}.tmp"
        try:
            content = serialize.dumps(result._reduce())
            draft.write_bytes(self._checksum(name, content) + content)
            os.replace(draft, folder / name)
        except Exception:
            KernelCache.failed_saves += 1
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
