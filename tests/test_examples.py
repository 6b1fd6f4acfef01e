"""The examples run."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.graphs import public

EXAMPLES = Path(__file__).parents[1] / "examples"


def run(name, *args):
    command = [sys.executable, EXAMPLES / name, *args]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_demo():
    assert "250,000 nodes, 748,001 edges" in run("demo.py")


def test_osmnx_gives_the_same_results(tmp_path):
    pytest.importorskip("osmnx")
    out = run("osm_routing.py", public("West-Oakland.osm.bz2"), tmp_path / "route.png")
    assert "47 nodes, 106 edges" in out
    assert out.count(": same") == 7
