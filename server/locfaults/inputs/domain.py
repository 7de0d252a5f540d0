"""`Domain`: a task with the inputs that it may be given."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from locfaults.inputs.containers import Container, model_of
from locfaults.inputs.schema import ArrayShape, Number, ObjectShape, Reference, Schema, Slot
from locfaults.inputs.values import LENGTH, Input, Path, Range
from locfaults.ir.bounds import MAX_CELLS
from locfaults.ir.sorts import INT, ClassSort, Field
from locfaults.ir.task import Task

MAX_OBJECT_CELLS = 2_000
"""No test builds a longer array of references."""


@dataclass(eq=False)
class Domain:
    task: Task
    schema: Schema
    pins: Input = field(default_factory=Input)
    """The values that the user has given. Every input agrees with them."""
    ranges: dict[Path, Range] = field(default_factory=dict)
    """What the precondition implies of numbers, of lengths, of cells such as `a[3]`, and of ordinals (-1 is null)."""
    is_huge: bool = False
    """Whether runs may have arrays of any length, and skip the iterations of a loop that repeat each other."""

    @property
    def is_pinned(self) -> bool:
        return bool(self.pins.roots or self.pins.choices)

    def pinned(self, pins: Input) -> Domain:
        """The same task with these pins alone, and with no ranges."""
        return Domain(self.task, self.schema, pins, is_huge=self.is_huge or pins.is_sparse)

    def like(self, original: Domain) -> Domain:
        """This task, which is an edit of the original's, with the pins and the ranges of that."""
        return Domain(self.task, self.schema, original.pins, original.ranges, original.is_huge)

    @cached_property
    def roots(self) -> dict[Field, Slot]:
        return self.schema.parameters | self.schema.statics

    def bounds(self, path: Path, slot: Number) -> Range:
        """The values of a number that is not pinned."""
        return self.ranges.get(path, slot.sort.bounds)

    def lengths(self, array: Path) -> Range:
        """The lengths of an array that is not pinned."""
        return self.ranges.get((*array, LENGTH), (0, INT.bounds[1]))

    def ordinals(self, path: Path, sort: ClassSort) -> Range:
        """The constants of an enum that a reference may hold. The range is empty if there is none."""
        low, high = self.ranges.get(path, (0, len(sort.constants) - 1))
        return max(low, 0), high

    def may_be_null(self, path: Path, slot: Reference) -> bool:
        return slot.is_nullable and (path not in self.ranges or self.ranges[path][0] < 0)

    def fields(self, shape: ObjectShape) -> dict[Field, Slot]:
        """The fields that are inputs, in the order of the layout. The shape may be from another edit of the task."""
        if shape not in self._fields:
            sort = shape.sort
            content = sort.layout[:1] if sort.is_string or sort.boxed else ()
            wanted = [each for each in sort.layout if each in self._read or each in shape.fields or each in content]
            self._fields[shape] = {each: shape.fields.get(each) or shape.slot_of(each) for each in wanted}
        return self._fields[shape]

    def slot(self, shape: ObjectShape, member: Field) -> Slot:
        """The slot of any field, such as one that is pinned though the task never reads it."""
        return self.fields(shape).get(member) or shape.slot_of(member)

    def element_slots(self, container: ObjectShape) -> list[Slot]:
        """The slot of the elements of a collection or an optional, or the slots of the keys and the values of a map."""
        model = model_of(container.sort)
        assert model
        if model.kind is Container.OPTIONAL:
            return [self.slot(container, model.fields[0])]
        return [self.contents(container, each).element for each in model.fields]

    def contents(self, collection: ObjectShape, member: Field) -> ArrayShape:
        """The shape of an array in which a collection or a string keeps what it holds."""
        slot = self.slot(collection, member)
        assert isinstance(slot, Reference) and isinstance(slot.shapes[0], ArrayShape)
        return slot.shapes[0]

    @cached_property
    def _fields(self) -> dict[ObjectShape, dict[Field, Slot]]:
        return {}

    @cached_property
    def _read(self) -> set[Field]:
        return {each for shape in self.schema.shapes if isinstance(shape, ObjectShape) for each in shape.fields}


def most_cells(shape: ArrayShape) -> int:
    """No test builds a longer array."""
    return MAX_CELLS if isinstance(shape.element, Number) else MAX_OBJECT_CELLS
