"""The value of a model field: by its `represents` clause, or else by the pure method whose contract defines it."""

from __future__ import annotations

from locfaults.ir.graph import Return
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import conversions, places
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import invariants
from locfaults.java.semantic import contracts, members, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol


@lowers(routines.Represents)
def _represents(cx: Context, routine: routines.Represents) -> None:
    """A ghost field of an interface, or a model field that has no `represents` clause yet, is kept like any other."""
    field, actual = routine.subject, routine.actual
    if not field.is_static:
        cx.this = cx.code.parameter(actual)
    for inner, specification in reversed(list(invariants.inside_each(cx, actual))):
        for clause in (each for each in specification.represents if each.field is field):
            value = conversions.value_as(inner.in_clause(clause.span), clause.value, field.sort)
            cx.code.close(Return(value.expr))
            return
    if field.is_model and not (actual.is_abstract or field.is_static):
        if cx.this and (getter := _defining_method(field, actual)):
            cx.code.uses.sources[getter] = None
            value = Value(cx.code.call(routines.Body(getter), cx.this, result=getter.result.sort), getter.result.sort)
            cx.code.close(Return(conversions.coerce(cx.in_clause(field.span), value, field.sort, field.span).expr))
            return
        raise unsupported(field.span, f"the model field `{field.name}` without a `represents` clause")
    cx.code.close(Return(places.member(cx, cx.this, actual, field) if cx.this else places.static(cx, field)))


def _defining_method(field: FieldSymbol, actual: ClassSymbol) -> MethodSymbol | None:
    """A pure method with a body whose contract says that its result is the model field."""
    for owner in (each for each in reversed(actual.ancestors) if not each.is_library):
        for method in (each for group in owner.methods.values() for each in group):
            if method.parameters or method.is_static or method.is_constructor or not members.is_pure(method):
                continue
            body = members.implementation(actual, method)
            # It is called whatever its precondition says, so with one it must be unable to fail.
            cases = (each for each in contracts.cases(method) if not each.requires or _returns_field(body))
            parts = (part for case in cases for each in case.ensures for part in typed.conjuncts(each.root.value))
            if body.has_body and any(_equates_result(each, field) for each in parts):
                return body
    return None


def _returns_field(method: MethodSymbol) -> bool:
    match typer.body(method).statements if method.declaration.body else None:
        case [typed.Return(value=typed.Root(value=typed.FieldRef(target=typed.This())))]:
            return True
    return False


def _equates_result(node: typed.Expr, field: FieldSymbol) -> bool:
    match node:
        case typed.Binary(operator="==" | "<==>", left=left, right=right):
            pass
        case typed.Call(target=typed.Expr() as left, arguments=[right]) if node.method.name == "equals":
            pass
        case _:
            return False
    pairs = ((left, right), (right, left))
    return any(
        isinstance(one, typed.Result)
        and isinstance(other, typed.FieldRef)
        and other.field is field
        and isinstance(other.target, typed.This)
        for one, other in pairs
    )
