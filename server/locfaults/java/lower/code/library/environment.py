"""What comes from outside the program: random numbers, what a `Scanner` reads, the time, and observers."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import Choice, ChoiceKind, Const
from locfaults.ir.graph import Return
from locfaults.ir.sorts import CHAR, INT, LONG, ClassSort, Floating, Scalar
from locfaults.java.lower.code import natives
from locfaults.java.lower.context import Context
from locfaults.java.semantic.symbols import MethodSymbol

_TYPED = ord(" ") - 1, ord("~")
"""Printable ASCII. The value before the space ends a text."""
_LATEST = {"currentTimeMillis": 1 << 43, "nanoTime": 1 << 62, "nanosNow": 86_400 * 10**9 - 1}
_TODAY = {"year": (1970, 2200), "month": (1, 12), "day": (1, 31)}


def _result(method: MethodSymbol) -> Scalar:
    assert isinstance(method.result.sort, Scalar)
    return method.result.sort


@natives.builds("Random.any", "Random.anyBoolean", "Scanner.anyInt", "Scanner.anyLong")
def _any(cx: Context, method: MethodSymbol) -> None:
    """Two parameters after `this` are the least and the greatest value."""
    sort, limits = _result(method), cx.code.parameters[1:]
    name, within = f"{method.owner.name}.next{sort.name.title()}", (limits[0], limits[1]) if limits else None
    cx.code.close(Return(natives.draw(cx, name, sort, method.span, sort.bounds, within)))


@natives.builds("Random.anyDouble", "Random.anyFloat", "Scanner.anyDouble", "Math.random")
def _any_floating(cx: Context, method: MethodSymbol) -> None:
    """A random one is a fraction, and one that is typed is finite."""
    sort, owner = _result(method), method.owner.name
    assert isinstance(sort, Floating)
    bounds = (-sort.infinity, sort.infinity - 1) if owner == "Scanner" else (0, sort.encode(1) - 1)
    name = "Math.random" if owner == "Math" else f"{owner}.next{sort.name.title()}"
    cx.code.close(Return(natives.draw(cx, name, sort, method.span, bounds)))


@natives.builds("Scanner.anyAnswer")
def _any_answer(cx: Context, method: MethodSymbol) -> None:
    sort = _result(method)
    cx.code.close(Return(natives.draw(cx, "Scanner.hasNext", sort, method.span, sort.bounds)))


@natives.builds("Scanner.anyCharacter")
def _any_character(cx: Context, method: MethodSymbol) -> None:
    cx.leave_out(BoundKind.CHARACTERS)
    cx.code.close(Return(natives.draw(cx, "Scanner.next", CHAR, method.span, _TYPED)))


@natives.builds("Scanner.expectInput")
def _expect_input(cx: Context, _: MethodSymbol) -> None:
    cx.leave_out(BoundKind.UNREADABLE_INPUT)


@natives.builds("Observable.readState")
def _read_state(cx: Context, _: MethodSymbol) -> None:
    cx.leave_out(BoundKind.AS_INITIALIZED, "Observable.observers")


@natives.builds("Random.setState", "Scanner.setState", "Observable.setState")
def _set_state(cx: Context, method: MethodSymbol) -> None:
    """Stores each parameter in the field of its name. No frame needs to list the environment."""
    (this, *values), owner = cx.code.parameters, method.owner
    for parameter, value in zip(method.parameters, values, strict=True):
        field = owner.fields[parameter.name]
        cx.code.emit(core.Store(core.Member(this, field, owner.layout.index(field)), value))


@natives.builds("System.standardInput")
def _standard_input(cx: Context, method: MethodSymbol) -> None:
    assert isinstance(method.result.sort, ClassSort)
    cx.code.close(Return(cx.code.new(method.result.sort)))


@natives.builds("System.currentTimeMillis", "System.nanoTime", "LocalTime.nanosNow")
def _clock(cx: Context, method: MethodSymbol) -> None:
    """It never goes back."""
    name = "LocalTime.now" if method.name == "nanosNow" else f"System.{method.name}"
    latest = _LATEST[method.name]
    last = core.Static(cx.shared.static(method, "time", LONG))
    time = natives.draw(cx, name, LONG, method.span, (0, latest), (last, Const(latest)))
    cx.code.emit(core.Store(last, time))
    cx.code.close(Return(time))


@natives.builds(*(f"LocalDate.{each}Now" for each in _TODAY))
def _today(cx: Context, method: MethodSymbol) -> None:
    """A run takes place on one day."""
    part, value = method.name.removesuffix("Now"), cx.code.variable(INT)
    cx.code.emit(core.Choose(value, Choice(ChoiceKind.ENVIRONMENT, f"LocalDate.now {part}", _TODAY[part]), ()))
    cx.code.close(Return(value))
