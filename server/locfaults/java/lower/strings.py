"""String literals and concatenation, on top of the library's `String`."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import Const, Routine, op
from locfaults.ir.graph import Block
from locfaults.ir.types import BIGINT, BOOLEAN, CHAR, LONG, NULL, VOID, Primitive
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower import conversions, names
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.joins import Join
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import bare, has_effects

_FORMATTERS = {
    *(("String", "format"), ("String", "valueOf"), ("Arrays", "toString"), ("Arrays", "deepToString")),
    *(("Math", name) for name in ("sqrt", "pow", "round", "floor", "ceil")),
}
"""Where their result is only printed, these calls come to no more than their arguments."""


def literal(cx: Context, text: str) -> Value:
    """Equal literals are one object, which is made before the run."""
    string = cx.library("String")
    slot = cx.shared.slot(("string", text), "literal", string, Routine("literal", string, text))
    return Value(names.static(cx, slot), string, may_be_null=False)


def make_literal(cx: Context, text: str) -> None:
    code, string = cx.code, cx.library("String")
    chars, made = code.variable(CHAR.array), code.variable(string)
    code.emit(core.NewArray(chars, CHAR.array, Const(len(text))))
    for index, char in enumerate(text):
        code.emit(core.Store(core.Cell(chars, Const(index), CHAR), Const(ord(char))))
    code.emit(core.New(made, string))
    code.emit(core.Store(names.member(cx, made, string, string.fields["value"]), chars))
    code.emit(core.Store(core.Static(cx.shared.hidden["string", text]), made))


def concatenate(cx: Context, left: Value, right: Value, node: tree.Node) -> Value:
    first, second = _constant_text(cx, left), _constant_text(cx, right)
    if first is not None and second is not None:
        return literal(cx, first + second)
    plus = cx.library("String").methods["plus"][0]
    return _call(cx, plus, node, _text_of(cx, left, node), _text_of(cx, right, node))


def _constant_text(cx: Context, value: Value) -> str | None:
    """Java joins constants when it compiles, so the result is the same object as an equal literal."""
    expr = value.expr
    if isinstance(expr, Const) and value.is_constant and expr.value is not None:
        if value.type is BOOLEAN:
            return "true" if expr.value else "false"
        return chr(expr.value) if value.type is CHAR else str(expr.value)
    if not isinstance(expr, core.Static):
        return None
    written: object
    if isinstance(expr.field, FieldSymbol):
        declaration = expr.field.declaration
        is_constant = "final" in declaration.modifiers and conversions.is_string(value.type)
        written = declaration.init.value if is_constant and isinstance(declaration.init, tree.Literal) else None
    else:
        maker = cx.shared.initializers.get(expr.field)
        written = maker.variant if maker and maker.kind == "literal" else None
    return written if isinstance(written, str) else None


def _text_of(cx: Context, value: Value, node: tree.Node) -> Value:
    string, type = cx.library("String"), value.type
    if type is string or type is NULL:
        return value
    if isinstance(type, Primitive) and type is not BIGINT:
        wanted = LONG if conversions.is_number(type) and type is not CHAR else type
        overload = next(each for each in string.methods["valueOf"] if each.parameter_types == [wanted])
        return _call(cx, overload, node, value)
    if isinstance(type, ClassSymbol) and type.is_enum and "toString" not in type.methods:
        return enum_name(cx, value, type, node)
    named = type.find_methods("toString") if isinstance(type, ClassSymbol) else []
    describers = [each for each in named if not each.parameters]
    if not describers:
        raise cx.unsupported(node, f"the text of a `{type.name}`")
    method, text = describers[0], cx.code.keep(core.NOTHING, string)
    cx.code.uses.roots[method] = None
    if method.owner.is_library or conversions.is_enum(type):
        callee = Routine("body", method, (cx.span(node), None) if method.owner.is_library else None)
    else:
        callee = Routine("dispatch", method, method.owner)
    with cx.code.when(conversions.not_null(value)):
        cx.code.emit(core.Call(text, callee, (value.expr,), cx.clause))
    return Value(text, string)


def enum_name(cx: Context, value: Value, enum: ClassSymbol, node: tree.Node) -> Value:
    join, end = Join(cx), Block()
    for ordinal, name in enumerate(enum.constants):
        others = Block()
        cx.code.require(op("eq", value.expr, Const(ordinal)), others)
        join.add(literal(cx, name))
        cx.code.goto(end)
        cx.code.start(others)
    join.add(literal(cx, "null"))
    cx.code.start(end)
    return join.finish(node)


def equal(cx: Context, left: Value, right: Value, node: tree.Node) -> Value:
    return _call(cx, cx.library("String").methods["equals"][0], node, left, right)


def _call(cx: Context, method: MethodSymbol, node: tree.Node, *arguments: Value) -> Value:
    callee = Routine("body", method, (cx.span(node), None))
    result = cx.code.call(callee, *(each.expr for each in arguments), result=method.result, blame=cx.clause)
    return Value(result, method.result, may_be_null=False)


def discard(cx: Context, nodes: list[tree.Expr]) -> Value:
    """Evaluate what is printed, or put in an exception's message, only for its checks and effects."""
    pending = nodes[::-1]
    while pending:
        node = bare(pending.pop())
        if isinstance(node, tree.Binary) and _is_text(node):
            pending += node.right, node.left
        elif isinstance(node, tree.Call) and _is_formatting(node):
            pending += node.arguments[::-1]
        elif not isinstance(node, tree.Literal):
            checkpoint = cx.code.checkpoint()
            try:
                cx.value(node)
            except Refusal as refusal:
                if refusal.code != "unsupported" or (has_effects(node) and not _is_description(node)):
                    raise
                cx.code.roll_back(checkpoint)
                pending += reversed(_sure_operands(node))
    return Value(Const(None), VOID)


def _sure_operands(node: tree.Expr) -> list[tree.Expr]:
    """Those that are always evaluated. In `(double) a[0] / 2` the arithmetic is not analyzed, but `a[0]` can fail."""
    match node:
        case tree.Binary(operator="&&" | "||"):
            return [node.left]
        case tree.Binary():
            return [node.left, node.right]
        case tree.Cast() | tree.Unary():
            return [node.operand]
        case tree.Conditional():
            return [node.condition]
    return []


def _is_text(node: tree.Expr) -> bool:
    node = bare(node)
    while isinstance(node, tree.Binary) and node.operator == "+":
        if _is_text(node.right):
            return True
        node = bare(node.left)
    return isinstance(node, tree.Literal) and node.kind == "string"


def _is_formatting(node: tree.Call) -> bool:
    called = (node.target.name, node.name) if isinstance(node.target, tree.Name) else None
    return called in _FORMATTERS


def _is_description(node: tree.Expr) -> bool:
    """Whether this is a call that is taken to have no effect, though it is not analyzed."""
    if not isinstance(node, tree.Call) or node.arguments or not isinstance(node.target, tree.Name):
        return False
    return node.name in ("getMessage", "toString", "size", "isEmpty")
