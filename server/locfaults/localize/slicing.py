"""`Slicer`: the statements of a traced run from which its failure is computed, which is its dynamic slice.

It reads the trace backward and runs nothing, so it serves runs that are too long or too opaque for the solver. Objects
are told apart only by their sort, so it may see a dependence where there is none.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from locfaults.concrete.outcome import Decision, Trace
from locfaults.ir.core import RESULT, Assign, Observe
from locfaults.ir.sorts import ArraySort, Sort
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Role, Root
from locfaults.source import Span

_EVENTS = 6_000
"""Of a longer run, half are read from each end."""


class Slice(NamedTuple):
    data: dict[Span, int]
    """The points whose values flow into the failure, each with the number of steps that this takes."""
    control: set[Span]
    """The conditions, and the points whose values flow into them."""


class _Name(NamedTuple):
    """A local of a method, or with `RESULT` what it returns."""

    method: str
    name: str


class _Access(NamedTuple):
    """What a point reads and writes: names, fields, and the contents of objects."""

    method: str
    reads: set[Hashable]
    writes: set[Hashable]


class Slicer:
    def __init__(self, roots: Mapping[Span, Sequence[Root]]) -> None:
        self._roots = roots
        self._accesses: dict[Span, _Access] = {}

    def of_failure(self, trace: Trace, failed_at: Span | None, clause: Span) -> Slice:
        """From the point whose check fails, or else from what the clause or the test can see."""
        if failed_at and failed_at in self._roots:
            return self._backward(trace, self._access(failed_at).reads)
        accesses = [self._access(each) for each in trace.points]
        seen = {each for access in accesses for each in access.writes if not isinstance(each, _Name)}
        if clause in self._roots and not trace.consulted:
            seen = set(self._access(clause).reads)
        returns = (
            what.point for what, _ in reversed(trace.events) if isinstance(what, Assign) and what.label == RESULT
        )
        if last := next(returns, None):
            seen.add(_Name(self._access(last).method, RESULT))
        return self._backward(trace, seen)

    def _backward(self, trace: Trace, seen: Iterable[Hashable]) -> Slice:
        events, found = trace.events, Slice({}, set())
        if len(events) > _EVENTS:
            events = [*events[: _EVENTS // 2], *events[-_EVENTS // 2 :]]
        steps, deciding = dict.fromkeys(seen, 0), set[Hashable]()
        for what, _ in reversed(events):
            if isinstance(what, Observe) or not (point := what.point):
                continue
            method, reads, writes = self._access(point)
            name = _Name(method, what.label) if isinstance(what, Assign) and what.label else None
            written = (*writes, name)
            distance = min((steps[each] + 1 for each in written if each in steps), default=None)
            # What assigns and writes nothing is there for the path: a jump, or the head of a for-each loop.
            steers = isinstance(what, Decision) or not (writes or point in trace.assigning_points)
            decides = steers or not deciding.isdisjoint(written)
            if name and name.name != RESULT:  # One statement may use the results of several calls.
                steps.pop(name, None)
                deciding.discard(name)
            if decides:
                found.control.add(point)
                deciding |= reads
            if distance:
                found.data[point] = min(distance, found.data.get(point, distance))
                steps.update((each, distance) for each in reads if distance < steps.get(each, distance + 1))
        return found

    def _access(self, point: Span) -> _Access:
        if point not in self._accesses:
            # The condition of a `?:` has no root of its own.
            roots = self._roots.get(point) or self._around(point)
            method = next((each.around.method.name for each in roots if each.around.method), "")
            access = self._accesses[point] = _Access(method, set(), set())
            for root in roots:
                _add(access, root, point)
        return self._accesses[point]

    def _around(self, point: Span) -> Sequence[Root]:
        return [root for roots in self._roots.values() for root in roots if root.span.holds(point)][:1]


def _add(access: _Access, root: Root, point: Span) -> None:
    method, reads, writes = access
    nodes = [each for each in typed.walk(root.value) if point == root.point or point.holds(each.span)]
    overwritten = {each.target for each in nodes if isinstance(each, typed.Assign)}
    for node in nodes:
        if isinstance(node, typed.Expr) and node not in overwritten:
            reads.update(_contents(node.type.sort))
        match node:
            case typed.LocalRef(local=local) if node not in overwritten:
                reads.add(_Name(method, local.name))
            case typed.FieldRef(field=field) if node not in overwritten:
                reads.add(field)
            case typed.Lambda():
                reads.add(_Name(method, RESULT))
            case typed.Assign(target=typed.FieldRef(field=field)) | typed.Update(target=typed.FieldRef(field=field)):
                writes.add(field)
            case typed.Assign(target=typed.Index(array=array)) | typed.Update(target=typed.Index(array=array)):
                writes.add(array.type.sort)
            case typed.Call(method=MethodSymbol(owner=ClassSymbol(is_library=True))):
                # A call whose result is dropped is made for what it does to its receiver, or else to its arguments.
                if root.role is Role.EFFECT and isinstance(root.value, typed.Call) and _is_in_chain(node, root.value):
                    changed = [node.target] if node.target else node.arguments
                    writes.update(each for value in changed for each in _contents(value.type.sort))
            case typed.Call(method=callee) | typed.New(constructor=callee):
                reads.add(_Name(callee.name, RESULT))
                writes.update(_Name(callee.name, each.name) for each in callee.parameters)


def _is_in_chain(call: typed.Expr, last: typed.Expr | None) -> bool:
    return isinstance(last, typed.Call) and (call is last or _is_in_chain(call, last.target))


def _contents(sort: Sort) -> list[Hashable]:
    """What stands for the state inside such an object. One collection is known by many interfaces."""
    if isinstance(sort, ArraySort):
        return [sort, *_contents(sort.element)]
    if isinstance(sort, ClassSymbol) and sort.is_library and not (sort.is_string or sort.boxed):
        return [sort.file.package]
    return []
