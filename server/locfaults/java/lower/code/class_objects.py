"""Class literals and `getClass`. The `Class` of each class has a sort of its own, with one constant, as an enum may."""

from __future__ import annotations

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, ZERO, EnumConstant
from locfaults.ir.graph import Return
from locfaults.ir.sorts import INT, Field, Sort
from locfaults.java import tree
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.types import ClassType
from locfaults.records import record

_ANSWERED = ("isInstance", "cast", "getName", "getSimpleName", "getEnumConstants")


class ClassObject(ClassSymbol):
    def __init__(self, named: ClassSymbol) -> None:
        super().__init__(named.file, tree.empty_class(named.declaration.name_start))
        self.named, self.name = named, named.name
        self.is_enum, self.constants, self.layout = True, (f"{named.name}.class",), (Field("ordinal", INT),)
        self.supertypes = (ClassType(library.lang("Class"), (named.raw,)),)


@once
def class_object(named: ClassSymbol) -> ClassObject:
    return ClassObject(named)


@record(frozen=True, repr=False)
class _GetClass(routines.OfClass):
    pass


@record(frozen=True, repr=False)
class Ask(routines.OfClass):
    """One of the `_ANSWERED` methods of the subject's `Class`."""

    name: str


def is_about_classes(method: MethodSymbol) -> bool:
    """Whether a call of it is dispatched on the class of the receiver here, though it is final in the JDK."""
    is_answered = method.name in _ANSWERED and method.owner is library.lang("Class")
    return is_answered or (method.name == "getClass" and method.owner.is_root)


def target(method: MethodSymbol, actual: ClassSymbol) -> routines.Named:
    if method.name in _ANSWERED:
        return Ask(actual.named, method.name) if isinstance(actual, ClassObject) else routines.NotAnalyzed(method)
    # These sorts stand for other classes too: for arrays, unknown subclasses, or the bodies of constants.
    is_inexact = actual.is_abstract or any(each.body for each in actual.declaration.constants)
    is_exact = actual.is_final or _is_exception(actual) if actual.is_library else not is_inexact
    return _GetClass(actual) if is_exact and _has_name(actual) else routines.NotAnalyzed(method)


def _is_exception(actual: ClassSymbol) -> bool:
    return actual.is_library and actual.is_subtype(library.lang("Throwable"))


def _has_name(sort: Sort) -> bool:
    """javac numbers the local and the anonymous classes."""
    return isinstance(sort, ClassSymbol) and bool(sort.declaration.name) and not sort.nearest_block


def _value(cx: Context, named: ClassSymbol) -> Value:
    sort = class_object(named)
    cx.code.uses.created[sort] = None
    return Value(EnumConstant(sort, ZERO), library.lang("Class"), may_be_null=False)


@lowers(typed.ClassLiteral)
def _literal(cx: Context, node: typed.ClassLiteral) -> Value:
    named = node.named.sort
    if not (isinstance(named, ClassSymbol) and _has_name(named)):
        raise unsupported(node.span, f"the class literal `{node.span.quote}`")
    return _value(cx, named)


@lowers(_GetClass)
def _get_class(cx: Context, routine: _GetClass) -> None:
    cx.code.parameter(routine.subject)
    if _is_exception(routine.subject) and not cx.shared.runs_tests:  # An input may stand for a subclass.
        cx.limit(FALSE, routine.span, Bound(BoundKind.NOT_ANALYZED, subject="Object.getClass"))
    cx.code.close(Return(_value(cx, routine.subject).expr))
