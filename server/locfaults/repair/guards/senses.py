"""`senses` weighs what a patch does to the use of variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum

from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import Local, MethodSymbol
from locfaults.repair.guards.changes import before_and_after
from locfaults.repair.operands import is_number
from locfaults.repair.patches import Step
from locfaults.repair.signals import Sense
from locfaults.source import Span


def senses(steps: Sequence[Step]) -> dict[Enum, float]:
    """People declare a variable in order to use it, and seldom change one that holds an input."""
    before, after = before_and_after(steps)
    old, new = _reads(before), _reads(after)
    found: dict[Enum, float] = {}
    for method in filter(None, (each.method for each in steps if not (each.root and each.root.around.is_jml))):
        reads = _reads_in(method)
        if any(each in reads and reads[each] == old[each] and not new[each] for each in old):
            found[Sense.LEAVES_UNREAD] = 1.0
        if any(reads.get(each) == 0 for each in new):
            found[Sense.READS_UNREAD] = 1.0
        if any(_is_input(each, method) for each in _written(after)):
            found[Sense.OVERWRITES_INPUT] = 1.0
    return found


def _written(nodes: Iterable[typed.Node]) -> Iterator[Local]:
    targets = (each.target for each in nodes if isinstance(each, typed.Assign | typed.Update))
    return (each.local for each in targets if isinstance(each, typed.LocalRef))


def _is_input(local: Local, method: MethodSymbol) -> bool:
    """A number that is a parameter or comes from a call without arguments, and that the method never assigns."""
    nodes = list(typed.walk(typer.body(method)))
    values = (
        each.init.value for each in nodes if isinstance(each, typed.Declare) and each.local is local and each.init
    )
    is_read = any(isinstance(each, typed.Call) and not each.arguments for each in map(typed.unconverted, values))
    return is_number(local.type.sort) and (is_read or local in method.parameters) and local not in _written(nodes)


@once
def _reads_in(method: MethodSymbol) -> dict[Span, int]:
    """How often the body reads each parameter and local."""
    nodes = list(typed.walk(typer.body(method))) if method.declaration.body else []
    declared = (each.local for each in nodes if isinstance(each, typed.Declare | typed.ForEach))
    reads = _reads(nodes)
    return {each.span: reads[each.span] for each in (*method.parameters, *declared)}


def _reads(nodes: Sequence[typed.Node]) -> Counter[Span]:
    """By the place of each declaration, since a block that is typed again has new locals."""
    targets = {each.target for each in nodes if isinstance(each, typed.Assign | typed.Update)}
    return Counter(each.local.span for each in nodes if isinstance(each, typed.LocalRef) and each not in targets)
