"""Calls of methods and constructors, and the creation of objects and arrays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice

from locfaults.java import tree
from locfaults.java.errors import unsupported
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import (
    conversions,
    jml_values,
    library,
    members,
    names,
    overloads,
    specifications,
    typed,
    typenames,
)
from locfaults.java.semantic.conversions import Poly, alone, assigned
from locfaults.java.semantic.inference import Bounds, Context, variables_in, without_guesses
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.overloads import Applicable, Argument
from locfaults.java.semantic.scope import Scope, types
from locfaults.java.semantic.subtyping import Relations, capture
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol, symbol_of
from locfaults.java.semantic.typed import Expr, Invalid
from locfaults.java.semantic.types import (
    BIGINT,
    INT,
    LONG,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    Type,
    Wildcard,
    as_super,
    classes_of,
    erasure,
    parts,
    upper_bound,
)

Build = Callable[[MethodSymbol, list[Expr], Type], Expr]
"""Makes the node of a call from its method, its arguments and its type."""

_DEEPEST = 12
"""How many nested generic calls and lambdas are inferred together. The work can double with each level."""
_LARGEST = 200
"""How many parts an inferred type may have. Their number can double with each nested call too."""


class _Invocation(Poly):
    """A call whose method is chosen. Where its result goes may still tell its type arguments."""

    def __init__(
        self,
        scope: Scope,
        node: tree.Node,
        chosen: Applicable,
        before: Sequence[Expr],
        arguments: Sequence[Argument],
        build: Build,
    ) -> None:
        self.span, self.is_jml = scope.span(node), scope.is_jml
        self._chosen, self._before, self._arguments, self._build = chosen, before, arguments, build
        self.depth = 1 + max((each.depth for each in arguments if isinstance(each, Poly)), default=0)

    def parts(self) -> Sequence[Expr | Poly | Type]:
        return [*self._before, *self._arguments, *self._chosen.throws]

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        bounds.include(self._chosen.bounds)
        holds = bounds.returns(self, self._chosen.result, target, context)
        if not holds:
            bounds.misfits |= {self}
        return holds

    def finish(self, target: Type, bounds: Bounds) -> Expr:
        if self in bounds.misfits:
            return assigned(self.alone(), target, is_jml=self.is_jml)
        if variables_in(bounds.apply(self._chosen.result)):
            return conversions.convert(self, target, is_jml=self.is_jml)  # It had no part in those bounds.
        return assigned(self._finish(bounds), target, is_jml=self.is_jml)

    def alone(self) -> Expr:
        bounds = self._chosen.bounds.copy()
        return conversions.solved(bounds, lambda: self._finish(bounds))

    def _finish(self, bounds: Bounds) -> Expr:
        chosen, targets = self._chosen, self._chosen.targets
        if bounds.is_unsure:
            targets = [without_guesses(each) for each in targets]
        passed = [
            conversions.finish(argument, target, bounds, is_jml=self.is_jml)
            for argument, target in zip(self._arguments, targets, strict=True)
        ]
        method = chosen.signature.method
        if bounds.is_unsure:
            # Whatever the type arguments are, the values must be those that the erased method takes.
            erased = overloads.erased_targets(chosen, len(passed))
            passed = [conversions.converted(*each) for each in zip(passed, erased, strict=True)]
        if chosen.gathered:
            fixed = len(chosen.signature.parameters) - 1
            passed[fixed:] = [typed.ArrayLiteral(self.span, bounds.apply(chosen.gathered), passed[fixed:])]
        result = self._result(bounds)
        made = self._build(method, passed, capture(result))
        if next(islice(parts(result), _LARGEST, None), None):
            return Invalid(self.span, UNKNOWN, unsupported(self.span, "a type of this size"), [made])
        if isinstance(made, typed.Call | typed.New):
            made.throws = tuple(map(bounds.apply, chosen.throws))
        return made

    def _result(self, bounds: Bounds) -> Type:
        chosen = self._chosen
        result = bounds.apply(bounds.results.get(self, chosen.result))
        if bounds.is_unsure:
            result = without_guesses(chosen.result)
        # A raw argument erases the result. javac does that last, so it sees raw arguments that only inference shows.
        relations = Relations()
        for argument, target in zip(self._arguments, chosen.targets, strict=True):
            if isinstance(argument, Expr) and chosen.signature.variables:
                relations.is_subtype(argument.type, bounds.apply(target), allows_raw=True)
        return erasure(result) if relations.is_unchecked or chosen.bounds.is_unchecked else result


def invoke(
    scope: Scope,
    node: tree.Node,
    candidates: Sequence[Signature],
    arguments: Sequence[Argument],
    build: Build,
    *,
    explicit: Sequence[Type] = (),
    through: Type | None = None,
    before: Sequence[Expr] = (),
    is_subclass: bool = False,
) -> Expr | Poly:
    """`through` is the type before the dot, and `before` are the parts of the call other than its arguments.

    With `is_subclass`, protected methods may be used: a constructor by an anonymous class, or `clone` on an array.
    """
    usable = [
        each
        for each in candidates
        if members.is_accessible(each.method, scope.owner, through)
        or (is_subclass and "protected" in each.method.modifiers)
    ]
    if not scope.is_jml:
        usable = [each for each in usable if "model" not in each.method.modifiers or scope.owner.is_library]
    chosen = overloads.choose(usable, arguments, explicit)
    if scope.is_jml and not chosen:
        # A contract may name what is private, and pass a `\bigint` that is checked to fit.
        visible = [each for each in candidates if each in usable or not each.method.owner.is_library]
        for small in (BIGINT, LONG, INT):
            narrowed = [_narrowed(each, small) for each in arguments]
            if chosen := overloads.choose(visible, narrowed, explicit):
                arguments = narrowed
                break
    if len(chosen) != 1:
        return _mismatch(scope, node, candidates, chosen, list(map(untargeted, arguments)), before)
    invocation = _Invocation(scope, node, chosen[0], before, arguments, build)
    is_open = variables_in(chosen[0].result) and not chosen[0].bounds.is_unchecked
    return invocation if is_open and invocation.depth + scope.lambda_depth < _DEEPEST else invocation.alone()


def _narrowed(argument: Argument, small: Type) -> Argument:
    return (
        conversions.converted(argument, small) if isinstance(argument, Expr) and argument.type is BIGINT else argument
    )


def untargeted(argument: Argument) -> Expr:
    """An argument of a call that could not be resolved, for the sake of what is inside it."""
    return conversions.convert(argument, UNKNOWN, is_jml=False)


def _mismatch(
    scope: Scope,
    node: tree.Node,
    candidates: Sequence[Signature],
    chosen: list[Applicable],
    arguments: list[Expr],
    before: Sequence[Expr],
) -> Invalid:
    method = candidates[0].method
    shown = f"`{method.name}({', '.join('...' if each.type is UNKNOWN else str(each.type) for each in arguments)})`"
    is_vague = any(isinstance(each, ClassType) and each.arguments for value in arguments for each in parts(value.type))
    is_vague |= any(each.bounds.is_unsure for each in chosen)
    if is_vague or any(each.method.owner.is_library or each.method.owner.unknown_ancestor for each in candidates):
        found = scope.unsupported(node, f"{shown} of `{method.owner.name}`")
    else:
        found = scope.error(node, f"the call {shown} is ambiguous" if chosen else f"no method matches {shown}")
    found.parts = [*before, *arguments]
    if typed.refusals(*found.parts):
        found.refusal = None
    return found


# Methods


@types(tree.Call)
def _call(scope: Scope, node: tree.Call) -> Expr | Poly:
    if node.name.startswith("\\"):
        return specifications.function(scope, node)
    if node.name in ("this", "super"):
        return scope.error(node, f"`{node.name}(...)` must be the first statement of a constructor")
    scope = scope.but(is_frame=False) if scope.is_frame else scope
    before = names.qualifier(scope, node.target) if node.target else None
    arguments = [scope.poly(each) for each in node.arguments]
    explicit = [scope.resolve(each) for each in node.type_arguments]
    if before is None:
        return _unqualified(scope, node, arguments, explicit)
    is_super = isinstance(node.target, tree.This) and node.target.is_super
    return call_on(scope, node, before, node.name, arguments, explicit, is_super=is_super)


def methods_of(holder: Type, name: str, *, is_jml: bool = False) -> list[Signature]:
    classes = [capture(each) for each in classes_of(holder)]
    if isinstance(upper_bound(holder), ArrayType):
        classes = [library.lang("Object").raw]
    found = {
        method: members.signature(method, each) for each in classes for method in _named(symbol_of(each), name, is_jml)
    }
    return [each for method, each in found.items() if not any(method in members.overridden(m)[1:] for m in found)]


def _named(owner: ClassSymbol, name: str, is_jml: bool) -> list[MethodSymbol]:
    """A contract may call what a superclass keeps private."""
    found = members.find_methods(owner, name)
    hidden = (each.declared_methods(name) for each in owner.ancestors if is_jml and not each.is_library)
    return found or next(filter(None, hidden), [])


def call_on(
    scope: Scope,
    node: tree.Node,
    before: Expr | Type,
    name: str,
    arguments: Sequence[Argument],
    explicit: Sequence[Type] = (),
    *,
    is_super: bool = False,
) -> Expr | Poly:
    """A call with a value or a class before its dot."""
    target, holder = (before, before.type) if isinstance(before, Expr) else (None, before)
    parts = list(filter(None, [target]))
    if target and jml_values.kind_of(holder):
        return jml_values.method(scope, node, target, name, [alone(each) for each in arguments])
    candidates = methods_of(holder, name, is_jml=scope.is_jml)
    is_incomplete = any(each.symbol.unknown_ancestor for each in classes_of(holder))
    if not candidates or (is_incomplete and not _is_exact_match(candidates, arguments)):
        refusal = names.unknown_member(scope, _name_of(node, name), "method", name, holder, *parts).refusal
        parts += map(untargeted, arguments)
        return typed.UnknownCall(scope.span(node), UNKNOWN, refusal, parts, holder, name, target is not None)
    is_array = isinstance(upper_bound(holder), ArrayType)

    def build(method: MethodSymbol, passed: list[Expr], type: Type) -> Expr:
        if not (method.is_static or target):
            return scope.error(node, f"the method `{name}` is not static", *passed)
        type = capture(special_result(method, holder) or type)
        return typed.Call(scope.span(node), type, target, method, passed, is_super)

    through = None if is_super else holder
    return invoke(
        scope,
        node,
        candidates,
        arguments,
        build,
        explicit=explicit,
        through=through,
        before=parts,
        is_subclass=is_array,
    )


def special_result(method: MethodSymbol, holder: Type) -> Type | None:
    """The result type of `getClass` and of an array's `clone`, which depends on the receiver (JLS 15.12.3)."""
    if method.owner.is_root and method.name == "getClass":
        return ClassType(library.lang("Class"), (Wildcard(upper=erasure(holder)),))
    return holder if method.name == "clone" and isinstance(upper_bound(holder), ArrayType) else None


