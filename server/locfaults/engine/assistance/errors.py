"""`jml_errors`: what is wrong in the JML of a file, by parsing and typing alone."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.semantic import contracts, names, typed, typer
from locfaults.java.semantic.scope_search import class_parts, own_cases
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.report.results import Location, Problem
from locfaults.source import Source

_CODES = ("jml-syntax", "jml-error")
_WORD = re.compile(r"[\w$]+")


def jml_errors(unit: tree.Unit, classes: list[ClassSymbol], source: Source) -> Iterator[list[Problem]]:
    """Those in `source`, which is the unit's own or its `.jml` file. Each list takes one method's work."""
    notes = [Refusal(unit.at(each), each.code, each.message) for each in unit.notes if each.severity == "error"]
    yield _problems(notes, source)
    unread = _unread_words(unit, classes)
    for refusals in _refusals(classes):
        yield _problems((each for each in refusals if unread.isdisjoint(_WORD.findall(each.span.text))), source)


def _refusals(classes: list[ClassSymbol]) -> Iterator[list[Refusal]]:
    for owner in classes:
        values = [names.initializer(each) for each in owner.fields.values() if each.is_for_jml]
        yield typed.refusals(*class_parts(owner), *filter(None, values)) + contracts.class_specification(owner).errors
        for method in (each for group in owner.methods.values() for each in group):
            written = method.declaration
            # Without its parameters or its locals, names would seem unknown that are not.
            if not written.error and "skipesc" not in method.modifiers:
                has_jml = written.body and (written.has_jml or "model" in method.modifiers)
                yield typed.refusals(*own_cases(method), *([typer.body(method)] if has_jml else []))


def _unread_words(unit: tree.Unit, classes: list[ClassSymbol]) -> set[str]:
    """Those on the lines of broken declarations, any of which may be a name that is being declared."""
    in_bodies = {each.error for owner in classes for each in owner.declaration.methods if _has_header(unit, each)}
    broken = [each for each in unit.notes if each.code == "java-syntax" and each not in in_bodies]
    broken += [each.declaration.error for each in classes if each.declaration.error]
    lines = [span.source.line_text(span.line) for span in map(unit.at, broken)]
    return {word for line in lines for word in _WORD.findall(line)}


def _has_header(unit: tree.Unit, method: tree.Method) -> bool:
    return method.error is not None and "{" in unit.source.text[method.name_start : method.error.start]


def _problems(refusals: Iterable[Refusal], source: Source) -> list[Problem]:
    return [
        Problem(Location.of(each.span), "error", each.code, each.message)
        for each in refusals
        if each.code in _CODES and each.span.source is source
    ]
