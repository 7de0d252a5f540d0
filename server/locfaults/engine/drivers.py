"""Drivers: `main`, and other static methods without parameters, which have no JML but call what has a contract.

No input can excuse what goes wrong in a driver, so it is checked as if it had the empty contract.
"""

from __future__ import annotations

from locfaults.java.semantic import contracts, library, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol


def is_driver(method: MethodSymbol) -> bool:
    sorts = [each.sort for each in method.parameter_types] if method.is_static else None
    needs_no_input = sorts == [] or (method.name == "main" and sorts == [library.lang("String").array])
    is_java = method.declaration.body is not None and method.modifiers.isdisjoint(("model", "skipesc"))
    try:
        return needs_no_input and is_java and _reaches_contract(method)
    except RecursionError:
        return False


def _reaches_contract(driver: MethodSymbol) -> bool:
    reached, pending = {driver}, [driver]
    while pending:
        for node in typed.walk(typer.body(pending.pop())):
            callee = (
                node.method
                if isinstance(node, typed.Call)
                else node.constructor
                if isinstance(node, typed.New)
                else None
            )
            if callee is None or callee in reached or callee.owner.is_library:
                continue
            if contracts.written_cases(callee):
                return True
            reached.add(callee)
            pending += [callee] if callee.declaration.body else []
    return False
