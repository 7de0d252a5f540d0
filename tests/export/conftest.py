import os

import pytest
from junit_runs import JARS, run_all


@pytest.fixture(scope="session")
def run_on_jvm(require_tool, tmp_path_factory):
    require_tool("javac")
    if missing := [jar for jar in JARS if not jar.exists()]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{missing[0]} is missing: install junit5")
    return lambda programs: run_all(require_tool("java"), tmp_path_factory.mktemp("junit"), programs)
