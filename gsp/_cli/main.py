"""Running a command, with every error and warning as one line."""

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

import gsp
from gsp._cli.arguments import parser

_FAILED = 1
_INTERRUPTED = 130


def _say(kind: str, message: object) -> None:
    text = " ".join(str(message).split())
    printable = "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
    print(f"gsp: {kind}: {printable}", file=sys.stderr)


def _show_warning(message: object, *details: Any, **more: Any) -> None:
    _say("warning", message)


def _run(arguments: Namespace) -> int:
    if arguments.command == "oracles":
        for name, description in gsp.oracles().items():
            print(f"{name:<11} {description}")
        return 0
    from gsp._cli import compiling, isolating, searching, solving  # Not before --help: it is slow.

    commands = {"solve": solving, "isolate": isolating, "search": searching, "compile": compiling}
    return commands[arguments.command].run(arguments)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    arguments = parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            status = _run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return _INTERRUPTED
    except BrokenPipeError:  # The reader has left; keep Python from complaining at exit too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _FAILED
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
        return _FAILED
    except (ValueError, TypeError, ImportError, RuntimeError, MemoryError, EOFError) as error:
        _say("error", str(error) or type(error).__name__)
        return _FAILED
    return status
