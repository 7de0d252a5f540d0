"""Turns the JSON of `--input` into pinned slots."""

from __future__ import annotations

import difflib
import json
from collections.abc import Mapping
from typing import Any

from locfaults.ir.core import MAX_CELLS
from locfaults.ir.shape import node_name, static_path
from locfaults.ir.task import Task
from locfaults.ir.types import BOOLEAN, CHAR, ArrayType, ClassType, Field, OpaqueType, Type


class BadInput(Exception):
    """The message says which input is wrong, and why."""


def names(task: Task) -> dict[str, Field]:
    """What can be pinned, by the names that it answers to."""
    statics = {each.name: each for each in task.statics} | {static_path(each): each for each in task.statics}
    return statics | {each.name: each for each in task.parameters}


def fit(task: Task, inputs: Mapping[str, object]) -> bool:
    """Whether the task has an input for each name."""
    return names(task).keys() >= nested(task, inputs).keys()


def nested(task: Task, inputs: Mapping[str, object]) -> dict[str, object]:
    """`this.size = 2`, as inputs are printed, means `this = {"size": 2}`."""
    known, found = names(task), dict[str, Any]()
    for name, value in inputs.items():
        root = next((each for each in known if name.startswith(f"{each}.")), None) if name not in known else None
        *path, last = [root, *name[len(root) + 1 :].split(".")] if root else [name]
        holder = found
        for part in path:
            holder[part] = dict(holder[part]) if isinstance(holder.get(part), dict) else {}
            holder = holder[part]
        holder[last] = value
    return found


def pin(task: Task, inputs: Mapping[str, object]) -> dict[str, Any]:
    known, pinner = names(task), _Pinner(task)
    for name, value in nested(task, inputs).items():
        if name not in known:
            raise BadInput(f"there is no input `{name}`" + _hint(name, list(known)))
        field = known[name]
        pinner.value(static_path(field) if field in task.statics else name, value, field.type, field.nullable)
    pinner.resolve_aliases()
    return pinner.pins


def _hint(name: str, known: list[str]) -> str:
    near = difflib.get_close_matches(name, known, 1)
    return f"; did you mean `{near[0]}`?" if near else f"; there are: {', '.join(known)}" if known else ""


class _Pinner:
    def __init__(self, task: Task) -> None:
        self._task = task
        self.pins: dict[str, Any] = {}
        self._aliases: dict[str, tuple[str, str]] = {}
        self._nodes: dict[str, str] = {}
        """The node that each object's path, as the user writes it, names."""

    def value(self, path: str, value: object, type: Type, nullable: bool, written: str = "") -> None:
        written = written or path
        if isinstance(type, OpaqueType):
            raise BadInput(f"`{written}` is of the type `{type.name}`, which is not supported")
        if value is None and (type.bounds is None or isinstance(type, ClassType)) and not nullable:
            raise BadInput(f"`{written}` cannot be null, since it is not `nullable`")
        if type.bounds:
            self.pins[path] = _scalar(written, value, type)
        elif value is None:
            self.pins[path] = None
        elif isinstance(value, dict) and isinstance(value.get("@same"), str):
            self._aliases[path] = written, value["@same"]
        elif isinstance(type, ArrayType):
            self._array(path, value, type, nullable, written)
        elif isinstance(type, ClassType):
            self._object(path, value, type, written)

    def _array(self, path: str, value: object, type: ArrayType, nullable: bool, written: str) -> None:
        if isinstance(value, str) and type.element is CHAR:
            value = list(_code_units(value))
        if not isinstance(value, list) or len(value) > MAX_CELLS:
            raise _wrong(written, value, f"a list of up to {MAX_CELLS} cells")
        self.pins[path] = self._nodes[written] = path
        if type.element.bounds:
            self.pins[f"{path}[]"] = tuple(
                _scalar(f"{written}[{i}]", cell, type.element) for i, cell in enumerate(value)
            )
            return
        self.pins[f"{path}.length"] = len(value)
        for index, cell in enumerate(value):
            self.value(f"{path}[{index}]", cell, type.element, nullable, f"{written}[{index}]")

    def _object(self, path: str, value: object, type: ClassType, written: str) -> None:
        kinds = {each.name: each for each in self._task.instances.get(type) or (type,) if isinstance(each, ClassType)}
        if isinstance(value, str) and "String" in kinds:
            value = {"@class": "String", "value": value}
        elif type.boxed and not isinstance(value, dict):
            value = {"value": value}
        elif not isinstance(value, dict) or type.is_string:
            raise _wrong(written, value, "a string" if type.is_string else "an object")
        named = value.get("@class", type.name)
        if not isinstance(named, str) or named not in kinds:
            raise BadInput(f'the "@class" of `{written}` must be one of: {", ".join(kinds)}')
        name = self.pins[path] = self._nodes[written] = node_name(path, type, kinds[named])
        fields = {each.name: each for each in kinds[named].layout}
        for member, held in value.items():
            if member in fields:
                self.value(
                    f"{name}.{member}", held, fields[member].type, fields[member].nullable, f"{written}.{member}"
                )
            elif member != "@class":
                raise BadInput(f"`{written}` has no field `{member}`" + _hint(member, list(fields)))

    def resolve_aliases(self) -> None:
        for path, (written, target) in self._aliases.items():
            if target not in self._nodes and target not in names(self._task):
                raise BadInput(f"`{written}` is to be the same as `{target}`, which is no object of the input")
            self.pins[path] = self._nodes.get(target, target)
            self.pins.setdefault(target, self.pins[path])


def _scalar(name: str, value: object, type: Type) -> int:
    assert type.bounds
    if isinstance(type, ClassType):
        if value is None or value in type.constants:
            return -1 if value is None else type.constants.index(value)
        raise _wrong(name, value, f"one of {', '.join(type.constants)}")
    if type is CHAR and isinstance(value, str) and len(_code_units(value)) == 1:
        return ord(value)
    if (
        isinstance(value, int)
        and isinstance(value, bool) == (type is BOOLEAN)
        and type.bounds[0] <= value <= type.bounds[1]
    ):
        return int(value)
    whole = f"a whole number from {type.bounds[0]} to {type.bounds[1]}"
    raise _wrong(name, value, "true or false" if type is BOOLEAN else "one character" if type is CHAR else whole)


def _code_units(text: str) -> str:
    units = text.encode("utf-16-le", "surrogatepass")
    return "".join(chr(units[index] | units[index + 1] << 8) for index in range(0, len(units), 2))


def _wrong(name: str, value: object, wanted: str) -> BadInput:
    return BadInput(f"`{name}` must be {wanted}, not {json.dumps(value)[:60]}")
