"""The exceptions that code declares that it can throw (JLS 11.2): `thrown`. Inference needs those of a lambda."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from locfaults.java.semantic import library, typed
from locfaults.java.semantic.conversions import Poly
from locfaults.java.semantic.subtyping import is_subtype
from locfaults.java.semantic.typed import Expr, Node, Root
from locfaults.java.semantic.types import Type


def thrown(node: Node | Poly | Type, unfinished: Mapping[Root, Expr | Poly]) -> list[Type]:
    """`unfinished` has the values that some roots are yet to get."""

    def of(parts: Iterable[Node | Poly | Type | None]) -> list[Type]:
        return [each for part in parts if part for each in thrown(part, unfinished)]

    match node:
        case Type():
            return [node]
        case Poly():
            return of(node.parts())
        case Root():
            return of([unfinished.get(node, node.value)])
        case typed.Lambda():
            return of([node.receiver])
        case typed.Call() | typed.New():
            return of([*typed.children(node), *node.throws])
        case typed.Throw():
            return of([node.exception, node.exception.type])
        case typed.Try():
            caught = [type for each in node.catches for type in each.types]
            return undeclared(of([*node.resources, node.body]), caught) + of([*node.catches, node.final])
    return of(typed.children(node))


def undeclared(types: Iterable[Type], declared: Sequence[Type]) -> list[Type]:
    """The checked exceptions that none of the declared types covers."""
    covering = [*declared, library.lang("RuntimeException").raw, library.lang("Error").raw]
    return [each for each in types if not any(is_subtype(each, other) for other in covering)]
