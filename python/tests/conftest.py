import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def interpreter(tmp_path):
    """Run a program in a new interpreter, which must exit cleanly, and return its output."""

    def run(program):
        (tmp_path / "program.py").write_text(textwrap.dedent(program), encoding="utf-8")
        done = subprocess.run(
            [sys.executable, "program.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
