from functools import cache

import pytest
from jvm_comparison import domain_of


@pytest.fixture(scope="session")
def javac_and_java(require_tool):
    require_tool("javac")
    require_tool("java")


@pytest.fixture(scope="module")
def link():
    """Links each program once for all the tests of a module."""
    return cache(domain_of)
