"""JML's `\\typeof(e)` and `\\type(T)`. They are no values here, but two of them can be compared: `compare`."""

from __future__ import annotations

from locfaults.ir.core import Const, Expr, IsInstance, SameClass, op
from locfaults.ir.types import BOOLEAN, OpaqueType, Type
from locfaults.java import tree
from locfaults.java.lower import conversions
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.walk import bare

_SUBTYPE = ("<:", "<:=")


def is_comparison(node: tree.Binary) -> bool:
    return node.operator in _SUBTYPE or (node.operator in ("==", "!=") and _is_type(node.left) and _is_type(node.right))


def _is_type(node: tree.Expr) -> bool:
    node = bare(node)
    return isinstance(node, tree.TypeLiteral) or (isinstance(node, tree.Call) and node.name == "\\typeof")


def compare(cx: Context, node: tree.Binary) -> Value:
    left, right = _operand(cx, node.left), _operand(cx, node.right)
    exactly = node.operator not in _SUBTYPE
    if exactly and isinstance(left, Type):
        left, right = right, left
    holds: Expr
    if isinstance(left, Type) and isinstance(right, Type):
        holds = Const(int(left is right if exactly else left.is_subtype(right)))
    elif isinstance(left, Expr) and isinstance(right, Type):
        cx.code.uses.tested[right] = None
        holds = IsInstance(left, right, exactly)
    elif isinstance(left, Expr) and isinstance(right, Expr) and exactly:
        holds = SameClass(left, right)
    else:
        raise cx.unsupported(node, "`\\typeof` on the right of `<:`")
    return Value(op("not", holds) if node.operator == "!=" else holds, BOOLEAN)


def _operand(cx: Context, node: tree.Expr) -> Type | Expr:
    """The type if it is known here, or else the object that has it."""
    node = bare(node)
    if isinstance(node, tree.TypeLiteral) and not isinstance(type := cx.resolve(node.type), OpaqueType):
        return type
    if not (isinstance(node, tree.Call) and _is_type(node) and len(node.arguments) == 1):
        raise cx.unsupported(node, f"`{cx.span(node).quote}` as a type")
    value = cx.hold(cx.value(node.arguments[0]))
    conversions.dereference(cx, value, node.arguments[0])
    return value.type if value.type.bounds else value.expr


@lowers(tree.TypeLiteral)
def _alone(cx: Context, node: tree.TypeLiteral) -> Value:
    raise cx.unsupported(node, "`\\type` outside a comparison of types")
