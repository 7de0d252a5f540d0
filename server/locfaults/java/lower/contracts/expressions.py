"""The expressions of JML other than quantifiers: `\\result`, `\\old` and their kin."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import TRUE, Assign, Const, Expr, IsInstance, Static, Var, op
from locfaults.ir.graph import Return
from locfaults.ir.sorts import BOOLEAN, INT, MARK, ArraySort, Floating, Scalar
from locfaults.ir.specifications import Fold
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import natives, numbers, operators, references
from locfaults.java.lower.context import Context, Past, Value, lowers
from locfaults.java.semantic import jml_nodes, library, typed
from locfaults.java.semantic.symbols import MethodSymbol, symbol_of
from locfaults.java.semantic.typed import Property, Quantity
from locfaults.java.semantic.types import ArrayType, Primitive, Type


@lowers(typed.Result)
def _result(cx: Context, node: typed.Result) -> Value:
    assert cx.result
    return cx.result


@lowers(typed.Count)
def _count(cx: Context, node: typed.Count) -> Value:
    if cx.count is None:
        raise unsupported(node.span, "`\\count` here")
    return Value(cx.count, INT)


@lowers(typed.FinalValue)
def _final_value(cx: Context, node: typed.FinalValue) -> Value:
    if cx.exports is None:
        raise unsupported(node.span, f"the local `{node.name}` in the contract of a method that is called")
    holder = cx.exports[node.name] = cx.shared.static((cx.method, node.name), node.name, node.type.sort)
    return Value(Static(holder), holder.sort)


@lowers(typed.Chain)
def _chain(cx: Context, node: typed.Chain) -> Value:
    left = cx.value(node.links[0].left)
    holds: Expr = TRUE
    for link in node.links:
        # Each link converts its own operands, as in `0 <= i < 2.5`.
        if left.sort is not link.left.type.sort and (isinstance(left.sort, Floating) or numbers.is_floating(link.left)):
            left = cx.value(link.left)
        right = cx.value(link.right)
        holds, left = op("and", holds, operators.apply(cx, link, left, right).expr), right
    return Value(holds, BOOLEAN)


@lowers(typed.InMath)
def _in_math(cx: Context, node: typed.InMath) -> Value:
    return cx.but(math=node.math).value(node.operand)


@lowers(typed.Let)
def _let(cx: Context, node: typed.Let) -> Value:
    for each in node.declarations:
        cx.lower(each)
    return cx.value(node.body)


@lowers(typed.Old)
def _old(cx: Context, node: typed.Old) -> Value:
    return _earlier(cx, node.operand, node.moment)


def _earlier(cx: Context, node: typed.Expr, moment: typed.Moment | None) -> Value:
    if moment not in cx.pasts:
        raise unsupported(node.span, "an earlier state here")
    past, variables = cx.pasts[moment], dict(cx.variables)
    for local in sorted(typed.locals_in(node) & variables.keys(), key=lambda each: variables[each].index):
        now = variables[local]
        if now.index < past.first_later:
            if now not in past.copies:
                past.copies[now] = cx.code.variable(now.sort)
                past.record(Assign(past.copies[now], now))
            variables[local] = past.copies[now]
    rewound = cx.code.variable(MARK)
    cx.code.emit(core.Rewind(rewound, mark_of(cx, past)))
    value = cx.hold(cx.but(variables=variables).value(node))
    cx.code.emit(core.Resume(rewound))
    return value


def mark_of(cx: Context, past: Past) -> Var:
    if past.mark is None:
        past.mark = cx.code.variable(MARK)
        past.record(core.Mark(past.mark))
    return past.mark


@lowers(jml_nodes.Free)
def _free(cx: Context, node: jml_nodes.Free) -> Value:
    is_demanded = not (cx.clause and cx.clause.is_assumed) if node.is_precondition else cx.asserted is not None
    return Value(TRUE, BOOLEAN) if is_demanded else cx.value(node.operand)


@lowers(jml_nodes.Element)
def _element(cx: Context, node: jml_nodes.Element) -> Value:
    """An input of any of these types is an array of objects, so one with other elements is left out here."""
    value = cx.hold(cx.but(is_observed=False).value(node.operand))
    fits = references.is_instance(cx, value, node.type, node.span)
    cx.limit(fits, node.span, Bound(BoundKind.TYPE_ARGUMENT, subject=node.type.sort.name))
    return Value(value.expr, node.type.sort, may_be_null=False)


@natives.builds("JmlValues.same")
def _same_element(cx: Context, method: MethodSymbol) -> None:
    (left, right), box = cx.code.parameters, library.lang("Integer")
    result = cx.code.keep(core.Same(left, right), BOOLEAN)
    with cx.code.when(op("and", IsInstance(left, box), IsInstance(right, box))):
        cx.code.emit(Assign(result, op("eq", references.content(left, box), references.content(right, box))))
    cx.code.close(Return(result))


@natives.builds("JmlValues.admitNumbers")
def _admit_numbers(cx: Context, method: MethodSymbol) -> None:
    cx.code.uses.tested[library.lang("Integer").raw] = None


# Properties


@lowers(jml_nodes.NotAssigned)
def _not_assigned(cx: Context, node: jml_nodes.NotAssigned) -> Value:
    """A location that has changed was assigned. The converse does not hold, so this can only be demanded."""
    if not (cx.asserted and _is_demanded(node, cx.asserted)):
        raise unsupported(node.span, "`\\not_assigned` in this place")
    cx.leave_out(BoundKind.SAME_VALUE)
    result: Expr = TRUE
    for each in node.locations:
        now, then = cx.hold(cx.value(_as_on_entry(each))), _earlier(cx.but(is_observed=False), each, None)
        result = op("and", result, _are_equal(now, then))
    return Value(result, BOOLEAN)


def _is_demanded(part: typed.Expr, clause: typed.Expr) -> bool:
    """Whether the clause can only become false where the part does."""
    match clause:
        case typed.Logical(operator="&&" | "||"):
            return _is_demanded(part, clause.left) or _is_demanded(part, clause.right)
        case typed.Logical(operator="==>", right=inner) | typed.Quantifier(quantity=Quantity.FORALL, body=inner):
            return _is_demanded(part, inner)
    return clause is part


def _as_on_entry(location: typed.Expr) -> typed.Expr:
    def old(part: typed.Expr) -> typed.Expr:
        return typed.Old(part.span, part.type, part, None)

    is_single = not any(isinstance(each, typed.Slice | typed.AllFields) for each in typed.walk(location))
    match location:
        case typed.FieldRef(target=target, field=field) if is_single and not field.is_model:
            return typed.FieldRef(location.span, location.type, target and old(target), field)
        case typed.Index() if is_single:
            return typed.Index(location.span, location.type, old(location.array), old(location.index))
    raise unsupported(location.span, f"`\\not_assigned` of `{location.span.quote}`")


@lowers(typed.HasProperty)
def _has_property(cx: Context, node: typed.HasProperty) -> Value:
    result: Expr = TRUE
    for operand in node.operands:
        result = op("and", result, _PROPERTIES[node.property](cx, operand))
    return Value(result, BOOLEAN)


def _is_fresh(cx: Context, node: typed.Expr) -> Expr:
    return core.IsFresh(cx.value(node).expr, mark_of(cx, cx.pasts[None]))


def _is_not_modified(cx: Context, node: typed.Expr) -> Expr:
    now, then = cx.hold(cx.value(node)), _earlier(cx.but(is_observed=False), node, None)
    if cx.is_observed:
        cx.code.emit(core.Observe(jml_nodes.old_span(node), then.expr, node.type.sort))
    return _are_equal(now, then)


def _are_equal(now: Value, then: Value) -> Expr:
    return op("eq", now.expr, then.expr) if isinstance(now.sort, Scalar) else core.Same(now.expr, then.expr)


def _has_no_null(cx: Context, node: typed.Expr) -> Expr:
    array = cx.hold(cx.value(node))
    assert isinstance(array.sort, ArraySort)
    element, result = array.sort.element, cx.code.keep(references.not_null(array), BOOLEAN)
    with cx.code.when(result), cx.code.for_all_below(core.Length(array.expr), Fold.FORALL, result) as index:
        cell = Value(core.Cell(array.expr, index, element), element)
        cx.code.emit(Assign(result, op("and", result, references.not_null(cell))))
    return result


def _meets_invariants(cx: Context, node: typed.Expr) -> Expr:
    value = cx.hold(cx.value(node))
    references.dereference(cx, value, node.span)
    return cx.code.call(routines.InvariantFor(symbol_of(node.type)), value.expr, result=BOOLEAN, blame=cx.clause)


_PROPERTIES = {
    Property.FRESH: _is_fresh,
    Property.NOT_MODIFIED: _is_not_modified,
    Property.NO_NULL_ELEMENTS: _has_no_null,
    Property.INVARIANT: _meets_invariants,
}


# Types, which are no values here, though two of them can be compared


@lowers(operators.TypeComparison)
def _compare_types(cx: Context, comparison: operators.TypeComparison) -> Value:
    node = comparison.node
    exactly, sides = node.operator in ("==", "!="), (node.left, node.right)
    if exactly and isinstance(node.right, jml_nodes.ElementType):
        sides = node.right, node.left
    while isinstance(sides[0], jml_nodes.ElementType) and isinstance(named := sides[1], typed.TypeConstant):
        sides = sides[0].operand, typed.TypeConstant(named.span, named.type, ArrayType(named.named))
    left, right = _type(cx, sides[0]), _type(cx, sides[1])
    if exactly and isinstance(left, Type):
        left, right = right, left
    holds: Expr
    if isinstance(left, Type) and isinstance(right, Type):
        holds = Const(int(left.sort is right.sort if exactly else left.sort.is_subtype(right.sort)))
    elif isinstance(left, Expr) and isinstance(right, Type):
        cx.code.uses.tested[right] = None
        holds = IsInstance(left, right.sort, exactly)
    elif isinstance(left, Expr) and isinstance(right, Expr) and exactly:
        asked = (each.operand.type for each in (node.left, node.right) if isinstance(each, typed.TypeOf))
        holds = references.same_class(cx, left, right, asked)
    else:
        raise unsupported(node.span, "`\\typeof` on the right of `<:`")
    return Value(op("not", holds) if node.operator == "!=" else holds, BOOLEAN)


def _type(cx: Context, node: typed.Expr) -> Type | Expr:
    """The type if it is known here, or else the object that has it."""
    if isinstance(node, typed.TypeConstant) and not references.is_vague(node.named.sort):
        return node.named
    if not isinstance(node, typed.TypeOf):
        raise unsupported(node.span, f"`{node.span.quote}` as a type")
    value = cx.hold(cx.value(node.operand))
    references.dereference(cx, value, node.operand.span)
    return node.operand.type if isinstance(node.operand.type, Primitive) else value.expr


@lowers(typed.TypeOf, typed.TypeConstant, jml_nodes.ElementType)
def _type_alone(cx: Context, node: typed.Expr) -> Value:
    raise unsupported(node.span, f"`{node.span.quote}` outside a comparison of types")
