"""`read_pins` turns the JSON of `--input` into a partial input."""

from __future__ import annotations

import difflib
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple, TypeGuard

from locfaults.inputs import environment
from locfaults.inputs.completion import open_node
from locfaults.inputs.containers import Container, arrays_of, elements, model_of, tidy
from locfaults.inputs.domain import MAX_OBJECT_CELLS, Domain
from locfaults.inputs.floats import WORDS
from locfaults.inputs.literals import literal_of
from locfaults.inputs.names import (
    ARGUMENTS,
    CLASS,
    CONSTANT,
    ELEMENTS,
    SAME,
    STEP,
    TIMES,
    VALUE,
    entry_path,
    field_names,
    is_receiver,
    root_name,
    usual_container,
)
from locfaults.inputs.notation import Letter, Word
from locfaults.inputs.places import is_record_on_cycle
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Shape, Slot
from locfaults.inputs.sparse import Segment
from locfaults.inputs.values import (
    OPEN,
    Array,
    Chosen,
    Constant,
    Input,
    Instance,
    Node,
    Value,
    code_units,
    reachable,
    simplest,
)
from locfaults.ir.bounds import MAX_CELLS
from locfaults.ir.sorts import BOOLEAN, CHAR, INT, ClassSort, Field, Floating, Scalar


class BadInput(Exception):
    """The message says which input is wrong, and why."""


def read_pins(domain: Domain, inputs: Mapping[str, object]) -> Input:
    known, reader = root_names(domain), _Reader(domain)
    choices: dict[Chosen, int] = {}
    for name, value in _nested(known, _with_environment(domain, inputs)).items():
        if name == environment.ENVIRONMENT:
            choices = _choices(domain, value)
            continue
        if name not in known:
            raise BadInput(f"there is no input `{name}`" + _hint(name, list(known)))
        root = known[name]
        try:
            reader.member(reader.roots, root, root_name(root), value, domain.roots[root])
        except RecursionError:
            raise BadInput(f"`{name}` is nested too deeply") from None
    reader.resolve_aliases()
    reader.put_in_order()
    return Input({root: reader.roots[root] for root in domain.roots if root in reader.roots}, choices)


def accepts(domain: Domain, inputs: Mapping[str, object]) -> bool:
    """Whether the domain has an input for each name."""
    known, inputs = root_names(domain), _with_environment(domain, inputs)
    takes_choices = environment.ENVIRONMENT in inputs and environment.sources(domain.task)
    return {*known, *[environment.ENVIRONMENT] * bool(takes_choices)} >= _nested(known, inputs).keys()


def root_names(domain: Domain) -> dict[str, Field]:
    """What can be pinned, by the names that it answers to."""
    statics = domain.schema.statics
    return {each.name: each for each in statics} | {
        root_name(each): each for each in (*statics, *domain.schema.parameters)
    }


def _with_environment(domain: Domain, inputs: Mapping[str, object]) -> Mapping[str, object]:
    """`Random.nextInt = 3 then 0`, as inputs are printed, means `@environment = {"Random.nextInt": [3, 0]}`."""
    unknown = inputs.keys() - root_names(domain).keys()
    sources = environment.sources(domain.task) if unknown and environment.ENVIRONMENT not in inputs else {}
    named = {name: value for name, value in inputs.items() if name in unknown and name in sources}
    series = {name: list(value) if isinstance(value, tuple) else [value] for name, value in named.items()}
    others = {name: value for name, value in inputs.items() if name not in series}
    return others | {environment.ENVIRONMENT: series} if series else inputs


def _nested(known: Mapping[str, Field], inputs: Mapping[str, object]) -> dict[str, object]:
    """`this.size = 2`, as inputs are printed, means `this = {"size": 2}`."""
    found: dict[str, Any] = {}
    for name, value in inputs.items():
        root = next((each for each in known if name.startswith(f"{each}.")), None) if name not in known else None
        *path, last = [root, *name[len(root) + 1 :].split(".")] if root else [name]
        holder = found
        for part in path:
            holder[part] = dict(holder[part]) if isinstance(holder.get(part), dict) else {}
            holder = holder[part]
        holder[last] = value
    return found


