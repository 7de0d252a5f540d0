"""`choose`: which methods of a file a check is about."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.engine.drivers import is_driver
from locfaults.java.semantic.contracts import is_checked
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.options import Selection
from locfaults.report.results import Location


class Choice(NamedTuple):
    methods: list[MethodSymbol]
    drivers: set[MethodSymbol]
    """Those among them that nobody has asked for."""
    without_contract: int
    """How many methods are left out because they have no contract."""


def choose(methods: list[MethodSymbol], selection: Selection) -> Choice:
    chosen = [each for each in methods if each.has_body]
    if selection.line is not None:
        chosen = [each for each in chosen if holds_line(each, selection.line)]
    if selection.method is not None:
        chosen = [each for each in chosen if answers_to(repr(each), selection.method)]
    is_named = selection.line is not None or selection.method is not None
    wanted = {each for each in chosen if (is_named and each.declaration.body) or is_checked(each)}
    others = [each for each in chosen if each not in wanted and each.declaration.body and not each.implicit]
    drivers = set(filter(is_driver, others))
    without_contract = sum(each.modifiers.isdisjoint(("model", "skipesc")) for each in others) - len(drivers)
    return Choice([each for each in chosen if each in wanted or each in drivers], drivers, without_contract)


def holds_line(method: MethodSymbol, line: int) -> bool:
    extent = Location.of(method.owner.at(method.declaration))
    return extent.line <= line <= extent.end_line and not method.implicit


def answers_to(method: str, name: str) -> bool:
    wanted, full = "".join(name.split()), "".join(method.split())
    own = full if "(" in wanted else full.partition("(")[0]
    return own == wanted or own.endswith(f".{wanted}")
