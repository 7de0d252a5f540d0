"""The expressions that give one of several values: `?:` and `switch` (JLS 15.25 and 15.28)."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from locfaults.java import tree
from locfaults.java.semantic import constants, conversions, library, operators, typed
from locfaults.java.semantic.conversions import Poly, assigned
from locfaults.java.semantic.inference import Bounds, Context
from locfaults.java.semantic.scope import Exit, Pending, Scope, finish_pending, pattern_locals, types
from locfaults.java.semantic.subtyping import Relations, is_subtype, least_upper_bound
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Expr, Root, Target
from locfaults.java.semantic.types import (
    BOOLEAN,
    BYTE,
    CHAR,
    INT,
    NULL,
    NUMBERS,
    SHORT,
    UNKNOWN,
    VOID,
    Primitive,
    Type,
    is_string,
)


class _Alternatives(Poly):
    def __init__(
        self,
        scope: Scope,
        node: tree.Expr,
        chooser: Expr,
        values: Sequence[Expr | Poly],
        build: Callable[[list[Expr], Type], Expr],
    ) -> None:
        self.span, self.is_jml = scope.span(node), scope.is_jml
        self._chooser, self._values, self._build = chooser, values, build
        self._polys = [each for each in values if isinstance(each, Poly)]
        self.depth = max((each.depth for each in self._polys), default=0)

    def may_fit(self, target: Type) -> bool:
        return all(each.may_fit(target) for each in self._polys)

    def is_pertinent(self, target: Type) -> bool:
        return all(each.is_pertinent(target) for each in self._polys)

    def inputs(self, target: Type) -> list[Type]:
        return [type for each in self._polys for type in each.inputs(target)]

    def parts(self) -> Sequence[Expr | Poly | Type]:
        return [self._chooser, *self._values]

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        return all([conversions.fits(each, target, bounds, context) for each in self._values])  # noqa: C419

    def finish(self, target: Type, bounds: Bounds) -> Expr:
        values = [conversions.finish(each, target, bounds, is_jml=self.is_jml) for each in self._values]
        return self._build(values, target)

    def alone(self) -> Expr:
        values = [conversions.alone(each) for each in self._values]
        type = _common_type(values)
        return self._build([assigned(each, type, is_jml=self.is_jml) for each in values], type)

    @property
    def is_plain(self) -> bool:
        """Between numbers and truth values, a `?:` has a type of its own."""
        return all(
            each.is_plain
            if isinstance(each, _Alternatives)
            else isinstance(each, Expr) and (each.type is NULL or isinstance(library.unboxed(each.type), Primitive))
            for each in self._values
        )


def _common_type(values: Sequence[Expr]) -> Type:
    found = [each.type for each in values]
    if not found or UNKNOWN in found:
        return UNKNOWN
    if all(each == found[0] for each in found) and found[0] is not VOID:
        return found[0]
    plain = [library.unboxed(each) for each in found]
    if all(each in NUMBERS for each in plain):
        small = (each for each in (BYTE, SHORT, CHAR) if each in plain and all(_fits(value, each) for value in values))
        return next(small, operators.promoted(*plain))
    if set(plain) == {BOOLEAN}:
        return BOOLEAN
    boxed = [library.boxed(each) for each in found]
    if any(isinstance(each, Primitive) or each is VOID for each in boxed):
        return next((each for each in found if each is not VOID), INT)
    # javac takes the first to which the others can be assigned, even if that takes a raw type on trust.
    for candidate in dict.fromkeys(boxed):
        relations = Relations()
        if all(relations.is_subtype(each, candidate, allows_raw=True) for each in boxed) and not relations.is_unsure:
            return candidate
    return least_upper_bound(boxed)


def _fits(value: Expr, small: Type) -> bool:
    is_constant = value.type is INT and value.constant is not None
    return is_subtype(library.unboxed(value.type), small) or (
        is_constant and constants.cast(value.constant, small) == value.constant
    )


@types(tree.Conditional)
def _conditional(scope: Scope, node: tree.Conditional) -> Expr | Poly:
    condition = scope.truth(node.condition)
    arms = [scope.where(condition, True).poly(node.then), scope.where(condition, False).poly(node.otherwise)]

    def build(values: list[Expr], type: Type) -> Expr:
        known = [each.constant for each in (condition, *values)]
        constant = None if None in known else constants.cast(known[1] if known[0] else known[2], type)
        if isinstance(known[1], str) and isinstance(known[2], str) and known[0] is not None:
            constant, type = known[1] if known[0] else known[2], values[0].type
        then, otherwise = values
        point = scope.span(node.condition)
        return typed.Conditional(scope.span(node), type, condition, point, then, otherwise, constant=constant)

    alternatives = _Alternatives(scope, node, condition, arms, build)
    return alternatives.alone() if alternatives.is_plain else alternatives


@types(tree.Switch)
def _switch_expression(scope: Scope, node: tree.Switch) -> Expr | Poly:
    results: list[Pending] = []
    typed_switch = switch(scope.but(exits=()), node, scope.expression(node.selector), results)
    if not results:
        return scope.error(node, "this switch yields no value", typed_switch)

    def build(values: list[Expr], type: Type) -> Expr:
        for pending, value in zip(results, values, strict=True):
            finish_pending(pending, value, type)
        typed_switch.type = type
        return typed_switch

    return _Alternatives(scope, node, typed_switch, [each.value for each in results], build)


def switch(scope: Scope, node: tree.Switch, selector: Root | Expr, results: list[Pending] | None) -> typed.Switch:
    """With `results` it is an expression."""
    target = Target()
    target.statement = made = typed.Switch(scope.span(node), VOID, selector, [])
    type = selector.value.type if isinstance(selector, Root) else selector.type
    shared = scope.but(exits=(*scope.exits, Exit(target, results=results)))
    for arm in node.arms:
        labels = [_label(shared, each, type) for each in arm.labels]
        inner = shared.declaring(local for each in labels for local in pattern_locals(each))
        guard = inner.truth(arm.guard) if arm.guard else None
        inner, body = inner.where(guard, True) if guard else inner, []
        start = inner
        for each in arm.body:
            statement, inner = inner.statement(each)
            body.append(statement)
        # Later arms see what this one declares, but not the variables of its patterns.
        shared = inner if start is shared else shared.declaring(inner.declared_since(start))
        made.arms.append(typed.Arm(scope.span(arm), labels, guard, arm.is_default, arm.is_arrow, body))
    return made


def _label(scope: Scope, node: tree.Expr, selector: Type) -> Expr:
    if isinstance(node, tree.Pattern):
        return operators.pattern(scope, node, selector)
    owner = selector.sort
    if isinstance(node, tree.Name) and not (isinstance(library.unboxed(selector), Primitive) or is_string(selector)):
        if isinstance(owner, ClassSymbol) and (field := owner.declared_field(node.name)):
            return typed.FieldRef(scope.span(node), field.type, None, field)
        if not isinstance(owner, ClassSymbol) or owner.is_unknown:
            return scope.unsupported(node, f"the constant `{node.name}` of `{selector}`")
    label = scope.expression(node)
    if label.type is NULL:
        return label
    label = assigned(label, library.unboxed(selector), is_jml=scope.is_jml)
    is_constant = label.constant is not None or isinstance(label, typed.FieldRef | typed.Invalid)
    return label if is_constant else scope.error(node, f"`{label.span.quote}` is no constant", label)
