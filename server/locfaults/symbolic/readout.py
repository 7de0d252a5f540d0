"""`read_input`: the `Input` that a model of the solver stands for."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from locfaults.inputs import values as given
from locfaults.inputs.completion import complete, open_node
from locfaults.inputs.domain import most_cells
from locfaults.inputs.sparse import spread
from locfaults.inputs.values import OPEN, Chosen, Input
from locfaults.ir.core import Choice
from locfaults.ir.sorts import ClassSort, Field, Sort
from locfaults.sat.term import Term
from locfaults.symbolic.machine import Made
from locfaults.symbolic.objects import InputObject
from locfaults.symbolic.unknown import UnknownInputs
from locfaults.symbolic.values import Box, Value, options


def read_input(inputs: UnknownInputs, choices: Mapping[Choice, list[Made]], model: Callable[[Term], int]) -> Input:
    """What the symbolic run has not read is as simple as it can be."""
    chosen = {
        Chosen(choice, number): model(each.value)
        for choice, made in choices.items()
        for number, each in enumerate(each for each in made if model(each.is_new))
    }
    return complete(inputs.domain, Input(_Reader(inputs, model).roots(), chosen))


class _Reader:
    def __init__(self, inputs: UnknownInputs, model: Callable[[Term], int]) -> None:
        self._inputs, self._model = inputs, model
        pins, copies = inputs.domain.pins.roots, dict[given.Node, given.Node]()
        self._pins = dict(zip(pins, given.copy_values(pins.values(), copies), strict=True))
        self._nodes = {each: copies[each.pinned] for each in inputs.graph.objects.values() if each.pinned}
        self._unfilled = list(self._nodes)
        self._boxes = {self._key(box): copies[node] for node, box in inputs.pinned_boxes.items()}

    def roots(self) -> dict[Field, given.Value]:
        roots = self._pins | self._values(self._inputs.roots)
        for each in self._unfilled:
            node = self._nodes[each]
            if isinstance(node, given.Instance):
                node.fields |= self._values(each.fields)
            else:
                self._fill(node, each)
        return roots

    def _fill(self, array: given.Array, source: InputObject) -> None:
        length, blank = self._model(source.instance.length), 0 if array.holds_numbers else OPEN
        if array.is_open and length > most_cells(array.shape):
            inside = [(self._model(index), held) for index, held in source.cells if 0 <= self._model(index) < length]
            array.lay_out(spread({index: self._value(held) for index, held in inside} or {0: blank}, length))
            return
        if array.is_open:
            array.cells = [blank] * length
            array.is_open = False
        for index, held in source.cells:
            if 0 <= self._model(index) < len(array.cells):
                array.cells[self._model(index)] = self._value(held)

    def _values(self, held: Mapping[Field, Value]) -> dict[Field, given.Value]:
        return {field: value for field, each in held.items() if (value := self._value(each)) is not OPEN}

    def _value(self, held: Value) -> given.Value:
        if isinstance(held, Term):
            return self._model(held)
        instance = next(each for each, guard in options(held).items() if self._model(guard))
        if instance is None:
            return None
        if instance.beyond:
            return OPEN
        if isinstance(instance, Box):
            shape = self._inputs.box_shapes[instance.sort]
            box = given.Instance(shape, {shape.sort.layout[0]: self._model(instance.content)})
            return self._boxes.setdefault(self._key(instance), box)
        source = self._inputs.graph.objects.get(instance)
        if source is None:
            assert isinstance(instance.sort, ClassSort)
            return given.Constant(instance.sort, instance.initial(0).lo)
        if source not in self._nodes:
            self._nodes[source] = open_node(source.shape)
            self._unfilled.append(source)
        return self._nodes[source]

    def _key(self, box: Box) -> tuple[Sort, int, int]:
        return box.sort, self._model(box.identity), self._model(box.content)
