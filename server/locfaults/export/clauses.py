"""`translate`: a typed JML expression in Java. What has no exact counterpart there is refused."""

from __future__ import annotations

from dataclasses import replace

from locfaults.export import numbers, old_values, quantifiers
from locfaults.export.code import NOTHING, PREFIX, Code, binary, conditional, joined, listed, negation, quoted
from locfaults.export.translator import Translator, refusal
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, ArraySort, Floating, Reference, Scalar, Sort
from locfaults.java.semantic import library, members, typed, types
from locfaults.java.semantic.operators import EQUALITIES, ORDERS, SHIFTS
from locfaults.java.semantic.symbols import ClassSymbol, Constant, symbol_of
from locfaults.java.semantic.typed import Expr, Math, Property


def translate(tr: Translator, node: Expr) -> Code:
    access, sort = tr.access, node.type.sort
    match node:
        case typed.Literal():
            return _constant(node.constant, sort)
        case typed.LocalRef(local=local) if found := tr.early.get(local) or tr.late.get(local) or tr.matched.get(local):
            return found if isinstance(sort, Scalar) else access.cast(found, sort)
        case typed.Result() if tr.result:
            return access.cast(tr.result, sort)
        case typed.LocalRef() | typed.FinalValue():
            raise refusal(node, "cannot be seen from outside the method")
        case typed.This():
            return _instance(tr, node)
        case typed.FieldRef():
            return _field(tr, node)
        case typed.Length():
            return Code(f"{tr.value(node.array).primary}.length", INT, range=(0, INT.bounds[1]))
        case typed.Index():
            array, index = tr.value(node.array), numbers.index(tr.value(node.index))
            assert isinstance(array.sort, ArraySort)
            return access.cast(Code(f"{array.primary}[{index.text}]", array.sort.element), sort)
        case typed.Call(is_super=False):
            return _call(tr, node)
        case typed.New(anonymous=None):
            outer, arguments = tr.value(node.outer) if node.outer else None, [tr.value(each) for each in node.arguments]
            return access.call(node.constructor, outer, arguments, may_throw=False)
        case typed.ArrayLiteral() if isinstance(sort, ArraySort) and access.can_name(sort):
            items = (access.assignable(tr.value(each), sort.element) for each in node.items)
            return Code(f"new {access.name(sort)} {{{listed(items)}}}", sort, PREFIX)
        case typed.Convert():
            return _converted(tr, tr.value(node.operand), sort)
        case typed.Cast():
            operand = tr.value(node.operand)
            return numbers.cast(operand, sort) if isinstance(sort, Scalar) else access.checked_cast(operand, sort)
        case typed.Unary():
            return _unary(tr, node)
        case typed.Binary() if node.left.type is types.TYPE:
            return _compare_types(tr, node)
        case typed.Binary():
            return _binary(tr, node)
        case typed.Chain():
            # A chain evaluates all its operands, where `&&` would stop at the first link that is false.
            return joined(map(tr.value, node.links), "&" if tr.is_undefined(node) else "&&")
        case typed.Logical():
            left, right = tr.value(node.left), tr.value(node.right)
            left = negation(left) if node.operator == "==>" else left
            right = negation(right) if node.operator == "<==" else right
            return binary(left, "&&" if node.operator == "&&" else "||", right)
        case typed.Concat():
            return binary(_as_text(tr, node.left), "+", _as_text(tr, node.right), sort)
        case typed.Conditional():
            condition, then, otherwise = map(tr.value, (node.condition, node.then, node.otherwise))
            if numbers.is_integer(sort):
                return numbers.either(condition, then, otherwise, sort)
            return conditional(condition, access.cast(then, sort), access.cast(otherwise, sort), sort)
        case typed.InstanceOf():
            return _matches(tr, tr.value(node.operand), node.pattern, may_be_null=False)
        case typed.Lambda():
            return _lambda(tr, node)
        case typed.ClassLiteral() | typed.TypeConstant():
            return Code(access.class_object(node.named.sort), library.lang("Class"))
        case typed.TypeOf():
            value = tr.value(node.operand)
            text = access.class_object(value.sort) if isinstance(value.sort, Scalar) else f"{value.primary}.getClass()"
            return Code(text, library.lang("Class"))
        case typed.Old(moment=None):
            return old_values.old(tr, node.operand)
        case typed.InMath():
            return replace(tr, wraps=node.math is Math.WRAP).value(node.operand)
        case typed.Let():
            return _let(tr, node.declarations, node.body)
        case typed.Quantifier():
            return quantifiers.translate(tr, node)
        case typed.HasProperty() if node.property is not Property.INVARIANT:
            tests = (_has_property(tr, node.property, each) for each in node.operands)
            return joined(tests, "&" if tr.is_undefined(node) else "&&")
    raise refusal(node)


