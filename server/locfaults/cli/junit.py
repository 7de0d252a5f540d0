"""`locfaults junit`: print a failing input as a JUnit 5 test, or write it to a new file."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace

from locfaults.cli.arguments import PASSED, WRONG, WrongCall, overrides_of, selection_of
from locfaults.cli.terminal import Terminal
from locfaults.cli.text_report import TextReport
from locfaults.engine.engine import Engine
from locfaults.export.errors import NotExportable
from locfaults.report.results import FileResult
from locfaults.workspace.config import load_settings
from locfaults.workspace.disk import DiskFiles
from locfaults.workspace.reading import describe_error


def junit(arguments: Namespace) -> int:
    files, selection = DiskFiles(), selection_of(arguments)
    settings = load_settings(arguments.file, overrides_of(arguments))
    TextReport(Terminal(sys.stderr), files, all_suspects=False).add(FileResult(arguments.file, settings.problems))
    try:
        test = Engine(files).export_test(arguments.file, settings.options, selection, arguments.failure - 1)
    except NotExportable as error:
        raise WrongCall(f"cannot write a test: {error}") from None
    text = _in_ascii(test.text)
    if arguments.output is None:
        sys.stdout.write(text)
    else:
        path = os.path.join(arguments.output, test.file_name)
        _create(path, text)
        terminal = Terminal(sys.stdout)
        terminal.write([f"Wrote {terminal.safe(path)}"])
    return WRONG if settings.problems else PASSED


def _in_ascii(java: str) -> str:
    """The same program in Unicode escapes, which is safe on any terminal and under any `javac -encoding`."""

    def escape(match: re.Match[str]) -> str:
        digits = match.group().encode("utf-16-be", "surrogatepass").hex()
        return "".join(f"\\u{digits[start : start + 4]}" for start in range(0, len(digits), 4))

    return re.sub(r"[^ -~\t\r\n]", escape, java)


def _create(path: str, text: str) -> None:
    try:
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        with open(path, "x", encoding="ascii", newline="") as file:
            file.write(text)
    except OSError as error:
        reason = "it exists, and was left as it is" if os.path.lexists(path) else describe_error(error)
        raise WrongCall(f"cannot write {path}: {reason}") from None
