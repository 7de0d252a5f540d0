"""`Reader` turns the typed expressions of one method into terms, and does to a state what they do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from locfaults.ir.sorts import BOOLEAN, CHAR, INT, NULL, VOID
from locfaults.java.guesses import linear, sequences, terms
from locfaults.java.guesses.sequences import cell, size
from locfaults.java.guesses.states import State, sort_of
from locfaults.java.guesses.terms import HOLE, Kind, Term, operation
from locfaults.java.semantic import jml_values, members, ranges, typed
from locfaults.java.semantic.symbols import ClassSymbol, Local, MethodSymbol
from locfaults.java.semantic.types import ArrayType

NOTHING = Term(Kind.CONSTANT, "null", NULL)
_QUERIES = (
    *("contains", "containsKey", "containsValue", "containsAll", "indexOf", "lastIndexOf", "isPresent", "hasNext"),
    *("get", "getFirst", "getLast", "getOrDefault", "getKey", "getValue", "peek", "peekFirst", "peekLast"),
    *("equals", "compare", "compareTo"),
)
"""The methods of the library's mutable classes that change nothing."""
_VALUE_CLASSES = ("String", "Math", "Objects", "BigInteger", "BigDecimal")


@dataclass
class Reader:
    owner: ClassSymbol
    """The class in which the terms are to be printed."""
    this: Term
    entry: State
    """What `\\old` reads."""
    inline: Callable[[Reader, State, MethodSymbol, Term, Sequence[Term]], Term | None]
    """Runs the body of a callee, unless that is too much."""
    callers: tuple[MethodSymbol, ...] = ()
    is_jml: bool = False
    result: Term | None = None
    current: Term | None = None
    bound: dict[Local, Term] = field(default_factory=dict)
    """The variables of JML, and in a contract the parameters."""

    def value(self, state: State, node: typed.Expr) -> Term:
        if constant := _constant(node):
            return constant
        match node:
            case typed.LocalRef(local=local):
                return self.bound.get(local) or state.values.get(local) or state.unknown(sort_of(node.type))
            case typed.This() if self.this.sort.is_subtype(node.owner):
                return self.this
            case typed.FieldRef() | typed.Index():
                return state.read(self._place(state, node))
            case typed.Length():
                return state.read(size(self.value(state, node.array)))
            case typed.Convert() | typed.InMath():
                return self.value(state, node.operand)
            case typed.Cast():
                return self._cast(node, self.value(state, node.operand))
            case typed.Logical():
                left = self.value(state, node.left)
                goes_on = left if node.operator in ("&&", "==>") else terms.negation(left)
                return _operation(node.operator, [left, self._if(state, goes_on, node.right)])
            case typed.Unary() | typed.Binary():
                return _operation(node.operator, [self.value(state, each) for each in _operands(node)])
            case typed.Chain():
                return terms.all_of(self.value(state, each) for each in node.links)
            case typed.Conditional():
                test = self.value(state, node.condition)
                then = self._if(state, test, node.then)
                return operation("?", test, then, self._if(state, terms.negation(test), node.otherwise))
            case typed.Assign() | typed.Update():
                return self._assign(state, node)
            case typed.Call():
                return self._call(state, node)
            case typed.NewArray():
                made = state.unknown(node.type.sort)
                state.values[size(made)] = self.value(state, node.sizes[0])
                return made
            case typed.New(arguments=[]) if node.constructor.owner.is_library:
                made = state.unknown(node.type.sort)
                state.values[size(made)] = terms.ZERO
                return made
            case typed.Current() if self.current:
                return self.current
            case typed.Result() if self.result:
                return self.result
            case typed.Old(moment=None):
                bound = {each: value for each, value in state.values.items() if each not in self.entry.values}
                return self.value(replace(self.entry, values={**bound, **self.entry.values}), node.operand)
            case typed.Quantifier() if all(each.type.sort is INT for each in node.variables):
                return self._quantifier(state, node)
            case typed.InstanceOf(pattern=typed.Pattern(local=None, components=None) as pattern):
                written = f"({HOLE} instanceof {pattern.span.text or pattern.type.sort.name})"
                return Term(Kind.FORM, written, BOOLEAN, (self.value(state, node.operand),))
            case typed.HasProperty(operands=[operand]):
                return Term(Kind.FORM, f"{node.property.value}({HOLE})", BOOLEAN, (self.value(state, operand),))
            case typed.Concat() | typed.New() | typed.ArrayLiteral():
                for each in _operands(node):
                    self.value(state, each)
        return state.unknown(sort_of(node.type))

    def _if(self, state: State, condition: Term, node: typed.Expr) -> Term:
        """A recursive call in it is known to be made under the condition."""
        before = state.conditions
        state.conditions += (*terms.conjuncts(condition),)
        value = self.value(state, node)
        state.conditions = before
        return value

    def _place(self, state: State, node: typed.FieldRef | typed.Index) -> Term:
        if isinstance(node, typed.Index):
            return cell(self.value(state, node.array), self.value(state, node.index), sort_of(node.type))
        holder = self.value(state, node.target) if node.target else _class(node.field.owner)
        return Term(Kind.FIELD, node.field.name, sort_of(node.type), (holder,))

    def _cast(self, node: typed.Cast, operand: Term) -> Term:
        sort = sort_of(node.type)
        if operand.sort is sort or (operand.is_integer and sort.name in ("long", "\\bigint")):
            return operand
        return Term(Kind.FORM, f"(({node.type}) {HOLE})", sort, (operand,))

    def _assign(self, state: State, node: typed.Assign | typed.Update) -> Term:
        place: Local | Term
        match node.target:
            case typed.LocalRef(local=place):
                before = self.value(state, node.target)
            case typed.FieldRef() | typed.Index() as target:
                place = self._place(state, target)
                before = state.read(place)
            case _:
                return state.unknown()
        value = replace(self, current=before).value(state, node.value)
        state.assign(place, value)
        return before if isinstance(node, typed.Update) and node.gives_old else value

    def _quantifier(self, state: State, node: typed.Quantifier) -> Term:
        """One of several variables becomes nested ones, each with the guards that name no later variable."""
        is_logical = node.quantity in (typed.Quantity.FORALL, typed.Quantity.EXISTS)
        variables, guards, body = node.variables, [node.range] if node.range else [], node.body
        if is_logical and not (node.range and len(variables) == 1):
            variables, guards, body = ranges.parts(node)
        elif len(variables) > 1:
            return state.unknown(sort_of(node.type))
        named = {each: terms.bound(each.span.start + 1) for each in variables}
        inner = replace(self, bound=self.bound | named)
        pending = [part for each in guards for part in terms.conjuncts(inner.value(state, each))]
        result = inner.value(state, body)
        for variable in reversed(named.values()):
            is_outermost = variable == named[variables[0]]
            own = [each for each in pending if is_outermost or variable in terms.walk(each)]
            pending = [each for each in pending if each not in own]
            result = terms.quantifier(node.quantity.value, variable, terms.all_of(own), result)
        return result

    def _call(self, state: State, node: typed.Call) -> Term:
        method, sort = node.method, sort_of(node.type)
        if node.is_super or method.is_constructor or jml_values.is_element(node):
            return state.unknown(sort)
        target = self.value(state, node.target) if node.target and not method.is_static else _class(method.owner)
        arguments = [self.value(state, each) for each in node.arguments]
        if (
            method.owner.is_library
            and not method.is_static
            and (known := sequences.call(state, node, target, arguments))
        ):
            return known
        if inlined := self.inline(self, state, method, target, arguments):
            return inlined
        if self.is_jml or _is_query(method):
            listed = ", ".join([HOLE] * len(arguments))
            if method.is_static and method.owner is self.owner:
                return state.read(Term(Kind.CALL, f"{method.name}({listed})", sort, tuple(arguments)))
            return state.read(Term(Kind.CALL, f"{HOLE}.{method.name}({listed})", sort, (target, *arguments)))
        for each in (target, *(arguments if method.is_static or not method.owner.is_library else ())):
            sequences.may_change(state, each)
        return state.unknown(sort)


