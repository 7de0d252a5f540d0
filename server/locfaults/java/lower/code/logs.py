"""A call that only logs is skipped, after its arguments are evaluated."""

from __future__ import annotations

from locfaults.ir.sorts import Sort
from locfaults.java.lower.code import printing
from locfaults.java.lower.context import Context
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol

_LOGGERS = {
    *("java.util.logging.Logger", "java.lang.System.Logger", "org.slf4j.Logger", "org.apache.log4j.Logger"),
    *("org.apache.logging.log4j.Logger", "org.apache.commons.logging.Log"),
}
_METHODS = {
    *("finest", "finer", "fine", "config", "info", "warning", "severe", "log", "entering", "exiting", "throwing"),
    *("trace", "debug", "warn", "error", "fatal"),
}


def is_logger(sort: Sort) -> bool:
    return isinstance(sort, ClassSymbol) and sort.qualified_name in _LOGGERS


def skip(cx: Context, node: typed.Expr) -> bool:
    """Lower a statement's expression if it only logs, and say whether it does."""
    if not isinstance(node, typed.Call | typed.UnknownCall) or node.target is None:
        return False
    name = node.method.name if isinstance(node, typed.Call) else node.name
    if not (name in _METHODS and is_logger(node.target.type.sort)):
        return False
    if not isinstance(node.target, typed.FieldRef | typed.LocalRef):
        return False
    given = (each.items if isinstance(each, typed.ArrayLiteral) else [each] for each in node.arguments)
    # Whether a supplier runs, or a `toString`, depends on the level of the log.
    evaluated = [each for items in given for each in items if not (isinstance(each, typed.Lambda) or _is_level(each))]
    printing.discard(cx, evaluated, as_text=False)
    return True


def _is_level(node: typed.Expr) -> bool:
    return isinstance(node, typed.FieldRef) and node.field.is_static and node.field.owner.is_library
