"""The statements that build the failing input. Objects are made first and filled afterwards, which allows cycles."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping

from locfaults.export import clauses, needs, numbers, plain_members
from locfaults.export.access import Access
from locfaults.export.code import NOTHING, Code, block, listed, quoted
from locfaults.export.errors import NotExportable
from locfaults.export.past import Past
from locfaults.export.replay import Replay, repeatable_calls
from locfaults.export.translator import Translator
from locfaults.inputs import containers
from locfaults.inputs.containers import Container
from locfaults.inputs.scripts import CallSort, Recipe
from locfaults.inputs.values import Array, Constant, Instance, Node, Value, reachable
from locfaults.ir.sorts import BIGINT, INT, Field, Floating, Scalar, Sort
from locfaults.java import tree
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import finality, library, members, names
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import as_super
from locfaults.java.syntax import parse_expression
from locfaults.source import Source

_LISTED_CELLS = 200
_LEAST_LOOP = 4
_CELLS_PER_STATEMENT = 3
_MAX_STATEMENTS = 2_000
_MAX_CHARACTERS = 20_000
"""These keep within the JVM's limits on a method and on a string constant."""
_TOO_LARGE = "its input is too large for one Java method"


class Setup:
    def __init__(self, access: Access, run: Replay, recipes: Mapping[Field, Recipe]) -> None:
        """A parameter with a recipe is built by those calls, and the others field by field."""
        self._access, self._listed_cells, self._read = access, 0, needs.fields_read(run)
        self._objects: dict[Node, Code] = {}
        self._unfilled: dict[Node, Code] = {}
        self._constructed: dict[Node, list[FieldSymbol]] = {}
        """The objects that a constructor has made, each with the fields that it was given."""
        self._compares_strings = needs.compares_strings(run.domain) or any(
            needs.compares_strings(each.domain) for whole in recipes.values() for each in (whole, *whole.parts.values())
        )
        self.lines: list[str] = []
        method, roots, parameters = run.method, run.input.roots, list(run.domain.schema.parameters)
        has_target = len(parameters) > len(method.parameters)
        target = parameters.pop(-1 if method.is_constructor else 0) if has_target else None
        names = {each: local.name for each, local in zip(parameters, method.parameters, strict=True)}
        built = {each: self._follow(recipe, names.get(each, "")) for each, recipe in recipes.items()}
        self.statics = [each for each in run.statics if each in roots]
        """These are set before the other objects are made, since the constructor of a record may use them."""
        for field in self.statics:
            value = self._value(roots[field], field.sort, field.name)
            self.lines.append(access.write(field, None, value))

        def parameter(each: Field, name: str, value: Value) -> Code:
            return access.cast(built[each], each.sort) if each in built else self._parameter(name, each.sort, value)

        self.target: Code | None = None
        """The receiver, or for the constructor of an inner class the instance around it."""
        if target:
            _require_own_body(method, roots[target])
            self.target = parameter(target, _name_for(target.sort), roots[target])
        self.arguments = [
            parameter(each, names[each], None if needs.is_opaque(each.sort) and is_unused else roots[each])
            for each, is_unused in zip(parameters, needs.unused_parameters(method), strict=True)
        ]
        while self._unfilled:
            self._fill(next(iter(self._unfilled)))
        if len(self.lines) + self._listed_cells // _CELLS_PER_STATEMENT > _MAX_STATEMENTS:
            raise NotExportable(_TOO_LARGE)

    def _follow(self, recipe: Recipe, name: str) -> Code:
        """Makes the calls of a recipe. A run of equal ones becomes a loop."""
        access, made, statements = self._access, None, list[str]()
        for index, call in enumerate(repeatable_calls(recipe)):
            sort, start = call.sort, len(self.lines)
            assert isinstance(sort, CallSort) and isinstance(sort.method, MethodSymbol)
            if not access.can_call(sort.method):
                raise NotExportable(f"a test cannot call `{sort.name}`")
            arguments = [
                self._follow(part, each.name)
                if (part := recipe.parts.get((index, each)))
                else self._value(call.fields.get(each), each.sort, each.name)
                for each in sort.parameters
            ]
            self._complete(call.fields.values())
            value = access.call(sort.method, made, arguments, may_throw=True)
            if made is None:
                made = self._declare(name or _name_for(value.sort), value.sort, value.text)
                continue
            statements += [*self.lines[start:], f"{made.text} = {value.text};" if sort.derives else f"{value.text};"]
            del self.lines[start:]
        assert made
        for statement, run in itertools.groupby(statements):
            count = len(list(run))
            self.lines += [statement] * count if count < _LEAST_LOOP else self._repeated(statement, count)
        # The lambdas of the assertions can only read a variable that is never assigned again.
        is_assigned = any(each.startswith(f"{made.text} = ") for each in statements)
        return self._declare(made.text, made.sort, made.text) if is_assigned else made

    def _repeated(self, statement: str, count: int) -> list[str]:
        counter = self._access.fresh("i")
        return block(f"for (int {counter} = 0; {counter} < {count}; {counter}++)", [statement])

    def _declare(self, name: str, sort: Sort, text: str) -> Code:
        variable = self._access.fresh(name)
        self.lines.append(f"{self._access.name(sort)} {variable} = {text};")
        return Code(variable, sort)

    def _parameter(self, name: str, sort: Sort, value: Value) -> Code:
        if isinstance(value, Node) and value.sort is sort and value not in self._objects and not self._is_text(value):
            return self._value(value, sort, name)
        return self._declare(name, sort, self._value(value, sort).text)

    def _value(self, value: Value, sort: Sort, name: str = "") -> Code:
        """For a variable of this sort."""
        if isinstance(sort, Scalar):
            number = value if isinstance(value, int) else 0
            return numbers.constant(sort.decode(number) if isinstance(sort, Floating) else number, sort)
        if isinstance(value, Constant):
            assert isinstance(value.sort, ClassSymbol)
            if value.sort.is_subtype(library.lang("Class")):
                raise NotExportable("its input has a `Class`")
            return self._access.assignable(self._constant(value.sort, value.ordinal), sort)
        if not isinstance(value, Node):
            return NOTHING
        if self._is_text(value):
            return Code(_string(value), value.sort)
        if value not in self._objects:
            creation = self._array(value) if isinstance(value, Array) else self._instance(value)
            made = self._declare(name or _name_for(value.sort), value.sort, creation)
            self._objects[value] = self._unfilled[value] = made
        return self._access.assignable(self._objects[value], sort)

    def _is_text(self, value: Node) -> bool:
        """Whether it is a string for which a literal will do, since nothing asks which object it is."""
        return isinstance(value, Instance) and value.sort.is_string and not self._compares_strings

    def _constant(self, enum: ClassSymbol, ordinal: int) -> Code:
        """To the analysis, the `Class` of a class is the one constant of an enum of its own."""
        if literal := as_super(enum.raw, library.lang("Class")):
            return Code(self._access.class_object(literal.arguments[0].sort), literal.sort)
        constant = enum.declared_field(enum.constants[ordinal])
        assert constant
        return self._access.read(constant, None)

    # Making an object

    def _instance(self, made: Instance) -> str:
        access, owner = self._access, made.sort
        assert isinstance(owner, ClassSymbol)
        if owner.is_library:
            return self._library_instance(made, owner)
        if owner.is_abstract:
            raise NotExportable(f"its input has an instance of `{owner.name}`, which is abstract")
        if constructor := owner.canonical_constructor:
            arguments = [self._value(made.fields.get(each), each.sort, each.name) for each in owner.components()]
            self._complete(made.fields.values())  # The constructor may look at its arguments.
            return access.call(constructor, None, arguments, may_throw=True).text
        has_model_state = any(value for field, value in made.fields.items() if _is_modelled(field))
        if has_model_state or any(containers.kind_of(each) and not each.is_abstract for each in owner.ancestors):
            raise _cannot_build(owner)
        held = made.fields
        for constructor, fields in plain_members.storing_constructors(owner).items():
            if access.can_call(constructor) and made not in reachable(map(held.get, fields)):
                self._constructed[made] = fields
                arguments = [
                    self._value(held[each], each.sort, each.name) if each in held else self._blank(each.sort)
                    for each in fields
                ]
                return access.call(constructor, None, arguments, may_throw=True).text
        return f"{access.helpers.use('allocate')}({access.class_object(owner)})"

    def _blank(self, sort: Sort) -> Code:
        """For a field that the run does not read."""
        return Code('""', sort) if sort is library.lang("String") else self._value(None, sort)

    def _library_instance(self, made: Instance, owner: ClassSymbol) -> str:
        """The fields of its model say what to pass to a public constructor or factory."""
        access, name = self._access, self._access.name(owner)
        fields = [made.fields.get(each) for each in owner.layout]
        if owner.boxed:
            return f"{name}.valueOf({self._value(fields[0], owner.boxed).text})"
        if containers.kind_of(owner) is Container.OPTIONAL:
            held = self._elements(containers.elements(made))
            return f"{name}.of({listed(held)})" if held else f"{name}.empty()"
        match owner.qualified_name:
            case "java.lang.String" | "java.lang.StringBuilder":
                # A new string each time, since two inputs with equal text need not be one object.
                return f"new {name}({_string(fields[0])})"
            case "java.math.BigInteger":
                return self._value(fields[0], BIGINT).text
            case "java.time.LocalDate" | "java.time.Period":
                return f"{name}.of({listed(self._value(each, INT) for each in fields)})"
        if owner.is_interface and owner.is_opaque:
            return f"{access.helpers.use('proxy')}({access.class_object(owner)})"
        constructors = [] if owner.is_abstract else owner.declared_methods(CONSTRUCTOR)
        is_blank = containers.kind_of(owner) or not any(fields)
        if is_blank and any("public" in each.modifiers and not each.parameters for each in constructors):
            return f"new {name}()"
        raise _cannot_build(owner)

    def _array(self, made: Array) -> str:
        access, sort, length = self._access, made.sort, made.length
        if _is_listed(made):
            self._listed_cells += length
            return f"{{{listed(self._value(each, sort.element) for each in made.cells)}}}"
        if access.can_name(sort):
            return "new " + access.name(sort).replace("[]", f"[{length}]", 1)
        return access.typed(
            f"java.lang.reflect.Array.newInstance({access.class_object(sort.element)}, {length})", sort
        ).text

    # Filling it

    def _fill(self, made: Node) -> None:
        variable, owner = self._unfilled.pop(made), made.sort
        if isinstance(made, Array):
            if not _is_listed(made):
                self._fill_cells(made, variable)
        elif containers.kind_of(owner) not in (None, Container.OPTIONAL):
            self._fill_container(made, variable)
        elif isinstance(owner, ClassSymbol) and not (owner.is_library or owner.is_record):
            given = self._constructed.get(made)
            for field in owner.layout:
                is_input = field in made.fields
                if given is not None and (field in given if is_input else _has_initializer(field)):
                    continue
                if is_input and _is_real(field):
                    name = field.name if isinstance(field, FieldSymbol) else ""
                    value = self._value(made.fields[field], field.sort, name)
                    self.lines.append(self._access.write(field, variable, value))
                elif _is_real(field) and (initial := self._initial_value(field, variable)):
                    self.lines.append(self._access.write(field, variable, initial))

    def _initial_value(self, field: Field, instance: Code) -> Code | None:
        """A constant, a logger or a function that initializes a field is no input, but the code needs it there."""
        if not isinstance(field, FieldSymbol):
            return None
        root = names.initializer(field) if finality.is_effectively_final(field) else None
        constant = finality.value_of(root.value) if root else None
        if constant is not None and (isinstance(constant, str) or isinstance(field.sort, Scalar)):
            return (
                Code(quoted(constant), field.sort)
                if isinstance(constant, str)
                else numbers.constant(constant, field.sort)
            )
        if isinstance(field.sort, Scalar) or field not in self._read:
            return None
        if root is None and not needs.is_opaque(field.sort):
            return None
        if root is None:
            raise NotExportable(f"the field `{field.name}` is not analyzed, so a test cannot give it a value")
        past = Past(self._access, [], [])
        return Translator(clauses.translate, self._access, past, {}, None, True, field.owner, instance).value(
            root.value
        )

    def _complete(self, values: Iterable[Value]) -> None:
        """Fills all that these values lead to, ahead of its turn."""
        for each in reachable(values):
            if each in self._unfilled:
                self._fill(each)

    def _elements(self, values: Iterable[Value]) -> list[Code]:
        return [self._value(each, library.lang("Object")) for each in values]

    def _fill_container(self, made: Instance, container: Code) -> None:
        """In the order of insertion. Its type is raw, so it takes any object."""
        is_map = containers.kind_of(made.sort) is Container.MAP
        rows = containers.entries(made) if is_map else [(each,) for each in containers.elements(made)]
        passed = [self._elements(row) for row in rows]
        self._complete(row[0] for row in rows)  # An element may be hashed or compared.
        self.lines += (f"{container.text}.{'put' if is_map else 'add'}({listed(each)});" for each in passed)

    def _fill_cells(self, made: Array, array: Code) -> None:
        start, element = 0, made.sort.element
        for length, first, step in made.segments:
            text, end = self._value(first, element).text, start + length
            if step:
                at = self._access.fresh("i")
                cell = f"({element.name}) ({text} + {step}L * ({at} - {start}))"
                head = f"for (int {at} = {start}; {at} < {end}; {at}++)"
                self.lines += block(head, [f"{array.text}[{at}] = {cell};"])
            elif first != element.default:
                fill = f"java.util.Arrays.fill({array.text}, {start}, {end}, {text});"
                self.lines.append(f"{array.text}[{start}] = {text};" if length == 1 else fill)
            start = end


