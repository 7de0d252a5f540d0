"""`capture` turns an object of a finished run into a value that another task can be given."""

from __future__ import annotations

from typing import Any

from locfaults.concrete.heap import Object
from locfaults.inputs.containers import model_of
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Shape, Slot
from locfaults.inputs.values import Array, Constant, Instance, Node, Value
from locfaults.ir.sorts import ArraySort, Scalar

_MAX_OBJECTS = 400


class _NoInput(Exception):
    """The state is none that the domain has, as where a field that is not nullable holds null."""


def capture(domain: Domain, value: Object, slot: Slot) -> Value:
    """`None` if no input is like it."""
    try:
        return _Capture(domain).value(value, slot)
    except _NoInput:
        return None


class _Capture:
    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self._nodes: dict[Object, Node] = {}

    def value(self, value: Any, slot: Slot) -> Value:
        if isinstance(slot, Number):
            return int(value)
        if value is None:
            if not slot.is_nullable:
                raise _NoInput
            return None
        shape = self._shape(value, slot)
        if isinstance(shape, EnumShape):
            return Constant(shape.sort, value[0])
        # The library may share an array that it never changes. An input has its own.
        if value in self._nodes and not (slot.is_private and isinstance(shape, ArrayShape)):
            return self._nodes[value]
        if len(self._nodes) > _MAX_OBJECTS:
            raise _NoInput
        if isinstance(shape, ObjectShape):
            return self._instance(value, shape)
        array = self._nodes[value] = Array(shape)
        array.cells = [self.value(each, shape.element) for each in value]
        return array

    def _shape(self, value: Object, slot: Reference) -> Shape:
        if slot.is_private and isinstance(value.sort, ArraySort):
            return slot.shapes[0]
        for shape in (*slot.shapes, *slot.aliases, *self._domain.schema.shapes):
            if shape.sort is value.sort:
                return shape
        # The array of a generic class is an `Object[]` in a run.
        arrays = [each for each in slot.shapes if isinstance(each, ArrayShape) and each.sort.is_subtype(value.sort)]
        if not arrays:
            raise _NoInput
        return arrays[0]

    def _instance(self, value: Object, shape: ObjectShape) -> Instance:
        slots, is_container = self._domain.fields(shape), model_of(shape.sort) is not None
        instance = self._nodes[value] = Instance(shape)
        for field, held in zip(shape.sort.layout, value, strict=True):
            if field in slots:
                instance.fields[field] = self.value(held, slots[field])
            elif shape.sort.is_record and not field.owner:
                raise _NoInput  # An input would go through the record's constructor a second time.
            elif is_container and slots and held is not None and not isinstance(field.sort, Scalar):
                raise _NoInput  # It has a comparator, or is a view.
        return instance
