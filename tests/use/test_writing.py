"""A failed write leaves the old file whole, and streams are written to, never replaced."""

import json
import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout and file limits")


@pytest.fixture
def solve(tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n2 3\n")
    command = [sys.executable, "-m", "gsp", "solve", "g.txt"]
    return lambda *words, **how: subprocess.run([*command, *words], cwd=tmp_path, text=True, **how)


@pytest.mark.parametrize("flag", ["--output", "--plot", "--table", "--page"])
def test_a_full_disk_leaves_the_old_file(solve, tmp_path, flag):
    import resource

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    (tmp_path / "old.png").write_text("precious")
    done = solve(flag, "old.png", capture_output=True, preexec_fn=fill_disk)
    assert done.returncode == 1 and "old.png: File too large" in done.stderr
    assert (tmp_path / "old.png").read_text() == "precious" and len(os.listdir(tmp_path)) == 2


def test_standard_output_gets_the_file_alone(solve, tmp_path):
    done = solve("-o", "/dev/stdout", capture_output=True)
    assert json.loads(done.stdout)["order"][0] == 1 and "optimal" in done.stderr
    (tmp_path / "log").write_text("precious\n")
    with (tmp_path / "log").open("a") as log:
        solve("-o", "/dev/fd/1", stdout=log, stderr=subprocess.DEVNULL)
    assert (tmp_path / "log").read_text() == "precious\n" + done.stdout
