"""`KnownInputs`: the values of one complete `Input`, as constants."""

from __future__ import annotations

from functools import cache
from typing import Any

from locfaults.inputs import values as given
from locfaults.inputs.completion import complete
from locfaults.inputs.domain import Domain
from locfaults.ir.core import Choice
from locfaults.ir.sorts import Field
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.inputs import Inputs
from locfaults.symbolic.values import Box, Instance, Listed, Ref, Segmented, Value, default, null


class KnownInputs(Inputs):
    def __init__(self, domain: Domain, terms: Terms, input: given.Input) -> None:
        super().__init__(domain, terms)
        self._parameters, self._input = domain.schema.parameters, complete(domain, input)
        self._refs: dict[given.Node, Ref] = {}

    def arguments(self) -> list[Value]:
        return [self._lift(self._input.roots[each]) for each in self._parameters]

    def static(self, field: Field) -> Value:
        return self._lift(self._input.roots.get(field, field.sort.default))

    def choose(self, choice: Choice, number: int) -> Term:
        return self.terms.const(self._input.chosen(choice, number))

    def _lift(self, value: given.Value) -> Value:
        terms = self.terms
        if isinstance(value, int):
            return terms.const(value)
        if isinstance(value, given.Constant):
            return self.constants(value.sort).at(terms.const(value.ordinal))
        if not isinstance(value, given.Instance | given.Array):
            return null(terms)
        if value not in self._refs and isinstance(value, given.Instance) and value.sort.boxed:
            content, identity = self._initial(value, 0), terms.const(-1 - len(self._refs))
            self._refs[value] = Ref({Box(terms, value.sort, content, identity): terms.true})
        elif value not in self._refs:
            length = terms.const(value.length if isinstance(value, given.Array) else 0)
            initial = cache(lambda index: self._initial(value, index))
            self._refs[value] = Ref({Instance(value.sort, initial, length): terms.true})
        return self._refs[value]

    def _initial(self, node: given.Node, index: Any) -> Any:
        if isinstance(node, given.Array) and node.layout:
            return Segmented(self.terms, node.segments, self._lift)
        if isinstance(node, given.Array):
            return Listed(self.terms, [self._lift(each) for each in node.cells], default(self.terms, node.sort.element))
        field = node.sort.layout[index]
        return self._lift(node.fields.get(field, field.sort.default))
