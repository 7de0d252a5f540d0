"""The parser's layer for types, modifiers and variables, with the look-ahead that tells them from expressions."""

from __future__ import annotations

from typing import Any

from javalang.tokenizer import BasicType, Identifier, Keyword, Modifier

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.tokens import JML_END, JML_START
from locfaults.java.tree import TypeName, Variable

_ANNOTATION_STARTS = ("@", JML_START)
_IN_TYPE_ARGUMENTS = {",", ".", "?", "[", "]", "extends", "super", JML_START, JML_END}
_AFTER_JML_MODIFIER = {JML_END, "@", "<", ";", "{|", "|}"}
_AFTER_SEALED = {"class", "interface", "@", JML_START, *Modifier.VALUES}
_MOST_QUALIFIERS = 40
_LONGEST_LOOK = 400
"""How many steps a look-ahead takes, so that a long row of `a < b` or of modifiers is not read again and again."""


class TypeParser(Cursor):
    # Looking ahead

    def modifier_length(self, index: int) -> int:
        """How many tokens the modifier at `index` has; 0 if there is none. An annotation is none."""
        token = self.stream[index]
        if type(token) is Modifier:
            return 1
        value = token.value
        if token.jml and value in vocabulary.MODIFIERS:
            after = self.stream[index + 1]
            return isinstance(after, Identifier | Keyword) or after.value in _AFTER_JML_MODIFIER
        if value == "sealed":
            return self.values[index + 1] in _AFTER_SEALED
        if value == "non" and self.values[index + 1 : index + 3] == ["-", "sealed"]:
            return 3 if self.values[index + 3] in _AFTER_SEALED else 0
        return 0

    def after_modifiers(self, index: int) -> int:
        """The index past modifiers, annotations and the comment marks around JML's modifiers."""
        values = self.values
        for _ in range(_LONGEST_LOOK):
            if values[index] == "@" and self.is_name(index + 1):
                index += 2
                while values[index] == "." and self.is_name(index + 1):
                    index += 2
                if values[index] == "(":
                    index = self.after_brackets(index)
            elif length := self.modifier_length(index) or self._is_modifier_boundary(index):
                index += length
            else:
                break
        return index

    def _is_modifier_boundary(self, index: int) -> bool:
        if self.values[index] == JML_START:
            return self.values[index + 1] == "@" or self.modifier_length(index + 1) > 0
        return self.values[index] == JML_END and (
            self.modifier_length(index - 1) > 0 or self.values[index - 1] in vocabulary.ANNOTATIONS
        )

    def after_type(self, index: int) -> int:
        """The index past the type that starts at `index`; 0 if none does."""
        values = self.values
        if type(self.stream[index]) is BasicType:
            index += 1
        else:
            for _ in range(_MOST_QUALIFIERS):
                if not self.is_name(index):
                    return 0
                index += 1
                if values[index] == "<" and not (index := self.after_type_arguments(index)):
                    return 0
                if values[index] != ".":
                    break
                index = self.after_modifiers(index + 1)
        while True:
            bracket = self.after_modifiers(index) if values[index] in _ANNOTATION_STARTS else index
            if values[bracket] != "[" or values[bracket + 1] != "]":
                return index
            index = bracket + 2

    def after_type_arguments(self, index: int) -> int:
        depth = 0
        for _ in range(_LONGEST_LOOK):
            value = self.values[index]
            if value == "@":
                index = max(self.after_modifiers(index), index + 1)
                continue
            if value in ("<", ">"):
                depth += 1 if value == "<" else -1
                if not depth:
                    return index + 1
            elif value not in _IN_TYPE_ARGUMENTS and type(self.stream[index]) not in (Identifier, BasicType):
                break
            index += 1
        return 0

    def is_variable(self, index: int) -> bool:
        """Whether a type and then a name start at `index`."""
        after = self.after_type(index)
        return after > 0 and self.is_name(after)

    # Modifiers

    def parse_modifiers(self) -> frozenset[str]:
        modifiers: set[str] = set()
        while True:
            if self._is_modifier_boundary(self.at):
                self.advance()
            elif not self.parse_modifier(modifiers):
                return frozenset(modifiers)

    def parse_modifier(self, modifiers: set[str]) -> bool:
        """Add one modifier or annotation to `modifiers`, if one is next."""
        if length := self.modifier_length(self.at):
            modifiers.add("".join(self.values[self.at : self.at + length]))
            self.seek(self.at + length)
        elif self.value == "@" and self.is_annotation():
            name = self.parse_annotation().name.rpartition(".")[2]
            if name in vocabulary.ANNOTATIONS:
                modifiers.add(vocabulary.ANNOTATIONS[name])
        else:
            return False
        return True

    def parse_element_value(self) -> Any:
        self.descend()
        value = super().parse_element_value()
        self.depth -= 1
        return value

    # Types

    def parse_type(self) -> TypeName:
        type_name = self.parse_element_type()
        return self.parse_dimensions(type_name) if self.value in ("[", "@", JML_START) else type_name

    def parse_result_type(self) -> TypeName:
        if self.value != "void":
            return self.parse_type()
        token = self.advance()
        return TypeName(token.position, token.end, "void")

    def parse_element_type(self) -> TypeName:
        """A type without its brackets."""
        token = self.token
        if type(token) is BasicType:
            self.advance()
            return TypeName(token.position, token.end, token.value)
        modifiers = self.parse_modifiers()
        start = self.token.position
        arguments: tuple[TypeName, ...] = ()
        if type(self.token) is BasicType:
            name = self.advance().value
        elif type(self.token) is Identifier:
            name, arguments = self._parse_class_name()
            while self.skip("."):
                modifiers |= self.parse_modifiers()
                last, arguments = self._parse_class_name()
                name += "." + last
        else:
            self.expected("a type")
        return _with_nullness(TypeName(start, self.last_end, name, arguments=arguments), modifiers)

    def _parse_class_name(self) -> tuple[str, tuple[TypeName, ...]]:
        name = self.parse_identifier()
        return name, tuple(self.parse_type_arguments_or_diamond()) if self.value == "<" else ()

    def parse_dimensions(self, element: TypeName, *, after_name: bool = False) -> TypeName:
        """`element` with the brackets that come next. Those after a name are no part of the type's text."""
        while True:
            bracket = self.after_modifiers(self.at) if self.value in _ANNOTATION_STARTS else self.at
            if self.values[bracket] != "[" or self.values[bracket + 1] != "]":
                return element
            modifiers = self.parse_modifiers()
            self.accept("[", "]")
            end = element.end if after_name else self.last_end
            array = TypeName(
                element.start, end, element.name, element.dimensions + 1, element.nullness, element.arguments
            )
            element = _with_nullness(array, modifiers)

    def parse_type_list(self, separator: str = ",") -> list[TypeName]:
        types = [self.parse_type()]
        while self.skip(separator):
            types.append(self.parse_type())
        return types

    def parse_type_argument(self) -> TypeName:
        self.descend()
        self.parse_modifiers()
        argument = TypeName(self.token.position, self.token.end, "?")
        if not self.skip("?") or self.skip("extends"):
            argument = self.parse_type()
        elif self.skip("super"):
            self.parse_type()
        self.depth -= 1
        return argument

    def parse_type_parameter(self) -> tuple[str, TypeName | None]:
        self.parse_modifiers()
        name = self.parse_identifier()
        return name, self.parse_type_list("&")[0] if self.skip("extends") else None

    def parse_optional_type_parameters(self) -> dict[str, TypeName | None]:
        return dict(self.parse_type_parameters()) if self.value == "<" else {}

    # Variables

    def parse_variable_name(self, type_name: TypeName, modifiers: frozenset[str]) -> Variable:
        start = self.token.position
        name = self.parse_identifier()
        if self.value == "[":
            type_name = self.parse_dimensions(type_name, after_name=True)
        return Variable(start, self.last_end, name, type_name, modifiers)

    def parse_formal_parameters(self) -> list[Variable]:
        self.expect("(")
        parameters: list[Variable] = []
        while self.value != ")":
            modifiers = self.parse_modifiers()
            type_name = self.parse_type()
            modifiers |= self.parse_modifiers()
            if self.skip("..."):
                type_name.dimensions += 1
                type_name.end = self.last_end
                modifiers |= {"varargs"}
            # A receiver parameter only carries annotations.
            if not (self.skip("this") or self.try_accept(Identifier, ".", "this")):
                parameters.append(self.parse_variable_name(type_name, modifiers))
            if not self.skip(","):
                break
            if self.value == ")":
                self.expected("a parameter")
        self.expect(")")
        return parameters


def _with_nullness(type_name: TypeName, modifiers: frozenset[str]) -> TypeName:
    if "nullable" in modifiers:
        type_name.nullness = "nullable"
    elif "non_null" in modifiers and not type_name.nullness:
        type_name.nullness = "non_null"
    return type_name
