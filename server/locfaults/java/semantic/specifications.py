"""The expressions of JML, such as `\\result`, `\\old` and the quantifiers, and the declarations of locals."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.semantic import constants, jml_nodes, jml_values, locations, members, names, typed, typenames
from locfaults.java.semantic.conversions import unboxed
from locfaults.java.semantic.scope import Scope, types
from locfaults.java.semantic.subtyping import capture, without_captures
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.java.semantic.typed import Declare, Expr, Math, Property, Quantity, Role
from locfaults.java.semantic.types import (
    BIGINT,
    BOOLEAN,
    INT,
    INTEGERS,
    NULL,
    NUMBERS,
    TYPE,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    JmlKind,
    Type,
    TypeVariable,
    classes_of,
    is_reference,
    parts,
)

_MATH = {"\\java_math": Math.WRAP, "\\safe_math": Math.CHECK, "\\bigint_math": Math.EXACT}
_ABOUT_THE_PAST = ("\\old", "\\pre", "\\past", "\\fresh", "\\not_modified", "\\not_assigned")
_SYNONYMS = {
    "\\choosex": Quantity.CHOOSE,
    "\\bsum": Quantity.SUM,
    "\\bprod": Quantity.PRODUCT,
    "\\seq_def": Quantity.UNION,
}
_PROPERTIES = {each.value: each for each in Property}


def declare_all(scope: Scope, variables: Iterable[tree.Variable]) -> tuple[list[Declare], Scope]:
    """The typed declarations of the variables, and the scope after them."""
    declarations = []
    for variable in variables:
        is_ghost = not scope.file.modifiers(variable.modifiers).isdisjoint(("ghost", "model"))
        declarations.append(_declare(scope.but(is_jml=True) if is_ghost else scope, variable))
        scope = scope.declaring([declarations[-1].local])
    return declarations, scope


def _declare(scope: Scope, variable: tree.Variable) -> Declare:
    span, init, value = scope.span(variable), variable.init, None
    if init and variable.type.name == "var":
        value = scope.expression(init)
        if value.type in (NULL, VOID):
            value = scope.error(variable, f"the type of `{variable.name}` cannot be inferred", value)
        local = scope.local(variable, without_captures(value.type))
        stated = typenames.stated_nullness(variable.type, scope, scope.file.modifiers(variable.modifiers))[0]
        local.nullable |= stated is None and names.may_be_null(value)
    else:
        local = scope.local(variable)
        scope = scope.declaring([local])  # An initializer can read the local that it initializes.
    local.starts_unassigned = init is None
    if init is None:
        return Declare(span, local, None)
    root = scope.root(init, Role.VALUE, span, lambda inner, node: inner.expect(node, local.type), value)
    if local.is_final:
        local.constant = constants.cast(root.value.constant, local.type)
    return Declare(span, local, root)


@types(tree.Name)
def _name(scope: Scope, node: tree.Name) -> Expr:
    if not node.name.startswith("\\"):
        found = names.simple_name(scope, node)
        named = scope.find_type(node.name) if scope.is_jml and isinstance(found, typed.Invalid) else None
        return _type_constant(scope, node, named) if named else found  # KeY needs no `\type`.
    span = scope.span(node)
    match node.name:
        case "\\result" if scope.result and not scope.is_old:
            return typed.Result(span, capture(scope.result))
        case "\\result":
            return scope.error(node, "`\\result` has a value only in `ensures`, on a method that returns one")
        case "\\count" | "\\index" if scope.loop:
            scope.loop.is_named = True
            return typed.Count(span, INT)
        case "\\count" | "\\index":
            return scope.error(node, f"`{node.name}` has a value only in a loop")
        case "\\not_specified":
            return typed.Literal(span, BOOLEAN, constant=1)
        case "\\exception" if scope.exception:
            return typed.LocalRef(span, scope.exception.type, scope.exception)
        case "\\inv":
            return typed.HasProperty(span, BOOLEAN, Property.INVARIANT, [names.enclosing(scope, node, scope.owner)])
    if node.name in locations.NOTHING:
        return locations.location_set(scope, node)
    return jml_values.constant(scope, node) or scope.unsupported(node, f"`{node.name}`")


def function(scope: Scope, node: tree.Call) -> Expr:
    """A call of one of JML's own functions."""
    name, arguments, span = node.name, node.arguments, scope.span(node)
    if name in _ABOUT_THE_PAST and scope.method and _is_two_state(scope.method):
        return scope.unsupported(node, f"`{name}` in a `two_state` method")
    if name in ("\\old", "\\pre", "\\past") and len(arguments) in (1, 2):
        label = arguments[1].name if len(arguments) == 2 and isinstance(arguments[1], tree.Name) else ""
        return _old(scope, node, label.lstrip("\\"))
    if name in _MATH and len(arguments) == 1:
        operand = scope.expression(arguments[0])
        return typed.InMath(span, operand.type, _MATH[name], operand)
    if name == "\\typeof" and len(arguments) == 1:
        return typed.TypeOf(span, TYPE, scope.expression(arguments[0]))
    if name in ("\\elemtype", "\\erasure") and len(arguments) == 1:
        operand = scope.expression(arguments[0])
        operand = operand if operand.type is TYPE else typed.TypeOf(operand.span, TYPE, operand)
        return jml_nodes.ElementType(span, TYPE, operand) if name == "\\elemtype" else operand
    if of_locations := locations.function(scope, node):
        return of_locations
    if name == "\\not_assigned" and scope.has_old and not scope.is_old:
        return jml_nodes.NotAssigned(span, BOOLEAN, [each for n in arguments for each in locations.locations(scope, n)])
    if name not in _PROPERTIES or not arguments:
        return jml_values.function(scope, node) or scope.unsupported(node, f"`{name}`")
    tested = _PROPERTIES[name]
    if tested in (Property.FRESH, Property.NOT_MODIFIED) and not scope.has_old:
        return scope.error(node, "there is no old state here")
    operands = [_tested(scope, each, tested) for each in arguments]
    objects = [each for each in operands if not locations.is_set(each)]
    tests = [locations.all_fresh(span, each) for each in operands if locations.is_set(each)]
    return typed.conjunction(span, [typed.HasProperty(span, BOOLEAN, tested, objects), *tests] if objects else tests)


