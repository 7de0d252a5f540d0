"""`build_state` makes the state in which a concrete run starts."""

from __future__ import annotations

from typing import Any

from locfaults.concrete.heap import Object, SparseObject, blank, make
from locfaults.inputs.completion import complete
from locfaults.inputs.domain import Domain
from locfaults.inputs.environment import as_taken
from locfaults.inputs.sparse import SparseCells
from locfaults.inputs.values import NODES, Array, Chosen, Constant, Input, Instance, Node, Value
from locfaults.ir.core import Choice
from locfaults.ir.sorts import ClassSort


def build_state(domain: Domain, given: Input) -> State:
    return State(domain, complete(domain, given))


class State:
    """A run changes the objects of its state, so a state serves only one run."""

    def __init__(self, domain: Domain, given: Input) -> None:
        self._given = given
        self.objects: dict[Node, Object] = {
            node: SparseObject(node.sort, ()) if type(node) is Array and node.layout else make(node.sort, ())
            for node in given.nodes
        }
        self.is_huge = domain.is_huge
        self.choices: dict[Chosen, int] = {}
        """The choices that the run has asked for, with their values."""
        self._constants: dict[tuple[ClassSort, int], Object] = {}
        for node, made in self.objects.items():
            if isinstance(node, Instance):
                made += [self._value(node.fields.get(each, each.sort.default)) for each in node.sort.layout]
            elif isinstance(made, SparseObject):
                made.cells = SparseCells(each._replace(first=self._value(each.first)) for each in node.segments)
                self.is_huge = True
            else:
                made += node.cells if node.holds_numbers else map(self._value, node.cells)
        self.arguments = [self._value(given.roots[each]) for each in domain.schema.parameters]
        self.statics = {each: self._value(given.roots[each]) for each in domain.schema.statics}

    @property
    def input(self) -> Input:
        """After the run, it has just the values that the run took from the environment."""
        return as_taken(self._given, self.choices)

    def constant(self, sort: ClassSort, ordinal: int) -> Object | None:
        """The one object of an enum constant. It is made when first needed, but is older than every mark."""
        if ordinal < 0:
            return None
        if (sort, ordinal) not in self._constants:
            made = self._constants[sort, ordinal] = blank(sort)
            made[0] = ordinal
        return self._constants[sort, ordinal]

    def choose(self, choice: Choice, number: int, within: tuple[int, int] | None) -> int:
        value = self._given.chosen(choice, number)
        if within:
            low, high = within
            value = low + (value - low) % (high - low + 1)
        self.choices[Chosen(choice, number)] = value
        return value

    def _value(self, value: Value) -> Any:
        if isinstance(value, int):
            return value
        if isinstance(value, Constant):
            return self.constant(*value)
        return self.objects[value] if isinstance(value, NODES) else None
