"""`Initial`: the arguments and the heap with which a task starts, as its schema allows them.

Arrays have any length, lists any number of links, and references alias in any way. Only the contents of a string or
of a collection belong to their holder alone.
"""

from __future__ import annotations

from math import inf

from locfaults.inputs import schema
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Shape
from locfaults.ir.loop_free import Slot
from locfaults.ir.sorts import Field, Scalar
from locfaults.prove.heap import Heap, Layer, Read
from locfaults.prove.objects import Objects, interval
from locfaults.prove.term import Function, Op, Term
from locfaults.prove.terms import Terms


class Initial:
    def __init__(self, terms: Terms, domain: Domain, objects: Objects) -> None:
        self._terms, self._domain, self._objects = terms, domain, objects
        shapes = domain.schema.shapes
        self._numbers: dict[Shape | Field, Term] = {each: terms.number(at) for at, each in enumerate(shapes, 1)}
        self._shape, self._home, self._owner = Function(), Function(), Function()
        """Of an object: its shape, the private slot that holds it or else zero, and the holder of that slot."""
        fields = [domain.fields(each).values() for each in shapes if isinstance(each, ObjectShape)]
        slots = [*domain.roots.values(), *(slot for each in fields for slot in each)]
        self._private = {
            each for slot in slots if isinstance(slot, Reference) and slot.is_private for each in slot.shapes
        }
        self.arguments = [self._root(field, slot) for field, slot in domain.schema.parameters.items()]
        self.heap = Heap(lambda slot: Layer(terms, self._read(slot), terms.apply(Function())))

    def _read(self, slot: Slot) -> Read:
        t, field = self._terms, slot.field
        if field is None:
            return self._cells(slot)
        if not slot.is_static:
            return self._field(field)
        given = self._domain.schema.statics.get(field)
        value = self._root(field, given) if given else t.zero
        return lambda *_: value

    def _root(self, field: Field, slot: schema.Slot) -> Term:
        function = self._function([slot])
        if isinstance(slot, Reference):
            function.axiom = lambda it: self._fits(it, slot, field, self._terms.zero)
        return self._terms.apply(function)

    def _field(self, field: Field) -> Read:
        """One that is no input has its default value, but for the ordinal of an enum's constant."""
        t, objects = self._terms, self._objects
        shapes = [each for each in self._domain.schema.shapes if isinstance(each, ObjectShape)]
        slots = {each: self._domain.fields(each).get(field) for each in shapes if field in each.sort.layout}
        enums = [each for each in objects.enums if field in each.layout]
        if not (any(slots.values()) or any(each.layout[0] is field for each in enums)):
            return lambda *_: t.zero

        def axiom(it: Term) -> Term:
            holder = it.args[0]
            facts = [
                t.implies(self._has(holder, each), self._fits(it, slot, field, holder)) for each, slot in slots.items()
            ]
            for each in enums:
                value = t.sub(t.number(objects.enums[each].start), holder) if each.layout[0] is field else t.zero
                facts.append(t.implies(objects.is_constant(holder, each), t.eq(it, value)))
            return t.and_(*facts)

        other = Number(field.sort) if isinstance(field.sort, Scalar) else Reference(field.sort, is_nullable=True)
        function = self._function([*(each or other for each in slots.values()), *(other for _ in enums)])
        function.axiom = axiom

        def read(holder: Term, _: Term) -> Term:
            if holder.op is Op.NUMBER and (constant := objects.constant_at(holder.data)) and constant.sort in enums:
                return t.number(constant.ordinal if constant.sort.layout[0] is field else 0)
            return t.apply(function, holder)

        return read

    def _cells(self, slot: Slot) -> Read:
        t = self._terms
        if isinstance(slot.element, Scalar):
            numbers = self._function([Number(slot.element)])
            return lambda holder, index: t.apply(numbers, holder, index)
        shapes = [each for each in self._domain.schema.shapes if isinstance(each, ArrayShape)]
        slots = {each: each.element for each in shapes if isinstance(each.element, Reference)}

        def axiom(it: Term) -> Term:
            holder, index = it.args
            is_inside = t.and_(t.le(t.zero, index), t.lt(index, self._objects.length(holder)))
            facts = [
                t.implies(self._has(holder, each), self._fits(it, held, None, holder)) for each, held in slots.items()
            ]
            return t.implies(is_inside, t.and_(*facts))

        function = self._function(list(slots.values()))
        function.axiom = axiom
        return lambda holder, index: t.apply(function, holder, index)

    def _function(self, slots: list[schema.Slot]) -> Function:
        """One whose values are those of any of these slots."""
        if numbers := [interval(each.sort) for each in slots if isinstance(each, Number)]:
            return Function((min(each[0] for each in numbers), max(each[1] for each in numbers)), is_chosen=True)
        references = [each for each in slots if isinstance(each, Reference)]
        function = Function((-inf, 0 if any(each.is_nullable for each in references) else -1))
        shapes = (shape for each in references for shape in (*each.shapes, *each.aliases))
        self._objects.held[function] = frozenset(each.sort for each in shapes)
        return function

    def _has(self, reference: Term, shape: Shape) -> Term:
        return self._terms.eq(self._terms.apply(self._shape, reference), self._numbers[shape])

    def _fits(self, value: Term, slot: schema.Slot | None, field: Field | None, holder: Term) -> Term:
        t = self._terms
        if not isinstance(slot, Reference):
            return t.true if slot else t.eq(value, t.zero)
        options = [t.eq(value, t.zero)] if slot.is_nullable else []
        for shape in (*slot.shapes, *slot.aliases):
            facts = [t.lt(value, t.zero), self._objects.has_class(value, frozenset([shape.sort]))]
            if not isinstance(shape, EnumShape):
                facts.append(self._has(value, shape))
                if shape in self._private and not slot.is_private:
                    facts.append(t.eq(t.apply(self._home, value), t.zero))
                elif slot.is_private and field:
                    home = self._numbers.setdefault(field, t.number(len(self._numbers) + 1))
                    facts += t.eq(t.apply(self._home, value), home), t.eq(t.apply(self._owner, value), holder)
            options.append(t.and_(*facts))
        return t.or_(*options)
