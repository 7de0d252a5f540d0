"""Arrays, strings, lists and their iterators, which all have a size and cells as far as guesses go."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.sorts import INT, VOID, ArraySort, ClassSort, Sort
from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.states import State, sort_of
from locfaults.java.guesses.terms import HOLE, Kind, Term, operation
from locfaults.java.semantic import library, typed

POSITIONS = "Positions"
"""The class of the library's models that knows how far an iterator has come."""


def size(of: Term) -> Term:
    is_text = isinstance(of.sort, ClassSort) and of.sort.is_subtype(library.lang("CharSequence"))
    written = ".length" if isinstance(of.sort, ArraySort) else ".length()" if is_text else ".size()"
    return Term(Kind.SIZE, HOLE + written, INT, (of,))


def cell(of: Term, index: Term, sort: Sort, method: str = "get") -> Term:
    written = f"[{HOLE}]" if isinstance(of.sort, ArraySort) else f".{method}({HOLE})"
    return Term(Kind.CELL, HOLE + written, sort, (of, index))


def call(state: State, node: typed.Call, target: Term, arguments: Sequence[Term]) -> Term | None:
    """The result of a method of the library, if it is one that reads or writes a sequence."""
    name, sort = node.method.name, sort_of(node.type)
    position = Term(Kind.SIZE, f"{POSITIONS}.at({HOLE})", INT, (target,))
    source = state.values.get(_source(target))
    match name, [each.sort for each in node.method.parameter_types]:
        case "size" | "length", []:
            return state.read(size(target))
        case "isEmpty", []:
            return operation("==", state.read(size(target)), terms.ZERO)
        case "get" | "charAt", [index] if index is INT:
            return state.read(cell(target, arguments[0], sort, name))
        case "set", [index, _] if index is INT:
            before = state.read(cell(target, arguments[0], sort))
            state.assign(cell(target, arguments[0], sort), arguments[1])
            return before
        case "toString", [] if target.sort.is_subtype(library.lang("CharSequence")):
            return target
        case "toCharArray", []:
            made = state.unknown(sort)
            state.values[size(made)] = state.read(size(target))
            return made
        case "iterator" | "listIterator", []:
            made = state.unknown(sort)
            state.values |= {_source(made): target, position._replace(parts=(made,)): terms.ZERO}
            return made
        case "hasNext", [] if source:
            return operation("<", state.read(position), state.read(size(source)))
        case "next", [] if source:
            at = state.read(position)
            state.assign(position, linear.plus(at, 1))
            return state.read(cell(source, at, sort))
    return None


def _source(iterator: Term) -> Term:
    return Term(Kind.FORM, "source", VOID, (iterator,))


def may_change(state: State, holder: Term) -> None:
    sort = holder.sort
    if isinstance(sort, ArraySort):
        state.forget(cell(holder, terms.ZERO, sort.element))
    elif isinstance(sort, ClassSort) and sort.is_library and not sort.is_string:
        state.forget(size(holder))
        state.forget(cell(holder, terms.ZERO, VOID))