def _is_two_state(method: MethodSymbol) -> bool:
    """The old state of such a model method is that of the clause that calls it."""
    return any("two_state" in each.modifiers for each in members.overridden(method))


def _tested(scope: Scope, node: tree.Expr, tested: Property) -> Expr:
    value = scope.but(is_frame=True).expression(node)
    if tested is Property.FRESH and locations.is_set(value):
        return value
    if jml_values.kind_of(value.type) or isinstance(value, typed.Slice | typed.AllFields):
        return scope.unsupported(node, f"`{tested.value}` of `{value.span.quote}`")
    wanted, fits = {
        Property.FRESH: ("reference", is_reference(value.type)),
        Property.NOT_MODIFIED: ("value", value.type is not VOID),
        Property.NO_NULL_ELEMENTS: ("array", isinstance(value.type, ArrayType)),
        Property.INVARIANT: ("object", bool(classes_of(value.type))),
    }[tested]
    return value if fits else scope.error(node, f"`{value.span.quote}` is no {wanted}", value)


def _old(scope: Scope, node: tree.Call, label: str) -> Expr:
    if label == "Here" or (scope.is_old and not label):
        return scope.expression(node.arguments[0])
    moment = scope.moments.get(label)
    if scope.is_old or not (moment or label in ("", "Pre", "Old")):
        return scope.unsupported(node, f"the state `{label}` here")
    if not scope.has_old:
        return scope.error(node, "there is no old state here")
    if moment:
        moment.is_named = True
    operand = scope.but(is_old=True).expression(node.arguments[0])
    return typed.Old(scope.span(node), operand.type, operand, moment)


