"""The kinds of function in a task. A call names its callee by one of these, and the linker has it lowered.

A few more kinds stand beside their rules, such as `closures.LambdaBody` and `lemmas.Lemma`.
"""

from __future__ import annotations

from dataclasses import fields
from enum import Enum, auto
from typing import Any, NamedTuple

from locfaults.ir.core import Routine
from locfaults.ir.sorts import Field, Sort
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.records import record
from locfaults.source import Span


@record(frozen=True, repr=False)
class Named(Routine):
    """A routine about one symbol. Its function takes its class and its span from that symbol."""

    subject: ClassSymbol | MethodSymbol | FieldSymbol

    @property
    def owner(self) -> ClassSymbol:
        return self.subject if isinstance(self.subject, ClassSymbol) else self.subject.owner

    @property
    def is_library(self) -> bool:
        return self.owner.is_library

    @property
    def span(self) -> Span:
        return self.subject.span

    def __repr__(self) -> str:
        values: list[Any] = [getattr(self, each.name) for each in fields(self)]
        shown = (str(each) for each in values if isinstance(each, Sort | MethodSymbol | Field | str | Enum))
        return f"{type(self).__name__}<{', '.join(dict.fromkeys(shown))}>"


@record(frozen=True, repr=False)
class OfMethod(Named):
    subject: MethodSymbol


@record(frozen=True, repr=False)
class OfClass(Named):
    subject: ClassSymbol


@record(frozen=True, repr=False)
class OfField(Named):
    subject: FieldSymbol


# Code


class Body(OfMethod):
    """The body of a method or a constructor, whether it is written, implied or native."""


@record(frozen=True, repr=False)
class CheckedBody(OfMethod):
    """The body of the method under check, in which JML statements count."""

    exports: tuple[tuple[str, Field], ...] = ()
    """The locals that the postcondition names, each with the static field that keeps its last value."""


class PlainBody(Body):
    """The body of a method under contract, without the checks that its `Body` makes while tests run."""


class PrintedBody(OfMethod):
    """The body of a `toString` whose result is only printed, so that no text is built."""


class EnumName(OfClass):
    pass


class InitializeField(OfField):
    pass


class InitializeClass(OfClass):
    """Gives all the final static fields their values, where a static block has a part in that."""


class ConstructConstants(OfClass):
    pass


@record(frozen=True, repr=False)
class Literal(OfClass):
    """Makes the one object of a string literal."""

    text: str

    @staticmethod
    def of(text: str) -> Literal:
        return Literal(library.lang("String"), text)


@record(frozen=True, repr=False)
class NotAnalyzed(OfMethod):
    """Stands for an override that cannot be analyzed. It cuts the run short, unless its result is only printed."""

    is_printed: bool = False


class Target(NamedTuple):
    sort: Sort
    callee: Routine | None
    """`None` if there is nothing to do."""


@record(frozen=True, repr=False)
class Switch(Named):
    """Passes its arguments on to the target for the class of the first argument."""

    parameters: tuple[Sort, ...]
    result: Sort
    targets: tuple[Target, ...]


# Contracts


class Entry(OfMethod):
    """Assumes the precondition, runs the method and checks the rest of the contract."""

    is_contract = True


class Precondition(OfMethod):
    """Returns whether a call meets the precondition."""

    is_contract = True


class OwnPrecondition(OfMethod):
    """Returns whether an input of the method under check meets the precondition."""

    is_contract = True

    only_assumes = True


@record(frozen=True, repr=False)
class StandIn(OfMethod):
    """Stands in for a method without a body, and does whatever its contract allows."""

    actual: ClassSymbol | None = None


class Proved(OfMethod):
    """Replaces a method by its contract, which the method is known to meet."""


@record(frozen=True, repr=False)
class Represents(OfField):
    """The value of a model field in one class."""

    actual: ClassSymbol


class CheckInvariants(OfClass):
    is_contract = True


class AssumeInvariants(OfClass):
    is_contract = True


class CheckStaticInvariants(OfClass):
    is_contract = True


class InvariantsHold(OfClass):
    """Returns whether an instance meets the invariants of its class."""


class Phase(Enum):
    BUILD = auto()
    """Run the canonical constructor of each record."""
    ASSUME = auto()
    CHECK = auto()


@record(frozen=True, repr=False, eq=False)
class Visit(OfClass):
    """Goes through an object or an array, and through what it holds. Equal visits are one object."""

    is_contract = True

    phase: Phase
    sort: Sort
    held: tuple[tuple[Field | None, tuple[Visit, ...]], ...]
    """For a field, or for the cells, a visit for each sort that it may hold."""

    __eq__ = object.__eq__
    __hash__ = object.__hash__


Visits = tuple[tuple[int | Field, tuple[Visit, ...]], ...]
"""For an argument by its position, or for a static field, a visit for each sort that it may hold."""


class Startup(NamedTuple):
    initializers: tuple[Named, ...]
    borrowed: tuple[FieldSymbol, ...]
    """The inputs that they use. Each has its own initial value meanwhile, and that of the input afterwards."""


@record(frozen=True, repr=False)
class Prepare(OfMethod):
    """Initializes classes, builds the records among the inputs, and assumes the invariants of the inputs."""

    is_contract = True

    startup: Startup
    built: Visits
    classes: tuple[ClassSymbol, ...]
    """Those whose static invariants count."""
    assumed: Visits


@record(frozen=True, repr=False)
class Conclude(OfMethod):
    """Checks the invariants when the method has ended. Its last argument is the result."""

    is_contract = True

    classes: tuple[ClassSymbol, ...]
    checked: Visits


# What depends on all else that is linked


class Late(Named):
    """The linker resolves it to one of the other kinds."""


@record(frozen=True, repr=False)
class Dispatch(Late):
    """A virtual call."""

    subject: MethodSymbol
    declared: Sort


@record(frozen=True, repr=False)
class ReadModel(Late):
    """The read of a model field."""

    subject: FieldSymbol


class Print(Late, OfClass):
    """What printing an object of this class does."""


class InvariantFor(Late, OfClass):
    pass


class Setup(Late, OfMethod):
    """The linker resolves it to a `Prepare`."""

    is_contract = True


class Teardown(Late, OfMethod):
    """The linker resolves it to a `Conclude`."""

    is_contract = True
