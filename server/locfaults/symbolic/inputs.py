"""Where a symbolic run starts: from unknown inputs of a shape, or from the state of one concrete run."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, Protocol

from locfaults.ir.shape import Node, Pointer, Range, Scalar, Shape, Slot, simplest
from locfaults.ir.types import ArrayType, ClassType, Field, Type
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.values import Cells, Instance, Listed, Ref, Value, default, merge, null


class Inputs(Protocol):
    def arguments(self) -> list[Value]: ...

    def static(self, field: Field) -> Value: ...

    def choose(self, name: str, count: int, bounds: Range) -> Term:
        """The value of a `Choose` that differs from the `count` earlier ones of its name."""


class Unbounded(Exception):
    """A cell of an array of references was read, and there is no bound on how many it has."""


class InputBounds(NamedTuple):
    bits: int | None
    """How many bits of a number may vary; `None` for all."""
    cells: int | None
    """The length of an array of references. With `None` it has any, and reading a cell raises `Unbounded`."""
    depth: int
    """How many references away from a parameter an object may lie."""


class _UnknownCells(Cells):
    """Each read gives a new unknown, unless its index equals that of an earlier read. So the length needs no bound."""

    def __init__(self, terms: Terms, unknown: Callable[[Term], Term]) -> None:
        super().__init__(terms)
        self._unknown = unknown
        self.reads: list[tuple[Term, Term]] = []
        self._at_unknown_index: list[tuple[Term, Term]] = []

    def _find(self, index: Term) -> Any:
        value = self._unknown(index)
        is_constant = index.lo == index.hi
        for earlier, held in self._at_unknown_index if is_constant else self.reads:
            value = self.terms.ite(self.terms.eq(index, earlier), held, value)
        self.reads.append((index, value))
        if not is_constant:
            self._at_unknown_index.append((index, value))
        return value


class UnknownInputs:
    """Makes each unknown when it is first read."""

    def __init__(self, shape: Shape, terms: Terms, bounds: InputBounds) -> None:
        self._shape, self._terms, self._bounds = shape, terms, bounds
        self.unknowns: dict[str, Term] = {}
        """The scalars, the lengths and the cells at constant indexes, by path."""
        self.lengths: list[Term] = []
        self.cut: set[str] = set()
        """The fields of `InputBounds` that have left some input out."""
        self._slots: dict[Slot, Value] = {}
        self._instances: dict[Node, Instance] = {}
        self._cells: dict[Node, _UnknownCells] = {}

    def arguments(self) -> list[Value]:
        return [self._slot(slot) for slot in self._shape.parameters]

    def static(self, field: Field) -> Value:
        slot = self._shape.statics.get(field)
        return self._slot(slot) if slot else default(self._terms, field.type)

    def choose(self, name: str, count: int, bounds: Range) -> Term:
        return self._terms.var(*self._narrowed(bounds))

    def valuation(self, value: Callable[[Term], int]) -> dict[str, Any]:
        """The input that a model stands for."""
        values: dict[str, Any] = dict(self._shape.pins)
        for slot, held in self._slots.items():
            if isinstance(held, Term):
                values[slot.path] = value(held)
            else:
                chosen = next(each for each, guard in held.items() if value(guard))
                values[slot.path] = next((node.name for node, each in self._instances.items() if each is chosen), None)
        for node, instance in self._instances.items():
            if node.holds_scalars and f"{node.name}[]" not in values:
                cells = [0] * value(instance.length)
                for index, held in self._cells[node].reads if node in self._cells else ():
                    if 0 <= value(index) < len(cells):
                        cells[value(index)] = value(held)
                values[f"{node.name}[]"] = tuple(cells)
            elif isinstance(node.type, ArrayType) and not node.holds_scalars:
                values[f"{node.name}.length"] = value(instance.length)
        return values

    def _narrowed(self, bounds: Range) -> Range:
        """As many values as the bits allow, around the simplest."""
        bits = self._bounds.bits
        if bits is None or bounds[1] - bounds[0] < 1 << bits:
            return bounds
        self.cut.add("bits")
        low = min(max(simplest(bounds) - (1 << bits - 1), bounds[0]), bounds[1] - (1 << bits) + 1)
        return low, low + (1 << bits) - 1

    def _unknown(self, path: str, bounds: Range) -> Term:
        self.unknowns[path] = self._terms.var(*self._narrowed(bounds))
        return self.unknowns[path]

    def _slot(self, slot: Slot | None) -> Value:
        if slot is None:
            return null(self._terms)
        if slot not in self._slots:
            if isinstance(slot, Scalar):
                self._slots[slot] = self._unknown(slot.path, self._shape.bounds(slot))
            else:
                self._slots[slot] = self._pointer(slot)
        return self._slots[slot]

    def _pointer(self, pointer: Pointer) -> Ref:
        terms, (first, *others) = self._terms, pointer.options
        near = [each for each in others if each is None or each.depth <= self._bounds.depth]
        if len(near) < len(others) or not pointer.is_complete:
            self.cut.add("depth")
        choice, chosen = terms.var(0, len(near)), self._ref(first)
        for number, node in enumerate(near, 1):
            guard = terms.eq(choice, terms.const(number))
            if node and node.owner is not pointer:
                guard = terms.and_(guard, self._is_present(node))
            chosen = merge(terms, guard, self._ref(node), chosen)
        return chosen

    def _ref(self, node: Node | None) -> Ref:
        return Ref({self._instance(node) if node else None: self._terms.true})

    def _is_present(self, node: Node | None) -> Term:
        if node is None:
            return self._terms.true
        owner = self._slot(node.owner)
        assert isinstance(owner, Ref)
        held = owner.get(self._instance(node), self._terms.false)
        return self._terms.and_(held, self._is_present(node.owner.parent))

    def _instance(self, node: Node) -> Instance:
        if node not in self._instances:
            type = node.type
            if isinstance(type, ClassType):

                def initial(index: int) -> Any:
                    slot = node.fields.get(index)
                    return self._slot(slot) if slot else default(self._terms, type.layout[index].type)

                self._instances[node] = Instance(type, initial, self._terms.false)
            else:
                self._instances[node] = Instance(type, cache(lambda _: self._contents(node, type)), self._length(node))
        return self._instances[node]

    def _length(self, node: Node) -> Term:
        low, high = self._shape.lengths(node)
        if not node.holds_scalars and self._bounds.cells is not None and high > max(low, self._bounds.cells):
            high = max(low, self._bounds.cells)
            self.cut.add("cells")
        self.lengths.append(self._unknown(f"{node.name}.length", (low, high)))
        return self.lengths[-1]

    def _contents(self, node: Node, type: ArrayType) -> Cells:
        shape, terms, outside = self._shape, self._terms, default(self._terms, type.element)
        if not node.holds_scalars:
            if self._bounds.cells is None:
                raise Unbounded
            self.cut.add("cells")  # Not every way for the cells to alias is offered.
            longest = self._instances[node].length.hi
            terms.budget.spend(20 * longest)
            return Listed(terms, [self._slot(shape.cell(node, index)) for index in range(longest)], outside)
        if (pinned := shape.pins.get(f"{node.name}[]")) is not None:
            return Listed(terms, [terms.const(each) for each in pinned], outside)

        def unknown(index: Term) -> Term:
            if index.lo != index.hi:
                return terms.var(*self._narrowed(shape.cell_bounds(node)))
            path = f"{node.name}[{index.lo}]"
            return self._unknown(path, shape.ranges.get(path, shape.cell_bounds(node)))

        self._cells[node] = _UnknownCells(terms, unknown)
        return self._cells[node]


class KnownInputs:
    """The values that a concrete run starts with. An object is a list with a `type`, as in `run.heap`."""

    def __init__(
        self, terms: Terms, arguments: list[Any], statics: dict[Field, Any], choose: Callable[[str, Range], int]
    ) -> None:
        self._terms, self._arguments, self._statics, self._choose = terms, arguments, statics, choose
        self._refs: dict[int, Ref] = {}

    def arguments(self) -> list[Value]:
        return [self._lift(each) for each in self._arguments]

    def static(self, field: Field) -> Value:
        return self._lift(self._statics.get(field, field.type.default))

    def choose(self, name: str, count: int, bounds: Range) -> Term:
        return self._terms.const(self._choose(f"{name}#{count + 1}", bounds))

    def _lift(self, value: Any) -> Value:
        terms = self._terms
        if isinstance(value, int):
            return terms.const(value)
        if value is None:
            return null(terms)
        if id(value) not in self._refs:
            type: Type = value.type

            @cache
            def initial(index: int | None) -> Any:
                if isinstance(type, ArrayType):
                    return Listed(terms, [self._lift(each) for each in value], default(terms, type.element))
                return self._lift(value[index])

            self._refs[id(value)] = Ref({Instance(type, initial, terms.const(len(value))): terms.true})
        return self._refs[id(value)]
