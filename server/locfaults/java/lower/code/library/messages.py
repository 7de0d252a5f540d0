"""The message and the cause of an exception. They are computed only in a task that reads one, since text is dear."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from locfaults.ir import core
from locfaults.ir.core import TRUE, Routine
from locfaults.ir.graph import Function
from locfaults.java.lower.code import conversions, printing
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic import library, typed
from locfaults.java.semantic.symbols import MethodSymbol, erased_parameters

_PLAIN_PACKAGES = ("java.lang", "java.util", "java.io", "java.time")
_OWN_WORDING = ("TypeNotPresentException", "IllformedLocaleException")
"""The other exceptions of those packages take their message as it is, or override `getMessage`."""


def are_read(linked: Mapping[Routine, Function]) -> bool:
    throwable = library.lang("Throwable")
    return any(field.owner is throwable for each in linked.values() for field in each.uses.fields)


def construct(cx: Context, constructor: MethodSymbol, instance: Value, arguments: Sequence[typed.Expr]) -> None:
    """For a constructor of one of the JDK's exceptions."""
    owner, throwable, sorts = constructor.owner, library.lang("Throwable"), erased_parameters(constructor)
    string = library.lang("String")
    is_plain = owner.file.package in _PLAIN_PACKAGES and owner.name not in _OWN_WORDING
    if not (cx.shared.keeps_messages and is_plain and sorts in ([], [string], [throwable], [string, throwable])):
        printing.discard(cx, arguments, as_text=False)
        return
    values = zip(constructor.parameter_types, conversions.operands(cx, arguments), arguments, strict=True)
    stored = {
        "message" if type.sort is string else "cause": conversions.coerce(cx, value, type.sort, node.span).expr
        for type, value, node in values
    }
    # With a cause alone, the message is the text of that cause.
    stored |= {"hasKnownCause": TRUE} | ({} if sorts == [throwable] else {"hasKnownMessage": TRUE})
    for name, value in stored.items():
        field = throwable.fields[name]
        cx.code.emit(core.Store(core.Member(instance.expr, field, throwable.layout.index(field)), value))
