"""The parser's layer that finds its way after an error: `end_of_broken_member`.

Braces cannot be trusted in half-typed code, so it also goes by indentation and by how a member starts.
"""

from __future__ import annotations

from functools import cached_property

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.headers import HeaderParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START

_MEMBER_MODIFIERS = {"public", "protected", "private", "static", "abstract", "native"}
_MEMBER_JML = {*vocabulary.METHOD_CLAUSES, *vocabulary.CLASS_CLAUSES, *vocabulary.HEADINGS, "also", "model"}
_LONGEST_HEADER = 400
"""How many tokens to search for the rest of a header."""


class RecoveringParser(HeaderParser):
    @cached_property
    def surplus_braces(self) -> int:
        """How many more `}` than `{` the file has, less those that have been reported."""
        return self.values.count("}") - self.values.count("{")

    def indentation(self, index: int) -> int:
        """That of the line where the token at `index` starts."""
        position = self.stream[index].position
        column = self.source.position(position)[1]
        margin = self.source.text[position - column + 1 : position - column + 1 + min(column - 1, 200)]
        return len(margin[: len(margin) - len(margin.lstrip())].expandtabs(4))

    def end_of_broken_member(self, first: int, class_indentation: int) -> int:
        """The index after the member whose type, name or keyword is at `first`."""
        if self.stream[first].jml:
            return self._end_of_jml_member(first)
        indentation = self.indentation(first)
        is_indented = indentation > class_indentation
        depth = 0
        index = first
        while (value := self.values[index]) != END_OF_FILE:
            if index > first and self.starts_line(index):
                here = self.indentation(index)
                if value == "}" and (here < indentation if is_indented else depth <= 0):
                    if depth <= 0 or self.surplus_braces < 0:
                        break
                elif (here <= indentation or depth <= 0) and self.starts_member(index):
                    break
            if value == JML_START:
                index = self.values.index(JML_END, index)
            depth += (value == "{") - (value == "}")
            index += 1
            if depth <= 0 and value in (";", "}") and not self._continues_member(index, indentation, is_indented):
                break
            if depth <= 0 and self.values[index] == "}" and not self.starts_line(index) and self.surplus_braces <= 0:
                break
        return index

    def _continues_member(self, index: int, indentation: int, is_indented: bool) -> bool:
        """Whether the token after what looks like the end of a member still belongs to it."""
        if self.values[index] == END_OF_FILE or self.starts_member(index):
            return False
        if self.values[index] == "}":
            return self.surplus_braces > 0 and is_indented and self.indentation(index) >= indentation
        if not self.starts_line(index) or not is_indented:
            return self.surplus_braces > 0 or self.values[index] in (";", ",", ")")
        return self.indentation(index) > indentation

    def _end_of_jml_member(self, index: int) -> int:
        depth = 0
        while (value := self.values[index]) not in (JML_END, END_OF_FILE):
            depth += (value == "{") - (value == "}")
            index += 1
            if depth <= 0 and value in (";", "}") and (self.is_jml_keyword(index) or self.modifier_length(index)):
                break
        return index

    def starts_member(self, index: int) -> bool:
        """Whether what starts at `index` can be a member of a class, and hardly a statement."""
        if self.values[index] == JML_START:
            end = self.values.index(JML_END, index)
            word = self.values[self.after_modifiers(index)]
            if vocabulary.KEYWORDS.get(word) in vocabulary.CLASS_CLAUSES or "model" in self.values[index:end]:
                return True
            words = {vocabulary.KEYWORDS.get(value, value) for value in self.values[index:end]}
            is_statement = vocabulary.KEYWORDS.get(word) in vocabulary.STATEMENTS and not words & _MEMBER_JML
            return not is_statement and self.starts_member(end + 1)
        after = self.after_modifiers(index)
        if _MEMBER_MODIFIERS.intersection(self.values[index:after]) or self.values[after] == "void":
            return True
        if self.values[after] == "<":
            after = self._after_type_parameters(after)
        name = after + 1 if self.values[after] == "void" else self.after_type(after)
        if name and self.is_name(name) and self.values[name + 1] == "(":
            return True
        if self.is_name(after) and self.values[after + 1] == "(":
            rest = self.values[after : after + _LONGEST_HEADER]
            return ")" in rest and self.values[after + rest.index(")") + 1] in ("{", "throws")
        return self.starts_class(after)

    def _after_type_parameters(self, index: int) -> int:
        depth = 0
        for offset, value in enumerate(self.values[index : index + _LONGEST_HEADER], 1):
            depth += (value == "<") - (value == ">")
            if not depth:
                return index + offset
        return index

    def holds_jml(self, first: int, end: int) -> bool:
        """Whether these tokens have JML other than modifiers."""
        return any(
            self.values[index] == JML_START and self.stream[self.after_modifiers(index)].jml
            for index in range(first, end)
        )

    def check_closing_brace(self, first: int, class_indentation: int) -> None:
        """After a body that was read without an error: fail if it is where the file's braces go wrong."""
        if not self.surplus_braces or (self.token.jml and self.value != JML_START):
            return
        closing = self.at - 1
        indentation = self.indentation(first)
        if self.surplus_braces < 0:
            if self.starts_line(closing) and self.indentation(closing) <= class_indentation < indentation:
                self.expected("`}`")
        elif indentation > class_indentation and self._continues_member(self.at, indentation, True):
            extra = self.at if self.value == "}" else closing
            self.illegal("The braces do not match here: there is one `}` too many, or a `{` is missing.", extra)