def _require_own_body(method: MethodSymbol, receiver: Value) -> None:
    actual = receiver.sort if isinstance(receiver, Instance | Constant) else None
    body = members.body_of(method)
    if (
        isinstance(actual, ClassSymbol)
        and not method.is_constructor
        and members.implementation(actual, body) is not body
    ):
        raise NotExportable(f"it fails on a `{actual.name}`, which overrides the method")


def _is_modelled(field: Field) -> bool:
    """The fields of a model of the JDK are not those of the real class."""
    return isinstance(field.owner, ClassSymbol) and field.owner.is_library


def _is_real(field: Field) -> bool:
    return not (_is_modelled(field) or (isinstance(field, FieldSymbol) and field.is_for_jml))


def _cannot_build(owner: ClassSymbol) -> NotExportable:
    return NotExportable(f"its input has an instance of `{owner.name}`, which a test cannot build")


def _is_listed(made: Array) -> bool:
    return made.holds_numbers and made.length <= _LISTED_CELLS


def _name_for(sort: Sort) -> str:
    name = sort.name.rpartition(".")[2].replace("[]", "Array")
    lowered = name[0].lower() + name[1:]
    is_name = isinstance(parse_expression(Source("", lowered), 0, len(lowered), jml=False), tree.Name)
    return lowered if is_name and lowered != name else f"the{name[0].upper()}{name[1:]}"


def _string(content: Value) -> str:
    """The first field of a string holds its characters, and that of a builder holds a string."""
    while isinstance(content, Instance):
        content = content.fields.get(content.sort.layout[0])
    codes = [each for each in content.cells if isinstance(each, int)] if isinstance(content, Array) else []
    if len(codes) > _MAX_CHARACTERS:
        raise NotExportable(_TOO_LARGE)
    return quoted("".join(map(chr, codes)))


def _has_initializer(field: Field) -> bool:
    return isinstance(field, FieldSymbol) and field.declaration.init is not None
