"""Several processes share the methods of one file, and give the report of one."""

import sys
from pathlib import Path

METHOD = """
    //@ requires 0 <= x && x < 1000;
    //@ ensures \\result == x + {n};
    static int add{n}(int x) {{ return x {sign} {n}; }}
    static int plain{n}(int x) {{ return x; }}
    static void drive{n}() {{ add{n}(1); }}
"""
# Each process that finishes a part says so.
EAGER = """
import sys
from locfaults.cli import main, parts
parts.JOINING_DELAY, add = 0, parts.Parts.add
parts.Parts.add = lambda self, part: print("part", file=sys.stderr) or add(self, part)
main.main()
"""


def test_the_report_is_that_of_one_process(cli):
    methods = "".join(METHOD.format(n=n, sign="-" if n % 7 == 3 else "+") for n in range(20))
    Path("Long.java").write_text(f"class Long {{\n//@ ensures 1 +;\nstatic void broken() {{}}\n{methods}}}")
    alone = cli.report("--jobs=1")
    assert alone[1]["summary"]["verdicts"]["violated"] == 3
    cli.words = sys.executable, "-c", EAGER
    assert cli.report("--jobs=3") == alone
    assert cli("check", "--jobs=3").stderr.split() == ["part"] * 3
