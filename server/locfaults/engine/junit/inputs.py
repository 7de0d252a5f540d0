"""The statements that build the failing input. Objects are made first and filled afterwards, which allows cycles."""

from __future__ import annotations

import itertools
from typing import Any

from locfaults.budget import Budget
from locfaults.engine.interface import NotExportable
from locfaults.engine.junit import numbers
from locfaults.engine.junit.access import Access
from locfaults.engine.junit.clauses import Translator
from locfaults.engine.junit.code import PREFIX, Code, quoted
from locfaults.engine.junit.past import Past
from locfaults.ir.core import Assign, Observe
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.types import BOOLEAN, BYTE, HIDDEN, SHORT, ArrayType, Field, OpaqueType, Primitive, Type
from locfaults.java.errors import Refusal
from locfaults.java.linker import Linker
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.run.heap import Object
from locfaults.run.inputs import StateBuilder
from locfaults.run.machine import Machine
from locfaults.run.outcome import State

_LISTED_CELLS = 200
_MAX_STATEMENTS = 2_000
_MAX_CHARACTERS = 20_000
"""These two keep within the JVM's limits on a method and on a string constant."""


class Inputs:
    def __init__(self, access: Access, shape: Shape, values: Valuation) -> None:
        self._access = access
        builder = StateBuilder(shape, values)
        state, task = builder.build(), shape.task
        self._fields = {made: node.fields.keys() for node, made in builder.objects.items()}
        self._objects: dict[Object, Code | None] = {}
        self._unfilled: list[tuple[Object, Code]] = []
        self.lines: list[str] = []
        self.parameters = [self._parameter(*each) for each in zip(task.parameters, state.arguments, strict=True)]
        """A variable for each parameter of the task."""
        self.statics = {
            each: self._value(state.statics[each], each.type, each.name) for each in filter(_is_real, task.statics)
        }
        while self._unfilled:
            self._fill(*self._unfilled.pop(0))
        if len(self.lines) > _MAX_STATEMENTS:
            raise NotExportable("its input is too large for one Java method")
        first = state.arguments[0] if state.arguments else None
        self.first_class = first.type if isinstance(first, Object) else None
        """The class of the first argument, which may be below its declared one."""

    def _declare(self, name: str, type: Type, text: str) -> Code:
        variable = self._access.fresh(name)
        self.lines.append(f"{self._access.name(type)} {variable} = {text};")
        return Code(variable, type)

    def _parameter(self, parameter: Field, value: Any) -> Code:
        type = parameter.type
        if isinstance(type, OpaqueType):
            # The method does not use it, or it could not have been analyzed.
            return self._value(None, type, "")
        name = _name_for(type) if parameter.name.rpartition(".")[2] == "this" else parameter.name
        if isinstance(value, Object) and value.type is type and value not in self._objects:
            return self._value(value, type, name)
        return self._declare(name, type, self._value(value, type, "").text)

    def _value(self, value: Any, type: Type, name: str) -> Code:
        if isinstance(type, ClassSymbol) and type.is_enum and value >= 0:
            return self._access.constant(type, value)
        if type is BOOLEAN:
            return Code("true" if value else "false", type)
        if isinstance(type, Primitive):
            number = numbers.constant(value, type)
            return Code(f"({type.name}) {number.text}", type, PREFIX) if type in (BYTE, SHORT) else number
        if not isinstance(value, Object):
            return Code("0" if type.name in ("float", "double") else "null", type)
        if value not in self._objects:
            self._objects[value] = None
            variable = self._declare(name or _name_for(value.type), value.type, self._creation(value))
            self._objects[value] = variable
            self._unfilled.append((value, variable))
        found = self._objects[value]
        if found is None:
            raise NotExportable("its input has a record that holds itself, which Java cannot build")
        return found if self._access.can_name(found.type) else self._access.cast(found, type)

    def _creation(self, made: Object) -> str:
        type, access = made.type, self._access
        if isinstance(type, ArrayType):
            return self._array(made, type)
        assert isinstance(type, ClassSymbol)
        if type.boxed:
            return f"{access.name(type)}.valueOf(({type.boxed.name}) {self._value(made[0], type.boxed, '').text})"
        if type.is_library:
            # A new string each time, since two inputs with equal text need not be one object.
            text = made[0] if type.name == "StringBuilder" else made if type.is_string else None
            return f"new {access.name(type)}({'' if text is None else _string(text)})"
        if type.is_abstract:
            raise NotExportable(f"its input has an instance of `{type.name}`, which is abstract")
        if type.declaration.kind == "record":
            return self._record(made, type)
        if all(map(_has_plain_constructor, type.ancestors)) and access.can_name(type):
            return access.call(type.methods["<init>"][0], None, []).text
        return f"{access.helper('allocate')}({access.class_object(type)})"

    def _array(self, cells: Object, type: ArrayType) -> str:
        access = self._access
        if self._is_listed(cells):
            return f"{{{', '.join(self._value(each, type.element, '').text for each in cells)}}}"
        if access.can_name(type):
            return "new " + access.name(type).replace("[]", f"[{len(cells)}]", 1)
        element = access.class_object(type.element)
        return f"({access.name(type)}) java.lang.reflect.Array.newInstance({element}, {len(cells)})"

    def _is_listed(self, cells: Object) -> bool:
        assert isinstance(cells.type, ArrayType)
        return bool(cells.type.element.bounds) and len(cells) <= _LISTED_CELLS and self._access.can_name(cells.type)

    def _record(self, made: Object, type: ClassSymbol) -> str:
        """Not even reflection can set a record's fields, so its constructor has to accept them."""
        components = [type.fields[each.name] for each in type.declaration.components]
        values = [made[type.layout.index(each)] for each in components]
        types = [each.type for each in components]
        constructor = next(each for each in type.methods["<init>"] if each.parameter_types == types)
        if not (constructor.is_implicit or _keeps(constructor, values)):
            raise NotExportable(f"the constructor of the record `{type.name}` would not build the failing input")
        arguments = [self._value(value, each.type, each.name) for value, each in zip(values, components, strict=True)]
        if len(type.methods["<init>"]) > 1:
            arguments = [self._access.cast(*each) for each in zip(arguments, types, strict=True)]
        return self._access.call(constructor, None, arguments).text

    def _fill(self, made: Object, variable: Code) -> None:
        type = made.type
        if isinstance(type, ArrayType) and not self._is_listed(made):
            self._fill_cells(made, variable, type.element)
        elif isinstance(type, ClassSymbol) and not type.is_library and type.declaration.kind != "record":
            for index, field in enumerate(type.layout):
                if _is_real(field) and index in self._fields[made]:
                    value = self._value(made[index], field.type, field.name if isinstance(field, FieldSymbol) else "")
                    self.lines.append(self._access.write(field, variable, value))
                elif _is_real(field) and (constant := self._constant(field, variable)):
                    self.lines.append(self._access.write(field, variable, constant))

    def _fill_cells(self, cells: Object, array: Code, element: Type) -> None:
        start = 0
        for value, run in itertools.groupby(cells):
            end = start + len(list(run))
            if value != element.default:
                text = self._value(value, element, "").text
                is_alone = end == start + 1
                fill = f"java.util.Arrays.fill({array.text}, {start}, {end}, {text});"
                self.lines.append(f"{array.text}[{start}] = {text};" if is_alone else fill)
            start = end

    def _constant(self, field: Field, instance: Code) -> Code | None:
        """The analysis folds a constant field, so that is no input, but no constructor has given it its value."""
        if not (isinstance(field, FieldSymbol) and field.is_final and isinstance(field.type, Primitive)):
            return None
        if not field.declaration.init:
            return None
        translator = Translator(self._access, Past(self._access, None, [], []), field.owner, instance, wraps=True)
        return self._access.cast(translator.value(field.declaration.init), field.type)


