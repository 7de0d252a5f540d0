"""`build` reads from the generic types of a task's inputs which values those may have."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from locfaults.inputs.containers import Container, Model, Order, model_of
from locfaults.inputs.literals import literal_of
from locfaults.inputs.schema import THIS, ArrayShape, EnumShape, Number, ObjectShape, Reference, Schema, Shape, Slot
from locfaults.inputs.scripts import ANY_CALL, FIRST, LATER, CallSort
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.graph import Uses, on_cycles
from locfaults.ir.sorts import INT, ArraySort, ClassSort, Field, Scalar
from locfaults.java.errors import unsupported
from locfaults.java.lower import ground, library_inputs, routines
from locfaults.java.lower.code import any_function, class_objects
from locfaults.java.lower.context import InputField
from locfaults.java.lower.contracts import entry, invariants
from locfaults.java.semantic import finality, library, members, names, typed
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.set_definitions import fixed_fields, is_set_field
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol, symbol_of
from locfaults.java.semantic.types import (
    ArrayType,
    ClassType,
    Intersection,
    JmlKind,
    JmlValueType,
    Type,
    TypeVariable,
    as_super,
    is_object,
    parts,
)


class Inputs(NamedTuple):
    schema: Schema
    mixed: str | None
    """A type variable that two inputs may take for two types."""


def build(program: Program, method: MethodSymbol, uses: Uses, asked: Sequence[MethodSymbol]) -> Inputs:
    """`asked` are the methods of `Object` that the task calls on objects of any class."""
    builder = _Builder(program, uses, asked, method)
    given: dict[Field, Slot] = {each: builder.root(each) for each in entry.parameters(method)}
    statics = {each: builder.root(each) for each in uses.statics if not builder.is_derived(each, method.owner)}
    builder.complete()
    found = Schema(given, statics, list(builder.shapes.values()), list(builder.bounds), _texts(uses))
    return Inputs(found, builder.mixed)


def build_calls(
    program: Program, method: MethodSymbol, uses: Uses, asked: Sequence[MethodSymbol], calls: Mapping[CallSort, bool]
) -> Schema:
    """The schema of the scripts that build an input of the method. `calls` says of each whether it makes an object."""
    builder = _Builder(program, uses, asked, method)
    slots = {each: {parameter: builder.root(parameter) for parameter in each.parameters} for each in calls}
    shapes = [ObjectShape(each, fields.__getitem__, fields) for each, fields in slots.items()]
    statics = {each: builder.root(each) for each in uses.statics if not isinstance(each, FieldSymbol)}
    builder.complete()
    makers, others = (
        [each for each, flag in zip(shapes, calls.values(), strict=True) if flag is makes] for makes in (True, False)
    )
    later = ArrayShape(ANY_CALL.array, Reference(ANY_CALL, False, [*others], is_private=True))
    given: dict[Field, Slot] = {
        FIRST: Reference(ANY_CALL, False, [*makers], is_private=True),
        LATER: Reference(later.sort, False, [later], is_private=True),
    }
    return Schema(given, statics, [*builder.shapes.values(), *shapes, later], [], _texts(uses))


def _texts(uses: Uses) -> list[str]:
    return [each.text for each in uses.initializers if isinstance(each, routines.Literal)]


class _Builder:
    def __init__(self, program: Program, uses: Uses, asked: Sequence[MethodSymbol], method: MethodSymbol) -> None:
        self._program, self._uses, self._asked, self._method = program, uses, asked, method
        self.shapes: dict[Hashable, Shape] = {}
        self.bounds: dict[Bound, None] = {}
        self._types: dict[Shape | Reference, Type] = {}
        self._slots: dict[Hashable, Reference] = {}
        self._exact_slots: set[Reference] = set()
        self._unshared: dict[Hashable, Reference] = {}
        """The slots of the fields that are given a collection of their own."""
        self._erased = dict(uses.erased)
        self._variables: list[str] = []
        self._is_loose = False
        """Whether some reference may hold an object with other type arguments than its own objects have."""

    @property
    def mixed(self) -> str | None:
        return self._variables[0] if self._variables and self._is_loose else None

    def root(self, field: Field) -> Slot:
        assert isinstance(field, InputField | FieldSymbol)
        self._note_witnesses(field.type)
        type = ground.ground(field.type)
        self._variables += [each.name for each in parts(field.type) if isinstance(each, TypeVariable)]
        if field.name == THIS and isinstance(type, ClassType):
            return self._exact(type)
        if isinstance(type, ClassType) and (collection := self._own_collection(field, type)):
            return collection
        if isinstance(type, ArrayType) and _may_refuse_store(type, self._uses):
            self._note_omitted_types(str(field.type))  # A `Dog[]` that is passed for an `Animal[]` cannot hold a `Cat`.
        return self._slot(type, field.nullable)

    def is_derived(self, field: Field, owner: ClassSymbol) -> bool:
        """A ghost set of locations is no input: it is worked out from the clauses that are assumed."""
        if is_set_field(field) and field not in fixed_fields(owner, self._method):
            self.bounds[Bound(BoundKind.LEAST_SET, subject=field.name)] = None
        return is_set_field(field)

    def _note_omitted_types(self, name: str) -> None:
        self.bounds[Bound(BoundKind.TYPE_ARGUMENT, subject=name)] = None

    def _note_witnesses(self, *types: Type) -> None:
        for each in (part for type in types for part in parts(type)):
            if isinstance(each, TypeVariable) and (ground.witness_for(each) or len(each.bounds) > 1):
                self._note_omitted_types(each.name)

    def complete(self) -> None:
        """A reference may also hold what another input holds."""
        for slot in self._slots.values():
            for shape in self.shapes.values():
                if shape not in slot.shapes and shape not in slot.aliases:
                    self._offer(slot, shape)
        shared = {shape for slot in self._slots.values() for shape in (*slot.shapes, *slot.aliases)}
        if any(shape in shared for slot in self._unshared.values() for shape in slot.shapes):
            self.bounds[Bound(BoundKind.ALIASES)] = None
        objects = [each for each in self.shapes.values() if not isinstance(each, EnumShape)]
        linked = on_cycles((each, held) for each in objects for slot in _slots_in(each) for held in slot.shapes)
        for each in objects:
            if isinstance(each, ObjectShape):
                each.is_linked = each in linked

    def _offer(self, slot: Reference, shape: Shape) -> None:
        declared, actual = self._types[slot], self._types[shape]
        sort = shape.sort
        if not ground.fits(actual, declared) or self._is_private(shape):
            return
        if slot in self._exact_slots and sort is not slot.sort:
            return
        self._is_loose |= not is_object(declared)
        is_value = isinstance(sort, ClassSort) and (sort.is_string or sort.is_enum or sort.boxed is not None)
        if isinstance(declared, ArrayType) and sort is not slot.sort:
            slot.aliases.append(shape)
        elif not is_object(declared):
            # Values of two classes would be handed to each other's `compareTo`.
            if not (isinstance(declared, ClassType) and declared.is_raw and _is_abstract_in_jdk(symbol_of(declared))):
                slot.shapes.append(shape)
        elif any(map(sort.is_subtype, self._erased)) or self._overrides_asked(shape):
            (slot.shapes if is_value else slot.aliases).append(shape)

    def _is_private(self, shape: Shape) -> bool:
        return not any(shape in each.shapes for each in self._slots.values()) and isinstance(shape, ArrayShape)

    def _overrides_asked(self, shape: Shape) -> bool:
        """Whether the task may call a method of `Object` that this class overrides."""
        sort = shape.sort
        found = (members.implementation(sort, each) for each in self._asked) if isinstance(sort, ClassSymbol) else ()
        return any(not each.owner.is_root and each.has_body for each in found)

    # Slots

    def _slot(self, type: Type, nullable: bool) -> Slot:
        sort = type.sort
        if isinstance(sort, Scalar):
            return Number(sort)
        if isinstance(type, JmlValueType) and type.kind is JmlKind.LOCSET:
            self.bounds[Bound(BoundKind.LEAST_SET, subject=type.kind.value)] = None
            return Reference(sort, True, is_private=True)
        if isinstance(type, JmlValueType):
            return Reference(sort, False, [self._shape(type)], is_private=True)  # No array of Java's may share it.
        key = ground.identity(type), nullable
        if key not in self._slots:
            slot = self._slots[key] = Reference(sort, nullable)
            self._types[slot] = type
            # Arguments that are nested too deeply have been erased, so what lies there may not fit them.
            for each in (part for part in list(parts(type))[1:] if isinstance(part, ClassType) and part.is_raw):
                self._variables.append(each.symbol.name)
                self._is_loose |= not isinstance(type, ArrayType)
            slot.shapes += dict.fromkeys(map(self._shape, self._candidates(type)))
        return self._slots[key]

    def _exact(self, type: ClassType) -> Reference:
        """A slot that holds exactly this class, and no subclass."""
        key = ground.identity(type), None
        if key not in self._slots:
            slot = self._slots[key] = Reference(type.sort, False)
            self._types[slot] = type
            self._exact_slots.add(slot)
            slot.shapes.append(self._shape(ground.instantiated(type)))
        return self._slots[key]

    def _candidates(self, type: Type) -> Iterator[Type]:
        """The types of the objects that a reference may hold, the simplest first."""
        if isinstance(type, ClassType):
            yield from self._family(type)
        elif isinstance(type, ArrayType):
            yield type
        elif isinstance(type, Intersection):
            yield from self._implementations(type)
        else:
            yield library.lang("Object").raw
        for tested in self._named(type):
            if tested.sort is not type.sort and tested.sort.is_subtype(type.sort):
                if isinstance(tested, ClassType) and isinstance(type, ClassType) and type.arguments:
                    tested = ground.as_subclass(type, symbol_of(tested))
                family = self._family(tested) if isinstance(tested, ClassType) else [tested]
                yield from (each for each in family if ground.fits(each, type))
        if is_object(type) and self._asked:
            # Two of these can be equal without being the same.
            yield library.lang("Integer").raw

    def _named(self, declared: Type) -> list[Type]:
        """The types that the code tells from the others: by a test, by a `catch`, or by naming an enum's constant."""
        uses = self._uses
        enums = [each for each in uses.created if isinstance(each, ClassSymbol) and each.is_enum]
        if is_object(declared):
            classes = [each for each in enums if each in self._erased or each.array in self._erased]
        else:
            classes = [*enums, *(each for each in uses.tested if isinstance(each, ClassSymbol))]
        return [
            *(ground.ground(each) for each in uses.tested if isinstance(each, Type)),
            *(each.raw for each in classes),
        ]

    def _implementations(self, type: Intersection) -> list[ClassType]:
        """No abstract class has all the bounds, so none can stand for the classes that are not known."""
        families = (self._family(each) for each in type.bounds if isinstance(each, ClassType))
        found = [each for family in families for each in family if all(ground.fits(each, b) for b in type.bounds)]
        if not found:
            raise unsupported(self._method.span, f"an input of the type `{type}`, which no known class has,")
        return found

    def _family(self, type: ClassType) -> list[ClassType]:
        """An abstract class comes last, and stands for the subclasses that are not known."""
        owner = symbol_of(type)
        if owner is library.lang("Enum"):
            self._note_omitted_types(owner.name)
            return [self._some_enum().raw]
        if owner is library.lang("Class"):
            return [*(class_objects.class_object(each).raw for each in self._named_by(type)), ground.instantiated(type)]
        if function := any_function.stand_in(self._program, ground.instantiated(type)):
            return [function]
        if _is_abstract_in_jdk(owner) and (
            witness := next((w for w in ground.witnesses() if ground.fits(w, type)), None)
        ):
            self._note_omitted_types(owner.name)
            return [witness]
        found = [ground.instantiated(type)]
        if _is_abstract_in_jdk(owner) and (usual := library_inputs.usual_class(owner, holds_null=any(type.nullable))):
            self._note_omitted_types(owner.name)
            found.insert(0, _with_class(type, usual))
        for subclass in self._program.subclasses(owner):
            candidate = ground.as_subclass(type, subclass)
            if ground.fits(candidate, type):
                found.append(candidate)
                self._is_loose |= as_super(candidate, owner) != ground.instantiated(type)
            elif any(map(is_object, type.arguments)):
                self._note_omitted_types(owner.name)
        for each in found:
            self._note_witnesses(
                *(variable for variable, given in each.bindings.items() if given not in type.arguments)
            )
        if _is_abstract_in_jdk(owner) and model_of(found[0].sort) and found[0].sort is not owner:
            del found[1]  # No contract says what an unknown collection does.
        possible = [
            each for each in found if not (symbol_of(each).is_abstract and "sealed" in symbol_of(each).modifiers)
        ]
        return sorted(possible, key=lambda each: symbol_of(each).is_abstract)

    def _named_by(self, type: ClassType) -> list[ClassSymbol]:
        """The user's classes for which a `Class` may stand, if the task asks one anything."""
        calls = (each.subject for each in self._uses.calls if isinstance(each, routines.Dispatch))
        bound = ground.instantiated(type).arguments[0].sort
        if not any(each.owner is type.symbol for each in calls) or not isinstance(bound, ClassSymbol):
            return []
        family = [] if bound.is_library else [bound, *self._program.subclasses(bound)]
        return [each for each in family if ground.fits(class_objects.class_object(each).raw, type)]

    def _some_enum(self) -> ClassSymbol:
        near = self._program.all_classes(self._method.file.unit)
        if found := next((each for each in near if each.constants), None):
            return found
        raise unsupported(self._method.span, "an input that may be of any enum, in a file that declares none,")

    # Shapes

    def _shape(self, type: Type) -> Shape:
        key = ground.identity(type)
        if key in self.shapes:
            return self.shapes[key]
        shape: Shape
        if isinstance(type, ArrayType):
            shape = self.shapes[key] = ArrayShape(type.sort, Number(INT))  # Its element may lead back to it.
            self._types[shape] = type
            shape.element = self._slot(type.element, type.holds_null)
            return shape
        assert isinstance(type, ClassType)
        owner = symbol_of(type)
        shape = EnumShape(owner) if owner.is_enum else ObjectShape(owner, partial(self._field, type))
        self.shapes[key], self._types[shape] = shape, type
        if isinstance(shape, ObjectShape):
            shape.fields = {each: self._field(type, each) for each in self._input_fields(owner)}
            shape.is_encapsulated = not any(_is_open_to_clients(each, owner) for each in shape.fields)
        return shape

    def _input_fields(self, owner: ClassSymbol) -> Sequence[Field]:
        if owner.is_string or owner.boxed or literal_of(owner):
            return [each for each in owner.layout if not library_inputs.is_bookkeeping(owner, each)]
        model, read = model_of(library_inputs.library_part(owner)), self._uses.fields
        contents = model.fields if model and any(each in read for each in model.fields) else ()
        wanted = (each for each in owner.layout if each in read or each in contents)
        return [
            each for each in wanted if not (library_inputs.is_bookkeeping(owner, each) or self.is_derived(each, owner))
        ]

    def _field(self, holder: ClassType, field: Field) -> Slot:
        if not isinstance(field, FieldSymbol):
            assert isinstance(field.owner, ClassSymbol) and isinstance(field.sort, ClassSymbol)
            seen, around = as_super(holder, field.owner), field.sort
            arguments = seen.arguments[: len(around.variables)] if seen else ()
            return self._slot(ClassType(around, arguments), nullable=False)
        if holder.symbol.is_string:
            return Reference(field.sort, False, [self._shape(field.type)], is_private=True)
        type = ground.ground(members.field_type(field, holder))
        if (model := model_of(library_inputs.library_part(symbol_of(holder)))) and field in model.fields:
            return self._contents(holder, model, field, type)
        if isinstance(type, ClassType) and (collection := self._own_collection(field, type)):
            return collection
        if isinstance(type, ClassType) and (made := _initial_class(field)):
            return self._exact(type if made is type.symbol else ground.as_subclass(type, made))
        if isinstance(field.sort, ClassSort) and field.sort.is_root and not is_object(type):
            self._erased[type.sort] = None
        return self._slot(type, field.nullable or _is_nullable_argument(holder, field))

    # Collections

    def _contents(self, holder: ClassType, model: Model, field: Field, type: Type) -> Slot:
        """The slot of the value of an optional, or of the array that has the elements, the keys or the values."""
        if model.kind is Container.OPTIONAL:
            self._erased[type.sort] = None
            return self._slot(type, nullable=True)
        assert isinstance(type, ArrayType) and isinstance(field.sort, ArraySort)
        side, element = model.fields.index(field), type.element
        if side == 0 and model.order is not Order.ANY:
            element = self._comparable(holder, element)
        if not is_object(element):
            self._erased[element.sort] = None
        nullable = side < len(holder.nullable) and holder.nullable[side]
        key = field, ground.identity(element), nullable
        if key not in self.shapes:
            shape = self.shapes[key] = ArrayShape(field.sort, Number(INT), is_contents=True)
            self._types[shape] = type
            shape.element = self._slot(element, nullable)
        return Reference(field.sort, False, [self.shapes[key]], is_private=True)

    def _comparable(self, holder: ClassType, element: Type) -> Type:
        """An input has no comparator, so its elements must have a natural order."""
        if is_object(element) or not element.sort.is_subtype(library.lang("Comparable")):
            raise unsupported(self._method.span, f"an input of the type `{holder}`, which needs a comparator,")
        return element

    def _own_collection(self, field: Field, type: ClassType) -> Reference | None:
        """The slot of a field to which its class gives a new collection."""
        if not (isinstance(field, FieldSymbol) and library_inputs.holds_collection(field)):
            return None
        self._uses.sources.update(dict.fromkeys([field, *library_inputs.constructors(field)]))
        initial = library_inputs.initial_values(field)
        if initial.has_comparator:
            raise unsupported(field.span, f"an input with a comparator, such as `{field.name}`,")
        if not initial.classes:
            return None
        if not initial.is_effectively_final:
            self._note_omitted_types(type.symbol.name)
        key = field, ground.identity(type)
        if key not in self._unshared:
            slot = self._unshared[key] = Reference(
                type.sort, field.nullable and not initial.is_effectively_final, is_private=True
            )
            slot.shapes += [self._shape(_with_class(type, each)) for each in initial.classes]
        return self._unshared[key]


