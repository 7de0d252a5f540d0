"""The parser's layer for operands: literals, names, calls, selectors and `new`. Its entry is `parse_primary`."""

from __future__ import annotations

from abc import abstractmethod

from javalang.tokenizer import BasicType, Identifier, Literal

from locfaults.java import tree
from locfaults.java.syntax import literals
from locfaults.java.syntax.expressions import ExpressionParser
from locfaults.java.syntax.tokens import Informal
from locfaults.java.tree import Expr

_SELECTORS = {".", "[", "++", "--", "::"}
_LABELS = {"\\lbl", "\\lblpos", "\\lblneg"}


class PrimaryParser(ExpressionParser):
    @abstractmethod
    def parse_switch(self, *, is_expression: bool) -> tree.Switch: ...

    @abstractmethod
    def skip_anonymous_body(self) -> None: ...

    def parse_primary(self) -> Expr:
        token = self.token
        operand: Expr
        if type(token) is Identifier:
            operand = self._parse_named()
        elif isinstance(token, Literal):
            operand = self.parse_literal()
        elif token.value == "(":
            self.advance()
            inner = self.parse_nested_expression()
            operand = tree.Paren(token.position, self.expect(")").end, inner)
        else:
            operand = self._parse_keyword_operand()
        selectors = 0
        while self.value in _SELECTORS:
            selectors += 1
            self.check_chain(selectors)
            operand = self.parse_selector(operand)
        return operand

    def parse_literal(self) -> Expr:
        token = self.token
        try:
            kind, value = literals.decode(token.value, negated=self._follows_negation())
        except literals.BadLiteral as error:
            raise self.error_at(self.at, str(error)) from None
        self.advance()
        return tree.Literal(token.position, token.end, kind, value)

    def _follows_negation(self) -> bool:
        if self.values[self.at - 1] != "-":
            return False
        before = self.stream[self.at - 2]
        ends_operand = isinstance(before, Identifier | Literal) or before.value == "]"
        return not ends_operand or before.jml or before.value == "yield"

    def _parse_named(self) -> Expr:
        token = self.token
        after = self.values[self.at + 1]
        if token.value[0] == "\\" and (special := self._parse_jml_form()):
            return special
        if after == "(":
            return self._parse_call(token.position, None)
        if token.jml and self.is_name(self.at + 1) and self.is_jml_keyword(self.at) and self.starts_line(self.at):
            self.expected("an expression")  # The clause before this one is not finished.
        if after in ("<", "[", ".") and (end := self.after_type(self.at)):
            is_generic_or_array = self.values[end - 1] in ("]", ">")
            if is_generic_or_array and (self.values[end] == "::" or self.values[end : end + 2] == [".", "class"]):
                return self._parse_type_operand()
        self.advance()
        return tree.Name(token.position, token.end, token.value)

    def _parse_jml_form(self) -> Expr | None:
        """The JML words whose arguments are not all expressions."""
        token = self.token
        if token.value == "\\type" and self.try_accept(token.value, "("):
            type_name = self.parse_result_type()
            return tree.TypeLiteral(token.position, self.expect(")").end, type_name)
        if token.value in _LABELS and self.is_name(self.at + 1):
            self.seek(self.at + 2)
            labeled = self.parse_nested_expression()
            return tree.Paren(token.position, self.last_end, labeled)
        if token.value in _LABELS and self.values[self.at + 1] == "(":
            self.advance()
            if not (arguments := self.parse_arguments()):
                self.illegal(f"`{token.value}` needs an expression.", self.at - 1)
            return tree.Paren(token.position, self.last_end, arguments[-1])
        return None

    def _parse_keyword_operand(self) -> Expr:
        token = self.token
        if token.value in ("this", "super"):
            if self.values[self.at + 1] == "(":
                return self._parse_call(token.position, None)
            self.advance()
            return tree.This(token.position, token.end, token.value == "super")
        if token.value == "new":
            return self.parse_creator(token.position, None)
        if token.value == "switch":
            return self.parse_switch(is_expression=True)
        if token.value == "<" and self.values[self.after_type_arguments(self.at)] in ("this", "super"):
            self.parse_type_arguments()
            return self._parse_call(token.position, None)
        if isinstance(token, Informal):
            self.advance()
            return tree.Opaque(token.position, token.end, "an informal description")
        if type(token) is BasicType and token.value[0] == "\\" and self.values[self.at + 1] == ".":
            self.advance()
            return tree.Name(token.position, token.end, token.value)
        after = self.at + 1 if token.value == "void" else self.after_type(self.at)
        if not after or self.values[after] not in (".", "::"):
            self.expected("an expression")
        return self._parse_type_operand()

    def _parse_type_operand(self) -> Expr:
        """A type that no expression looks like, before `.class` or `::`."""
        type_name = self.parse_result_type()
        if self.value == "::":
            return self._parse_method_reference(type_name.start)
        self.accept(".", "class")
        return tree.Opaque(type_name.start, self.last_end, "a class literal")

    def _parse_method_reference(self, start: int) -> Expr:
        self.advance()
        if self.value == "<":
            self.parse_type_arguments()
        if not self.skip("new"):
            self.parse_identifier()
        return tree.Opaque(start, self.last_end, "a method reference")

    def _parse_call(self, start: int, target: Expr | None) -> Expr:
        name = self.advance().value
        arguments = self.parse_arguments()
        return tree.Call(start, self.last_end, target, name, arguments)

    def parse_arguments(self) -> list[Expr]:
        self.expect("(")
        self.descend()
        in_case_label, self.in_case_label = self.in_case_label, False
        arguments = [] if self.value == ")" else self.parse_expression_list()
        self.in_case_label = in_case_label
        self.depth -= 1
        self.expect(")")
        return arguments

    def parse_selector(self, target: Expr) -> Expr:
        if self.value == "::":
            return self._parse_method_reference(target.start)
        token = self.advance()
        if token.value == "[":
            return self._parse_index(target)
        if token.value == ".":
            return self._parse_after_dot(target)
        return tree.Increment(target.start, token.end, token.value, token.position, target, False)

    def _parse_index(self, array: Expr) -> Expr:
        if self.token.jml and self.skip("*"):
            return tree.Slice(array.start, self.expect("]").end, array, None, None)
        low = None if self.value == ".." else self.parse_nested_expression()
        if low and self.value != "..":
            return tree.Index(array.start, self.expect("]").end, array, low)
        self.advance()
        high = None if self.value == "]" or self.skip("*") else self.parse_nested_expression()
        return tree.Slice(array.start, self.expect("]").end, array, low, high)

    def _parse_after_dot(self, target: Expr) -> Expr:
        if self.value == "<":
            self.parse_type_arguments()
        token = self.token
        is_call = self.values[self.at + 1] == "("
        if is_call and (type(token) is Identifier or token.value == "super"):
            return self._parse_call(target.start, target)
        if type(token) is Identifier or (token.jml and token.value == "*"):
            self.advance()
            return tree.Select(target.start, token.end, target, token.value)
        if token.value == "new":
            return self.parse_creator(target.start, target)
        if token.value not in ("class", "this", "super") or not (qualifier := _dotted_name(target)):
            self.expected("a name")
        self.advance()
        if token.value == "class":
            return tree.Opaque(target.start, token.end, "a class literal")
        return tree.This(target.start, token.end, token.value == "super", qualifier)

    def parse_creator(self, start: int, outer: Expr | None) -> Expr:
        self.advance()
        if self.value == "<":
            self.parse_type_arguments()
        type_name = self.parse_element_type()
        if self.values[self.after_modifiers(self.at)] == "[":
            return self._parse_new_array(start, type_name)
        if self.value == "{" and self.token.jml:
            self.advance()
            self.parse_variable_name(self.parse_type(), frozenset())
            self.expect("|")
            self.parse_nested_expression()
            return tree.Opaque(start, self.expect("}").end, "a set comprehension")
        arguments = self.parse_arguments()
        if self.value != "{":
            return tree.New(start, self.last_end, type_name, arguments, outer)
        self.skip_anonymous_body()
        return tree.Opaque(start, self.last_end, "an anonymous class")

    def _parse_new_array(self, start: int, type_name: tree.TypeName) -> Expr:
        sizes = []
        while self.values[bracket := self.after_modifiers(self.at)] == "[" and self.values[bracket + 1] != "]":
            self.seek(bracket + 1)
            sizes.append(self.parse_nested_expression())
            self.expect("]")
        type_name.dimensions = len(sizes)
        type_name = self.parse_dimensions(type_name, after_name=bool(sizes))
        init = None if sizes else self.parse_array_initializer()
        return tree.NewArray(start, self.last_end, type_name, sizes, init)


def _dotted_name(expression: Expr) -> str | None:
    names = []
    while isinstance(expression, tree.Select):
        names.append(expression.name)
        expression = expression.target
    return ".".join([expression.name, *reversed(names)]) if isinstance(expression, tree.Name) else None
