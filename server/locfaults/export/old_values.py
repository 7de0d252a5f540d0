"""`old`: a value of the state before the call, from the plainest record of that state that will do."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from locfaults.export import numbers
from locfaults.export.code import Code
from locfaults.export.imports import mention
from locfaults.export.plain_members import returned
from locfaults.export.translator import Translator, may_throw, refusal
from locfaults.ir.sorts import ArraySort
from locfaults.java.semantic import library, members, typed
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Expr

_OPERATIONS = (typed.Unary, typed.Binary, typed.Logical, typed.Chain, typed.Conditional, typed.Convert, typed.InMath)
_MEASURES = ("size", "length", "isEmpty")


def before_call(tr: Translator) -> Translator:
    return replace(tr, this=None) if tr.makes_this else tr


def old(tr: Translator, node: Expr) -> Code:
    if typed.locals_in(node) & tr.matched.keys():
        raise refusal(node, "names the variable of a pattern in the old state, which a test cannot do")
    tr = before_call(tr)
    if _can_save(tr, node) or _can_use_copies(tr, node):
        return _from_copies(tr, tr, node)
    return tr.past.rewound(tr.value(node))


def unconditional(node: Expr) -> frozenset[Expr]:
    """The operands of those `\\old` in a clause that every run which meets the clause evaluates."""
    match node:
        case typed.Old():
            return frozenset([node.operand])
        case typed.Logical(operator="&&"):
            parts = [node.left, node.right]
        case typed.Logical(left=first) | typed.Conditional(condition=first):
            parts = [first]
        case typed.Quantifier() | typed.Lambda():
            parts = []
        case _:
            parts = [each for each in typed.children(node) if isinstance(each, Expr)]
    return frozenset().union(*map(unconditional, parts))


def _can_save(tr: Translator, node: Expr) -> bool:
    """Whether it can be computed before the call: it has its variables by then, and does not throw."""
    is_closed = typed.locals_in(node).isdisjoint(tr.late)
    return is_closed and (node in tr.unconditional or _is_total(tr, node))


def _is_total(tr: Translator, node: Expr) -> bool:
    match node:
        case typed.FieldRef(target=Expr() as target) | typed.Length(array=target):
            return _is_non_null(tr, target)
        case typed.Call(target=Expr() as target, arguments=[], method=method) if _is_non_null(tr, target):
            if method.owner.is_library:
                return method.name in _MEASURES and _is_of_library(target)
            value = returned(members.body_of(method))
            return value is not None and not may_throw(value)
        case typed.Binary(operator="+" | "-" | "*"):
            return _is_total(tr, node.left) and _is_total(tr, node.right)
    return not may_throw(node)


def _is_non_null(tr: Translator, node: Expr) -> bool:
    """Whether it is a reference that is not null in the input."""
    match node:
        case typed.LocalRef(local=local):
            return tr.rules_out_null and not local.nullable and local in tr.early
        case typed.FieldRef(field=field):
            return tr.rules_out_null and not field.nullable and _is_total(tr, node)
    return isinstance(node, typed.This)


def _is_of_library(node: Expr) -> bool:
    return isinstance(node.type.sort, ClassSymbol) and node.type.sort.is_library


def _element(node: Expr) -> tuple[Expr, Expr] | None:
    """The array or the list that it reads, and the index."""
    match node:
        case typed.Index():
            return node.array, node.index
        case typed.Call(target=Expr() as target, arguments=[index]) if node.method.name == "get":
            lists = library.find("java.util", "List")
            is_list = lists is not None and _is_of_library(target) and target.type.sort.is_subtype(lists)
            return (target, index) if is_list else None
    return None


def _can_use_copies(tr: Translator, node: Expr) -> bool:
    if _can_save(tr, node) or isinstance(node, typed.LocalRef):
        return True
    if element := _element(node):
        return _is_non_null(tr, element[0]) and _can_use_copies(tr, element[1])
    parts = (each for each in typed.children(node) if isinstance(each, Expr))
    return isinstance(node, _OPERATIONS) and all(_can_use_copies(tr, each) for each in parts)


def _from_copies(plain: Translator, tr: Translator, node: Expr) -> Code:
    """The rules for a value that is computed after the call, from saved values and from copies of arrays and lists."""
    access, plain = tr.access, replace(plain, wraps=tr.wraps)
    if isinstance(node, typed.LocalRef) or node.constant is not None:
        return plain.value(node)
    element = _element(node)
    if _can_save(tr, node) and not (element and _is_non_null(tr, element[0])):
        return tr.past.saved(plain.value(node), _name(node))
    inner = replace(tr, rules=partial(_from_copies, plain))
    if not element:
        return plain.rules(inner, node)
    whole, name, index = plain.value(element[0]), _name(element[0]), numbers.index(old(plain, element[1]))
    if isinstance(whole.sort, ArraySort):
        copy = tr.past.saved(Code(f"{whole.primary}.clone()", whole.sort), name)
        return access.cast(Code(f"{copy.text}[{index.text}]", whole.sort.element), node.type.sort)
    lists = library.find("java.util", "List")
    assert lists
    copy = tr.past.saved(Code(f"new {mention('java.util', 'ArrayList')}({whole.text})", lists), name)
    return access.typed(f"{copy.text}.get({index.text})", node.type.sort)


def _name(node: Expr) -> str:
    match node:
        case typed.FieldRef(field=field):
            return field.name
        case typed.LocalRef(local=local):
            return local.name
        case typed.Length():
            return "length"
        case typed.Call(method=method):
            return method.name.removeprefix("get") or "value"
    return "value"
