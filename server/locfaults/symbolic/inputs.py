"""`Inputs`: where a symbolic run starts. `unknown.py` offers all inputs, and `known.py` those of one concrete run."""

from __future__ import annotations

from abc import ABC, abstractmethod

from locfaults.inputs.domain import Domain
from locfaults.ir.core import Choice
from locfaults.ir.sorts import ClassSort, Field
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.values import Constants, Value


class Inputs(ABC):
    are_unknown = False

    def __init__(self, domain: Domain, terms: Terms) -> None:
        self.domain, self.terms = domain, terms
        self._constants: dict[ClassSort, Constants] = {}

    @abstractmethod
    def arguments(self) -> list[Value]: ...

    @abstractmethod
    def static(self, field: Field) -> Value:
        """What a static field holds before any write. One that is no input holds the default of its sort."""

    @abstractmethod
    def choose(self, choice: Choice, number: int) -> Term:
        """The value of a choice that the run has made `number` times before, with other arguments."""

    def constants(self, enum: ClassSort) -> Constants:
        if enum not in self._constants:
            self._constants[enum] = Constants(self.terms, enum)
        return self._constants[enum]
