"""Giving a value to a variable or a parameter (JLS 5), and the expressions whose type depends on that: `Poly`."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from locfaults.ir.sorts import Floating, Scalar
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.semantic import constants, library, typed
from locfaults.java.semantic.inference import Bounds, Context, Variable
from locfaults.java.semantic.subtyping import is_subtype
from locfaults.java.semantic.typed import Convert, Expr, Invalid
from locfaults.java.semantic.types import (
    BIGINT,
    BYTE,
    CHAR,
    INT,
    INTEGERS,
    SHORT,
    UNKNOWN,
    Primitive,
    Type,
    erasure,
)
from locfaults.source import Span


class Poly:
    """A generic call, a lambda, a `?:` or the like, before it is known where its value goes."""

    span: Span
    is_jml: bool
    depth = 0
    """How deeply generic calls are nested in it."""

    def may_fit(self, target: Type) -> bool:
        """By its shape alone (JLS 15.12.2.1)."""
        return True

    def is_pertinent(self, target: Type) -> bool:
        """Whether it helps to choose among overloads (JLS 15.12.2.2)."""
        return True

    def inputs(self, target: Type) -> list[Type]:
        """The types that must be known before `fits` can be asked."""
        return []

    def parts(self) -> Sequence[Expr | Poly | Type]:
        """What evaluating it runs, and the types that it throws itself."""
        return ()

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool:
        raise NotImplementedError

    def finish(self, target: Type, bounds: Bounds) -> Expr:
        """The expression in the type of its target, once the bounds are solved."""
        raise NotImplementedError

    def alone(self) -> Expr:
        """The expression where it has no target."""
        raise NotImplementedError


def alone(value: Expr | Poly) -> Expr:
    return value.alone() if isinstance(value, Poly) else value


def fits(value: Expr | Poly, target: Type, bounds: Bounds, context: Context) -> bool:
    if isinstance(value, Poly):
        return value.fits(target, bounds, context)
    if context is Context.ASSIGNMENT and _narrows(value, library.unboxed(bounds.apply(target))):
        return True
    return bounds.is_compatible(value.type, target, context)


def finish(value: Expr | Poly, target: Type, bounds: Bounds, *, is_jml: bool) -> Expr:
    target = bounds.apply(target)
    return value.finish(target, bounds) if isinstance(value, Poly) else assigned(value, target, is_jml=is_jml)


def convert(value: Expr | Poly, target: Type, *, is_jml: bool) -> Expr:
    """The value, converted to the target type as an assignment converts it."""
    if not isinstance(value, Poly):
        return assigned(value, target, is_jml=is_jml)
    bounds = Bounds()
    value.fits(target, bounds, Context.ASSIGNMENT)  # If it does not, `finish` finds the part that is wrong.
    return solved(bounds, lambda: value.finish(target, bounds))


def solved(bounds: Bounds, build: Callable[[], Expr]) -> Expr:
    """What `build` makes once the type arguments are inferred. If there are none that fit, it holds a refusal."""
    has_failed = not bounds.solve() and not bounds.is_unsure
    bounds.is_unsure |= has_failed
    made = build()
    return Invalid(made.span, UNKNOWN, _not_inferred(made), [made]) if has_failed and not typed.refusals(made) else made


def _not_inferred(value: Expr) -> Refusal:
    return unsupported(value.span, f"the inferred type of `{value.span.quote}`")


def assigned(value: Expr, target: Type, *, is_jml: bool) -> Expr:
    source = value.type
    if source is target or source is UNKNOWN or target is UNKNOWN:
        return value
    is_checked_later = is_jml and source in INTEGERS and library.unboxed(target) in INTEGERS and _is_computed(value)
    if is_checked_later or fits(value, target, Bounds(), Context.ASSIGNMENT):
        return converted(value, target)
    message = f"`{value.span.quote}` is of type `{source}` where `{target}` is needed"
    if Bounds().is_compatible(erasure(source), erasure(target), Context.LOOSE) and _is_inferred(value):
        refusal = _not_inferred(value)
    else:
        refusal = Refusal(value.span, "jml-error" if is_jml else "java-error", message)
    return Invalid(value.span, target, refusal, [value])


def _is_computed(value: Expr) -> bool:
    """JML computes without bounds, and checks that the result fits where it goes."""
    return value.type is BIGINT or isinstance(value, typed.Binary | typed.Unary | typed.Quantifier)


def _is_inferred(value: Expr) -> bool:
    """Whether the mismatch may be a fault of our inference, and not one of the text."""
    return any(isinstance(each, typed.Call | typed.New | typed.Conditional) for each in typed.walk(value))


def _narrows(value: Expr, target: Type) -> bool:
    """Whether the value is an `int` constant that fits a smaller type."""
    if not (
        isinstance(value.constant, int) and value.type in (BYTE, SHORT, CHAR, INT) and target in (BYTE, SHORT, CHAR)
    ):
        return False
    return constants.cast(value.constant, target) == value.constant


def converted(value: Expr, target: Type) -> Expr:
    """With the boxing, unboxing and change of number that a conversion takes, which is known to be allowed."""
    source = value.type
    if source is target or source is UNKNOWN or target is UNKNOWN or isinstance(target, Variable):
        return value
    if not isinstance(source, Primitive):
        return converted(unboxed(value), target) if isinstance(target, Primitive) and unboxes(source) else value
    if not isinstance(target, Primitive):
        plain = converted(value, library.unboxed(target)) if unboxes(target) else value
        return Convert(value.span, library.boxed(library.unboxed(target) if unboxes(target) else source), plain)
    is_integer = isinstance(target.sort, Scalar) and not isinstance(target.sort, Floating)
    if is_integer and is_subtype(source, target):
        return value
    return Convert(value.span, target, value, constant=constants.cast(value.constant, target))


def unboxes(type: Type) -> bool:
    return library.unboxed(type) is not type


def unboxed(value: Expr) -> Expr:
    """What a box holds. Any other value stays as it is."""
    plain = library.unboxed(value.type)
    return value if plain is value.type else Convert(value.span, plain, value)
