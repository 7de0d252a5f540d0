"""The initialization of classes, which runs before the precondition: `plan` orders it and `run` lowers it.

The JVM initializes a class when it is first used. Here all the classes that a method needs come first.
"""

from __future__ import annotations

from collections.abc import Mapping

from locfaults.ir import core
from locfaults.ir.core import FALSE, Const, Routine, Static
from locfaults.ir.graph import Block, Function, Uses
from locfaults.ir.sites import Reason, Site
from locfaults.java.lower import routines
from locfaults.java.lower.context import Context
from locfaults.java.lower.routines import Named, Startup
from locfaults.java.semantic import finality, library, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol


def plan(functions: Mapping[Routine, Function], uses: Uses) -> Startup:
    """The initializers of one class run together, each after those of the other classes that it reads.

    One that is not linked yet is left for the linker's next round.
    """
    known = [each for each in uses.initializers if isinstance(each, Named) and each in functions]
    literals = [each for each in known if isinstance(each, routines.Literal)]
    order: list[Named] = []
    borrowed: dict[FieldSymbol, None] = {}
    seen: set[Routine] = set(literals)
    waiting: dict[ClassSymbol, list[Named]] = {}
    for routine in sorted((each for each in known if each not in seen), key=_rank):
        waiting.setdefault(routine.owner, []).append(routine)

    def visit(routine: Routine) -> None:
        if routine in seen or routine not in functions:
            return
        if isinstance(routine, Named) and routine in uses.initializers:
            for each in waiting.pop(routine.owner, ()):
                visit_needs(functions[each])
                order.append(each)
        else:
            seen.add(routine)
            visit_needs(functions[routine])

    def visit_needs(function: Function) -> None:
        borrowed.update({each: None for each in function.uses.statics if isinstance(each, FieldSymbol)})
        for each in (*function.uses.initializers, *function.callees):
            visit(each)

    while waiting:
        visit(next(iter(waiting.values()))[0])
    return Startup((*literals, *map(routines.InitializeField, borrowed), *order), tuple(borrowed))


def beside(initializer: Routine) -> list[Named]:
    """The other initializers of its class that run code of the user's, and so may change what it finds or leaves."""
    if not isinstance(initializer, routines.InitializeField) or initializer.owner.is_library:
        return []
    if any(each.is_static for each in initializer.owner.declaration.initializers):
        return []
    fields = (each for each in typer.initializers(initializer.owner, True) if isinstance(each, FieldSymbol))
    return [
        routines.InitializeField(each) for each in fields if finality.is_effectively_final(each) and _runs_code(each)
    ]


def _runs_code(field: FieldSymbol) -> bool:
    initializer = names.initializer(field)
    for node in typed.walk(initializer) if initializer else ():
        called = (
            node.method if isinstance(node, typed.Call) else node.constructor if isinstance(node, typed.New) else None
        )
        if isinstance(node, typed.Assign | typed.Update) or (called and not called.owner.is_library):
            return True
    return False


def _rank(routine: Named) -> tuple[bool, int]:
    """An enum's constants come first, and then the rest as it is written."""
    start = routine.span.start if isinstance(routine, routines.InitializeField) else 0
    return not isinstance(routine, routines.ConstructConstants), start


def run(cx: Context, startup: Startup) -> None:
    code = cx.code
    given = {each: code.keep(Static(each), each.sort) for each in startup.borrowed}
    for each in given:
        code.emit(core.Store(Static(each), Const(each.sort.default)))
    for initializer in startup.initializers:
        if initializer.owner.is_library:
            code.call(initializer)
        else:
            _call_without_exception(cx, initializer)
    for each, value in given.items():
        code.emit(core.Store(Static(each), value))


def _call_without_exception(cx: Context, initializer: Named) -> None:
    code, handler, end = cx.code, Block(), Block()
    code.handle_with(handler)
    code.call(initializer)
    code.handle_with(None)
    code.goto(end)
    code.start(handler)
    exception = code.keep(code.caught, library.lang("Throwable"))
    code.emit(core.Escape(exception))
    cx.check(FALSE, Site(Reason.INITIALIZER_THROWS, initializer.span, names=(initializer.owner.name,)), exception)
    code.close(None)
    code.start(end)
