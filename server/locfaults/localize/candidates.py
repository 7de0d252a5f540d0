"""Small edits of one expression, each with a cost that says how unlikely a slip it would mend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locfaults.ir.types import BOOLEAN, CHAR, INT, LONG, NULL, ArrayType, Type
from locfaults.java import tree
from locfaults.java.lower.conversions import is_number, is_string, widens
from locfaults.java.lower.edits import Hole, Replacement
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import bare, children, has_effects, walk

_FAMILIES = ("+ - * / %", "< <= > >= == !=", "&& ||", "& | ^", "<< >> >>>", "++ --", "= += -= *= /= %=")
_FAMILY = {operator: family.split() for family in _FAMILIES for operator in family.split()}
_SLIPS = [
    {*pair.split()} for pair in ("+ -", "* /", "< <=", "> >=", "== !=", "< >=", "> <=", "++ --", "+= -=", "&& ||")
]
_COMPARISONS = _FAMILY["<"]
_ORDERED = {"-", "/", "%", "<<", ">>", ">>>", "==>"}
_LOOSE = (tree.Binary, tree.Cast)
_IDLE = {("+", 0), ("-", 0), ("*", 0), ("*", 1), ("/", 1), ("%", 1), ("%", -1)}
_MAX_VARIABLES = 10
_MAX_CONSTANTS = 8
_MAX_SEQUENCES = 2


class Candidate(NamedTuple):
    cost: float
    start: int
    end: int
    text: str
    title: str

    def apply(self, hole: Hole) -> str:
        """The text of the whole expression after this edit."""
        text = hole.span.source.text
        return text[hole.span.start : self.start] + self.text + text[self.end : hole.span.end]


def candidates(hole: Hole, wanted: Sequence[tuple[int, int]] = ()) -> list[Candidate]:
    """The cheapest first. `wanted` holds values that the expression gave, each with one that would have worked."""
    best: dict[str, Candidate] = {}
    for each in sorted(_Editor(hole, wanted).edits(), key=lambda each: each[:3]):
        best.setdefault(each.apply(hole), each)
    best.pop(hole.span.text, None)
    return list(best.values())


def is_pointless(edited: Replacement, hole: Hole) -> bool:
    """Whether the edit brings in something that nobody would write, such as `x = x`, `n % 1` or `a - a`."""
    found = _oddities(edited.expression, edited.source.text)
    return found > 0 and found > _oddities(hole.root, hole.span.source.text)


def _oddities(root: tree.Expr, text: str) -> int:
    count = 0
    for node in walk(root):
        if isinstance(node, tree.Binary | tree.Assign):
            left, right = (node.left, node.right) if isinstance(node, tree.Binary) else (node.target, node.value)
            is_same = text[left.start : left.end] == text[right.start : right.end]
            count += is_same and node.operator not in ("+", "*", "+=", "*=") and not has_effects(right)
            count += (node.operator[0], _number(right)) in _IDLE
            count += node.operator in ("*", "/", "%") and _number(left) == 0
    return count


class _Editor:
    def __init__(self, hole: Hole, wanted: Sequence[tuple[int, int]]) -> None:
        self.hole, self.wanted, self.source = hole, wanted, hole.span.source.text
        self.parents = {child: node for node in walk(hole.root) for child in children(node)}
        root = bare(hole.root)
        self.value = bare(root.value) if isinstance(root, tree.Assign) else root
        self.nearby = list(walk(hole.method.declaration)) if hole.method else []

    def text(self, node: tree.Node) -> str:
        return self.source[node.start : node.end]

    def is_statement(self, node: tree.Expr) -> bool:
        """Whether its value is not used."""
        return self.hole.role == "effect" and node is bare(self.hole.root)

    def edits(self) -> Iterator[Candidate]:
        for node in walk(self.hole.root):
            if isinstance(node, tree.Binary | tree.Assign | tree.Increment):
                yield from self.operators(node)
            if isinstance(node, tree.Assign | tree.Increment):
                yield from self.targets(node)
            if isinstance(node, tree.Expr) and (type := self.hole.types.get(node)) and not isinstance(node, tree.Paren):
                yield from self.constants(node, type)
                yield from self.variables(node, type)
                yield from self.negations(node, type)
                yield from self.simplifications(node, type)
                yield from self.swaps(node)
                yield from self.off_by_one(node, type)
                yield from self.widenings(node, type)
                yield from self.groupings(node)
                yield from self.sequences(node, type)
                yield from self.identities(node)
        if self.hole.types.get(self.value) is BOOLEAN and self.hole.role != "clause":
            yield from self.conjuncts()

    def replace(self, cost: float, node: tree.Node, text: str, *, is_compound: bool = False) -> Candidate:
        parent = self.parents.get(node)
        is_loose = isinstance(parent, tree.Binary) and parent.operator in (*_COMPARISONS, "&&", "||")
        is_tight = isinstance(parent, tree.Binary | tree.Unary | tree.Cast) and not is_loose
        text = f"({text})" if is_compound and is_tight else text
        return Candidate(cost, node.start, node.end, text, f"Change `{_short(self.text(node))}` to `{_short(text)}`")

    def operators(self, node: tree.Binary | tree.Assign | tree.Increment) -> Iterator[Candidate]:
        start, old = node.operator_start, node.operator
        if isinstance(node, tree.Assign) and old == "=":
            # `+=` reads its target, which must have a value by now.
            if not isinstance(node.target, tree.Name | tree.Select) or self.text(node.target) in self.hole.variables:
                yield from (
                    Candidate(2.0, start, start + 1, new, f"Change `=` to `{new}`") for new in ("+=", "-=", "*=")
                )
            return
        # In a clause, `||` for `&&` would mostly make it say nothing.
        for new in _FAMILY.get(old, ()) if (self.hole.role, old) != ("clause", "&&") else ():
            cost = 1.0 if {old, new} in _SLIPS else 1.5
            yield Candidate(cost, start, start + len(old), new, f"Change `{old}` to `{new}`")
        if isinstance(node, tree.Increment) and not self.is_statement(node):
            target = self.text(node.target)
            yield self.replace(1.5, node, target + old if node.prefix else old + target)
        if isinstance(node, tree.Binary) and old == "%" and self.hole.role != "clause":
            yield self.replace(2.2, node, f"Math.floorMod({self.text(bare(node.left))}, {self.text(bare(node.right))})")
        if isinstance(node, tree.Binary) and old in ("==", "!=") and self.text(node.right) == "1":
            yield self.replace(2.0, node, f"{self.text(node.left)} {'!=' if old == '==' else '=='} 0")

    def constants(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        if isinstance(node, tree.Literal) and type is BOOLEAN:
            yield self.replace(1.0, node, "false" if node.value else "true")
        if isinstance(type, ClassSymbol) and isinstance(node, tree.Name | tree.Select) and node.name in type.constants:
            prefix = self.text(node)[: -len(node.name)]
            yield from (self.replace(1.4, node, prefix + each) for each in type.constants[:_MAX_VARIABLES])
        if isinstance(node, tree.Select) and node.name in ("MIN_VALUE", "MAX_VALUE"):
            other = "MAX_VALUE" if node.name == "MIN_VALUE" else "MIN_VALUE"
            yield self.replace(1.4, node, f"{self.text(node.target)}.{other}")
        value = _number(node)
        if value is None or _number(self.parents.get(node)) is not None:
            if node is self.value and is_number(type) and isinstance(node, tree.Name):
                yield from (self.replace(3.2, node, str(each)) for each in (0, 1, -1))
            return
        options = dict.fromkeys(self.nearby_numbers(type, value), 2.2)
        for computed, wanted in self.wanted:
            options |= {value + wanted - computed: 2.0, value - wanted + computed: 2.4}
            if computed and wanted * value % computed == 0:
                options[wanted * value // computed] = 2.4
        options |= {0: 1.8, 1: 1.8, -value: 1.6, value - 1: 1.3, value + 1: 1.3}
        for number, cost in options.items():
            if text := _literal(number, type, self.text(node)):
                yield self.replace(cost, node, text)

    def nearby_numbers(self, type: Type, near: int) -> list[int]:
        kinds = ("char",) if type is CHAR else ("int", "long")
        found = {each.value for each in self.nearby if isinstance(each, tree.Literal) and each.kind in kinds}
        numbers = [each for each in found if isinstance(each, int)]
        return sorted(numbers, key=lambda each: (abs(each - near), each))[:_MAX_CONSTANTS]

    def variables(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        parent = self.parents.get(node)
        is_name = isinstance(node, tree.Name) or (isinstance(node, tree.Select) and isinstance(node.target, tree.This))
        if is_name or isinstance(node, tree.Literal | tree.Index) or (node is self.value and _number(node) is not None):
            fitting = [name for name, other in self.hole.variables.items() if _may_replace(other, type)]
            cost = 1.9 if is_name else 1.5 if type is NULL else 2.3
            yield from (self.replace(cost, node, name) for name in fitting[:_MAX_VARIABLES])
        if isinstance(node, tree.Select | tree.Call) and not isinstance(parent, tree.Increment):
            owner = self.hole.types.get(node.target) if node.target else self.hole.owner
            if isinstance(owner, ClassSymbol) and not (isinstance(node, tree.Select) and is_name):
                for other in self.siblings(owner, node, type)[:_MAX_VARIABLES]:
                    yield from self.rename(2.4, node, other)
            if isinstance(node, tree.Call) and node.name in ("min", "max") and node.target:
                yield from self.rename(1.4, node, "max" if node.name == "min" else "min")

    def rename(self, cost: float, node: tree.Select | tree.Call, name: str) -> Iterator[Candidate]:
        """Nothing, where the old name is spelled with a Unicode escape."""
        at = self.source.find(node.name, node.target.end if node.target else node.start, node.end)
        if at >= 0:
            yield Candidate(cost, at, at + len(node.name), name, f"Change `{node.name}` to `{name}`")

    def siblings(self, owner: ClassSymbol, node: tree.Select | tree.Call, type: Type) -> list[str]:
        """The other fields or methods of a class that could stand here, and that this code may use."""
        if owner.is_library or owner.unit is not self.hole.owner.unit:
            return []
        if isinstance(node, tree.Select):
            return [name for name, each in owner.fields.items() if each.type is type and not each.is_for_jml]
        methods = [each for name, group in owner.methods.items() for each in group if name != "<init>"]
        fitting = [each for each in methods if each.result is type and len(each.parameters) == len(node.arguments)]
        usable = [each for each in fitting if not each.declaration.throws and "model" not in each.modifiers]
        return list(dict.fromkeys(each.name for each in usable if each is not self.hole.method))

    def negations(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        text, parent = self.text(node), self.parents.get(node)
        if isinstance(node, tree.Unary):
            if not isinstance(node.operand, tree.Literal):
                yield Candidate(1.0, node.start, node.operand.start, "", f"Remove the `{node.operator}`")
            return
        if isinstance(node, tree.Literal | tree.Assign | tree.Increment) or isinstance(parent, tree.Unary):
            return
        operand = f"({text})" if isinstance(node, tree.Binary | tree.Conditional | tree.InstanceOf) else text
        is_effect = self.is_statement(node)
        if type is BOOLEAN and not is_effect:
            yield self.replace(1.1 if operand == text else 2.0, node, f"!{operand}")
        elif is_number(type) and node is self.value and not is_effect:
            yield self.replace(1.4 if operand == text else 2.4, node, f"-{operand}")

    def simplifications(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        """An extra conjunct, term or test around what was meant."""
        if not isinstance(node, tree.Binary | tree.Conditional):
            return
        if any(isinstance(each, tree.Assign | tree.InstanceOf) for each in walk(node)):
            return
        inner = [each for each in children(node) if isinstance(each, tree.Expr)]
        if isinstance(node, tree.Conditional) and isinstance(test := bare(node.condition), tree.Binary):
            inner += test.left, test.right
        for kept in inner:
            kept_type = self.hole.types.get(kept)
            if kept_type and (kept_type is type or (is_number(kept_type) and is_number(type))):
                is_conjunct = type is BOOLEAN and self.hole.role != "clause"
                cost = 2.6 if isinstance(bare(kept), tree.Literal) else 1.5 if is_conjunct else 1.7
                yield self.replace(cost, node, self.text(kept))

    def swaps(self, node: tree.Expr) -> Iterator[Candidate]:
        pairs: list[tuple[tree.Expr, tree.Expr]] = []
        if isinstance(node, tree.Binary) and (node.operator in _ORDERED or node.operator in ("&&", "||")):
            pairs = [(node.left, node.right)]
        elif isinstance(node, tree.Conditional):
            pairs = [(node.then, node.otherwise)]
        elif isinstance(node, tree.Call | tree.New):
            pairs = [(a, b) for i, a in enumerate(node.arguments) for b in node.arguments[i + 1 : i + 3]]
        elif isinstance(node, tree.Index) and isinstance(node.array, tree.Index):
            pairs = [(node.array.index, node.index)]
        for first, second in pairs:
            text = self.text(second) + self.source[first.end : second.start] + self.text(first)
            title = f"Swap `{_short(self.text(first))}` and `{_short(self.text(second))}`"
            yield Candidate(1.8, first.start, second.end, text, title)

    def off_by_one(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        if not is_number(type) or _number(node) is not None or isinstance(node, tree.Assign | tree.Increment):
            return
        parent = self.parents.get(node)
        is_additive = isinstance(parent, tree.Binary) and parent.operator in ("+", "-")
        if not is_additive and not self.is_statement(node):
            text = f"({self.text(node)})" if isinstance(node, tree.Conditional) else self.text(node)
            yield from (self.replace(2.1, node, f"{text} {sign} 1", is_compound=True) for sign in "+-")

    def widenings(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        """The two usual cures for an overflow."""
        if not isinstance(node, tree.Binary) or self.hole.role == "clause":
            return
        if type is INT and node.operator in "+-*" and not isinstance(node.left, tree.Binary):
            yield self.replace(2.5, node.left, f"(long) {self.text(node.left)}")
        match node.operator, bare(node.left), _number(node.right):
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
                yield Candidate(2.2, side.start, side.end, text, f"Remove the parentheses around `{_short(text)}`")
                continue
            first, last = (inner.right, node.right) if side is node.left else (node.left, inner.left)
            text = self.source[first.start : last.end]
            yield Candidate(1.9, first.start, last.end, f"({text})", f"Put parentheses around `{_short(text)}`")

    def sequences(self, node: tree.Expr, type: Type) -> Iterator[Candidate]:
        """Slips with an array or a string: the wrong end, start value or distance, or an index for a cell."""
        text, parent, number = self.text(node), self.parents.get(node), _number(node)
        if type is not INT or isinstance(parent, tree.Unary):
            return
        variables = self.hole.variables.items()
        arrays = {name: each for name, each in variables if isinstance(each, ArrayType)}
        cells = [name for name, each in arrays.items() if _may_replace(each.element, type)][:_MAX_SEQUENCES]
        lengths = [f"{name}.length" for name in arrays]
        lengths += [f"{name}.length()" for name, each in variables if is_string(each)]
        if number == 0 and (node is self.value or isinstance(parent, tree.Index | tree.Call)):
            yield from (self.replace(2.4, node, f"{each} - 1") for each in lengths[:_MAX_SEQUENCES])
        if number is not None and node is self.value:
            yield from (self.replace(2.2, node, f"{name}[0]") for name in cells)
            yield from (self.replace(2.5, node, f"Integer.{end}_VALUE") for end in ("MIN", "MAX"))
        if isinstance(node, tree.Name) and not isinstance(parent, tree.Index):
            yield from (self.replace(2.6, node, f"{name}[{text}]") for name in cells)
        is_limit = self.hole.role == "loop" and isinstance(parent, tree.Binary) and parent.operator in _COMPARISONS
        if is_limit and isinstance(node, tree.Name | tree.Select | tree.Call):
            yield self.replace(2.7, node, f"{text} / 2")

    def identities(self, node: tree.Expr) -> Iterator[Candidate]:
        """`==` where `equals` was meant."""
        if isinstance(node, tree.Binary) and node.operator in ("==", "!=") and not isinstance(node.left, _LOOSE):
            types = [self.hole.types.get(side) for side in (node.left, node.right)]
            if all(isinstance(each, ClassSymbol) and not each.is_enum for each in types):
                call = f"{self.text(node.left)}.equals({self.text(node.right)})"
                yield self.replace(1.4, node, call if node.operator == "==" else f"!{call}")

    def targets(self, node: tree.Assign | tree.Increment) -> Iterator[Candidate]:
        """Only a variable that already has a value can go without this assignment."""
        variables = self.hole.variables
        if type := variables.get(self.text(node.target)):
            fitting = [name for name, other in variables.items() if other is type]
            # Inside an expression, as in `a[i++]`, the variable is read as well, and is as easily mistaken as any.
            cost = 2.6 if node is self.hole.root else 1.9
            yield from (self.replace(cost, node.target, name) for name in fitting[:_MAX_VARIABLES])

    def conjuncts(self) -> Iterator[Candidate]:
        """A missing test, taken from the method's other tests and its contract, or a comparison with zero."""
        variables = self.hole.variables
        tests = [
            self.text(each)
            for each in self.nearby
            if isinstance(each, tree.Binary) and each.operator in _COMPARISONS and _is_plain(each, variables)
        ]
        tests = list(dict.fromkeys(tests))[: 2 * _MAX_VARIABLES]
        for name, type in list(variables.items())[:6]:
            if type is BOOLEAN:
                tests += name, f"!{name}"
            elif is_number(type):
                tests += (f"{name} {operator} 0" for operator in (">", "!=", "==", "<"))
            else:
                tests += (f"{name} {operator} null" for operator in ("!=", "=="))
        node, old = self.value, self.text(self.value)
        is_loose = isinstance(node, tree.Conditional) or (isinstance(node, tree.Binary) and node.operator == "||")
        for test in tests:
            if test not in old and "\n" not in test and "\r" not in test:
                tight = f"({old})" if is_loose else old
                yield Candidate(3.0, node.start, node.end, f"{test} && {tight}", f"Also demand `{test}`")
                if not isinstance(node, tree.Conditional):
                    yield Candidate(3.1, node.end, node.end, f" || {test}", f"Also accept `{test}`")


