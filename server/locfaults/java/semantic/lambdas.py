"""Lambdas and method references (JLS 15.13 and 15.27). Both get their types from a functional interface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.semantic import calls, conversions, exceptions, flow, members, names, overloads, typed
from locfaults.java.semantic.conversions import Poly
from locfaults.java.semantic.inference import Bounds, Context, Variable, variables_in, without_guesses
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.overloads import Function, descriptor, function_type
from locfaults.java.semantic.scope import Pending, Scope, finish_pending, types
from locfaults.java.semantic.subtyping import Relations, capture
from locfaults.java.semantic.symbols import Local, symbol_of
from locfaults.java.semantic.typed import Expr, Role
from locfaults.java.semantic.types import (
    INT,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    Intersection,
    Primitive,
    Type,
    Wildcard,
    as_super,
    classes_of,
    erasure,
    parts,
)
from locfaults.java.walk import EFFECTS, children


class _Body(NamedTuple):
    """Typed for one choice of parameter types."""

    parameters: list[Local]
    results: list[Pending]
    block: typed.Stmt | None
    """`None` where the one result is the whole body."""


class _Function(Function):
    """What lambdas and method references share."""

    receiver: typed.Declare | None = None

    def __init__(self, scope: Scope, node: tree.Expr) -> None:
        self.span, self.is_jml, self.scope, self.node = scope.span(node), scope.is_jml, scope, node
        self._bodies: dict[tuple[Type, ...], _Body] = {}

    def type_body(self, parameters: Sequence[Type]) -> _Body:
        raise NotImplementedError

    def body_without_target(self) -> _Body:
        raise NotImplementedError

    def has_shape(self, function: Signature) -> bool:
        raise NotImplementedError

    def ground(self, target: Type) -> Type:
        return target

    def body(self, parameters: tuple[Type, ...]) -> _Body:
        """Once for each choice, since lambdas inside lambdas would otherwise take exponential time."""
        if parameters not in self._bodies:
            self._bodies[parameters] = self.type_body(parameters)
        return self._bodies[parameters]

    def may_fit(self, target: Type) -> bool:
        function = descriptor(target)
        return self.has_shape(function) if function else isinstance(target, Variable) or _is_vague(target)

    def inputs(self, target: Type) -> list[Type]:
        function = descriptor(self.ground(target))
        return [target] if isinstance(target, Variable) else list(function.parameters) if function else []

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        target = bounds.apply(target)
        if variables_in(*self.inputs(target)):
            bounds.postponed.append((self, target))
            return self.may_fit(target)
        function = descriptor(self.ground(target))
        if function is None:
            bounds.is_unsure |= _is_vague(target)
            return _is_vague(target)
        if not bounds.is_unsure:
            bounds.trusted[self] = target
        return self.has_shape(function) and self.returns(function, function.parameters, bounds)

    def returns(self, function: Signature, parameters: tuple[Type, ...], bounds: Bounds) -> bool:
        was_unchecked, results = bounds.is_unchecked, () if function.result is VOID else self.body(parameters).results
        fitting = [conversions.fits(each.value, function.result, bounds, Context.ASSIGNMENT) for each in results]
        bounds.is_unchecked = was_unchecked
        if variables_in(*function.throws):
            return all(fitting) & _may_throw(function, _thrown_by(self.body(parameters), function), bounds)
        return all(fitting)

    def finish(self, target: Type, bounds: Bounds) -> Expr:
        if bounds.is_unsure and self in bounds.trusted:
            target = without_guesses(bounds.trusted[self])
        function = descriptor(self.ground(target))
        if function is None or not self.has_shape(function):
            made = self._build(self.body_without_target(), UNKNOWN, bounds, UNKNOWN, None)
            if _is_vague(target):
                return made
            problem = self.scope.error(self.node, f"this function is no `{target}`")
            problem.parts = [made]
            return problem
        type = target if isinstance(target, Intersection) else function_type(self.ground(target)) or target
        return self._build(self.body(function.parameters), function.result, bounds, type, function)

    def _build(self, body: _Body, result: Type, bounds: Bounds, type: Type, function: Signature | None) -> Expr:
        for pending in body.results:
            if result is VOID:
                pending.root.value, pending.root.role = conversions.alone(pending.value), Role.EFFECT
            else:
                finish_pending(pending, conversions.finish(pending.value, result, bounds, is_jml=self.is_jml), result)
        block = body.block
        if block is None:
            root = body.results[0].root
            block = typed.Evaluate(root.span, root) if result is VOID else typed.Return(root.span, root)
        is_reference = isinstance(self.node, tree.MethodReference)
        method = function.method if function else None
        return typed.Lambda(self.span, type, method, body.parameters, block, self.receiver, is_reference)

    def alone(self) -> Expr:
        return self.scope.error(self.node, "a function needs a type to be given to")


def _thrown_by(body: _Body, function: Signature) -> list[Type]:
    """The body's results are not in its tree yet. Those that a `void` function drops take no part in inference."""
    is_void = function.result is VOID
    results = {each.root: conversions.alone(each.value) if is_void else each.value for each in body.results}
    return exceptions.thrown(body.block or body.results[0].root, results)


