"""Settings shared by the tests and by the examples in docstrings and docs."""

import gc
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import nx_succinct as nxs
from tests.oracle import BUDGETS

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=3000
)
settings.load_profile("quick")

# The oracle builds millions of small tuples, which the collector would keep scanning.
gc.set_threshold(100_000)


def pytest_addoption(parser):
    parser.addoption("--pool", help="the buffer pool's budget, such as 0 or 16k")


def pytest_configure(config):
    if (size := config.getoption("--pool")) is not None:
        nx.config.backends.succinct.pool_bytes = size


@pytest.fixture
def pool():
    """Sets the pool's budget. It starts empty, and afterwards has its old budget."""
    nxs.SuccinctGraph()
    config = nx.config.backends.succinct
    before = config.pool_bytes

    def set_budget(size):
        config.pool_bytes = 0
        config.pool_bytes = size

    set_budget(before)
    yield set_budget
    set_budget(before)


@pytest.fixture
def no_pool(pool):
    pool(0)


@pytest.fixture(params=BUDGETS)
def any_pool(request, pool):
    pool(BUDGETS[request.param])


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace.update(nx=nx, np=np, nxs=nxs)
        folder = request.getfixturevalue("tmp_path")
        request.getfixturevalue("monkeypatch").chdir(folder)


@pytest.fixture
def enabled():
    nxs.enable()
    yield
    nxs.disable()


@pytest.fixture
def switching():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


@pytest.fixture
def read(tmp_path):
    """`nxs.read` of a file with some content."""

    def read(content, name="graph.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return nxs.read(path, **options)

    return read
