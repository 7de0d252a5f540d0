"""`Helpers`: the members of `Helpers.java`, and the assertions of JUnit, that one test needs."""

from __future__ import annotations

import itertools
import re
from importlib import resources

from locfaults.export.code import block
from locfaults.export.imports import mention
from locfaults.java.semantic import library

_SIMPLE_NAME = re.compile(r"(?<![\w.])[A-Z]\w+")


class Helpers:
    def __init__(self) -> None:
        self._used: dict[str, str] = {}
        self._readers: dict[str, list[str]] = {}
        self.assertions: set[str] = set()

    def assertion(self, name: str) -> str:
        self.assertions.add(name)
        return name

    def use(self, name: str, spelled: str = "") -> str:
        """A class must be `spelled` so that it hides none of the user's."""
        return self._used.setdefault(name, spelled or name)

    def reader(self, field: str, sort: str, parameter: str, value: str) -> str:
        """The name of a method that reads one field by reflection, so that an assertion stays short."""
        for name in itertools.chain([f"{field}Of"], (f"{field}Of{number}" for number in itertools.count(2))):
            lines = block(f"private static {sort} {name}({parameter})", [f"return {value};"])
            if self._readers.setdefault(name, lines) == lines:
                break
        return name

    def lines(self) -> list[str]:
        """Each member after an empty line."""
        text = resources.files(__package__).joinpath("Helpers.java").read_text(encoding="ascii")
        sections = [each.strip().splitlines() for each in text.split("\n\n// ")[1:]]
        wanted = {name for head, *_ in sections if head.split()[0] in self._used for name in head.split()}
        members = (line for head, *lines in sections if head.split()[0] in wanted for line in ("", *lines))
        readers = (line for lines in self._readers.values() for line in ("", *lines))
        return [*readers, *(_SIMPLE_NAME.sub(self._spell, each) for each in members)]

    def _spell(self, word: re.Match[str]) -> str:
        # The user's package may have a class with the name of one in `java.lang`.
        return mention("java.lang", word[0]) if library.find("java.lang", word[0]) else self._used.get(word[0], word[0])
