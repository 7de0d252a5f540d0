"""The functions that stand for code: method bodies, constructors and static initializers."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import NOTHING, Const, Routine
from locfaults.ir.graph import Return
from locfaults.ir.types import VOID, OpaqueType, Type
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower import assignments, calls, conversions, names, specifications, statements
from locfaults.java.lower.context import Context, Local, Math, Past, Value
from locfaults.java.lower.roots import root
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.options import Overflow

_CODE_MATH: dict[str, Math] = {"code_java_math": "wrap", "code_safe_math": "check", "code_bigint_math": "exact"}


def refuse(owner: ClassSymbol, note: tree.Note | None) -> None:
    """A syntax error costs each method that reaches its text."""
    if note:
        raise Refusal(owner.at(note), note.code, note.message)


def enter(cx: Context, method: MethodSymbol, *, with_this: bool = True) -> None:
    """Give the function the parameters of a method, after `this`."""
    cx.method = method
    if with_this and not method.is_static:
        cx.this = cx.code.parameter(method.owner)
    for parameter in method.parameters:
        type = cx.resolve(parameter.type)
        nullable = method.is_nullable(parameter.modifiers, parameter.type)
        local = cx.scope[parameter.name] = Local(cx.code.parameter(type), type, nullable)
        local.is_final = "final" in parameter.modifiers
        local.arguments = cx.type_arguments(parameter.type)
        # The method under check gets no null here, and each assignment in it is checked.
        local.is_never_null = cx.is_checked and not nullable
    cx.pasts[""] = Past(cx.code, dict(cx.scope))


def body(cx: Context, method: MethodSymbol) -> None:
    declaration = method.declaration
    assert declaration.body
    refuse(method.owner, declaration.error)
    enter(cx, method)
    if method.owner.is_library:
        cx.math = "wrap"
    elif "model" in method.modifiers:
        cx = specifications.in_clause(cx, method.name_node)
    else:
        cx.math = _math(method, cx.shared.overflow)
    _confirm_arguments(cx, method)
    rest = _construct(cx, method, declaration.body) if method.is_constructor else declaration.body.statements
    statements.sequence(cx.nested(), rest)
    if declaration.is_compact:
        for name, local in cx.scope.items():
            assert cx.this
            cx.code.emit(core.Store(names.member(cx, cx.this, method.owner, method.owner.fields[name]), local.var))
    if method.result is not VOID:
        # The compiler rules this out; only a forced branch gets here.
        cx.stop(declaration, "exclude", "missing-return")
    cx.code.close(Return(NOTHING))


def _math(method: MethodSymbol, overflow: Overflow) -> Math:
    """An option that turns the overflow checks off wins over a modifier, except over `code_java_math`."""
    mode = method.modifier(*_CODE_MATH)
    return _CODE_MATH[mode] if mode and (overflow == "check" or mode == "code_java_math") else overflow


def _confirm_arguments(cx: Context, method: MethodSymbol) -> None:
    """An override such as `compareTo(Coin)` can be reached through a method whose parameter is erased to `Object`."""
    for inherited in method.lineage[1:]:
        for parameter, erased in zip(method.parameters, inherited.parameter_types, strict=True):
            local = cx.scope[parameter.name]
            if local.type is not erased and local.type.bounds is None and isinstance(local.type, ClassSymbol):
                conversions.confirm(cx, Value(local.var, erased), local.type, parameter)


def _construct(cx: Context, method: MethodSymbol, block: tree.Block) -> list[tree.Stmt]:
    """What a constructor does before its own statements, which are returned."""
    owner, written = method.owner, block.statements
    assert cx.this
    this = Value(cx.this, owner, may_be_null=False)
    first = written[0].expression if written and isinstance(written[0], tree.Evaluate) else None
    call = first if isinstance(first, tree.Call) and first.name in ("this", "super") else None
    node = call or method.name_node
    inner = statements.at_point(cx, node) if call else cx
    if call and call.name == "this":
        calls.construct(inner, owner, this, call.arguments, node)
        return written[1:]
    if owner.superclass:
        calls.construct(inner, owner.superclass, this, call.arguments if call else [], node)
    elif owner.declaration.superclass:
        raise cx.unsupported(owner.declaration.superclass, f"the class `{owner.declaration.superclass.name}`")
    _initialize(cx.but(scope={}), owner, this)
    return written[1:] if call else written


def _initialize(cx: Context, owner: ClassSymbol, this: Value | None) -> None:
    """The initializers of the instance, or of the class's final static fields, in the order of the text."""
    members: list[tree.Variable | tree.Initializer] = [*owner.declaration.fields, *owner.declaration.initializers]
    for each in sorted(members, key=lambda member: member.start):
        if isinstance(each, tree.Initializer):
            if each.is_static == (this is None):
                cx.statement(each.body)
        elif (field := owner.fields[each.name]).is_static == (this is None) and (this or field.is_final):
            _initialize_field(cx, field, this)


def _initialize_field(cx: Context, field: FieldSymbol, this: Value | None) -> None:
    declaration = field.declaration
    if declaration.init is None or field.is_model or assignments.is_idle(cx, field.type, declaration.init):
        return
    if field.is_static and isinstance(field.type, OpaqueType):
        return  # Such as a logger. A static block that reads it is refused there.
    inner = specifications.in_clause(cx, declaration) if field.is_for_jml else statements.at_point(cx, declaration)
    inner.method = None
    value = root(inner, declaration.init, "value", lambda c, node: assignments.initial_value(c, node, field.type))
    name = tree.Name(declaration.start, declaration.start + len(field.name), field.name)
    names.store(inner, names.Place(name, field.type, field.nullable, field=field, holder=this), value, declaration.init)


def initializer(cx: Context, subject: FieldSymbol | ClassSymbol) -> None:
    """Gives a final static field its value; or all of a class's, where a static block has a part in that."""
    if isinstance(subject, FieldSymbol):
        _initialize_field(cx, subject, None)
    else:
        cx.code.uses.limits[f"the static fields of `{subject.name}` as they were initialized"] = None
        _initialize(cx, subject, None)


def enum_constants(cx: Context, enum: ClassSymbol) -> None:
    for field in enum.fields.values():
        if not field.is_static:
            column = cx.code.variable(field.type.array)
            cx.code.emit(core.NewArray(column, field.type.array, Const(len(enum.constants))))
            cx.code.emit(core.Store(core.Static(names.enum_column(cx, field)), column))
    for ordinal, constant in enumerate(enum.declaration.constants):
        instance = Value(Const(ordinal), enum, may_be_null=False)
        calls.construct(statements.at_point(cx, constant), enum, instance, constant.arguments, constant)


def forward(cx: Context, callee: Routine, result: Type) -> None:
    """Return what another function returns for the same arguments."""
    cx.code.close(Return(cx.code.call(callee, *cx.code.parameters, result=result)))