def _constant(value: Constant | None, sort: Sort) -> Code:
    if value is None:
        return NOTHING
    return Code(quoted(value), sort) if isinstance(value, str) else numbers.constant(value, sort)


# Members


def _instance(tr: Translator, node: typed.This) -> Code:
    """`this`, or an instance around it."""
    found = tr.this
    if found is None:
        raise refusal(node, "needs an object that does not exist before the call")
    around = tr.owner
    while around is not node.owner and around.outer and around.outer_instance:
        found, around = tr.access.read(around.outer_instance, found), around.outer
    return found


def _target(tr: Translator, node: Expr | None, *, is_static: bool) -> Code | None:
    if node and is_static and tr.is_undefined(node):
        raise refusal(node, "is ill-defined in a way that a test would not notice")
    return None if is_static or node is None else tr.value(node)


def _field(tr: Translator, node: typed.FieldRef) -> Code:
    target = _target(tr, node.target, is_static=node.field.is_static)
    value = _specialized(tr, tr.access.read(node.field, target), node.type.sort)
    return replace(value, range=(node.constant, node.constant)) if isinstance(node.constant, int) else value


def _specialized(tr: Translator, value: Code, sort: Sort) -> Code:
    """An erased value in its generic type. A `T[]` may really be an `Object[]`, so only its cells are cast."""
    return value if isinstance(value.sort, ArraySort) else tr.access.cast(value, sort)


def _call(tr: Translator, node: typed.Call) -> Code:
    method, sort = node.method, node.type.sort
    target = _target(tr, node.target, is_static=method.is_static)
    if target and isinstance(target.sort, ArraySort) and isinstance(sort, ArraySort):
        return Code(f"{target.primary}.clone()", sort)
    arguments = [tr.value(each) for each in node.arguments]
    return _specialized(tr, tr.access.call(method, target, arguments, may_throw=False), sort)


def _lambda(tr: Translator, node: typed.Lambda) -> Code:
    """Its interface is raw, so each parameter is cast where it is used."""
    access, sort = tr.access, node.type.sort
    root = node.body.value if isinstance(node.body, typed.Return) else None
    if not (root and node.method and access.can_name(sort)):
        raise refusal(node)
    if node.receiver:
        tr.late[node.receiver.local] = initial_value(tr, node.receiver)
    names = [access.fresh(each.name if each.name.isidentifier() else "each") for each in node.parameters]
    for local, name, erased in zip(node.parameters, names, node.method.parameter_types, strict=True):
        tr.late[local] = Code(name, erased.sort)
    body = access.assignable(tr.value(root.value), node.method.result.sort)
    return Code(f"({access.name(sort)}) (({', '.join(names)}) -> {body.text})", sort, PREFIX)


# Operators


def _converted(tr: Translator, value: Code, sort: Sort) -> Code:
    if isinstance(sort, ClassSymbol) and sort.boxed:
        return Code(f"{tr.access.name(sort)}.valueOf({numbers.cast(value, sort.boxed).text})", sort)
    if isinstance(value.sort, ClassSymbol) and (boxed := value.sort.boxed):
        value = Code(f"{value.primary}.{boxed.name}Value()", boxed)
    return numbers.cast(value, sort)


def _fitted(tr: Translator, number: Code) -> Code:
    return numbers.cast(number, number.sort) if tr.wraps else number


def _unary(tr: Translator, node: typed.Unary) -> Code:
    operand = tr.value(node.operand)
    if node.operator == "!":
        return negation(operand)
    if isinstance(operand.sort, Floating):
        return Code(f"{node.operator}{operand.primary}", operand.sort, PREFIX)
    if node.operator == "+":
        return numbers.arithmetic(numbers.constant(0), "+", operand)
    if node.operator == "~":
        return numbers.arithmetic(numbers.constant(-1), "-", operand)
    return _fitted(tr, numbers.negative(operand))


