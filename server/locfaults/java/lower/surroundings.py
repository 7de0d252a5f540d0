"""Which objects must be prepared before a method runs, and which must meet their invariants after it."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from locfaults.inputs.containers import model_of
from locfaults.inputs.schema import ArrayShape, ObjectShape, Reference, Schema, Shape, Slot
from locfaults.ir.bounds import MAX_LINKS
from locfaults.ir.graph import Uses
from locfaults.ir.sorts import ArraySort, Field, Sort
from locfaults.java.lower import library_inputs, routines
from locfaults.java.lower.context import Shared
from locfaults.java.lower.contracts import invariants, visits
from locfaults.java.lower.routines import Phase, Startup, Visit, Visits
from locfaults.java.semantic import library, set_definitions
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import Type

_NESTED_CONTAINERS = 2
"""The elements of a list in a map are still visited after the method."""
_Held = tuple[tuple[Field | None, tuple[Visit, ...]], ...]


def preparation(shared: Shared, method: MethodSymbol, schema: Schema, startup: Startup) -> routines.Prepare:
    """Every object of the input is visited, so nothing comes in broken."""
    roots: list[tuple[int | Field, Slot]] = [*enumerate(schema.parameters.values()), *schema.statics.items()]
    built, assumed = _Inputs(shared, Phase.BUILD), _Inputs(shared, Phase.ASSUME)
    is_exempt = _is_helper(method) and not (method.is_static or method.is_constructor)
    return routines.Prepare(
        method,
        startup,
        _nonempty((root, built.of_slot(slot, MAX_LINKS)) for root, slot in roots),
        _classes(method, schema.statics),
        _nonempty((root, assumed.of_slot(slot, MAX_LINKS)) for root, slot in roots[is_exempt:]),
    )


def conclusion(
    shared: Shared, method: MethodSymbol, statics: Collection[Field], uses: Uses, known: Collection[ClassSymbol]
) -> routines.Conclude:
    """`this`, the parameters, the result and the objects in their fields are visited, and the static fields."""
    checked, offset = _Outputs(shared, uses, known), int(not method.is_static)
    sorts = enumerate((*(each.sort for each in method.parameter_types), method.result.sort), offset)
    roots: list[tuple[int | Field, tuple[Visit, ...]]] = [(at, checked.of_sort(sort, 1)) for at, sort in sorts]
    if _is_helper(method):
        return routines.Conclude(method, (), _nonempty(roots))
    roots[:0] = [(0, checked.of_class(method.owner, 1))] * offset
    roots += [(each, checked.of_sort(each.sort, 0)) for each in statics]
    return routines.Conclude(method, _classes(method, statics), _nonempty(roots))


def _is_helper(method: MethodSymbol) -> bool:
    return "helper" in method.modifiers


def _classes(method: MethodSymbol, statics: Iterable[Field]) -> tuple[ClassSymbol, ...]:
    """The method's own, and the others whose static fields it uses."""
    others = [each.owner for each in statics if isinstance(each, FieldSymbol) and each.owner is not method.owner]
    return tuple(dict.fromkeys(others if _is_helper(method) else [method.owner, *others]))


def _nonempty(roots: Iterable[tuple[int | Field, tuple[Visit, ...]]]) -> Visits:
    return tuple(each for each in roots if each[1])


def _visit(shared: Shared, phase: Phase, sort: Sort, held: _Held, *, has_work: bool) -> tuple[Visit, ...]:
    if not (has_work or held):
        return ()
    owner = sort if isinstance(sort, ClassSymbol) else held[0][1][0].subject
    return (shared.visits.setdefault((phase, sort, held), Visit(owner, phase, sort, held)),)


