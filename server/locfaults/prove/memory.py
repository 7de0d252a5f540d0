"""`Memory`: expressions, allocations and writes over a path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from locfaults.ir import core
from locfaults.ir.loop_free import Havoc, Slot
from locfaults.ir.sites import Site
from locfaults.ir.sorts import MARK, NULL, ArraySort, ClassSort, Scalar, Sort
from locfaults.ir.specifications import Enabled, Hypothesis
from locfaults.prove.frames import REFERENCES
from locfaults.prove.heap import Heap, Layer, Read
from locfaults.prove.objects import Made, Objects
from locfaults.prove.operators import Operators
from locfaults.prove.paths import Path, Snapshot
from locfaults.prove.results import Unprovable
from locfaults.prove.term import Function, Term
from locfaults.prove.terms import Terms
from locfaults.prove.trail import Extent, Trail

Place = tuple[Slot, Term, Term]
"""With the holder and the index."""


class Memory:
    def __init__(self, terms: Terms, objects: Objects, operators: Operators, trail: Trail) -> None:
        self.terms, self.objects, self.operators, self.trail = terms, objects, operators, trail
        self.switches: dict[Hypothesis, Term] = {}
        self.places: dict[Place, None] = {}
        """Those that have been read or written, which are worth showing in a model."""
        self._written = Function()
        """The version after a write, from the version before it."""

    def evaluate(self, expr: core.Expr, path: Path) -> Term:
        t, objects = self.terms, self.objects
        if type(expr) is core.Var:
            value = path.variables.get(expr)
            return value if isinstance(value, Term) else objects.unknown(expr.sort, self.trail.variables)
        if type(expr) is core.Const:
            return t.number(expr.value or 0)
        if type(expr) is core.Op:
            return self.operators.apply(expr.name, *[self.evaluate(each, path) for each in expr.operands])
        if isinstance(expr, core.Static | core.Member | core.Cell):
            slot, holder, index = self.place(expr, path)
            return path.heap.layer(slot).read(holder, index)
        parts = [self.evaluate(each, path) for each in core.parts(expr)]
        match expr:
            case core.Length():
                return objects.length(*parts)
            case core.Same():
                return objects.same(*parts)
            case core.IsInstance(_, sort, exactly):
                return objects.is_among(parts[0], frozenset([sort]) if exactly else objects.subtypes(sort))
            case core.SameClass():
                return t.and_(*(t.not_(t.eq(each, t.zero)) for each in parts), t.eq(*map(objects.class_of, parts)))
            case core.EnumConstant(sort):
                return objects.constant(sort, *parts)
            case core.Accepts():
                return objects.accepts(*parts)
            case core.IsFresh(_, mark):
                return t.lt(self.snapshot(mark, path).clock, *parts)
            case Enabled(hypothesis):
                return self.switches.setdefault(hypothesis, t.apply(Function(is_boolean=True)))
        raise Unprovable(f"a proof does not cover `{type(expr).__name__}`")

    def holds(self, expr: core.Expr, path: Path) -> Term:
        return self.terms.boolean(self.evaluate(expr, path))

    def place(self, expr: core.Static | core.Member | core.Cell, path: Path) -> Place:
        t = self.terms
        holder = t.zero if isinstance(expr, core.Static) else self.evaluate(expr.target, path)
        index = t.integer(self.evaluate(expr.index, path)) if isinstance(expr, core.Cell) else t.zero
        place = _slot(expr), holder, index
        self.places[place] = None
        return place

    # Writes

    def store(self, place: Place, value: Term, path: Path) -> None:
        t, (slot, holder, index) = self.terms, place
        before = path.heap.layer(slot)
        version = t.apply(self._written, before.version, holder, index, value)
        after = before.patched(
            lambda it, at: t.and_(self.objects.same(it, holder), t.eq(at, index)), lambda *_: value, version
        )
        path.heap = path.heap.replaced(slot, after)

    def copy(self, path: Path, source: Term, start: Term, destination: Term, at: Term, count: Term) -> None:
        t, scope = self.terms, self.trail.variables

        def is_copied(holder: Term, index: Term) -> Term:
            return t.and_(self.objects.same(holder, destination), t.le(at, index), t.lt(index, t.add(at, count)))

        def change(slot: Slot, before: Layer) -> Layer:
            def read(_: Term, index: Term) -> Term:
                return before.read(source, t.linear(((index, 1), (at, -1), (start, 1))))

            return before.patched(is_copied, read, t.apply(Function(), *scope)) if slot in slots else before

        slots = self.slots_of(destination)
        path.heap = path.heap.changed(change)

    def slots_of(self, array: Term) -> list[Slot]:
        """Those in which its cells may lie."""
        classes = self.objects.classes(array)
        arrays = (each for each in self.objects.numbers if each in classes and isinstance(each, ArraySort))
        return list(dict.fromkeys(cells_of(each.element) for each in arrays))

    def written(self, instructions: Iterable[core.Instruction]) -> dict[Slot, Site]:
        """The slots that a frame is about, each with the site of one write."""
        found: dict[Slot, Site] = {}
        arrays = [cells_of(each.element) for each in self.objects.numbers if isinstance(each, ArraySort)]
        for each in instructions:
            if isinstance(each, core.Store | core.CopyCells) and each.site:
                for slot in [_slot(each.place)] if isinstance(each, core.Store) else arrays:
                    found.setdefault(slot, each.site)
        return found

    def havoc(self, havoc: Havoc, path: Path, may_write: Callable[[Slot, Term, Term], Term]) -> None:
        t, objects, scope, earlier = self.terms, self.objects, self.trail.variables, self.objects.clock
        holders: dict[Slot, list[Term | None]] = {}
        for slot, listed in havoc.writes:
            holders.setdefault(slot, []).extend([None] if listed is None else (self.evaluate(e, path) for e in listed))
        if havoc.allocates:
            objects.skip(scope)
        clock = objects.clock

        def change(slot: Slot, before: Layer) -> Layer:
            def is_changed(holder: Term, index: Term) -> Term:
                is_held = t.or_(*(objects.same(holder, each) if each else t.true for each in holders.get(slot, ())))
                is_new = t.lt(earlier, holder) if havoc.allocates else t.false
                return t.or_(is_new, is_held if is_held is t.false else t.and_(is_held, may_write(slot, holder, index)))

            if slot not in holders and (slot.is_static or not havoc.allocates):
                return before
            version = t.apply(Function(), *scope) if slot in holders else None
            return before.patched(is_changed, self._unknown(slot, scope, clock), version)

        path.heap = path.heap.changed(change)
        for each in havoc.variables:
            if each.sort is MARK:
                path.variables.pop(each, None)
            else:
                path.variables[each] = objects.unknown(each.sort, scope)

    def any_heap(self) -> Heap:
        t, objects = self.terms, self.objects

        def make(slot: Slot) -> Layer:
            layer = Layer(t, self._unknown(slot, (), t.zero), t.apply(Function()))
            for enum, addresses in objects.enums.items():
                if enum.layout[:1] == (slot.field,):
                    layer = layer.patched(*self._ordinals(enum, t.number(addresses.start)))
            return layer

        return Heap(make)

    def _ordinals(self, enum: ClassSort, first: Term) -> tuple[Read, Read]:
        return lambda it, _: self.objects.is_constant(it, enum), lambda it, _: self.terms.sub(first, it)

    def _unknown(self, slot: Slot, scope: tuple[Term, ...], clock: Term) -> Read:
        t, objects = self.terms, self.objects
        function = objects.function(slot.field.sort if slot.field else slot.element or NULL, scope, clock)
        if slot == REFERENCES and (exists := function.axiom):
            arrays = [
                each for each in objects.numbers if isinstance(each, ArraySort) and cells_of(each.element) == slot
            ]

            def axiom(it: Term) -> Term:
                fits = [
                    t.implies(
                        objects.has_class(it.args[-2], frozenset([each])),
                        objects.has_class(it, objects.admitted_by(each.element)),
                    )
                    for each in arrays
                ]
                return t.and_(exists(it), t.or_(t.eq(it, t.zero), t.and_(*fits)))

            function.axiom = axiom
        arity = 0 if slot.is_static else 1 if slot.field else 2
        return lambda holder, index: t.apply(function, *scope, *(holder, index)[:arity])

    # Allocation

    def new(self, sort: ClassSort, path: Path, origin: Site | None = None) -> Term:
        t = self.terms
        address = self._allocate(Made(frozenset([sort]), self.objects.number(sort), t.zero, origin), path)
        self._fill(address, [Slot(each) for each in sort.layout], lambda *_: t.zero, path)
        return address

    def new_array(self, instruction: core.NewArray, path: Path) -> Term:
        t, objects, heap = self.terms, self.objects, path.heap
        length = t.integer(self.evaluate(instruction.length, path))
        if instruction.like is None:
            return self.array(instruction.sort, length, lambda *_: t.zero, path)
        like = self.evaluate(instruction.like, path)
        address = self._allocate(Made(objects.classes(like), objects.class_of(like), length, None), path)
        copies = instruction.copies
        self._fill(
            address, self.slots_of(like), lambda slot, at: heap.layer(slot).read(like, at) if copies else t.zero, path
        )
        return address

    def array(self, sort: ArraySort, length: Term, cell: Callable[[Slot, Term], Term], path: Path) -> Term:
        address = self._allocate(Made(frozenset([sort]), self.objects.number(sort), length, None), path)
        self._fill(address, [cells_of(sort.element)], cell, path)
        return address

    def _allocate(self, made: Made, path: Path) -> Term:
        """In a quantifier, each value gets objects of its own."""
        scope = self.trail.variables
        if not self.objects.clock.free.issuperset(scope):
            self.objects.skip(scope)
        address, fact = self.objects.allocate(made)
        self.trail.assume(path.guard, fact, Extent.NONE)
        return address

    def _fill(self, address: Term, slots: Sequence[Slot], value: Callable[[Slot, Term], Term], path: Path) -> None:
        def change(slot: Slot, before: Layer) -> Layer:
            if slot not in slots:
                return before
            return before.patched(lambda it, _: self.objects.same(it, address), lambda _, at: value(slot, at))

        path.heap = path.heap.changed(change)

    # Earlier states

    def snapshot(self, mark: core.Var, path: Path) -> Snapshot:
        value = path.variables.get(mark)
        if not isinstance(value, Snapshot):
            raise Unprovable("a state is needed that an earlier iteration has marked")
        return value

    def rewind(self, mark: Snapshot, path: Path) -> Snapshot:
        """Nothing is known of the objects that did not exist yet."""
        t, clock, scope, present = self.terms, self.objects.clock, self.trail.variables, path.heap

        def change(slot: Slot, old: Layer) -> Layer:
            if old is present.layer(slot) or slot.is_static:
                return old
            return old.patched(lambda it, _: t.lt(mark.clock, it), self._unknown(slot, scope, clock))

        path.heap = mark.heap if clock is mark.clock else mark.heap.changed(change)
        return Snapshot(present, clock, path.heap)

    def resume(self, present: Snapshot, path: Path) -> None:
        """What was allocated in the old state is kept."""
        t, past = self.terms, path.heap

        def change(slot: Slot, layer: Layer) -> Layer:
            start, end = present.rewound_to and present.rewound_to.layer(slot), past.layer(slot)
            if end is start or slot.is_static:
                return layer
            return layer.patched(lambda it, _: t.lt(present.clock, it), end.read)

        path.heap = present.heap if self.objects.clock is present.clock else present.heap.changed(change)


def cells_of(element: Sort) -> Slot:
    return Slot(element=element) if isinstance(element, Scalar) else REFERENCES


def _slot(place: core.Static | core.Member | core.Cell) -> Slot:
    return (
        cells_of(place.element) if isinstance(place, core.Cell) else Slot(place.field, isinstance(place, core.Static))
    )
