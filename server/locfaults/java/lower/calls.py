"""Calls and object creation: the methods that need no declaration, and what a caller must establish."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import Const, Routine, op
from locfaults.ir.types import BOOLEAN, INT, ArrayType, OpaqueType, Type
from locfaults.java import generics, tree
from locfaults.java.lower import conversions, invariants, names, operators, overloads, specifications, strings
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.conversions import convert, dereference
from locfaults.java.symbols import ClassSymbol, Intersection, MethodSymbol
from locfaults.java.walk import has_effects

_OBJECT_METHODS = ("toString", "hashCode", "getClass", "clone", "wait", "notify", "notifyAll", "finalize")
"""Every class has these, but they are analyzed only where the program declares them."""
_ENUM_METHODS = {"values": 0, "ordinal": 0, "name": 0, "toString": 0, "compareTo": 1, "equals": 1}


@lowers(tree.This)
def _this(cx: Context, node: tree.This) -> Value:
    named = cx.shared.program.find_class(node.qualifier, cx.owner.unit, cx.owner) if node.qualifier else cx.owner
    if named is None:
        raise cx.unsupported(node, f"`{node.qualifier}`")
    value = names.enclosing(cx, named, node, or_subclass=node.is_super)
    if node.is_super and named.declaration.kind != "interface":
        if named.declaration.superclass and not named.superclass:
            raise cx.unsupported(node, f"the class `{named.declaration.superclass.name}`")
        named = named.superclass or cx.library("Object")
    return Value(value.expr, named, may_be_null=False)


@lowers(tree.Call)
def _call(cx: Context, node: tree.Call) -> Value:
    if node.name.startswith("\\"):
        return specifications.function(cx, node)
    if node.name in ("this", "super"):
        raise cx.error(node, f"`{node.name}(...)` must be the first statement of a constructor")
    if _prints(cx, node):
        return strings.discard(cx, node.arguments)
    target = names.qualifier(cx, node.target) if node.target else _implicit_target(cx, node)
    receiver = target if isinstance(target, Value) else None
    if receiver and any(map(has_effects, node.arguments)):
        receiver = cx.hold(receiver)
    arguments = conversions.operands(cx, node.arguments)
    owner = target if isinstance(target, ClassSymbol) else target.type
    if built_in := _built_in(cx, node, owner, receiver, arguments):
        return built_in
    if not isinstance(owner, ClassSymbol):
        raise cx.unsupported(node, f"the method `{node.name}` of `{owner.name}`")
    candidates = owner.find_methods(node.name)
    if not candidates:
        if owner.is_enum or node.name in _OBJECT_METHODS:
            raise cx.unsupported(node, f"the method `{node.name}` of `{owner.name}`")
        raise names.unknown(cx, node, "method", node.name, [owner])
    method = overloads.choose(cx, candidates, arguments, node)
    if method.is_static:
        return invoke(cx, method, None, arguments, node)
    if receiver is None and node.target:
        raise cx.error(node, f"the method `{node.name}` is not static")
    receiver = receiver or names.enclosing(cx, owner, node)
    dereference(cx, receiver, node.target or node)
    is_super = isinstance(node.target, tree.This) and node.target.is_super
    return invoke(cx, method, receiver, arguments, node, dispatch=not is_super)


def _prints(cx: Context, node: tree.Call) -> bool:
    stream = node.target
    if isinstance(stream, tree.Select) and stream.name in ("out", "err") and isinstance(stream.target, tree.Name):
        return stream.target.name == "System" and "System" not in cx.scope
    return node.name == "printStackTrace" and isinstance(stream, tree.Name) and not node.arguments


def _implicit_target(cx: Context, node: tree.Call) -> ClassSymbol:
    visible = list(names.visible_classes(cx, node.name))
    for owner in names.by_access(visible, lambda each: each.find_methods(node.name)):
        is_accessor = any(each.name == node.name for each in owner.declaration.components)
        if owner.find_methods(node.name) or is_accessor or (owner.is_enum and node.name in (*_ENUM_METHODS, "valueOf")):
            return owner
        if owner.declaration.superclass and owner.unknown_parent:
            break  # It may inherit a method of this name, which would hide those around it.
    if node.name in _OBJECT_METHODS:
        return cx.owner
    raise names.unknown(cx, node, "method", node.name, visible)


def _built_in(cx: Context, node: tree.Call, owner: Type, receiver: Value | None, given: list[Value]) -> Value | None:
    """The methods that arrays, enums and records have without a declaration."""
    name = node.name
    if isinstance(owner, ClassSymbol):
        if any(len(each.parameters) == len(given) for each in owner.methods.get(name, ())):
            return None
        if owner.is_enum and name == "values" and not given:
            return _make_array(cx, owner.array, [Value(Const(i), owner) for i in range(len(owner.constants))], node)
        is_accessor = not given and any(each.name == name for each in owner.declaration.components)
        if not (is_accessor or (owner.is_enum and _ENUM_METHODS.get(name) == len(given))):
            return None
        receiver = receiver or names.enclosing(cx, owner, node)
    elif not (receiver and isinstance(owner, ArrayType) and (name, len(given)) in (("clone", 0), ("equals", 1))):
        return None
    dereference(cx, receiver, node.target or node)
    if isinstance(owner, ClassSymbol) and not owner.is_enum:
        field = owner.fields[name]
        component = Value(names.member(cx, receiver.expr, owner, field), field.type)
        return names.as_member(cx, component, field, receiver, node)
    if name == "equals":
        return Value(operators.identical(cx, receiver, given[0], node), BOOLEAN)
    if isinstance(owner, ArrayType):
        copy = cx.code.variable(owner)
        cx.code.emit(core.NewArray(copy, owner, core.Length(receiver.expr), receiver.expr))
        return Value(copy, owner, may_be_null=False, arguments=receiver.arguments)
    if name == "compareTo":
        dereference(cx, given[0], node.arguments[0])
        return Value(op("sub", receiver.expr, convert(cx, given[0], owner, node).expr), INT)
    assert isinstance(owner, ClassSymbol)
    return Value(receiver.expr, INT) if name == "ordinal" else strings.enum_name(cx, receiver, owner, node)


def _make_array(cx: Context, type: ArrayType, items: Sequence[Value], node: tree.Node) -> Value:
    array = cx.code.variable(type)
    cx.code.emit(core.NewArray(array, type, Const(len(items))))
    for index, item in enumerate(items):
        value = convert(cx, item, type.element, node)
        cx.code.emit(core.Store(core.Cell(array, Const(index), type.element), value.expr))
    return Value(array, type, may_be_null=False)


def invoke(
    cx: Context,
    method: MethodSymbol,
    receiver: Value | None,
    arguments: list[Value],
    node: tree.Node,
    *,
    dispatch: bool = False,
) -> Value:
    """Call a method that has been chosen, after the checks that its contract asks of a caller."""
    code, owner = cx.code, method.owner
    code.uses.roots[method] = None
    types, result_type = overloads.signature(cx, method, arguments)
    passed = (*([receiver.expr] if receiver else []), *_pass(cx, method, types, arguments, node))
    if cx.point:
        code.emit(core.Visit(cx.point))
    if method.cases and all(any(each.keyword == "requires" for each in case.clauses) for _, case in method.cases):
        template = "the call `{code}` breaks the precondition of `{name}`"
        site = cx.site("precondition", node, template, name=method.name)
        cx.check(code.call(Routine("admits", method), *passed, result=BOOLEAN, blame=site), site)
    if cx.is_checked and not cx.clause:
        invariants.establish(cx, method, passed, node)
    is_fixed = method.modifiers & {"private", "final"} or "final" in owner.declaration.modifiers or owner.is_enum
    if dispatch and not is_fixed and not (receiver and conversions.is_enum(receiver.type)):
        assert receiver
        callee = Routine("dispatch", method, owner if isinstance(receiver.type, Intersection) else receiver.type)
        if owner.is_library and owner.is_abstract:
            code.uses.limits[f"`Integer` standing for any `{owner.name}` input"] = None
    elif receiver and conversions.is_enum(receiver.type) and (not owner.is_enum or not method.declaration.body):
        raise cx.unsupported(node, f"the inherited or abstract method `{method.name}` of an enum")
    else:
        # The library is lowered anew for each call, so that what fails in it fails there.
        variant = (cx.span(node), overloads.library_generic(method, arguments)) if owner.is_library else None
        callee = Routine("body", method, variant)
    result = code.variable(result_type)
    if cx.clause and not (method.is_pure or method.is_constructor or owner.is_library or cx.method is method):
        mark = code.mark()
        code.emit(core.Call(result, callee, passed, cx.clause))
        code.emit(core.CheckFrame(mark, (), cx.site("frame", node, "`{code}` changes the state")))
    else:
        code.emit(core.Call(result, callee, passed, cx.clause))
    known = overloads.result_type(cx, method, receiver, arguments)
    return conversions.specialize(cx, Value(result, result_type), known, node) if known else Value(result, result_type)


def _pass(
    cx: Context, method: MethodSymbol, types: list[Type], arguments: list[Value], node: tree.Node
) -> list[core.Expr]:
    written = node.arguments if isinstance(node, tree.Call | tree.New | tree.EnumConstant) else []
    if overloads.gathers(cx, method, types, arguments):
        assert isinstance(types[-1], ArrayType)
        fixed = len(types) - 1
        arguments, written = [*arguments[:fixed], _make_array(cx, types[-1], arguments[fixed:], node)], written[:fixed]
    checks_nullness = (cx.is_checked or cx.clause) and method.cases
    passed = []
    for index, (argument, type, parameter) in enumerate(zip(arguments, types, method.parameters, strict=True)):
        source = written[index] if index < len(written) else node
        value = convert(cx, argument, type, source)
        value = cx.soft(value, "") if type.bounds else value
        if checks_nullness and not method.is_nullable(parameter.modifiers, parameter.type):
            conversions.forbid_null(cx, value, source, f"the parameter `{parameter.name}`")
        passed.append(value.expr)
    return passed


@lowers(tree.New)
def _new(cx: Context, node: tree.New) -> Value:
    outer = cx.value(node.outer) if node.outer else None
    type = outer.type.classes.get(node.type.name) if outer and isinstance(outer.type, ClassSymbol) else None
    made = type or cx.resolve(node.type)
    if isinstance(made, OpaqueType):
        raise cx.unsupported(node, f"the class `{made.name}`")
    if conversions.unboxed(made) is not made:
        raise cx.unsupported(node, f"the constructor of `{made.name}`")
    if not isinstance(made, ClassSymbol) or made.is_abstract or made.is_enum:
        raise cx.error(node, f"`{made.name}` cannot be instantiated")
    if outer and node.outer:
        dereference(cx, outer, node.outer)
    instance = allocate(cx, made, outer, node)
    bound, variables = construct(cx, made, instance, node.arguments, node), made.declaration.type_parameters
    instance.arguments = cx.type_arguments(node.type)
    if not instance.arguments and bound.keys() == variables.keys():
        instance.arguments = tuple(map(bound.__getitem__, variables))
    return instance


def allocate(cx: Context, made: ClassSymbol, outer: Value | None, node: tree.Node) -> Value:
    instance = cx.code.variable(made)
    cx.code.emit(core.New(instance, made))
    for ancestor in made.ancestors:
        if ancestor.outer and (link := ancestor.outer_instance):
            if outer and outer.type.is_subtype(link.type):
                around = outer
            else:
                around = names.enclosing(cx, ancestor.outer, node, or_subclass=True)
            # This is no use of the field: an instance that is never asked for its outer one needs none as an input.
            cx.code.emit(core.Store(core.Member(instance, link, made.layout.index(link)), around.expr))
    return Value(instance, made, may_be_null=False)


def construct(
    cx: Context, owner: ClassSymbol, instance: Value, written: list[tree.Expr], node: tree.Node
) -> generics.Bindings:
    """Run the constructor of `owner` that takes these arguments. Returns what they say of its type variables."""
    if owner.is_root or (owner.is_library and owner.is_subtype(cx.library("Throwable"))):
        strings.discard(cx, written)
        return {}
    arguments = conversions.operands(cx, written)
    constructor = overloads.choose(cx, owner.methods["<init>"], arguments, node)
    invoke(cx, constructor, instance, arguments, node)
    return overloads.inferred(cx, constructor, arguments, owner.declaration.type_parameters)
