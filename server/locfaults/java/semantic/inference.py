"""The inference of type arguments (JLS 18): `Bounds` gathers what is known of each variable, and resolves them."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import partial
from typing import Protocol

from locfaults.java.semantic import library
from locfaults.java.semantic.subtyping import (
    Relations,
    capture,
    greatest_lower_bound,
    is_possible,
    is_subtype,
    least_upper_bound,
)
from locfaults.java.semantic.symbols import symbol_of
from locfaults.java.semantic.types import (
    NULL,
    UNKNOWN,
    VOID,
    ClassType,
    Primitive,
    Type,
    TypeVariable,
    Wildcard,
    as_super,
    erasure,
    is_object,
    is_reference,
    parts,
    substitute,
)

_MOST_BOUNDS = 2_000


class Context(Enum):
    """Where a value is converted (JLS 5.2 and 5.3)."""

    STRICT = auto()
    LOOSE = auto()
    """With boxing and unboxing."""
    ASSIGNMENT = auto()
    """A constant may be narrowed too."""


class Variable(Type):
    """Stands for a type argument of one call until that is inferred."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


class _Relation(Enum):
    SAME = auto()
    BELOW = auto()
    ABOVE = auto()


_MIRRORED = {_Relation.SAME: _Relation.SAME, _Relation.BELOW: _Relation.ABOVE, _Relation.ABOVE: _Relation.BELOW}


class Postponed(Protocol):
    """A lambda or a method reference, which can be typed only once the types of its parameters are known."""

    def inputs(self, target: Type) -> list[Type]: ...

    def fits(self, target: Type, bounds: Bounds, context: Context) -> bool: ...


def variables_in(*types: Type) -> list[Variable]:
    return list(dict.fromkeys(each for type in types for each in parts(type) if isinstance(each, Variable)))


def without_guesses(type: Type) -> Type:
    """With `UNKNOWN` for each type argument that was to be inferred."""
    return substitute(type, dict.fromkeys(variables_in(type), UNKNOWN))


def _object() -> Type:
    return library.lang("Object").raw


def _is_interface(type: Type) -> bool:
    return isinstance(type, ClassType) and type.symbol.is_interface


def _independent(dependencies: dict[Variable, list[Variable]]) -> list[Variable]:
    """Variables that all depend on each other, and on no other one."""

    def reached(start: Variable) -> list[Variable]:
        found, seen = [start], {start}
        for variable in found:
            found += [each for each in dependencies[variable] if each not in seen]
            seen.update(dependencies[variable])
        return found

    group = reached(next(iter(dependencies)))
    while smaller := next((each for each in map(reached, reversed(group)) if len(each) < len(group)), None):
        group = smaller
    return group


