"""The parser's layer for operators, Java's and JML's alike: `parse_expression`.

Only the tokens of a JML comment include JML's operators and words, so the grammar needs no modes. It climbs
precedences and looks ahead, and never goes back.
"""

from __future__ import annotations

from abc import abstractmethod

from javalang.parser import Parser
from javalang.tokenizer import BasicType, Identifier, Keyword, Literal, Operator

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.tokens import Informal
from locfaults.java.syntax.typenames import TypeParser
from locfaults.java.tree import Expr

_EQUIVALENCE, _IMPLICATION = 1, 2
_LEVELS: dict[str, int] = {
    operator: level
    for level, operators in enumerate([("<==>", "<=!=>"), ("==>", "<=="), *Parser.operator_precedence], _EQUIVALENCE)
    for operator in operators
}
_LEVELS["<:"] = _LEVELS["<:="] = _LEVELS["<"]
_OPERAND_STARTS = {"(", "!", "~", "this", "super", "new", "switch"}
_AFTER_NAME = {*_LEVELS, *Operator.ASSIGNMENT, *Operator.POSTFIX, ".", "[", "?", ")", ",", ":"} - {"+", "-"}
_SURE_KEYWORDS = {
    *("requires", "ensures", "assignable", "signals", "diverges", "invariant", "constraint", "initially", "axiom"),
    *("loop_invariant", "maintaining", "maintains", "decreases", "decreasing", "assert", "assume"),
    *("unreachable", "reachable", "halt"),
}
"""Keywords even before `(`, `+`, `-` or `;`, where the other words are more likely names."""


