"""Under a cap on memory, a method that needs more gets a `limit` problem, and the other results stand."""

import json
import sys
from pathlib import Path

import pytest

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")

GREEDY = """\
class Greedy {
    //@ ensures \\result == x;
    static int same(int x) { return x; }
    //@ ensures \\result != 123456789012345L;
    static long mix(long a, long b) { for (int i = 0; i < 60; i++) a = a * a + b * (a ^ b); return a; }
    //@ ensures \\result == x;
    static int wrong(int x) { return 0; }
}
"""
# A solver that is refused memory aborts its process.
ABORTING = """
import os
from locfaults.cli import main
from locfaults.search.search import Search

run = Search._test
Search._test = lambda search, *rest: os.abort() if len(search.findings.domain.roots) == 2 else run(search, *rest)
main.main()
"""


def check(cli, megabytes, *flags):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    done = cli("check", "--format=json", "--overflow=wrap", "--unwind=64", "--timeout=100", *flags, preexec_fn=cap)
    assert done.returncode == 2
    for file in json.loads(done.stdout)["files"]:
        assert [each["verdict"] for each in file["methods"]] == ["holds", "unsupported", "violated"]
        [problem] = file["problems"]
        assert (problem["code"], problem["line"]) == ("limit", 5)
        assert "memory ran out" in problem["message"]


@pytest.mark.parametrize("names", [["A.java"], ["A.java", "B.java"]])
def test_a_cap_of_150_megabytes(cli, names):
    for name in names:
        Path(name).write_text(GREEDY)
    check(cli, 150, "--jobs=2")


def test_a_process_that_aborts_for_memory_costs_only_its_method(cli):
    Path("Greedy.java").write_text(GREEDY)
    cli.words = (sys.executable, "-c", ABORTING)
    check(cli, 1_000)
