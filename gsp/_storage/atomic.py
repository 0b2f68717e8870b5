"""Replacing a file in one step."""

import os
import re
import secrets
import shutil
import sys
from pathlib import Path

_MOST_LINKS = 40


def descriptor_of(path: str | os.PathLike[str]) -> int | None:
    """Return the open file of this process that a name such as /dev/stdout stands for, if any."""
    link = Path(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(link.parent)
        if re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", folder):
            return int(link.name) if link.name.isdecimal() else None
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a file so that readers, and a crash, see either the old content or the new."""
    if (descriptor := descriptor_of(path)) is not None:  # Opening it again would empty a log.
        for printed in filter(None, (sys.stdout, sys.stderr)):
            printed.flush()
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(content)
        return
    if Path(path).exists() and not Path(path).is_file():  # Renaming would destroy a pipe.
        Path(path).write_bytes(content)
        return
    target = Path(path).resolve()
    draft = target.with_name(f".gsp-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.errno is None:
            raise
        # The caller has never heard of the draft.
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