class ExpressionParser(TypeParser):
    in_case_label = False
    """There, an arrow ends the label and starts no lambda."""

    @abstractmethod
    def parse_primary(self) -> Expr:
        """An operand with its selectors and postfix operators."""

    @abstractmethod
    def parse_block(self) -> tree.Block: ...

    def parse_expression(self) -> Expr:
        target = self._parse_binary(_EQUIVALENCE)
        if self.value == "?":
            return self._parse_conditional(target)
        if self.value not in Operator.ASSIGNMENT:
            return target
        operator = self.advance()
        value = self._parse_link()
        return tree.Assign(target.start, value.end, operator.value, operator.position, target, value)

    def parse_expressionl(self) -> Expr:
        """What javalang calls for the value of an annotation."""
        return self.parse_expression()

    def parse_nested_expression(self) -> Expr:
        self.descend()
        expression = self.parse_expression()
        self.depth -= 1
        return expression

    def parse_expression_list(self) -> list[Expr]:
        expressions = [self.parse_expression()]
        while self.skip(","):
            expressions.append(self.parse_expression())
        return expressions

    def _parse_link(self) -> Expr:
        """The right side of an operator that associates to the right."""
        self.links += 1
        self.check_chain(self.links)
        expression = self.parse_expression()
        self.links -= 1
        return expression

    def _parse_conditional(self, condition: Expr) -> Expr:
        self.advance()
        then = self.parse_nested_expression()
        self.expect(":")
        otherwise = self._parse_link()
        return tree.Conditional(condition.start, otherwise.end, condition, then, otherwise)

    def _parse_binary(self, lowest: int) -> Expr:
        left = self.parse_unary()
        operands = 1
        while level := _LEVELS.get(self.value):
            operator, length = self.value, 1
            if operator == ">":
                length = self._adjacent_angles()
                operator *= length
                level = _LEVELS[operator]
            if level < lowest:
                break
            if level == _IMPLICATION:
                left = self._parse_implications(left)
                continue
            operands += 1
            self.check_chain(operands)
            position = self.token.position
            self.seek(self.at + length)
            if operator == "instanceof":
                left = self._parse_instanceof(left)
                continue
            right = self._parse_binary(level + 1)
            left = tree.Binary(left.start, right.end, operator, position, left, right)
        return left

    def _adjacent_angles(self) -> int:
        """javalang leaves `>>` and `>>>` in pieces, because they may close type arguments."""
        length = 1
        while length < 3 and (piece := self.look(length)).value == ">" and piece.position == self.look(length - 1).end:
            length += 1
        return length

    def _parse_implications(self, first: Expr) -> Expr:
        operator = self.value
        operands, positions = [first], []
        while _LEVELS.get(self.value) == _IMPLICATION:
            if self.value != operator:
                self.illegal("`==>` and `<==` cannot be mixed without parentheses.")
            positions.append(self.advance().position)
            operands.append(self._parse_binary(_IMPLICATION + 1))
            self.check_chain(len(operands))
        if operator == "<==":
            for position, right in zip(positions, operands[1:], strict=True):
                first = tree.Binary(first.start, right.end, operator, position, first, right)
            return first
        last = operands.pop()
        for position, left in zip(reversed(positions), reversed(operands), strict=True):
            last = tree.Binary(left.start, last.end, operator, position, left, last)
        return last

    def _parse_instanceof(self, operand: Expr) -> Expr:
        type_name = self.parse_type()
        if self.value == "(":
            self.parse_pattern_rest()
            return tree.Opaque(operand.start, self.last_end, "a record pattern")
        is_bound = self.is_name(self.at) and not (self.starts_line(self.at) and self.is_jml_keyword(self.at))
        binding = self.parse_identifier() if is_bound else None
        return tree.InstanceOf(operand.start, self.last_end, operand, type_name, binding)

    def parse_pattern_rest(self) -> None:
        """What follows the type of a pattern: a name, or a record's components."""
        if not self.skip("("):
            self.parse_identifier()
            return
        self.descend()
        while self.value != ")":
            if not self.skip("_"):
                self.parse_type()
                self.parse_pattern_rest()
            if not self.skip(","):
                break
        self.expect(")")
        self.depth -= 1

    def parse_unary(self) -> Expr:
        value = self.value
        if value in Operator.PREFIX:
            start = self.advance().position
            operand = self._parse_operand()
            if value in Operator.POSTFIX:
                return tree.Increment(start, operand.end, value, start, operand, True)
            return tree.Unary(start, operand.end, value, operand)
        if value == "(":
            after = self.after_type(self.after_modifiers(self.at + 1))
            if self._is_lambda(after):
                return self._parse_lambda()
            if after and self._is_cast(after):
                return self._parse_cast()
        elif self.values[self.at + 1] == "->" and self.is_name(self.at) and not self.in_case_label:
            return self._parse_lambda()
        elif value in vocabulary.QUANTIFIERS and self.values[self.at + 1] != "(":
            return self._parse_quantifier()
        return self.parse_primary()

    def _parse_operand(self) -> Expr:
        self.descend()
        operand = self.parse_unary()
        self.depth -= 1
        return operand

    # Casts and lambdas

    def _is_lambda(self, after_type: int) -> bool:
        """At a `(`, where `after_type` is the index past the type or the name that follows it, or 0."""
        if not after_type:
            return self.values[self.at + 1] == ")" and self.values[self.at + 2] == "->"
        after = self.values[after_type]
        if after == ")":
            return self.values[after_type + 1] == "->" and not self.in_case_label
        if after not in (",", "...") and not self.is_name(after_type):
            return False
        return self.values[self.after_brackets(self.at)] == "->"

    def _parse_lambda(self) -> Expr:
        start = self.token.position
        if self.value != "(":
            self.advance()
        elif self.is_name(self.at + 1) and self.values[self.at + 2] in (",", ")"):
            self.advance()
            self.parse_qualified_identifier_list()
            self.expect(")")
        else:
            self.parse_formal_parameters()
        self.expect("->")
        body = self.parse_block() if self.value == "{" else self.parse_nested_expression()
        return tree.Opaque(start, body.end, "a lambda")

    def _is_cast(self, after_type: int) -> bool:
        is_primitive = type(self.stream[after_type - 1]) is BasicType
        while after_type and self.values[after_type] == "&":
            after_type = self.after_type(after_type + 1)
        if not after_type or self.values[after_type] != ")":
            return False
        # `(a) - b` is a subtraction, and `(int) - b` a cast.
        return is_primitive or (self._starts_operand(after_type + 1) and not self.is_jml_keyword(after_type + 1))

    def _starts_operand(self, index: int) -> bool:
        token = self.stream[index]
        return token.value in _OPERAND_STARTS or isinstance(token, Identifier | Literal | BasicType | Informal)

    def _parse_cast(self) -> Expr:
        start = self.advance().position
        types = self.parse_type_list("&")
        self.expect(")")
        operand = self._parse_operand()
        if len(types) > 1:
            return tree.Opaque(start, operand.end, "a cast to several types")
        return tree.Cast(start, operand.end, types[0], operand)

    # JML

    def is_jml_keyword(self, index: int) -> bool:
        """Whether a JML keyword or modifier is at `index`, and not a variable or a method of the same name."""
        value = self.values[index]
        if not self.stream[index].jml or not (value in vocabulary.KEYWORDS or value in vocabulary.MODIFIERS):
            return False
        after = self.values[index + 1]
        if after in ("(", "+", "-", ";"):
            return value in _SURE_KEYWORDS
        return after not in _AFTER_NAME

    def _parse_quantifier(self) -> Expr:
        is_enclosed = self.values[self.at - 1] == "("
        keyword = self.advance()
        self.descend()
        variables = self.parse_variables(self.parse_modifiers())
        while self.skip(","):
            variables += self.parse_variables(self.parse_modifiers())
        self.expect(";")
        self.skip(";")
        guard, body = None, self.parse_expression()
        if self.value == ";" and keyword.value != "\\let" and (is_enclosed or self.is_quantifier_body(self.at + 1)):
            self.advance()
            guard, body = body, self.parse_expression()
        self.depth -= 1
        return tree.Quantifier(keyword.position, body.end, keyword.value, variables, guard, body)

    def is_quantifier_body(self, index: int) -> bool:
        """Without parentheses, a `;` may end the quantifier's range or the whole clause."""
        value = self.values[index]
        if value in ("-", "+") or value[0] == "\\":
            return True
        if not self._starts_operand(index) or self.is_jml_keyword(index) or type(self.stream[index]) is BasicType:
            return False
        if value in vocabulary.KEYWORDS and self.values[index + 1] in ("(", "-"):
            return not self.starts_line(index) or self.stream[index + 1].position == self.stream[index].end
        # Two words in a row start no expression, and are likely a misspelled clause.
        after = self.stream[index + 1]
        is_word = isinstance(after, Identifier | Literal | Keyword) and after.value != "instanceof"
        return not (self.is_name(index) and is_word)

    # Variables, which quantifiers declare too

    def parse_variables(self, modifiers: frozenset[str], type_name: tree.TypeName | None = None) -> list[tree.Variable]:
        """A type, unless it is given, and its declarators. Stops at a comma that another type follows."""
        type_name = type_name or self.parse_type()
        variables = []
        while True:
            variable = self.parse_variable_name(type_name, modifiers)
            if self.skip("="):
                variable.init = self.parse_variable_initializer()
                variable.end = variable.init.end
            variables.append(variable)
            if self.value != "," or (self.token.jml and self.is_variable(self.at + 1)):
                return variables
            self.advance()

    def parse_variable_initializer(self) -> Expr:
        return self.parse_array_initializer() if self.value == "{" else self.parse_expression()

    def parse_array_initializer(self) -> tree.ArrayInit:
        start = self.expect("{").position
        self.descend()
        items = []
        if not self.skip(","):
            while self.value != "}":
                items.append(self.parse_variable_initializer())
                if not self.skip(","):
                    break
        self.depth -= 1
        return tree.ArrayInit(start, self.expect("}").end, items)
