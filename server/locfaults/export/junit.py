"""`junit_test`: from one failure of one method to the text of a test class that fails on the JVM."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from locfaults.export import imports
from locfaults.export.access import Access
from locfaults.export.code import block, quoted
from locfaults.export.errors import NotExportable
from locfaults.export.imports import mention
from locfaults.export.layout import wrapped
from locfaults.export.oracle import oracle
from locfaults.export.past import Past
from locfaults.export.replay import Replay, replay
from locfaults.export.setup import Setup
from locfaults.inputs.scripts import Recipe
from locfaults.ir.sorts import Field
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.report.results import ExportedTest
from locfaults.search.findings import Run

_JUNIT = "org.junit.jupiter.api"


def junit_test(
    method: MethodSymbol, linker: Linker, failing: Run, recipes: Mapping[Field, Recipe], title: str, number: int
) -> ExportedTest:
    """The test for the method's failure with this number, from 1. The linker must let overflows wrap.

    Raises `NotExportable` with the reason if the JVM would not show the failure.
    """
    owner = method.owner
    if method.is_constructor and owner.is_abstract:
        raise NotExportable(f"`{owner.name}` is abstract, so a test cannot call its constructor")
    assert failing.outcome.site
    run = replay(method, linker, failing.input, failing.outcome.site)
    own = "Constructor" if method.is_constructor else method.name[0].upper() + method.name[1:]
    name = f"{owner.name.replace('.', '')}{own}{number if number > 1 else ''}Test"

    def test(recipes: Mapping[Field, Recipe]) -> ExportedTest:
        access = Access(method)
        body = _test_body(access, run, recipes)
        return ExportedTest(f"{name}.java", _test_class(access, owner.file.package, name, title, body))

    if recipes:
        with suppress(NotExportable):  # The objects can still be filled field by field.
            return test(recipes)
    return test({})


def _test_body(access: Access, run: Replay, recipes: Mapping[Field, Recipe]) -> list[str]:
    setup = Setup(access, run, recipes)
    past = Past(access, [*filter(None, [setup.target]), *setup.arguments], run.classes)
    call = oracle(access, past, run, setup.target, setup.arguments)
    body = [*setup.lines, *([""] if setup.lines else []), *past.lines(), *call]
    if not setup.statics:
        return body
    # An initializer must not run in the call, where it would see the static fields of the input.
    loaded = [f"{access.initialized(each)};" for each in run.classes if all(f.owner is not each for f in setup.statics)]
    # Other tests share the static fields, so they get their values back.
    saved = Past(access, [], [])
    restore = [access.write(each, None, saved.saved(access.read(each, None), each.name)) for each in setup.statics]
    return [*loaded, *saved.lines(), *block("try", body)[:-1], *block("} finally", restore)]


def _test_class(access: Access, package: str, name: str, title: str, body: list[str]) -> str:
    test = [f"@{mention(_JUNIT, 'Test')}", f"@{mention(_JUNIT, 'DisplayName')}({quoted(title)})"]
    test += block(f"void counterexample() throws {mention('java.lang', 'Throwable')}", body)
    lines = block(f"class {name}", [*test, *access.helpers.lines()])
    text, imported = imports.resolve("\n".join(lines), package, access.is_hidden)
    sections = [
        [f"package {package};"] if package else [],
        [f"import static {_JUNIT}.Assertions.{each};" for each in sorted(access.helpers.assertions)],
        [f"import {each};" for each in imported],
        ["/** A counterexample that locfaults found. It fails until the fault is mended. */", wrapped(text)],
    ]
    return "\n\n".join("\n".join(each) for each in sections if each) + "\n"
