"""Literals, and Java's and JML's operators."""

from __future__ import annotations

from locfaults.ir.core import ONE, ZERO, Assign, Const, Expr, IsInstance, Same, SameClass, op
from locfaults.ir.graph import Block
from locfaults.ir.task import NO_LITERAL_INPUTS
from locfaults.ir.types import BIGINT, BOOLEAN, CHAR, INT, LONG, NULL, Primitive, Type
from locfaults.java import library, tree
from locfaults.java.lower import conversions, patterns, runtime_types, strings
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.conversions import convert, fit, is_number, promoted, truth, unbox
from locfaults.java.lower.joins import Join
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import bare

_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem"}
_BITWISE = {"&": "bit_and", "|": "bit_or", "^": "bit_xor"}
_LITERAL_TYPES = {"int": INT, "long": LONG, "char": CHAR, "boolean": BOOLEAN}
ORDERS = ("<", "<=", ">", ">=")


@lowers(tree.Literal)
def _literal(cx: Context, node: tree.Literal) -> Value:
    if isinstance(node.value, str) and node.kind == "string":
        return strings.literal(cx, node.value)
    if node.kind == "null":
        return Value(Const(None), NULL)
    if node.kind == "floating":
        raise cx.unsupported(node, "floating point")
    assert isinstance(node.value, int)
    return Value(Const(int(node.value)), _LITERAL_TYPES[node.kind], is_constant=True)


@lowers(tree.Paren)
def _parenthesized(cx: Context, node: tree.Paren) -> Value:
    return cx.value(node.inner)


@lowers(tree.Opaque)
def _opaque(cx: Context, node: tree.Opaque) -> Value:
    raise cx.unsupported(node, node.what)


@lowers(tree.Slice, tree.ArrayInit)
def _misplaced(cx: Context, node: tree.Expr) -> Value:
    raise cx.error(node, f"`{cx.span(node).quote}` is no value here")


@lowers(tree.Unary)
def _unary(cx: Context, node: tree.Unary) -> Value:
    if node.operator == "!":
        operand = truth(cx, node.operand)
        return Value(op("not", operand.expr), BOOLEAN, operand.is_constant)
    operand = unbox(cx, cx.value(node.operand), node.operand)
    if not is_number(operand.type):
        raise conversions.mismatch(cx, node, f"`{node.operator}` needs a number", operand.type)
    type = promoted(operand.type)
    if node.operator == "+":
        return Value(operand.expr, type, operand.is_constant, operand.is_wide)
    if node.operator == "~":
        return Value(op("sub", Const(-1), operand.expr), type, operand.is_constant, operand.is_wide)
    negated = op("neg", operand.expr)
    if isinstance(node.operand, tree.Literal) and isinstance(negated, Const) and (negated.value or 0) <= 0:
        return Value(negated, type, is_constant=True)
    if cx.math == "exact" or type is BIGINT:
        return Value(negated, type, operand.is_constant, is_wide=True)
    template = "`{code}` overflows: -({0}) is {1}, which does not fit in `{name}`"
    return Value(fit(cx, negated, type, node, template, operand.expr), type, operand.is_constant)


@lowers(tree.Binary)
def _binary(cx: Context, node: tree.Binary) -> Value:
    if node.operator in ("&&", "||", "==>", "<=="):
        return _short_circuit(cx, node)
    if cx.clause and runtime_types.is_comparison(node):
        return runtime_types.compare(cx, node)
    if cx.clause and is_chain(node):
        return _chain(cx, node)
    if node.operator in ("==", "!=") and (same := _same_class(cx, bare(node.left), bare(node.right))):
        return Value(same if node.operator == "==" else op("not", same), BOOLEAN)
    left, right = conversions.operands(cx, [node.left, node.right])
    return apply(cx, node.operator, left, right, node)


def _same_class(cx: Context, *sides: tree.Expr) -> Expr | None:
    """`a.getClass() == b.getClass()`, which is the one use of `Class` that is analyzed."""
    asked = [each for each in sides if isinstance(each, tree.Call) and each.name == "getClass" and not each.arguments]
    if len(asked) < 2:
        return None
    objects = []
    for call in asked:
        target = call.target or tree.This(call.start, call.end)
        value = cx.hold(convert(cx, cx.value(target), cx.library("Object"), target))
        conversions.dereference(cx, value, target)
        objects.append(value.expr)
    return SameClass(*objects)


