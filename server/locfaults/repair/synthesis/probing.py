"""`Prober` tells whether a known run would pass with a term in the place of a part of an expression.

The expression is lowered once, with a probe on each part. A run depends on a term only through the values that it
gives, so the runs so far form a tree: a node holds the snapshot at one execution, an edge the value that was given
there, and a leaf the verdict. A term is followed down that tree, and the interpreter runs only when it leaves it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, fields
from enum import Enum, auto
from typing import Any

from locfaults.concrete.heap import Object
from locfaults.concrete.outcome import Outcome
from locfaults.inputs import containers
from locfaults.ir.sites import Status
from locfaults.ir.sorts import CHAR, ArraySort, Floating, Scalar, Sort
from locfaults.java import tree
from locfaults.java.edits import Replacement
from locfaults.java.semantic import typed
from locfaults.java.semantic.probes import Probe
from locfaults.java.semantic.types import ArrayType, ClassType, Type
from locfaults.java.walk import walk
from locfaults.repair.operands import is_list, is_string, unboxed, variable_nodes
from locfaults.repair.precedence import Code
from locfaults.repair.synthesis.terms import FAILURES, Snapshot, Term, recorded
from locfaults.repair.templates.editor import Editor
from locfaults.repair.trials import Tester, has_own_cause
from locfaults.search.findings import Run

_MAX_VARIABLES = 14
_LONGEST_SEQUENCE = 120
_LONGEST_PATH = 300
"""The executions of one part in one run that are recorded."""
_UNRECORDED = object()
"""Stands for a long sequence, and for a box that holds no number."""


class Verdict(Enum):
    PASSES = auto()
    FAILS = auto()
    UNKNOWN = auto()


@dataclass(eq=False)
class Part:
    node: tree.Expr
    term: Term
    """Its value before any edit."""
    number: int
    trees: dict[Any, _Node | Verdict] = field(default_factory=dict)
    """By the identity of the run."""


@dataclass(slots=True)
class _Node:
    snapshot: Snapshot
    following: dict[Any, _Node | Verdict]


class _Abandoned(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Prober:
    def __init__(self, tester: Tester, editor: Editor) -> None:
        self._tester, self._editor = tester, editor
        nodes = {name: (node, sort) for name, node in variable_nodes(editor.root).items() if (sort := _sort(node.type))}
        named = {editor.text(each) for each in editor.parts}
        names = sorted(nodes, key=lambda name: name not in named)[:_MAX_VARIABLES]
        self.variables = {name: recorded(Code(name), nodes[name][1]) for name in names}
        self._read = [nodes[name][0] for name in names]
        self.parts: list[Part] = []
        """Inner ones first."""
        self._probed = self._scalars()
        value = self._with_probes(editor.root.value)
        self._trial = tester.trial({editor.root: Replacement(value)}) if self.parts else None
        if self._trial is None:
            self.parts.clear()
        self._path: list[tuple[Snapshot, Any]] = []
        self._entered = 0

    def verdict(self, part: Part, term: Term, run: Run, *, may_run: bool = True) -> Verdict:
        node = part.trees.get(id(run))
        try:
            while isinstance(node, _Node):
                node = node.following.get(term.value(node.snapshot))
        except FAILURES:
            return Verdict.FAILS
        except KeyError:
            return Verdict.UNKNOWN
        return node or (self._explore(part, term, run) if may_run else Verdict.UNKNOWN)

    def snapshots(self, part: Part, run: Run) -> Iterator[Snapshot]:
        """Those of the unedited run."""
        self.verdict(part, part.term, run)
        node = part.trees.get(id(run))
        while isinstance(node, _Node):
            yield node.snapshot
            node = node.following.get(part.term.value(node.snapshot))

    # Running

    def _explore(self, part: Part, term: Term, run: Run) -> Verdict:
        assert self._trial
        self._part, self._term, self._path, self._entered = part, term, [], 0
        try:
            verdict = self._judge(run, self._trial.outcome(run, part.number))
            is_settled = len(self._path) < _LONGEST_PATH
        except _Abandoned as abandoned:
            verdict, is_settled = abandoned.verdict, False
        following, key = part.trees, id(run)
        for snapshot, value in self._path[:_LONGEST_PATH]:
            if not isinstance(node := following.setdefault(key, _Node(snapshot, {})), _Node):
                return verdict  # `0.0` and `-0.0` share an edge, though their runs may differ.
            following, key = node.following, value
        if is_settled:
            following[key] = verdict
        return verdict

    def _judge(self, run: Run, outcome: Outcome) -> Verdict:
        met, own = outcome.key, run.outcome.key
        if outcome.status in (Status.PASS, Status.EXCLUDE):
            return Verdict.PASSES
        if self._entered or (met and met != own and has_own_cause(self._tester.known, met, own)):
            return Verdict.UNKNOWN  # What failed is the unedited part itself, or has nothing to do with it.
        return Verdict.FAILS

    def _enter(self, _: object) -> int:
        self._entered += 1
        return 0

    def _leave(self, spend: Callable[[int], None], *values: Any) -> int:
        self._entered -= 1
        # The interpreter charges for reading each array whole, which would make the run seem to be a long one.
        spend(-sum(len(each) for each in values if isinstance(each, Object)))
        part, snapshot = self._part, dict[str, Any]()
        terms = [part.term, *self.variables.values()]
        for term, value in zip(terms, values, strict=True):
            if (found := _frozen(value, term.sort)) is not _UNRECORDED:
                snapshot[term.code.text] = found
        self._tester.budget.spend(len(values))
        try:
            given = self._term.value(snapshot)
        except (*FAILURES, KeyError) as error:
            self._path.append((snapshot, None))
            raise _Abandoned(Verdict.UNKNOWN if isinstance(error, KeyError) else Verdict.FAILS) from None
        if len(self._path) < _LONGEST_PATH:
            self._path.append((snapshot, given))
        sort = part.term.sort
        return sort.encode(given) if isinstance(sort, Floating) else int(given)

    # Placing the probes

    def _scalars(self) -> dict[typed.Node, tree.Expr]:
        """The typed node of each part that gives a scalar and assigns nothing."""
        editor, found = self._editor, dict[typed.Node, tree.Expr]()
        parts = {
            editor.span(node.start, node.end): node
            for node, _ in editor.operands()
            if not any(isinstance(each, tree.Assign | tree.Increment | tree.Switch) for each in walk(node))
        }
        for node in typed.walk(editor.root.value):
            if isinstance(node, typed.Expr) and node.span in parts and isinstance(node.type.sort, Scalar):
                is_widened = isinstance(node, typed.Convert) and isinstance(node.operand.type.sort, Scalar)
                if not is_widened:
                    found[node] = parts.pop(node.span)
        return found

    def _with_probes(self, node: Any) -> Any:
        """A copy of a typed expression, or of what one of its fields holds."""
        if isinstance(node, list):
            return list(map(self._with_probes, node))
        if not isinstance(node, typed.Expr) or isinstance(node, typed.Lambda | typed.Switch):
            return node
        copied, outside = copy(node), len(self.parts)
        for each in fields(node):
            setattr(copied, each.name, self._with_probes(getattr(node, each.name)))
        if len(self.parts) > outside:
            copied.constant = None
        if (syntax := self._probed.get(node)) is None:
            return copied
        part = Part(syntax, recorded(self._editor.code(syntax), node.type.sort), len(self.parts))
        self.parts.append(part)
        return Probe(node.span, node.type, copied, part.number, self._read, self._enter, self._leave)


def _sort(type: Type) -> Sort | None:
    """That of the term for a variable, if its value can be recorded."""
    sort = unboxed(type.sort)
    if isinstance(sort, Scalar) or is_string(sort):
        return sort if isinstance(sort, Scalar) else CHAR.array
    if isinstance(type, ArrayType):
        element = _sort(type.element)
    elif isinstance(type, ClassType) and is_list(sort) and type.arguments:
        element = _sort(type.arguments[0])
    else:
        return None
    return element and element.array


def _frozen(value: Any, sort: Sort) -> Any:
    """A copy that later writes leave alone, with the contents of boxes, strings and lists in their place."""
    if not isinstance(sort, ArraySort):
        if value is None or (isinstance(value, Object) and unboxed(value.sort) is not sort):
            return _UNRECORDED
        number = value[0] if isinstance(value, Object) else value
        return sort.decode(number) if isinstance(sort, Floating) else number
    if not isinstance(value, Object):
        return None
    if isinstance(value.sort, ArraySort):
        cells: Sequence[Any] = value
    elif is_string(value.sort):
        cells = value[0] or ()
    elif containers.model_of(value.sort):
        cells = containers.elements(value)
    else:
        return _UNRECORDED
    if len(cells) > _LONGEST_SEQUENCE:
        return _UNRECORDED
    if not isinstance(sort.element, Floating | ArraySort) and all(isinstance(each, int) for each in cells):
        return tuple(cells)
    found = tuple(_frozen(each, sort.element) for each in cells)
    return _UNRECORDED if _UNRECORDED in found else found
