"""The initialization of classes, which runs before the precondition: `plan` orders it and `run` lowers it.

The JVM initializes a class when it is first used. Here all the classes that a method needs come first.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.core import FALSE, Const, Routine, Site, Static
from locfaults.ir.graph import Block, Function
from locfaults.ir.types import Field
from locfaults.java import tree
from locfaults.java.lower.context import Context
from locfaults.java.symbols import ClassSymbol, FieldSymbol


class Plan(NamedTuple):
    initializers: tuple[Routine, ...]
    borrowed: tuple[FieldSymbol, ...]
    """The inputs that they use. Each has its own initial value meanwhile, and that of the input afterwards."""


def plan(functions: Mapping[Routine, Function], makers: Mapping[Field, Routine], inputs: Collection[Field]) -> Plan:
    """The initializers of one class run together, each after those of the other classes that it reads."""
    order: list[Routine] = []
    borrowed: dict[FieldSymbol, None] = {}
    seen: set[Routine] = set()
    known = set(makers.values())
    waiting: dict[ClassSymbol, list[Routine]] = {}
    for routine in sorted((each for each in functions if each in known), key=_rank):
        waiting.setdefault(_owner(routine), []).append(routine)

    def visit(routine: Routine) -> None:
        if routine in known:
            for each in waiting.pop(_owner(routine), ()):
                visit_needs(functions[each])
                order.append(each)
        elif routine not in seen and routine in functions:
            seen.add(routine)
            visit_needs(functions[routine])

    def visit_needs(function: Function) -> None:
        statics = function.uses.statics
        borrowed.update({each: None for each in statics if each in inputs and isinstance(each, FieldSymbol)})
        for each in (*filter(None, map(makers.get, statics)), *function.callees):
            visit(each)

    while waiting:
        visit(next(iter(waiting.values()))[0])
    literals = sum(each.kind == "literal" for each in order)
    order[literals:literals] = [Routine("initialize", each) for each in borrowed]
    return Plan(tuple(order), tuple(borrowed))


def _owner(routine: Routine) -> ClassSymbol:
    subject = routine.subject
    assert isinstance(subject, ClassSymbol | FieldSymbol)
    return subject if isinstance(subject, ClassSymbol) else subject.owner


def _rank(routine: Routine) -> tuple[int, int]:
    """Literals and constant strings come first, then an enum's constants, then the rest as it is written."""
    if isinstance(routine.subject, FieldSymbol):
        declaration = routine.subject.declaration
        return 1 if isinstance(declaration.init, tree.Literal) else 3, declaration.start
    return {"literal": 0, "constants": 2, "initialize": 3}[routine.kind], 0


def run(cx: Context, steps: Plan) -> None:
    code = cx.code
    given = {each: code.keep(Static(each), each.type) for each in steps.borrowed}
    for each in given:
        code.emit(core.Store(Static(each), Const(each.type.default)))
    for initializer in steps.initializers:
        if initializer.kind == "literal":
            code.call(initializer)
        else:
            _call_without_exception(cx, initializer)
    for each, value in given.items():
        code.emit(core.Store(Static(each), value))


def _call_without_exception(cx: Context, initializer: Routine) -> None:
    code, handler, end = cx.code, Block(), Block()
    subject, owner = initializer.subject, _owner(initializer)
    span = owner.at(subject.declaration) if isinstance(subject, FieldSymbol) else owner.span
    code.handle_with(handler)
    code.call(initializer)
    code.handle_with(None)
    code.goto(end)
    code.start(handler)
    exception = code.keep(code.caught, cx.library("Throwable"))
    code.emit(core.Escape(exception))
    cx.check(FALSE, Site("exception", span, "the initialization of `{name}` throws {0}", name=owner.name), exception)
    code.close(None)
    code.start(end)