def _binary(tr: Translator, node: typed.Binary) -> Code:
    left, operator, right = tr.value(node.left), node.operator, tr.value(node.right)
    if left.sort is BOOLEAN:
        operator = {"<==>": "==", "<=!=>": "!="}.get(operator, operator)
        # Parentheses keep `(a < b) == c` from reading as a chain.
        left, right = (Code(each.at(PREFIX), BOOLEAN) if operator in EQUALITIES else each for each in (left, right))
        return binary(left, operator, right)
    if operator in ORDERS or operator in EQUALITIES:
        return numbers.comparison(left, operator, right)
    if isinstance(left.sort, Floating):
        return binary(left, operator, right, left.sort)
    if operator in SHIFTS:
        return numbers.shift(left, operator, right)
    return _fitted(tr, numbers.arithmetic(left, operator, right))


def _compare_types(tr: Translator, node: typed.Binary) -> Code:
    left, right = tr.value(node.left), tr.value(node.right)
    if node.operator not in EQUALITIES:
        return Code(f"{right.primary}.isAssignableFrom({left.text})", BOOLEAN)
    same = Code(f"{left.primary}.equals({right.text})", BOOLEAN)
    return same if node.operator == "==" else negation(same)


def _as_text(tr: Translator, node: Expr) -> Code:
    """A `char` that is held as a number would print as one."""
    value = tr.value(node)
    return numbers.cast(value, value.sort) if node.type is types.CHAR else value


def _matches(tr: Translator, value: Code, pattern: typed.Pattern, *, may_be_null: bool) -> Code:
    """The pattern of a record's component matches all values of the component's type, null included."""
    access, sort = tr.access, pattern.type.sort
    is_total = may_be_null and pattern.components is None and value.sort.is_subtype(sort)
    tests, matched = [] if is_total else [access.is_instance(value, sort)], access.cast(value, sort)
    if pattern.local:
        tr.matched[pattern.local] = matched
    for index, inner in enumerate(pattern.components or ()):
        record = symbol_of(pattern.type)
        named = members.find_methods(record, record.components()[index].name)
        part = access.call(next(each for each in named if not each.parameters), matched, [], may_throw=False)
        tests.append(_matches(tr, part, inner, may_be_null=True))
    return joined(tests, "&&") if tests else numbers.constant(1, BOOLEAN)


# JML's own expressions


def initial_value(tr: Translator, declaration: typed.Declare) -> Code:
    assert declaration.init
    return tr.access.cast(tr.value(declaration.init.value), declaration.local.type.sort)


def _let(tr: Translator, declarations: list[typed.Declare], body: Expr) -> Code:
    if not declarations:
        return tr.value(body)
    access, local = tr.access, declarations[0].local
    value, name = initial_value(tr, declarations[0]), access.fresh(local.name)
    is_boxed = isinstance(value.sort, Scalar) and value.sort is not BIGINT
    tr.late[local] = Code(f"({value.sort.name}) {name}", value.sort, PREFIX) if is_boxed else Code(name, value.sort)
    rest = _let(tr, declarations[1:], body)
    text = f"({access.name(rest.holder)}) {access.helpers.use('let')}({value.text}, {name} -> {rest.text})"
    return replace(rest, text=text, precedence=PREFIX)


def _has_property(tr: Translator, tested: Property, node: Expr) -> Code:
    value = tr.value(node)
    if tested is Property.FRESH:
        return tr.past.is_fresh(value)
    if tested is Property.NOT_MODIFIED:
        old = old_values.old(tr, node)
        if isinstance(value.sort, Floating):  # NaN is as it was, though it does not equal itself.
            order = Code(f"{tr.access.name(library.lang('Double'))}.compare({value.text}, {old.text})", INT)
            return binary(order, "==", numbers.constant(0))
        return numbers.comparison(value, "==", old)
    tests = [binary(value, "!=", NOTHING)]
    if isinstance(value.sort, ArraySort) and isinstance(value.sort.element, Reference):
        tests.append(Code(f"!java.util.Arrays.asList({value.text}).contains(null)", BOOLEAN, PREFIX))
    return joined(tests, "&&")
