"""Subtyping, capture, and the least upper and greatest lower bounds of types (JLS 4.10 and 5.1.10)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from locfaults.ir.sorts import Sort
from locfaults.java.semantic import library
from locfaults.java.semantic.types import (
    BIGINT,
    BYTE,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    NULL,
    REAL,
    SHORT,
    UNKNOWN,
    ArrayType,
    Basic,
    ClassType,
    Declaration,
    Intersection,
    Type,
    TypeVariable,
    Wildcard,
    as_super,
    classes_of,
    is_object,
    is_reference,
    parts,
    substitute,
    upper_bound,
)

_WIDER: dict[Type, tuple[Type, ...]] = {
    BYTE: (SHORT, INT, LONG, BIGINT, FLOAT, DOUBLE, REAL),
    SHORT: (INT, LONG, BIGINT, FLOAT, DOUBLE, REAL),
    CHAR: (INT, LONG, BIGINT, FLOAT, DOUBLE, REAL),
    INT: (LONG, BIGINT, FLOAT, DOUBLE, REAL),
    LONG: (BIGINT, FLOAT, DOUBLE, REAL),
    BIGINT: (REAL,),
    FLOAT: (DOUBLE, REAL),
    DOUBLE: (REAL,),
}
_DEEPEST = 40
"""Subtyping with wildcards need not end, so past this depth the answer is a guess."""


class Relations:
    """Compares types. `inference.Bounds` extends this to types with variables that are yet to be inferred."""

    def __init__(self) -> None:
        self.is_unsure = False
        """Whether some answer was a guess, for lack of a class or a type. A guess is always yes."""
        self.is_unchecked = False
        """Whether a raw type was taken for a parameterized one."""
        self._depth = 0

    def _guess(self) -> bool:
        self.is_unsure = True
        return True

    def is_subtype(self, low: Type, high: Type, *, allows_raw: bool = False) -> bool:
        if low is high:
            return True
        if low is UNKNOWN or high is UNKNOWN or self._depth > _DEEPEST:
            return self._guess()
        if isinstance(low, Basic) or isinstance(high, Basic):
            return (low is NULL and is_reference(high)) or high in _WIDER.get(low, ())
        self._depth += 1
        holds = self._is_reference_subtype(low, high, allows_raw)
        self._depth -= 1
        return holds

    def _is_reference_subtype(self, low: Type, high: Type, allows_raw: bool) -> bool:
        is_below = partial(self.is_subtype, allows_raw=allows_raw)
        if isinstance(high, Intersection):
            return all(is_below(low, each) for each in high.bounds)
        if isinstance(high, ClassType):
            return high.symbol.is_root or self._is_instance(low, high, allows_raw)
        if isinstance(low, TypeVariable | Intersection) and any(is_below(each, high) for each in low.bounds):
            return True
        if isinstance(high, ArrayType) and isinstance(low, ArrayType):
            are_references = is_reference(low.element) and is_reference(high.element)
            return is_below(low.element, high.element) if are_references else low.element is high.element
        return isinstance(high, TypeVariable) and high.lower is not None and is_below(low, high.lower)

    def _is_instance(self, low: Type, high: ClassType, allows_raw: bool) -> bool:
        found = as_super(capture(low) if high.arguments else low, high.symbol)
        if found is None:
            may_inherit = any(each.symbol.unknown_ancestor for each in classes_of(low)) and not high.symbol.is_final
            may_be_it = high.symbol.is_unknown and any(_may_be_one(each, high.symbol) for each in _ancestors(low))
            return (may_inherit or may_be_it) and self._guess()
        if high.arguments and found.is_raw:
            is_reifiable = all(each == Wildcard() for each in high.arguments)
            self.is_unchecked |= allows_raw and not is_reifiable
            return allows_raw or is_reifiable
        return all(map(self.contains, high.arguments, found.arguments))

    def contains(self, outer: Type, inner: Type) -> bool:
        """For two type arguments."""
        if not isinstance(outer, Wildcard):
            return self.is_same(outer, inner)
        upper, lower = (inner.upper, inner.lower) if isinstance(inner, Wildcard) else (inner, inner)
        if outer.lower:
            return lower is not None and self.is_subtype(outer.lower, lower)
        return outer.upper is None or self.is_subtype(upper or library.lang("Object").raw, outer.upper)

    def is_same(self, first: Type, second: Type) -> bool:
        if first is second:
            return True
        if first is UNKNOWN or second is UNKNOWN:
            return self._guess()
        match first, second:
            case ClassType(), ClassType():
                if first.symbol is not second.symbol:
                    return _may_be_one(first.symbol, second.symbol) and self._guess()
                return first.is_raw == second.is_raw and all(map(self.is_same, first.arguments, second.arguments))
            case ArrayType(), ArrayType():
                return self.is_same(first.element, second.element)
            case Wildcard(), Wildcard():
                if first.lower or second.lower:
                    return bool(first.lower and second.lower and self.is_same(first.lower, second.lower))
                root = library.lang("Object").raw
                return self.is_same(first.upper or root, second.upper or root)
            case Intersection(), Intersection():
                return set(first.bounds) == set(second.bounds)
        return False


def _may_be_one(first: Declaration, second: Declaration) -> bool:
    """A class that one file cannot find may be one that another file has found."""
    has_same_name = first.name.rpartition(".")[2] == second.name.rpartition(".")[2]
    return (first.is_unknown or second.is_unknown) and (has_same_name or first.is_unknown == second.is_unknown)


def is_subtype(low: Type, high: Type) -> bool:
    """Whether it surely is."""
    relations = Relations()
    return relations.is_subtype(low, high) and not relations.is_unsure


def capture(type: Type) -> Type:
    """With a new variable in place of each wildcard."""
    if not (isinstance(type, ClassType) and any(isinstance(each, Wildcard) for each in type.arguments)):
        return type
    bindings: dict[Type, Type] = {}

    def bounds(wildcard: Wildcard, declared: TypeVariable) -> tuple[Type, ...]:
        inherited = [substitute(each, bindings) for each in declared.bounds if not is_object(each)]
        if wildcard.upper:
            # By erasures, since a comparison of the full types could need these very bounds.
            stated = wildcard.upper
            inherited = [stated, *(each for each in inherited if not _erases_below(stated, each))]
        return tuple(inherited) or (library.lang("Object").raw,)

    for declared, each in zip(type.symbol.variables, type.arguments, strict=True):
        bindings[declared] = each
        if isinstance(each, Wildcard) and each.lower and (each.lower,) == declared.bounds:
            bindings[declared] = each.lower  # No other type lies between its bounds.
        elif isinstance(each, Wildcard):
            bindings[declared] = TypeVariable(declared.name, partial(bounds, each, declared), each)
    return ClassType(type.symbol, tuple(bindings.values()), type.nullable)


def capture_bound(type: Type) -> Type:
    """The upper bound of a captured wildcard. Any other type stays as it is."""
    while isinstance(type, TypeVariable) and type.captures:
        type = type.joint_bound
    return type


def _erases_below(low: Type, high: Type) -> bool:
    return isinstance(high, ClassType) and as_super(low, high.symbol) is not None


def without_captures(type: Type, seen: tuple[Type, ...] = ()) -> Type:
    """The nearest supertype that can be written down, which is what `var` declares (JLS 4.10.5)."""
    match type:
        case TypeVariable(captures=Wildcard()):
            if type in seen:
                return library.lang("Object").raw
            return without_captures(type.joint_bound, (*seen, type))
        case ArrayType():
            return type.of(without_captures(type.element, seen))
        case Intersection():
            return Intersection(tuple(without_captures(each, seen) for each in type.bounds))
        case ClassType() if any(map(_is_capture, parts(type))):
            return ClassType(
                type.symbol, tuple(_widened_argument(each, seen) for each in type.arguments), type.nullable
            )
    return type


def _is_capture(type: Type) -> bool:
    return isinstance(type, TypeVariable) and type.captures is not None


def _widened_argument(argument: Type, seen: tuple[Type, ...]) -> Type:
    if not any(map(_is_capture, parts(argument))):
        return argument
    lower = argument.lower if isinstance(argument, TypeVariable | Wildcard) else None
    if lower and not any(map(_is_capture, parts(lower))):
        return Wildcard(lower=lower)
    stated = argument.upper if isinstance(argument, Wildcard) else argument
    upper = stated and without_captures(stated, seen)
    return Wildcard(upper=None if upper is None or is_object(upper) else upper)


def least_upper_bound(types: Sequence[Type], merging: tuple[tuple[Type, Type], ...] = ()) -> Type:
    """Of reference types. `merging` holds the arguments whose bound is being sought, since that need not end."""
    types = [each for each in dict.fromkeys(types) if each is not NULL] or [NULL]
    for candidate in types:
        if all(is_subtype(each, candidate) for each in types):
            return candidate
    if UNKNOWN in types or any(each.symbol.unknown_ancestor for type in types for each in classes_of(type)):
        return UNKNOWN
    bounds = [upper_bound(each) for each in types]
    elements = [each.element for each in bounds if isinstance(each, ArrayType) and is_reference(each.element)]
    if len(elements) == len(types):
        return ArrayType(least_upper_bound(elements, merging))
    shared = [symbol for symbol in _ancestors(bounds[0]) if all(as_super(each, symbol) for each in types)]
    nearest = [each for each in shared if not any(other is not each and other.is_subtype(each) for other in shared)]
    found = [_common_instance([as_super(type, each) or each.raw for type in types], merging) for each in nearest]
    return _intersection(found)


def _ancestors(type: Type) -> list[Declaration]:
    if isinstance(type, ArrayType):
        return list(library.array_supertypes())
    ancestors = (each for owner in classes_of(type) for each in owner.symbol.ancestors)
    return [each for each in dict.fromkeys(ancestors) if isinstance(each, Declaration)]


def _common_instance(instances: list[ClassType], merging: tuple[tuple[Type, Type], ...]) -> ClassType:
    common = instances[0]
    for other in instances[1:]:
        if not (common.arguments and other.arguments):
            return common.symbol.raw
        pair = common, other
        arguments = (
            _containing(mine, theirs, None if pair in merging else (*merging, pair))
            for mine, theirs in zip(common.arguments, other.arguments, strict=True)
        )
        common = ClassType(common.symbol, tuple(arguments))
    return common


def _containing(first: Type, second: Type, merging: tuple[tuple[Type, Type], ...] | None) -> Type:
    for outer, inner in ((first, second), (second, first)):
        if Relations().contains(outer, inner):
            return outer
    uppers = [each.upper if isinstance(each, Wildcard) else each for each in (first, second)]
    if merging is None or len(merging) > _DEEPEST or None in uppers:
        return Wildcard()
    return Wildcard(upper=least_upper_bound(list(filter(None, uppers)), merging))


def greatest_lower_bound(types: Sequence[Type]) -> Type:
    flat = list(
        dict.fromkeys(one for each in types for one in (each.bounds if isinstance(each, Intersection) else [each]))
    )
    lowest: list[Type] = []
    for each in flat:
        if not any(is_subtype(other, each) for other in lowest):
            lowest = [*(other for other in lowest if not is_subtype(each, other)), each]
    return _intersection(lowest)


def is_possible(bounds: Sequence[Type]) -> bool:
    """Whether one type can be below them all: of any two, one is a subtype of the other, or may be an interface."""
    known = [each.sort for each in bounds if isinstance(each, ArrayType | ClassType)]
    return all(
        first.is_subtype(second) or second.is_subtype(first) or _can_be_mixed(first, second)
        for first, second in combinations(known, 2)
    )


def _can_be_mixed(first: Sort, second: Sort) -> bool:
    if not (isinstance(first, Declaration) and isinstance(second, Declaration)):
        return False
    return any(each.is_interface or each.unknown_ancestor for each in (first, second))


def _intersection(types: Sequence[Type]) -> Type:
    ordered = sorted(types, key=lambda each: isinstance(each, ClassType) and each.symbol.is_interface)
    return ordered[0] if len(ordered) == 1 else Intersection(tuple(ordered))