def _is_real(field: Field) -> bool:
    return not (isinstance(field, FieldSymbol) and field.is_for_jml)


def _name_for(type: Type) -> str:
    name = type.name.rpartition(".")[2].replace("[]", "Array")
    return f"the{name[0].upper()}{name[1:]}"


def _string(text: Object) -> str:
    characters = text[0] or ()
    if len(characters) > _MAX_CHARACTERS:
        raise NotExportable("its input is too large for one Java method")
    return quoted("".join(map(chr, characters)))


def _has_plain_constructor(type: ClassSymbol) -> bool:
    """Whether `new` runs none of the user's code."""
    declaration = type.declaration
    runs_code = declaration.initializers or any(
        each.init and "static" not in each.modifiers for each in declaration.fields
    )
    is_implicit = all(each.is_implicit for each in type.methods.get("<init>", ()))
    return is_implicit and not (runs_code or type.outer_instance or type.unknown_parent)


def _keeps(constructor: MethodSymbol, values: list[Any]) -> bool:
    """Whether a record's canonical constructor stores these values as they are."""
    try:
        task = Linker(constructor.owner.program, "wrap").link(constructor)
    except Refusal:
        return False
    outcome = Machine(task, Budget(), traced=True).run(State(values, {}, lambda name, bounds: 0))
    given = {each.name: value for each, value in zip(constructor.parameters, values, strict=True)}
    assert outcome.trace
    return outcome.status == "pass" and not any(
        (isinstance(what, Observe) and what.type is HIDDEN)
        or (isinstance(what, Assign) and given.get(what.label.removeprefix("this."), value) != value)
        for what, value in outcome.trace.events
    )
