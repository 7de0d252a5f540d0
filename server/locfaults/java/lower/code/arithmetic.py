"""`code_math`: what happens in the user's code to a result that does not fit its type."""

from __future__ import annotations

from locfaults.java.lower.context import Shared
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Math

_CODE_MATH = {"code_java_math": Math.WRAP, "code_safe_math": Math.CHECK, "code_bigint_math": Math.EXACT}
_OVERFLOW_MATH = {"check": Math.CHECK, "wrap": Math.WRAP, "assume": Math.ASSUME}


def code_math(place: MethodSymbol | ClassSymbol, shared: Shared) -> Math:
    """An option that turns the overflow checks off wins over a modifier, except over `code_java_math`."""
    mode, overflow = place.modifier(*_CODE_MATH), shared.overflow
    if shared.runs_tests and not (mode or (isinstance(place, MethodSymbol) and contracts.is_checked(place))):
        return Math.WRAP
    return _CODE_MATH[mode] if mode and (overflow == "check" or mode == "code_java_math") else _OVERFLOW_MATH[overflow]
