"""What the user has written for a proof: the specifications of loops, and the contracts of recursive methods."""

from __future__ import annotations

from locfaults.ir.task import Task
from locfaults.java.lower.linker import runs_body
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol


def is_specified(loop: object) -> bool:
    """Whether it is a loop with an invariant. A measure alone does not ask for a proof of the rest."""
    return isinstance(loop, typed.Loop | typed.ForEach) and bool(loop.specification.invariants)


def has_loop_invariants(method: MethodSymbol) -> bool:
    return method.declaration.has_jml and any(map(is_specified, typed.walk(typer.body(method))))


def has_recursive_contract(method: MethodSymbol, task: Task) -> bool:
    is_recursive = any(runs_body(task, each) is method for each in task.recursive)
    return is_recursive and any(each.ensures for each in contracts.cases(method))


def is_named_in_clauses(method: MethodSymbol) -> bool:
    """Whether its own contract or its own loops' specifications call it."""
    loops = (each for each in typed.walk(typer.body(method)) if isinstance(each, typed.LoopSpecification))
    nodes = typed.walk(*contracts.cases(method), *loops)
    return any(isinstance(each, typed.Call) and each.method is method for each in nodes)
