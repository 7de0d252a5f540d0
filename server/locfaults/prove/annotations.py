"""What the user has written for a proof: the specifications of loops, and the contracts of recursive methods."""

from __future__ import annotations

from collections.abc import Collection

from locfaults.ir.task import Task
from locfaults.java.lower.linker import runs_body
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.source import Span


def is_specified(loop: object) -> bool:
    """Whether it is a loop with an invariant. A measure alone does not ask for a proof of the rest."""
    return isinstance(loop, typed.Loop | typed.ForEach) and bool(loop.specification.invariants)


def has_loop_invariants(method: MethodSymbol) -> bool:
    return method.declaration.has_jml and any(map(is_specified, typed.walk(typer.body(method))))


def has_recursive_contract(method: MethodSymbol, task: Task) -> bool:
    is_recursive = any(runs_body(task, each) is method for each in task.recursive)
    return is_recursive and any(each.ensures for each in contracts.cases(method))


def are_named_in_clauses(methods: Collection[MethodSymbol]) -> bool:
    """Whether their own contracts or their own loops' specifications call one of them."""
    loops = (each for each in typed.walk(*map(typer.body, methods)) if isinstance(each, typed.LoopSpecification))
    nodes = typed.walk(*(case for each in methods for case in contracts.cases(each)), *loops)
    return any(isinstance(each, typed.Call) and each.method in methods for each in nodes)


def is_measure_of(method: MethodSymbol, span: Span) -> bool:
    return any(each.span == span for case in contracts.cases(method) for each in case.measures)
