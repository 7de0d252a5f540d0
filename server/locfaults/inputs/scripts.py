"""Scripts: the calls that build an object, as the input of a task that makes them.

A call is an `Instance` whose fields are its arguments, so a script is sampled and shrunk as any input is.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from locfaults.inputs.domain import Domain
from locfaults.inputs.printing import member_texts
from locfaults.inputs.schema import ArrayShape, ObjectShape, Reference, Shape
from locfaults.inputs.values import Array, Input, Instance, copy_values
from locfaults.ir.sorts import INT, ClassSort, Field

PROGRESS = Field("progress", INT)
"""The first field of a call, which its run sets. It stays 0 where the precondition is false, and no call is made."""
BEGUN, MADE = 1, 2


class CallSort(ClassSort):
    """The calls of one method or constructor. Its name is what a caller writes, such as `new Board`."""

    def __init__(
        self, name: str, parameters: Iterable[Field] = (), method: object = None, derives: bool = False
    ) -> None:
        super().__init__(name)
        self.parameters, self.method = tuple(parameters), method
        self.derives = derives
        """Whether the script goes on with the object that the call returns."""

    @property
    def ancestors(self) -> tuple[ClassSort, ...]:
        return (self,)

    @property
    def layout(self) -> tuple[Field, ...]:
        return PROGRESS, *self.parameters


ANY_CALL = CallSort("call")
FIRST = Field("first", ANY_CALL)
"""The call that makes the object."""
LATER = Field("later", ANY_CALL.array)
"""The calls on it."""


class Builder(NamedTuple):
    """The task that makes the calls of a script, and returns the object."""

    domain: Domain
    is_complete: bool
    """Whether a client has no other way to give the object a state."""
    is_generic: bool


Calls = tuple[tuple[str, int], ...]
"""Each call as Java, with how many times in a row it is made."""
Argument = tuple[int, Field]
"""The position of a call in its script, and a parameter."""


class Recipe(NamedTuple):
    """A script that has built an object, for an exported test to follow."""

    domain: Domain
    script: Input
    parts: Mapping[Argument, Recipe]
    """For the arguments that were built by calls themselves."""


def script(domain: Domain, calls: list[Instance], given: Input) -> Input:
    """Each call gets arguments of its own. All else comes from the given script."""
    first, *later = (copy_values([each], {})[0] for each in calls)
    return Input(given.roots | {FIRST: first, LATER: Array(_later(domain), later)}, given.choices)


def calls_of(given: Input) -> list[Instance]:
    later = given.roots[LATER]
    assert isinstance(later, Array)
    return [each for each in (given.roots[FIRST], *later.cells) if isinstance(each, Instance)]


def later_shapes(domain: Domain) -> list[Shape]:
    """One for each method that a script may call on its object."""
    element = _later(domain).element
    assert isinstance(element, Reference)
    return element.shapes


def object_arguments(given: Input) -> dict[Argument, ObjectShape]:
    """The arguments that are objects of the user's classes and have fields."""
    return {
        (index, parameter): value.shape
        for index, call in enumerate(calls_of(given))
        for parameter, value in call.fields.items()
        if isinstance(value, Instance) and value.fields and not value.sort.is_library
    }


def call_texts(domain: Domain, given: Input, names: Mapping[Argument, str] | None = None) -> Calls:
    """An argument that has a name is written by that."""
    texts = []
    for index, call in enumerate(calls_of(given)):
        values = zip(call.fields, member_texts(domain, given, call), strict=True)
        texts.append(f"{call.sort.name}({', '.join((names or {}).get((index, key), text) for key, text in values)})")
    return tuple((text, len(list(run))) for text, run in itertools.groupby(texts))


def _later(domain: Domain) -> ArrayShape:
    slot = domain.roots[LATER]
    assert isinstance(slot, Reference) and isinstance(slot.shapes[0], ArrayShape)
    return slot.shapes[0]
