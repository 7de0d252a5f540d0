"""Integer terms as sums of multiples, so that `i + 1 - 1` is `i` and a comparison can be solved for a variable."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from locfaults.java.guesses import terms
from locfaults.java.guesses.terms import ONE, ZERO, Term, number, operation

Sum = dict[Term, int]
"""The factor of each summand. That of `ONE` is the constant."""


def summands(term: Term) -> Sum:
    found: Sum = {}
    _collect(term, 1, found)
    return {each: factor for each, factor in found.items() if factor}


def _collect(term: Term, factor: int, found: Sum) -> None:
    if term.value is not None:
        found[ONE] = found.get(ONE, 0) + factor * term.value
    elif term.applies("+", "-") and term.is_integer:
        *first, last = term.parts
        for each in first:
            _collect(each, factor, found)
        _collect(last, -factor if term.name == "-" else factor, found)
    elif term.applies("*") and term.is_integer and any(each.value is not None for each in term.parts):
        constant, other = term.parts if term.parts[0].value is not None else term.parts[::-1]
        _collect(other, factor * (constant.value or 0), found)
    else:
        found[term] = found.get(term, 0) + factor


def total(factors: Mapping[Term, int]) -> Term:
    """What is added comes before what is subtracted, and the constant last unless nothing else is added."""
    constant = factors.get(ONE, 0)
    listed = [(each, factor) for each, factor in factors.items() if factor and each != ONE]
    listed.sort(key=lambda each: each[1] < 0)
    if constant:
        listed.insert(0 if constant > 0 and listed and listed[0][1] < 0 else len(listed), (ONE, constant))
    result = ZERO
    for index, (summand, factor) in enumerate(listed):
        if index:
            result = operation("+" if factor > 0 else "-", result, _multiple(abs(factor), summand))
        else:
            result = _multiple(factor, summand)
    return result


def _multiple(factor: int, term: Term) -> Term:
    if term == ONE:
        return number(factor)
    return term if factor == 1 else operation("-", term) if factor == -1 else operation("*", number(factor), term)


def tidy(term: Term) -> Term:
    """With each sum in it simplified."""
    term = terms.with_parts(term, tuple(map(tidy, term.parts)))
    return total(summands(term)) if term.applies("+", "-", "*") and term.is_integer else term


def plus(left: Term, right: Term | int) -> Term:
    return total(summands(operation("+", left, number(right) if isinstance(right, int) else right)))


def minus(left: Term, right: Term) -> Term:
    return total(summands(operation("-", left, right)))


def times(left: Term | int, right: Term) -> Term:
    factors = {ONE: left} if isinstance(left, int) else summands(left)
    if len(factors) != 1 or right.value is not None:
        return total(summands(operation("*", total(factors), right)))
    [(summand, factor)] = factors.items()
    return total(summands(operation("*", number(factor), right if summand == ONE else operation("*", summand, right))))


def at_most(left: Term, right: Term) -> Term:
    """`left <= right`, with `<` where that saves a `+ 1` or a `- 1`."""
    if (gap := minus(right, left).value) is not None:
        return terms.TRUE if gap >= 0 else terms.FALSE
    if right.value is None and summands(right).get(ONE, 0) < 0:
        return operation("<", left, plus(right, 1))
    if left.value is None and summands(left).get(ONE, 0) > 0:
        return operation("<", plus(left, -1), right)
    return operation("<=", left, right)


def less(left: Term, right: Term) -> Term:
    if right.value is None and summands(right).get(ONE, 0) > 0:
        return at_most(left, plus(right, -1))
    return operation("<", left, right)


def slack(condition: Term) -> Term | None:
    """The term that is at least 0 just where an ordering of integers holds."""
    if not (condition.applies("<", "<=", ">", ">=") and all(each.is_integer for each in condition.parts)):
        return None
    low, high = condition.parts if condition.name[0] == "<" else condition.parts[::-1]
    return plus(minus(high, low), -(len(condition.name) == 1))


def not_negative(term: Term) -> Term:
    """`0 <= term`, with what it subtracts moved to the left."""
    factors = summands(term)
    constant = factors.pop(ONE, 0)
    left = total({each: -factor for each, factor in factors.items() if factor < 0})
    right = total({each: factor for each, factor in factors.items() if factor > 0})
    return at_most(number(-constant), right) if left == ZERO else at_most(left, plus(right, constant))


def solve(term: Term, variable: Term) -> tuple[int, Term] | None:
    """The variable's factor, which must be 1 or -1, and the value of it at which the term is 0."""
    factors = summands(term)
    factor = factors.pop(variable, 0)
    if abs(factor) != 1 or any(terms.mentions(each, (variable,)) for each in factors):
        return None
    return factor, times(-factor, total(factors))


def normal_form(term: Term, depths: Mapping[Term, Term] | None = None) -> Hashable:
    """It is the same for `0 < k` and `k >= 1`, and for quantifiers that differ only in their variables."""
    depths = depths or {}
    if term.kind is terms.Kind.QUANTIFIER:
        depths = {**depths, term.parts[2]: terms.bound(len(depths))}

    def of_sum(of: Term) -> Hashable:
        return frozenset((normal_form(each, depths), factor) for each, factor in summands(of).items())

    if ordered := slack(term):
        return "<=", of_sum(ordered)
    if term.applies("==", "!=") and all(each.is_integer for each in term.parts):
        return term.name, frozenset([of_sum(minus(*term.parts)), of_sum(minus(*term.parts[::-1]))])
    if term.is_integer and term.applies("+", "-"):
        return of_sum(term)
    return depths.get(term) or (term.kind, term.name, *(normal_form(each, depths) for each in term.parts))


def implies(strong: Term, weak: Term) -> bool:
    """As far as their forms show."""
    if weak.applies("||"):
        return any(each == strong or implies(strong, each) for each in weak.parts)
    slacks = slack(strong), slack(weak)
    gap = minus(slacks[1], slacks[0]).value if slacks[0] and slacks[1] else None
    return gap is not None and gap > 0
