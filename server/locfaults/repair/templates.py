"""`candidates` lists the small edits of one expression. Each template undoes a mistake that people make.

The cost of an edit says how rare that mistake is: about 1 for `<` in place of `<=`, and 3 for a missing conjunct.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from locfaults.ir.sorts import (
    BOOLEAN,
    BYTE,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    NULL,
    SHORT,
    ArraySort,
    Reference,
    Scalar,
    Sort,
)
from locfaults.java import tree
from locfaults.java.semantic.symbols import ClassSymbol, Implicit
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.walk import bare, children, walk
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.operands import (
    captured_names,
    floating_target,
    is_integer,
    is_number,
    literal_number,
    own_parts,
    readable_variables,
    size_of,
    sorts_of_parts,
)
from locfaults.source import Span

_FAMILIES = ("+ - * / %", "< <= > >= == !=", "&& ||", "& | ^", "<< >> >>>", "++ --", "= += -= *= /= %=")
_FAMILY = {operator: family.split() for family in _FAMILIES for operator in family.split()}
_OFTEN_CONFUSED = [
    {*pair.split()} for pair in ("+ -", "* /", "< <=", "> >=", "== !=", "< >=", "> <=", "++ --", "+= -=", "&& ||")
]
_RELATED_METHODS = (
    "min max",
    "floor ceil round",
    "anyMatch allMatch noneMatch",
    "indexOf lastIndexOf",
    "startsWith endsWith",
    "toLowerCase toUpperCase",
    "equals equalsIgnoreCase",
    "isPresent isEmpty",
    "naturalOrder reverseOrder",
    "add set",
    "put putIfAbsent",
    "peek poll pop",
    "addFirst addLast",
    "getFirst getLast",
    "peekFirst peekLast",
    "pollFirst pollLast",
    "removeFirst removeLast",
    "first last",
    "firstKey lastKey",
    "getKey getValue",
    "containsKey containsValue",
    "isBefore isAfter",
)
"""Methods of the JDK that are mistaken for each other."""
_RELATED = {name: group.split() for group in _RELATED_METHODS for name in group.split()}
_COMPARISONS = _FAMILY["<"]
_ORDER_MATTERS = {"-", "/", "%", "<<", ">>", ">>>", "==>", "&&", "||"}
_MAX_VARIABLES = 10
_MAX_TESTED_VARIABLES = 6
_MAX_CONSTANTS = 8
_MAX_SEQUENCES = 2


class Candidate(NamedTuple):
    cost: float
    edit: TextEdit

    def apply(self, root: Root) -> str:
        """The text of the whole expression after this edit."""
        text, edited = root.span.source.text, self.edit.span
        return text[root.span.start : edited.start] + self.edit.text + text[edited.end : root.span.end]


def candidates(root: Root, wanted: Sequence[tuple[int, int]] = ()) -> list[Candidate]:
    """The cheapest first. `wanted` holds values that the expression gave, each with one that would have worked."""
    best: dict[str, Candidate] = {}
    for each in sorted(_Templates(root, wanted).all(), key=lambda each: (each.cost, each.edit.span.order)):
        best.setdefault(each.apply(root), each)
    best.pop(root.span.text, None)
    return [Candidate(cost, _spaced(edit)) for cost, edit in best.values()]


def _spaced(edit: TextEdit) -> TextEdit:
    """The new text must not join the word before it, as `return-x` would without its `-`."""
    source, start, end = edit.span
    joint = source.text[start - 1] + (edit.text + source.text[end : end + 1])[:1]
    is_one_word = len(joint) == 2 and all(each.isalnum() or each in "_$" for each in joint)
    return edit._replace(text=f" {edit.text}") if is_one_word else edit


class _Templates:
    def __init__(self, root: Root, wanted: Sequence[tuple[int, int]]) -> None:
        self.root, self.role, self.wanted, self.source = root, root.role, wanted, root.span.source
        self.owner, self.method = root.around.owner, root.around.method
        self.sorts, self.in_scope = sorts_of_parts(root), readable_variables(root)
        self.parts = own_parts(root)
        self.parents = {child: node for node in self.parts for child in children(node)}
        whole = bare(root.syntax)
        self.value = bare(whole.value) if isinstance(whole, tree.Assign) else whole
        """What is assigned, returned or tested."""
        self.nearby = list(walk(self.method.declaration)) if self.method else []

    def all(self) -> Iterator[Candidate]:
        for node in self.parts:
            if isinstance(node, tree.Binary | tree.Assign | tree.Increment):
                yield from self.operators(node)
            if isinstance(node, tree.Assign | tree.Increment):
                yield from self.targets(node)
            if isinstance(node, tree.Expr) and (sort := self.sorts.get(node)) and not isinstance(node, tree.Paren):
                yield from self.constants(node, sort)
                yield from self.fractions(node, sort)
                yield from self.variables(node, sort)
                yield from self.negations(node, sort)
                yield from self.simplifications(node, sort)
                yield from self.swaps(node)
                yield from self.off_by_one(node, sort)
                yield from self.widenings(node, sort)
                yield from self.groupings(node)
                yield from self.sequences(node, sort)
                yield from self.identities(node)
        if self.sorts.get(self.value) is BOOLEAN and self.role is not Role.CLAUSE:
            yield from self.conjuncts()

    # Writing edits

    def span(self, start: int, end: int) -> Span:
        return Span(self.source, start, end)

    def text(self, node: tree.Node) -> str:
        return self.source.text[node.start : node.end]

    def replace(self, cost: float, node: tree.Node, text: str, *, is_compound: bool = False) -> Candidate:
        parent = self.parents.get(node)
        binds_loosely = isinstance(parent, tree.Binary) and parent.operator in (*_COMPARISONS, "&&", "||")
        binds_tightly = isinstance(parent, tree.Binary | tree.Unary | tree.Cast) and not binds_loosely
        text = f"({text})" if is_compound and binds_tightly else text
        return Candidate(cost, TextEdit(self.span(node.start, node.end), text, Change.REPLACE, self.text(node), text))

    def replace_token(self, cost: float, start: int, old: str, new: str) -> Candidate:
        return Candidate(cost, TextEdit(self.span(start, start + len(old)), new, Change.REPLACE, old, new))

    def rename(self, cost: float, node: tree.Select | tree.Call, name: str) -> Candidate:
        start = node.name_start if isinstance(node, tree.Call) else node.end - len(node.name)
        return self.replace_token(cost, start, node.name, name)

    def is_statement(self, node: tree.Expr) -> bool:
        """Whether its value is not used."""
        return self.role is Role.EFFECT and node is bare(self.root.syntax)

    # The templates

    def operators(self, node: tree.Binary | tree.Assign | tree.Increment) -> Iterator[Candidate]:
        start, old = node.operator_start, node.operator
        if isinstance(node, tree.Assign) and old == "=":
            # `+=` reads its target, which must have a value by then.
            if not isinstance(node.target, tree.Name | tree.Select) or _variable_name(node.target) in self.in_scope:
                for new in ("+=", "-=", "*="):
                    yield self.replace_token(2.0, start, old, new)
            return
        for new in _FAMILY.get(old, ()) if not _would_weaken_clause(self.role, old) else ():
            yield self.replace_token(1.0 if {old, new} in _OFTEN_CONFUSED else 1.5, start, old, new)
        if isinstance(node, tree.Increment) and not self.is_statement(node):
            target = self.text(node.target)
            yield self.replace(1.5, node, target + old if node.prefix else old + target)
        if isinstance(node, tree.Binary) and old == "%" and self.role is not Role.CLAUSE:
            yield self.replace(2.2, node, f"Math.floorMod({self.text(bare(node.left))}, {self.text(bare(node.right))})")
        if isinstance(node, tree.Binary) and old in ("==", "!=") and literal_number(node.right) == 1:
            yield self.replace(2.0, node, f"{self.text(node.left)} {'!=' if old == '==' else '=='} 0")

    def targets(self, node: tree.Assign | tree.Increment) -> Iterator[Candidate]:
        """Only a variable that already has a value can go without this assignment."""
        if sort := self.in_scope.get(_variable_name(node.target) or ""):
            captured = captured_names(self.method) if self.method else set()
            fitting = [name for name, other in self.in_scope.items() if other is sort and name not in captured]
            # Inside an expression, as in `a[i++]`, the variable is read as well, and is as easily mistaken as any.
            cost = 2.6 if node is self.root.syntax else 1.9
            yield from (self.replace(cost, node.target, name) for name in fitting[:_MAX_VARIABLES])

    def constants(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        if isinstance(node, tree.Literal) and sort is BOOLEAN:
            yield self.replace(1.0, node, "false" if node.value else "true")
        if isinstance(sort, ClassSymbol) and isinstance(node, tree.Name | tree.Select) and node.name in sort.constants:
            prefix = self.text(node)[: -len(node.name)]
            yield from (self.replace(1.4, node, prefix + each) for each in sort.constants[:_MAX_VARIABLES])
        if isinstance(node, tree.Select) and node.name in ("MIN_VALUE", "MAX_VALUE"):
            other = "MAX_VALUE" if node.name == "MIN_VALUE" else "MIN_VALUE"
            yield self.replace(1.4, node, f"{self.text(node.target)}.{other}")
        value = literal_number(node)
        if value is None or literal_number(self.parents.get(node)) is not None:
            if node is self.value and is_number(sort) and isinstance(node, tree.Name):
                yield from (self.replace(3.2, node, str(each)) for each in (0, 1, -1))
            return
        costs = dict.fromkeys(self.nearby_numbers(sort, value), 2.2)
        for computed, wanted in self.wanted:
            costs |= {value + wanted - computed: 2.0, value - wanted + computed: 2.4}
            if computed and wanted * value % computed == 0:
                costs[wanted * value // computed] = 2.4
        costs |= {0: 1.8, 1: 1.8, -value: 1.6, value - 1: 1.3, value + 1: 1.3}
        for number, cost in costs.items():
            if text := _literal(number, sort):
                yield self.replace(cost, node, text)

    def fractions(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        """A wrong floating-point constant, or a division of integers whose remainder was meant to be kept."""
        if isinstance(node, tree.Literal) and isinstance(node.value, float):
            value = Decimal(repr(node.value))  # So that a tenth of 0.7 is 0.07.
            others = (each.value for each in self.nearby if isinstance(each, tree.Literal))
            nearby = list(dict.fromkeys(each for each in others if isinstance(each, float)))[:_MAX_CONSTANTS]
            costs = dict.fromkeys(nearby, 2.2) | {0.0: 1.8, 1.0: 1.8, -node.value: 1.6}
            costs |= dict.fromkeys(map(float, (value * 10, value / 10, value + 1, value - 1)), 1.5)
            yield from (self.replace(cost, node, _fraction(number, sort)) for number, cost in costs.items())
        is_truncated = isinstance(node, tree.Binary) and node.operator == "/" and is_integer(sort)
        if isinstance(node, tree.Binary) and is_truncated and (target := floating_target(self.root, node)):
            if (divisor := literal_number(node.right)) is not None:
                yield self.replace(1.0, node.right, _fraction(float(divisor), target))
            else:
                yield self.replace(1.0, node.left, f"({target.name}) {self.text(node.left)}")

    def nearby_numbers(self, sort: Sort, near: int) -> list[int]:
        kinds = ("char",) if sort is CHAR else ("int", "long")
        found = {each.value for each in self.nearby if isinstance(each, tree.Literal) and each.kind in kinds}
        numbers = [each for each in found if isinstance(each, int)]
        return sorted(numbers, key=lambda each: (abs(each - near), each))[:_MAX_CONSTANTS]

    def variables(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        """Another variable, field or method in the place of this one, or of a literal."""
        is_name = _variable_name(node) is not None
        is_whole_number = node is self.value and literal_number(node) is not None
        if is_name or is_whole_number or isinstance(node, tree.Literal | tree.Index):
            fitting = [name for name, other in self.in_scope.items() if _may_replace(other, sort)]
            cost = 1.9 if is_name else 1.5 if sort is NULL else 2.3
            yield from (self.replace(cost, node, name) for name in fitting[:_MAX_VARIABLES])
        if isinstance(node, tree.Select | tree.Call) and not is_name:
            owner = self.sorts.get(node.target) if node.target else self.owner
            for other in self.siblings(owner, node, sort)[:_MAX_VARIABLES] if isinstance(owner, ClassSymbol) else ():
                yield self.rename(2.4, node, other)
            if isinstance(node, tree.Call) and node.target:
                yield from (self.rename(1.4, node, other) for other in _RELATED.get(node.name, ()))

    def siblings(self, owner: ClassSymbol, node: tree.Select | tree.Call, sort: Sort) -> list[str]:
        """The other fields or methods of a class in this file that could stand here."""
        if owner.file is not self.owner.file:
            return []
        if isinstance(node, tree.Select):
            return [name for name, each in owner.fields.items() if each.sort is sort and not each.is_for_jml]
        fitting = (
            each.name
            for group in owner.methods.values()
            for each in group
            if each.result.sort is sort and len(each.parameters) == len(node.arguments) and not each.is_constructor
            if each.implicit in (None, Implicit.ACCESSOR) and each is not self.method
            if not each.declaration.throws and "model" not in each.modifiers
        )
        return list(dict.fromkeys(fitting))

    def negations(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        text, parent = self.text(node), self.parents.get(node)
        if isinstance(node, tree.Unary):
            if not isinstance(node.operand, tree.Literal):
                yield Candidate(
                    1.0, TextEdit(self.span(node.start, node.operand.start), "", Change.REMOVE, node.operator)
                )
            return
        if isinstance(node, tree.Literal | tree.Assign | tree.Increment) or isinstance(parent, tree.Unary):
            return
        is_compound = isinstance(node, tree.Binary | tree.Conditional | tree.InstanceOf)
        operand = f"({text})" if is_compound else text
        if sort is BOOLEAN and not self.is_statement(node):
            yield self.replace(2.0 if is_compound else 1.1, node, f"!{operand}")
        elif is_number(sort) and node is self.value and not self.is_statement(node):
            yield self.replace(2.4 if is_compound else 1.4, node, f"-{operand}")

    def simplifications(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        """An extra conjunct, term or test around what was meant."""
        if not isinstance(node, tree.Binary | tree.Conditional):
            return
        if any(isinstance(each, tree.Assign | tree.InstanceOf) for each in walk(node)):
            return  # The code after it may need what it assigns or declares.
        if isinstance(parent := self.parents.get(node), tree.Quantifier) and node is parent.range:
            return  # A quantifier needs both of its bounds.
        inner = [each for each in children(node) if isinstance(each, tree.Expr)]
        if isinstance(node, tree.Conditional) and isinstance(test := bare(node.condition), tree.Binary):
            inner += test.left, test.right
        for kept in inner:
            kept_sort = self.sorts.get(kept)
            if kept_sort and (kept_sort is sort or (is_number(kept_sort) and is_number(sort))):
                is_conjunct = sort is BOOLEAN and self.role is not Role.CLAUSE
                cost = 2.6 if isinstance(bare(kept), tree.Literal) else 1.5 if is_conjunct else 1.7
                yield self.replace(cost, node, self.text(kept))

    def swaps(self, node: tree.Expr) -> Iterator[Candidate]:
        pairs: list[tuple[tree.Expr, tree.Expr]] = []
        if isinstance(node, tree.Binary) and node.operator in _ORDER_MATTERS:
            pairs = [(node.left, node.right)]
        elif isinstance(node, tree.Conditional):
            pairs = [(node.then, node.otherwise)]
        elif isinstance(node, tree.Call | tree.New):
            pairs = [(a, b) for i, a in enumerate(node.arguments) for b in node.arguments[i + 1 : i + 3]]
        elif isinstance(node, tree.Index) and isinstance(node.array, tree.Index):
            pairs = [(node.array.index, node.index)]
        for first, second in pairs:
            old, new = self.text(first), self.text(second)
            text = new + self.span(first.end, second.start).text + old
            yield Candidate(1.8, TextEdit(self.span(first.start, second.end), text, Change.SWAP, old, new))

    def off_by_one(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        is_literal = isinstance(node, tree.Literal) or literal_number(node) is not None
        if not is_number(sort) or is_literal or isinstance(node, tree.Assign | tree.Increment):
            return
        parent = self.parents.get(node)
        is_additive = isinstance(parent, tree.Binary) and parent.operator in ("+", "-")
        if not is_additive and not self.is_statement(node):
            text = f"({self.text(node)})" if isinstance(node, tree.Conditional) else self.text(node)
            yield from (self.replace(2.1, node, f"{text} {sign} 1", is_compound=True) for sign in "+-")

    def widenings(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        """The two usual cures for an overflow."""
        if not isinstance(node, tree.Binary) or self.role is Role.CLAUSE:
            return
        if sort is INT and node.operator in ("+", "-", "*") and not isinstance(node.left, tree.Binary):
            yield self.replace(2.5, node.left, f"(long) {self.text(node.left)}")
        match node.operator, bare(node.left), literal_number(node.right):
            case "/", tree.Binary(operator="+", left=tree.Name(name=low), right=tree.Name(name=high)), 2:
                yield self.replace(2.5, node, f"{low} + ({high} - {low}) / 2", is_compound=True)

    def groupings(self, node: tree.Expr) -> Iterator[Candidate]:
        """Parentheses that are missing, as in `x + y / 2`, or that should not be there."""
        if not isinstance(node, tree.Binary):
            return
        for side in (node.left, node.right):
            inner = bare(side)
            if not (isinstance(inner, tree.Binary) and _may_regroup(node.operator, inner.operator)):
                continue
            if inner is not side:
                text = self.text(inner)
                yield Candidate(2.2, TextEdit(self.span(side.start, side.end), text, Change.REMOVE_PARENTHESES, text))
                continue
            first, last = (inner.right, node.right) if side is node.left else (node.left, inner.left)
            span = self.span(first.start, last.end)
            yield Candidate(1.9, TextEdit(span, f"({span.text})", Change.ADD_PARENTHESES, span.text))

    def sequences(self, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
        """With an array, a string or a list: the wrong end, start value or distance, or an index for a cell."""
        text, parent, number = self.text(node), self.parents.get(node), literal_number(node)
        if sort is not INT or isinstance(parent, tree.Unary):
            return
        arrays = {name: each for name, each in self.in_scope.items() if isinstance(each, ArraySort)}
        cells = [name for name, each in arrays.items() if _may_replace(each.element, sort)][:_MAX_SEQUENCES]
        lengths = [f"{name}.length" for name in arrays]
        lengths += [
            name + size for name, each in self.in_scope.items() if name not in arrays and (size := size_of(each))
        ]
        if number == 0 and (node is self.value or isinstance(parent, tree.Index | tree.Call)):
            yield from (self.replace(2.4, node, f"{each} - 1") for each in lengths[:_MAX_SEQUENCES])
        if number is not None and node is self.value:
            yield from (self.replace(2.2, node, f"{name}[0]") for name in cells)
            yield from (self.replace(2.5, node, f"Integer.{end}_VALUE") for end in ("MIN", "MAX"))
        if isinstance(node, tree.Name) and not isinstance(parent, tree.Index):
            yield from (self.replace(2.6, node, f"{name}[{text}]") for name in cells)
        is_limit = self.role is Role.LOOP and isinstance(parent, tree.Binary) and parent.operator in _COMPARISONS
        if is_limit and isinstance(node, tree.Name | tree.Select | tree.Call):
            yield self.replace(2.7, node, f"{text} / 2")

    def identities(self, node: tree.Expr) -> Iterator[Candidate]:
        """`==` where `equals` was meant."""
        if not isinstance(node, tree.Binary) or node.operator not in ("==", "!="):
            return
        sorts = [self.sorts.get(side) for side in (node.left, node.right)]
        are_objects = all(isinstance(each, ClassSymbol) and not each.is_enum for each in sorts)
        if are_objects and not isinstance(node.left, tree.Binary | tree.Cast):
            call = f"{self.text(node.left)}.equals({self.text(node.right)})"
            yield self.replace(1.4, node, call if node.operator == "==" else f"!{call}")

    def conjuncts(self) -> Iterator[Candidate]:
        """A missing test, taken from the method's other tests and its contract, or a comparison with zero or null."""
        node, old = self.value, self.text(self.value)
        binds_loosely = isinstance(node, tree.Conditional) or (isinstance(node, tree.Binary) and node.operator == "||")
        operand, present = f"({old})" if binds_loosely else old, {self.text(each) for each in walk(node)}
        for test in (each for each in self.tests() if each not in present):
            whole, end = self.span(node.start, node.end), self.span(node.end, node.end)
            yield Candidate(3.0, TextEdit(whole, f"{test} && {operand}", Change.ADD_CONJUNCT, new=test))
            if not isinstance(node, tree.Conditional):
                yield Candidate(3.1, TextEdit(end, f" || {test}", Change.ADD_DISJUNCT, new=test))

    def tests(self) -> Iterator[str]:
        written = (self.owner.at(each) for each in self.nearby if self.is_usable_test(each))
        on_one_line = (each.text for each in written if each.line == each.source.position(each.end)[0])
        yield from list(dict.fromkeys(on_one_line))[: 2 * _MAX_VARIABLES]
        for name, sort in list(self.in_scope.items())[:_MAX_TESTED_VARIABLES]:
            if sort is BOOLEAN:
                yield from (name, f"!{name}")
            elif is_number(sort):
                yield from (f"{name} {operator} 0" for operator in (">", "!=", "==", "<"))
            elif isinstance(sort, Reference):
                yield from (f"{name} {operator} null" for operator in ("!=", "=="))

    def is_usable_test(self, node: tree.Node) -> bool:
        """Whether it is a single comparison in Java, without effects, of variables that are in scope."""
        if not _is_comparison(node) or _is_comparison(children(node)[0]):
            return False
        return all(
            each.name in self.in_scope
            if isinstance(each, tree.Name)
            else isinstance(each, tree.Literal | tree.Binary | tree.Select | tree.Index | tree.Paren)
            for each in walk(node)
        )


