"""`implied_ranges`: the narrower ranges that a condition gives its variables, found without a solver."""

from __future__ import annotations

from collections.abc import Iterator, Set

from locfaults.sat.linear import Sum
from locfaults.sat.term import Term

Range = tuple[int, int]
Ranges = dict[Term, Range]
Fact = tuple[Term, bool]
"""A condition and the truth value that it is known to have."""

_BRANCHING = ("and", "or", "ite")
"""What is left of these after splitting holds in one of several ways."""
_ROUNDS = 4
_DEEPEST_SUM = 4
_DEEPEST_CASE = 6
_STEPS_IN_CASES = 5000


def implied_ranges(condition: Term) -> Ranges:
    """Whenever `condition` is true, each variable or `ite` term in the result lies in the range given for it."""
    ranges: Ranges = {}
    _Narrowing().assume([(condition, True)], set(), ranges, 0)
    return {term: found for term, found in ranges.items() if term.op in ("var", "ite")}


class _Narrowing:
    def __init__(self) -> None:
        self._steps_left = _STEPS_IN_CASES
        """Cases can nest and share their parts, so the work inside them is capped. Stopping only loses precision."""

    def assume(self, facts: list[Fact], known: Set[Fact], ranges: Ranges, depth: int) -> bool:
        """Narrow `ranges` by the facts, beside which the `known` ones hold. False if they cannot all hold."""
        met: set[Fact] = set()
        facts = list(_split(facts, met, conjuncts=True))
        plain = [fact for fact in facts if fact[0].op not in _BRANCHING]
        if len(plain) < len(facts):
            known = known | met
        choices = [_cases(*fact, known) for fact in facts if fact[0].op in _BRANCHING]
        for _ in range(_ROUNDS):
            before = dict(ranges)
            if depth:
                self._steps_left -= len(facts) + (len(ranges) + len(known)) // 32
            if not all(_apply(term, truth, ranges) for term, truth in plain):
                return False
            if not all(self._any_case(cases, known, ranges, depth) for cases in choices):
                return False
            if ranges == before or len(facts) == 1:
                break
        return True

    def _any_case(self, cases: list[list[Fact]], known: Set[Fact], ranges: Ranges, depth: int) -> bool:
        """Narrow to the hull of what the possible cases imply."""
        hull: Ranges | None = None
        self._steps_left -= len(cases)
        for facts in cases:
            if self._steps_left < 0 or depth >= _DEEPEST_CASE:
                return True
            case = dict(ranges)
            if not self.assume(facts, known, case, depth + 1):
                continue
            if hull is None:
                hull = {term: found for term, found in case.items() if found is not ranges.get(term)}
            else:
                hull = {t: (min(lo, case[t][0]), max(hi, case[t][1])) for t, (lo, hi) in hull.items() if t in case}
            if not hull:
                return True
        ranges.update(hull or {})
        return hull is not None


def _cases(term: Term, truth: bool, known: Set[Fact]) -> list[list[Fact]]:
    """The ways in which a fact can hold, without those that a known fact rules out."""
    if term.op == "ite":
        condition, a, b = term.args
        return [[(condition, side), (arm, truth)] for side, arm in ((True, a), (False, b))]
    return [[fact] for fact in _split([(term, truth)], set(), conjuncts=False, known=known)]


def _apply(term: Term, truth: bool, ranges: Ranges) -> bool:
    op = term.op
    if op == "lt":
        a, b = term.args
        return _order(a, b, 1, ranges) if truth else _order(b, a, 0, ranges)
    if op == "eq":
        a, b = term.args
        if truth:
            return _order(a, b, 0, ranges) and _order(b, a, 0, ranges)
        return _differ(a, b, ranges) and _differ(b, a, ranges)
    if op == "within" and truth:
        return _narrow(term.args[0], term.args[1].lo, term.args[2].lo, ranges)
    return _narrow(term, int(truth), int(truth), ranges)


def _split(facts: list[Fact], seen: set[Fact], conjuncts: bool, known: Set[Fact] = frozenset()) -> Iterator[Fact]:
    """Take facts apart into those that must all hold, or into those of which one must.

    All that is met goes into `seen`. A part that contradicts a `known` fact is passed over.
    """
    pending = facts[::-1]
    while pending:
        fact = term, truth = pending.pop()
        if fact in seen or (term, not truth) in known:
            continue
        seen.add(fact)
        if term.op == "not":
            pending.append((term.args[0], not truth))
        elif term.op == ("and" if truth == conjuncts else "or"):
            pending += [(arg, truth) for arg in reversed(term.args)]
        else:
            yield fact


def _order(a: Term, b: Term, gap: int, ranges: Ranges) -> bool:
    """Narrow by `a + gap <= b`."""
    least, most = _range(a, ranges)[0], _range(b, ranges)[1]
    return _narrow(a, least, most - gap, ranges) and _narrow(b, least + gap, most, ranges)


def _differ(a: Term, b: Term, ranges: Ranges) -> bool:
    """Take the value of `b` off an end of the range of `a`."""
    (lo, hi), (value, last) = _range(a, ranges), _range(b, ranges)
    return value != last or _narrow(a, lo + (lo == value), hi - (hi == value), ranges)


def _range(term: Term, ranges: Ranges, depth: int = 0) -> Range:
    lo, hi = ranges.get(term) or (term.lo, term.hi)
    if type(term) is Sum and depth < _DEEPEST_SUM:
        shares = _shares(term, ranges, depth)
        lo = max(lo, term.constant + sum(least for least, _ in shares))
        hi = min(hi, term.constant + sum(most for _, most in shares))
    return lo, hi


def _shares(term: Sum, ranges: Ranges, depth: int) -> list[Range]:
    """The range of what each operand adds to a sum."""
    shares = []
    for arg, weight in zip(term.args, term.weights, strict=True):
        lo, hi = _range(arg, ranges, depth + 1)
        shares.append((lo * weight, hi * weight) if weight > 0 else (hi * weight, lo * weight))
    return shares


def _narrow(term: Term, lo: int, hi: int, ranges: Ranges, depth: int = 0) -> bool:
    """Record that `term` lies in `lo..hi`. False if it cannot."""
    old = ranges.get(term) or (term.lo, term.hi)
    lo, hi = max(lo, old[0]), min(hi, old[1])
    if lo > hi:
        return False
    if (lo, hi) != old:
        ranges[term] = lo, hi
    if type(term) is not Sum or depth >= _DEEPEST_SUM:
        return True
    shares = _shares(term, ranges, depth)
    total_least = term.constant + sum(least for least, _ in shares)
    total_most = term.constant + sum(most for _, most in shares)
    for arg, weight, (least, most) in zip(term.args, term.weights, shares, strict=True):
        low, high = lo - (total_most - most), hi - (total_least - least)
        if weight < 0:
            low, high = high, low
        if not _narrow(arg, -(-low // weight), high // weight, ranges, depth + 1):
            return False
    return True
