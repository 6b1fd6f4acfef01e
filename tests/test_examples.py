"""The examples run."""

import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"


def run(name, *args):
    command = [sys.executable, EXAMPLES / name, *args]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_demo():
    assert "250,000 nodes, 748,001 edges" in run("demo.py")
