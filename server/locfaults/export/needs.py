"""What a run needs of its input. A test may be careless about the rest."""

from __future__ import annotations

from locfaults.export.replay import Replay
from locfaults.inputs.domain import Domain
from locfaults.ir.sorts import Sort
from locfaults.java.semantic import contracts, library, members, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.source import Span


def unused_parameters(method: MethodSymbol) -> list[bool]:
    """For each parameter, whether neither the body nor the contract names it."""
    runs, cases = members.body_of(method), contracts.cases(method)
    if not runs.declaration.body or runs.declaration.is_compact:
        return [False] * len(method.parameters)
    named = {local for each in (typer.body(runs), *cases) for local in typed.locals_in(each)}
    spellings = zip(runs.parameters, *(each.method.parameters for each in cases), strict=True)
    return [named.isdisjoint(each) for each in spellings]


def is_opaque(sort: Sort) -> bool:
    """Whether an instance has nothing that the analysis knows, as with an unknown function."""
    return isinstance(sort, ClassSymbol) and (
        sort.is_opaque or (sort.is_library and bool(members.functional_method(sort)))
    )


def fields_read(run: Replay) -> set[FieldSymbol]:
    """The fields that the code may read before it meets something that is not analyzed."""
    nodes = [*run.code, *typed.walk(*run.cases)]
    gaps = [each for each in run.domain.task.uses.gaps if isinstance(each, Span)]
    cut = (each for each in nodes if isinstance(each, typed.Root) and any(map(each.span.holds, gaps)))
    unread = {*typed.walk(*cut), *(each.target for each in nodes if isinstance(each, typed.Assign))}
    return {each.field for each in nodes if isinstance(each, typed.FieldRef) and each not in unread}


def compares_strings(domain: Domain) -> bool:
    """Whether the user's code or clauses apply `==` to what may be two strings."""
    sources, string = domain.task.uses.sources, library.lang("String")
    methods = [each for each in sources if isinstance(each, MethodSymbol) and not each.owner.is_library]
    bodies = [typer.body(each) for each in methods if each.declaration.body]
    cases = [case for each in methods for case in contracts.cases(each)]
    return any(
        isinstance(each, typed.Binary) and all(string.is_subtype(side.type.sort) for side in (each.left, each.right))
        for each in typed.walk(*bodies, *cases, *(root for root in sources if isinstance(root, typed.Root)))
    )
