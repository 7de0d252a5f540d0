"""Objects of the library as inputs: which model stands for an interface, and which of its fields are inputs."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.inputs.containers import model_of
from locfaults.ir.sorts import Field
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import finality, library, names, typed, typer
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol

_USUAL = ("ArrayList", "HashSet", "HashMap", "ArrayDeque", "TreeSet", "TreeMap")
"""An input of an abstract type has the first of these classes that fits."""
_COLLECTIONS = ("java.lang.Iterable", "java.util.Map")
_STATELESS = (
    *("java.util.Random", "java.util.Scanner", "java.util.Observable"),
    *("java.util.regex.Matcher", "java.lang.Throwable"),
)
"""An input of these classes has no state of its own: what it gives is chosen or cut when it is asked for."""
_WELL_FORMED = "isWellFormed"
MAY_BE_REUSED = "mayBeReused"
"""A field of `BigInteger` and `BigDecimal`."""


def usual_class(owner: ClassSymbol, *, holds_null: bool) -> ClassSymbol | None:
    """The collection that stands for an abstract type of the library, such as `ArrayList` for `List`."""
    if not _is_collection(owner):
        return None
    found = (
        library.find("java.util", "LinkedList" if holds_null and each == "ArrayDeque" else each) for each in _USUAL
    )
    return next((each for each in found if each and each.is_subtype(owner) and model_of(each)), None)


def _is_collection(owner: ClassSymbol) -> bool:
    return any(each.qualified_name in _COLLECTIONS for each in owner.ancestors)


def library_part(owner: ClassSymbol) -> ClassSymbol:
    """The class itself if it is of the library, or else its nearest superclass that is."""
    return next(each for each in owner.ancestors if each.is_library and (each is owner or not each.is_interface))


def is_bookkeeping(owner: ClassSymbol, field: Field) -> bool:
    """Whether a field of a model starts with its default in every input, as the count of modifications does."""
    part = library_part(owner)
    if field not in part.layout:
        return False
    if model := model_of(part):
        return field not in model.fields
    return field.name == MAY_BE_REUSED or any(each.qualified_name in _STATELESS for each in part.ancestors)


@once
def well_formedness(owner: ClassSymbol) -> MethodSymbol | None:
    """The method by which a model says which states an instance can have."""
    found = (each.declared_methods(_WELL_FORMED) for each in owner.ancestors if each.is_library)
    return next((each[0] for each in found if each), None)


class InitialValues(NamedTuple):
    """What a field of a collection type is given by its initializer and by the constructors."""

    classes: list[ClassSymbol]
    """Empty unless each value is a new collection."""
    has_comparator: bool
    is_effectively_final: bool
    """Whether the field is assigned nowhere else."""


@once
def initial_values(field: FieldSymbol) -> InitialValues:
    initializer = names.initializer(field)
    values = [initializer.value] if initializer else []
    for constructor in constructors(field):
        nodes = typed.walk(*typer.body(constructor).statements)
        assignments = (each for each in nodes if isinstance(each, typed.Assign))
        values += [each.value for each in assignments if getattr(each.target, "field", None) is field]
    made = [each for each in values if isinstance(each, typed.New) and not each.anonymous]
    classes = [each.constructor.owner for each in made]
    taken: list[object] = [each.sort for new in made for each in new.constructor.parameter_types]
    return InitialValues(
        list(dict.fromkeys(classes)) if len(made) == len(values) and all(map(model_of, classes)) else [],
        library.find("java.util", "Comparator") in taken,
        finality.is_effectively_final(field),
    )


def constructors(field: FieldSymbol) -> list[MethodSymbol]:
    """The constructors that may give the field its first value."""
    if field.is_static or field.name not in finality.assigned_names(field.owner.top_level):
        return []
    found = field.owner.declared_methods(CONSTRUCTOR)
    return [each for each in found if each.declaration.body and not each.declaration.error]


def holds_collection(field: Field) -> bool:
    """Whether it is a field of the user's that holds a collection of the library."""
    sort = field.sort
    is_ours = isinstance(field, FieldSymbol) and not field.owner.is_library
    return is_ours and isinstance(sort, ClassSymbol) and sort.is_library and _is_collection(sort)