@types(tree.Malformed)
def _malformed(scope: Scope, node: tree.Malformed) -> Expr:
    note = node.note
    place = scope.span(node)._replace(start=note.start, end=note.end)
    return typed.Invalid(scope.span(node), UNKNOWN, Refusal(place, note.code, note.message), [])


@types(tree.TypeLiteral)
def _type_literal(scope: Scope, node: tree.TypeLiteral) -> Expr:
    return _type_constant(scope, node, scope.resolve(node.type))


def _type_constant(scope: Scope, node: tree.Expr, named: Type) -> Expr:
    """JML tells `List<T>` from `List<Integer>`, where a run knows only their erasure."""
    if any(isinstance(e, TypeVariable) or (isinstance(e, ClassType) and e.arguments) for e in parts(named)):
        return scope.unsupported(node, f"the generic type `{named}` as a value")
    return typed.TypeConstant(scope.span(node), TYPE, named)


@types(tree.Quantifier)
def _quantifier(scope: Scope, node: tree.Quantifier) -> Expr:
    declarations, inner = declare_all(scope, node.variables)
    variables = [each.local for each in declarations]
    for each in variables:
        each.is_final, each.starts_unassigned = True, False
    if node.operator == "\\let":
        body = inner.expression(node.body)
        return typed.Let(scope.span(node), body.type, declarations, body)
    quantity = _SYNONYMS.get(node.operator) or Quantity(node.operator)
    if node.range and node.end_value:
        if len(variables) > 1 or variables[0].type not in INTEGERS:
            return scope.error(node, f"`{node.operator}` counts with one integer variable")
        guard: Expr | None = _between(variables[0], *(scope.expect(e, BIGINT) for e in (node.range, node.end_value)))
    else:
        guard = inner.but(is_frame=False).truth(node.range) if node.range else None
    if quantity is Quantity.UNION:
        return _union(inner, node, variables, guard)
    inner = inner.where(guard, True) if guard else inner
    type: Type
    if quantity in (Quantity.FORALL, Quantity.EXISTS, Quantity.NUM_OF, Quantity.CHOOSE):
        body = inner.truth(node.body)
        type = {Quantity.NUM_OF: BIGINT, Quantity.CHOOSE: variables[0].type}.get(quantity, BOOLEAN)
    else:
        body = unboxed(inner.expression(node.body))
        if body.type not in NUMBERS:
            body = scope.error(node.body, f"`{node.operator}` needs a number", body)
        is_total = quantity in (Quantity.SUM, Quantity.PRODUCT) and body.type in INTEGERS
        type = BIGINT if is_total else body.type if body.type in NUMBERS else UNKNOWN
    return typed.Quantifier(scope.span(node), type, quantity, variables, guard, body)


def _between(variable: Local, first: Expr, end: Expr) -> Expr:
    span = variable.span._replace(end=variable.span.start)
    value = typed.LocalRef(span, variable.type, variable)
    limits = typed.Binary(span, BOOLEAN, "<=", first, value), typed.Binary(span, BOOLEAN, "<", value, end)
    return typed.conjunction(span, [*limits])


def _union(scope: Scope, node: tree.Quantifier, variables: list[Local], guard: Expr | None) -> Expr:
    """A union of location sets, whose range may be written as `range ? body : \\empty`, or a `\\seq_def`."""
    if node.end_value:
        body = jml_values.listed(scope, node.body, jml_values.of_kind(JmlKind.SEQ), [scope.expression(node.body)])
    else:
        body = locations.location_set(scope, node.body)
    match body:
        case typed.Conditional(otherwise=jml_nodes.LocationSet(locations=[])) if guard is None:
            guard, body = body.condition, body.then
    return typed.Quantifier(scope.span(node), body.type, Quantity.UNION, variables, guard, body)
