"""The examples in README.md and docs/ are run, a page at a time, in a folder that starts with a copy of fixtures/.

A block that opens with ```java title="src/A.java" is written to that file, whatever its language.
In a ```console block, each line that starts with `$ ` is run by the shell, and must print the lines below it.
There, `...` stands for any text, and `$ echo $?` gives the status of the command before.
Put commands that must not run in a ```sh block. `UPDATE_DOCS=1 pytest -k docs_examples` rewrites outputs that differ.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
FENCE = re.compile(r"^```(?P<info>[^\n]*)\n(?P<body>.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in (*REPOSITORY.glob("README.md"), *sorted(REPOSITORY.glob("docs/*.md")))
    if "```console" in page.read_text(encoding="utf-8")
]


def follow(fence):
    """Do what a fenced block says, and return it as it should be."""
    if fence["info"] == "console":
        return f"```console\n{replay(fence['body'])}```"
    if title := re.search(r'title="(.+?)"', fence["info"]):
        Path(title[1]).parent.mkdir(parents=True, exist_ok=True)
        Path(title[1]).write_text(fence["body"], encoding="utf-8")
    return fence.group()


def replay(block):
    """Run the commands. An output that matches is kept as it was written, with its `...`."""
    environment = os.environ | {"PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    before, *steps = re.split(r"^\$ ", block, flags=re.MULTILINE)
    assert steps, f"a console block needs a command:\n{block}"
    status = 0
    for index, step in enumerate(steps):
        command, _, written = step.partition("\n")
        done = subprocess.run(
            ["sh", "-c", f"exec 2>&1; (exit {status}); {command}"],
            stdout=subprocess.PIPE,
            encoding="utf-8",
            env=environment,
            timeout=120,
        )
        status = done.returncode
        if not doctest.OutputChecker().check_output(written.rstrip(), done.stdout.rstrip(), doctest.ELLIPSIS):
            steps[index] = f"{command}\n{done.stdout}"
    return "$ ".join([before, *steps])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_tells_the_truth(cli, page):
    shutil.copytree(REPOSITORY / "fixtures", "fixtures")
    written = page.read_text(encoding="utf-8")
    truth = FENCE.sub(follow, written)
    if os.environ.get("UPDATE_DOCS") and truth != written:
        page.write_text(truth, encoding="utf-8")
    else:
        assert truth == written
