import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def posterior() -> bytes:
    """Trees with names and lengths, one a line."""
    lines = (ROOT / "samples/posterior.nwk").read_bytes().splitlines(keepends=True)
    return b"".join([line for line in lines if line.rstrip().endswith(b";")][:20])


@pytest.fixture(scope="session")
def cli() -> Callable[..., bytes]:
    """Runs the program that TREERANK names, and gives its output."""

    def run(*arguments: object, stdin: bytes = b"") -> bytes:
        command = [os.environ.get("TREERANK", "treerank"), *map(str, arguments)]
        return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout

    return run


@pytest.fixture
def python(tmp_path: Path) -> Callable[[str], str]:
    """Runs a script in an interpreter of its own, and gives its output."""

    def run(script: str) -> str:
        command = [sys.executable, "-c", script]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run