def _would_weaken_clause(role: Role, operator: str) -> bool:
    """With `||` for `&&`, a clause mostly says nothing."""
    return role is Role.CLAUSE and operator == "&&"


def _is_comparison(node: tree.Node) -> bool:
    return isinstance(node, tree.Binary) and node.operator in _COMPARISONS


def _variable_name(node: tree.Expr) -> str | None:
    """`x` or `this.x`."""
    if isinstance(node, tree.Select) and isinstance(node.target, tree.This):
        return f"this.{node.name}"
    return node.name if isinstance(node, tree.Name) else None


def _may_regroup(outer: str, inner: str) -> bool:
    """Whether the two operators can take each other's place in the tree, and that can change the value."""
    is_associative = outer == inner and outer in ("+", "*", "&&", "||")
    return not is_associative and any(outer in family and inner in family for family in (_FAMILY["+"], _FAMILY["&&"]))


def _may_replace(new: Sort, old: Sort) -> bool:
    if old is NULL:
        return isinstance(new, Reference)
    if old is DOUBLE:
        return is_number(new)
    return new is old or (old is INT and new in (BYTE, SHORT, CHAR, LONG))


def _fraction(number: float, sort: Sort) -> str:
    return f"{number!r}{'f' if sort is FLOAT else ''}"


def _literal(number: int, sort: Sort) -> str | None:
    if sort is CHAR:
        return f"'{chr(number)}'" if 32 <= number < 127 and chr(number) not in "'\\`" else None
    assert isinstance(sort, Scalar)
    return f"{number}{'L' if sort is LONG else ''}" if sort.bounds[0] <= number <= sort.bounds[1] else None