def _name_of(node: tree.Node, name: str) -> tree.Node:
    return tree.Node(node.name_start, node.name_start + len(name)) if isinstance(node, tree.Call) else node


def _is_exact_match(candidates: Sequence[Signature], arguments: Sequence[Argument]) -> bool:
    """Whether no overload in a supertype that is not known could be more specific. It may override one of `Object`."""
    given = tuple(erasure(each.type) if isinstance(each, Expr) else None for each in arguments)
    return any(tuple(map(erasure, each.parameters)) == given and not each.method.owner.is_root for each in candidates)


def _unqualified(scope: Scope, node: tree.Call, arguments: list[Argument], explicit: list[Type]) -> Expr | Poly:
    name = node.name
    for is_lenient in (False, True) if scope.is_jml else (False,):
        for level in names.levels(scope):
            if candidates := methods_of(level.owner.generic, name, is_jml=is_lenient):
                return _call_at(scope, node, level, candidates, arguments, explicit)
            if names.hides_unknown_members(level.owner):
                break
        else:
            for holders in names.imported_from(scope, name):
                found = {
                    m: members.signature(m, each.raw) for each in holders for m in members.find_methods(each, name)
                }
                if candidates := [each for each in found.values() if each.method.is_static]:
                    return _call_at(scope, node, names.Level(holders[0], False, None), candidates, arguments, explicit)
    missing = names.unknown_name(scope, _name_of(node, name), "method", name)
    missing.span, missing.parts = scope.span(node), list(map(untargeted, arguments))
    return missing


