"""An input whose type is a functional interface of the JDK: `stand_in`.

It is any function without state or effects. The search chooses its results, and equal arguments give equal ones.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import NOTHING, ZERO, Assign, Choice, ChoiceKind, Expr, IsInstance, Var, op
from locfaults.ir.graph import Return
from locfaults.ir.sorts import BIGINT, INT, VOID, ClassSort, Scalar, Sort
from locfaults.java import tree
from locfaults.java.lower import routines
from locfaults.java.lower.code import places, references, strings
from locfaults.java.lower.code.closures import Functional
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library, members
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import FieldSymbol, MethodSymbol, symbol_of
from locfaults.java.semantic.types import ClassType
from locfaults.records import record

_COMPARATOR = "java.util.Comparator"
_OTHERS = (_COMPARATOR, "java.lang.Runnable", "java.util.concurrent.Callable")
"""Beside those of `java.util.function`. `Comparable` and `Iterable` have one method too, but are no functions."""
_KNOWN: WeakKeyDictionary[Program, dict[ClassType, AnyFunction]] = WeakKeyDictionary()


def stand_in(program: Program, type: ClassType) -> ClassType | None:
    """The class of such an input, for a type without wildcards or variables."""
    face = symbol_of(type)
    is_function = face.is_library and (face.file.package == "java.util.function" or face.qualified_name in _OTHERS)
    method = members.functional_method(face) if is_function else None
    if method is None:
        return None
    known = _KNOWN.setdefault(program, {})
    if type not in known:
        known[type] = AnyFunction(type, method)
    return known[type].raw


class AnyFunction(Functional):
    """It keeps the type arguments, since what it returns must be of the class that its callers cast to."""

    def __init__(self, type: ClassType, implements: MethodSymbol) -> None:
        face = symbol_of(type)
        super().__init__(face.file, tree.empty_class(0))
        self.name, self.is_abstract = face.name, True
        self.supertypes, self.implements = (library.lang("Object").raw, type), implements
        self.signature = members.signature(implements, type)
        self.is_comparator = face.qualified_name == _COMPARATOR
        result = self.signature.result
        written = tree.Variable(0, 0, "result", tree.TypeName(0, 0, result.sort.name))
        is_chosen = result.sort is VOID or isinstance(library.unboxed(result).sort, Scalar)
        self.fields = {} if is_chosen else {written.name: FieldSymbol(self, written, result)}

    @property
    def routine(self) -> routines.Named:
        return _Answer(self)


@record(frozen=True, repr=False)
class _Answer(routines.OfClass):
    subject: AnyFunction


@lowers(_Answer)
def _answer(cx: Context, routine: _Answer) -> None:
    function, code = routine.subject, cx.code
    name, result = f"{function.name}.{function.implements.name}", function.signature.result.sort
    this = code.parameter(function)
    passed = [code.parameter(each.sort) for each in function.implements.parameter_types]
    cx.leave_out(BoundKind.TYPE_ARGUMENT, function.name)
    if function.fields:
        cx.leave_out(BoundKind.STAND_IN_RESULT, name)
        code.close(Return(places.member(cx, this, function, function.fields["result"])))
    elif result is not VOID:
        keys = [_key(cx, each, type.sort) for each, type in zip(passed, function.signature.parameters, strict=True)]
        if function.is_comparator:
            # Ranks keep it a total order, as every caller may assume.
            first, second = (_choose(cx, f"{function.name}.rank", INT, [this, *each]) for each in keys)
            code.close(Return(op("sub", op("lt", second, first), op("lt", first, second))))
        else:
            code.close(Return(_choose(cx, name, result, [this, *(part for each in keys for part in each)])))


def _key(cx: Context, argument: Var, sort: Sort) -> list[Expr]:
    """Equal boxes and equal strings count as one argument. Strings are told apart only by their lengths."""
    code, string = cx.code, library.lang("String")
    if isinstance(sort, Scalar):
        return [argument]
    identity, number = code.keep(argument, argument.sort), code.keep(ZERO, BIGINT)
    for kind in (each for each in (*map(library.lang, library.BOXES), string) if each.is_subtype(sort)):
        with code.when(IsInstance(argument, kind)):
            if kind is string:
                value = strings.call(cx, strings.model("length"), code.span, Value(argument, string, False)).expr
            else:
                value = references.content(argument, kind)
            code.emit(Assign(number, value))
            code.emit(Assign(identity, NOTHING))
    return [identity, number]


def _choose(cx: Context, name: str, sort: Sort, key: list[Expr]) -> Expr:
    """A number, or a box."""
    number = sort.boxed if isinstance(sort, ClassSort) else sort
    assert isinstance(number, Scalar)
    chosen = cx.code.variable(number)
    cx.code.emit(core.Choose(chosen, Choice(ChoiceKind.RESULT, name, number.bounds, sort=number), tuple(key)))
    if not isinstance(sort, ClassSort):
        return chosen
    box = cx.code.new(sort)
    cx.code.emit(core.Store(references.content(box, sort), chosen))
    return box
