"""`promises` reads code out of a postcondition: the writes, the results and the conditions that it spells out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from locfaults.java import tree
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.walk import bare, children, walk
from locfaults.repair.operands import COMPARISONS, literal_number
from locfaults.source import Source

_OPERATORS = 3
_COMPOUND = ("+", "-", "*", "/", "%")


@dataclass
class Promises:
    """All are the text of Java, if they are well-typed."""

    writes: dict[str, str] = field(default_factory=dict)
    """Each statement, with its target."""
    results: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)


def promises(method: MethodSymbol) -> Promises:
    found, cases = Promises(), contracts.cases(method)
    for root in (each.root for case in cases for each in case.ensures):
        _Reader(root.span.source, found).demand(root.syntax)
    if len(cases) > 1:  # What a case requires is then a condition under which its promises count.
        for root in (each.root for case in cases for each in case.requires):
            _Reader(root.span.source, found).condition(root.syntax)
    return found


class _Reader:
    def __init__(self, source: Source, found: Promises) -> None:
        self._source, self._found = source, found

    def demand(self, node: tree.Expr) -> None:
        match node := bare(node):
            case tree.Binary(operator="&&" | "&"):
                self.demand(node.left)
                self.demand(node.right)
            case tree.Binary(operator="==>"):
                self.condition(node.left)
                self.demand(node.right)
            case tree.Conditional():
                self.condition(node.condition)
                self.demand(node.then)
                self.demand(node.otherwise)
            case tree.Binary(operator="==" | "<==>"):
                self._equality(bare(node.left), bare(node.right))
                self._equality(bare(node.right), bare(node.left))
            case tree.Unary(operator="!") if _is_place(node.operand):
                self._give(node.operand, "false")
            case _ if _is_place(node):
                self._give(node, "true")

    def condition(self, node: tree.Expr) -> None:
        tests = (each for each in walk(node) if isinstance(each, tree.Binary) and each.operator in COMPARISONS)
        self._found.conditions += (self._java(each) for each in (bare(node), *tests) if _is_short(each))

    def _equality(self, place: tree.Expr, value: tree.Expr) -> None:
        if not _is_place(place):
            return
        if isinstance(value, tree.Conditional):
            self.condition(value.condition)
            self._equality(place, bare(value.then))
            self._equality(place, bare(value.otherwise))
            return
        if isinstance(value, tree.Binary) and value.operator in (*COMPARISONS, "&&", "||"):
            self.condition(value)
            if _is_result(place):
                return
        target = self._java(place)
        if isinstance(value, tree.Binary) and value.operator in _COMPOUND and self._java(value.left) == target:
            is_step = value.operator in "+-" and literal_number(value.right) == 1
            update = value.operator * 2 if is_step else f" {value.operator}= {self._java(bare(value.right))}"
            self._found.writes[f"{target}{update};"] = target
        elif self._java(value) != target and (_is_short(value) or not _is_result(place)):
            self._give(place, self._java(value))

    def _give(self, place: tree.Expr, value: str) -> None:
        if _is_result(place):
            self._found.results.append(value)
        else:
            self._found.writes[f"{self._java(place)} = {value};"] = self._java(place)

    def _java(self, node: tree.Expr) -> str:
        """With `x` for `\\old(x)`."""
        text, position, pieces = self._source.text, node.start, list[str]()
        for old in _olds(node):
            operand = old.arguments[0]
            inner = self._java(operand)
            needs_parentheses = old is not node and isinstance(operand, tree.Binary | tree.Conditional)
            pieces += text[position : old.start], f"({inner})" if needs_parentheses else inner
            position = old.end
        return "".join([*pieces, text[position : node.end]])


def _olds(node: tree.Node) -> Iterator[tree.Call]:
    if isinstance(node, tree.Call) and node.name == "\\old" and node.arguments:
        yield node
    else:
        for each in children(node):
            yield from _olds(each)


def _is_short(node: tree.Expr) -> bool:
    """To return the whole of a long formula would be to replace the method, not to mend it."""
    return sum(isinstance(each, tree.Binary) for each in walk(node)) <= _OPERATORS


def _is_result(node: tree.Expr) -> bool:
    return isinstance(node, tree.Name) and node.name == "\\result"


def _is_place(node: tree.Expr) -> bool:
    return isinstance(node, tree.Name | tree.Select | tree.Index)
