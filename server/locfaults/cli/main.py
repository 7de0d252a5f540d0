"""The process around a subcommand: signals, streams and the exit. `main` is the `locfaults` command."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from argparse import Namespace
from typing import NoReturn

from locfaults.cli.arguments import WRONG, WrongCall, parse_arguments
from locfaults.cli.terminal import Terminal

_CLOSED_PIPE = 141
"""What a shell reports for a program that SIGPIPE ended."""


def main() -> NoReturn:
    # There is nothing to save on Ctrl-C, and the default action also works while C code holds the interpreter.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    arguments = parse_arguments(sys.argv[1:])
    if arguments.command == "serve":
        from locfaults.lsp.server import serve

        sys.exit(serve())

    # An analysis makes millions of objects that live to its end, which the default thresholds scan again and again.
    gc.set_threshold(200_000, 10, 10)
    # A stream that was closed before the start is `None`.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    try:
        status = run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        status = _CLOSED_PIPE
    except (WrongCall, OSError) as error:
        status = _refuse(str(error))
    except MemoryError:
        status = _refuse("memory ran out")
    except Exception as error:
        # Python's own status for an uncaught exception is 1, which scripts would take for a violation.
        status = _refuse(f"locfaults itself failed: {error!r}")
    # Freeing every object one by one can take longer than a small check did.
    os._exit(status)


def run(arguments: Namespace) -> int:
    """Run a subcommand and return its exit status. A profiler should start here, as `main` skips exit handlers."""
    if arguments.command in ("check", "test"):
        from locfaults.cli.check import check

        return check(arguments)
    if arguments.command == "junit":
        from locfaults.cli.junit import junit

        return junit(arguments)
    from locfaults.cli.explain import explain

    return explain(arguments.code)


def _refuse(message: str) -> int:
    Terminal(sys.stderr).complain("error", message)
    return WRONG
