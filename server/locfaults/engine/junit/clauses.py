"""JML expressions in Java. The contract has been analyzed, so its names and its types are known to be right."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from locfaults.engine.interface import NotExportable
from locfaults.engine.junit import numbers, quantifiers
from locfaults.engine.junit.access import Access
from locfaults.engine.junit.code import PREFIX, Code, binary, conditional, joined, negation, quoted
from locfaults.engine.junit.past import Past
from locfaults.ir.types import BIGINT, BOOLEAN, INT, NULL, PRIMITIVES, ArrayType, OpaqueType, Primitive, Type
from locfaults.java import tree
from locfaults.java.lower.conversions import is_number, is_string, unboxed, widens
from locfaults.java.lower.operators import ORDERS, is_chain, links
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.java.walk import names_in, walk

_WRAPS = {"\\java_math": True, "\\safe_math": False, "\\bigint_math": False}
_GENERIC = "rests on a type argument, which the test does not know"
_ENUM_METHODS = ("ordinal", "name", "toString", "compareTo", "equals")


@dataclass(frozen=True)
class Translator:
    """For the text of one class or method."""

    access: Access
    past: Past
    owner: ClassSymbol
    this: Code | None
    method: MethodSymbol | None = None
    scope: Mapping[str, Code] = field(default_factory=dict)
    """The parameters, which the test holds from the start."""
    late: Mapping[str, Code] = field(default_factory=dict)
    """`\\result`, the exception, `old` clauses and quantified variables."""
    witnesses: Mapping[str, int] = field(default_factory=dict)
    wraps: bool = False
    is_old: bool = False

    def binding(self, name: str, value: Code) -> Translator:
        return replace(self, late={**self.late, name: value})

    def refusal(self, node: tree.Node, why: str = "has no counterpart in Java") -> NotExportable:
        return NotExportable(f"`{self.owner.at(node).quote}` {why}")

    def resolve(self, written: tree.TypeName) -> Type:
        return self.owner.resolve(written, self.method)

    def value(self, node: tree.Expr) -> Code:
        match node:
            case tree.Paren():
                return self.value(node.inner)
            case tree.Literal():
                return self._literal(node)
            case tree.Name():
                return self._name(node)
            case tree.This(is_super=False):
                named = node.qualifier and self._class(node.qualifier)
                return self._instance(named or self.owner, node)
            case tree.Select():
                return self._select(node)
            case tree.Index():
                array, index = self.value(node.array), numbers.exactly(self.primitive(node.index), INT)
                if not isinstance(array.type, ArrayType):
                    raise self.refusal(node)
                return Code(f"{array.primary}[{index.text}]", array.type.element)
            case tree.Call():
                return self._function(node) if node.name.startswith("\\") else self._call(node)
            case tree.Unary():
                return self._unary(node)
            case tree.Binary():
                return self._binary(node)
            case tree.Conditional():
                return self._conditional(node)
            case tree.Cast():
                type = self.resolve(node.type)
                operand = self.primitive(node.operand) if isinstance(type, Primitive) else self.value(node.operand)
                return self.access.cast(operand, type)
            case tree.InstanceOf(binding=None):
                return self.access.is_instance(self.value(node.operand), self.resolve(node.type))
            case tree.Quantifier():
                return quantifiers.translate(self, node)
        raise self.refusal(node)

    def primitive(self, node: tree.Expr) -> Code:
        return self._unboxed(self.value(node), node)

    def _unboxed(self, value: Code, node: tree.Node) -> Code:
        type = unboxed(value.type)
        if not isinstance(type, Primitive):
            raise self.refusal(node, _GENERIC)
        return value if type is value.type else Code(f"{value.primary}.{type.name}Value()", type)

    def old(self, node: tree.Expr) -> Code:
        if self.is_old:
            return self.value(node)
        value = replace(self, is_old=True, this=self.past.this).value(node)
        if names_in(node) & self.late.keys() or any(map(_may_throw, walk(node))):
            return self.past.rewound(value)
        return self.past.saved(value, node.name if isinstance(node, tree.Name | tree.Select) else "value")

    def _literal(self, node: tree.Literal) -> Code:
        if isinstance(node.value, str):
            return Code(quoted(node.value), self.owner.program.library("String"))
        if node.value is None:
            return Code("null", NULL)
        if node.kind == "boolean":
            return Code("true" if node.value else "false", BOOLEAN)
        return numbers.constant(node.value, PRIMITIVES[node.kind])

    # Names

    def _class(self, name: str) -> ClassSymbol | None:
        return self.owner.program.find_class(name, self.owner.unit, self.owner)

    def _around(self) -> Iterator[ClassSymbol]:
        around: ClassSymbol | None = self.owner
        while around:
            yield around
            around = around.outer
        for each in self.owner.unit.imports:
            if each.is_static and (
                found := self._class(each.name if each.is_wildcard else each.name.rpartition(".")[0])
            ):
                yield found

    def _instance(self, owner: ClassSymbol, node: tree.Node) -> Code:
        """`this`, or the instance around it that is of the given class."""
        found, current = self.this, self.owner
        while found and not current.is_subtype(owner) and current.outer and current.outer_instance:
            found, current = self.access.read(current.outer_instance, found), current.outer
        if found is None:
            raise self.refusal(node, "needs an object that does not exist before the call")
        return found

    def _holder_of(self, name: str) -> ClassSymbol | None:
        return next((each for each in self._around() if name in each.constants or each.find_field(name)), None)

    def _name(self, node: tree.Name) -> Code:
        if found := self.late.get(node.name) or self.scope.get(node.name):
            return found
        if owner := self._holder_of(node.name):
            return self._member(owner, node.name, lambda: self._instance(owner, node))
        raise self.refusal(node, "cannot be seen from outside the method")

    def _member(self, owner: ClassSymbol, name: str, target: Callable[[], Code]) -> Code:
        if name in owner.constants:
            return self.access.constant(owner, owner.constants.index(name))
        found = owner.find_field(name)
        assert found
        if found.is_static:
            self.past.note_class(found.owner)
        return self.access.read(found, None if found.is_static else target())

    def _qualifier(self, node: tree.Expr) -> Code | ClassSymbol:
        """What stands before a dot."""
        first, parts = node, list[str]()
        while isinstance(first, tree.Select):
            parts.insert(0, first.name)
            first = first.target
        if isinstance(first, tree.Name) and not (
            first.name in {**self.scope, **self.late} or self._holder_of(first.name)
        ):
            return self._class(".".join([first.name, *parts])) or self.value(node)
        return self.value(node)

    def _select(self, node: tree.Select) -> Code:
        target = self._qualifier(node.target)
        if isinstance(target, Code) and isinstance(target.type, ArrayType):
            return Code(f"{target.primary}.length", INT, range=(0, INT.bounds[1]))
        owner = target.type if isinstance(target, Code) else target
        if not (isinstance(owner, ClassSymbol) and (node.name in owner.constants or owner.find_field(node.name))):
            raise self.refusal(node, _GENERIC)
        return self._member(owner, node.name, lambda: self.value(node.target))

    # Calls

    def _function(self, node: tree.Call) -> Code:
        name, [first, *others] = node.name, node.arguments
        if name in ("\\old", "\\pre", "\\past") and not others:
            return self.old(first)
        if name in _WRAPS:
            return replace(self, wraps=_WRAPS[name]).value(first)
        tests: dict[str, Callable[[tree.Expr], Code]] = {
            "\\fresh": lambda each: self.past.is_fresh(self.value(each)),
            "\\not_modified": lambda each: self._apply(self.value(each), "==", self.old(each), node),
            "\\nonnullelements": lambda each: _has_no_null(self.value(each)),
        }
        if name not in tests:
            raise self.refusal(node)
        return joined(map(tests[name], node.arguments), "&&")

    def _call(self, node: tree.Call) -> Code:
        name, arguments = node.name, [self.value(each) for each in node.arguments]
        target = self._qualifier(node.target) if node.target else None
        if target is None:
            target = next((each for each in self._around() if _answers(each, name)), self.owner)
        owner = target.type if isinstance(target, Code) else target
        if not isinstance(owner, ClassSymbol):
            raise self.refusal(node)

        def receiver() -> Code:
            return target if isinstance(target, Code) else self._instance(target, node)

        if not (owner.is_enum and name == "equals") and (method := _overload(owner.find_methods(name), arguments)):
            self.past.note_class(method.owner)
            passed = [self._passed(*each) for each in zip(arguments, method.parameter_types, strict=True)]
            return self.access.call(method, None if method.is_static else receiver(), passed)
        if not arguments and any(each.name == name for each in owner.declaration.components):
            if self.access.can_name(owner):
                return Code(f"{receiver().primary}.{name}()", owner.fields[name].type)
            return self.access.read(owner.fields[name], receiver())
        if owner.is_enum and self.access.can_name(owner) and name in _ENUM_METHODS:
            type = {"ordinal": INT, "compareTo": INT, "equals": BOOLEAN}.get(name) or owner.program.library("String")
            return Code(f"{receiver().primary}.{name}({', '.join(each.text for each in arguments)})", type)
        raise self.refusal(node)

    def _passed(self, argument: Code, type: Type) -> Code:
        is_any = isinstance(type, ClassSymbol) and type.is_root
        return argument if is_any and argument.type is not NULL else self.access.cast(argument, type)

    # Operators

    def _unary(self, node: tree.Unary) -> Code:
        operand = self.primitive(node.operand)
        if node.operator == "!":
            return negation(operand)
        if node.operator == "+":
            return numbers.arithmetic(numbers.constant(0), "+", operand)
        if node.operator == "~":
            return numbers.arithmetic(numbers.constant(-1), "-", operand)
        return self._fitted(numbers.negative(operand))

    def _fitted(self, number: Code) -> Code:
        return numbers.cast(number, number.type) if self.wraps else number

    def _binary(self, node: tree.Binary) -> Code:
        if is_chain(node):
            parts = (self._apply(self.value(a), operator, self.value(b), node) for a, operator, b in links(node))
            return joined(parts, "&&")
        return self._apply(self.value(node.left), node.operator, self.value(node.right), node)

    def _apply(self, left: Code, operator: str, right: Code, node: tree.Node) -> Code:
        types = left.type, right.type
        on_references = operator in ("==", "!=") and not any(isinstance(each, Primitive) for each in types)
        if not (on_references or (operator == "+" and any(map(is_string, types)))):
            left, right = self._unboxed(left, node), self._unboxed(right, node)
        if is_number(left.type) and is_number(right.type):
            if operator in (*ORDERS, "==", "!="):
                return numbers.comparison(left, operator, right)
            if operator in ("<<", ">>", ">>>"):
                return numbers.shift(left, operator, right)
            return self._fitted(numbers.arithmetic(left, operator, right))
        if operator == "+":
            if BIGINT in (numbers.holder(left), numbers.holder(right)):
                raise self.refusal(node)
            return binary(left, "+", right, self.owner.program.library("String"))
        if operator == "==>":
            return binary(negation(left), "||", right)
        if operator == "<==":
            return binary(left, "||", negation(right))
        if left.type is BOOLEAN:
            # Parentheses keep `(a < b) == c` from reading as a chain.
            left, right = (Code(each.at(PREFIX), BOOLEAN) if "=" in operator else each for each in (left, right))
        return binary(left, {"<==>": "==", "<=!=>": "!="}.get(operator, operator), right)

    def _conditional(self, node: tree.Conditional) -> Code:
        condition, then, otherwise = map(self.value, (node.condition, node.then, node.otherwise))
        if is_number(then.type) or is_number(otherwise.type):
            return numbers.either(condition, self._unboxed(then, node), self._unboxed(otherwise, node))
        for type in (then.type, otherwise.type):
            if widens(then.type, type) and widens(otherwise.type, type):
                return conditional(condition, then, otherwise, type)
        raise self.refusal(node)


def _may_throw(node: tree.Node) -> bool:
    if isinstance(node, tree.Select):
        return not isinstance(node.target, tree.This)
    if isinstance(node, tree.Binary):
        return node.operator in ("/", "%")
    return isinstance(node, tree.Index | tree.Call | tree.Cast | tree.Quantifier)


def _has_no_null(array: Code) -> Code:
    cells = Code(f"java.util.Arrays.stream({array.text}).allMatch(java.util.Objects::nonNull)", BOOLEAN)
    return binary(binary(array, "!=", Code("null", NULL)), "&&", cells)


def _answers(owner: ClassSymbol, name: str) -> bool:
    is_accessor = any(each.name == name for each in owner.declaration.components)
    return bool(owner.find_methods(name)) or is_accessor or (owner.is_enum and name in _ENUM_METHODS)


def _overload(methods: list[MethodSymbol], arguments: list[Code]) -> MethodSymbol | None:
    """The most specific one that applies without varargs. A `\\bigint` may stand for any integer."""

    def accepts(method: MethodSymbol, types: list[Type]) -> bool:
        return len(types) == len(method.parameters) and all(map(widens, types, method.parameter_types))

    methods = [each for each in methods if not isinstance(each.result, OpaqueType)]
    for small in (BIGINT, PRIMITIVES["long"], INT):
        given = [small if each.type is BIGINT else each.type for each in arguments]
        applicable = [each for each in methods if accepts(each, given)]
        for method in applicable:
            if all(accepts(other, method.parameter_types) for other in applicable):
                return method
    return None