def _is_open_to_clients(field: Field, owner: ClassSymbol) -> bool:
    """The author of an invariant trusts the package to leave the fields alone."""
    if not isinstance(field, FieldSymbol) or field.is_final or field.is_for_jml:
        return False
    is_hidden = not field.modifiers.isdisjoint(("private", "protected"))
    return "public" in field.modifiers or not (is_hidden or invariants.has_invariants(owner))


def _with_class(type: ClassType, collection: ClassSymbol) -> ClassType:
    """A collection passes its type arguments on in their order, and so their nullness."""
    return ClassType(collection, ground.as_subclass(type, collection).arguments, type.nullable)


def _initial_class(field: FieldSymbol) -> ClassSymbol | None:
    """The class of the object that a final field's initializer creates, and that the field therefore always holds."""
    initializer = names.initializer(field) if finality.is_effectively_final(field) else None
    made = initializer and initializer.value
    return made.constructor.owner if isinstance(made, typed.New) and not made.anonymous else None


def _may_refuse_store(array: ArrayType, uses: Uses) -> bool:
    """Whether an array of a subtype could refuse an object that the task stores."""
    element = array.element
    if isinstance(element, ArrayType):
        return _may_refuse_store(element, uses)
    sort = element.sort
    return isinstance(sort, ClassSymbol) and not sort.is_final and any(map(sort.is_subtype, uses.stores_references))


def _is_abstract_in_jdk(owner: ClassSymbol) -> bool:
    """Whether it is an abstract type of the JDK, whose implementations cannot be listed."""
    return owner.is_library and owner.is_abstract


def _is_nullable_argument(holder: ClassType, field: FieldSymbol) -> bool:
    """As the `T value` of a `Box<@Nullable String>` is."""
    variables = holder.symbol.variables
    return any(
        nullable and field.type is variable for variable, nullable in zip(variables, holder.nullable, strict=False)
    )


def _slots_in(shape: ObjectShape | ArrayShape) -> list[Reference]:
    slots = shape.fields.values() if isinstance(shape, ObjectShape) else [shape.element]
    return [each for each in slots if isinstance(each, Reference)]
