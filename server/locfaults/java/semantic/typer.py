"""The typed tree of each part of a class: `body`, `initializers`, `constant_call` and `names.initializer`.

Each is made once, when it is first asked for. `contracts.py` does the same for JML.
"""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java import tree
from locfaults.java.semantic import alternatives, calls, lambdas, names, operators, statements, typed
from locfaults.java.semantic.conversions import alone
from locfaults.java.semantic.members import once
from locfaults.java.semantic.scope import Scope, finds_captures, symbols_of
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.typed import Body, Expr, Role

_RULE_MODULES = (alternatives, lambdas, operators)  # Importing them registers their rules.


def method_scope(method: MethodSymbol) -> Scope:
    scope = Scope(method.owner, method, is_static=method.is_static).declaring(method.parameters)
    return scope.but(returns=method.result, has_old=True, is_jml="model" in method.modifiers)


@once
def body(method: MethodSymbol) -> Body:
    """Of a method that has one in the text, or of an implicit constructor."""
    block, scope, first_call = method.declaration.body, method_scope(method), None
    assert block
    written, owner = block.statements, method.owner
    if method.is_constructor:
        first = written[0].expression if written and isinstance(written[0], tree.Evaluate) else None
        if isinstance(first, tree.Call) and first.name in ("this", "super"):
            first_call, written = _constructor_call(scope, first), written[1:]
        elif owner.superclass and not (owner.superclass.is_root or owner.is_enum or owner.is_record):
            first_call = _constructor_call(scope, tree.Expr(method.span.start, method.span.end))
    return Body(scope.span(block), first_call, statements.sequence(scope, written)[0])


def _constructor_call(scope: Scope, node: tree.Expr) -> typed.Evaluate:
    def rule(inner: Scope, written: tree.Expr) -> Expr:
        return calls.constructor_call(inner, written, written if isinstance(written, tree.Call) else None)

    return typed.Evaluate(scope.span(node), scope.root(node, Role.EFFECT, scope.span(node), rule))


@once
def initializers(owner: ClassSymbol, is_static: bool) -> list[FieldSymbol | typed.Stmt]:
    """The fields that have an initializer and the initializer blocks, in the order of the text."""
    scope = Scope(owner, None, is_static=is_static)
    fields = [each for each in owner.fields.values() if each.is_static == is_static and each.declaration.init]
    blocks = [scope.statement(each.body)[0] for each in owner.declaration.initializers if each.is_static == is_static]
    return sorted([*fields, *blocks], key=lambda each: each.span.start)


@once
def constant_call(field: FieldSymbol) -> Expr:
    """The creation of an enum's constant."""
    owner = field.owner
    assert field.ordinal is not None
    scope, written = Scope(owner, None, is_static=True), owner.declaration.constants[field.ordinal]
    arguments = [scope.poly(each) for each in written.arguments]
    return alone(calls.construct(scope, written, owner.raw, arguments, body=written.body))


@finds_captures
def _captured(block: Scope, inner: ClassSymbol) -> list[Local]:
    around = {each for level in names.levels(block) if level.block for each in symbols_of(level.block.visible)}
    return [each for each in locals_read(_code(inner)) if each in around]


def locals_read(code: Iterable[typed.Node]) -> list[Local]:
    """The locals that some code names, or that the local and anonymous classes that it instantiates do."""
    found: dict[Local, None] = {}
    pending, seen = list(code), set[ClassSymbol]()
    while pending:
        for node in typed.walk(pending.pop()):
            if isinstance(node, typed.LocalRef):
                found[node.local] = None
            elif isinstance(node, typed.New):
                made = {*(node.anonymous or node.constructor.owner).ancestors} - seen
                seen |= made
                pending += [part for each in made if each.nearest_block for part in _code(each)]
    return sorted(found, key=lambda each: (each.span.order, each.name))


def _code(owner: ClassSymbol) -> list[typed.Node]:
    """All that can run with an instance of a class."""
    parts = (each if isinstance(each, typed.Node) else names.initializer(each) for each in initializers(owner, False))
    methods = [each for group in owner.methods.values() for each in group]
    return [*filter(None, parts), *(body(each) for each in methods if each.declaration.body)]