def _constant(node: typed.Expr) -> Term | None:
    sort = sort_of(node.type)
    if sort is BOOLEAN and node.constant is not None:
        return terms.TRUE if node.constant else terms.FALSE
    if isinstance(node, typed.Literal):
        if sort is NULL:
            return NOTHING
        # The library's sources keep no text.
        if isinstance(node.constant, int) and (sort is not CHAR or not node.span.text):
            return terms.number(node.constant)
        return Term(Kind.CONSTANT, node.span.text, sort) if node.span.text else None
    if isinstance(node, typed.FieldRef) and node.field.is_static and node.field.is_final:
        return Term(Kind.CONSTANT, f"{node.field.owner.name}.{node.field.name}", sort)
    return None


def _class(owner: ClassSymbol) -> Term:
    return Term(Kind.CONSTANT, owner.name, VOID)


def _operands(node: typed.Expr) -> list[typed.Expr]:
    return [each for each in typed.children(node) if isinstance(each, typed.Expr)]


def _operation(operator: str, operands: list[Term]) -> Term:
    if operands[0].sort is BOOLEAN:
        operator = {"&": "&&", "|": "||", "^": "!=", "<=!=>": "!="}.get(operator, operator)
        if operator == "<==":
            operator, operands = "==>", operands[::-1]
    term = operation(operator, *operands)
    return linear.total(linear.summands(term)) if term.is_integer else term


def _is_query(method: MethodSymbol) -> bool:
    owner = method.owner
    if not owner.is_library:
        return members.is_pure(method)
    is_value = owner.name in _VALUE_CLASSES or owner.boxed is not None
    return (
        is_value and method.name != "random" and not isinstance(method.result, ArrayType)
    ) or method.name in _QUERIES
