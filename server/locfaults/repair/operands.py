"""What an edit of an expression can build on: the sorts of its parts, and the variables in scope."""

from __future__ import annotations

from locfaults.ir.sorts import BOOLEAN, ClassSort, Floating, Scalar, Sort
from locfaults.java import tree
from locfaults.java.semantic import flow, typed, typer
from locfaults.java.semantic.scope import symbols_of
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.java.walk import bare, walk


def sorts_of_parts(root: Root) -> dict[tree.Expr, Sort]:
    """For each part of the syntax whose value is read, its sort before any conversion."""
    by_place: dict[tuple[int, int], Sort] = {}
    for node in typed.walk(root.value):
        # What is implied, such as `this`, has the span of the written node above it, which comes first.
        if isinstance(node, typed.Expr) and not isinstance(node, typed.Convert):
            by_place.setdefault((node.span.start, node.span.end), node.type.sort)
    parts = [each for each in walk(root.syntax) if isinstance(each, tree.Expr)]
    written = {bare(each.target) for each in parts if isinstance(each, tree.Assign | tree.Increment)}
    places = {each: (bare(each).start, bare(each).end) for each in parts if bare(each) not in written}
    return {each: by_place[place] for each, place in places.items() if place in by_place}


def readable_variables(root: Root) -> dict[str, Sort]:
    """By the text that names them, the nearest first."""
    owner, method, visible, is_static, is_jml = root.around
    if method is None:
        return {}  # What a field's initializer may read depends on the order of the fields.
    in_scope = [each for each in symbols_of(visible) if isinstance(each, Local)]
    found: dict[str, Sort] = {}
    for local in _with_values(in_scope, root, method):
        if is_jml or not local.is_ghost:
            found.setdefault(local.name, local.type.sort)
    hidden = {each.name for each in in_scope}
    for name, field in owner.fields.items():
        is_visible = (field.is_static or not is_static) and (is_jml or not field.is_for_jml)
        may_be_unassigned = method.is_constructor and field.is_final and not field.declaration.init
        if is_visible and not may_be_unassigned and field.ordinal is None:
            found.setdefault(f"this.{name}" if name in hidden and not field.is_static else name, field.sort)
    return found


def _with_values(variables: list[Local], root: Root, method: MethodSymbol) -> list[Local]:
    """Java lets a local be read only where it has surely been assigned."""
    needs_flow = method.declaration.body and any(each.starts_unassigned for each in variables)
    assigned = flow.assigned_before(root, typer.body(method).statements) if needs_flow else set()
    return [each for each in variables if (each in assigned or not each.starts_unassigned) and each.span != root.point]


def is_integer(sort: Sort) -> bool:
    return isinstance(sort, Scalar) and sort is not BOOLEAN and not isinstance(sort, Floating)


def is_string(sort: Sort) -> bool:
    return isinstance(sort, ClassSort) and sort.is_string


def literal_number(node: tree.Node | None) -> int | None:
    """The value of an integer or character literal, with its sign."""
    if isinstance(node, tree.Unary) and node.operator == "-" and isinstance(node.operand, tree.Literal):
        inner = literal_number(node.operand)
        return None if inner is None else -inner
    if isinstance(node, tree.Literal) and node.kind in ("int", "long", "char") and isinstance(node.value, int):
        return node.value
    return None
