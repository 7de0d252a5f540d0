"""`Term`: one node of a formula, and `Function`, an uninterpreted function with what is known of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from math import inf
from typing import Any

from locfaults.ir.core import Routine

Interval = tuple[float, float]
"""Both ends are integers or infinite."""
ANY: Interval = -inf, inf


class Op(Enum):
    NUMBER = auto()
    VARIABLE = auto()
    """It is a constant wherever no quantifier binds it."""
    APPLY = auto()
    SUM = auto()
    """`data` has the coefficients and the constant."""
    PRODUCT = auto()
    FLOOR = auto()
    MODULO = auto()
    """Both by the positive constant in `data`."""
    ITE = auto()
    TRUTH = auto()
    AT_MOST = auto()
    """Its operand is at most `data`."""
    EQUAL = auto()
    NOT = auto()
    AND = auto()
    FORALL = auto()
    """`data` is the variable. The operands after the body only offer triggers."""
    TRIGGERED = auto()
    """A `FORALL` for the solver: `data` has the variables, and the operands after the body are its triggers."""


@dataclass(eq=False, slots=True)
class Function:
    """An uninterpreted function. Its interval and its axiom must be satisfiable for all arguments at once."""

    interval: Interval = ANY
    axiom: Callable[[Term], Term] | None = None
    """What is true of an application."""
    definition: Callable[[Term], Term] | None = None
    """The same, but nonlinear, so that a first attempt does without it."""
    lemma: Callable[[Term], Term] | None = None
    """The same, but dear and seldom needed, so that it is kept for an obligation that has failed without it."""
    is_boolean: bool = False
    is_exact: bool = True
    """If not, a model may give it values that the operation which it stands for does not have."""
    is_chosen: bool = False
    """Whether its values are numbers of a state, which a model should keep small."""
    routine: Routine | None = None
    """The method whose results it stands for."""


class Term:
    __slots__ = ("args", "data", "free", "hi", "id", "is_boolean", "is_quantified", "lo", "op")
    op: Op
    args: tuple[Term, ...]
    data: Any
    id: int
    lo: float
    hi: float
    is_boolean: bool
    is_quantified: bool
    free: frozenset[Term]

    def __repr__(self) -> str:
        data = f"f{id(self.data) % 9973}" if self.op is Op.APPLY else self.data
        if self.op is Op.NUMBER or self.op is Op.TRUTH:
            return str(data)
        return f"({' '.join([self.op.name.lower(), *([] if data is None else [str(data)]), *map(repr, self.args)])})"


def subterms(term: Term) -> Iterator[Term]:
    """Each once, with the term itself."""
    seen, pending = {term}, [term]
    for each in pending:
        yield each
        pending += [arg for arg in dict.fromkeys(each.args) if arg not in seen]
        seen.update(each.args)


def compared_with(variable: Term, term: Term, visible: Iterable[Term]) -> Iterator[Term]:
    """The values, in the visible variables, for which a term tests the variable, as a read after a write does."""
    for each in subterms(term):
        if each.op is Op.EQUAL and variable in each.args:
            value = each.args[each.args[0] is variable]
            if value.free.issubset(visible):
                yield value
