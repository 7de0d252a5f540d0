"""`constant_tests` counts the tests that are true or false whatever their variables hold, as `x < 0 && x > 5` is."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from locfaults.budget import Budget
from locfaults.ir.sorts import BOOLEAN, Scalar
from locfaults.java.semantic import members, typed
from locfaults.java.semantic.sameness import shape
from locfaults.repair.operands import is_integer
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms

_ALLOWANCE = 8_000


def constant_tests(nodes: Iterable[typed.Node], budget: Budget) -> int:
    """Among these nodes and their boolean operands. A literal counts only as an operand, as in `false || x`."""
    operations = [each for each in nodes if isinstance(each, typed.Binary | typed.Logical | typed.Chain)]
    operations = [each for each in operations if each.type.sort is BOOLEAN]
    operands = (inner for each in operations if isinstance(each, typed.Logical) for inner in (each.left, each.right))
    count = sum(isinstance(each, typed.Literal) for each in operands)
    if operations:
        with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
            formula = _Formula(Terms(budget))
            for term in map(formula.term, operations):
                count += not (solver.solve([term]) and solver.solve([formula.terms.not_(term)]))
    return count


class _Formula:
    """Linear arithmetic and logic. Whatever else an expression holds is a variable."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._variables: dict[Hashable, Term] = {}

    def term(self, node: typed.Expr) -> Term:
        if isinstance(node.constant, int):
            return self.terms.const(int(node.constant))
        match node:
            case typed.Chain(links=links):
                return self.terms.all_of(map(self.term, links))
            case typed.Unary(operator="!"):
                return self.terms.not_(self.term(node.operand))
            case typed.Logical() | typed.Binary() if _is_exact(node.left) and _is_exact(node.right):
                return self._operation(node) or self._variable(node)
        return self._variable(node)

    def _operation(self, node: typed.Binary | typed.Logical) -> Term | None:
        terms, left, right = self.terms, self.term(node.left), self.term(node.right)
        is_logic, by_constant = node.left.type.sort is BOOLEAN, node.right.constant not in (None, 0)
        match node.operator:
            case "&&" | "&" if is_logic:
                return terms.and_(left, right)
            case "||" | "|" if is_logic:
                return terms.or_(left, right)
            case "==>":
                return terms.or_(terms.not_(left), right)
            case "==" | "!=":
                return terms.eq(left, right) if node.operator == "==" else terms.not_(terms.eq(left, right))
            case "<" | "<=":
                return (terms.lt if node.operator == "<" else terms.le)(left, right)
            case ">" | ">=":
                return (terms.lt if node.operator == ">" else terms.le)(right, left)
            case "+" | "-":
                return (terms.add if node.operator == "+" else terms.sub)(left, right)
            case "/" | "%" if by_constant:
                return (terms.div if node.operator == "/" else terms.rem)(left, right)
        return None

    def _variable(self, node: typed.Expr) -> Term:
        sort = node.type.sort
        assert isinstance(sort, Scalar)
        name = node if any(map(_may_vary, typed.walk(node))) else shape(node)
        if name not in self._variables:
            low, high = sort.bounds
            self._variables[name] = self.terms.var(0 if isinstance(node, typed.Length) else low, high)
        return self._variables[name]


def _is_exact(node: typed.Expr) -> bool:
    return node.type.sort is BOOLEAN or is_integer(node.type.sort)


def _may_vary(node: typed.Node) -> bool:
    """Whether it may give another value each time."""
    if isinstance(node, typed.Call):
        return not (node.method.owner.is_string or members.is_pure(node.method))
    return isinstance(node, typed.Assign | typed.Update | typed.New | typed.Cast | typed.InstanceOf)
