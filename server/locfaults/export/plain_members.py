"""The members of the user's classes that only store or fetch fields, and so can stand in for reflection."""

from __future__ import annotations

from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import members, names, typed, typer
from locfaults.java.semantic.program import SourceFile
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol


def getters(field: FieldSymbol) -> list[MethodSymbol]:
    """The methods that return it and do nothing else, in whichever subclass they are called."""
    owner = field.owner
    subclasses = owner.file.program.subclasses(owner) if isinstance(owner.file, SourceFile) else ()
    return [
        method
        for method in members.all_methods(owner)
        if not (method.parameters or method.throws or "model" in method.modifiers)
        and (method.is_static, method.result.sort) == (field.is_static, field.sort)
        and _own_field(returned(method)) is field
        and (method.is_static or all(members.implementation(each, method) is method for each in subclasses))
    ]


def returned(method: MethodSymbol) -> typed.Expr | None:
    """The expression that the method returns, if its body is one `return`."""
    match typer.body(method).statements if method.declaration.body else None:
        case [typed.Return(value=typed.Root() as root)]:
            return root.value
    return None


def storing_constructors(owner: ClassSymbol) -> dict[MethodSymbol, list[FieldSymbol]]:
    """The constructors that can neither fail nor touch another object, each with the fields that get its arguments."""
    if owner.is_inner or not all(map(_is_harmless, typer.initializers(owner, False))):
        return {}
    found = {each: _stored(each) for each in owner.declared_methods(CONSTRUCTOR) if "model" not in each.modifiers}
    return {each: fields for each, fields in found.items() if fields is not None}


def _stored(constructor: MethodSymbol) -> list[FieldSymbol] | None:
    body = typer.body(constructor)
    if body.first_call and not _calls_plain_super(body.first_call.root.value, constructor.owner):
        return None
    stored = {}
    for statement in body.statements:
        write = statement.root.value if isinstance(statement, typed.Evaluate) else None
        if not (isinstance(write, typed.Assign) and (field := _own_field(write.target)) and not field.is_static):
            return None
        if isinstance(write.value, typed.LocalRef) and write.value.local not in stored:
            stored[write.value.local] = field
        elif not _is_plain_value(write.value) or field in stored.values():
            return None
    fields = [stored[each] for each in constructor.parameters if each in stored]
    return fields if len(set(fields)) == len(constructor.parameters) else None


def _calls_plain_super(call: typed.Expr, owner: ClassSymbol) -> bool:
    if not isinstance(call, typed.Call) or call.arguments or call.method.owner is owner:
        return False
    above = call.method.owner
    return above.is_root if above.is_library else call.method in storing_constructors(above)


def _own_field(node: typed.Expr | None) -> FieldSymbol | None:
    if isinstance(node, typed.FieldRef) and (node.target is None or isinstance(node.target, typed.This)):
        return node.field
    return None


def _is_harmless(initializer: FieldSymbol | typed.Stmt) -> bool:
    if not isinstance(initializer, FieldSymbol):
        return False
    root = None if initializer.is_for_jml else names.initializer(initializer)
    return root is None or _is_plain_value(root.value)


def _is_plain_value(node: typed.Expr) -> bool:
    """A constant, an empty collection or an array of a fixed size."""
    match typed.unconverted(node):
        case typed.New(arguments=[], anonymous=None) as new:
            return new.constructor.owner.is_library
        case typed.NewArray(sizes=sizes):
            return all(isinstance(each.constant, int) and each.constant >= 0 for each in sizes)
        case value:
            return isinstance(value, typed.Literal) or value.constant is not None