def _is_plain(node: tree.Binary, variables: dict[str, Type]) -> bool:
    """Java, without effects, over variables that are in scope."""
    for each in walk(node):
        if isinstance(each, tree.Name) and each.name not in variables:
            return False
        if not isinstance(each, tree.Name | tree.Literal | tree.Binary | tree.Select | tree.Index | tree.Paren):
            return False
    return not (isinstance(node.left, tree.Binary) and node.left.operator in _COMPARISONS)


def _may_regroup(outer: str, inner: str) -> bool:
    """Whether the two operators can take each other's place in the tree, and that can change the value."""
    is_associative = outer == inner and outer in ("+", "*", "&&", "||")
    return not is_associative and any(outer in family and inner in family for family in (_FAMILY["+"], _FAMILY["&&"]))


def _may_replace(new: Type, old: Type) -> bool:
    return new is old or (old is NULL and new.bounds is None) or (old is INT and (widens(new, INT) or new is LONG))


def _number(node: tree.Node | None) -> int | None:
    if isinstance(node, tree.Unary) and node.operator == "-" and isinstance(node.operand, tree.Literal):
        inner = _number(node.operand)
        return None if inner is None else -inner
    is_number_literal = isinstance(node, tree.Literal) and node.kind in ("int", "long", "char")
    return node.value if isinstance(node, tree.Literal) and is_number_literal and isinstance(node.value, int) else None


def _literal(number: int, type: Type, old: str) -> str | None:
    if type is CHAR:
        return f"'{chr(number)}'" if 32 <= number < 127 and chr(number) not in "'\\`" else None
    assert type.bounds
    return f"{number}{old[-1] if type is LONG else ''}" if type.bounds[0] <= number <= type.bounds[1] else None


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 48 else text[:45] + "..."