def _call_at(
    scope: Scope,
    node: tree.Call,
    level: names.Level,
    candidates: list[Signature],
    arguments: list[Argument],
    explicit: list[Type],
) -> Expr | Poly:
    if names.hides_unknown_members(level.owner) and not _is_exact_match(candidates, arguments):
        return call_on(scope, node, level.owner.generic, node.name, arguments)

    def build(method: MethodSymbol, passed: list[Expr], type: Type) -> Expr:
        type = capture(special_result(method, level.owner.raw) or type)
        target = None if method.is_static else names.this(scope, node, level)
        return typed.Call(scope.span(node), type, target, method, passed)

    return invoke(scope, node, candidates, arguments, build, explicit=explicit)


# Constructors


def constructors(made: ClassType, *, infers: bool = False) -> list[Signature]:
    """Each has the class as its result. With `infers`, as for `<>`, it takes the class's type parameters too."""
    owner, found = symbol_of(made), []
    if infers:
        around = made.arguments or owner.variables[: len(owner.variables) - len(owner.own_variables)]
        made = ClassType(owner, (*around, *owner.own_variables))
    for method in (library.lang("Object") if owner.is_interface else owner).declared_methods(CONSTRUCTOR):
        seen = members.signature(method, made)
        found.append(seen._replace(variables=(*(owner.own_variables if infers else ()), *seen.variables), result=made))
    return found


