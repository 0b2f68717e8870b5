"""How much more memory this process may take."""

import math
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_ROOT = Path("/")


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(errors="replace")
    return ""


def _sizes(name: str) -> dict[str, int]:
    """Return in bytes what one of Linux's reports lists. Other systems have none."""
    found = re.findall(r"^(\w+):\s+(\d+) kB$", _text(_ROOT / "proc" / name), re.MULTILINE)
    return {key: 1024 * int(size) for key, size in found}


def _of_machine() -> float:
    if "MemAvailable" in (sizes := _sizes("meminfo")):
        return sizes["MemAvailable"] + sizes.get("SwapFree", 0)
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return math.inf


def _of_cgroups() -> Iterator[int]:
    """Yield the limits of the process's control group and of those above it, in either version."""
    groups = re.findall(r"^\d+:(memory|):/(.*)$", _text(_ROOT / "proc/self/cgroup"), re.MULTILINE)
    for controller, group in groups:
        name = "memory.limit_in_bytes" if controller else "memory.max"
        for folder in (Path(group), *Path(group).parents):
            limit = _text(_ROOT / "sys/fs/cgroup" / controller / folder / name).strip()
            if limit.isdigit():
                yield int(limit)


def free_memory() -> float:
    """Return the bytes that the machine, the control groups and the rlimits all leave."""
    used = _sizes("self/status")
    left = [_of_machine(), *(limit - used.get("VmRSS", 0) for limit in _of_cgroups())]
    if sys.platform != "win32":
        import resource

        for kind, name in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                left.append(limit - used.get(name, 0))
    return max(min(left), 0)
