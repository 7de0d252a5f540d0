"""`Helpers`: the members of `Helpers.java`, and the assertions of JUnit, that one test needs."""

from __future__ import annotations

import re
from importlib import resources

from locfaults.export.imports import mention
from locfaults.java.semantic import library

_SIMPLE_NAME = re.compile(r"(?<![\w.])[A-Z]\w+")


class Helpers:
    def __init__(self) -> None:
        self._used: dict[str, str] = {}
        self.assertions: set[str] = set()

    def assertion(self, name: str) -> str:
        self.assertions.add(name)
        return name

    def use(self, name: str, spelled: str = "") -> str:
        """A class must be `spelled` so that it hides none of the user's."""
        return self._used.setdefault(name, spelled or name)

    def lines(self) -> list[str]:
        """Each member after an empty line."""
        text = resources.files(__package__).joinpath("Helpers.java").read_text(encoding="ascii")
        sections = [each.strip().splitlines() for each in text.split("\n\n// ")[1:]]
        wanted = {name for head, *_ in sections if head.split()[0] in self._used for name in head.split()}
        members = (line for head, *lines in sections if head.split()[0] in wanted for line in ("", *lines))
        return [_SIMPLE_NAME.sub(self._spell, each) for each in members]

    def _spell(self, word: re.Match[str]) -> str:
        # The user's package may have a class with the name of one in `java.lang`.
        return mention("java.lang", word[0]) if library.find("java.lang", word[0]) else self._used.get(word[0], word[0])
