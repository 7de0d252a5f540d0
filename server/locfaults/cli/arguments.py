"""The flags of each subcommand. `parse_arguments` reads them, and ends the process on a wrong call."""

from __future__ import annotations

import argparse
import json
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from locfaults.cli.terminal import Terminal
from locfaults.options import Options, Selection
from locfaults.workspace.keys import KEYS, BadValue, read_setting

PASSED, FAILED, WRONG = 0, 1, 2
"""The exit statuses."""


class WrongCall(Exception):
    """The command cannot do what it was asked. The message says why."""


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="locfaults", description="Find the line that breaks a JML contract or a JUnit test.", allow_abbrev=False
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.", allow_abbrev=False
        )

    check = command("check", "check contracts, and localize each failure")
    _add_check_flags(check)
    check.add_argument("--cache", metavar="DIR", help="keep results in this folder, and skip what has not changed")
    _add_check_flags(command("test", "run the tests of JUnit 4 and 5, and localize each failure"))
    explain = command("explain", "say what a diagnostic code means")
    explain.add_argument("code", nargs="?", metavar="CODE", help="without one, all the codes are listed")
    _add_junit_flags(command("junit", "write a failing input as a test"))
    serve = command("serve", "run the language server on standard input and output")
    serve.add_argument("--stdio", action="store_true", help="changes nothing; some editors pass it")

    # argparse takes one run of positionals only, so paths that follow a flag come back as strays.
    arguments, strays = parser.parse_known_args(words)
    if arguments.command in ("check", "test"):
        arguments.paths += [word for word in strays if not word.startswith("-")]
        strays = [word for word in strays if word.startswith("-")]
    if strays:
        commands.choices[arguments.command].error(f"unrecognized arguments: {' '.join(strays)}")
    return arguments


def overrides_of(arguments: argparse.Namespace) -> dict[str, object]:
    """The flags that stand for settings, as `load_settings` takes them."""
    return {key: getattr(arguments, key.replace("-", "_"), None) for key in KEYS}


def selection_of(arguments: argparse.Namespace) -> Selection:
    inputs: dict[str, object] = {}
    for name, value in arguments.inputs:
        if name in inputs:
            raise WrongCall(f"--input gives `{name}` twice")
        inputs[name] = value
    if inputs and arguments.command == "test":
        raise WrongCall("--input has no use here, since a test has its own inputs")
    return Selection(method=arguments.method, inputs=inputs, tests=arguments.command == "test")


def _add_check_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    parser.epilog = "Exit status: 2 for a wrong call or an error in the input, else 1 for a violation, else 0."
    add("paths", nargs="*", default=[], metavar="PATH", help="a Java file or a folder (default: the current folder)")
    _add_selection_flags(parser, method_required=False)
    add("--format", choices=("text", "json", "sarif"), default="text", help="the form of the report (default: text)")
    add("--all-suspects", action="store_true", help="show every suspect in text, and not only the best three")
    add("--strict", action="store_true", help="exit with 1 if a method or a clause went unchecked")
    add("--jobs", type=_count, metavar="N", help="the number of processes (default: one for each core)")
    add("--shard", type=_shard, metavar="K/N", help="check only the Kth of N parts of the files")
    add = _add_setting_flags(parser).add_argument
    help_text = f"the most conditions to force the other way (default: {Options.deviations})"
    add("--deviations", type=_setting("deviations"), metavar="K", help=help_text)
    help_text = f"the most statements in a correction set (default: {Options.mcs_size})"
    add("--mcs-size", type=_setting("mcs-size"), metavar="N", help=help_text)
    add("--fixes", action=argparse.BooleanOptionalAction, help="search for checked fixes (default: yes)")
    add("--proofs", action=argparse.BooleanOptionalAction, help="try to prove what holds within bounds (default: yes)")


def _add_junit_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the Java file that holds the method")
    _add_selection_flags(parser, method_required=True)
    add("--failure", type=_count, default=1, metavar="N", help="which failure, in the order of `check` (default: 1)")
    add("--output", metavar="DIR", help="write a new file in this folder, instead of printing the JUnit 5 class")
    _add_setting_flags(parser)


def _add_selection_flags(parser: argparse.ArgumentParser, method_required: bool) -> None:
    add = parser.add_argument
    help_text = "only this method: name, Class.name or 'Class.name(int, int)'"
    add("--method", required=method_required, metavar="NAME", help=help_text)
    help_text = "pin a parameter, `this` or a static field; may be repeated"
    add("--input", dest="inputs", action="append", default=[], type=_input, metavar="NAME=JSON", help=help_text)


def _add_setting_flags(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """The settings that decide which failures are found."""
    group = parser.add_argument_group("settings", "These override locfaults.toml.")
    add = group.add_argument
    help_text = "the deepest unwinding of loops and recursion (default: deepen step by step)"
    add("--unwind", type=_setting("unwind"), metavar="B", help=help_text)
    help_text = f"report overflow, wrap as the JVM does, or ignore inputs that overflow (default: {Options.overflow})"
    add("--overflow", type=_setting("overflow"), metavar="{check,wrap,assume}", help=help_text)
    help_text = "report null in a variable or a result that is not `nullable` (default: yes)"
    add("--nullness", action=argparse.BooleanOptionalAction, help=help_text)
    help_text = f"the time for each method (default: {Options.timeout:g})"
    add("--timeout", type=_setting("timeout"), metavar="SECONDS", help=help_text)
    return group


def _setting(key: str) -> Callable[[str], object]:
    def read(word: str) -> object:
        value: object = word
        with suppress(ValueError):
            value = float(word)
            value = int(word)
        try:
            return read_setting(key, value)
        except BadValue as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _input(word: str) -> tuple[str, object]:
    name, equals, text = word.partition("=")
    if not (name := name.strip()) or not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=JSON, as in n=3 or values=[1,2], not `{word}`")
    try:
        return name, json.loads(text)
    except (ValueError, RecursionError) as error:
        reason = (
            f"{error.msg.lower()} at column {error.colno}" if isinstance(error, json.JSONDecodeError) else "too big"
        )
        advice = f"""write values as 3, true, [1,2] or, for a string, '{name}="text"'"""
        raise argparse.ArgumentTypeError(f"the value of `{name}` is not JSON ({reason}); {advice}") from None


def _count(word: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,8}", word):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 up, not `{word}`")
    return int(word)


def _shard(word: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", word)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"must be K/N with K from 1 to N, as in 2/4, not `{word}`")
    return int(match[1]), int(match[2])


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(WRONG, f"{self.prog}: error: {Terminal(sys.stderr).safe(message)}\nSee `{self.prog} --help`.\n")


class _Version(argparse.Action):
    """Looks the version up only when it is asked for, since reading package metadata is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version

        print(f"locfaults {version('locfaults')}")
        parser.exit()
