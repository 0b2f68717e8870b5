"""Tells `.ci/run` which versions to test: the interpreters at hand, and the oldest libraries.

python3 .ci/versions.py pythons    # One path a line, from the oldest to the newest.
python3 .ci/versions.py floors     # pip's constraints for the oldest libraries allowed.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
UNPINNED_EXTRAS = ("bench", "dev")  # Users are promised nothing about these tools.
# Commands that name a folder of interpreters, and where in it they lie.
MANAGERS = [
    (["pyenv", "root"], "versions/*/bin/python3"),
    (["uv", "python", "dir"], "*/bin/python3"),
]
# It prints nothing for an interpreter that cannot make an environment, or that numba may not serve.
PRINT_VERSION = """
import ensurepip, sys, sysconfig
assert sys.implementation.name == "cpython" and sys.version_info.releaselevel == "final"
assert not sysconfig.get_config_var("Py_GIL_DISABLED")
print(*sys.version_info[:3])
"""


def output_of(*command: str | Path) -> str:
    """Return what a command prints, or nothing if it is missing or fails."""
    if not shutil.which(command[0]):
        return ""
    done = subprocess.run(command, capture_output=True, text=True)
    return "" if done.returncode else done.stdout.strip()


def numbers_in(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", text)))


def candidates() -> Iterator[Path]:
    """Yield what may be an interpreter, on the PATH and in the folders of version managers."""
    yield Path(sys.executable)
    for folder in os.get_exec_path():
        paths = Path(folder).glob("python3.*")
        yield from (path for path in paths if re.fullmatch(r"python3\.\d+", path.name))
    for command, pattern in MANAGERS:
        if folder := output_of(*command):
            yield from Path(folder).glob(pattern)


def pythons() -> list[str]:
    """Return the interpreters that the project allows, from the oldest to the newest."""
    least = numbers_in(PROJECT["requires-python"])
    found = {numbers_in(output_of(path, "-c", PRINT_VERSION)): path for path in candidates()}
    allowed = sorted(version for version in found if version >= least)
    if not allowed:
        sys.exit(f"found no Python {PROJECT['requires-python']} that can make an environment")
    if allowed[0][:2] != least[:2]:
        print(f"The oldest Python allowed, {least[0]}.{least[1]}, is not here.", file=sys.stderr)
    return [str(found[version]) for version in allowed]


def floors() -> list[str]:
    """Return every library that a user installs, pinned to the oldest version allowed."""
    extras = PROJECT["optional-dependencies"]
    wanted = [each for name in extras if name not in UNPINNED_EXTRAS for each in extras[name]]
    libraries = [each for each in PROJECT["dependencies"] + wanted if PROJECT["name"] not in each]
    if unbounded := [each for each in libraries if ">=" not in each]:
        sys.exit(f"pyproject.toml names no oldest version of {', '.join(unbounded)}")
    return [each.replace(">=", "==") for each in libraries]


if __name__ == "__main__":
    print(*{"pythons": pythons, "floors": floors}[sys.argv[1]](), sep="\n")
