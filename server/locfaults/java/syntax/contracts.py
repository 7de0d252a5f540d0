"""`Contract` gathers the clauses of one method as they are read, and multiplies out its nested cases."""

from __future__ import annotations

from dataclasses import dataclass, field

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.tokens import Token
from locfaults.java.tree import Clause, Malformed, Node, Note, SpecCase


@dataclass
class _Group:
    """The whole contract, or one `{| ... |}`."""

    opening: int
    finished: list[SpecCase] = field(default_factory=list)
    current: list[SpecCase] = field(default_factory=list)
    """What has been read since the last `also`: one case, or several once a nested group has closed."""


class Contract:
    def __init__(self) -> None:
        self.error: Note | None = None
        self.start: int | None = None
        """The index of its first token."""
        self._groups = [_Group(0)]
        self._redundant: Clause | None = None
        self._checked: list[SpecCase] = []

    @property
    def open_group(self) -> int | None:
        """The index of the innermost `{|` that is not closed."""
        return self._groups[-1].opening if len(self._groups) > 1 else None

    @property
    def nesting(self) -> int:
        return len(self._groups) - 1

    @property
    def is_inside_case(self) -> bool:
        return bool(self._groups[-1].current)

    @property
    def open_clauses(self) -> list[Clause]:
        """Those read so far of the case that the next clause joins."""
        return next((case.clauses for case in self._groups[-1].current), [])

    @property
    def has_malformed_clause(self) -> bool:
        parts = (each for case in self.cases() for clause in case.clauses for each in clause.expressions)
        return any(isinstance(each, Malformed) for each in parts)

    @property
    def size_on_closing(self) -> int:
        """How many clauses the cases would hold in all, if the innermost group closed now."""
        outer, inner = self._groups[-2].current, self._groups[-1].finished + self._groups[-1].current
        return len(inner) * _size(outer) + max(len(outer), 1) * _size(inner)

    def add_heading(self, word: Token, modifiers: frozenset[str]) -> None:
        self.separate()
        heading = Node(word.position, word.end)
        case = SpecCase(word.position, word.end, vocabulary.HEADINGS[word.value], heading, modifiers, [])
        self._groups[-1].current = [case]

    def add_clause(self, clause: Clause, modifiers: frozenset[str]) -> None:
        group = self._groups[-1]
        if not group.current:
            group.current = [SpecCase(clause.start, clause.end, None, None, modifiers, [])]
        for case in group.current:
            case.clauses.append(clause)
            case.end = clause.end

    def separate(self) -> None:
        group = self._groups[-1]
        group.finished += group.current
        group.current = []

    def open(self, index: int) -> None:
        self._groups.append(_Group(index))

    def close(self) -> None:
        self.separate()
        inner = self._groups.pop().finished
        group = self._groups[-1]
        if group.current and inner:
            group.current = [_join(outer, case) for outer in group.current for case in inner]
        else:
            group.current += inner

    def start_redundant_section(self, keyword: Clause) -> None:
        """All that follows `implies_that` or `for_example` only restates the contract."""
        if not self._redundant:
            self._checked = self.cases()
            self._redundant = keyword

    def cases(self) -> list[SpecCase]:
        if not self._redundant:
            return self._groups[0].finished + self._groups[0].current
        # A case of its own would have the precondition `true`, and so let every input in.
        section = SpecCase(self._redundant.start, self._redundant.end, None, None, frozenset(), [self._redundant])
        return [*self._checked[:-1], _join(self._checked[-1], section)] if self._checked else [section]


def _size(cases: list[SpecCase]) -> int:
    return sum(len(case.clauses) + 1 for case in cases)


def _join(outer: SpecCase, inner: SpecCase) -> SpecCase:
    headed = inner if inner.behavior else outer
    modifiers = outer.modifiers | inner.modifiers
    return SpecCase(outer.start, inner.end, headed.behavior, headed.heading, modifiers, outer.clauses + inner.clauses)
