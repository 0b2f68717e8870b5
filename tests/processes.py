"""Running Python and pip as a user would."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def python(*arguments, cwd=None, **variables):
    """Return the finished process, which must have succeeded. A variable of None is unset."""
    environment = {k: str(v) for k, v in (os.environ | variables).items() if v is not None}
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def pip(action, *arguments):
    """Run pip without a network: the build tools and the dependencies are installed already."""
    python("-m", "pip", action, "--no-deps", "--no-build-isolation", "--no-index", *arguments)


def declare_plugin(folder, module):
    """Make a module in a folder look installed, with an entry point of the group gsp."""
    (info := folder / f"{module}-1.dist-info").mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1\n")
    (info / "entry_points.txt").write_text(f"[gsp]\n{module} = {module}\n")
