"""Symbols as a Java programmer would declare them."""

from __future__ import annotations

import re
from collections.abc import Callable

from locfaults.java.semantic import contracts, members
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.types import Primitive, Type, TypeVariable
from locfaults.source import Span

_MARGIN = re.compile(r"[\r\n]\s*(?://)?@*")


def of_type(type: Type) -> str:
    return str(type.captures if isinstance(type, TypeVariable) and type.captures else type).replace("capture of ", "")


def of_local(local: Local) -> str:
    return f"{_nullness(local.type, local.nullable)}{of_type(local.type)} {local.name}"


def of_field(field: FieldSymbol, type: Type) -> str:
    flags = {
        "static": field.is_static,
        "final": field.is_final,
        "ghost": field.is_for_jml and not field.is_model,
        "model": field.is_model,
    }
    modifiers = "".join(f"{word} " for word, is_set in flags.items() if is_set)
    return f"{modifiers}{_nullness(type, field.nullable)}{of_type(type)} {field.owner.name}.{field.name}"


def of_class(owner: ClassSymbol) -> str:
    variables = ", ".join(each.name for each in owner.own_variables)
    kind = "enum" if owner.is_enum else owner.declaration.kind
    return f"{kind} {owner.qualified_name}" + (f"<{variables}>" if variables else "")


def of_method(signature: Signature) -> str:
    method = signature.method
    flags = {"static": method.is_static, "model": "model" in method.modifiers, "pure": is_pure(method)}
    modifiers = "".join(f"{word} " for word, is_set in flags.items() if is_set)
    nullness = _nullness(signature.result, method.returns_nullable and not method.owner.is_library)
    return f"{modifiers}{nullness}{of_type(signature.result)} {method.owner.name}.{method.name}{parameters(signature)}"


def parameters(signature: Signature) -> str:
    """The JDK's have no names."""
    method, types = signature.method, list(map(of_type, signature.parameters))
    if method.is_varargs:
        types[-1] = types[-1].removesuffix("[]") + "..."
    if not method.owner.is_library:
        types = [f"{type} {each.name}" for type, each in zip(types, method.parameters, strict=True)]
    return f"({', '.join(types)})"


def is_pure(method: MethodSymbol) -> bool:
    return not method.owner.is_library and members.is_pure(method)


def contract(method: MethodSymbol, original: Callable[[Span], Span]) -> list[str]:
    """Its own and its inherited cases as they are written, one clause on each line."""
    lines: list[str] = []
    for written_on, case in [] if method.owner.is_library else contracts.written_cases(method):
        owner = written_on.owner
        lines += ["also"] if lines else []
        lines += [] if written_on is method else [f"// from {owner.name}"]
        lines += [owner.at(case.heading).text] if case.heading else []
        texts = (" ".join(_MARGIN.sub(" ", original(owner.at(each)).text).split()) for each in case.clauses)
        lines += [each.rstrip("; ") + ";" for each in texts]
    return lines


def _nullness(type: Type, is_nullable: bool) -> str:
    return "nullable " if is_nullable and not isinstance(type, Primitive) and str(type)[0] != "\\" else ""
