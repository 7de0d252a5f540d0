"""`Goals`: the clauses around a loop, as they would read at its head."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from locfaults.java.guesses import terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.reading import Reader
from locfaults.java.guesses.states import sort_of
from locfaults.java.guesses.terms import Term
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.types import VOID

_MOST_RESULTS = 4


class Goals:
    def __init__(self, method: MethodSymbol, code: Reader, loop: LoopFacts) -> None:
        self._method, self._loop, self._reader = method, loop, replace(code, is_jml=True)
        self.given: list[Term] = []
        """The preconditions and the invariants of the class."""
        self.wanted: list[Term] = []
        """The postconditions, with each value that may become the result, and the assertions that are still to come."""
        cases = contracts.cases(method)
        results = list(dict.fromkeys(self._results(code)))[:_MOST_RESULTS]
        for case in cases:
            self._read_case(case, results, shared=[each for each in case.entry if all(each in e.entry for e in cases)])
        for owner in () if method.is_static or method.owner.is_library else method.owner.ancestors:
            for each in () if owner.is_library else contracts.class_specification(owner).invariants:
                self.given += self._read(self._reader, each)
                self.wanted += self._read(self._reader, each)
        for node in typed.walk(typer.body(method)):
            if isinstance(node, typed.Assert) and node.span.start >= loop.visit.node.span.end:
                self.wanted += self._read(self._reader, node.predicate)
            elif isinstance(node, typed.LoopSpecification) and node is not loop.visit.node.specification:
                found = self.wanted if node.span.start > loop.visit.node.span.start else self.given
                found += [each for clause in node.invariants for each in self._read(self._reader, clause)]

    def _results(self, code: Reader) -> Iterator[Term | None]:
        loop, method = self._loop, self._method
        if method.result is VOID:
            yield None
            return
        for node in typed.walk(typer.body(method)):
            if isinstance(node, typed.Return) and node.value and node.span.start >= loop.visit.node.span.end:
                value = code.value(loop.visit.head.copy(), node.value.value)
                if loop.naming(value):
                    yield value
        for local, variable in loop.naming.locals.items():
            is_accumulator = variable in loop.variables and not any(
                terms.mentions(each, (variable,)) for each in loop.slacks
            )
            if is_accumulator and sort_of(local.type) is sort_of(method.result):
                yield loop.visit.head.values[local]
        yield loop.visit.head.unknown(sort_of(method.result))

    def _read_case(
        self, case: typed.Case, results: list[Term | None], shared: list[typed.Predicate | typed.Definitions]
    ) -> None:
        entry = self._reader.entry
        reader = replace(self._reader, bound=dict(zip(case.method.parameters, entry.values.values(), strict=False)))
        conditions = []
        for clause in case.entry:
            if isinstance(clause, typed.Definitions):
                defined = ((each.local, each.init) for each in clause.declarations if each.init)
                for local, init in defined:
                    reader.bound[local] = reader.value(entry.copy(), init.value)
            else:
                self.given += self._read(reader, clause)
                conditions += [] if clause in shared else [reader.value(entry.copy(), clause.root.value)]
        condition = terms.all_of(self._loop.naming.all(conditions))
        for result in results:
            for clause in case.ensures:
                read = self._read(replace(reader, result=result), clause)
                self.wanted += [terms.operation("==>", condition, each) for each in read]

    def _read(self, reader: Reader, clause: typed.Predicate) -> list[Term]:
        """Its conjuncts. Of one that cannot be written here, the quantifiers that can."""
        found = []
        for each in _split(reader.value(self._loop.visit.head.copy(), clause.root.value)):
            whole = self._loop.naming(each)
            found += [whole] if whole else self._loop.naming.all(quantifiers(each))
        return [each for each in found if each not in (terms.TRUE, terms.FALSE)]


def _split(term: Term) -> list[Term]:
    """`a ==> b && c` is `a ==> b` and `a ==> c`."""
    if term.applies("==>"):
        return [terms.operation("==>", term.parts[0], each) for each in _split(term.parts[1])]
    return [each for part in term.parts for each in _split(part)] if term.applies("&&") else [term]


def quantifiers(term: Term) -> list[Term]:
    """The outermost ones."""
    if term.kind is terms.Kind.QUANTIFIER:
        return [term]
    return [] if term.kind is terms.Kind.OLD else [each for part in term.parts for each in quantifiers(part)]