class Bounds(Relations):
    """Each comparison that meets a variable adds a bound, and is false if that contradicts the others."""

    def __init__(self) -> None:
        super().__init__()
        self._bounds: dict[Variable, tuple[tuple[_Relation, Type], ...]] = {}
        self._values: dict[Type, Type] = {}
        self._captures: list[TypeVariable] = []
        """The captured wildcards whose bounds may mention variables."""
        self._added = 0
        self.postponed: list[tuple[Postponed, Type]] = []
        self.thrown: set[Variable] = set()
        """The variables that a `throws` clause names."""
        self.results: dict[object, Type] = {}
        """For a call, the capture of its result, which the values of variables may mention."""
        self.trusted: dict[object, Type] = {}
        """For a lambda, its target, if the types of its parameters were found without a guess."""
        self.misfits: frozenset[object] = frozenset()
        """The calls whose results cannot be given to their targets."""

    def copy(self) -> Bounds:
        other = copy.copy(self)
        other._bounds, other._values = dict(self._bounds), dict(self._values)
        other._captures, other.postponed = list(self._captures), list(self.postponed)
        other.thrown, other.results, other.trusted = set(self.thrown), dict(self.results), dict(self.trusted)
        return other

    def include(self, other: Bounds) -> None:
        """Take on the variables of a call that is an argument."""
        self._bounds.update(other._bounds)
        self._values.update(other._values)
        self._captures += other._captures
        self.postponed += other.postponed
        self.thrown |= other.thrown
        self.results |= other.results
        self.trusted |= other.trusted
        self.is_unsure |= other.is_unsure

    def fresh(self, declared: Sequence[TypeVariable], bindings: dict[Type, Type]) -> dict[Type, Type]:
        """A new variable for each type parameter. `bindings` are those of the class around the method."""
        made = {each: Variable(each.name) for each in declared}
        renaming: dict[Type, Type] = dict(made.items())
        self._bounds.update(dict.fromkeys(made.values(), ()))
        for each, variable in made.items():
            for bound in each.bounds:
                self._add(variable, _Relation.BELOW, substitute(bound, bindings | renaming))
        return renaming

    def apply(self, type: Type) -> Type:
        return substitute(type, self._values)

    # Comparing

    def is_subtype(self, low: Type, high: Type, *, allows_raw: bool = False) -> bool:
        if self._bounds:
            low, high = self._values.get(low, low), self._values.get(high, high)
            if low is not high and low is not NULL and is_reference(low) and is_reference(high):
                if isinstance(low, Variable):
                    return self._add(low, _Relation.BELOW, high)
                if isinstance(high, Variable):
                    return self._add(high, _Relation.ABOVE, low)
        return super().is_subtype(low, high, allows_raw=allows_raw)

    def is_same(self, first: Type, second: Type) -> bool:
        first, second = self._values.get(first, first), self._values.get(second, second)
        for variable, other in ((first, second), (second, first)):
            if isinstance(variable, Variable) and other is not variable:
                is_type = is_reference(other) and not isinstance(other, Wildcard)
                return is_type and self._add(variable, _Relation.SAME, other)
        return super().is_same(first, second)

    def is_compatible(self, source: Type, target: Type, context: Context) -> bool:
        """Whether a value of the one type converts to the other without a cast."""
        source, target = self.apply(source), self.apply(target)
        if source is VOID or target is VOID:
            return False
        if isinstance(source, Primitive) != isinstance(target, Primitive) and UNKNOWN not in (source, target):
            if context is Context.STRICT:
                return False
            if isinstance(source, Variable):
                return self.is_subtype(source, library.boxed(target))
            source = library.boxed(source) if isinstance(source, Primitive) else library.unboxed(source)
        return self.is_subtype(source, target, allows_raw=True)

    def returns(self, call: object, result: Type, target: Type, context: Context) -> bool:
        """Whether the result of a generic call can be given to its target (JLS 18.5.2.1)."""
        result, target = self.apply(result), self.apply(target)
        if isinstance(result, Variable) and self._must_resolve_first(result, target):
            holds = self.resolve([result])
            self.results[call] = capture(self.apply(result))
            return holds and self.is_compatible(self.results[call], target, context)
        captured = capture(result)
        if isinstance(captured, ClassType) and captured is not result:
            self.results[call] = captured
            self._captures += [each for each in captured.arguments if isinstance(each, TypeVariable) and each.captures]
        return self.is_compatible(captured, target, context)

    def _must_resolve_first(self, variable: Variable, target: Type) -> bool:
        if isinstance(target, Primitive):
            return any(library.unboxed(each) is not each for _, each in self._bounds[variable])
        lower = [
            each for each in self._proper(variable, _Relation.SAME, _Relation.ABOVE) if isinstance(each, ClassType)
        ]
        if isinstance(target, ClassType) and target.arguments:
            seen = filter(None, (as_super(each, target.symbol) for each in lower))
            if any(each.is_raw for each in seen):
                return True
        has_wildcards = isinstance(target, Variable) or capture(target) is not target
        return not has_wildcards and any(capture(each) is not each for each in lower)

    def _add(self, variable: Variable, relation: _Relation, type: Type) -> bool:
        type, known = self.apply(type), self._bounds.get(variable, ())
        if type is variable or (relation, type) in known:
            return True
        self._added += 1
        if self._added > _MOST_BOUNDS:
            return self._guess()
        self._bounds[variable] = (*known, (relation, type))
        if isinstance(type, Variable) and not self._add(type, _MIRRORED[relation], variable):
            return False
        return all(self._agree(relation, type, *other) for other in known)

    def _agree(self, relation: _Relation, type: Type, other_relation: _Relation, other: Type) -> bool:
        """What two bounds of one variable imply (JLS 18.3.1)."""
        if relation is other_relation:
            if relation is _Relation.BELOW:
                return self._share_arguments(type, other)
            return relation is _Relation.ABOVE or self.is_same(type, other)
        is_lower = relation is _Relation.ABOVE or other_relation is _Relation.BELOW
        return self.is_subtype(*((type, other) if is_lower else (other, type)), allows_raw=True)

    def _share_arguments(self, first: Type, second: Type) -> bool:
        """Two supertypes of one type that are instances of one generic class have the same arguments."""
        if not (isinstance(first, ClassType) and isinstance(second, ClassType) and variables_in(first, second)):
            return True
        for symbol in symbol_of(first).ancestors:
            mine, theirs = as_super(first, symbol), as_super(second, symbol)
            for pair in zip(mine.arguments, theirs.arguments, strict=False) if mine and theirs else ():
                if not any(isinstance(each, Wildcard) for each in pair) and not self.is_same(*pair):
                    return False
        return True

    # Resolving

    def solve(self) -> bool:
        """Type the postponed arguments, and give every variable a value."""
        holds = True
        while self.postponed:
            argument, target = self.postponed.pop(self._next_postponed())
            while needed := variables_in(*argument.inputs(self.apply(target))):
                holds &= self.resolve(needed)
            holds &= argument.fits(self.apply(target), self, Context.LOOSE)
        return self.resolve(list(self._bounds)) and holds

    def _next_postponed(self) -> int:
        """The first whose inputs no other one could still influence (JLS 18.5.2.2)."""
        targets = [self.apply(target) for _, target in self.postponed]
        inputs = [variables_in(*each.inputs(target)) for (each, _), target in zip(self.postponed, targets, strict=True)]
        outputs = [set(variables_in(target)).difference(needed) for target, needed in zip(targets, inputs, strict=True)]
        for index, needed in enumerate(inputs):
            reached = self._dependencies(needed)
            if all(each.isdisjoint(reached) for other, each in enumerate(outputs) if other != index):
                return index
        return 0

    def _dependencies(self, variables: Iterable[Variable]) -> dict[Variable, list[Variable]]:
        """The unresolved variables that these depend on, themselves included, each with those in its own bounds."""
        found: dict[Variable, list[Variable]] = {}
        pending = [each for each in variables if each not in self._values]
        for variable in pending:
            if variable not in found:
                stated = [type for _, type in self._bounds.get(variable, ())]
                captures = (each for type in stated for each in parts(type) if isinstance(each, TypeVariable))
                stated += [each.captures for each in captures if each.captures]
                found[variable] = variables_in(*map(self.apply, stated))
                pending += found[variable]
        return found

    def is_solvable(self) -> bool:
        """Whether the variables can have values, whatever the postponed arguments add (JLS 18.5.1)."""
        trial = self.copy()
        trial._captures = []
        return trial.resolve(list(trial._bounds)) or trial.is_unsure

    def resolve(self, variables: Sequence[Variable]) -> bool:
        """Give these variables values, after those that they depend on (JLS 18.4)."""
        holds = True
        while needed := self._dependencies(variables):
            group = _independent(needed)
            before = dict(self._bounds), dict(self._values)
            is_resolved = True
            while left := [each for each in group if each not in self._values]:
                is_resolved &= self._instantiate(self._candidates(left))
            if not is_resolved:
                attempt, (self._bounds, self._values) = (self._bounds, self._values), before
                if not self._instantiate(self._made_up(group)):
                    holds, (self._bounds, self._values) = False, attempt
            for each in self._captures:
                each.instantiate(self._values)
                if each.lower and each.bounds == (each.lower,):
                    self._values[each] = each.lower
        return holds

    def _instantiate(self, values: dict[Variable, Type]) -> bool:
        self._values.update(values.items())
        # Each bound of each variable is checked, and passes on what it implies for other variables.
        checks = [
            self._agree(_Relation.SAME, value, relation, self.apply(type))
            for variable, value in values.items()
            for relation, type in self._bounds.get(variable, ())
        ]
        uppers = (self._stated(each, _Relation.BELOW) for each in values)
        return all(checks) and all(is_possible(each) for each in uppers if not variables_in(*map(erasure, each)))

    def _made_up(self, group: list[Variable]) -> dict[Variable, Type]:
        """A new type variable for each one that no class can stand for, such as `T extends Comparable<T>`."""
        values: dict[Variable, Type] = {}
        bindings = dict(self._values)

        def bounds(stated: list[Type]) -> list[Type]:
            classes = [substitute(each, bindings) for each in stated if not isinstance(each, Variable)]
            return sorted([each for each in classes if not is_object(each)] or [_object()], key=_is_interface)

        for first in (each for each in group if each not in values):
            # One type serves for all the variables that are bounds of each other.
            related = [first]
            for each in related:
                bare = (type for _, type in self._bounds.get(each, ()) if isinstance(type, Variable))
                related += [type for type in dict.fromkeys(bare) if type in group and type not in related]
            stated = list(dict.fromkeys(type for each in related for type in self._stated(each, _Relation.BELOW)))
            is_recursive = variables_in(*(each for each in stated if not isinstance(each, Variable)))
            value = TypeVariable(first.name, partial(bounds, stated)) if is_recursive else self._highest(first)
            values.update(dict.fromkeys(related, value))
        bindings.update(values.items())
        return values

    def _candidates(self, group: list[Variable]) -> dict[Variable, Type]:
        if same := {each: found[0] for each in group if (found := self._proper(each, _Relation.SAME))}:
            return same
        if lower := {each: found for each in group if (found := self._proper(each, _Relation.ABOVE))}:
            return {each: least_upper_bound(found) for each, found in lower.items()}
        unchecked = library.lang("RuntimeException").raw
        thrown = (each for each in group if each in self.thrown)
        if chosen := [e for e in thrown if all(is_subtype(unchecked, b) for b in self._proper(e, _Relation.BELOW))]:
            return dict.fromkeys(chosen, unchecked)
        # A variable that is equal to a type of other variables follows from those.
        free = [each for each in group if not self._is_derived(each)] or group
        bounded = [each for each in free if self._proper(each, _Relation.BELOW)]
        return {each: self._highest(each) for each in bounded or free}

    def _is_derived(self, variable: Variable) -> bool:
        same = (type for relation, type in self._bounds.get(variable, ()) if relation is _Relation.SAME)
        return any(not isinstance(each, Variable) for each in same)

    def _highest(self, variable: Variable) -> Type:
        return greatest_lower_bound(self._proper(variable, _Relation.BELOW) or [_object()])

    def _proper(self, variable: Variable, *relations: _Relation) -> list[Type]:
        """Its bounds that mention no variable."""
        return [each for each in self._stated(variable, *relations) if not variables_in(each)]

    def _stated(self, variable: Variable, *relations: _Relation) -> list[Type]:
        return [self.apply(type) for relation, type in self._bounds.get(variable, ()) if relation in relations]
