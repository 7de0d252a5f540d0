"""The JDK as syntax trees: `find` gives a class's signatures, and its model if it has one.

`signatures/` says what exists, so that every call of the JDK is typed as javac types it. `scripts/JdkSignatures.java`
writes those files. The models under `java/` say what the analyzed methods do, in Java:

- A model's arithmetic wraps, and none of its lines is blamed: what fails in it fails at the user's call.
- A method with the type `Element` stands for each of its overloads with a primitive type or `Object` there.
- A method that the JDK lacks is `private`, or a `helper` that only the library sees, or overrides an inherited one.
- If the header of a model says `extends` or `implements`, a method that it leaves out runs the inherited model.
- A class without a signature, in a file of its own or nested in a model, is one that only the library sees.
- `Exact` is an integer without bounds.
- An `assert` cuts short the runs with characters that the model does not know, and a call of its own native
  `coverOnly` those with other arguments that it does not cover.
- A `native` method has a rule or a Python function, which is registered with `lower/code/natives.py`.
"""

from __future__ import annotations

import os
import re
from functools import cache, cached_property

from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.source import Source

PATH = "<jdk>"
CONSTRUCTOR = "<init>"
FOLDER = os.path.dirname(__file__)

_HEADER = re.compile(r"^(?:\w+ )*?(?:class|interface) ([\w.]+)", re.MULTILINE)
_METHOD = re.compile(r"^\t(?:[^=(\n]* )?([\w$]+)\(.*", re.MULTILINE)
_FIELD = re.compile(r"^\t[^=(\n]* ([\w$]+)(?: = .*)?$", re.MULTILINE)


class Class:
    """Its members are parsed when they are asked for, since a program needs few of them."""

    def __init__(self, package: str, name: str, text: str) -> None:
        self.package, self.name = package, name
        self._simple_name = name.rpartition(".")[2]
        self._header, _, self._members = text.partition("\n")

    @cached_property
    def declaration(self) -> tree.Class:
        """Without members."""
        [parsed] = parse(Source(PATH, self._header.replace(self.name, self._simple_name, 1) + "{}")).classes
        parsed.modifiers |= set() if "protected" in parsed.modifiers else {"public"}
        return parsed

    @cached_property
    def _lines(self) -> dict[tuple[str, bool], list[str]]:
        lines: dict[tuple[str, bool], list[str]] = {}
        for pattern in (_METHOD, _FIELD):
            for match in pattern.finditer(self._members):
                name = CONSTRUCTOR if match[1] == self._simple_name else match[1]
                lines.setdefault((name, pattern is _METHOD), []).append(match[0].strip())
        return lines

    @property
    def method_names(self) -> list[str]:
        return [name for name, is_method in self._lines if is_method]

    @property
    def field_names(self) -> list[str]:
        return [name for name, is_method in self._lines if not is_method]

    def methods(self, name: str) -> list[tree.Method]:
        return self._parse(self._lines[name, True]).methods if (name, True) in self._lines else []

    def field(self, name: str) -> tree.Variable | None:
        return self._parse(self._lines[name, False]).fields[0] if (name, False) in self._lines else None

    def _parse(self, lines: list[str]) -> tree.Class:
        members = "".join(f"{each};" if each.startswith("protected") else f"public {each};" for each in lines)
        return parse(Source(PATH, f"class {self._simple_name} {{{members}}}")).classes[0]

    @cached_property
    def _model_text(self) -> str | None:
        return _read(*self.package.split("."), f"{self.name}.java")

    @property
    def has_model(self) -> bool:
        return self._model_text is not None

    def model_declares_class(self, name: str) -> bool:
        """Whether it may, as far as can be told without parsing the model."""
        text = self._model_text or ""
        return any(f"{kind} {name}" in text for kind in ("class", "interface", "record"))

    @cached_property
    def model(self) -> tree.Unit | None:
        return None if self._model_text is None else parse(Source(PATH, self._model_text))


@cache
def find(package: str, name: str) -> Class | None:
    """The name of a nested class has dots, as `Map.Entry` has."""
    text = _classes(package).get(name)
    return Class(package, name, text) if text else None


def find_model(package: str, name: str) -> tree.Class | None:
    """A class that has a model and no signature."""
    model = Class(package, name, "").model if name[0].isupper() and not find(package, name) else None
    return model.classes[0] if model else None


@cache
def _classes(package: str) -> dict[str, str]:
    text = (package.startswith("java.") and _read("signatures", f"{package}.txt")) or ""
    headers = list(_HEADER.finditer(text))
    ends = [*(each.start() for each in headers[1:]), len(text)]
    return {header[1]: text[header.start() : end] for header, end in zip(headers, ends, strict=False)}


def _read(*parts: str) -> str | None:
    try:
        with open(os.path.join(FOLDER, *parts), encoding="utf-8") as file:
            return file.read()
    except (OSError, ValueError):
        return None