def constructor_call(scope: Scope, node: tree.Node, written: tree.Call | None) -> Expr:
    """`this(...)` or `super(...)`. Where neither is written, `super()` is meant."""
    owner, is_own = scope.owner, written is not None and written.name == "this"
    made = owner.generic if is_own else owner.supertypes[0]
    arguments = [scope.poly(each) for each in written.arguments] if written else []
    if written and written.target:
        return scope.unsupported(node, "`super(...)` on another outer instance", *map(untargeted, arguments))
    if made.symbol.is_unknown:
        return scope.unsupported(owner.declaration.superclass or node, f"the class `{made.symbol.name}`")

    def build(method: MethodSymbol, passed: list[Expr], _: Type) -> Expr:
        return typed.Call(scope.span(node), VOID, typed.This(scope.span(node), made, owner), method, passed, True)

    return alone(invoke(scope, node, constructors(made), arguments, build))


@types(tree.New)
def _new(scope: Scope, node: tree.New) -> Expr | Poly:
    outer = scope.expression(node.outer) if node.outer else None
    arguments = [scope.poly(each) for each in node.arguments]
    found = typenames.member_type(outer.type, node.type.name) if outer else typenames.find_dotted(node.type.name, scope)
    if found is None or (isinstance(found, ClassType) and found.symbol.is_unknown):
        missing = scope.unsupported(node, f"the class `{node.type.name}`")
        missing.parts = [*filter(None, [outer]), *map(untargeted, arguments)]
        return missing
    owner = found.sort
    if not (isinstance(found, ClassType) and isinstance(owner, ClassSymbol)) or (
        owner.is_enum or (owner.is_abstract and not node.body)
    ):
        return scope.error(node, f"`{node.type.name}` cannot be instantiated", *map(untargeted, arguments))
    if not node.type.is_diamond:
        written = typenames.with_arguments(found, node.type.arguments, scope) if outer else scope.resolve(node.type)
        found = written if isinstance(written, ClassType) else found
    return construct(scope, node, found, arguments, outer=outer, body=node.body, infers=node.type.is_diamond)


def construct(
    scope: Scope,
    node: tree.Node,
    made: ClassType,
    arguments: Sequence[Argument],
    *,
    outer: Expr | None = None,
    body: tree.Class | None = None,
    infers: bool = False,
) -> Expr | Poly:
    around = symbol_of(made).enclosing_class
    if around and not outer:
        outer = names.enclosing(scope, node, around)

    def build(method: MethodSymbol, passed: list[Expr], type: Type) -> Expr:
        anonymous = None
        if body and isinstance(type, ClassType):
            anonymous = local_class(scope, body)
            anonymous.supertypes = (library.lang("Object").raw, type) if type.symbol.is_interface else (type,)
            type = anonymous.generic
        return typed.New(scope.span(node), type, outer, method, passed, anonymous)

    candidates = constructors(made, infers=infers)
    if not candidates:
        return scope.error(node, f"`{made.symbol.name}` cannot be instantiated", *map(untargeted, arguments))
    return invoke(scope, node, candidates, arguments, build, through=made, is_subclass=body is not None)


def local_class(scope: Scope, declaration: tree.Class) -> ClassSymbol:
    symbol = ClassSymbol(scope.file, declaration, scope.owner, scope)
    symbol.is_inner &= not scope.is_static
    if declaration.name:
        symbol.block = scope.declaring([symbol])
    return symbol


# Arrays


@types(tree.NewArray)
def _new_array(scope: Scope, node: tree.NewArray) -> Expr:
    type = scope.resolve(node.type)
    if node.init:
        made = scope.expect(node.init, type)
        made.span = scope.span(node)
        return made
    return typed.NewArray(scope.span(node), type, [scope.expect(each, INT) for each in node.sizes])


@types(tree.ArrayInit)
class _ArrayInitializer(Poly):
    def __init__(self, scope: Scope, node: tree.ArrayInit) -> None:
        self.span, self.is_jml, self._scope, self._node = scope.span(node), scope.is_jml, scope, node

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        return isinstance(target, ArrayType)

    def finish(self, target: Type, bounds: Bounds) -> Expr:
        if not isinstance(target, ArrayType):
            return self._scope.error(self._node, f"`{target}` is no array type")
        items = [self._scope.expect(each, target.element) for each in self._node.items]
        return typed.ArrayLiteral(self.span, target, items)

    def alone(self) -> Expr:
        return self._scope.error(self._node, "an array initializer needs a declared type")


def element_type(iterable: Type) -> Type | None:
    """The type of the elements in a for-each loop over it, or `None` if no loop can go over it."""
    bound = upper_bound(iterable)
    if isinstance(bound, ArrayType):
        return bound.element
    seen = as_super(capture(bound), library.lang("Iterable"))
    if seen is None:
        is_vague = iterable is UNKNOWN or any(each.symbol.unknown_ancestor for each in classes_of(bound))
        return UNKNOWN if is_vague else None
    return seen.arguments[0] if seen.arguments else library.lang("Object").raw
