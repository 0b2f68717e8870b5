"""Replacing a file in one step."""

import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a file so that readers, and a crash, see either the old content or the new."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():  # Renaming would destroy a device or a pipe.
        target.write_bytes(content)
        return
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
        if error.filename is not None:  # The caller has never heard of the draft.
            raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        draft.unlink(missing_ok=True)
