"""A counterexample's inputs, as JSON and as text. `pins` reads that JSON back."""

from __future__ import annotations

from typing import Any

from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.types import OpaqueType, Type
from locfaults.report.values import Describer
from locfaults.run.inputs import build_state


def inputs_json(shape: Shape, values: Valuation) -> dict[str, object]:
    describer = _describer(shape)
    found = {name: describer.json(name, value, type) for name, value, type in _named_inputs(shape, values)}
    return {name: value for name, value in found.items() if value != {} or not _is_receiver(name)}


def inputs_text(shape: Shape, values: Valuation) -> str:
    return ", ".join(assignments(shape, values))


def assignments(shape: Shape, values: Valuation) -> list[str]:
    """Each input as `name = value`, and `this` field by field."""
    describer, found = _describer(shape), []
    for name, value, type in _named_inputs(shape, values):
        if _is_receiver(name) and not type.bounds and describer.introduce(name, value):
            members = [(f"{name}.{field.name}", held, field.type) for field, held in describer.fields(value)]
        else:
            members = [(name, value, type)]
        found += [f"{path} = {describer.text(path, held, kind)}" for path, held, kind in members]
    return found


def _named_inputs(shape: Shape, values: Valuation) -> list[tuple[str, Any, Type]]:
    state = build_state(shape, values)
    pairs = [
        *zip(shape.parameters, state.arguments, strict=True),
        *((shape.statics[field], state.statics[field]) for field in shape.task.statics),
    ]
    return [(slot.path, value, slot.type) for slot, value in pairs if slot and not isinstance(slot.type, OpaqueType)]


def _describer(shape: Shape) -> Describer:
    """Shows only the fields that the method uses or that the user gave."""
    pinned = {node.type.layout[index] for node in shape.nodes for index in node.fields if hasattr(node.type, "layout")}
    return Describer(shape.task.uses.fields.keys() | pinned)


def _is_receiver(name: str) -> bool:
    """`this`, or the `Outer.this` of an inner class's constructor."""
    return name.rpartition(".")[2] == "this"
