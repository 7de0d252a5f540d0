"""What an edit of an expression can build on: the sorts of its parts, and the variables in scope."""

from __future__ import annotations

import json

from locfaults.ir.sorts import BOOLEAN, CHAR, FLOAT, LONG, ArraySort, ClassSort, Floating, Scalar, Sort
from locfaults.java import tree
from locfaults.java.semantic import flow, members, typed, typer
from locfaults.java.semantic.scope import symbols_of
from locfaults.java.semantic.symbols import ClassSymbol, Local, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.java.walk import bare, children, walk
from locfaults.repair.precedence import PRIMARY, UNARY, Code
from locfaults.source import Span

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_CAPTURING = (tree.Lambda, tree.Class)


def sorts_of_parts(root: Root) -> dict[tree.Expr, Sort]:
    """For each part of the syntax whose value is read, its sort before any conversion."""
    by_place: dict[tuple[int, int], Sort] = {}
    for node in typed.walk(root.value):
        # What is implied, such as `this`, has the span of the written node above it, which comes first.
        if isinstance(node, typed.Expr) and not isinstance(node, typed.Convert):
            by_place.setdefault((node.span.start, node.span.end), node.type.sort)
    parts = [each for each in own_parts(root) if isinstance(each, tree.Expr)]
    written = {bare(each.target) for each in parts if isinstance(each, tree.Assign | tree.Increment)}
    places = {each: (bare(each).start, bare(each).end) for each in parts if bare(each) not in written}
    return {each: by_place[place] for each, place in places.items() if place in by_place}


def own_parts(root: Root) -> list[tree.Node]:
    """The syntax of an expression, parents first. The bodies of its lambdas and classes have roots of their own."""
    found: list[tree.Node] = []
    pending: list[tree.Node] = [root.syntax]
    while pending:
        found.append(node := pending.pop())
        if not isinstance(node, _CAPTURING):
            pending += reversed(children(node))
    return found


def floating_target(root: Root, node: tree.Expr) -> Floating | None:
    """The sort to which an integer part is converted, alone or with what is computed from it, if that is floating."""
    span = Span(root.span.source, node.start, node.end)
    conversions = (each for each in typed.walk(root.value) if isinstance(each, typed.Convert | typed.Cast))
    sorts = (each.type.sort for each in conversions if each.operand.span.holds(span))
    return next((each for each in sorts if isinstance(each, Floating)), None)


def captured_names(method: MethodSymbol) -> set[str]:
    """The names in the lambdas and classes of a method. Java forbids assigning a local that one of them reads."""
    inside = (inner for each in walk(method.declaration) if isinstance(each, _CAPTURING) for inner in walk(each))
    return {each.name for each in inside if isinstance(each, tree.Name)}


def readable_variables(root: Root) -> dict[str, Sort]:
    """By the text that names them, the nearest first."""
    return {name: node.type.sort for name, node in variable_nodes(root).items()}


def variable_nodes(root: Root) -> dict[str, typed.Expr]:
    """The same, each as the node that reads it."""
    owner, method, visible, is_static, is_jml = root.around
    if method is None:
        return {}  # What a field's initializer may read depends on the order of the fields.
    in_scope = [each for each in symbols_of(visible) if isinstance(each, Local)]
    found: dict[str, typed.Expr] = {}
    for local in _capturable(_with_values(in_scope, root, method), root, method):
        if is_jml or not local.is_ghost:
            found.setdefault(local.name, typed.LocalRef(root.span, local.type, local))
    hidden = {each.name for each in in_scope}
    for name, field in owner.fields.items():
        is_visible = (field.is_static or not is_static) and (is_jml or not field.is_for_jml)
        may_be_unassigned = method.is_constructor and field.is_final and not field.declaration.init
        if is_visible and not may_be_unassigned and field.ordinal is None:
            this = None if field.is_static else typed.This(root.span, owner.generic, owner)
            text = f"this.{name}" if name in hidden and this else name
            found.setdefault(text, typed.FieldRef(root.span, field.type, this, field))
    return found


def _with_values(variables: list[Local], root: Root, method: MethodSymbol) -> list[Local]:
    """Java lets a local be read only where it has surely been assigned."""
    needs_flow = method.declaration.body and any(each.starts_unassigned for each in variables)
    assigned = flow.assigned_before(root, typer.body(method).statements) if needs_flow else set()
    return [each for each in variables if (each in assigned or not each.starts_unassigned) and each.span != root.point]


def _capturable(variables: list[Local], root: Root, method: MethodSymbol) -> list[Local]:
    """A lambda may read a local from outside itself only if that is effectively final."""
    lambdas = [method.owner.at(each) for each in walk(method.declaration) if isinstance(each, tree.Lambda)]
    around = [each for each in lambdas if each.holds(root.span) and each != root.span]
    if not around:
        return variables
    writes = (bare(each.target) for each in walk(method.declaration) if isinstance(each, tree.Assign | tree.Increment))
    assigned = {each.name for each in writes if isinstance(each, tree.Name)}
    return [each for each in variables if around[-1].holds(each.span) or each.name not in assigned]


def is_number(sort: Sort) -> bool:
    return isinstance(sort, Scalar) and sort is not BOOLEAN


def is_integer(sort: Sort) -> bool:
    return is_number(sort) and not isinstance(sort, Floating)


def is_string(sort: Sort | None) -> bool:
    return isinstance(sort, ClassSort) and sort.is_string


def is_list(sort: Sort) -> bool:
    return isinstance(sort, ClassSort) and any(each.qualified_name == "java.util.List" for each in sort.ancestors)


def unboxed(sort: Sort) -> Sort:
    return sort.boxed if isinstance(sort, ClassSort) and sort.boxed else sort


def variable_name(node: tree.Expr) -> str | None:
    """`x` or `this.x`."""
    if isinstance(node, tree.Select) and isinstance(node.target, tree.This):
        return f"this.{node.name}"
    return node.name if isinstance(node, tree.Name) else None


def size_of(sort: Sort) -> str | None:
    """What follows an array, a string or a collection to give its size."""
    if isinstance(sort, ArraySort):
        return ".length"
    if not (isinstance(sort, ClassSymbol) and sort.is_library):
        return None
    sizes = (name for name in ("length", "size") if any(not m.parameters for m in members.find_methods(sort, name)))
    return next((f".{name}()" for name in sizes), None)


def literal_number(node: tree.Node | None) -> int | None:
    """The value of an integer or character literal, with its sign."""
    if isinstance(node, tree.Unary) and node.operator == "-" and isinstance(node.operand, tree.Literal):
        inner = literal_number(node.operand)
        return None if inner is None else -inner
    if isinstance(node, tree.Literal) and node.kind in ("int", "long", "char") and isinstance(node.value, int):
        return node.value
    return None


def number_literal(value: int, sort: Scalar) -> Code | None:
    """`None` if the sort has no such value, or it is a character that needs an escape."""
    if sort is CHAR:
        return Code(f"'{chr(value)}'") if 32 <= value < 127 and chr(value) not in "'\\`" else None
    text = f"{value}{'L' if sort is LONG else ''}"
    return Code(text, UNARY if value < 0 else PRIMARY) if sort.bounds[0] <= value <= sort.bounds[1] else None


def fraction(value: float, sort: Sort) -> Code:
    return Code(f"{value!r}{'f' if sort is FLOAT else ''}", UNARY if value < 0 else PRIMARY)


def string_literal(value: str) -> Code:
    return Code(json.dumps(value))
