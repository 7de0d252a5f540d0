"""Literals, operators, assignments, casts and patterns."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.semantic import constants, jml_values, library, members, typed, typenames
from locfaults.java.semantic.conversions import Poly, alone, convert, converted, unboxed
from locfaults.java.semantic.scope import Scope, types
from locfaults.java.semantic.subtyping import Relations, capture, is_subtype
from locfaults.java.semantic.symbols import symbol_of
from locfaults.java.semantic.typed import Binary, Expr, Invalid
from locfaults.java.semantic.types import (
    BIGINT,
    BOOLEAN,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    INTEGERS,
    LONG,
    NULL,
    NUMBERS,
    REAL,
    TYPE,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    Intersection,
    Primitive,
    Type,
    Wildcard,
    as_super,
    erasure,
    is_reference,
    is_string,
    upper_bound,
)
from locfaults.java.walk import bare

ORDERS = ("<", "<=", ">", ">=")
EQUALITIES = ("==", "!=")
SHIFTS = ("<<", ">>", ">>>")
_LITERALS: dict[str, Type] = {
    **{"int": INT, "long": LONG, "char": CHAR, "boolean": BOOLEAN},
    **{"float": FLOAT, "double": DOUBLE, "null": NULL},
}


@types(tree.Literal)
def _literal(scope: Scope, node: tree.Literal) -> Expr:
    type = _LITERALS.get(node.kind) or library.lang("String").raw
    value = int(node.value) if isinstance(node.value, bool) else node.value
    return typed.Literal(scope.span(node), type, constant=constants.cast(value, type) if type is FLOAT else value)


@types(tree.Paren)
def _parenthesized(scope: Scope, node: tree.Paren) -> Expr | Poly:
    return scope.poly(node.inner)


@types(tree.Opaque)
def _opaque(scope: Scope, node: tree.Opaque) -> Expr:
    return scope.unsupported(node, node.what)


def promoted(*operands: Type) -> Primitive:
    return next((each for each in (REAL, DOUBLE, FLOAT, BIGINT, LONG) if each in operands), INT)


@types(tree.Unary)
def _unary(scope: Scope, node: tree.Unary) -> Expr:
    operator = node.operator
    operand = scope.truth(node.operand) if operator == "!" else unboxed(scope.expression(node.operand))
    if operator != "!" and operand.type not in (INTEGERS if operator == "~" else NUMBERS):
        return scope.error(node, f"`{operator}` does not apply to `{operand.type}`", operand)
    type = BOOLEAN if operator == "!" else promoted(operand.type)
    constant = constants.unary(operator, operand.constant, type)
    return typed.Unary(scope.span(node), type, operator, operand, constant=constant)


@types(tree.Binary)
def _binary(scope: Scope, node: tree.Binary) -> Expr:
    operator = node.operator
    if operator in ("&&", "||", "==>", "<=="):
        left = scope.truth(node.left)
        right = scope.where(left, operator in ("&&", "==>")).truth(node.right)
        constant = constants.binary(operator, left.constant, right.constant, BOOLEAN)
        return typed.Logical(scope.span(node), BOOLEAN, operator, left, right, constant=constant)
    if scope.is_jml and operator in ORDERS and isinstance(node.left, tree.Binary) and node.left.operator in ORDERS:
        return _chain(scope, node)
    return apply(scope, node, operator, scope.expression(node.left), scope.expression(node.right))


def _chain(scope: Scope, node: tree.Binary) -> Expr:
    written = [node]
    while isinstance(before := written[-1].left, tree.Binary) and before.operator in ORDERS:
        written.append(before)
    operands = [unboxed(scope.expression(each)) for each in (before, *(link.right for link in reversed(written)))]
    if len({each.operator[0] for each in written}) > 1:
        return scope.error(node, "a chain of comparisons must run in one direction", *operands)
    links = []
    for link, left, right in zip(reversed(written), operands, operands[1:], strict=False):
        compared = apply(scope, tree.Node(left.span.start, link.end), link.operator, left, right)
        if not isinstance(compared, Binary):
            return compared
        compared.span = compared.span._replace(source=scope.span(node).source)
        links.append(compared)
    return typed.Chain(scope.span(node), BOOLEAN, links)


def apply(scope: Scope, node: tree.Node, operator: str, left: Expr, right: Expr) -> Expr:
    """An operator that evaluates both its operands."""
    span, sides = scope.span(node), (left.type, right.type)
    if operator == "+" and any(map(is_string, sides)) and VOID not in sides:
        joined = constants.joined(constants.text(left.constant, left.type), constants.text(right.constant, right.type))
        return typed.Concat(span, library.lang("String").raw, left, right, constant=joined)
    if UNKNOWN in sides:
        return Invalid(span, BOOLEAN if operator in (*ORDERS, *EQUALITIES) else UNKNOWN, None, [left, right])
    if scope.is_jml and (of_jml := jml_values.operator(scope, node, operator, left, right)):
        return of_jml
    if operator in EQUALITIES and (pair := _as_references(left, right)):
        if not (scope.is_jml or scope.owner.is_library) and _have_distinct_arguments(*sides):
            return scope.error(node, f"`{sides[0]}` and `{sides[1]}` cannot be compared", left, right)
        constant = constants.binary(operator, left.constant, right.constant, BOOLEAN)
        return Binary(span, BOOLEAN, operator, *pair, constant=constant)
    left, right = unboxed(left), unboxed(right)
    type = _result(operator, left.type, right.type)
    if type is None:
        return scope.error(node, f"`{operator}` does not apply to `{sides[0]}` and `{sides[1]}`", left, right)
    if left.type in NUMBERS and operator not in SHIFTS and (common := promoted(left.type, right.type)) not in INTEGERS:
        left, right = converted(left, common), converted(right, common)
    constant = constants.binary(operator, left.constant, right.constant, type)
    return Binary(span, type, operator, left, right, constant=constant)


def _as_references(left: Expr, right: Expr) -> tuple[Expr, Expr] | None:
    """The operands of an `==` that compares identities. A number beside an `Object` is boxed."""
    sides = left.type, right.type
    if not all(map(is_reference, sides)):
        if NULL in sides or not any(map(is_reference, map(library.unboxed, sides))):
            return None
        left, right = (converted(each, library.boxed(each.type)) for each in (left, right))
    are_references = is_reference(left.type) and is_reference(right.type)
    return (left, right) if are_references and is_castable(left.type, right.type) else None


def _have_distinct_arguments(first: Type, second: Type) -> bool:
    """Whether they are provably distinct as instances of the class of one of them (JLS 4.5)."""
    for low, high in (first, second), (second, first):
        if isinstance(low, ClassType) and isinstance(high, ClassType) and (seen := as_super(low, high.symbol)):
            return any(map(_are_distinct, seen.arguments, high.arguments))
    return False


def _are_distinct(first: Type, second: Type) -> bool:
    """Two type arguments, as far as their erasures tell."""
    upper = [each.upper if isinstance(each, Wildcard) else each for each in (first, second)]
    one, other = (each and erasure(each) for each in upper)
    if not (isinstance(one, ClassType) and isinstance(other, ClassType)):
        return False
    # Only a class that is written out must lie below the bound of the other argument.
    ways = (first, one, other), (second, other, one)
    exact = [(low, high) for written, low, high in ways if isinstance(written, ClassType)]
    return not (is_castable(one, other) and all(Relations().is_subtype(*each) for each in exact))


def _result(operator: str, left: Type, right: Type) -> Type | None:
    if left is right is BOOLEAN:
        return BOOLEAN if operator in ("&", "|", "^", *EQUALITIES, "<==>", "<=!=>") else None
    if left is right is TYPE:
        return BOOLEAN if operator in (*EQUALITIES, "<:", "<:=") else None
    allowed = INTEGERS if operator in ("&", "|", "^", *SHIFTS) else NUMBERS
    if left not in allowed or right not in allowed or operator in ("<==>", "<=!=>", "<:", "<:="):
        return None
    if operator in ORDERS or operator in EQUALITIES:
        return BOOLEAN
    return promoted(left) if operator in SHIFTS else promoted(left, right)


# Assignments


def _variable(scope: Scope, node: tree.Expr) -> Expr:
    target, quote = scope.expression(node), scope.span(node).quote
    if jml_values.is_element(target):
        return scope.unsupported(node, "an assignment to an element of a JML value", target)
    match target:
        case typed.LocalRef(local=local) if local.starts_unassigned or not local.is_final:
            target.type, is_ghost = local.type, local.is_ghost
        case typed.FieldRef(field=field):
            may_initialize = (scope.method is None or scope.method.is_constructor) and not field.declaration.init
            if field.is_model or (field.is_final and not (field.is_for_jml or may_initialize)):
                return scope.error(
                    node, f"the field `{field.name}` is {'a model field' if field.is_model else 'final'}"
                )
            holder = target.target and capture(target.target.type)
            target.type, is_ghost = members.field_type(field, holder) if holder else field.type, field.is_for_jml
        case typed.Index(array=Expr(type=ArrayType(element=element))):
            target.type, is_ghost = element, True
        case _:
            return scope.error(node, f"`{quote}` cannot be assigned", target)
    if scope.is_jml and not is_ghost and not (scope.method and "model" in scope.method.modifiers):
        return scope.error(node, f"JML cannot assign `{quote}`, which is no `ghost`", target)
    target.constant = None
    return target


@types(tree.Assign)
def _assign(scope: Scope, node: tree.Assign) -> Expr:
    target = _variable(scope, node.target)
    if node.operator == "=":
        return typed.Assign(scope.span(node), capture(target.type), target, scope.expect(node.value, target.type))
    return _update(scope, node, node.operator[:-1], target, scope.expression(node.value))


@types(tree.Increment)
def _increment(scope: Scope, node: tree.Increment) -> Expr:
    target = _variable(scope, node.target)
    if library.unboxed(target.type) not in NUMBERS:
        return scope.error(node, f"`{node.operator}` does not apply to `{target.type}`", target)
    update = _update(scope, node, node.operator[0], target, typed.Literal(scope.span(node), INT, constant=1))
    if isinstance(update, typed.Update):
        update.gives_old = not node.prefix
    return update


def _update(scope: Scope, node: tree.Expr, operator: str, target: Expr, operand: Expr) -> Expr:
    value = apply(scope, node, operator, typed.Current(target.span, target.type), operand)
    if not is_castable(value.type, library.unboxed(target.type)):
        value = scope.error(node, f"`{value.type}` cannot be stored in `{target.type}`", value)
    return typed.Update(scope.span(node), target.type, target, converted(value, target.type))


# Casts and patterns


def is_castable(source: Type, target: Type) -> bool:
    """By their erasures (JLS 5.5)."""
    if UNKNOWN in (source, target):
        return True
    if VOID in (source, target):
        return False
    if isinstance(source, Primitive) and isinstance(target, Primitive):
        return source is target or (source in NUMBERS and target in NUMBERS)
    if isinstance(source, Primitive):
        return Relations().is_subtype(library.boxed(source), erasure(target))
    if isinstance(target, Primitive):
        plain = library.unboxed(source)
        return Relations().is_subtype(plain, target) or Relations().is_subtype(library.boxed(target), erasure(source))
    source, target = erasure(source), erasure(target)
    if Relations().is_subtype(source, target) or Relations().is_subtype(target, source):
        return True
    if isinstance(source, ArrayType) and isinstance(target, ArrayType):
        are_references = is_reference(source.element) and is_reference(target.element)
        return are_references and is_castable(source.element, target.element)
    if isinstance(source, ClassType) and isinstance(target, ClassType):
        classes = source.symbol, target.symbol
        return any(each.is_interface or each.is_unknown for each in classes) and not any(
            each.is_final for each in classes
        )
    return False


@types(tree.Cast)
def _cast(scope: Scope, node: tree.Cast) -> Expr:
    written = [scope.resolve(each) for each in (node.type, *node.others)]
    type = Intersection(tuple(written)) if node.others else written[0]
    value = scope.poly(node.operand)
    is_function = isinstance(bare(node.operand), tree.Lambda | tree.MethodReference)
    operand = convert(value, type, is_jml=scope.is_jml) if is_function else alone(value)
    operand = jml_values.before_cast(scope, node, operand, type) if scope.is_jml else operand
    if not is_castable(operand.type, type):
        operand = scope.error(node, f"`{operand.type}` cannot be cast to `{type}`", operand)
    elif isinstance(type, Primitive) and is_reference(plain := library.unboxed(operand.type)) and plain is not UNKNOWN:
        operand = unboxed(typed.Cast(scope.span(node), library.boxed(type), operand))
    elif isinstance(type, Primitive) != isinstance(operand.type, Primitive):
        operand = converted(operand, type)
    forbids_null = typenames.stated_nullness(node.type, scope, _leading(scope, node.type))[0] is False
    constant = constants.cast(operand.constant, type)
    return typed.Cast(scope.span(node), capture(type), operand, forbids_null, constant=constant)


def _leading(scope: Scope, written: tree.TypeName) -> frozenset[str]:
    return scope.file.modifiers(written.modifiers[0]) if written.modifiers else frozenset()


@types(tree.InstanceOf)
def _instance_of(scope: Scope, node: tree.InstanceOf) -> Expr:
    operand = scope.expression(node.operand)
    matched = pattern(scope, node.pattern, operand.type)
    if scope.is_jml and isinstance(matched.type, Primitive):  # KeY has it, for the elements of a sequence.
        if matched.type is not INT or matched.local or not jml_values.is_element(operand):
            return scope.unsupported(node, "a test for a primitive type", operand)
        matched.type = library.boxed(INT)
    if not (is_reference(operand.type) and is_reference(matched.type) and is_castable(operand.type, matched.type)):
        operand = scope.error(node, f"`{operand.type}` cannot be a `{matched.type}`", operand)
    return typed.InstanceOf(scope.span(node), BOOLEAN, operand, matched)


def pattern(scope: Scope, node: tree.Pattern, matched: Type) -> typed.Pattern:
    type = matched if node.type.name == "var" else scope.resolve(node.type)
    local = scope.pattern_local(node.variable, type) if node.variable else None
    if node.components is None:
        return typed.Pattern(scope.span(node), type, local, None)
    fields = _component_types(type, matched)
    if len(fields) != len(node.components):
        fields = [UNKNOWN] * len(node.components)
    components = [pattern(scope, *each) for each in zip(node.components, fields, strict=True)]
    for component, field in zip(components, fields, strict=True):
        component.is_total = component.components is None and is_subtype(erasure(field), erasure(component.type))
    return typed.Pattern(scope.span(node), type, local, components)


def _component_types(record: Type, matched: Type) -> list[Type]:
    """A pattern without type arguments takes them from the type of what it is matched with."""
    if not isinstance(record, ClassType):
        return []
    if record.is_raw:
        symbol, given = record.symbol, capture(upper_bound(matched))
        seen = as_super(symbol.generic, given.symbol) if isinstance(given, ClassType) else None
        stated = (
            dict(zip(seen.arguments, given.arguments, strict=False)) if seen and isinstance(given, ClassType) else {}
        )
        record = ClassType(symbol, tuple(stated.get(each, Wildcard()) for each in symbol.variables))
    return [members.field_type(each, capture(record)) for each in symbol_of(record).components()]