def _may_throw(function: Signature, thrown: Sequence[Type], bounds: Bounds) -> bool:
    """The checked exceptions of a body are lower bounds of the variables in the interface's `throws` (JLS 18.2.5)."""
    declared = [bounds.apply(each) for each in function.throws]
    variables = variables_in(*declared)
    bounds.thrown.update(variables)
    allowed = [each for each in declared if not isinstance(each, Variable)]
    left = exceptions.undeclared([bounds.apply(each) for each in thrown], allowed)
    return all([bounds.is_subtype(each, variable) for each in left for variable in variables])  # noqa: C419


def _is_vague(target: Type) -> bool:
    return target is UNKNOWN or any(each.symbol.unknown_ancestor for each in classes_of(target))


@types(tree.Lambda)
class _Lambda(_Function):
    def __init__(self, scope: Scope, node: tree.Lambda) -> None:
        super().__init__(scope, node)
        self._lambda = node
        is_explicit = all(each.type.name != "var" for each in node.parameters)
        self._declared = tuple(scope.resolve(each.type) for each in node.parameters) if is_explicit else None

    def body_without_target(self) -> _Body:
        return self.body((UNKNOWN,) * len(self._lambda.parameters))

    def body(self, parameters: tuple[Type, ...]) -> _Body:
        return super().body(parameters if self._declared is None else self._declared)

    def type_body(self, parameters: Sequence[Type]) -> _Body:
        node, results = self._lambda, list[Pending]()
        locals = [self.scope.local(*each) for each in zip(node.parameters, parameters, strict=True)]
        inner = self.scope.declaring(locals).but(exits=(), returns=results, loop=None)
        inner = inner.but(lambda_depth=inner.lambda_depth + 1)
        if isinstance(node.body, tree.Block):
            return _Body(locals, results, inner.statement(node.body)[0])
        return _Body(locals, [inner.pending(node.body, inner.span(node.body))], None)

    def has_shape(self, function: Signature) -> bool:
        body = self._lambda.body
        if len(function.parameters) != len(self._lambda.parameters):
            return False
        if not isinstance(body, tree.Block):
            return function.result is not VOID or isinstance(body, EFFECTS)
        gives_values = [each.value is not None for each in _returns(body)]
        if gives_values:
            return gives_values[0] == (function.result is not VOID)
        block = self.body_without_target().block if function.result is not VOID else None
        return block is None or not flow.can_complete(block)

    def is_pertinent(self, target: Type) -> bool:
        function = descriptor(target)
        if self._declared is None or function is None:
            return False
        results = [each.value for each in self.body(self._declared).results]
        return all(each.is_pertinent(function.result) for each in results if isinstance(each, Poly))

    def ground(self, target: Type) -> Type:
        """Declared parameters tell what the wildcards of the interface stand for (JLS 18.5.3)."""
        interface = members.functional_class(target) if self._declared and not isinstance(target, Variable) else None
        generic = interface and descriptor(interface.symbol.generic)
        if not (interface and generic and self._declared):
            return target
        stated = dict(zip(generic.parameters, self._declared, strict=False))
        pairs = zip(interface.symbol.variables, interface.arguments, strict=False)
        return ClassType(interface.symbol, tuple(stated.get(v, a) if isinstance(a, Wildcard) else a for v, a in pairs))

    def inputs(self, target: Type) -> list[Type]:
        return super().inputs(target) if self._declared is None or isinstance(target, Variable) else []

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        target = bounds.apply(target)
        if self._declared and (function := descriptor(ground := self.ground(target))) and self.has_shape(function):
            is_declared = all(map(bounds.is_same, self._declared, function.parameters))
            if not (is_declared and bounds.is_subtype(function_type(ground) or ground, target)):
                return False
        return super().fits(target, bounds, context)

    def gives_primitives(self) -> bool | None:
        results = [each.value for each in self.body_without_target().results]
        kinds = {isinstance(each, Expr) and isinstance(each.type, Primitive) for each in results}
        return kinds.pop() if len(kinds) == 1 else None