class _Inputs:
    def __init__(self, shared: Shared, phase: Phase) -> None:
        self._shared, self._phase = shared, phase
        self._found: dict[tuple[Shape, int], tuple[Visit, ...]] = {}

    def of_slot(self, slot: Slot, links: int) -> tuple[Visit, ...]:
        shapes = slot.shapes if isinstance(slot, Reference) else ()
        return tuple(dict.fromkeys(each for shape in shapes for each in self._of_shape(shape, links)))

    def _of_shape(self, shape: Shape, links: int) -> tuple[Visit, ...]:
        if (shape, links) not in self._found:
            self._found[shape, links] = ()  # An array that holds itself has been visited.
            self._found[shape, links] = self._plan(shape, links)
        return self._found[shape, links]

    def _plan(self, shape: Shape, links: int) -> tuple[Visit, ...]:
        if isinstance(shape, ArrayShape):
            cells = self.of_slot(shape.element, links)
            return _visit(self._shared, self._phase, shape.sort, ((None, cells),) if cells else (), has_work=False)
        owner = shape.sort
        if not (isinstance(shape, ObjectShape) and isinstance(owner, ClassSymbol)) or (shape.is_linked and not links):
            return ()
        is_assumed = self._phase is Phase.ASSUME
        fields = ((field, self.of_slot(slot, links - shape.is_linked)) for field, slot in shape.fields.items())
        held = tuple(each for each in fields if each[1] or (is_assumed and visits.fixed_length(each[0]) is not None))
        is_built = owner.is_built is not None or (
            bool(shape.fields) and library_inputs.well_formedness(owner) is not None
        )
        has_work = (
            invariants.has_invariants(owner) if is_assumed else is_built or bool(set_definitions.in_invariants(owner))
        )
        return _visit(self._shared, self._phase, owner, held, has_work=has_work)


class _Outputs:
    def __init__(self, shared: Shared, uses: Uses, known: Collection[ClassSymbol]) -> None:
        self._shared, self._uses, self._known = shared, uses, known
        self._nesting = 0

    def of_sort(self, sort: Sort, depth: int) -> tuple[Visit, ...]:
        if isinstance(sort, ArraySort):
            cells = self.of_sort(sort.element, depth)
            return _visit(self._shared, Phase.CHECK, sort, ((None, cells),) if cells else (), has_work=False)
        classes = [each for each in self._known if each.is_subtype(sort)]
        if sort is library.lang("Object"):
            seen = [*self._uses.erased, *(each.sort for each in self._uses.tested if isinstance(each, Type))]
            classes = [each for each in classes if any(map(each.is_subtype, seen))]
        return tuple(visit for each in classes for visit in self.of_class(each, depth))

    def of_class(self, owner: ClassSymbol, depth: int) -> tuple[Visit, ...]:
        if model := model_of(owner):
            return self._of_container(owner, model.fields, depth)
        if owner.is_enum or owner.is_library:
            return ()
        fields = [each for each in owner.layout if depth and not (isinstance(each, FieldSymbol) and each.is_model)]
        held = tuple((each, found) for each in fields if (found := self._of_field(each, depth - 1)))
        return _visit(self._shared, Phase.CHECK, owner, held, has_work=invariants.has_invariants(owner))

    def _of_container(self, owner: ClassSymbol, contents: Iterable[Field], depth: int) -> tuple[Visit, ...]:
        """Its elements lie no deeper than itself, as the cells of an array do."""
        if self._nesting == _NESTED_CONTAINERS:
            return ()
        self._nesting += 1
        read = (each for each in contents if each in self._uses.fields)
        held = tuple((each, found) for each in read if (found := self.of_sort(each.sort, depth)))
        self._nesting -= 1
        return _visit(self._shared, Phase.CHECK, owner, held, has_work=False)

    def _of_field(self, field: Field, depth: int) -> tuple[Visit, ...]:
        """A field that nothing reads becomes an input only if its declared class has invariants."""
        if field in self._uses.fields:
            return self.of_sort(field.sort, depth)
        element = field.sort
        while isinstance(element, ArraySort):
            element = element.element
        if not isinstance(element, ClassSymbol) or element is library.lang("Object"):
            return ()
        family = [element, *self._shared.program.subclasses(element)]
        return _Outputs(self._shared, self._uses, family).of_sort(field.sort, depth)