def is_chain(node: tree.Binary) -> bool:
    return node.operator in ORDERS and isinstance(node.left, tree.Binary) and node.left.operator in ORDERS


def links(node: tree.Binary) -> list[tuple[tree.Expr, str, tree.Expr]]:
    """The comparisons that JML's `a <= b < c` stands for."""
    if is_chain(node):
        assert isinstance(node.left, tree.Binary)
        return [*links(node.left), (node.left.right, node.operator, node.right)]
    return [(node.left, node.operator, node.right)]


def _chain(cx: Context, node: tree.Binary) -> Value:
    chain = links(node)
    if len({operator[0] for _, operator, _ in chain}) > 1:
        raise cx.error(node, "a chain of comparisons must run in one direction")
    left = cx.value(chain[0][0])
    holds: Expr = ONE
    for _, operator, operand in chain:
        right = cx.value(operand)
        holds, left = op("and", holds, apply(cx, operator, left, right, node).expr), right
    return Value(holds, BOOLEAN)


def _short_circuit(cx: Context, node: tree.Binary) -> Value:
    """The right operand gets a branch of its own only if it has a check or an effect."""
    code, left = cx.code, truth(cx, node.left)
    first = op("not", left.expr) if node.operator == "==>" else left.expr
    name = "and" if node.operator == "&&" else "or"
    checkpoint, end = code.checkpoint(), Block()
    result = code.keep(first, BOOLEAN)
    code.require(result if name == "and" else op("not", result), end)
    start = code.block
    right = truth(patterns.bind(cx, node.left, node.operator in ("&&", "==>")), node.right)
    second = op("not", right.expr) if node.operator == "<==" else right.expr
    if code.block is start and not start.instructions:
        code.roll_back(checkpoint)
        return Value(op(name, first, second), BOOLEAN, left.is_constant and right.is_constant)
    code.emit(Assign(result, second))
    code.start(end)
    return Value(result, BOOLEAN, left.is_constant and right.is_constant)


def apply(cx: Context, operator: str, left: Value, right: Value, node: tree.Node) -> Value:
    """A binary operator that evaluates both its operands."""
    if operator == "+" and (conversions.is_string(left.type) or conversions.is_string(right.type)):
        return strings.concatenate(cx, left, right, node)
    if operator in ("==", "!=") and not (isinstance(left.type, Primitive) or isinstance(right.type, Primitive)):
        same = identical(cx, left, right, node)
        return Value(same if operator == "==" else op("not", same), BOOLEAN)
    places = (node.left, node.right) if isinstance(node, tree.Binary) else (node, node)
    left, right = unbox(cx, left, places[0]), unbox(cx, right, places[1])
    if is_number(left.type) and is_number(right.type) and operator not in ("<==>", "<=!=>"):
        value = _on_numbers(cx, operator, left, right, node)
    elif left.type is right.type is BOOLEAN and operator in ("&", "|", "^", "==", "!=", "<==>", "<=!=>"):
        name = {"&": "and", "|": "or"}.get(operator, "eq")
        expr = op(name, left.expr, right.expr)
        value = Value(op("not", expr) if operator in ("^", "!=", "<=!=>") else expr, BOOLEAN)
    else:
        message = f"`{operator}` does not apply to `{left.type}` and `{right.type}`"
        raise conversions.mismatch(cx, node, message, left.type, right.type)
    value.is_constant = left.is_constant and right.is_constant
    return value


