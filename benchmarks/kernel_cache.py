"""A compile cache that cannot go stale while the kernels are being edited.

numba recompiles a kernel when its own file changes, but not when a helper in another file does.
"""

import hashlib
import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_COMPILED = re.compile(rb"^@(kernel|helper|inline|glue)$|NamedTuple|numba", re.MULTILINE)


def use_fresh_cache() -> None:
    """Name the cache after the kernels' sources, unless one is set. Call before numba loads."""
    digest = hashlib.sha256()
    for path in sorted([*ROOT.glob("gsp/**/*.py"), *ROOT.glob("gsp_plugins/**/*.py")]):
        if _COMPILED.search(source := path.read_bytes()):
            digest.update(source)
    os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".numba_cache" / digest.hexdigest()[:16]))
