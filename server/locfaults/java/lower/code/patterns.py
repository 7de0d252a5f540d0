"""`instanceof`, and the patterns in it and in a `case`."""

from __future__ import annotations

from locfaults.ir.core import TRUE, Assign, Const, Expr, Var
from locfaults.ir.sorts import BOOLEAN, Scalar, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import calls, conversions, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol


@lowers(typed.InstanceOf)
def _instance_of(cx: Context, node: typed.InstanceOf) -> Value:
    value = cx.value(node.operand)
    refuse_unknown(value.sort, node.pattern)
    return Value(matches(cx, value, node.pattern), BOOLEAN)


def refuse_unknown(known: Sort, pattern: typed.Pattern) -> None:
    """What cannot be matched is refused before any branch is open."""
    sort = pattern.type.sort
    if not pattern.is_total:
        if isinstance(sort, Scalar) or isinstance(known, Scalar):
            raise unsupported(pattern.span, "a pattern that converts a primitive type")
        references.refuse_vague_test(known, sort, pattern.span)
    if pattern.components is None:
        return
    if not (isinstance(sort, ClassSymbol) and sort.is_record and len(sort.components()) == len(pattern.components)):
        raise unsupported(pattern.span, f"a pattern with these components of `{sort.name}`")
    for field, component in zip(sort.components(), pattern.components, strict=True):
        refuse_unknown(field.sort, component)


def matches(cx: Context, value: Value, pattern: typed.Pattern) -> Expr:
    """Whether the value matches. If it does, the variables of the pattern have their values."""
    if pattern.local is None and pattern.components is None:
        return references.is_instance(cx, value, pattern.type, pattern.span)
    value = cx.hold(value)
    for each in typed.walk(pattern):
        if isinstance(each, typed.Pattern) and each.local:
            # Each option of an edit has the same variable.
            variable = cx.variables.get(each.local) or cx.declare(each.local)
            # A branch may be forced against the test, and must not find an object of another class here.
            cx.code.emit(Assign(variable, Const(variable.sort.default)))
    is_matching = cx.code.keep(TRUE, BOOLEAN)
    _match(cx, value, pattern, is_matching)
    return is_matching


def _match(cx: Context, value: Value, pattern: typed.Pattern, is_matching: Var) -> None:
    sort = pattern.type.sort
    if pattern.is_total:
        value = conversions.coerce(cx, value, sort, pattern.span)
    else:
        cx.code.emit(Assign(is_matching, references.is_instance(cx, value, pattern.type, pattern.span)))
    if pattern.local:
        with cx.code.when(is_matching):
            cx.code.emit(Assign(cx.variables[pattern.local], value.expr))
    if pattern.components is None:
        return
    assert isinstance(sort, ClassSymbol)
    record = Value(value.expr, sort, may_be_null=False)
    for field, component in zip(sort.components(), pattern.components, strict=True):
        accessor = next(each for each in sort.declared_methods(field.name) if not each.parameters)
        with cx.code.when(is_matching):
            _match(cx, cx.hold(calls.call_accessor(cx, accessor, record, component.span)), component, is_matching)