def identical(cx: Context, left: Value, right: Value, node: tree.Node) -> Expr:
    """`==` on references."""
    for side in (left, right):
        if conversions.is_enum(side.type):
            return op("eq", convert(cx, left, side.type, node).expr, convert(cx, right, side.type, node).expr)
    same: Expr = Same(left.expr, right.expr)
    if cx.owner.is_library:
        return same
    if conversions.is_string(left.type) and conversions.is_string(right.type):
        cx.code.uses.limits[NO_LITERAL_INPUTS] = None
    for box in _boxes_under(cx, left.type, right.type):
        first, second = conversions.content(left.expr, box), conversions.content(right.expr, box)
        # The JVM keeps one box for each small value, where the machines make a new one each time.
        is_shared = op("and", op("eq", first, second), op("within", first, Const(-128), Const(127)))
        both = op("and", IsInstance(left.expr, box), IsInstance(right.expr, box))
        same = op("or", same, op("and", both, is_shared))
    return same


def _boxes_under(cx: Context, *types: Type) -> list[ClassSymbol]:
    """The boxes that are subtypes of all these types."""
    if not all(isinstance(each, ClassSymbol) and each.is_library for each in types):
        return []
    return [box for box in map(cx.library, library.BOXES) if all(map(box.is_subtype, types))]


def _on_numbers(cx: Context, operator: str, left: Value, right: Value, node: tree.Node) -> Value:
    a, b = left.expr, right.expr
    if operator in ORDERS:
        name = "le" if "=" in operator else "lt"
        return Value(op(name, a, b) if "<" in operator else op(name, b, a), BOOLEAN)
    if operator in ("==", "!="):
        return Value(op("eq", a, b) if operator == "==" else op("not", op("eq", a, b)), BOOLEAN)
    if operator in ("<<", ">>", ">>>"):
        return _shift(cx, operator, left, b, node)
    type = promoted(left.type, right.type)
    is_wide = left.is_wide or right.is_wide
    if operator in _BITWISE:
        return Value(op(_BITWISE[operator], a, b), type, is_wide=is_wide)
    if operator in "/%":
        site = cx.site("division-by-zero", node, "`{code}` divides by zero", "ArithmeticException")
        cx.check(op("not", op("eq", b, ZERO)), site)
    if operator == "*" and type is BIGINT:
        return Value(conversions.multiply(cx, a, b, node), type, is_wide=True)
    exact = op(_ARITHMETIC[operator], a, b)
    # A remainder always fits, and a quotient overflows only when the divisor is -1.
    if operator == "%" or (operator == "/" and isinstance(b, Const) and b.value != -1):
        return Value(exact, type, is_wide=is_wide)
    if cx.math == "exact" or type is BIGINT:
        return Value(exact, type, is_wide=True)
    template = "`{code}` overflows: {0} " + operator + " {1} is {2}, which does not fit in `{name}`"
    return Value(fit(cx, exact, type, node, template, a, b), type)


def _shift(cx: Context, operator: str, left: Value, distance: Expr, node: tree.Node) -> Value:
    """Shifts work on Java's bits in contracts too."""
    type = promoted(left.type)
    if type is BIGINT:
        raise cx.unsupported(node, "a shift of a `\\bigint`")
    low, high, last = Const(type.bounds[0]), Const(type.bounds[1]), Const(type.bits - 1)
    if cx.math in ("check", "assume"):
        template = "`{code}` shifts by {0}, which is outside 0..{name}"
        site = conversions.overflow_site(cx, node, template, str(last.value))
        cx.check(op("within", distance, ZERO, last), site, distance)
    bits = op("wrap", left.expr, ZERO, Const((1 << type.bits) - 1)) if operator == ">>>" else left.expr
    shifted = op("shl" if operator == "<<" else "shr", bits, op("bit_and", distance, last))
    return Value(op("wrap", shifted, low, high), type)


@lowers(tree.Conditional)
def _conditional(cx: Context, node: tree.Conditional) -> Value:
    code, join, otherwise, end = cx.code, Join(cx), Block(), Block()
    condition = truth(cx, node.condition)
    code.require(condition.expr, otherwise, cx.point and cx.point_at(node.condition))
    join.add(first := patterns.bind(cx, node.condition, True).value(node.then))
    code.goto(end)
    code.start(otherwise)
    join.add(second := patterns.bind(cx, node.condition, False).value(node.otherwise))
    code.start(end)
    value = join.finish(node)
    value.is_constant = condition.is_constant and first.is_constant and second.is_constant
    return value
