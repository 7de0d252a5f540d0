"""`Comparisons`: literals for `<` and `==`, built so that the solver can reason about order without the bits.

Code that sorts, searches or takes a maximum only moves its inputs about and compares them. Bit by bit, each use of
`a < b and b < c, so a < c` costs the solver a thousand conflicts. So a comparison between choices of inputs becomes a
choice between comparisons of inputs, and every triangle of comparisons gets the clauses that make order transitive.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter

from locfaults.sat import words
from locfaults.sat.gates import FALSE, TRUE, Gates
from locfaults.sat.term import Term
from locfaults.sat.words import Word

Outcomes = dict[Term, int]
"""The variables and constants that a term may turn out to be, each with the literal that says that it does."""
Edge = dict[str, int]
"""From `a` to `b`: the literals that there are so far for `a < b`, `a <= b` and `a == b`, under `lt`, `le` and `eq`."""

_CHOICES = ("ite", "select")
_MOST_OUTCOMES = 24
_MOST_PAIRS = 64
_LONGEST_WALK = 200
_NARROW = 8
"""A term with so few values is cheaper to handle by its bits."""


class Comparisons:
    def __init__(self, gates: Gates, blasted: dict[Term, Word]) -> None:
        self._gates = gates
        self._words = blasted
        self._outcomes: dict[Term, Outcomes] = {}
        self._plans: dict[Term, list[Term] | None] = {}
        self._edges: defaultdict[Term, dict[Term, Edge]] = defaultdict(dict)

    def needs(self, comparison: Term) -> Sequence[Term]:
        """The terms that must have words before `literal` is called."""
        a, b = comparison.args
        if a.op not in _CHOICES and b.op not in _CHOICES:
            return comparison.args
        if comparison not in self._plans:
            self._plans[comparison] = self._plan(a, b)
        plan = self._plans[comparison]
        return comparison.args if plan is None else [term.args[0] if term.args else term for term in plan]

    def literal(self, comparison: Term) -> int:
        op, (a, b) = comparison.op, comparison.args
        plan = self._plans.get(comparison)
        if plan is None:
            return self._direct(op, a, b)
        for term in plan:
            if term not in self._outcomes:
                self._outcomes[term] = self._outcomes_of(term)
        gates = self._gates
        out = gates.fresh()
        for x, is_x in self._outcomes[a].items():
            for y, is_y in self._outcomes[b].items():
                holds = self._direct(op, x, y)
                gates.clauses += ((-is_x, -is_y, -holds, out), (-is_x, -is_y, holds, -out))
            gates.charge(len(self._outcomes[b]))
        return out

    def _plan(self, a: Term, b: Term) -> list[Term] | None:
        """The parts of two choices whose outcomes are still to be found, operands first. None if that does not pay."""
        if max(a.hi - a.lo, b.hi - b.lo) < _NARROW:
            return None
        plan: set[Term] = set()
        pairs = self._count_outcomes(a, plan) * self._count_outcomes(b, plan)
        return sorted(plan, key=attrgetter("id")) if pairs <= _MOST_PAIRS else None

    def _count_outcomes(self, choice: Term, plan: set[Term]) -> float:
        """Infinite if the term computes a value, or is too big to look through. Its new parts go into `plan`."""
        seen, pending = {choice}, [choice]
        leaves: set[Term] = set()
        while pending:
            term = pending.pop()
            if term in self._outcomes:
                leaves.update(self._outcomes[term])
                continue
            plan.add(term)
            if not term.args:
                leaves.add(term)
            elif term.op in _CHOICES and len(seen) + len(term.args) < _LONGEST_WALK:
                pending += [arm for arm in term.args[1:] if arm not in seen]
                seen.update(term.args[1:])
            else:
                return math.inf
        return len(leaves) if len(leaves) <= _MOST_OUTCOMES else math.inf

    def _outcomes_of(self, term: Term) -> Outcomes:
        if not term.args:
            return {term: TRUE}
        gates = self._gates
        chooser, arms = self._words[term.args[0]], term.args[1:]
        if term.op == "ite":
            a, b = self._outcomes[arms[0]], self._outcomes[arms[1]]
            return {leaf: gates.mux(chooser[0], a.get(leaf, FALSE), b.get(leaf, FALSE)) for leaf in a | b}
        ways: defaultdict[Term, list[int]] = defaultdict(list)
        for hit, arm in zip(words.decode(gates, chooser, len(arms)), arms, strict=True):
            for leaf, is_leaf in self._outcomes[arm].items():
                ways[leaf].append(gates.and_(hit, is_leaf))
        return {leaf: gates.any_of(literals) for leaf, literals in ways.items()}

    def _direct(self, op: str, a: Term, b: Term) -> int:
        if a is b:
            return TRUE if op == "eq" else FALSE
        if min(a.hi - a.lo, b.hi - b.lo) < _NARROW:
            return self._circuit(op, a, b)
        up, down = self._edges[a].setdefault(b, {}), self._edges[b].setdefault(a, {})
        if op not in up:
            self._record(op, a, b, self._circuit(op, a, b))
            # Just one of <, == and > holds.
            if "eq" in up and "lt" in up and "lt" in down:
                self._gates.clauses.append((up["lt"], up["eq"], down["lt"]))
            elif "eq" in up and "lt" in up:
                self._record("lt", b, a, self._gates.and_(-up["lt"], -up["eq"]))
            elif "eq" in up and "lt" in down:
                self._record("lt", a, b, self._gates.and_(-down["lt"], -up["eq"]))
        return up[op]

    def _circuit(self, op: str, a: Term, b: Term) -> int:
        gates, x, y = self._gates, self._words[a], self._words[b]
        if op == "eq":
            return words.equal(gates, x, y)
        if b.lo == b.hi:
            return words.below(gates, x, b.lo)
        if a.lo == a.hi:
            return -words.below(gates, y, a.lo + 1)
        return words.less(gates, x, y)

    def _record(self, op: str, a: Term, b: Term, literal: int) -> None:
        up, down = self._edges[a][b], self._edges[b][a]
        self._gates.clauses += [(-literal, -other) for other in _excluded_by(op, up, down)]
        self._close_triangles(op, a, b, literal)
        up[op] = literal
        back, literal = ("eq", literal) if op == "eq" else ("le", -literal)
        self._close_triangles(back, b, a, literal)
        down[back] = literal

    def _close_triangles(self, kind: str, a: Term, b: Term, literal: int) -> None:
        """Add transitivity for the new edge: forbid each cycle such as `a < b <= c <= a` that has a strict step."""
        edges, clauses = self._edges, self._gates.clauses
        from_a, from_b = edges[a], edges[b]
        for c in from_a if len(from_a) < len(from_b) else from_b:
            if c not in from_a or c not in from_b:
                continue
            second, third = from_b[c], edges[c][a]
            if kind == "lt":
                clauses += [(-literal, -y, -z) for y in _weakest(second) for z in _weakest(third)]
            elif "le" not in from_a[b]:
                if "lt" in second:
                    clauses += [(-literal, -second["lt"], -z) for z in _weakest(third)]
                if "lt" in third:
                    clauses += [(-literal, -y, -third["lt"]) for y in _weakest(second)]
            if kind == "eq" and a.id < b.id and "eq" in second and "eq" in third:
                y, z = second["eq"], third["eq"]
                clauses += ((literal, -y, -z), (-literal, y, -z), (-literal, -y, z))


def _excluded_by(op: str, up: Edge, down: Edge) -> list[int]:
    return [literal for literal in (up.get("lt" if op == "eq" else "eq"), down.get("lt")) if literal]


def _weakest(edge: Edge) -> Iterable[int]:
    """The literals that show `a <= b`, without those that imply another of them."""
    return (edge["le"],) if "le" in edge else edge.values()
