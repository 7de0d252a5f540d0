"""`Objects`: references as integers, with their classes and lengths.

Null is zero, what exists at the start is negative, and a run takes its addresses from a rising clock. The classes are
those of the task and its schema, as they are for the search.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import inf
from typing import NamedTuple

from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Constant
from locfaults.ir import core
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BIGINT, INT, ArraySort, ClassSort, Scalar, Sort
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.prove.results import Unprovable
from locfaults.prove.term import ANY, Function, Interval, Op, Term
from locfaults.prove.terms import Terms

Classes = frozenset[Sort]


class Made(NamedTuple):
    """An object that the run has allocated."""

    classes: Classes
    number: Term
    """That of its class."""
    length: Term
    origin: Site | None
    """The check that has thrown it."""


class Objects:
    def __init__(self, terms: Terms, domain: Domain, instructions: Iterable[core.Instruction]) -> None:
        self._terms, uses = terms, domain.task.uses
        sorts = [*(each.sort for each in domain.schema.shapes), *uses.created, *_allocated(instructions, domain)]
        self.numbers: dict[Sort, int] = {each: at for at, each in enumerate(dict.fromkeys(sorts), 1)}
        self.enums: dict[ClassSort, range] = {}
        """The addresses of the constants, by their ordinals."""
        first = -1
        for each in self.numbers:
            if isinstance(each, ClassSort) and (each.is_enum or each.constants):
                self.enums[each] = range(first, first - len(each.constants), -1)
                first -= len(each.constants)
        self.clock = terms.zero
        """The latest address."""
        self.made: dict[Term, Made] = {}
        self.held: dict[Function, Classes] = {}
        """For a function that gives references, the classes that they may have."""
        self._class = Function(axiom=self._of_class)
        self.length_function = Function((0, INT.bounds[1]), is_chosen=True)
        self._all = frozenset(self.numbers)

    def _of_class(self, it: Term) -> Term:
        t, reference = self._terms, it.args[0]
        facts = [t.implies(t.eq(reference, t.zero), t.eq(it, t.zero))]
        facts += [t.eq(t.eq(it, self.number(each)), self.is_constant(reference, each)) for each in self.enums]
        return t.and_(*facts)

    def number(self, sort: Sort) -> Term:
        if sort not in self.numbers:
            raise Unprovable(f"`{sort.name}` is not among the classes of the task")
        return self._terms.number(self.numbers[sort])

    # Enums

    def constant(self, enum: ClassSort, ordinal: Term) -> Term:
        t = self._terms
        if enum not in self.enums:
            raise Unprovable(f"`{enum.name}` is not among the enums of the task")
        return t.ite(t.lt(ordinal, t.zero), t.zero, t.sub(t.number(self.enums[enum].start), ordinal))

    def is_constant(self, reference: Term, enum: ClassSort) -> Term:
        t, addresses = self._terms, self.enums[enum]
        return t.within(reference, t.number(addresses.stop + 1), t.number(addresses.start))

    def constant_at(self, address: int) -> Constant | None:
        return next((Constant(enum, each.index(address)) for enum, each in self.enums.items() if address in each), None)

    # Questions about a reference

    def over(self, reference: Term, ask: Callable[[Term], Term]) -> Term:
        """Ask of each object that a conditional reference may hold."""
        done: dict[Term, Term] = {}

        def visit(each: Term) -> Term:
            if each not in done:
                is_split = each.op is Op.ITE
                done[each] = (
                    self._terms.ite(each.args[0], visit(each.args[1]), visit(each.args[2])) if is_split else ask(each)
                )
            return done[each]

        return visit(reference)

    def classes(self, reference: Term) -> Classes:
        if reference in self.made:
            return self.made[reference].classes
        if reference.op is Op.NUMBER:
            constant = self.constant_at(reference.data)
            return frozenset([constant.sort] if constant else [])
        return self.held.get(reference.data, self._all) if reference.op is Op.APPLY else self._all

    def class_of(self, reference: Term) -> Term:
        t = self._terms
        return self.over(reference, lambda it: self.made[it].number if it in self.made else t.apply(self._class, it))

    def length(self, reference: Term) -> Term:
        t, function = self._terms, self.length_function
        return self.over(reference, lambda it: self.made[it].length if it in self.made else t.apply(function, it))

    def is_among(self, reference: Term, classes: Classes) -> Term:
        t = self._terms

        def ask(it: Term) -> Term:
            possible = self.classes(it)
            if possible.isdisjoint(classes):
                return t.false
            return t.not_(t.eq(it, t.zero)) if possible <= classes else self.has_class(it, possible & classes)

        return self.over(reference, ask)

    def has_class(self, reference: Term, classes: Classes) -> Term:
        """As `is_among`, but for an axiom: it takes nothing for granted."""
        t, number = self._terms, self.class_of(reference)
        return t.or_(*(t.eq(number, t.number(each)) for each in sorted(self.numbers[each] for each in classes)))

    def subtypes(self, sort: Sort) -> Classes:
        return frozenset(each for each in self.numbers if each.is_subtype(sort))

    def admitted_by(self, sort: Sort) -> Classes:
        """Those that a place of this sort may hold. A class whose supertypes are not all known may be anywhere."""
        if not isinstance(sort, ClassSort | ArraySort) or _is_vague(sort):
            return self._all
        return frozenset(each for each in self.numbers if each.is_subtype(sort) or _is_vague(each))

    def same(self, a: Term, b: Term) -> Term:
        t = self._terms
        if a is not b and self.classes(a).isdisjoint(self.classes(b)):
            return t.and_(t.eq(a, t.zero), t.eq(b, t.zero))
        return t.eq(a, b)

    def accepts(self, array: Term, value: Term) -> Term:
        t = self._terms
        fits = [
            t.implies(self.is_among(array, frozenset([each])), self.is_among(value, self.subtypes(each.element)))
            for each in self.numbers
            if isinstance(each, ArraySort) and not isinstance(each.element, Scalar)
        ]
        return t.or_(t.eq(value, t.zero), t.and_(*fits))

    # New objects and unknown values

    def allocate(self, made: Made) -> tuple[Term, Term]:
        """The address, and what the solver must know of it, for a reference that only turns out to hold it."""
        t = self._terms
        address = self.clock = t.plus(self.clock, 1)
        self.made[address] = made
        has_class = t.eq(t.apply(self._class, address), made.number)
        is_array = any(isinstance(each, ArraySort) for each in made.classes)
        return address, t.and_(
            has_class, t.eq(t.apply(self.length_function, address), made.length) if is_array else t.true
        )

    def skip(self, scope: tuple[Term, ...]) -> None:
        """Any number of addresses is taken, which may depend on the quantified variables."""
        self.clock = self._terms.add(self.clock, self._terms.apply(Function((0, inf)), *scope))

    def unknown(self, sort: Sort, scope: tuple[Term, ...]) -> Term:
        return self._terms.apply(self.function(sort, scope, self.clock), *scope)

    def function(self, sort: Sort, scope: tuple[Term, ...], clock: Term) -> Function:
        """One whose values are any of the sort that exist at that time. Its first arguments are the scope."""
        t = self._terms
        if isinstance(sort, Scalar):
            return Function(interval(sort), is_chosen=True)
        classes = self.admitted_by(sort)

        def axiom(it: Term) -> Term:
            latest = t.substitute(clock, dict(zip(scope, it.args, strict=False)))
            return t.and_(t.le(it, latest), t.or_(t.eq(it, t.zero), self.has_class(it, classes)))

        function = Function((-inf, clock.hi), axiom)
        self.held[function] = classes
        return function


def interval(sort: Scalar) -> Interval:
    return ANY if sort is BIGINT else sort.bounds


def _is_vague(sort: Sort) -> bool:
    while isinstance(sort, ArraySort):
        sort = sort.element
    return isinstance(sort, ClassSymbol) and sort.unknown_ancestor is not None


def _allocated(instructions: Iterable[core.Instruction], domain: Domain) -> Iterator[Sort]:
    for each in instructions:
        if isinstance(each, core.New | core.NewArray):
            yield each.sort
        elif isinstance(each, core.Native) and isinstance(each.target.sort, ArraySort):
            yield each.target.sort
        elif isinstance(each, core.Check) and each.site.exception and domain.task.may_catch(each.site.exception):
            yield each.site.exception
