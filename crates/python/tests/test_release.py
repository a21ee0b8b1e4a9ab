"""The program that was written against the first release still runs."""

import shutil
import subprocess
import sys
from pathlib import Path

import lce_index

RELEASE = Path(__file__).parents[3] / "tests" / "release"


def test_the_program_of_the_first_release(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(lce_index.__file__).parents[1]))
    shutil.copytree(RELEASE / "data", tmp_path, dirs_exist_ok=True)
    call = [sys.executable, RELEASE / "python.py"]
    outcome = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True)
    assert (outcome.returncode, outcome.stdout) == (0, "ok\n"), outcome.stderr
