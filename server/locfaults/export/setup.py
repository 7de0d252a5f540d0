"""The statements that build the failing input. Objects are made first and filled afterwards, which allows cycles."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from locfaults.export import clauses, numbers
from locfaults.export.access import Access
from locfaults.export.code import NOTHING, Code, listed, quoted
from locfaults.export.errors import NotExportable
from locfaults.export.past import Past
from locfaults.export.replay import Replay
from locfaults.export.translator import Translator
from locfaults.inputs import containers
from locfaults.inputs.containers import Container
from locfaults.inputs.values import Array, Constant, Instance, Node, Value, reachable
from locfaults.ir.sorts import BIGINT, INT, Field, Floating, Scalar, Sort
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import contracts, finality, library, members, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import as_super
from locfaults.source import Span

_LISTED_CELLS = 200
_CELLS_PER_STATEMENT = 3
_MAX_STATEMENTS = 2_000
_MAX_CHARACTERS = 20_000
"""These keep within the JVM's limits on a method and on a string constant."""
_TOO_LARGE = "its input is too large for one Java method"


class Setup:
    def __init__(self, access: Access, run: Replay) -> None:
        self._access, self._listed_cells, self._read = access, 0, _fields_read(run)
        self._objects: dict[Node, Code] = {}
        self._unfilled: dict[Node, Code] = {}
        self.lines: list[str] = []
        method, roots = run.method, run.input.roots
        self.statics = [each for each in run.statics if each in roots]
        """These are set first, since the constructor of a record may use them."""
        for field in self.statics:
            value = self._value(roots[field], field.sort, field.name)
            self.lines.append(access.write(field, None, value))
        parameters = list(run.domain.schema.parameters)
        self.target: Code | None = None
        """The receiver, or for the constructor of an inner class the instance around it."""
        if len(parameters) > len(method.parameters):
            target = parameters.pop(-1 if method.is_constructor else 0)
            _require_own_body(method, roots[target])
            self.target = self._parameter(_name_for(target.sort), target.sort, roots[target])
        unused = _unused_parameters(method)
        self.arguments = [
            self._parameter(local.name, each.sort, None if _is_opaque(each.sort) and is_unused else roots[each])
            for each, local, is_unused in zip(parameters, method.parameters, unused, strict=True)
        ]
        while self._unfilled:
            self._fill(next(iter(self._unfilled)))
        if len(self.lines) + self._listed_cells // _CELLS_PER_STATEMENT > _MAX_STATEMENTS:
            raise NotExportable(_TOO_LARGE)

    def _declare(self, name: str, sort: Sort, text: str) -> Code:
        variable = self._access.fresh(name)
        self.lines.append(f"{self._access.name(sort)} {variable} = {text};")
        return Code(variable, sort)

    def _parameter(self, name: str, sort: Sort, value: Value) -> Code:
        if isinstance(value, Node) and value.sort is sort and value not in self._objects:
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
        if value not in self._objects:
            creation = self._array(value) if isinstance(value, Array) else self._instance(value)
            made = self._declare(name or _name_for(value.sort), value.sort, creation)
            self._objects[value] = self._unfilled[value] = made
        return self._access.assignable(self._objects[value], sort)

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
        if all(map(_has_plain_constructor, owner.ancestors)) and access.can_name(owner):
            return access.call(owner.declared_methods(CONSTRUCTOR)[0], None, [], may_throw=True).text
        return f"{access.helpers.use('allocate')}({access.class_object(owner)})"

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
        access, sort, length = self._access, made.sort, len(made.cells)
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
            for field in owner.layout:
                if field in made.fields and _is_real(field):
                    name = field.name if isinstance(field, FieldSymbol) else ""
                    value = self._value(made.fields[field], field.sort, name)
                    self.lines.append(self._access.write(field, variable, value))
                elif _is_real(field) and (initial := self._initial_value(field, variable)):
                    self.lines.append(self._access.write(field, variable, initial))

    def _initial_value(self, field: Field, instance: Code) -> Code | None:
        """A constant, a logger or a function that a field is born with is no input, but the code needs it there."""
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
        if root is None and not _is_opaque(field.sort):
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
        for value, run in itertools.groupby(made.cells):
            end = start + len(list(run))
            if value != element.default:
                text = self._value(value, element).text
                fill = f"java.util.Arrays.fill({array.text}, {start}, {end}, {text});"
                self.lines.append(f"{array.text}[{start}] = {text};" if end == start + 1 else fill)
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


def _unused_parameters(method: MethodSymbol) -> list[bool]:
    """For each, whether neither the body nor the contract names it."""
    runs, cases = members.body_of(method), contracts.cases(method)
    if not runs.declaration.body or runs.declaration.is_compact:
        return [False] * len(method.parameters)
    named = {local for each in (typer.body(runs), *cases) for local in typed.locals_in(each)}
    spellings = zip(runs.parameters, *(each.method.parameters for each in cases), strict=True)
    return [named.isdisjoint(each) for each in spellings]


def _is_opaque(sort: Sort) -> bool:
    """Whether an instance has nothing that the analysis knows, as with an unknown function."""
    return isinstance(sort, ClassSymbol) and (
        sort.is_opaque or (sort.is_library and bool(members.functional_method(sort)))
    )


def _is_modelled(field: Field) -> bool:
    """The fields of a model of the JDK are not those of the real class."""
    return isinstance(field.owner, ClassSymbol) and field.owner.is_library


def _is_real(field: Field) -> bool:
    return not (_is_modelled(field) or (isinstance(field, FieldSymbol) and field.is_for_jml))


def _fields_read(run: Replay) -> set[FieldSymbol]:
    """Those that the code may read before it meets something that is not analyzed."""
    nodes = [*run.code, *typed.walk(*run.cases)]
    gaps = [each for each in run.domain.task.uses.gaps if isinstance(each, Span)]
    cut = (each for each in nodes if isinstance(each, typed.Root) and any(map(each.span.holds, gaps)))
    unread = {*typed.walk(*cut), *(each.target for each in nodes if isinstance(each, typed.Assign))}
    return {each.field for each in nodes if isinstance(each, typed.FieldRef) and each not in unread}


def _cannot_build(owner: ClassSymbol) -> NotExportable:
    return NotExportable(f"its input has an instance of `{owner.name}`, which a test cannot build")


def _is_listed(made: Array) -> bool:
    return made.holds_numbers and len(made.cells) <= _LISTED_CELLS


def _name_for(sort: Sort) -> str:
    name = sort.name.rpartition(".")[2].replace("[]", "Array")
    return f"the{name[0].upper()}{name[1:]}"


def _string(content: Value) -> str:
    """The first field of a string holds its characters, and that of a builder holds a string."""
    while isinstance(content, Instance):
        content = content.fields.get(content.sort.layout[0])
    codes = [each for each in content.cells if isinstance(each, int)] if isinstance(content, Array) else []
    if len(codes) > _MAX_CHARACTERS:
        raise NotExportable(_TOO_LARGE)
    return quoted("".join(map(chr, codes)))


def _has_plain_constructor(owner: ClassSymbol) -> bool:
    """Whether `new` runs no code of this class."""
    if owner.is_library or owner.is_interface:
        return owner.is_root or owner.is_interface
    is_implicit = all(each.implicit for each in owner.declared_methods(CONSTRUCTOR))
    return is_implicit and not (owner.is_inner or typer.initializers(owner, False))
