"""`argument_rows`: the arguments that the sources of a `@ParameterizedTest` give it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from locfaults.ir.sorts import Floating, Scalar
from locfaults.java import tree
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.semantic import constants, library, typed
from locfaults.java.semantic.annotated import Annotation, annotations_of
from locfaults.java.semantic.junit import PARAMS, full_name
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import ClassSymbol, Constant, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.types import BOOLEAN, CHAR, PRIMITIVES, Primitive, Type

Argument = Constant | FieldSymbol | None
"""A value of the parameter's type, or of the primitive type in its box. A field is an enum's constant."""

_CSV_SETTINGS = {"value", "textBlock", "delimiter", "delimiterString", "quoteCharacter", "nullValues", "emptyValue"}
_INTEGER = re.compile(r"[+-]?(?:0|[1-9][0-9]{0,18}|0[xX][0-9a-fA-F]{1,16})")
_DECIMAL = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|NaN|Infinity)")


def argument_rows(method: MethodSymbol) -> list[list[Argument]]:
    """Raises a `Refusal` for a source or a value that is not understood."""
    rows: list[list[Argument]] = []
    for annotation in annotations_of(method):
        package, _, name = full_name(annotation.name, method.file.unit).rpartition(".")
        if package == f"{PARAMS}.provider":
            rows += _Source(method, annotation).rows(name)
    if not rows:
        raise unsupported(method.span, "a parameterized test without a known source of arguments")
    for parameter in method.written_parameters:
        if any(each[0] == "@" for each in parameter.modifiers):
            raise unsupported(method.owner.at(parameter), "a parameter with an annotation")
    return rows


class _Source:
    def __init__(self, method: MethodSymbol, annotation: Annotation) -> None:
        self._parameters, self._elements, self._span = method.parameters, annotation.elements, annotation.span
        self._scope = Scope(method.owner, None, is_static=True)

    def rows(self, name: str) -> list[list[Argument]]:
        if not self._parameters:
            raise unsupported(self._span, "a source of arguments for a test without parameters")
        first, rows = self._parameters[0], list[list[Argument]]()
        match name:
            case "ValueSource":
                given = ((each, key) for key in self._elements for each in self._constants(key))
                rows = [[self._converted(each, PRIMITIVES.get(key.removesuffix("s")), first)] for each, key in given]
            case "EnumSource":
                rows = [[each] for each in self._enum_constants(first)]
            case "CsvSource" if self._elements.keys() <= _CSV_SETTINGS:
                lines = (zip(each, self._parameters, strict=False) for each in self._csv())
                rows = [[self._parsed(text, parameter) for text, parameter in each] for each in lines]
            case "NullSource" | "EmptySource" | "NullAndEmptySource":
                rows += [] if name == "EmptySource" else [[self._parsed(None, first)]]
                rows += [] if name == "NullSource" else [[self._parsed("", first)]]
            case _:
                raise unsupported(self._span, f"this `@{name}`")
        if any(len(each) < len(self._parameters) for each in rows):
            raise unsupported(self._span, "a row with fewer values than the test has parameters")
        return rows

    def _constants(self, key: str) -> list[typed.Expr]:
        found = [self._scope.expression(each) for each in self._elements.get(key, ())]
        for each in found:
            if each.constant is None:
                raise unsupported(each.span, f"the argument `{each.span.quote}`")
        return found

    def _texts(self, key: str) -> list[str]:
        return [constants.text(each.constant, each.type) or "" for each in self._constants(key)]

    def _converted(self, value: typed.Expr, given: Type | None, parameter: Local) -> Argument:
        """`given` is the primitive type that the source names."""
        if isinstance(value.constant, str):
            return self._parsed(value.constant, parameter)
        wanted = library.unboxed(parameter.type)
        if given and (wanted is given or (isinstance(parameter.type, Primitive) and _widens(given, wanted))):
            return constants.cast(constants.cast(value.constant, given), wanted)
        raise self._misfit(value.span.quote, parameter)

    def _parsed(self, text: str | None, parameter: Local) -> Argument:
        """As JUnit converts a string to the type of a parameter."""
        type = library.unboxed(parameter.type)
        if text is None and not isinstance(parameter.type, Primitive):
            return None
        if text is not None:
            with suppress(ValueError):
                return _from_text(text, type)
        raise self._misfit("null" if text is None else text, parameter)

    def _misfit(self, text: str, parameter: Local) -> Refusal:
        return unsupported(self._span, f"the value `{text}` for the parameter `{parameter.name}`")

    def _enum_constants(self, parameter: Local) -> list[FieldSymbol]:
        enum, names = parameter.type.sort, self._texts("names")
        mode = next(iter(self._elements.get("mode", ())), tree.Name(0, 0, "INCLUDE"))
        mode_name = mode.name if isinstance(mode, tree.Name | tree.Select) else ""
        is_plain = mode_name in ("INCLUDE", "EXCLUDE") and self._elements.keys() <= {"value", "names", "mode"}
        if not (isinstance(enum, ClassSymbol) and enum.is_enum and is_plain and {*names} <= {*enum.constants}):
            raise unsupported(self._span, "this `@EnumSource`")
        chosen = (each for each in enum.constants if not names or (each in names) == (mode_name == "INCLUDE"))
        return list(filter(None, map(enum.declared_field, chosen)))

    def _csv(self) -> Iterator[list[str | None]]:
        lines = [each for block in self._texts("textBlock") for each in block.splitlines()]
        lines = self._texts("value") + [each for each in lines if each.strip() and not each.lstrip().startswith("#")]
        delimiter = re.escape("".join(self._texts("delimiter") + self._texts("delimiterString")) or ",")
        quote, nulls = "".join(self._texts("quoteCharacter")) or "'", self._texts("nullValues")
        mark = re.escape(quote)
        space = rf"(?:(?!{delimiter})[\x00- ])*"
        cell = re.compile(rf"{space}(?:{mark}((?:[^{mark}]|{mark}{mark})*){mark}|(.*?)){space}({delimiter}|\Z)", re.S)
        for line in lines:
            row: list[str | None] = []
            for quoted, plain, end in (each.groups() for each in cell.finditer(line)):
                text = plain or None if quoted is None else quoted.replace(quote * 2, quote)
                row.append("".join(self._texts("emptyValue")) if text == "" else None if text in nulls else text)
                if not end:
                    break
            yield row


def _widens(given: Type, wanted: Type) -> bool:
    source, target = given.sort, wanted.sort
    if BOOLEAN in (given, wanted) or not (isinstance(source, Scalar) and isinstance(target, Scalar)):
        return False
    if isinstance(source, Floating):
        return isinstance(target, Floating) and target.covers(source)
    return isinstance(target, Floating) or target.covers(source)


def _from_text(text: str, type: Type) -> Argument:
    sort = type.sort
    if library.lang("String").is_subtype(sort):
        return text
    if isinstance(sort, ClassSymbol) and text in sort.constants:
        return sort.declared_field(text)
    if type is BOOLEAN and text.lower() in ("true", "false"):
        return int(text.lower() == "true")
    if type is CHAR and len(text) == 1:
        return ord(text)
    digits = text.replace("_", "")
    if isinstance(sort, Floating) and _DECIMAL.fullmatch(digits):
        return constants.cast(float(digits), type)
    is_integer = isinstance(sort, Scalar) and type not in (BOOLEAN, CHAR) and _INTEGER.fullmatch(digits)
    if is_integer and constants.cast(number := int(digits, 0), type) == number:
        return number
    raise ValueError(text)
