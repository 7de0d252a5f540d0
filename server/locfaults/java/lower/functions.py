"""`Functions` lowers each routine once, and again only where an edit or a gap touches it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from importlib import import_module

from locfaults.ir.core import NOTHING, Routine
from locfaults.ir.expand import expand
from locfaults.ir.graph import Function, Return
from locfaults.java.edits import Anchor, Edits, Options
from locfaults.java.errors import Refusal
from locfaults.java.lower import gaps, routines
from locfaults.java.lower.code import alternatives, assignments, probes
from locfaults.java.lower.context import Context, Gaps, NewGap, RefusedEdit, Shared
from locfaults.java.lower.contracts import expressions, loops, model_fields, quantifiers, stand_ins
from locfaults.java.lower.guesses import Guesses
from locfaults.java.semantic import contracts, library
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.source import Span

_RULE_MODULES = (alternatives, assignments, expressions, loops, model_fields, probes, quantifiers, stand_ins)
"""Importing them registers their rules."""
_KEPT_EDITS = 8


class Functions:
    def __init__(self, shared: Shared, edits: Edits | None = None, unedited: Functions | None = None) -> None:
        self.shared, self._edits, self._unedited = shared, edits or {}, unedited
        self._functions: dict[tuple[Routine, frozenset[Span | Routine]], Function | Refusal] = {}
        self._edited: dict[Hashable, Functions] = {}

    def edited(self, edits: Edits) -> Functions:
        """The last few results are cached, since one patch is tried on many methods.

        The key holds the `id` of each edit. An entry keeps its edits alive, so no other edit can get that `id`.
        """
        if self._unedited:
            return self._unedited.edited(edits)
        if any(isinstance(each, Options) for each in edits.values()):
            return Functions(self.shared, edits, self)
        key = tuple((place, id(edit)) for place, edit in edits.items())
        is_known = key in self._edited
        self._edited[key] = self._edited.pop(key) if is_known else Functions(self.shared, dict(edits), self)
        if len(self._edited) > _KEPT_EDITS:
            del self._edited[next(iter(self._edited))]
        return self._edited[key]

    @cached_property
    def with_messages(self) -> Functions:
        if self._unedited:
            return self._unedited.with_messages.edited(self._edits)
        return Functions(replace(self.shared, keeps_messages=True))

    @cached_property
    def for_tests(self) -> Functions:
        if self._unedited:
            return self._unedited.for_tests.edited(self._edits)
        for name in ("code.suites", "contracts.monitors"):
            import_module(f"{__package__}.{name}")  # That registers its rules.
        return Functions(replace(self.shared, runs_tests=True))

    @cached_property
    def for_proofs(self) -> Functions:
        if self._unedited:
            return self._unedited.for_proofs.edited(self._edits)
        return Functions(replace(self.shared, is_for_proof=True))

    def guessing(self, guesses: Guesses) -> Functions:
        functions = Functions(replace(self.shared, is_for_proof=True, guesses=guesses))
        return functions.edited(self._edits) if self._edits else functions

    def function(self, routine: Routine, known: Gaps) -> Function:
        function = self._lowered(routine, {})
        if not known:
            return function
        needed: list[Span | Routine] = [each.blame.span for each in gaps.calls_in(function) if each.blame]
        needed += function.uses.initializers
        own = {each: known[each] for each in needed if each in known}
        return self._lowered(routine, own)

    def _lowered(self, routine: Routine, known: Gaps) -> Function:
        if self._unedited:
            function = self._unedited._lowered(routine, known)
            if not any(_holds(function, each) for each in self._edits):
                return function
        key = routine, frozenset(known)
        if key not in self._functions:
            try:
                self._functions[key] = self._lower(routine, dict(known))
            except Refusal as refusal:
                self._functions[key] = refusal
        found = self._functions[key]
        if isinstance(found, Refusal):
            raise found
        return found

    def _lower(self, routine: Routine, known: dict[Span | Routine, Refusal]) -> Function:
        assert isinstance(routine, routines.Named)
        while True:
            cx = self._context(routine, known)
            try:
                cx.lower(routine)
            except NewGap as gap:
                known[gap.span] = gap.refusal
                continue
            except Refusal as refusal:
                is_own = isinstance(routine, routines.Entry | routines.CheckedBody)
                if refusal.is_error or is_own or isinstance(refusal, RefusedEdit):
                    raise
                cx = self._stub(routine, len(cx.code.parameters), refusal)
            cx.code.close(Return(NOTHING))
            function = cx.code.finish()
            return expand(function) if cx.code.has_nested and not self.shared.is_for_proof else function

    def _context(self, routine: routines.Named, known: Gaps) -> Context:
        cx = Context(self.shared, self._edits, known, routine.owner, routine.span)
        cx.code.uses.sources[routine.subject] = None
        if isinstance(routine.subject, MethodSymbol) and contracts.may_diverge(routine.subject):
            cx.code.uses.diverging[routine.span] = None
        return cx

    def _stub(self, routine: routines.Named, parameters: int, refusal: Refusal) -> Context:
        """A function that cuts every run short."""
        cx, method = self._context(routine, {}), routine.subject
        if isinstance(method, MethodSymbol):
            cx.method, parameters = method, max(parameters, len(method.parameters) + (not method.is_static))
        for _ in range(parameters):
            cx.code.parameter(library.lang("Object"))
        cx.give_up(refusal)
        return cx

    def refusal(self, routine: Routine) -> Refusal | None:
        """What is wrong or not understood in a function, or in one that it surely calls. An edit adds nothing here."""
        reached, unedited = [routine], self._unedited or self
        try:
            for each in reached:
                function = unedited.function(each, {})
                if gap := gaps.first_gap(function):
                    return gap
                called = dict.fromkeys([*function.callees, *function.uses.initializers])
                reached += [each for each in called if not isinstance(each, routines.Late) and each not in reached]
        except Refusal as refusal:
            return refusal
        return None


def _holds(function: Function, edited: Root | Anchor) -> bool:
    """A new precondition changes the method's contract and its calls."""
    if isinstance(edited, Anchor):
        return edited.method in function.uses.sources
    method = edited.around.method
    return (method if method and edited is contracts.added_precondition(method) else edited) in function.uses.sources
