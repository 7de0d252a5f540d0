"""The parser's layer that finds its way after an error: `end_of_broken_member` and `check_closing_brace`.

Braces cannot be trusted in half-typed code, so it also goes by indentation and by how a member starts.
"""

from __future__ import annotations

from functools import cached_property

from javalang.tokenizer import Operator

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.headers import HeaderParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START

_MEMBER_MODIFIERS = {"public", "protected", "private", "static", "abstract", "native"}
_MEMBER_JML = {*vocabulary.METHOD_CLAUSES, *vocabulary.CLASS_CLAUSES, *vocabulary.HEADINGS, "also"}
_BODY_JML = vocabulary.STATEMENTS | vocabulary.LOOP_CLAUSES
_STATEMENT_WORDS = {"if", "else", "for", "while", "do", "switch", "try", "return", "throw", "assert", "this", "super"}
_EFFECTS = Operator.ASSIGNMENT | Operator.POSTFIX
_AFTER_PARAMETERS = {"{", ";", "throws", JML_START}
_WIDEST_MARGIN = 200


class RecoveringParser(HeaderParser):
    @cached_property
    def surplus_braces(self) -> int:
        """How many more `}` than `{` the file has, less those that have been reported."""
        return self.values.count("}") - self.values.count("{")

    def indentation(self, index: int) -> int:
        """That of the line where the token at `index` starts."""
        position = self.stream[index].position
        line_start = position - self.source.position(position)[1] + 1
        margin = self.source.text[line_start : min(position, line_start + _WIDEST_MARGIN)]
        return len(margin[: len(margin) - len(margin.lstrip())].expandtabs(4))

    def end_of_broken_member(self, first: int, class_indentation: int) -> int:
        """The index after the member whose type, name or keyword is at `first`."""
        if self.stream[first].jml:
            return self._end_of_jml_member(first)
        indentation = self.indentation(first)
        has_own_class = False
        depth = 0
        index = first
        while (value := self.values[index]) != END_OF_FILE:
            has_own_class |= self._opens_anonymous_class(index) or (depth > 0 and self.starts_class(index))
            if index > first and value == "}":
                if self._closes_class(index, depth, indentation, class_indentation):
                    break
            elif index > first and self.starts_line(index):
                may_nest = depth > 0 and (has_own_class or self.surplus_braces >= 0)
                is_nested = may_nest and self.indentation(index) > indentation
                if not is_nested and (start := self._member_within(index)):
                    return start
                if depth == 0 and self._starts_next_field(index, indentation):
                    break
            depth += (value == "{") - (value == "}")
            index = self.after_jml(index) if value == JML_START else index + 1
            if depth <= 0 and value in (";", "}") and not self._goes_on(index, depth, indentation):
                break
        return index

    def _starts_next_field(self, index: int, indentation: int) -> bool:
        if self.surplus_braces > 0 or self.values[index - 1] in ("(", ",") or self.indentation(index) > indentation:
            return False
        return self.is_variable(self.after_modifiers(index))

    def _opens_anonymous_class(self, index: int) -> bool:
        after = self.after_type(index + 1) if self.values[index] == "new" else 0
        return after > 0 and self.values[after] == "(" and self.values[self.after_brackets(after)] == "{"

    def _closes_class(self, index: int, depth: int, indentation: int, class_indentation: int) -> bool:
        """Whether the `}` at `index` is that of the class, when `depth` braces of the member are open."""
        if self.starts_line(index) and indentation > class_indentation:
            return self.indentation(index) <= class_indentation and (depth <= 0 or self.surplus_braces < 0)
        if self.surplus_braces < 0 and depth > 0:
            return self.values[index + 1] == END_OF_FILE
        return depth + self.surplus_braces <= 0

    def _goes_on(self, index: int, depth: int, indentation: int) -> bool:
        """Whether the member goes on at `index`, though its braces are closed."""
        if self.starts_member(index):
            return False
        if depth + self.surplus_braces > 0 or self._starts_statement(index):
            return True
        if not self.starts_line(index):
            return not (self.values[index - 1] == ";" and self.is_variable(index))
        return self.indentation(index) > indentation and not self.is_variable(index)

    def _starts_statement(self, index: int) -> bool:
        if self.values[index] == JML_START:
            return vocabulary.KEYWORDS.get(self.values[index + 1]) in _BODY_JML
        return self.values[index] in _STATEMENT_WORDS or (self.is_name(index) and self.values[index + 1] in _EFFECTS)

    def _end_of_jml_member(self, index: int) -> int:
        depth = 0
        while (value := self.values[index]) not in (JML_END, END_OF_FILE):
            depth += (value == "{") - (value == "}")
            index += 1
            if depth <= 0 and value in (";", "}") and (self.is_jml_keyword(index) or self.modifier_length(index)):
                break
        return index

    def _member_within(self, index: int) -> int:
        """Where a member starts, at `index` or in the JML there; 0 if none does."""
        if self.values[index] != JML_START or not self._starts_statement(index):
            return index if self.starts_member(index) else 0
        # With no `}` between them, a method's last JML statement and the next contract are one piece of JML.
        after = self.after_jml(index)
        if self.starts_member(after):
            for inner in range(index + 2, after):
                if self.starts_line(inner) and self._jml_word(inner) in _MEMBER_JML:
                    return inner
        return 0

    def _jml_word(self, index: int) -> str | None:
        return vocabulary.KEYWORDS.get(self.values[self.after_modifiers(index)])

    def starts_member(self, index: int) -> bool:
        """Whether what starts at `index` can be a member of a class, and hardly a statement."""
        after = self.after_modifiers(index)
        modifiers = self.values[index:after]
        if _MEMBER_MODIFIERS.intersection(modifiers) or "model" in modifiers or self.values[after] == "void":
            return True
        if self.stream[after].jml:
            word = self._jml_word(after + (self.values[after] == JML_START))
            if word in vocabulary.CLASS_CLAUSES:
                return True
            end = self.after_jml(after)
            return word not in _BODY_JML and ("model" in self.values[after:end] or self.starts_member(end))
        if self.values[after] == "<":
            after = self.after_type_arguments(after) or after
        name = after + 1 if self.values[after] == "void" else self.after_type(after)
        if name and self.is_name(name) and self.values[name + 1] == "(":
            return self.values[after] != "yield" and self.values[self.after_brackets(name + 1)] in _AFTER_PARAMETERS
        if self.is_name(after) and self.values[after + 1] == "(":
            return self.values[self.after_brackets(after + 1)] in ("{", "throws")
        return self.starts_class(after)

    def holds_jml(self, first: int, end: int) -> bool:
        """Whether these tokens have JML other than modifiers."""
        return self.stream[first].jml or any(
            self.values[index] == JML_START and self.stream[self.after_modifiers(index)].jml
            for index in range(first, end)
        )

    def check_closing_brace(self, first: int, class_indentation: int) -> None:
        """After a body that was read without an error: fail if it is where the file's braces go wrong."""
        if not self.surplus_braces or self.stream[first].jml:
            return
        closing = self.at - 1
        indentation = self.indentation(first)
        if self.surplus_braces < 0:
            if self.starts_line(closing) and self.indentation(closing) <= class_indentation < indentation:
                self.expected("`}`")
        elif self._starts_statement(self.at) or self._is_closed_early(indentation, class_indentation):
            extra = self.at if self.value == "}" else closing
            self.illegal("The braces do not match here: there is one `}` too many, or a `{` is missing.", extra)

    def _is_closed_early(self, indentation: int, class_indentation: int) -> bool:
        if self.value == END_OF_FILE or self.starts_member(self.at) or indentation <= class_indentation:
            return False
        if self.value == "}":
            return self.indentation(self.at) >= indentation
        return self.indentation(self.at - 1) > indentation