def _choices(domain: Domain, given: object) -> dict[Chosen, int]:
    sources, choices = environment.sources(domain.task), dict[Chosen, int]()
    if not isinstance(given, dict):
        raise _wrong(environment.ENVIRONMENT, given, 'an object such as {"nextInt()": [3, 0]}')
    for name, items in given.items():
        if name not in sources:
            raise BadInput(f"the method takes no `{name}` from its environment" + _hint(name, list(sources)))
        if not isinstance(items, list):
            raise _wrong(name, items, "a list of values")
        choice = sources[name]
        if choice.sort is CHAR:
            if not all(isinstance(each, str) and min(each, default=" ") >= " " for each in items):
                raise _wrong(name, items, "a list of strings without control characters")
            values = [unit for each in items for unit in (*code_units(each), simplest(choice.bounds))]
        else:
            values = [_scalar(name, each, choice.sort) for each in items]
        if not all(choice.bounds[0] <= each <= choice.bounds[1] for each in values):
            raise BadInput(f"`{name}` cannot give {json.dumps(items)[:60]}")
        choices |= {Chosen(choice, number): value for number, value in enumerate(values)}
    return choices


class _Alias(NamedTuple):
    holder: Any
    key: Field | int
    path: str
    slot: Reference
    target: str


class _Reader:
    """A path is the text by which the user names a place, such as `this.items[0]`."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self.roots: dict[Field, Value] = {}
        self._nodes: dict[str, Node] = {}
        self._aliases: list[_Alias] = []

    def member(self, holder: dict[Field, Value], field: Field, path: str, value: object, slot: Slot) -> None:
        """Read a root or a field. Unlike a cell, it is not printed if nothing can be said of it."""
        shapes = slot.shapes if isinstance(slot, Reference) else []
        is_opaque = len(shapes) == 1 and isinstance(shapes[0], ObjectShape) and shapes[0].sort.is_opaque
        if is_opaque and not isinstance(value, dict | None):
            raise BadInput(f"`{path}` is of the type `{slot.sort.name}`, which is not supported")
        self._place(holder, field, path, value, slot)

    def resolve_aliases(self) -> None:
        targets = {each.path: each.target for each in self._aliases}
        for alias in self._aliases:
            target, passed = alias.target, {alias.path}
            while target in targets and target not in passed:
                passed.add(target)
                target = targets[target]
            node = self._nodes.get(target) or self._open_root(target, alias.slot)
            if node is None:
                raise BadInput(f"`{alias.path}` is to be the same as `{alias.target}`, which is no object of the input")
            if not self._fits(alias, node):
                found = f"`{alias.target}` is of the type `{node.sort.name}`"
                raise BadInput(f"`{alias.path}` can be the same only as an object of its type, and {found}")
            alias.holder[alias.key] = node
        for node in filter(is_record_on_cycle, reachable(self.roots.values())):
            path = next(path for path, each in self._nodes.items() if each is node)
            raise BadInput(f"`{path}` is a record, which cannot be a part of itself")

    def put_in_order(self) -> None:
        """Sorted collections may be given in any order."""
        for path, node in self._nodes.items():
            if isinstance(node, Instance) and arrays_of(node):
                given = len(elements(node))
                tidy(node)
                if len(elements(node)) < given:
                    raise BadInput(f"`{path}` has the same {'key' if len(arrays_of(node)) > 1 else 'element'} twice")

    def _open_root(self, name: str, wanted: Reference) -> Node | None:
        """The object of a root that is named without being given."""
        root = root_names(self._domain).get(name)
        if root is None or not isinstance(slot := self._domain.roots[root], Reference):
            return None
        if root in self.roots:
            return self._nodes.get(root_name(root))
        shapes = [each for each in slot.shapes if not isinstance(each, EnumShape)]
        if not shapes:
            return None
        node = open_node(next((each for each in shapes if each.sort.is_subtype(wanted.sort)), shapes[0]))
        self.roots[root] = self._nodes[root_name(root)] = node
        return node

    def _fits(self, alias: _Alias, node: Node) -> bool:
        if alias.holder is self.roots and isinstance(alias.key, Field) and is_receiver(alias.key):
            return any(each.sort is node.sort for each in _shapes(alias.slot))
        return node.sort.is_subtype(alias.slot.sort)

    def _place(self, holder: Any, key: Field | int, path: str, value: object, slot: Slot) -> None:
        if isinstance(slot, Number):
            holder[key] = _scalar(path, value, slot.sort)
        elif value is None:
            if not slot.is_nullable:
                raise BadInput(f"`{path}` cannot be null, since it is not `nullable`")
            holder[key] = None
        elif isinstance(value, dict) and isinstance(value.get(SAME), str):
            holder[key] = OPEN
            self._aliases.append(_Alias(holder, key, path, slot, value[SAME]))
        else:
            holder[key] = self._reference(path, value, slot)

    def _reference(self, path: str, value: object, slot: Reference) -> Value:
        """The value in the first shape that it fits. Two shapes may have one class, as with `Box<?>`."""
        errors: list[BadInput] = []
        for shape in _candidates(path, value, slot, self._other_shapes(slot)):
            nodes, aliases = len(self._nodes), len(self._aliases)
            try:
                return self._shaped(path, value, shape)
            except BadInput as error:
                errors.append(error)
                del self._aliases[aliases:]
                while len(self._nodes) > nodes:
                    self._nodes.popitem()
        raise errors[0] if errors else _wrong(path, value, "an object")

    def _other_shapes(self, slot: Reference) -> list[Shape]:
        """The shapes that the search never tries for an `Object`, since the task cannot tell them from a plain one."""
        is_object = isinstance(slot.sort, ClassSort) and slot.sort.is_root
        return [each for each in self._domain.schema.shapes if each not in _shapes(slot)] if is_object else []

    def _shaped(self, path: str, value: object, shape: Shape) -> Value:
        if isinstance(shape, EnumShape):
            name = value.get(CONSTANT) if isinstance(value, dict) else value
            if name not in shape.sort.constants:
                raise _wrong(path, value, f"one of {', '.join(shape.sort.constants)}")
            return Constant(shape.sort, shape.sort.constants.index(name))
        if isinstance(shape, ArrayShape):
            return self._array(path, value.get(ELEMENTS, value) if isinstance(value, dict) else value, shape)
        if form := literal_of(shape.sort):
            numbers = form.parse(value.get(VALUE) if _has_class(value) else value)
            if numbers is None:
                raise _wrong(path, value, form.wanted)
            self._nodes[path] = Instance(shape, dict(zip(form.fields(shape.sort), numbers, strict=True)))
            return self._nodes[path]
        if model_of(shape.sort):
            return self._container(path, value.get(ELEMENTS, []) if _has_class(value) else value, shape)
        return self._instance(path, value, shape)

    def _container(self, path: str, value: object, shape: ObjectShape) -> Instance:
        model, slots = model_of(shape.sort), self._domain.element_slots(shape)
        assert model
        instance = self._nodes[path] = Instance(shape)
        if model.kind is Container.OPTIONAL:
            if not isinstance(value, list) or len(value) > 1 or None in value:
                raise _wrong(path, value, "`[]` or a list of one value")
            self._place(instance.fields, model.fields[0], f"{path}[0]", value[0] if value else None, slots[0])
            return instance
        is_map = model.kind is Container.MAP
        rows = _rows(path, value, slots[0], is_map=is_map)
        for side, field in enumerate(model.fields):
            array = instance.fields[field] = Array(self._domain.contents(shape, field), [OPEN] * len(rows))
            for index, row in enumerate(rows):
                name = entry_path(path, index, side) if is_map else f"{path}[{index}]"
                self._place(array.cells, index, name, row[side], slots[side])
        return instance

    def _array(self, path: str, value: object, shape: ArrayShape) -> Array:
        if isinstance(value, str) and shape.element.sort is CHAR:
            value = list(map(chr, code_units(value)))
        if not isinstance(value, list) or len(value) > MAX_CELLS:
            raise _wrong(path, value, f"a list of up to {MAX_CELLS} cells")
        array = self._nodes[path] = Array(shape, [OPEN] * len(value))
        layout, start = list[tuple[int, int]](), 0
        for index, item in enumerate(value):
            name = f"{path}[{start}]"
            length, cell, step = _segment(name, item, shape.element)
            self._place(array.cells, index, name, cell, shape.element)
            if step and isinstance(shape.element, Number):
                low, high = shape.element.sort.bounds
                if not low <= Segment(length, array.cells[index], step).last <= high:
                    raise BadInput(f"the cells from `{name}` on leave the range of `{shape.element.sort.name}`")
            layout.append((length, step))
            start += length
        if start > INT.bounds[1]:
            raise BadInput(f"`{path}` has {start} cells, and no array can have more than {INT.bounds[1]}")
        if start > len(value):
            array.layout = tuple(layout)
            if array.holds_numbers:
                array.lay_out(array.segments)
        return array

    def _instance(self, path: str, value: object, shape: ObjectShape) -> Instance:
        sort = shape.sort
        instance = self._nodes[path] = Instance(shape)
        if sort.is_string and not isinstance(value, str) and not _has_class(value):
            raise _wrong(path, value, "a string")
        if not isinstance(value, dict):
            if not (sort.is_string or sort.boxed):
                raise _wrong(path, value, "an object")
            content = sort.layout[0]
            self._place(instance.fields, content, path, value, self._domain.slot(shape, content))
            self._nodes[path] = instance  # It is the string that has this name, and not its characters.
            return instance
        fields = {name: field for field, name in field_names(sort).items() if field.owner or field in shape.fields}
        if isinstance(arguments := value.get(ARGUMENTS), list):
            names = [name for name, field in fields.items() if field in shape.fields]
            if not sort.is_record or len(arguments) != len(names):
                example = ", ".join(f"{name} = ..." for name in names)
                raise BadInput(f"`{path}` must be written by its fields, as in `{sort.name}{{{example}}}`")
            value = dict(zip(names, arguments, strict=True))
        for name, held in value.items():
            if name in fields:
                self.member(
                    instance.fields, fields[name], f"{path}.{name}", held, self._domain.slot(shape, fields[name])
                )
            elif name != CLASS:
                raise BadInput(f"`{path}` has no field `{name}`" + _hint(name, list(fields)))
        return instance


def _segment(path: str, item: object, element: Slot) -> Segment:
    """One item in the list of an array. Its first cell is still JSON."""
    if not (isinstance(item, dict) and TIMES in item):
        return Segment(1, item)
    length, step = item[TIMES], item.get(STEP, 0)
    if VALUE not in item or item.keys() - {TIMES, VALUE, STEP} or type(length) is not int or length < 1:
        raise _wrong(path, item, f'a cell, or cells such as {{"{TIMES}": 1000, "{VALUE}": 0}}')
    is_whole = isinstance(element, Number) and element.sort is not BOOLEAN and not isinstance(element.sort, Floating)
    if type(step) is not int or (step and not is_whole):
        raise BadInput(f'the "{STEP}" of `{path}` must be a whole number, and the cells must be whole numbers too')
    return Segment(length, item[VALUE], step)


def _has_class(value: object) -> TypeGuard[dict[str, object]]:
    return isinstance(value, dict) and CLASS in value


def _rows(path: str, value: object, key: Slot, *, is_map: bool) -> list[list[object]]:
    """The elements of a collection, each in a list of its own, or the entries of a map."""
    if is_map and isinstance(value, dict):
        value = [[_key(name, key), held] for name, held in value.items()]
    if not isinstance(value, list) or len(value) > MAX_OBJECT_CELLS:
        raise _wrong(
            path,
            value,
            f"{'a map' if is_map else 'a list'} of up to {MAX_OBJECT_CELLS} {'keys' if is_map else 'elements'}",
        )
    if is_map and not all(isinstance(each, list) and len(each) == 2 for each in value):
        raise _wrong(path, value, 'a map such as {"a": 1}, or a list of pairs')
    return value if is_map else [[each] for each in value]


def _key(name: str, slot: Slot) -> object:
    """JSON writes every key as text."""
    if isinstance(slot.sort, ClassSort) and slot.sort.boxed not in (None, CHAR):
        with suppress(ValueError):
            return json.loads(name)
    return name


def _shapes(slot: Reference) -> list[Shape]:
    return [*slot.shapes, *slot.aliases]


def _candidates(path: str, value: object, slot: Reference, others: list[Shape]) -> list[Shape]:
    """The shapes that a value may mean, the likeliest first."""
    shapes = _shapes(slot) + others
    if _has_class(value):
        if named := [each for each in shapes if each.sort.name == value[CLASS]]:
            return named
        names = dict.fromkeys(each.sort.name for each in shapes)
        raise BadInput(f'the "{CLASS}" of `{path}` must be one of: {", ".join(names)}')
    declared = [each for each in shapes if each.sort is (usual_container(slot) or slot.sort)]
    if declared and (isinstance(value, dict) or usual_container(slot)):
        return declared
    fitting = [each for each in shapes if _is_written_as(each, value)]
    # A bare number is an `Integer` rather than a `Byte`, as in Java, and a bare text is a `String`.
    fitting.sort(
        key=lambda each: (not _is_spelled_as(each, value), each not in declared, not _is_usual(each), each in others)
    )
    return fitting or declared


def _is_written_as(shape: Shape, value: object) -> bool:
    if isinstance(shape, ObjectShape):
        if shape.sort.is_string:
            return isinstance(value, str)
        if model_of(shape.sort):
            return False  # Only the usual class of a slot is written without its name.
        return isinstance(value, dict) != bool(shape.sort.boxed) and not isinstance(value, list)
    return isinstance(value, list if isinstance(shape, ArrayShape) else str)


def _is_spelled_as(shape: Shape, value: object) -> bool:
    if isinstance(shape, EnumShape):
        return isinstance(value, Word) and value in shape.sort.constants
    return isinstance(shape, ObjectShape) and isinstance(value, Letter) and shape.sort.boxed is CHAR


def _is_usual(shape: Shape) -> bool:
    return isinstance(shape, ObjectShape) and (shape.sort.is_string or shape.sort.boxed is INT)


def _scalar(path: str, value: object, sort: Scalar) -> int:
    low, high = sort.bounds
    if isinstance(sort, Floating):
        if isinstance(value, str) and value in WORDS:
            return sort.encode(WORDS[value])
        if isinstance(value, int | float) and not isinstance(value, bool):
            return sort.encode(value)
        raise _wrong(path, value, 'a number, "NaN", "Infinity" or "-Infinity"')
    if sort is CHAR and isinstance(value, str) and len(code_units(value)) == 1:
        return ord(value)
    if isinstance(value, int) and isinstance(value, bool) == (sort is BOOLEAN) and low <= value <= high:
        return int(value)
    whole = f"a whole number from {low} to {high}"
    raise _wrong(path, value, "true or false" if sort is BOOLEAN else "one character" if sort is CHAR else whole)


def _hint(name: str, known: list[str]) -> str:
    near = difflib.get_close_matches(name, known, 1)
    return f"; did you mean `{near[0]}`?" if near else f"; there are: {', '.join(known)}" if known else ""


def _wrong(path: str, value: object, wanted: str) -> BadInput:
    return BadInput(f"`{path}` must be {wanted}, not {json.dumps(value)[:60]}")
