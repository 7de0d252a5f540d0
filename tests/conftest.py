"""What all the tests share."""

import os
import shutil
import sys

import pytest

from locfaults import limits

sys.setrecursionlimit(limits.PYTHON_FRAMES)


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
