"""The heap of a proof: for each slot, a stack of changes over an uninterpreted function.

A read goes down the stack as it is built, so the solver needs no theory of arrays, and every trigger is an application
of such a function. A field has the index zero, and a static field the holder zero too.
"""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.loop_free import Slot
from locfaults.prove.term import Op, Term
from locfaults.prove.terms import Terms

Read = Callable[[Term, Term], Term]
"""From a holder and an index."""


class Layer:
    """The values of one slot in one state."""

    def __init__(self, terms: Terms, read: Read, version: Term) -> None:
        self._terms, self._read = terms, read
        self.version = version
        """Two layers with equal versions agree on all the objects that both have."""
        self._found: dict[tuple[Term, Term], Term] = {}

    def read(self, holder: Term, index: Term) -> Term:
        found = self._found.get((holder, index))
        if found is None:
            self._terms.budget.spend(2)
            if holder.op is not Op.ITE:
                found = self._read(holder, index)
            elif self._terms.zero in holder.args:  # No run reads through null.
                found = self.read(holder.args[1 + (holder.args[1] is self._terms.zero)], index)
            else:
                condition, first, second = holder.args
                found = self._terms.ite(condition, self.read(first, index), self.read(second, index))
            self._found[holder, index] = found
        return found

    def patched(self, where: Read, value: Read, version: Term | None = None) -> Layer:
        terms = self._terms

        def read(holder: Term, index: Term) -> Term:
            condition = where(holder, index)
            if condition.op is Op.TRUTH:
                return value(holder, index) if condition.data else self.read(holder, index)
            return terms.ite(condition, value(holder, index), self.read(holder, index))

        return Layer(terms, read, version or self.version)


class Heap:
    """Its layers are made when they are first asked for."""

    def __init__(self, make: Callable[[Slot], Layer]) -> None:
        self._make = make
        self._layers: dict[Slot, Layer] = {}

    def layer(self, slot: Slot) -> Layer:
        found = self._layers.get(slot)
        if found is None:
            found = self._layers[slot] = self._make(slot)
        return found

    def changed(self, change: Callable[[Slot, Layer], Layer]) -> Heap:
        return Heap(lambda slot: change(slot, self.layer(slot)))

    def replaced(self, slot: Slot, layer: Layer) -> Heap:
        return Heap(lambda asked: layer if asked == slot else self.layer(asked))


def join(terms: Terms, condition: Term, first: Heap, second: Heap) -> Heap:
    def choose(slot: Slot, otherwise: Layer) -> Layer:
        then = first.layer(slot)
        if then is otherwise:
            return then
        return otherwise.patched(lambda *_: condition, then.read, terms.ite(condition, then.version, otherwise.version))

    return first if first is second else second.changed(choose)
