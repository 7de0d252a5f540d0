"""What all the tests share."""

import gc
import os
import shutil
import sys

import pytest

from locfaults import limits
from locfaults.cli.check import usable_cores

sys.setrecursionlimit(limits.PYTHON_FRAMES)
# As in the command and the server. With the default thresholds, the collector takes a sixth of an analysis.
gc.set_threshold(100_000)

MOST_WORKERS = 4
"""Many tests start processes of their own."""


def pytest_xdist_auto_num_workers():
    return min(MOST_WORKERS, usable_cores())


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests of a module stay in one worker, since they share fixtures that are slow to make."""
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


def pytest_collection_finish():
    """The modules and their tests live to the end, so the collector need not scan them."""
    gc.freeze()


@pytest.fixture(scope="module", autouse=True)
def collect_garbage():
    yield
    gc.collect()


@pytest.fixture(scope="session")
def require_tool():
    """Gives the path of a program. Where it is absent the test is skipped, except in CI, where it fails."""

    def require(name):
        if path := shutil.which(name):
            return path
        if os.environ.get("CI"):
            pytest.fail(f"{name} is not on PATH, and CI runs every test")
        pytest.skip(f"{name} is not on PATH")

    return require
