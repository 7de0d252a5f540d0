"""Running a method on inputs that the user types. `Prompts` says what to offer, and `result` how the run went.

The package `inputs` is imported on first use, so that the server starts quickly.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from locfaults.engine.paths import path_key
from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Refusal
from locfaults.lsp.features.publisher import Publisher
from locfaults.report.results import Failure, MethodResult
from locfaults.source import Source

Parameters = Sequence[tuple[str, str]]

_SIMPLEST = {
    **dict.fromkeys(("byte", "short", "int", "long", "Byte", "Short", "Integer", "Long"), "0"),
    **dict.fromkeys(("float", "double", "Float", "Double"), "0.0"),
    **dict.fromkeys(("boolean", "Boolean"), "false"),
    **dict.fromkeys(("char", "Character"), "'a'"),
    "String": '""',
}


class Prompts:
    """A counterexample is remembered after its fault is mended, since that is when people run it again."""

    def __init__(self, editor: Editor, publisher: Publisher) -> None:
        self._editor = editor
        self._last: dict[tuple[str, str], Failure | str] = {}
        publisher.listeners.append(self._remember_counterexamples)

    def describe(self, path: str, line: int) -> dict[str, str]:
        name, parameters = self._method_at(path, line)
        last = self._last.get((path_key(path), name))
        inputs = _blank(parameters) if last is None else last if isinstance(last, str) else _in_full(last)
        return {"method": escape.plain(name), "inputs": inputs}

    def remember(self, method: MethodResult, typed: str) -> None:
        self._last[path_key(method.location.path), method.name] = typed

    def _remember_counterexamples(self) -> None:
        for key, marks in self._editor.board.items():
            for method in (each.method for each in marks.methods if each.method.failures and not each.method.is_test):
                self._last[key, method.name] = method.failures[0]

    def _method_at(self, path: str, line: int) -> tuple[str, Parameters]:
        """It parses the text, since a method that was edited, or that has no contract, has no result."""
        source = self._editor.texts.source(path) or Source(path, "")
        for name, method in _methods(parse(source).classes, ""):
            if method.body and source.position(method.start)[0] <= line <= source.position(method.end)[0]:
                parameters = [(each.name, each.type.name + "[]" * each.type.dimensions) for each in method.parameters]
                return f"{name}({', '.join(type for _, type in parameters)})", parameters
        raise Refusal("Put the cursor in a method first.")


def result(method: MethodResult) -> str:
    """As in "Returned 4 for grams = 3. Holds for the given inputs."."""
    if method.failures:
        failure = method.failures[0]
        verdict, inputs = wording.verdict(method), failure.account.inputs
        start = f"{_run(failure.outcome, inputs)}. {verdict}" if failure.outcome else _run(verdict, inputs)
        return f"{start}: {wording.uncapitalized(wording.headline(failure))}."
    if method.verdict == "vacuous":
        return "Not run: these inputs break its precondition, an invariant or an assumption."
    if method.trial is None:
        return wording.verdict(method)
    trial = method.trial
    example = "" if trial.is_only_run else ", as one example"
    return f"{_run(trial.outcome or 'returned', trial.inputs_text)}{example}. {wording.verdict(method)}."


def _run(outcome: str, inputs: str) -> str:
    return wording.capitalized(outcome) + (f" for {inputs}" if inputs else "")


def _methods(classes: Sequence[tree.Class], outer: str) -> Iterator[tuple[str, tree.Method]]:
    for owner in classes:
        yield from ((f"{outer}{owner.name}.{each.name}", each) for each in owner.methods)
        yield from _methods(owner.classes, f"{outer}{owner.name}.")


def _blank(parameters: Parameters) -> str:
    """The simplest value of each parameter, as in `i = 0, a = []`. Objects are left to the search."""
    values = {name: "[]" if type.endswith("[]") else _SIMPLEST.get(type) for name, type in parameters}
    return ", ".join(f"{name} = {value}" for name, value in values.items() if value)


def _in_full(failure: Failure) -> str:
    """As it is printed, unless that leaves out the end of a long value, or the class of a collection or a box."""
    from locfaults.inputs.notation import BadNotation, read_notation

    try:
        read_notation(failure.inputs_text)
    except BadNotation:
        pass
    else:
        if not _has_unprinted_class(failure.inputs):
            return failure.inputs_text
    return ", ".join(f"{name} = {json.dumps(value)}" for name, value in failure.inputs.items())


def _has_unprinted_class(value: object) -> bool:
    from locfaults.inputs.names import CLASS, CONSTANT, ELEMENTS, VALUE

    if isinstance(value, dict):
        is_wrapper = CLASS in value and len(value) == 2 and not value.keys().isdisjoint((CONSTANT, ELEMENTS, VALUE))
        return is_wrapper or any(map(_has_unprinted_class, value.values()))
    return isinstance(value, list) and any(map(_has_unprinted_class, value))