def _returns(node: tree.Node) -> list[tree.Leave]:
    """The `return` statements of a lambda's own body."""
    if isinstance(node, tree.Leave) and node.keyword == "return":
        return [node]
    return [
        found for each in children(node) if not isinstance(each, tree.Lambda | tree.Class) for found in _returns(each)
    ]


@types(tree.MethodReference)
class _Reference(_Function):
    def __init__(self, scope: Scope, node: tree.MethodReference) -> None:
        super().__init__(scope, node)
        self._name, written = node.name, node.target
        self._explicit = [scope.resolve(each) for each in node.type_arguments]
        self._is_super = isinstance(written, tree.This) and written.is_super
        before = scope.resolve(written) if isinstance(written, tree.TypeName) else names.qualifier(scope, written)
        if isinstance(before, Expr):
            root = scope.root(tree.Expr(written.start, written.end), Role.VALUE, before.span, Scope.expression, before)
            self.receiver = typed.Declare(before.span, Local("receiver", before.type, before.span), root)
        self._holder = before.type if isinstance(before, Expr) else before
        self._candidates = self._find_candidates()
        only = self._candidates[0] if len(self._candidates) == 1 else None
        is_exact = only and not only.method.is_varargs and (self._explicit or not only.variables)
        # The arguments of a raw class before `::` come from the parameters, so javac waits for those.
        is_raw = not self.receiver and isinstance(self._holder, ClassType) and self._holder.is_raw
        self._exact = only if is_exact and not is_raw else None

    def _find_candidates(self) -> list[Signature]:
        holder = self._holder
        if self._name != "new":
            # The class before `::` may be raw, and then the first parameter tells its arguments.
            found = calls.methods_of(holder, self._name)
        else:
            found = calls.constructors(holder, infers=holder.is_raw) if isinstance(holder, ClassType) else []
        return [each for each in found if members.is_accessible(each.method, self.scope.owner)]

    @property
    def _makes_array(self) -> bool:
        return self._name == "new" and isinstance(self._holder, ArrayType)

    def has_shape(self, function: Signature) -> bool:
        count = len(function.parameters)
        if self._makes_array or _is_vague(self._holder) or not self._candidates:
            return count == 1 or not self._makes_array
        return any(
            len(each.parameters) == wanted or (each.method.is_varargs and len(each.parameters) <= wanted + 1)
            for each in self._candidates
            for wanted in [count - self._takes_receiver(each)]
        )

    def _takes_receiver(self, candidate: Signature) -> bool:
        return not (self.receiver or candidate.method.is_static or candidate.method.is_constructor)

    def is_pertinent(self, target: Type) -> bool:
        return bool(self._exact or self._makes_array) and not isinstance(target, Variable)

    def inputs(self, target: Type) -> list[Type]:
        return [] if self.is_pertinent(target) else super().inputs(target)

    def returns(self, function: Signature, parameters: tuple[Type, ...], bounds: Bounds) -> bool:
        if not variables_in(*parameters):
            value = self.body(parameters).results[0].value
            is_found = not isinstance(value, typed.Invalid) or any(map(_is_vague, (self._holder, *parameters)))
            return super().returns(function, parameters, bounds) and is_found
        # JLS 18.2.1: the one method that it can mean says what its parameters must be.
        wanted, result = ([INT], self._holder) if self._exact is None else (self._exact.parameters, self._exact.result)
        if self._exact and self._takes_receiver(self._exact):
            if not bounds.is_subtype(parameters[0], self._holder):
                return False
            seen = members.signature(self._exact.method, self._receiver_type(bounds.apply(parameters[0])))
            parameters, wanted, result = parameters[1:], seen.parameters, seen.result
        result = (self._exact and calls.special_result(self._exact.method, self._holder)) or result
        is_taken = all(bounds.is_compatible(*each, Context.LOOSE) for each in zip(parameters, wanted, strict=False))
        is_given = function.result is VOID or bounds.is_compatible(result, function.result, Context.LOOSE)
        return is_taken and is_given and _may_throw(function, self._exact.throws if self._exact else (), bounds)

    def _receiver_type(self, first: Type) -> Type:
        holder = self._holder
        seen = as_super(capture(first), holder.symbol) if isinstance(holder, ClassType) and holder.is_raw else None
        return capture(seen or holder)

    def type_body(self, parameters: Sequence[Type]) -> _Body:
        locals = [Local(f"argument{number}", each, self.span) for number, each in enumerate(parameters, 1)]
        if UNKNOWN in parameters:
            return self.body_without_target()._replace(parameters=locals)
        value = self._call([typed.LocalRef(self.span, capture(each.type), each) for each in locals])
        if isinstance(value, typed.Call):
            holder = value.target.type if value.target else self._holder
            called = members.signature(value.method, holder)
            if set(called.variables).isdisjoint(parts(called.result)):
                value.type = calls.special_result(value.method, holder) or called.result  # javac does not capture it.
        return self._giving(value, locals)

    def body_without_target(self) -> _Body:
        """Only the parameters can tell which method is meant."""
        return self._giving(typed.Invalid(self.span, UNKNOWN, None, []), [])

    def _giving(self, value: Expr | Poly, parameters: list[Local]) -> _Body:
        unfinished = typed.Invalid(self.span, UNKNOWN, None, [])
        root = self.scope.root(self.node, Role.VALUE, self.span, Scope.expression, unfinished)
        return _Body(parameters, [Pending(self.scope, root, value)], None)

    def _call(self, passed: list[Expr]) -> Expr | Poly:
        scope, node, holder = self.scope, self.node, self._holder
        if self._makes_array:
            return typed.NewArray(self.span, holder, [conversions.assigned(e, INT, is_jml=self.is_jml) for e in passed])
        if self._name == "new" and isinstance(holder, ClassType) and not symbol_of(holder).is_unknown:
            return calls.construct(scope, node, holder, passed, infers=holder.is_raw)
        if self.receiver:
            target = typed.LocalRef(self.receiver.span, holder, self.receiver.local)
            return calls.call_on(scope, node, target, self._name, passed, self._explicit, is_super=self._is_super)
        static = overloads.choose(self._candidates, passed, self._explicit)
        is_static = len(static) == 1 and static[0].signature.method.is_static
        if not is_static and passed and Relations().is_subtype(passed[0].type, erasure(holder)):
            passed[0].type = self._receiver_type(passed[0].type)
            return calls.call_on(scope, node, passed[0], self._name, passed[1:], self._explicit)
        return calls.call_on(scope, node, holder, self._name, passed, self._explicit)

    def gives_primitives(self) -> bool | None:
        return isinstance(self._exact.result, Primitive) if self._exact else False
