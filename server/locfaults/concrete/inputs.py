"""`build_state` makes the state in which a concrete run starts."""

from __future__ import annotations

from typing import Any

from locfaults.ir.shape import Node, Range, Scalar, Shape, Slot, Valuation, simplest
from locfaults.ir.types import ClassType
from locfaults.run.heap import Object, make
from locfaults.run.outcome import State


class StateBuilder:
    def __init__(self, shape: Shape, values: Valuation) -> None:
        self._shape = shape
        self._values = values
        self.objects: dict[Node, Object] = {}
        self.choices: dict[str, int] = {}
        """Those that the run has asked for."""

    def build(self) -> State:
        statics = {field: self.value(slot) for field, slot in self._shape.statics.items()}
        return State([self.value(slot) for slot in self._shape.parameters], statics, self._choose)

    def value(self, slot: Slot | None) -> Any:
        if slot is None:
            return None
        if isinstance(slot, Scalar):
            value = self._values.get(slot.path)
            return simplest(self._shape.bounds(slot)) if value is None else value
        node = self._shape.target(slot, self._values)
        if node is None:
            return None
        return self.objects[node] if node in self.objects else self._object(node)

    def _object(self, node: Node) -> Object:
        shape, values = self._shape, self._values
        made = self.objects[node] = make(node.type, ())
        if isinstance(node.type, ClassType):
            made += [field.type.default for field in node.type.layout]
            for index, slot in node.fields.items():
                made[index] = self.value(slot)
            return made
        shortest = min(shape.lengths(node)[0], node.most_cells)
        if node.holds_scalars:
            made += values.get(f"{node.name}[]", (0,) * shortest)
        else:
            made += [
                self.value(shape.cell(node, index)) for index in range(values.get(f"{node.name}.length", shortest))
            ]
        return made

    def _choose(self, name: str, bounds: Range) -> int:
        self.choices[name] = self._values.get(f"?{name}", simplest(bounds))
        return self.choices[name]


def build_state(shape: Shape, values: Valuation) -> State:
    return StateBuilder(shape, values).build()
